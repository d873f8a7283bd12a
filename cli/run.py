"""`innolab run`: the series of one run, or of many."""

import sys
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import Force, Out, Plot, Runs, Scheduler, Workers, takes_scenario

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario


@takes_scenario
def run(
    scenario: "Scenario",
    runs: Runs = 1,
    out: Out = None,
    runs_out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also save each run's outcomes and how it ended.")
    ] = None,
    plot: Plot = None,
    series: Annotated[
        str | None, typer.Option(metavar="NAME", help="What to draw; the model's first series if left out.")
    ] = None,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Run a model and write its series: a row for each run and period."""
    from ..experiments.studies import export
    from ..experiments.studies.ensemble import Ensemble
    from .delivery import Delivery

    study = Ensemble(scenario, runs, series)
    delivery = Delivery(study, out, runs_out, plot, None, force)
    rows_on_screen = not delivery.out and sys.stdout.isatty()
    with (
        delivery.running(workers, scheduler, bar=not rows_on_screen) as options,
        closing(study.stream(**options, at_once=runs == 1 and scheduler is None)) as stream,
    ):
        if (first := next(stream, None)) is None:
            delivery.give_up()
        tables = chain([first], stream)
        if delivery.out:
            export.save_tables(tables, delivery.out, study.metadata(), force)
        else:
            export.write_tables(tables, sys.stdout.buffer, "csv", {})
        delivery.save_rest(study.table)
    delivery.report()
