"""One run and what is kept of it: the unit of work of every experiment."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...models.errors import InputError, explain
from ..scenarios.scenario import Scenario

_STRIDE = 0x9E3779B9  # odd, so that its multiples visit every 32-bit number before one repeats


def run_seed(seed: int, run: int) -> int:
    """The seed of run number `run` of an ensemble. Run 0 has the ensemble's own seed.

    `seed + run` would make the ensembles of neighbouring seeds share all their runs but one. These
    have ten digits at most, which a spreadsheet shows and saves in full.
    """
    if run == 0:
        return seed
    start = int.from_bytes(hashlib.blake2b(b"%d" % seed, digest_size=4).digest())
    return (start + int(run) * _STRIDE) % 2**32


@dataclass(frozen=True, slots=True)
class Job:
    """A scenario to run, and a function of the finished model that is called where it ran."""

    scenario: Scenario
    measure: Callable[[Any], Any]


@dataclass(frozen=True, slots=True)
class Result:
    """What became of the job at position `index`. If `error` is set, `value` is None.

    `invalid` marks the error as the model's refusal of the scenario's settings.
    """

    index: int
    value: Any = None
    stop_reason: str | None = None
    collapsed: bool = False
    error: str | None = None
    invalid: bool = False


def execute(job: Job, index: int, run: Callable[[Scenario], Any] | None = None) -> Result:
    """Run and measure one job. A failure becomes the result's `error`, so that it spoils no other."""
    try:
        model = run(job.scenario) if run else job.scenario.run()
    except Exception as error:
        return Result(index, error=explain(error, locate=True), invalid=isinstance(error, InputError))
    try:
        return Result(index, job.measure(model), model.stop_reason, model.collapsed)
    except Exception as error:
        return Result(index, None, model.stop_reason, model.collapsed, explain(error))


def outcomes(model: Any) -> dict[str, float]:
    """The measure of sweeps, comparisons and sensitivity analyses."""
    return model.summary()
