"""A sheet's cells, and the same cells sorted into numbers, marks and text."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from .numbers import Mark, is_nil, parse_number

Entry = str | float
BLANK, NIL, NUMBER, TEXT = range(4)


@dataclass
class Sheet:
    """Rows of cells as the file holds them. An empty cell is ""."""

    name: str
    cells: list[list[Entry]]
    hidden: bool = False
    usual_mark: Mark | None = None
    """The decimal mark that the kind of file implies, for when nothing else decides."""
    pivoted: bool = False
    """Whether the cells were laid out from a long list, so that their addresses are not the file's."""
    notes: list[str] = field(default_factory=list)


class ParsedSheet:
    """A sheet read with one decimal mark. `values` is 0 wherever `kinds` is not NUMBER."""

    def __init__(self, sheet: Sheet, mark: Mark) -> None:
        self.sheet, self.mark = sheet, mark
        shape = len(sheet.cells), max(map(len, sheet.cells), default=0)
        codes = np.full(shape, math.nan)
        read = cache(partial(_code, mark=mark))
        for r, row in enumerate(sheet.cells):
            codes[r, : len(row)] = [read(cell) if type(cell) is str else cell for cell in row]
        # Sums of a larger number would overflow, and no currency needs one.
        self.numbers = np.abs(codes) < 1e100
        self.kinds = np.select(
            [self.numbers, np.isnan(codes), codes == -math.inf], [NUMBER, BLANK, NIL], TEXT
        )
        self.kinds = self.kinds.astype(np.int8)
        self.values = np.where(self.numbers, codes, 0)

    def text(self, row: int, column: int) -> str:
        cells = self.sheet.cells[row]
        return as_text(cells[column]) if column < len(cells) else ""

    def texts(self, rows: Iterable[int], columns: Sequence[int]) -> list[str]:
        return [self.text(r, c) for r in rows for c in columns if self.kinds[r, c] == TEXT]

    @cached_property
    def figures(self) -> np.ndarray:
        """Where there is a number, or a mark that stands for one."""
        return self.numbers | (self.kinds == NIL)


@lru_cache(maxsize=16384)
def as_text(cell: Entry) -> str:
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


def _code(text: str, mark: Mark) -> float:
    """The number in a cell; or NaN for a blank, -∞ for a mark that stands for none, and ∞ for text."""
    if not text.strip():
        return math.nan
    number = parse_number(text, mark)
    if number is None:
        return -math.inf if is_nil(text) else math.inf
    return number if math.isfinite(number) else math.inf
