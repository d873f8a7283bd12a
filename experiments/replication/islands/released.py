"""Released helpers that run a setting under two discovery rules. The paper itself uses readings instead."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any

from .. import Findings, Plot, Runs, Sample
from ..paper import Measurer
from .design import FEW, cell, named


@dataclass(frozen=True)
class RulePair:
    """One setting's cells under the frontier rule and under the printed one."""

    main: str
    printed: str


Look = Callable[[RulePair], Sample]


def ensemble(measure: Measurer, runs: int = 1000, quick: int = 6, **symbols: Any) -> RulePair:
    main = cell(measure, runs, quick, discovery_rule="frontier", **symbols)
    return RulePair(main, cell(measure, min(runs, FEW), quick, **symbols))


def both_readings(evaluate: Callable[[Look], Findings]) -> Callable[[Runs], Findings]:
    @wraps(evaluate)
    def both(runs: Runs) -> Findings:
        yield from evaluate(lambda pair: runs[pair.main])
        yield from named("As printed", evaluate(lambda pair: runs[pair.printed]))

    return both


def draw_both(plot: Plot, axes: Any, runs: Runs, curve: Mapping[Any, RulePair], name: str) -> None:
    plot.curve(axes, list(curve), [runs[pair.main][name] for pair in curve.values()], "Frontier rule")
    plot.curve(
        axes, list(curve), [runs[pair.printed][name] for pair in curve.values()], "As printed", "orange"
    )


def along(look: Look, curve: Mapping[Any, RulePair], name: str) -> list[Any]:
    return [look(pair)[name] for pair in curve.values()]
