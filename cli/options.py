"""Options that several commands share, and the scenario that they add up to."""

import gc
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..models import InputError, load_model_file
from ..models.errors import quote
from ..models.model_file import is_model_file
from ..models.registry import Ref, find_model
from ..models.typed import read_whole, understood
from .console import say
from .table import takes_table_options

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario

_SCENARIO, _WORK = "What to run", "Where to run it"


def whole_option(flag: str, metavar: str, help: str, **details: Any) -> Any:
    """An option for a whole number, which may be typed as 1000, 1,000 or 1.000."""

    def read(text: object) -> int:
        try:
            return read_whole(str(text), "It")
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(flag, metavar=metavar, help=help, parser=read, **details)


ModelId = Annotated[
    str | None,
    typer.Argument(
        metavar="MODEL", help="An id from 'innolab list', or your own FILE.py. Not needed with --scenario."
    ),
]
PresetName = Annotated[
    str | None,
    typer.Option("--preset", metavar="NAME", help="One from 'innolab describe'.", rich_help_panel=_SCENARIO),
]
ReadingName = Annotated[
    str | None,
    typer.Option(
        "--reading",
        metavar="NAME",
        help="How to read the paper: printed, default or closest.",
        rich_help_panel=_SCENARIO,
    ),
]
ScenarioFile = Annotated[
    Path | None,
    typer.Option("--scenario", metavar="FILE", help="A saved scenario.", rich_help_panel=_SCENARIO),
]
TableFile = Annotated[
    Path | None,
    typer.Option("--table", metavar="FILE", help="An input-output table.", rich_help_panel=_SCENARIO),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="A parameter; repeatable.", rich_help_panel=_SCENARIO),
]
Seed = Annotated[
    str | None,
    typer.Option(metavar="N", help="The scenario's, or 1, if left out.", rich_help_panel=_SCENARIO),
]
Periods = Annotated[str | None, typer.Option(metavar="T", help="A run's length.", rich_help_panel=_SCENARIO)]

Runs = Annotated[int, whole_option("--runs", "R", "Runs of each setting, each with its own seed.")]
Out = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A .csv or .parquet file. Without it, CSV is printed.")
]
Summary = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also save the means and their intervals.")
]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Also draw a .png or .svg figure.")]
OutcomeName = Annotated[
    str | None, typer.Option("--outcome", metavar="NAME", help="What to show; the model's first if left out.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]

Workers = Annotated[
    int | None, whole_option("--workers", "N", "Processes; one a core if left out.", rich_help_panel=_WORK)
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="A Dask scheduler to use instead.", rich_help_panel=_WORK),
]


def named_model(text: str) -> Ref:
    """The model for an id or a file. Only here, on the host's command line, does a name load code."""
    if is_model_file(text):
        return find_model(load_model_file(text))
    try:
        return find_model(text)
    except InputError:
        if text.isidentifier() and Path(f"{text}.py").is_file():
            raise InputError(f"Unknown model {quote(text)}. For your own file, write {text}.py.") from None
        raise


def assignments(option: str, texts: list[str] | None) -> dict[str, str]:
    """What a repeated NAME=VALUE option says. The last word on a name counts."""

    pairs = {}
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise InputError(f"{option} cannot be {quote(text)}: write it as NAME=VALUE.")
        pairs[name.strip().replace("-", "_")] = value
    return pairs


def variations(texts: list[str] | None) -> dict[str, str | None]:
    """What a repeated --vary says. A bare name stands for its default range."""

    vary: dict[str, str | None] = {}
    for text in texts or []:
        name, equals, values = text.partition("=")
        name = name.strip().replace("-", "_")
        if name in vary:
            raise InputError(f"--vary gives {quote(name)} twice: give all its values at once.")
        vary[name] = values if equals else None
    return vary


def takes_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Put the options of `chosen_scenario` in the place of a command's first parameter, the scenario."""
    shared = inspect.signature(chosen_scenario).parameters
    _, *own = inspect.signature(command).parameters.values()

    def with_options(**given: Any) -> None:
        gc.disable()  # the imports make no garbage, and searching them for it takes a fifth of their time
        try:
            scenario = chosen_scenario(**{name: given.pop(name) for name in shared})
        finally:
            gc.freeze()
            gc.enable()
        command(scenario, **given)

    with_options.__doc__ = command.__doc__
    with_options.__signature__ = inspect.Signature([*shared.values(), *own])  # type: ignore[attr-defined]
    return with_options


@takes_table_options
def chosen_scenario(
    model: ModelId = None,
    preset: PresetName = None,
    scenario_file: ScenarioFile = None,
    table: TableFile = None,
    settings: Settings = None,
    seed: Seed = None,
    periods: Periods = None,
    table_options: dict[str, Any] | None = None,
    reading: ReadingName = None,
) -> "Scenario":
    """The file or the table, then the preset, the reading and the single settings: each on top."""
    if model is not None:
        found = named_model(model)  # before the slow imports, so that a misspelt name is refused at once
        model = found if isinstance(found, str) else found.id

    from ..experiments.scenarios.scenario import Scenario, starting_values

    values = assignments("--set", settings) | ({} if periods is None else {"periods": periods})
    start = _starting_point(model, scenario_file, table, table_options or {})
    if preset is not None:
        chosen = start.model_class.preset(preset)
        try:
            start = Scenario.of(
                start.model, {**start.values, **chosen.values}, start.seed, (*start.changes, *chosen.changes)
            )
        except InputError as error:
            raise InputError(f"The preset {preset} does not fit this file: {error}") from None
    if reading is not None and preset is not None:
        start = start.with_values(starting_values(start.model_class, preset, reading))
    elif reading is not None:
        start = start.with_reading(reading)
    scenario = start.with_values(values).with_seed(start.seed if seed is None else seed)
    typed = {name: (text, scenario.params.value(name)) for name, text in values.items()}
    for name, (text, value) in (typed | ({"seed": (seed, scenario.seed)} if seed else {})).items():
        if note := understood(text, value):
            say(f"Note: {name}: {note}")
    return scenario


def _starting_point(
    model: str | None, scenario_file: Path | None, table: Path | None, corrections: dict[str, Any]
) -> "Scenario":
    from ..experiments.scenarios.scenario import Scenario
    from ..experiments.scenarios.scenario_file import read_scenario

    if table is None and (given := [name for name, value in corrections.items() if value is not None]):
        raise InputError(f"--{given[0].replace('_', '-')} says how to read a table: add --table FILE.")
    if scenario_file is not None:
        if table is not None:
            raise InputError("A scenario carries its own table: give --scenario or --table, not both.")
        scenario = read_scenario(scenario_file)
        if model not in (None, scenario.model):
            raise InputError(f"The scenario file is for {scenario.model}, not {model}: leave out the model.")
        return scenario
    if model is None:
        raise InputError("Name a model, from 'innolab list', or give --scenario FILE.")
    if table is None:
        return Scenario.of(model)
    from ..experiments.tables import scenario_from_table

    scenario, warnings = scenario_from_table(model, table, **corrections)
    for warning in warnings:
        say(f"Note: {warning}")
    return scenario
