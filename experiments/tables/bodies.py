"""The bodies of figures on a sheet, found by their shape and their totals whatever their labels say."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import Self

import numpy as np

from .answers import Line
from .frame import Frame
from .grid import TEXT, ParsedSheet
from .labels import Keyed, keyed
from .sums import find_sums, is_counter, is_numbering
from .vocabulary import DERIVED, SUPPLY_TITLE, Role, is_bare_total

MAX_BODIES = 60
MAX_LINES = 1500
_AXES = ("row", "column")
_TOTALS = (Role.INTERMEDIATE, Role.SUPPLY)
_MARGINS = (*_TOTALS, Role.VALUE_ADDED, Role.PRIMARY, Role.IMPORTS, Role.FINAL)


class Body(Frame):
    """All the figures under one header. Its core is the part that lies between products and industries."""

    is_pointed_at = False
    """Whether the user has said where the core is."""

    @cached_property
    def values(self) -> dict[str, np.ndarray]:
        """The figures, with the lines of either axis as rows. So are the other properties keyed."""
        values = self.grid.values[np.ix_(self.rows, self.columns)]
        return {"row": values, "column": values.T}

    @cached_property
    def roles(self) -> dict[str, dict[int, Role | None]]:
        return {axis: {line: self.own_role(axis, line) for line in self.lines(axis)} for axis in _AXES}

    @cached_property
    def sums(self) -> dict[str, set[int]]:
        return {axis: {self.lines(axis)[i] for i in find_sums(self.values[axis])} for axis in _AXES}

    @cached_property
    def keys(self) -> dict[str, list[dict[str, Keyed]]]:
        """Each list of labels, ready to be matched with another table's."""
        lists = {axis: self.label_lists(axis, self.lines(axis)) for axis in _AXES}
        return {
            axis: [keyed(zip(self.lines(axis), each, strict=True)) for each in lists[axis]] for axis in _AXES
        }

    @cached_property
    def stretches(self) -> dict[str, list[int]]:
        """The lines from one grand total to the next that hold the core, less subtotals."""
        return {axis: self._stretch(axis) for axis in _AXES}

    @cached_property
    def cores(self) -> dict[str, list[int]]:
        return {axis: self._before_margin(axis, self.stretches[axis]) for axis in _AXES}

    def with_core(self, rows: list[int], columns: list[int]) -> Self:
        self.stretches = self.cores = {"row": rows, "column": columns}
        self.is_pointed_at = True
        return self

    def other_lines(self, axis: str, own: Sequence[int], across: Sequence[int]) -> list[Line]:
        """The lines that are not `own`, with their figures in the lines `across`."""
        values = (self.grid.values if axis == "row" else self.grid.values.T)[:, list(across)]
        described = {line: self.describe(axis, line) for line in sorted(set(self.lines(axis)) - set(own))}
        return [
            Line(axis, i, label, values[i], role, labels) for i, (label, role, labels) in described.items()
        ]

    def lines(self, axis: str) -> list[int]:
        return self.rows if axis == "row" else self.columns

    @property
    def has_margins(self) -> bool:
        """Whether something shows where the core ends, both down and across."""
        return all(self.cores[axis][-1:] != self.lines(axis)[-1:] for axis in ("row", "column"))

    @cached_property
    def concentration(self) -> float:
        """The share of the core that is each product's largest entry; 0 if it cannot be a supply table.

        A product is mostly made by one industry but used by many, and a supply table has no value
        added, output or final uses around it.
        """
        rows, columns = self.cores["row"], self.cores["column"]
        core = self.grid.values[np.ix_(rows, columns)]
        if min(core.shape) < 2 or core.max() < 10 or not core.sum() > 0:
            return 0
        for axis, sums in (("row", self.grid.values[:, columns]), ("column", self.grid.values[rows].T)):
            inner = set(self.cores[axis])
            for line, role in self.roles[axis].items():
                may_be_output = role is Role.OUTPUT or (axis == "row" and role in (None, Role.TOTAL))
                exceeds = may_be_output and sums[line].sum() > 1.2 * core.sum()
                if line not in inner and exceeds:
                    return 0
        if Role.VALUE_ADDED in self.roles["row"].values():
            return 0
        if sum(self.roles["column"][line] is Role.FINAL for line in set(self.columns) - set(columns)) > 1:
            return 0
        by_product = core if len(rows) >= len(columns) else core.T
        makers = set(by_product.argmax(axis=1).tolist())
        return float(by_product.max(axis=1).sum() / core.sum()) * (len(makers) > 0.6 * min(core.shape))

    @property
    def is_supply(self) -> bool:
        """In a small table of any kind the largest entries weigh more, so it takes more to be sure."""
        if not self.concentration or DERIVED.search(self.title()):
            return False
        size = min(len(self.cores["row"]), len(self.cores["column"]))
        return self.concentration >= (0.65 if SUPPLY_TITLE.search(self.title()) else 0.68 + 0.5 / size)

    def _stretch(self, axis: str) -> list[int]:
        lines, sums, sizes = self.lines(axis), self.sums[axis], np.abs(self.values[axis])
        largest = sizes[[line not in sums for line in lines]].max(axis=0)

        def is_grand_total(i: int) -> bool:
            role = self.roles[axis][lines[i]]
            if lines[i] not in sums or role in _TOTALS:
                return role in _TOTALS or is_bare_total(self.describe(axis, lines[i])[0])
            # A subtotal is small wherever the lines outside its group are large.
            return bool((sizes[i] >= 0.1 * largest)[largest > 0].mean() >= 0.7)

        parts = groupby(range(len(lines)), is_grand_total)
        stretches = [
            [lines[i] for i in part if lines[i] not in sums] for is_total, part in parts if not is_total
        ]
        lengths = [len(self._before_margin(axis, stretch)) for stretch in stretches]
        large = (
            stretch for stretch, n in zip(stretches, lengths, strict=True) if n >= max(2, max(lengths) / 3)
        )
        return next(large, [])

    def _before_margin(self, axis: str, lines: list[int]) -> list[int]:
        """One name such as "Government" does not end the industries, but a run of such names does."""
        roles = self.roles[axis]
        later = {
            role
            for line, role in roles.items()
            if line > max(lines, default=0) and line not in self.sums[axis]
        }
        named = [roles[line] in _MARGINS and roles[line] not in later & {Role.FINAL} for line in lines]
        ends = (i for i in range(len(lines)) if named[i] and 2 * sum(named[i:]) > len(named[i:]))
        return lines[: next(ends, len(lines))]


