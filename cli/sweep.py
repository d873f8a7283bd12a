"""`innolab sweep`: outcomes over a grid of one or two parameters."""

from typing import TYPE_CHECKING, Annotated

import typer

from .options import (
    Force,
    Out,
    OutcomeName,
    Plot,
    Runs,
    Scheduler,
    Summary,
    Workers,
    takes_scenario,
    variations,
)

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario

_VARY = "Once or twice. Or NAME=A,B,C for a list of values, or NAME alone for its slider's range."


@takes_scenario
def sweep(
    scenario: "Scenario",
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=START:STOP:COUNT", help=_VARY)] = None,
    runs: Runs = 20,
    out: Out = None,
    summary: Summary = None,
    plot: Plot = None,
    outcome: OutcomeName = None,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Vary one or two parameters and write each run's outcomes."""
    from ..experiments.studies.sweep import Sweep
    from ..models import InputError
    from .delivery import Delivery

    if not vary:
        raise InputError("Say what to vary: add --vary NAME=START:STOP:COUNT.")
    study = Sweep(scenario, variations(vary), runs)
    Delivery(study, out, summary, plot, outcome, force).run(workers, scheduler, study.table, study.summary)
