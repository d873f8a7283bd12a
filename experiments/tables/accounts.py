"""A block of flows with what surrounds it: the industries' names, the costs below, the uses beside."""

from functools import cached_property

import numpy as np

from .answers import Line
from .frame import Frame
from .grid import ParsedSheet
from .names import best_names
from .ranges import Block
from .sums import closing_lines, find_sums
from .vocabulary import OF_WHICH, Role, fold, is_bare_total, role_of

MAX_LINES = 700
_COSTS = (Role.VALUE_ADDED, Role.PRIMARY)


class Margin:
    """The lines on one side of the flows, and how they add up from the flows' own sums."""

    def __init__(self, start: np.ndarray, lines: list[Line], after: int) -> None:
        self.start, self.lines = start, lines
        self.adding = [
            line for line in lines if (line.index or 0) > after and line.role is not Role.NOT_MONEY
        ]
        values = np.array([line.values for line in self.adding]).reshape(len(self.adding), len(start))
        closing, parts = closing_lines(start, values)
        self.closing = [self.adding[i] for i in closing]
        """The lines that total the flows and some of the lines that follow."""
        totals = (Role.INTERMEDIATE, Role.SUPPLY, Role.OUTPUT, Role.TOTAL)
        self.parts = [self.adding[i] for i in parts if self.adding[i].role not in totals]
        """The lines that are no totals, so that each counts once."""

    def called(self, *roles: Role | None) -> list[Line]:
        return [line for line in self.lines if line.role in roles]

    def total(self, without: list[Line] | None = None) -> np.ndarray:
        return self.start + sum(line.values for line in self.parts if line not in (without or []))


class Accounts(Frame):
    """`rows` and `columns` are the parts of the sheet that belong to the block's table."""

    def __init__(self, grid: ParsedSheet, block: Block, rows: range, columns: range) -> None:
        super().__init__(grid, block.rows, block.columns, block.header, columns)
        self.whole = block
        self.subtotals = self._find_subtotals()
        self.block = block.only([i for i in range(len(block.rows)) if i not in self.subtotals])
        down, across = list(self.block.rows), list(self.block.columns)
        self.flows = grid.values[np.ix_(down, across)]
        is_row = grid.numbers[:, across].any(axis=1)
        is_row[[*down, *self.heads, *_inner(block.rows, down)]] = False
        is_column = grid.numbers[down].any(axis=0)
        is_column[[*across, *self.sides, *_inner(block.columns, across)]] = False
        below = [self._line("row", r, grid.values[r, across]) for r in _first(rows, is_row)]
        beside = [self._line("column", c, grid.values[down, c]) for c in _first(columns, is_column)]
        below = [line for line in below if line.role or not _is_date(line.values)]
        self.transposed = _looks_transposed(below, beside)
        self.lines = below + beside
        ends = max(down, default=0), max(across, default=0)
        if self.transposed:
            self.flows, below, beside, ends = self.flows.T, beside, below, ends[::-1]
        self._margins = below, beside, ends

    @cached_property
    def costs(self) -> Margin:
        below, _, ends = self._margins
        return Margin(self.flows.sum(axis=0), below, ends[0])

    @cached_property
    def uses(self) -> Margin:
        _, beside, ends = self._margins
        return Margin(self.flows.sum(axis=1), beside, ends[1])

    @cached_property
    def label_sets(self) -> list[list[str]]:
        """Each label column and each header row, as a label for every row of the whole block."""
        return self.label_lists("row", self.rows) + self.label_lists("column", self.columns)

    @cached_property
    def all_names(self) -> list[str]:
        return best_names(self.label_sets, len(self.rows))

    @property
    def names(self) -> list[str]:
        return [name for i, name in enumerate(self.all_names) if i not in self.subtotals]

    def _line(self, axis: str, index: int, values: np.ndarray) -> Line:
        label, role, labels = self.describe(axis, index)
        if role is Role.OUTPUT and values.sum() < self.flows.sum() / 2 and len(label.split()) > 2:
            role = None  # as in "Crop and animal production"
        return Line(axis, index, label, values, role, labels)

    def _find_subtotals(self) -> set[int]:
        """The pairs that are no industries: by their name, or by adding up others both across and down."""
        flows = self.grid.values[np.ix_(self.rows, self.columns)]
        found = self._named_totals(flows)
        others = [i for i in range(len(flows)) if i not in found]
        inner = flows[np.ix_(others, others)]
        both_ways = np.hstack([inner, inner.T])
        # In a made-up table whose rows are multiples of each other, some add up by chance.
        if find_sums(both_ways) and np.linalg.matrix_rank(inner, tol=1e-3 * np.abs(inner).max()) > 1:
            # In a table with subtotals, a group of one industry repeats it.
            found |= {others[i] for i in find_sums(both_ways, fewest=1)}
        # Empty lines between the totals that end the block are headings or remainders.
        last = max((i for i in others if i not in found and (flows[i].any() or flows[:, i].any())), default=0)
        return found | set(range(min((i for i in found if i > last), default=len(flows)), len(flows)))

    def _named_totals(self, flows: np.ndarray) -> set[int]:
        """An industry can be called "Production" or "Total services", so a total must add up as well."""
        labels = [self.row_labels(row) or [""] for row in self.rows]
        roles = [role_of(texts) for texts in labels]
        suspects = [
            i
            for i, texts in enumerate(labels)
            if roles[i] in (Role.TOTAL, Role.INTERMEDIATE) or any(map(is_bare_total, texts[-2:]))
        ]
        others = [i for i in range(len(labels)) if i not in suspects]
        sales = np.where(np.isin(range(len(flows)), others), flows[:, others].sum(axis=1), 0)

        def is_total(i: int) -> bool:
            own, before, after = flows[i, others].sum(), sales[:i].sum(), sales[i:].sum()
            adds_up = any(abs(own - part) <= 0.02 * part for part in (before, before + after))
            is_named = roles[i] in (Role.IMPORTS, Role.VALUE_ADDED)
            return bool(is_named or adds_up or own <= 0 or (own > before and not after))

        parts = {i for i, texts in enumerate(labels) if OF_WHICH.match(fold(texts[-1]))}
        return parts | {i for i in suspects if len(others) >= 2 and is_total(i)}


def _inner(lines: tuple[int, ...], kept: list[int]) -> list[int]:
    """The subtotals among the industries, which are of no further use."""
    first, last = min(kept, default=0), max(kept, default=0)
    return [line for line in lines if first < line < last]


def _first(lines: range, chosen: np.ndarray) -> list[int]:
    return (np.flatnonzero(chosen[lines.start : lines.stop]) + lines.start)[:MAX_LINES].tolist()


def _is_date(values: np.ndarray) -> bool:
    """Whether a line's only figure is a year, as in a note below the table."""
    return np.count_nonzero(values) == 1 and values.sum() in range(1950, 2100)


def _looks_transposed(rows: list[Line], columns: list[Line]) -> bool:
    def count(lines: list[Line], roles: tuple[Role, ...]) -> int:
        return sum(line.role in roles for line in lines)

    usual = count(rows, _COSTS) + count(columns, (Role.FINAL,))
    return count(columns, _COSTS) + count(rows, (Role.FINAL,)) > 2 * usual and count(columns, _COSTS) > 0
