"""Where on a sheet the flows between industries may be.

Rows and columns with the same labels are the best sign. Where the labels differ, the block shows in the
totals that end it, or in a row of outputs that comes again as a column. Every candidate is offered:
the accounts decide between them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from .grid import NUMBER, TEXT, Grid, address
from .labels import Keyed, keyed, matching_ways, pair_up, runs
from .sums import TOLERANCE, close, gap, is_numbering
from .vocabulary import Role, is_bare_total, role_of

MAX_CANDIDATES = 300


@dataclass(frozen=True)
class Block:
    """Industry i delivers along `rows[i]` and buys down `columns[i]`."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    header: int
    """A row of column labels, or the row where they would be."""
    named: frozenset[int] = frozenset()
    """The rows whose label, other than a running number, matches their column's."""

    @property
    def range(self) -> str:
        first, last = (address(end(self.rows), end(self.columns)) for end in (min, max))
        return f"{first}:{last}"

    def pairs(self) -> Iterator[tuple[int, int]]:
        return zip(self.rows, self.columns, strict=True)

    def only(self, keep: list[int]) -> "Block":
        rows = tuple(self.rows[i] for i in keep)
        return Block(rows, tuple(self.columns[i] for i in keep), self.header, self.named & set(rows))

    def overlaps(self, other: "Block") -> bool:
        return bool(set(self.rows) & set(other.rows) and set(self.columns) & set(other.columns))


def find_blocks(grid: Grid) -> tuple[list[Block], tuple[int, int] | None]:
    """The candidates, and the shape of the sheet's first block if that is plainly not square."""
    found: dict[tuple[tuple[int, ...], ...], Block] = {}
    by_labels = list(islice(_by_labels(grid), 10 * MAX_CANDIDATES))
    # When matching labels account for most of a large sheet, there is nothing else to look for.
    settled = any(len(block.named) > max(150, 0.9 * min(grid.kinds.shape)) for block in by_labels)
    by_position, shape = ([], None) if settled else _by_position(grid)
    matched = {pair for block in by_labels for pair in block.pairs() if pair[0] in block.named}
    for block in by_labels + by_position:
        named = frozenset(row for row, _ in matched.intersection(block.pairs()))
        found.setdefault((block.rows, block.columns), replace(block, named=named))
    blocks = sorted(found.values(), key=lambda block: -len(block.rows))[:MAX_CANDIDATES]
    return sorted(blocks, key=lambda block: (min(block.rows), min(block.columns))), shape


def label_lines(kinds: np.ndarray, values: np.ndarray) -> list[int]:
    """The rows that may hold labels: those with much text, or with rising numbers."""
    texts, numbers = (kinds == TEXT).sum(axis=1), (kinds == NUMBER).sum(axis=1)
    return [
        int(line)
        for line in np.flatnonzero(texts + numbers >= 2)
        if texts[line] >= max(2, numbers[line] / 2) or is_numbering(values[line][kinds[line] == NUMBER])
    ]


def _by_labels(grid: Grid) -> Iterator[Block]:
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
            for run in runs(below):
                if run and run[0][0] < min(later, default=len(filled)):
                    yield from _pair_runs(grid, header, run, [item for item in columns if item[0] != side])


def _pair_runs(grid: Grid, header: int, rows: Keyed, columns: Keyed) -> Iterator[Block]:
    for run in runs(columns)[:20]:
        pairs = pair_up(rows, run)
        # A word such as "Code" can head both the label column and a second row of labels.
        if pairs and _is_second_header(grid, pairs):
            pairs = pairs[1:]
        if len(pairs) < 2:
            continue
        numbered = all(key.isdigit() for _, _, key in pairs)
        named = frozenset() if numbered else frozenset(row for row, _, _ in pairs)
        down, across = zip(*_fill_gaps(grid, [pair[:2] for pair in pairs]), strict=True)
        if grid.figures[np.ix_(down, across)].any():
            block = Block(down, across, header, named)
            yield block
            yield from (block.only(list(range(end))) for end in _earlier_ends(grid, block) if end >= 2)


def _is_second_header(grid: Grid, pairs: list[tuple[int, int, str]]) -> bool:
    rows, columns = [row for row, _, _ in pairs], [column for _, column, _ in pairs]
    edges = grid.kinds[rows[0], columns], grid.kinds[rows, columns[0]]
    return all((edge == TEXT).mean() > 0.8 for edge in edges)


def _earlier_ends(grid: Grid, block: Block) -> set[int]:
    """Labels can go on matching past the flows: running numbers do, and so do "Taxes" or "Households"."""
    flows = grid.values[np.ix_(block.rows, block.columns)]
    ends = {*_total_lines(flows)[:4], *_total_lines(flows.T)[:4]}
    end = len(block.rows)
    while end and (role := role_of(_texts(grid, [block.rows[end - 1]], range(min(block.columns))))):
        end -= 1
        if role is not Role.FINAL:  # "Government" can be an industry
            ends.add(end)
    return ends