def find_bodies(grid: ParsedSheet) -> list[Body]:
    """For each header on the sheet, the figures from there to the next header, without codes or counters."""
    is_text = grid.kinds == TEXT
    texts, figures = is_text.sum(axis=1), grid.figures.sum(axis=1)
    figured = grid.figures.sum(axis=0) > is_text.sum(axis=0)
    is_header = (is_text[:, figured].sum(axis=1) >= 2) & (texts > figures / 2)
    bodies = []
    for header, end in pairwise([-1, *np.flatnonzero(is_header).tolist(), len(texts)]):
        rows = [row for row in range(header + 1, min(end, header + MAX_LINES)) if figures[row]]
        columns = _figure_columns(grid, rows) if len(rows) >= 2 else []
        rows = [row for row in rows if grid.figures[row, columns].any()]
        headings = [i for i, row in enumerate(rows[:-2][:4]) if _is_heading(grid, row, columns, i == 0)]
        rows = rows[max(headings, default=-1) + 1 :]
        if min(len(rows), len(columns)) >= 2:
            bodies.append(Body(grid, rows, columns[:MAX_LINES], rows[0] - 1))
        if len(bodies) == MAX_BODIES:
            break
    return bodies


def _figure_columns(grid: ParsedSheet, rows: list[int]) -> list[int]:
    figures, texts = grid.figures[rows].sum(axis=0), (grid.kinds[rows] == TEXT).sum(axis=0)
    names = max(np.flatnonzero(texts[:6] > figures[:6]).tolist(), default=-1)

    def is_labels(column: int) -> bool:
        """Codes, running numbers or the year, if they stand before the names or count steadily."""
        numbers = grid.values[rows, column][grid.numbers[rows, column]]
        return is_counter(numbers) or (column < names and (numbers % 1 == 0).all())

    columns = np.flatnonzero((figures >= 2) & (figures > texts)).tolist()
    return [column for column in columns if not is_labels(column)]


def _is_heading(grid: ParsedSheet, row: int, columns: list[int], is_first: bool) -> bool:
    """Running numbers, or codes or a year above the first row that has a label."""
    numbers = grid.values[row, columns][grid.numbers[row, columns]]
    has_label, next_has_label = (grid.kinds[r, : columns[0]].any() for r in (row, row + 1))
    is_above = is_first and next_has_label and not has_label
    return is_counter(numbers) or bool(is_above and (len(numbers) < 2 or is_numbering(numbers)))
