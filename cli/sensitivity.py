"""`innolab sensitivity`: which parameters matter."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import (
    Force,
    Out,
    OutcomeName,
    Plot,
    Runs,
    Scheduler,
    Workers,
    takes_scenario,
    variations,
    whole_option,
)
from .sweep import say_understood

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario

_VARY = "Repeatable. Or NAME=A,B,C, or NAME alone for a range around its value. Default: the main ones."


@takes_scenario
def sensitivity(
    scenario: "Scenario",
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help=_VARY)] = None,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="morris ranks parameters quickly; sobol splits the variance.")
    ] = "morris",
    samples: Annotated[
        int | None, whole_option("--samples", "N", "32 for morris and 256 for sobol if left out.")
    ] = None,
    runs: Runs = 1,
    out: Out = None,
    runs_out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also save each run's settings and outcomes.")
    ] = None,
    plot: Plot = None,
    outcome: OutcomeName = None,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Find which parameters matter, and write their Morris or Sobol indices."""
    from ..experiments.studies.sensitivity import Sensitivity
    from .delivery import Delivery

    study = Sensitivity(scenario, variations(vary) or None, method.lower(), samples, runs)
    say_understood(study, vary)
    Delivery(study, out, runs_out, plot, outcome, force).run(workers, scheduler, study.summary, study.table)
