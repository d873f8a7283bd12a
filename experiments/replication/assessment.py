"""A paper's replication once it is judged and drawn: plain data, which the report and the page show."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..studies.statistics import Estimate
from .published import Target
from .verdict import AGREEING, MISSING

GROUPS = {
    "test": "Blind tests",
    "seen": "In view while choosing",
    "fit": "Used to fit",
    "repeat": "Repeats of another row",
    "arithmetic": "Arithmetic, no simulation",
    "null": "Agree without the mechanism",
    "impossible": "Cannot follow from the paper",
}
"""Each row is counted in one of these. Only the first is evidence, and makes the headline."""


@dataclass(frozen=True)
class Judged:
    """The verdict on a published row under one reading."""

    verdict: str
    estimate: Estimate | None = None
    evidence: str = ""
    reading: str = ""
    loose: bool = False
    """A match that rests on wide standard errors alone."""


@dataclass
class Row:
    target: Target
    ours: Judged
    others: list[Judged] = field(default_factory=list)
    nulls: list[Judged] = field(default_factory=list)
    """The verdicts of null models, each with its title for a reading."""

    @property
    def group(self) -> str:
        """A key of `GROUPS`."""
        says_nothing = self.ours.verdict in AGREEING and any(null.verdict in AGREEING for null in self.nulls)
        return self.target.apart or ("null" if says_nothing else self.target.role)


@dataclass(frozen=True)
class Picture:
    caption: str
    name: str
    width: int
    height: int


@dataclass(frozen=True)
class Departure:
    """A fitted value or an addition that acts in an experiment."""

    label: str
    source: str
    note: str


@dataclass
class Section:
    """An experiment. `links` maps labels to addresses in the dashboard; `runs` counts each cell used."""

    title: str
    text: str = ""
    rows: list[Row] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    links: dict[str, str] = field(default_factory=dict)
    departures: list[Departure] = field(default_factory=list)
    runs: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Point:
    """How one of the paper's conclusions fares: the ids that agree, that miss, and that belie our words."""

    text: str
    agrees: list[str]
    misses: list[str]
    contradicted: list[str]
    note: str = ""
    link: str = ""
    blind: bool = False
    """Whether every row that decides it is a blind test."""

    @property
    def verdict(self) -> str:
        if self.agrees:
            return "partly" if self.misses else "holds"
        return "fails" if self.misses else "not_run"


@dataclass(frozen=True)
class Stamp:
    """`reduced` says that some cell had fewer runs than the default."""

    version: str
    runs: int
    cells: int
    most_runs: int
    reduced: bool
    collapsed: int
    failed: int


@dataclass
class Assessment:
    model: str
    summary: str
    points: list[Point]
    sections: list[Section]
    stamp: Stamp
    problems: list[str]
    """What went wrong on the way: failed runs, and experiments or figures that raised."""
    images: dict[str, bytes] = field(default_factory=dict)
    """Each picture's file, under "<theme>/<name>"."""
    reading: str = "default"

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    @property
    def proofs(self) -> dict[str, str]:
        """Why some published results cannot follow from the paper itself: each proof, and its places."""
        places: dict[str, dict[str, None]] = {}
        for row in self.rows:
            if row.group == "impossible":
                places.setdefault(row.target.note, {})[row.target.source.partition(",")[0]] = None
        return {proof: ", ".join(sources) for proof, sources in places.items()}

    def counts(self, role: str | None = None) -> Counter[str]:
        """Of all rows, or of those in one of `GROUPS`."""
        return count(row for row in self.rows if role in (None, row.group))


def by_model(assessments: Iterable[Assessment]) -> list[list[Assessment]]:
    """Each model's assessments, one a reading. The first is its main one."""
    groups: dict[str, list[Assessment]] = {}
    for assessment in assessments:
        groups.setdefault(assessment.model, []).append(assessment)
    return list(groups.values())


def count(rows: Iterable[Row]) -> Counter[str]:
    """How many rows have each verdict, and how many `agree`, `miss`, are `loose`, and there are in `all`."""
    counts: Counter[str] = Counter()
    for row in rows:
        verdict = row.ours.verdict
        counts.update([verdict, "all"])
        counts.update(agree=int(verdict in AGREEING), miss=int(verdict in MISSING), loose=int(row.ours.loose))
    return counts
