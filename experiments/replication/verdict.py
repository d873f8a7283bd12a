"""The one rule by which every published number is judged."""

import math

from ..studies.statistics import Estimate
from .published import Target

STANDARD_ERRORS = 2
CLOSE = 0.10

VERDICTS = ("matches", "close", "differs", "holds", "fails", "not_run")
AGREEING = ("matches", "close", "holds")
MISSING = ("differs", "fails")


def judge(target: Target, ours: Estimate) -> str:
    """`matches` within two combined standard errors or the rounding, `close` within 10%, else `differs`."""
    if _within(target, ours, tolerance(target, ours)):
        return "matches"
    return "close" if is_close(target, ours) else "differs"


def tolerance(target: Target, ours: Estimate) -> float:
    """The largest gap that still matches."""
    return max(STANDARD_ERRORS * math.hypot(ours.se, paper_se(target, ours)), target.rounding)


def paper_se(target: Target, ours: Estimate) -> float:
    """The standard error of the published value.

    Where the paper gives no spread, ours stands in, scaled to the paper's number of runs: if the two
    models are the same, so is their spread. A value with no run count is taken as exact.
    """
    if target.paper_se:
        return float(target.paper_se)
    if not target.paper_runs:
        return 0.0
    spread = float(target.paper_sd) if target.paper_sd else ours.se * math.sqrt(ours.runs)
    return spread / math.sqrt(int(target.paper_runs))


def is_close(target: Target, ours: Estimate) -> bool:
    """Within 10% of the effect: a ratio of 1.00 is not close to one of 1.10."""
    return _within(target, ours, CLOSE * abs(target.value - float(target.no_effect or 0)))


def is_loose(target: Target, ours: Estimate) -> bool:
    """Whether it matches only because the standard errors are wide: it would otherwise differ."""
    near = is_close(target, ours) or _within(target, ours, target.rounding)
    return not near and judge(target, ours) == "matches"


def _within(target: Target, ours: Estimate, gap: float) -> bool:
    # A value exactly on the limit is inside it, whichever way binary fractions round.
    return abs(ours.value - target.value) <= gap * (1 + 1e-9)
