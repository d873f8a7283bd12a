"""A block of cells: the rows and columns of one matrix on a sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...models.core import InputError, quote
from .grid import ParsedSheet, address, column_number

_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7}) ?[:-] ?\$?([A-Z]{1,3})\$?(\d{1,7})", re.ASCII)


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
    def corners(self) -> tuple[int, int, int, int]:
        """Top, bottom, left and right."""
        return min(self.rows), max(self.rows), min(self.columns), max(self.columns)

    @property
    def range(self) -> str:
        top, bottom, left, right = self.corners
        return f"{address(top, left)}:{address(bottom, right)}"

    def without_spacers(self, grid: ParsedSheet) -> "Block":
        top, _, left, _ = self.corners
        rows = tuple(row for row in self.rows if grid.figures[row, left:].any())
        return Block(rows, tuple(c for c in self.columns if grid.figures[top:, c].any()), self.header)

    def pairs(self) -> Iterator[tuple[int, int]]:
        return zip(self.rows, self.columns, strict=True)

    def only(self, keep: list[int]) -> "Block":
        rows = tuple(self.rows[i] for i in keep)
        return Block(rows, tuple(self.columns[i] for i in keep), self.header, self.named & set(rows))

    def overlaps(self, other: "Block") -> bool:
        return bool(set(self.rows) & set(other.rows) and set(self.columns) & set(other.columns))


def block_at(grid: ParsedSheet, text: str, option: str) -> Block:
    """The rectangle that a user means by a range such as C5:H10."""
    corners = _RANGE.fullmatch(text.strip().upper())
    if not corners:
        raise InputError(
            f"The block cannot be {quote(text)}: give its first and last cell, as in C5:H10 (--{option})."
        )
    left, right = sorted(column_number(corners[i]) for i in (1, 3))
    top, bottom = sorted(int(corners[i]) - 1 for i in (2, 4))
    if top < 0 or bottom >= grid.kinds.shape[0] or right >= grid.kinds.shape[1]:
        raise InputError(f"The block {corners[0]} reaches outside the sheet: check its corners (--{option}).")
    return Block(tuple(range(top, bottom + 1)), tuple(range(left, right + 1)), top - 1)