def _fill_gaps(grid: Grid, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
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


def _by_position(grid: Grid) -> tuple[list[Block], tuple[int, int] | None]:
    blocks: list[Block] = []
    shapes = []
    for header, rows in islice(_bodies(grid), 60):
        columns = np.flatnonzero(grid.figures[rows].sum(axis=0) >= 2).tolist()
        labelled = True  # whether every column skipped so far looks like labels
        for skip in range(min(8, len(columns) - 1)):
            across = columns[skip:]
            down = [row for row in rows if grid.figures[row, across].any()]
            if len(down) < 2:
                break
            numbers = grid.values[np.ix_(down, across)]
            if labelled and (_is_codes(numbers[:8, 0]) and len(down) > 4):
                continue
            heights, widths = set(_total_lines(numbers)), set(_total_lines(numbers.T))
            sizes = (heights & widths) | set(_repeated_outputs(numbers))
            if labelled:
                height, width = _named_edges(grid, down, across)
                labelled = _is_labels(grid, down[: max(height, 3)], across[0])
                sizes |= {height, *heights} & {width, *widths}
                if (
                    height == len(down) and not heights & widths
                ):  # no row has a known name, but only industries' columns go all the way
                    sizes.add(min(int(np.argmin(grid.figures[down[-1], across])), len(down) - 1))
                if not labelled:
                    height, width = min({height, *heights}), min({width, *widths})
                    if 2 <= height < len(down) and 2 <= width < len(across):
                        shapes.append((height, width))
            # What lies to the right of a block is its final uses, not another block.
            if not any(block.rows[0] == down[0] and block.columns[-1] < across[0] for block in blocks):
                blocks += [Block(tuple(down[:n]), tuple(across[:n]), header) for n in sorted(sizes) if n >= 2]
    return blocks, shapes[0] if shapes and all(height != width for height, width in shapes) else None


def _bodies(grid: Grid) -> Iterator[tuple[int, list[int]]]:
    """For each header on the sheet, the rows of figures from there to the next header."""
    texts, figures = (grid.kinds == TEXT).sum(axis=1), grid.figures.sum(axis=1)
    figured = grid.figures.sum(axis=0) > (grid.kinds == TEXT).sum(axis=0)
    is_header = ((grid.kinds == TEXT)[:, figured].sum(axis=1) >= 2) & (texts > figures / 2)
    cuts = [-1, *np.flatnonzero(is_header).tolist(), len(texts)]
    for header, end in pairwise(cuts):
        rows = [row for row in range(header + 1, min(end, header + 1500)) if figures[row]]
        for skip in range(min(4, len(rows) - 1)):
            numbers = grid.values[rows[skip]][grid.kinds[rows[skip]] == NUMBER]
            if len(numbers) and not _is_codes(numbers):
                yield rows[0] - 1, rows[skip:]
            if len(numbers) > 1 and not is_numbering(numbers) and not _is_total_row(grid, rows[skip]):
                break


def _is_codes(numbers: np.ndarray) -> bool:
    """Whether numbers rise too steadily to be flows."""
    steps = np.diff(np.abs(numbers))
    return len(steps) >= 2 and bool((steps == 1).all() or (len(steps) >= 7 and (steps > 0).all()))


def _is_total_row(grid: Grid, row: int) -> bool:
    return any(map(is_bare_total, _texts(grid, [row], range(grid.kinds.shape[1]))))


def _is_labels(grid: Grid, rows: list[int], column: int) -> bool:
    numbers = grid.values[rows, column][grid.kinds[rows, column] == NUMBER]
    return len(numbers) < len(rows) / 2 or is_numbering(numbers) or len(set(numbers.tolist())) == 1


def _texts(grid: Grid, rows: range | list[int], columns: range | list[int]) -> list[str]:
    return [grid.text(r, c) for r in rows for c in columns if grid.kinds[r, c] == TEXT]


def _named_edges(grid: Grid, rows: list[int], columns: list[int]) -> tuple[int, int]:
    """How many rows and columns come before the first that is named as a total, a cost or a final use."""

    def edges(labels: Iterator[list[str]], roles: set[Role], count: int) -> list[int]:
        roles = roles | {Role.INTERMEDIATE, Role.SUPPLY}
        named = (role_of(texts) in roles or any(map(is_bare_total, texts)) for texts in labels)
        return [i for i, is_named in enumerate(named) if i and is_named] + [count]

    head = range(max(0, rows[0] - 6), rows[0])
    sides = (_texts(grid, [row], range(columns[0])) for row in rows)
    height = edges(sides, {Role.VALUE_ADDED, Role.PRIMARY, Role.IMPORTS}, len(rows))[0]
    widths = edges((_texts(grid, head, [column]) for column in columns), {Role.FINAL}, len(columns))
    # One name such as "Government" among the columns need not end the industries.
    return height, height if height in widths[:2] and height - 1 not in widths else widths[0]


def _total_lines(numbers: np.ndarray) -> list[int]:
    """The rows that are the sum of all those before them, judged by the first columns."""
    before = np.cumsum(numbers, axis=0)[:-1]
    found = []
    for row in range(2, len(numbers)):
        part = slice(0, max(2, min(row, 8)))
        if numbers[row, part].any() and gap(before[row - 1, part], numbers[row, part]) <= TOLERANCE:
            found.append(row)
    return found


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
