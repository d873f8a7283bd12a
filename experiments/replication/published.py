"""What a paper published: assets/papers/<model>/published.csv, a row for each number or claim.

id           lasting, and unique within the paper
source       where it is printed: "Table 3"
setting      the scenario, and
statistic    what was measured or claimed, both in plain words: readers see them
kind         number or claim
paper_value  with the digits as printed, trailing zeros included
paper_sd     the standard deviation across the paper's runs, and no other kind of spread
paper_se     the standard error of paper_value, where the paper prints that instead
paper_runs   the runs behind paper_value: 1 for a single run, empty for a value that is not simulated
precision    the unit of the last printed digit, where paper_value does not show it (0.01 for a bare 0)
role         test (blind), seen (in view while a reading was chosen) or fit (a value or rule was set by it)
roles        the role under other readings, where it differs: "closest=fit printed=test"
apart        why the row is not counted: it is a repeat of another's number, arithmetic with no simulation,
             or impossible by the paper's own equations. The note then gives the proof
no_effect    the value that no effect would give (1 for a ratio): close is then within 10% of the effect
origin       printed, figure (model-read from a figure) or derived (worked out from printed values)
row, column  for a number in a table: its headings. Rows that have them are laid out as that table
note         facts about the published value, such as a misprint
"""

import csv
from dataclasses import dataclass, replace
from decimal import Decimal

from ...assets import PAPERS

CHOICES = {
    "kind": ("number", "claim"),
    "role": ("test", "seen", "fit"),
    "origin": ("printed", "figure", "derived"),
    "apart": ("", "repeat", "arithmetic", "impossible"),
}


@dataclass(frozen=True)
class Target:
    """A row of the file, as written."""

    id: str
    source: str = ""
    setting: str = ""
    statistic: str = ""
    kind: str = "number"
    paper_value: str = ""
    paper_sd: str = ""
    paper_se: str = ""
    paper_runs: str = ""
    precision: str = ""
    role: str = "test"
    origin: str = "printed"
    row: str = ""
    column: str = ""
    note: str = ""
    roles: str = ""
    apart: str = ""
    no_effect: str = ""

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in choices:
                raise ValueError(f"The {name} of {self.id} must be one of {', '.join(choices)}.")
        if (self.kind == "number") != bool(self.paper_value):
            raise ValueError(f"{self.id}: a number needs a paper_value, and a claim has none.")
        if self.apart == "impossible" and not self.note:
            raise ValueError(f"{self.id} is called impossible: give the proof in its note.")

    @property
    def other_roles(self) -> dict[str, str]:
        return dict(pair.split("=") for pair in self.roles.split())

    def under(self, reading: str) -> "Target":
        return replace(self, role=self.other_roles.get(reading, self.role), roles="")

    @property
    def value(self) -> float:
        return float(self.paper_value)

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit."""
        return float(self.precision or 10.0 ** int(Decimal(self.paper_value).as_tuple().exponent)) / 2


def read_published(model_id: str) -> dict[str, Target]:
    """The paper's rows by id, in the file's order."""
    text = (PAPERS / model_id / "published.csv").read_text("utf-8")
    rows = [Target(**row) for row in csv.DictReader(text.splitlines())]
    targets = {row.id: row for row in rows}
    if len(targets) < len(rows):
        raise ValueError(f"The published rows of {model_id} repeat an id.")
    return targets
