"""The tables on one sheet: each candidate is read, and weighed against chance and against its rivals."""

import numpy as np

from ...models.core import InputError, quote
from ..drawing.text import show_number
from . import checks
from .answers import AmbiguityError, Choice, Corrections
from .attempts import Attempt, attempt
from .blocks import find_blocks
from .bodies import Body, find_bodies
from .grid import TEXT, ParsedSheet, Sheet
from .numbers import Mark, possible_marks, thousands_mark
from .ranges import Block, block_at

SURE = 12
"""The `evidence` beyond which a block is no accident, whatever else the file holds."""
_MARKS: dict[str, Mark] = {"point": "point", "dot": "point", ".": "point", "comma": "comma", ",": "comma"}
_NOWHERE = Block((0,), (0,), 0)


def parse(sheet: Sheet, given: Corrections) -> list[ParsedSheet]:
    """The sheet under each decimal mark that could be meant, the one that leaves less text first."""
    if given.decimal and given.decimal.strip().lower() not in _MARKS:
        raise InputError(
            f"The decimal mark cannot be {quote(given.decimal)}: it is point or comma (--decimal)."
        )
    texts = (cell for row in sheet.cells for cell in row if cell and isinstance(cell, str))
    marks = [_MARKS[given.decimal.strip().lower()]] if given.decimal else possible_marks(texts)
    grids = [ParsedSheet(sheet, mark) for mark in marks]
    grids.sort(key=lambda grid: ((grid.kinds == TEXT).sum(), grid.mark != sheet.usual_mark))
    return grids


def bodies_of(sheet: Sheet, given: Corrections) -> list[Body]:
    grids = parse(sheet, given)
    return find_bodies(grids[0]) if len(grids) == 1 else read_sheet(sheet, Corrections())[1]


def read_sheet(sheet: Sheet, given: Corrections) -> tuple[list[Attempt], list[Body]]:
    """The sheet's tables and bodies, under the decimal mark with which their figures add up."""
    grids = parse(sheet, given)
    results = [_read_grid(grid, given) for grid in grids]
    if len(results) == 1:
        return results[0]
    first, second = (min(found, key=_unfitness, default=Attempt(_NOWHERE, 0)) for found, _ in results)
    if abs(_unfitness(first) - _unfitness(second)) > 0.005:
        return results[_unfitness(second) < _unfitness(first)]
    figures = (grids[0].text(r, c) for body in results[0][1] for r in body.rows for c in body.columns)
    if grouped := thousands_mark(figures):
        return results[grids[0].mark == grouped]
    if (a := first.reading) and (b := second.reading) and not first.error and not sheet.usual_mark:
        totals = {each.decimal: show_number(each.output.sum(), digits=9, zeros=False) for each in (a, b)}
        choices = [
            Choice(f"a decimal {m}, for a total output of {x}", {"decimal": m}) for m, x in totals.items()
        ]
        if not (np.array_equal(a.flows, b.flows) and np.array_equal(a.output, b.output)):
            first.error = AmbiguityError(
                "Numbers such as 1.234 or 1,234 can be read with either decimal mark.", choices
            )
    return results[0]


def _unfitness(found: Attempt) -> float:
    """`misfit`, which is at most 2, with more for a refusal and most for no table at all."""
    is_refused = found.error is not None and not isinstance(found.error, AmbiguityError)
    return found.misfit + 4 * is_refused if found.reading else 8


def _read_grid(grid: ParsedSheet, given: Corrections) -> tuple[list[Attempt], list[Body]]:
    """The best attempt at each table on the sheet."""
    bodies = find_bodies(grid)
    blocks, shape = find_blocks(grid, bodies)
    if given.block:
        try:
            block = _given_block(grid, given.block, blocks)
        except InputError as error:
            return [Attempt(_NOWHERE, 0, error=error)], bodies
        return [attempt(grid, block, *_extents(grid, block, blocks), given)], bodies
    tried = [] if given.output_row else [_supply_table(body) for body in bodies if body.is_supply]
    for block in blocks:
        if not any(_beats(other, block, len(block.rows)) for other in tried):
            tried.append(attempt(grid, block, *_extents(grid, block, blocks), given))
    kept: list[Attempt] = []
    for found in sorted(tried, key=_preference):
        if not any(found.block.overlaps(a.block) or _beats(a, found.block, found.score) for a in kept):
            kept.append(found)
    # The more evidence there is for a block, the more of the sheet's numbers may stay unexplained.
    explained = sum(found.explained for found in kept)
    needed = min(SURE, 4 * (grid.numbers.sum() - explained) / max(explained, 1) - 0.2)
    kept = [found for found in kept if not found.reading or found.evidence >= needed]
    if shape and not any(a.reading or a.holds or len(a.block.named) >= max(shape) for a in kept):
        return [Attempt(_NOWHERE, max(shape), error=checks.not_square(*shape))], bodies
    return sorted(kept, key=lambda found: found.block.corners[::2]), bodies


def _supply_table(body: Body) -> Attempt:
    block = Block(tuple(body.rows), tuple(body.columns), body.header)
    return Attempt(block, len(body.rows), holds=checks.SUPPLY, explained=body.values["row"].size)


def _preference(found: Attempt) -> tuple[float, ...]:
    place = min(found.block.rows), -len(found.block.named), len(found.block.rows)
    return -found.score, not found.reading, bool(found.error), round(found.misfit, 3), *place


def _beats(other: Attempt, block: Block, score: float) -> bool:
    """A small block in the rows of a much larger one is a chance pattern among its final uses."""
    if other.block.overlaps(block):
        return other.score > score
    return other.score > 2 * score and bool(set(other.block.rows) & set(block.rows))


def _extents(grid: ParsedSheet, block: Block, blocks: list[Block]) -> tuple[list[range], range]:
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
    top, bottom, left, right = block.corners
    start = top if any(block.header < max(other.rows) < top for other in stacked) else block.header + 1
    below = sorted({(min(other.rows), other.header) for other in stacked if min(other.rows) > bottom})
    ends = [header if header > bottom else first for first, header in below] + [height]
    shared = bool(below) and (below[0][1] < top or not grid.figures[bottom + 3 : below[0][1]].any())
    first = left if any(max(other.columns) < left for other in abreast) else 0
    last = min((min(other.columns) for other in abreast if min(other.columns) > right), default=width)
    return [range(start, end) for end in sorted(set(ends))[: 1 + shared]], range(first, last)


def _given_block(grid: ParsedSheet, text: str, found: list[Block]) -> Block:
    whole = block_at(grid, text, "block")
    if same := [block for block in found if block.corners == whole.corners]:
        return same[0]
    block = whole if len(whole.rows) == len(whole.columns) else whole.without_spacers(grid)
    if len(block.rows) != len(block.columns) or len(block.rows) < 2:
        raise InputError(
            f"The block {whole.range} has {len(block.rows)} rows and {len(block.columns)} columns: it must "
            "be square, hold two industries or more, and leave out the labels (--block). A use table needs "
            "its supply table (--supply)."
        )
    header = max((other.header for other in found if other.header < whole.rows[0]), default=whole.header)
    return Block(block.rows, block.columns, header)
