"""A sheet's cells, and the same cells sorted into numbers, marks and text."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .numbers import Mark, is_nil, parse_number

Cell = str | float
BLANK, NIL, NUMBER, TEXT = range(4)


@dataclass
class Sheet:
    """Rows of cells as the file holds them. An empty cell is ""."""

    name: str
    cells: list[list[Cell]]
    hidden: bool = False
    usual_mark: Mark | None = None
    """The decimal mark that the kind of file implies, for when nothing else decides."""
    pivoted: bool = False
    """Whether the cells were laid out from a long list, so that their addresses are not the file's."""
    notes: list[str] = field(default_factory=list)


class Grid:
    """A sheet read with one decimal mark. `values` is 0 wherever `kinds` is not NUMBER."""

    def __init__(self, sheet: Sheet, mark: Mark) -> None:
        self.sheet, self.mark = sheet, mark
        shape = len(sheet.cells), max(map(len, sheet.cells), default=0)
        self.values = np.zeros(shape)
        self.kinds = np.zeros(shape, np.int8)
        known: dict[Cell, tuple[int, float]] = {}
        for r, row in enumerate(sheet.cells):
            if row:
                read = [known.get(cell) or known.setdefault(cell, _read(cell, mark)) for cell in row]
                self.kinds[r, : len(row)], self.values[r, : len(row)] = zip(*read, strict=True)

    def text(self, row: int, column: int) -> str:
        cells = self.sheet.cells[row]
        return as_text(cells[column]) if column < len(cells) else ""

    @cached_property
    def figures(self) -> np.ndarray:
        """Where there is a number, or a mark that stands for one."""
        return (self.kinds == NUMBER) | (self.kinds == NIL)


def as_text(cell: Cell) -> str:
    """A cell on one line, without control characters."""
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    cell = unicodedata.normalize("NFC", cell)
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]|_x000[Dd]_", " ", cell).split())


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters.upper()))) - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def _read(cell: Cell, mark: Mark) -> tuple[int, float]:
    if isinstance(cell, str):
        if not cell.strip():
            return BLANK, 0.0
        number = parse_number(cell, mark)
        if number is None:
            return (NIL if is_nil(cell) else TEXT), 0.0
        cell = number
    # Sums of a larger number would overflow, and no currency needs one.
    return (NUMBER, cell) if abs(cell) < 1e100 else (TEXT, 0.0)
