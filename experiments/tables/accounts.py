"""A block of flows with what surrounds it: the industries' names, the costs below, the uses beside."""

import re
from collections import Counter
from functools import cached_property
from statistics import fmean

import numpy as np

from .blocks import Block
from .grid import NUMBER, TEXT, Grid
from .reading import Line
from .sums import closing_lines, find_sums, is_numbering
from .vocabulary import OF_WHICH, Role, fold, is_bare_total, role_of

MAX_LINES = 700
MAX_NAME = 200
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


class Accounts:
    """`rows` and `columns` are the parts of the sheet that belong to the block's table."""

    def __init__(self, grid: Grid, block: Block, rows: range, columns: range) -> None:
        self.grid, self.whole = grid, block
        self._heads = self._header_rows(block)
        self._sides = self._label_columns(block, columns)
        self.subtotals = self._find_subtotals(block)
        self.block = block.only([i for i in range(len(block.rows)) if i not in self.subtotals])
        down, across = list(self.block.rows), list(self.block.columns)
        self.flows = grid.values[np.ix_(down, across)]
        is_row = (grid.kinds[:, across] == NUMBER).any(axis=1)
        is_row[[*down, *self._heads, *self._inner(block.rows, down)]] = False
        is_column = (grid.kinds[down] == NUMBER).any(axis=0)
        is_column[[*across, *self._sides, *self._inner(block.columns, across)]] = False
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

    def row_labels(self, row: int) -> list[str]:
        return [self.grid.text(row, c) for c in self._sides if self.grid.kinds[row, c] == TEXT]

    def column_labels(self, column: int) -> list[str]:
        return [self.grid.text(r, column) for r in self._heads if self.grid.kinds[r, column] == TEXT]

    def title(self) -> str:
        """The sheet's name and the text above the table, folded."""
        top = min(self._heads, default=self.block.header)
        above = range(max(0, top - 8), min(max(self._heads, default=top) + 1, min(self.whole.rows)))
        width = min(min(self.whole.columns) + 1, self.grid.kinds.shape[1])
        rows = [row for row in above if row >= top or self.grid.figures[row].sum() < 2]
        return fold(
            " ".join([self.grid.sheet.name, *(self.grid.text(r, c) for r in rows for c in range(width))])
        )

    @cached_property
    def label_sets(self) -> list[list[str]]:
        """Each label column and each header row, as a label for every row of the whole block."""
        text, block = self.grid.text, self.whole
        sides = [[text(row, side) for row in block.rows] for side in self._sides]
        return sides + [[text(head, column) for column in block.columns] for head in self._heads]

    @cached_property
    def all_names(self) -> list[str]:
        """A name for every row of the whole block: words if the file has them, else its shortest codes."""

        def merit(labels: list[str]) -> tuple[int, float]:
            distinct = len(set(labels) - {""}) / len(labels)
            spelt = fmean(map(_is_words, labels))
            lettered = fmean(any(map(str.isalpha, label)) for label in labels)
            if spelt >= 0.5:
                return 3 if distinct >= 0.7 else 0, -fmean("_" in label for label in labels)
            return (2 if lettered >= 0.5 else 1) if distinct >= 0.7 else 0, -fmean(map(len, labels))

        ranked = sorted((labels for labels in self.label_sets if merit(labels)[0]), key=merit, reverse=True)
        names = [
            next((labels[i][:MAX_NAME] for labels in ranked if labels[i]), f"Industry {i + 1}")
            for i in range(len(self.whole.rows))
        ]
        return _distinct(
            [re.sub(r"(?<=[a-zäöüß])- (?=[a-zäöü])(?!und|oder|en |u\.|and|og|och)", "", n) for n in names]
        )

    @property
    def names(self) -> list[str]:
        return [name for i, name in enumerate(self.all_names) if i not in self.subtotals]

    def _inner(self, lines: tuple[int, ...], kept: list[int]) -> list[int]:
        """The subtotals among the industries, which are of no further use."""
        return [line for line in lines if min(kept, default=0) < line < max(kept, default=0)]

    def _line(self, axis: str, index: int, values: np.ndarray) -> Line:
        labels = self.row_labels(index) if axis == "row" else self.column_labels(index)
        label = max(labels, key=lambda text: (_is_words(text), " " in text, "_" not in text), default="")
        if axis == "column" and _is_words(label):
            label = [text for text in labels if _is_words(text)][-1]
        # A header may be wrapped over several rows.
        role = role_of([" ".join(labels), *labels] if axis == "column" else labels)
        if role is Role.OUTPUT and values.sum() < self.flows.sum() / 2 and len(label.split()) > 2:
            role = None  # as in "Crop and animal production"
        return Line(axis, index, label, values, role, tuple(labels))

    def _header_rows(self, block: Block) -> list[int]:
        def is_data(row: int) -> bool:
            numbers = self.grid.values[row, columns][self.grid.kinds[row, columns] == NUMBER]
            texts = (self.grid.kinds[row, columns] == TEXT).sum()
            is_total = any(is_bare_total(self.grid.text(row, c)) for c in range(min(columns[0], 12)))
            return len(numbers) > max(1, texts) and (is_total or not is_numbering(numbers))

        columns, top = sorted(block.columns), min(block.rows)
        heads = [block.header] if 0 <= block.header < top and not is_data(block.header) else []
        for rows in (
            range(block.header - 1, max(-1, block.header - 7), -1),
            range(block.header + 1, top)[:4],
        ):
            for row in rows:
                if is_data(row):
                    break
                heads.append(row)
        return sorted(row for row in heads if self.grid.kinds[row, min(columns) :].any())

    def _label_columns(self, block: Block, columns: range) -> list[int]:
        rows, first = sorted(block.rows), min(block.columns)
        sides: list[int] = []
        for column in sorted(set(range(min(first, 12))).union(columns) - set(block.columns)):
            kinds = self.grid.kinds[rows, column]
            numbers = self.grid.values[rows, column][kinds == NUMBER]
            headed = role_of(self.column_labels(column)) is not None
            if column < first:
                counts = not headed and (is_numbering(numbers) or len(set(numbers.tolist())) <= 1)
            else:
                counts = not headed and len(numbers) > 3 and set(np.diff(numbers).tolist()) in ({0}, {1})
                counts |= any(
                    (self.grid.values[rows, c] == self.grid.values[rows, column]).all() for c in sides
                )
                counts &= len(numbers) > 0 and bool(numbers.any())
            if counts or (kinds == TEXT).sum() > len(numbers) or (column < first and not len(numbers)):
                sides.append(column)
        return sides

    def _named_totals(self, block: Block, flows: np.ndarray) -> set[int]:
        """The pairs that are called "Total", "Imports" or "of which", rather than after an industry."""
        labels = [self.row_labels(row) or [""] for row in block.rows]
        parts = {i for i, texts in enumerate(labels) if OF_WHICH.match(fold(texts[-1]))}
        bare = [i for i, texts in enumerate(labels) if any(map(is_bare_total, texts[-2:]))]
        others = [i for i in range(len(labels)) if i not in bare]
        sales = flows[:, others].sum(axis=1)

        def is_industry(i: int) -> bool:
            """An industry can be called "Production" or "Total services". A total adds up."""
            if role_of(labels[i]) in (Role.IMPORTS, Role.VALUE_ADDED):
                return False
            share = sales[i] / max(sales[others].sum(), 1e-99)
            is_part_sum = 0.98 < sales[i] / max(sales[[k for k in others if k < i]].sum(), 1e-99) < 1.02
            return share > 0 and not (is_part_sum or 0.98 < share < 1.02 or (share > 1 and i > max(others)))

        return parts | {i for i in bare if len(bare) <= len(others) and not is_industry(i)}

    def _find_subtotals(self, block: Block) -> set[int]:
        """The pairs that are totals of others: by their name, or by adding up both across and down."""
        flows = self.grid.values[np.ix_(block.rows, block.columns)]
        named = self._named_totals(block, flows)
        others = [i for i in range(len(flows)) if i not in named]
        flows = flows[np.ix_(others, others)]
        both_ways = np.hstack([flows, flows.T])
        sums = find_sums(both_ways)
        # In a made-up table whose rows are multiples of each other, some add up by chance.
        if sums and np.linalg.matrix_rank(flows, tol=1e-3 * np.abs(flows).max()) == 1:
            return named
        if sums:  # in a table with subtotals, a group of one industry repeats it
            sums = find_sums(both_ways, fewest=1)
        return named | {others[i] for i in sums}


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


def _is_words(label: str) -> bool:
    """Whether a label is spelt out rather than a code."""
    return bool(re.search(r"[^\W\d_A-Z]{3}|[^\W\d_]{6}|[\u3040-\ud7a3]", label))


def _distinct(names: list[str]) -> list[str]:
    seen = Counter[str]()
    distinct = []
    for name in names:
        unique = name
        while seen[unique]:
            seen[name] += 1
            unique = f"{name} ({seen[name]})"
        seen[unique] += 1
        distinct.append(unique)
    return distinct
