"""Where on a sheet the flows between industries may be.

Rows and columns with the same labels are the best sign. Where the labels differ, the block shows in the
totals that end it, or in a row of outputs that comes again as a column. Every candidate is offered:
the accounts decide between them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice, pairwise, product

import numpy as np

from .bodies import Body, find_bodies
from .grid import NUMBER, TEXT, ParsedSheet
from .labels import keyed, matching_ways, pair_up, runs
from .ranges import Block
from .sums import TOLERANCE, close, gap, is_numbering
from .vocabulary import Role, role_of

MAX_CANDIDATES = 300
Pairs = list[tuple[int, int, str]]


def find_blocks(
    grid: ParsedSheet, bodies: list[Body] | None = None
) -> tuple[list[Block], tuple[int, int] | None]:
    """The candidates, largest first, and the shape of the largest body's core if that is not square."""
    bodies = find_bodies(grid) if bodies is None else bodies
    by_labels = list(_by_labels(grid))
    matched = {pair for block in by_labels for pair in block.pairs() if pair[0] in block.named}
    found: dict[tuple[tuple[int, ...], ...], Block] = {}
    known = {block.corners for block in by_labels}
    by_position = [block for body in bodies for block in _by_position(body) if block.corners not in known]
    for block in by_labels + by_position:
        named = frozenset(row for row, _ in matched.intersection(block.pairs()))
        found.setdefault((block.rows, block.columns), replace(block, named=named))
    shapes = [(len(body.cores["row"]), len(body.cores["column"])) for body in bodies if body.has_margins]
    height, width = max(shapes, key=min, default=(0, 0))
    shape = (height, width) if height != width and min(height, width) >= 2 else None
    return sorted(found.values(), key=lambda block: -len(block.rows))[:MAX_CANDIDATES], shape


def label_lines(kinds: np.ndarray, values: np.ndarray) -> list[int]:
    """The rows that may hold labels: those with much text, or with rising numbers."""
    texts, numbers = (kinds == TEXT).sum(axis=1), (kinds == NUMBER).sum(axis=1)
    return [
        int(line)
        for line in np.flatnonzero(texts + numbers >= 2)
        if texts[line] >= max(2, numbers[line] / 2) or is_numbering(values[line][kinds[line] == NUMBER])
    ]


def _matches(grid: ParsedSheet) -> Iterator[tuple[int, Pairs]]:
    """Each header row with the pairs that it makes with a label column."""
    filled = (grid.kinds == TEXT) | (grid.kinds == NUMBER)
    headers = {
        row: keyed((c, grid.text(row, c)) for c in np.flatnonzero(filled[row]).tolist())
        for row in label_lines(grid.kinds, grid.values)[:300]
    }
    sides = label_lines(grid.kinds.T, grid.values.T)
    for side in sorted({*sides[:12], *sides[-4:]}):
        labels = keyed((r, grid.text(r, side)) for r in np.flatnonzero(filled[:, side])[:20_000].tolist())
        matches = [(row, *way) for row, header in headers.items() for way in matching_ways(labels, header)]
        for header, rows, columns in matches:
            # A table further down with a header of its own is left to that header.
            later = [row for row, _, others in matches if row > header and 2 * len(others) > len(columns)]
            below = [item for item in rows if item[0] > header]
            across = runs([item for item in columns if item[0] != side])[:20]
            for run, other in product(runs(below), across):
                if run and run[0][0] < min(later, default=len(filled)):
                    yield header, pair_up(run, other)


def _by_labels(grid: ParsedSheet) -> Iterator[Block]:
    seen = set()
    for header, pairs in islice(_matches(grid), 10 * MAX_CANDIDATES):
        numbered = all(key.isdigit() for _, _, key in pairs[1:])  # the first may be a heading
        places = tuple(pair[:2] for pair in pairs)
        if len(pairs) < 2 or (places, numbered) in seen:
            continue
        seen.add((places, numbered))
        if len(kept := _without_headings(grid, places)) >= 2:
            down, across = zip(*_fill_gaps(grid, kept), strict=True)
            block = Block(down, across, header, frozenset(() if numbered else (row for row, _ in kept)))
            if grid.figures[np.ix_(down, across)].any():
                yield block
                yield from (block.only(list(range(end))) for end in _earlier_ends(grid, block) if end >= 2)


