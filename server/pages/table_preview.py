"""A sheet cut down to its corners and margins, with what was read marked on it."""

from collections.abc import Iterable
from typing import Any

from ...experiments.tables import Reading, Sheet
from ...experiments.tables.grid import Cell, as_text, column_letters


def preview(sheet: Sheet, reading: Reading | None) -> dict[str, Any]:
    """Headings and rows of [text, part] cells. None stands where rows or columns are skipped."""
    down, across = (set(reading.block.rows), set(reading.block.columns)) if reading else (set(), set())
    marked = {"output": reading.output_line, "imports": reading.imports_line} if reading else {}
    parts = {(line.axis, line.index): part for part, line in marked.items() if line}
    rows = _shown(len(sheet.cells), down, (i for axis, i in parts if axis == "row"))
    columns = _shown(
        max(map(len, sheet.cells), default=0), across, (i for axis, i in parts if axis == "column")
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
        "columns": [None if c is None else column_letters(c) for c in columns],
        "rows": [
            None if r is None else [r + 1, [None if c is None else cell(r, c) for c in columns]] for r in rows
        ],
    }


def _shown(count: int, block: set[int], marked: Iterable[int | None]) -> list[int | None]:
    """The lines around both ends of the block, or of the whole sheet if there is no block."""
    first, last = (min(block), max(block)) if block else (6, count - 12)
    wanted = {*range(3), *range(first - 7, first + 3), *range(last - 2, last + 21), *marked}
    if last - first < 12:
        wanted |= set(range(first, last))
    shown: list[int | None] = []
    for line in sorted(line for line in wanted if line is not None and 0 <= line < count):
        shown += [None, line] if line and line - 1 not in wanted else [line]
    return shown if count - 1 in wanted else [*shown, None]


def _short(cell: Cell) -> str:
    return as_text(cell[:200])[:80] if isinstance(cell, str) else f"{cell:.9g}"
