"""A sheet cut down to its corners and margins, with what was read marked on it."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...experiments.drawing.text import show_number
from ...experiments.tables import FlowTable, Sheet
from ...experiments.tables.bodies import find_bodies
from ...experiments.tables.grid import Entry, ParsedSheet, as_text, column_letters


def preview(
    sheet: Sheet, reading: FlowTable | None, unfolded: Mapping[str, set[int]] | None = None
) -> dict[str, Any]:
    """Headings and rows of [text, part] cells. None stands where rows or columns are skipped.

    `unfolded` holds more lines to show, by "row" and "column".
    """
    down, across = (set(reading.block.rows), set(reading.block.columns)) if reading else (set(), set())
    marked = {"output": reading.output_line, "imports": reading.imports_line} if reading else {}
    parts = {(line.axis, line.index): part for part, line in marked.items() if line}
    # Without a table, the likeliest place of one is shown, so that the user can point at it.
    bodies = [] if reading else find_bodies(ParsedSheet(sheet, sheet.usual_mark or "point"))
    likeliest = max(bodies, key=lambda body: len(body.rows) * len(body.columns), default=None)
    rows, columns = (
        _shown(
            count,
            block or set(likeliest.cores[axis] if likeliest else ()),
            [*(i for a, i in parts if a == axis), *(unfolded or {}).get(axis, ())],
        )
        for axis, count, block in (
            ("row", len(sheet.cells), down),
            ("column", max(map(len, sheet.cells), default=0), across),
        )
    )

    def cell(row: int, column: int) -> list[str]:
        cells = sheet.cells[row]
        if row in down:
            part = "flows" if column in across else parts.get(("column", column), "")
        else:
            part = parts.get(("row", row), "") if column in across else ""
        return [_short(cells[column]) if column < len(cells) else "", part]

    return {
        "sheet": sheet.name,
        "size": [len(sheet.cells), max(map(len, sheet.cells), default=0)],
        "columns": [None if c is None else column_letters(c) for c in columns],
        "rows": [
            None if r is None else [r + 1, [None if c is None else cell(r, c) for c in columns]] for r in rows
        ],
    }


def _shown(count: int, block: set[int], marked: Iterable[int | None]) -> list[int | None]:
    """The lines around both ends of the block, or of the whole sheet if there is no block."""
    first, last = (min(block), max(block)) if block else (6, count - 12)
    wanted = {*range(3), *range(first - 7, first + 3), *range(last - 2, last + 21), *marked}
    if last - first < 25:
        wanted |= set(range(first, last))
    shown: list[int | None] = []
    for line in sorted(line for line in wanted if line is not None and 0 <= line < count):
        shown += [None, line] if line and line - 1 not in wanted else [line]
    return shown if count - 1 in wanted else [*shown, None]


def _short(cell: Entry) -> str:
    return (
        as_text(cell[:200])[:80]
        if isinstance(cell, str)
        else show_number(cell, digits=7, zeros=False).replace(",", "")
    )
