"""A rectangle of figures on a sheet, with the labels above and beside it."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import takewhile

import numpy as np

from .grid import TEXT, ParsedSheet
from .sums import is_numbering
from .vocabulary import Role, fold, is_bare_total, role_of


class Frame:
    """`header` is a row of column labels, or where it would be. Labels are looked for among `reach` too."""

    def __init__(
        self,
        grid: ParsedSheet,
        rows: Sequence[int],
        columns: Sequence[int],
        header: int,
        reach: range = range(0),
    ) -> None:
        self.grid, self.rows, self.columns, self.header = grid, list(rows), list(columns), header
        self.describe = cache(self._describe)
        self.heads = self._header_rows()
        self.sides = self._label_columns(reach)

    def row_labels(self, row: int) -> list[str]:
        return self.grid.texts([row], self.sides)

    def column_labels(self, column: int) -> list[str]:
        return self.grid.texts(self.heads, [column])

    def _describe(self, axis: str, index: int) -> tuple[str, Role | None, tuple[str, ...]]:
        """A line's best label, its role, and all its labels."""
        labels = self.row_labels(index) if axis == "row" else self.column_labels(index)
        label = max(labels, key=lambda text: (is_words(text), " " in text, "_" not in text), default="")
        if axis == "row":
            return label, role_of(labels), tuple(labels)
        # The lowest header is the column's own, though it may be wrapped over several rows.
        label = next(filter(is_words, reversed(labels)), label)
        return label, role_of([" ".join(labels), *labels]), tuple(labels)

    def own_role(self, axis: str, line: int) -> Role | None:
        """By a line's own words only, as those above the first industry often head them all."""
        label, role, labels = self.describe(axis, line)
        return role_of([label]) if sum(map(is_words, labels)) > 1 else role

    def label_lists(self, axis: str, lines: Sequence[int]) -> list[list[str]]:
        """For each label column, or each header row, what it calls `lines`: codes and numbers included."""
        if axis == "row":
            return [[self.grid.text(row, side) for row in lines] for side in self.sides]
        return [[self.grid.text(head, column) for column in lines] for head in self.heads]

    def title(self) -> str:
        """The sheet's name and the text above the table, folded."""
        top = min(self.heads, default=self.header)
        above = range(max(0, top - 8), min(max(self.heads, default=top) + 1, min(self.rows)))
        titles = [row for row in above if row < top and self.grid.figures[row].sum() < 2]
        corner = [row for row in above if row >= top]
        first = min(self.columns)
        # Above the first column stands a title only in a row that names no other column.
        titles += [row for row in corner if not self.grid.kinds[row, first + 1 :].any()]
        texts = self.grid.texts(titles, range(first + 1)) + self.grid.texts(corner, range(first))
        return fold(" ".join([self.grid.sheet.name, *texts]))

    def _header_rows(self) -> list[int]:
        grid, columns, top = self.grid, sorted(self.columns), min(self.rows)

        def is_data(row: int) -> bool:
            numbers = grid.values[row, columns][grid.numbers[row, columns]]
            if len(numbers) <= max(1, (grid.kinds[row, columns] == TEXT).sum()):
                return False
            is_total = any(map(is_bare_total, grid.texts([row], range(min(columns[0], 12)))))
            return is_total or not is_numbering(numbers)

        heads = [self.header] if 0 <= self.header < top and not is_data(self.header) else []
        for rows in (range(self.header)[:-7:-1], range(self.header + 1, top)[:4]):
            heads += takewhile(lambda row: not is_data(row), rows)
        return sorted(row for row in heads if grid.kinds[row, columns[0] :].any())

    def _label_columns(self, reach: range) -> list[int]:
        grid, rows, first = self.grid, sorted(self.rows), min(self.columns)
        values, is_number = grid.values[rows].T, grid.numbers[rows].T
        is_text = (grid.kinds[rows] == TEXT).sum(axis=0) > is_number.sum(axis=1)
        counts = (np.diff(values) == 1).all(axis=1) & (len(rows) > 3)
        sides: list[int] = []
        for column in sorted({*range(min(first, 12)), *reach} - set(self.columns)):
            if column < first:
                numbers = values[column, is_number[column]]
                is_labels = len(set(numbers.tolist())) <= 1 or is_numbering(numbers)
            else:  # on the right, codes count or repeat those on the left
                is_copy = (values[sides] == values[column]).all(axis=1).any() and values[column].any()
                is_labels = counts[column] or is_copy
            if is_text[column] or (
                is_labels and not (values[column].any() and role_of(self.column_labels(column)))
            ):
                sides.append(column)
        return sides


def is_words(label: str) -> bool:
    """Whether a label is spelt out rather than a code."""
    return bool(re.search(r"[^\W\d_A-Z]{3}|[^\W\d_]{6}|[\u3040-\ud7a3]", label))
