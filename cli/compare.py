"""`innolab compare`: policies or other settings against a baseline, under the same seeds."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options
from .options import chosen_scenario

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario

_SETTINGS = (
    "The baseline, then the others: each a preset, a reading, a .toml file, 'defaults' or 'NAME=VALUE ...'. "
    "One can be several, as in 'PRESET reading=closest NAME=VALUE'."
)


def compare(
    model: Annotated[
        str, typer.Argument(metavar="MODEL", help="An id from 'innolab list', or your own FILE.py.")
    ],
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
    reading: options.ReadingName = None,
) -> None:
    """Compare settings with a baseline, seed for seed, and write each run's outcomes."""
    from ..experiments.studies.comparison import Comparison
    from ..models import InputError
    from .delivery import Delivery

    if len(set(names)) < len(names):
        raise InputError("A setting is given twice: remove one.")
    shared: dict[str, Any] = {
        "model": model,
        "settings": settings or [],
        "seed": seed,
        "periods": periods,
        "reading": reading,
    }
    study = Comparison({name: _scenario(name, **shared) for name in names}, runs)
    Delivery(study, out, summary, plot, outcome, force).run(workers, scheduler, study.table, study.summary)


def _split(setting: str) -> tuple[str, list[str]]:
    """What a setting starts from, and its NAME=VALUE parts."""
    if setting.lower().endswith(".toml"):
        return setting, []
    start, *parts = re.split(r"\s+(?=[\w\[\]-]+=)", " " + setting)
    return start.strip(), parts


def _scenario(
    name: str,
    model: str,
    settings: list[str],
    reading: str | None,
    **shared: Any,
) -> "Scenario":
    start, parts = _split(name)
    named = [part.removeprefix("reading=") for part in parts if part.startswith("reading=")]
    parts = [part for part in parts if not part.startswith("reading=")]
    kind = chosen_scenario(model).model_class
    is_reading = any(start in (each.name, *each.also) for each in kind.readings)
    if is_reading and all(start != preset.name for preset in kind.presets):
        start, named = "", [start, *named]
    is_file = start.lower().endswith(".toml")
    preset = None if is_file or start in ("", "defaults") else start
    if named:
        reading = named[-1]
    file = Path(start) if is_file else None
    return chosen_scenario(model, preset, file, None, [*settings, *parts], reading=reading, **shared)
