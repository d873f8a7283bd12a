"""The summary, the cells that most tables share, and the null model that they are checked against."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ....models.entrepreneurial_state.presets import POLICIES, policy
from .. import Paper
from ..paper import Measurer
from .measures import paths, stylised_facts

paper = Paper(
    "entrepreneurial_state",
    """The paper finds that a public firm and a national lab raise growth far more than subsidies of the
    same cost, and that the lab pays for itself. It prints about half of its model, and we take the rest from
    earlier K+S models. The default and closest readings get the two policies' growth from two additions of
    ours, each fitted to the very figure that it reproduces, so that agreement confirms nothing. We make the
    paper's 200 runs of a setting, and its 50 in Table 9.""",
)

RUNS = 200
SEED = 2021
"""All policies start from the same seeds, as those of Table 9 seem to, so one null model serves them all."""
BASELINE = "baseline"
SINGLE = {
    "I": "I. Subsidy",
    "II": "II. Discount",
    "III": "III. Transfers",
    "IV": "IV. Public firm",
    "V": "V. National lab",
}
MIXES = (*SINGLE, "I+II", "IV+I", "IV+II", "V+I", "V+II", "IV+V")
COLOURS = {BASELINE: "muted", "I": "blue", "II": "sky", "III": "purple", "IV": "green", "V": "orange"}
LIVE = {SINGLE["I"]: "subsidy", SINGLE["IV"]: "public_firm", SINGLE["V"]: "lab"}


def slug(mix: str) -> str:
    """How a published id spells an experiment."""
    return mix.lower().replace("+", "_plus_")


def is_direct(name: str) -> bool:
    """Whether a mix has the public firm or the lab."""
    return re.match(r"I?V\b", name) is not None


def declare(mix: str, measure: Measurer, runs: int, quick: int, variant: Mapping[str, Any] = {}) -> str:
    """A policy's cell. A variant can wreck the economy, and such runs count up to their collapse."""
    name = " ".join([mix, *(f"{key}={value}" for key, value in variant.items())])
    values = {**policy(mix), **variant}
    return paper.cell(
        name, measure, runs=runs, quick=quick, values=values, seed=SEED, keep_collapsed=bool(variant)
    )


def without_policy(cells: Sequence[str], *prefixes: str) -> None:
    """Check that the rows whose ids begin in these ways would not agree with no policy at all."""
    rows = [id for id in paper.published if id.startswith(prefixes)]
    paper.null("No policy", {name: 0 for name, _ in POLICIES.values()}, cells=cells, rows=rows)


paper.cell(BASELINE, stylised_facts, runs=RUNS, quick=20)
for _mix in MIXES:
    declare(_mix, paths, RUNS, quick=12)
