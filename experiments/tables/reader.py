"""Choosing among the tables, and the ways to read them, that a file offers."""

import re
from dataclasses import replace

import numpy as np

from ...models.core import InputError, quote
from . import checks
from .attempts import Attempt, attempt
from .blocks import Block, find_blocks
from .grid import BLANK, TEXT, Grid, Sheet, column_number
from .long_form import lay_out
from .numbers import Mark, possible_marks, thousands_mark
from .reading import AmbiguityError, Choice, Corrections, Reading, listing
from .sheets import load_sheets
from .sums import gap
from .vocabulary import DOMESTIC, fold

_MARKS: dict[str, Mark] = {"point": "point", "dot": "point", ".": "point", "comma": "comma", ",": "comma"}
_NOWHERE = Block((0,), (0,), 0)
_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7}) ?[:-] ?\$?([A-Z]{1,3})\$?(\d{1,7})", re.ASCII)


def open_sheets(data: bytes, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a file, with any long list laid out as tables."""
    return [table for sheet in load_sheets(data, encoding) for table in lay_out(sheet)]


def read_sheets(sheets: list[Sheet], given: Corrections) -> Reading:
    """The economy in a file's sheets, or an `InputError`: an `AmbiguityError` if there is a choice."""
    chosen = [pick_sheet(sheets, given.sheet)] if given.sheet else sheets
    attempts = [(sheet, found) for sheet in chosen for found in _read_sheet(sheet, given)]
    tables = [found for _, found in attempts if found.reading]
    if not tables:
        raise _nothing_found(attempts)
    best = max(map(_rank, tables))
    rivals = _distinct([found for found in tables if _rank(found) == best])
    if len(rivals) > 1:
        raise AmbiguityError(
            "The file holds more than one table.", [_choice(found, tables) for found in rivals]
        )
    if rivals[0].error:
        raise rivals[0].error
    reading = _reading(rivals[0])
    if len(reading.names) < 2:
        raise InputError("Fewer than two industries have any output: check the output row.")
    others = [
        _choice(found, tables).about for found in tables if found is not rivals[0] and not found.imported
    ]
    passed = [f"Other tables in the file were passed over: {listing(others, longest=140)}."] if others else []
    return replace(reading, warnings=[*reading.warnings, *passed, *reading.sheet.notes])


def pick_sheet(sheets: list[Sheet], name: str) -> Sheet:
    """The sheet with this name, or with all of these words in its name, or with this number."""
    words = set(fold(name).split())
    for found in (
        [sheet for sheet in sheets if sheet.name == name][:1],
        [sheet for sheet in sheets if fold(sheet.name) == fold(name)],
        [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name.strip()],
        [sheet for sheet in sheets if words and words <= set(fold(sheet.name).split())],
    ):
        if len(found) == 1:
            return found[0]
    if len(sheets) == 1 and not sheets[0].name:
        raise InputError("The file has no sheets: leave out the sheet's name.")
    raise InputError(
        f"No one sheet is called {quote(name)}. The sheets are: {listing([s.name for s in sheets], 30)}."
    )


def _read_sheet(sheet: Sheet, given: Corrections) -> list[Attempt]:
    """The sheet's tables, under the decimal mark with which their figures add up."""
    if given.decimal and given.decimal.strip().lower() not in _MARKS:
        raise InputError(f"The decimal mark cannot be {quote(given.decimal)}: it is point or comma.")
    texts = (cell for row in sheet.cells for cell in row if isinstance(cell, str))
    marks = [_MARKS[given.decimal.strip().lower()]] if given.decimal else possible_marks(texts)
    grids = [Grid(sheet, mark) for mark in marks]
    # When neither mark works, the one that leaves less text explains the failure better.
    grids.sort(key=lambda grid: ((grid.kinds == TEXT).sum(), grid.mark != sheet.usual_mark))
    results = [_read_grid(grid, given) for grid in grids]
    if len(results) == 1:
        return results[0]
    tops = [min(found, key=_unfitness, default=None) for found in results]
    fits = [_unfitness(top) if top else 9 for top in tops]
    first, second = tops
    if abs(fits[0] - fits[1]) > 0.005:
        return results[int(fits[1] < fits[0])]
    if first and second and first.reading and second.reading and not first.error:
        a, b = first.reading, second.reading
        if grouped := thousands_mark(grids[0].text(r, c) for r in a.block.rows for c in a.block.columns):
            return results[grids[0].mark == grouped]
        if not (
            sheet.usual_mark or (np.array_equal(a.flows, b.flows) and np.array_equal(a.output, b.output))
        ):
            choices = [
                Choice(
                    f"a decimal {r.decimal}, for a total output of {r.output.sum():,.10g}",
                    {"decimal": r.decimal},
                )
                for r in (a, b)
            ]
            first.error = AmbiguityError(
                "Numbers such as 1.234 or 1,234 can be read with either decimal mark.", choices
            )
    return results[0]


def _unfitness(found: Attempt) -> float:
    if not found.reading:
        return 8
    return found.misfit + (4 if found.error and not isinstance(found.error, AmbiguityError) else 0)


def _read_grid(grid: Grid, given: Corrections) -> list[Attempt]:
    """The best attempt at each table on the sheet."""
    if grid.figures.sum() < 4:
        return []
    blocks, shape = find_blocks(grid)
    try:
        candidates = [_given_block(grid, given.block, blocks)] if given.block else blocks
    except InputError as error:
        return [Attempt(_NOWHERE, 0, error=error)]
    attempts = [attempt(grid, block, *_extents(grid, block, blocks), given) for block in candidates]
    kept: list[Attempt] = []
    for found in sorted(
        attempts,
        key=lambda a: (
            -a.score,
            not a.reading,
            bool(a.error),
            round(a.misfit, 3),
            min(a.block.rows),
            len(a.block.rows),
        ),
    ):
        # A small block in the rows of a much larger one is a chance pattern among its final uses.
        beside = (other for other in kept if set(found.block.rows) & set(other.block.rows))
        if not any(found.block.overlaps(other.block) or other.score > 2 * found.score for other in beside):
            kept.append(found)
    if (
        shape
        and not given.block
        and not any(a.reading or a.holds or len(a.block.named) >= max(shape) for a in kept)
    ):
        return [Attempt(_NOWHERE, max(shape), error=checks.not_square(*shape))]
    return sorted(kept, key=lambda found: (min(found.block.rows), min(found.block.columns)))


def _extents(grid: Grid, block: Block, blocks: list[Block]) -> tuple[list[range], range]:
    """The rows and the columns of a block's table, which end where the next table begins.

    Tables under one header may share their output row, as domestic and imported flows do. The rows
    then come in several lengths.
    """
    height, width = grid.kinds.shape
    others = [
        other for other in blocks if 2 * len(other.rows) >= len(block.rows) and not other.overlaps(block)
    ]
    stacked = [other for other in others if set(other.columns) & set(block.columns)]
    abreast = [other for other in others if set(other.rows) & set(block.rows)]
    top, left = min(block.rows), min(block.columns)
    start = top if any(block.header < max(other.rows) < top for other in stacked) else block.header + 1
    below = sorted(
        {(min(other.rows), other.header) for other in stacked if min(other.rows) > max(block.rows)}
    )
    ends = [header if header > max(block.rows) else first for first, header in below] + [height]
    shared = bool(below) and (below[0][1] < top or not grid.figures[max(block.rows) + 3 : below[0][1]].any())
    first = left if any(max(other.columns) < left for other in abreast) else 0
    last = min(
        (min(other.columns) for other in abreast if min(other.columns) > max(block.columns)), default=width
    )
    return [range(start, end) for end in sorted(set(ends))[: 1 + shared]], range(first, last)


def _given_block(grid: Grid, text: str, found: list[Block]) -> Block:
    corners = _RANGE.fullmatch(text.strip().upper())
    if not corners:
        raise InputError(f"The block cannot be {quote(text)}: give its first and last cell, as in C5:H10.")
    left, right = sorted(column_number(corners[i]) for i in (1, 3))
    top, bottom = sorted(int(corners[i]) - 1 for i in (2, 4))
    if top < 0 or bottom >= grid.kinds.shape[0] or right >= grid.kinds.shape[1]:
        raise InputError(f"The block {corners[0]} reaches outside the sheet: check its corners.")
    for block in found:
        if (min(block.rows), max(block.rows), min(block.columns), max(block.columns)) == (
            top,
            bottom,
            left,
            right,
        ):
            return block
    rows, columns = list(range(top, bottom + 1)), list(range(left, right + 1))
    if len(rows) != len(columns):  # spacers may explain it
        rows = [row for row in rows if (grid.kinds[row, left:] != BLANK).any()]
        columns = [column for column in columns if grid.figures[top:, column].any()]
    if len(rows) != len(columns) or len(rows) < 2:
        raise InputError(
            f"The block {corners[0]} has {len(rows)} rows and {len(columns)} columns: it must be square, "
            "hold two industries or more, and leave out the labels."
        )
    header = max((block.header for block in found if block.header < top), default=top - 1)
    return Block(tuple(rows), tuple(columns), header)


def _reading(found: Attempt) -> Reading:
    assert found.reading
    return found.reading


def _rank(found: Attempt) -> tuple[bool, ...]:
    """Tables of a lower rank are by-products: imported inputs, use tables, fragments."""
    reading = _reading(found)
    complete = bool(found.balanced) or reading.output_line.axis == "row"
    return not found.imported, found.balanced is not False, complete, not reading.sheet.hidden


def _distinct(tables: list[Attempt]) -> list[Attempt]:
    """One table for each economy. Of two with the same output, domestic flows are the ones to have."""

    def same_economy(first: Attempt, second: Attempt) -> bool:
        a, b = _reading(first), _reading(second)
        if len(a.names) != len(b.names) or not a.names:
            return False
        if gap(a.output, b.output) <= 1e-3 and _domestic(first) > _domestic(second):
            return True
        # The same table again, perhaps in another currency or language.
        scale = a.output.sum() / b.output.sum()
        exact = gap(a.output, b.output) == 0 or (a.sheet.pivoted and _years(first) == _years(second))
        return exact and gap(a.output, b.output * scale) <= 1e-3 and gap(a.flows, b.flows * scale) <= 1e-3

    kept: list[Attempt] = []
    for found in sorted(tables, key=lambda found: (-_domestic(found), found.error is not None)):
        if not any(same_economy(other, found) for other in kept):
            kept.append(found)
    return [found for found in tables if any(found is other for other in kept)]


def _domestic(found: Attempt) -> int:
    return 0 if _reading(found).imports_line else 1 + bool(DOMESTIC.search(found.title))


def _years(found: Attempt) -> list[str]:
    return re.findall(r"\d{4}", _reading(found).sheet.name)


def _choice(found: Attempt, tables: list[Attempt]) -> Choice:
    reading = _reading(found)
    sheet = reading.sheet
    corrections, about = {}, []
    if any(_reading(other).sheet is not sheet for other in tables):
        corrections["sheet"] = sheet.name
        about.append(quote(sheet.name, 60))
    if sum(_reading(other).sheet is sheet for other in tables) > 1:
        corrections["block"] = found.block.range
        about.append(" ".join([found.block.range, *_caption(sheet, found.block)]))
    size = f"with {len(reading.names)} industries and an output of {reading.output.sum():,.0f}"
    return Choice(" ".join([*about, size]), corrections)


def _caption(sheet: Sheet, block: Block) -> list[str]:
    """The year by which one of several tables on a sheet can be told, if it shows one."""
    top = min(block.rows)
    near = [
        sheet.cells[top][: min(block.columns)],
        *(row[:3] for row in sheet.cells[max(0, top - 5) : top][::-1]),
    ]
    years = (re.search(r"\b(19|20)\d\d\b", str(cell)) for row in near for cell in row)
    return [f"of {year[0]}" for year in years if year][:1]


def _nothing_found(attempts: list[tuple[Sheet, Attempt]]) -> InputError:
    errors = [found for _, found in attempts if found.error]
    held = [(sheet, found) for sheet, found in attempts if found.holds]
    top = max(errors, key=lambda found: found.score, default=None)
    if top and top.error and all(top.score >= len(found.block.rows) / 4 for _, found in held):
        return top.error
    if held:
        what = listing(
            [f"{quote(sheet.name, 20)} holds {found.holds}" for sheet, found in held if sheet.name], 10
        )
        what = what or f"the file holds {held[0][1].holds}"
        remedy = "If these are flows after all, name the output row."
        return InputError(f"No flows in money were found: {what}. {checks.SYMMETRIC} {remedy}")
    return InputError(
        "No input-output table was found: it needs a square block of flows between industries and their "
        "output. If it is there, give the block's range."
    )
