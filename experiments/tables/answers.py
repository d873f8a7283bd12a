"""What a user can say about a table, and what the reader answers."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...models.core import InputError, quote
from ..drawing.text import shorten
from .grid import Sheet, column_letters
from .numbers import Mark
from .ranges import Block
from .sums import gap
from .vocabulary import Role, fold


@dataclass(frozen=True)
class Corrections:
    """The user's word on how to read a file, as typed. Whatever is None is left to the reader."""

    sheet: str | None = None
    block: str | None = None
    output_row: str | None = None
    imports: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    leave_out: str | None = None
    supply_sheet: str | None = None
    supply_block: str | None = None
    margins: str | None = None


class Choice(NamedTuple):
    about: str
    corrections: dict[str, str]


class AmbiguityError(InputError):
    """A file can be read in more than one way. Each choice holds the corrections that pick one."""

    def __init__(self, question: str, choices: list[Choice]) -> None:
        self.question, self.choices = question, choices
        shown = [f"{choice.about} ({_as_options(choice.corrections)})" for choice in choices[:20]]
        more = f"; and {len(choices) - 20} more" if len(choices) > 20 else ""
        super().__init__(f"{question} Choose one: {'; '.join(shown)}{more}.")


@dataclass(frozen=True, eq=False)
class Line:
    """A row or a column beside the flows, with a value for each industry. Or a sum of such lines."""

    axis: str
    index: int | None
    label: str
    values: np.ndarray
    role: Role | None = None
    labels: tuple[str, ...] = ()
    """All that the file calls it, codes included."""

    @property
    def place(self) -> str:
        """The line as a correction names it."""
        if self.index is None:
            return self.axis
        return f"row {self.index + 1}" if self.axis == "row" else f"column {column_letters(self.index)}"

    def __str__(self) -> str:
        if self.index is None:
            return self.label
        return f"{self.place}, {quote(self.label, 60)}" if self.label else self.place


class Source(NamedTuple):
    sheet: Sheet
    block: Block

    def __str__(self) -> str:
        return f"{self.block.range} of {quote(self.sheet.name)}" if self.sheet.name else self.block.range


@dataclass
class FlowTable:
    """An economy as found in a file: domestic flows, none negative, between industries that produce."""

    sheet: Sheet
    block: Block
    decimal: Mark
    names: list[str]
    flows: np.ndarray
    """Rows deliver and columns use."""
    output: np.ndarray
    output_line: Line
    imports_line: Line | None
    """The imports that were taken out of the flows, if they included any."""
    lines: list[Line]
    """Every row and column of figures around the flows."""
    dropped: dict[str, str] = field(default_factory=dict)
    """What was in the block but is not an industry of the economy, and why."""
    warnings: list[str] = field(default_factory=list)
    labels: list[tuple[str, ...]] = field(default_factory=list)
    """All that the file calls each industry, codes included."""
    supply: Source | None = None
    """Where the supply table is, if `block` is a use table that was converted."""

    def summary(self) -> dict[str, str]:
        """What was understood, as short headings and sentences."""
        used = [line.place for line in (self.output_line, self.imports_line) if line]
        others = [line for line in self.lines if line.place not in used]
        rows, columns = ([line for line in others if line.axis == axis] for axis in ("row", "column"))
        where = "laid out from a long list" if self.sheet.pivoted else self.block.range
        found = {
            "Sheet": self.sheet.name,
            "Use table"
            if self.supply
            else "Flows": f"{where}, {len(self.block.rows)} by {len(self.block.columns)}",
            "Supply table": str(self.supply or ""),
            "Output": str(self.output_line),
            "Imports": f"taken out of the flows, using {self.imports_line}"
            if self.imports_line
            else "none taken out: the flows are read as domestic",
            "Dropped": "; ".join(f"{name} ({why})" for name, why in self.dropped.items()) or "nothing",
            "Other rows": listing([line.label or line.place for line in rows], 12),
            "Other columns": listing([line.label or line.place for line in columns], 12),
        }
        return {heading: text for heading, text in found.items() if text}


def find_line(name: str, lines: list[Line], option: str) -> Line:
    """The line that a user means by a label, a code, "row 17", "17", "column Q" or "Q"."""
    wanted = fold(name)
    for found in (
        [line for line in lines if fold(line.place) in (wanted, f"row {wanted}")],
        [line for line in lines if wanted in map(fold, line.labels)],
        [line for line in lines if fold(line.place) == f"column {wanted}"],
        [line for line in lines if len(wanted) > 2 and any(wanted in fold(label) for label in line.labels)],
    ):
        rivals = [line for line in found if line.axis == found[0].axis]
        if any(gap(line.values, found[0].values) > 0 for line in rivals):
            raise InputError(
                f"{quote(name)} could be {listing([*map(str, rivals)])}: give its place (--{option})."
            )
        if found:
            return found[0]
    choices = listing([str(line) for line in lines if line.index is not None], 30) or "none"
    raise InputError(
        f"No line of figures beside the flows is called {quote(name)} (--{option}). There are: {choices}."
    )


def listing(names: list[str], most: int = 5, longest: int = 50) -> str:
    """Some names, for a message."""
    shown = "; ".join(shorten(name, longest) for name in names[:most])
    return shown + (f"; and {len(names) - most} more" if len(names) > most else "")


def _as_options(corrections: dict[str, str]) -> str:
    return " ".join(
        f"--{name.replace('_', '-')} " + (value if value.replace(":", "").isalnum() else f'"{value}"')
        for name, value in corrections.items()
    )
