"""`innolab compare`: policies or other settings against a baseline, under the same seeds."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .options import chosen_scenario

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario

_SETTINGS = "The baseline, then the others: each a preset, a .toml file, 'defaults', or 'NAME=VALUE ...'."


def compare(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="An id from 'innolab list'.")],
    names: Annotated[list[str], typer.Argument(metavar="SETTING...", help=_SETTINGS)],
    settings: options.Settings = None,
    seed: options.Seed = None,
    periods: options.Periods = None,
    runs: options.Runs = 50,
    out: options.Out = None,
    summary: options.Summary = None,
    plot: options.Plot = None,
    outcome: options.OutcomeName = None,
    force: options.Force = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Compare settings with a baseline, seed for seed, and write each run's outcomes."""
    from ..experiments.studies.comparison import Comparison
    from ..models import InputError
    from .delivery import Delivery

    if len(set(names)) < len(names):
        raise InputError("A setting is given twice: remove one.")
    study = Comparison({name: _scenario(model, name, settings or [], seed, periods) for name in names}, runs)
    Delivery(study, out, summary, plot, outcome, force).run(workers, scheduler, study.table, study.summary)


def _scenario(model: str, name: str, shared: list[str], seed: str | None, periods: str | None) -> "Scenario":
    if name.lower().endswith(".toml"):
        return chosen_scenario(model, None, Path(name), None, shared, seed, periods)
    if name == "defaults" or "=" in name:
        own = name.split() if "=" in name else []
        return chosen_scenario(model, None, None, None, [*shared, *own], seed, periods)
    return chosen_scenario(model, name, None, None, shared, seed, periods)
