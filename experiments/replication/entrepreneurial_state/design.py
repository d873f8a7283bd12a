"""The summary, and the cells that most tables share: each policy with our two additions and without."""

import re
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ....models.entrepreneurial_state.presets import WITHOUT_ADDITIONS, policy
from .. import Findings, Paper, Runs, Sample
from ..paper import Measure
from .measures import paths, stylised_facts

paper = Paper(
    "entrepreneurial_state",
    """The paper finds that a public firm and a national lab raise growth far more than subsidies of the
    same cost, and that the lab pays for itself. It prints about half of its model. With the rest taken from
    earlier K+S models, baseline growth and unemployment come out near the paper's, and so do most stylised
    facts. As printed, though, neither direct policy beats the subsidy. Their published gains in growth need
    two additions of ours, each fitted to the very figure that it reproduces, so that agreement confirms
    nothing. Results without them stand beside ours, marked "As printed".""",
    reading="With our two additions",
)

RUNS = 200
BASELINE = "baseline"
AS_PRINTED = "As printed"
SINGLE = {
    "I": "I. Subsidy",
    "II": "II. Discount",
    "III": "III. Transfers",
    "IV": "IV. Public firm",
    "V": "V. National lab",
}
MIXES = (*SINGLE, "I+II", "IV+I", "IV+II", "V+I", "V+II", "IV+V")
COLOURS = {BASELINE: "muted", "I": "blue", "II": "sky", "III": "purple", "IV": "green", "V": "orange"}
LIVE = {
    SINGLE["I"]: "subsidy",
    SINGLE["IV"]: "public_firm",
    SINGLE["V"]: "lab",
    "IV+V as printed": "as_printed",
}


def slug(mix: str) -> str:
    """How a published id spells an experiment."""
    return mix.lower().replace("+", "_plus_")


def is_direct(name: str) -> bool:
    """Whether a cell has the public firm or the lab, and so one of our additions."""
    return re.match(r"I?V\b", name) is not None


def declare(mix: str, measure: Measure, runs: int, quick: int, variant: Mapping[str, Any] = {}) -> None:
    """A policy's cell, and its twin as printed. Variants share its seeds, as those of Table 9 seem to."""
    name = " ".join([mix, *(f"{key}={value}" for key, value in variant.items())])
    values, seed = {**policy(mix), **variant}, zlib.crc32(mix.encode())
    paper.cell(name, measure, runs=runs, quick=quick, values=values, seed=seed)
    if is_direct(mix):
        printed = values | WITHOUT_ADDITIONS
        paper.cell(f"{name} as printed", measure, runs=runs, quick=quick, values=printed, seed=seed)


@dataclass(frozen=True)
class Reading:
    """The samples by name, with our additions or as `printed`."""

    runs: Runs
    printed: bool = False

    def __getitem__(self, name: str) -> Sample:
        return self.runs[f"{name} as printed" if self.printed and is_direct(name) else name]


def both_ways(evaluate: Callable[[Reading], Findings], runs: Runs) -> Findings:
    """The findings with our additions, and beside each the one as printed if it rests on them."""
    for ours, printed in zip(evaluate(Reading(runs)), evaluate(Reading(runs, True)), strict=True):
        yield ours
        if printed != ours:
            yield replace(printed, reading=AS_PRINTED)


paper.cell(BASELINE, stylised_facts, runs=RUNS, quick=20)
for _mix in MIXES:
    declare(_mix, paths, RUNS, quick=12)
