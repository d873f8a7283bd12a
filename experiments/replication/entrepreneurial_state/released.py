"""Released helpers that pair a policy with its twin without our additions. The paper uses readings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from .. import Findings, Runs, Sample
from .design import is_direct

AS_PRINTED = "As printed"


@dataclass(frozen=True)
class Twins:
    """The samples by name; if `printed`, those of the direct policies' twins."""

    runs: Runs
    printed: bool = False

    def __getitem__(self, name: str) -> Sample:
        return self.runs[f"{name} as printed" if self.printed and is_direct(name) else name]


def both_ways(evaluate: Callable[[Twins], Findings], runs: Runs) -> Findings:
    for ours, printed in zip(evaluate(Twins(runs)), evaluate(Twins(runs, True)), strict=True):
        yield ours
        if printed != ours:
            yield replace(printed, reading=AS_PRINTED)