def _without_headings(grid: ParsedSheet, pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Words such as "Code" or "Services" can head both a row and a column. Neither holds figures."""
    rows, columns = map(list, zip(*pairs, strict=True))
    lead = (grid.kinds[np.ix_(rows, columns)] == TEXT).astype(int) - grid.figures[np.ix_(rows, columns)]
    is_text = (lead.sum(axis=0) > 1) | (lead.sum(axis=1) > 1)
    has_figures = grid.figures[rows].any(axis=1) | grid.figures[rows[0] :, columns].any(axis=0)
    return list(compress(pairs, has_figures & ~is_text))


def _earlier_ends(grid: ParsedSheet, block: Block) -> set[int]:
    """Labels can go on matching past the flows: "Taxes" or "Households" may name both a row and a column."""
    ends, end = set(), len(block.rows)
    while end and (role := role_of(grid.texts([block.rows[end - 1]], range(min(block.columns))))):
        end -= 1
        if role is not Role.FINAL:  # "Government" can be an industry
            ends.add(end)
    return ends


def _fill_gaps(grid: ParsedSheet, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Pair what lies between two matched labels too: a misspelt name is still an industry."""
    rows, columns = (list(line) for line in zip(*pairs, strict=True))
    filled = pairs[:1]
    for (top, left), (bottom, right) in pairwise(pairs):
        if bottom - top > 1 and right - left > 1:
            more_rows = [r for r in range(top + 1, bottom) if grid.figures[r, columns].any()]
            more_columns = [c for c in range(left + 1, right) if grid.figures[rows, c].any()]
            if len(more_rows) == len(more_columns) and not set(more_columns) & set(columns):
                filled += zip(more_rows, more_columns, strict=True)
        filled.append((bottom, right))
    return filled


def _by_position(body: Body) -> list[Block]:
    """Squares that begin where the body's core does."""
    rows, columns = body.stretches["row"], body.stretches["column"]
    if not rows or not columns:
        return []
    down, across = body.rows[body.rows.index(rows[0]) :], body.columns[body.columns.index(columns[0]) :]
    height, width = len(body.cores["row"]), len(body.cores["column"])
    sizes = _repeated_outputs(body.grid.values[np.ix_(down, across)])
    lines = [(down[:size], across[:size]) for size in sizes if size >= 2]
    # Only the industries' columns go all the way down, to value added and output.
    down, across = (
        [line for line in body.lines(axis) if line not in body.sums[axis]] for axis in ("row", "column")
    )
    for row in body.rows[-4:]:
        size = int(np.flatnonzero(body.grid.figures[row, across]).max(initial=-1)) + 1
        shows_end = size < len(across) or height == len(body.rows) or not body.sides
        if shows_end and 2 <= size <= len(down) and down[size - 1] < row:
            lines.append((down[:size], across[:size]))
    # The last industry may have a name like "Government" on one side.
    if abs(height - width) <= 1 and (size := max(height, width)) <= min(len(rows), len(columns)):
        lines.append((rows[:size], columns[:size]))
    return [Block(tuple(rows), tuple(columns), body.header) for rows, columns in lines if len(rows) >= 2]


def _repeated_outputs(numbers: np.ndarray) -> list[int]:
    """For rows that come again as a column, or as the sums of the rows, how far the two agree."""
    columns = np.column_stack([numbers, numbers.sum(axis=1)])
    rows = np.vstack([numbers, numbers.sum(axis=0)])
    if min(numbers.shape) < 2:
        return []
    # Only the lines that begin alike are compared in full.
    starts = rows[2:, None, :2]
    alike = np.isclose(starts, columns[:2, 2:].T[None], rtol=TOLERANCE, atol=0) & (starts > 0)
    sizes = set()
    for row, column in (np.argwhere(alike.any(axis=2)) + 2)[-300:].tolist():
        reach = min(row, column, *numbers.shape)
        same = close(rows[row, :reach], columns[:reach, column])
        mostly = np.cumsum(same) >= 0.8 * np.arange(1, reach + 1)
        size = int(np.flatnonzero(same & mostly & (rows[row, :reach] > 0)).max(initial=-1)) + 1
        # Value added equals final demand, so a table with one line for each agrees one step too far.
        sizes.add(size - (gap(numbers[:size, :size].sum(axis=0), rows[row, :size]) <= TOLERANCE))
    return sorted(sizes)[-3:]
