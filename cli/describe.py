"""`innolab describe`: a model's parameters, presets, readings, series and outcomes."""

import json
import math
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..models import get_model
from ..models.typed import write
from .console import show_table
from .options import AsJson, named_model

if TYPE_CHECKING:
    from ..models import Model
    from ..models.core import Spec


def describe(
    model: Annotated[
        str, typer.Argument(metavar="MODEL", help="An id from 'innolab list', or your own FILE.py.")
    ],
    as_json: AsJson = False,
) -> None:
    """Show a model's parameters, presets, readings, series and outcomes."""
    kind = get_model(named_model(model))
    if as_json:
        print(json.dumps(_strict(_as_data(kind)), indent=2, allow_nan=False))
        return
    print(f"{kind.about.title}: {kind.about.question}\n{kind.about.citation}")
    groups: dict[str, list[Spec]] = {"Main": []}
    for spec in kind.Params.specs().values():
        groups.setdefault("Main" if spec.main else spec.group, []).append(spec)
    for group, specs in groups.items():
        show_table(
            [("Name", "Default", "Meaning"), *map(_parameter_row, specs)], sys.stdout, f"Parameters: {group}"
        )
    presets = [
        (preset.name, f"{preset.title}. {preset.about}{'' if preset.listed else ' Not in the menus.'}")
        for preset in sorted(kind.presets, key=lambda preset: not preset.listed)
    ]
    show_table([("Name", "Meaning"), *presets], sys.stdout, "Presets")
    readings = [(", ".join([each.name, *each.also]), f"{each.title}. {each.about}") for each in kind.readings]
    show_table([("Name", "Meaning"), *readings], sys.stdout, "Readings")
    measures = {**kind.Series.measures(), **{f"{name}_N": each for name, each in kind.member_series.items()}}
    series = [(name, f"{measure.label}. {measure.help}") for name, measure in measures.items()]
    show_table([("Name", "Meaning"), *series], sys.stdout, "Series, one value a period")
    outcomes = [(outcome.name, outcome.label) for outcome in kind.outcomes]
    show_table([("Name", "Meaning"), *outcomes], sys.stdout, "Outcomes, one value a run")


def _parameter_row(spec: "Spec") -> tuple[str, str, str]:
    default = write(spec.default)
    symbol = f" ({spec.symbol})" if spec.symbol else ""
    facts = [spec.expected, *["fixed for a run"] * (not spec.live)]
    source = f"{spec.source}: {spec.note}" if spec.note else spec.source
    meaning = f"{spec.label}{symbol}. {spec.help}\n[{source}] {'; '.join(facts)}"
    return spec.name, default if len(default) <= 18 else default[:17] + "…", meaning


def _as_data(kind: "type[Model[Any, Any]]") -> dict[str, Any]:
    return {
        **asdict(kind.about),
        "parameters": [asdict(spec) for spec in kind.Params.specs().values()],
        "presets": [asdict(preset) for preset in kind.presets],
        "readings": [asdict(reading) for reading in kind.readings],
        "series": [{"name": name, **asdict(each)} for name, each in kind.Series.measures().items()],
        "member_series": [{"name": name, **asdict(each)} for name, each in kind.member_series.items()],
        "outcomes": [
            {"name": each.name, "label": each.label, "percent": each.percent} for each in kind.outcomes
        ],
    }


def _strict(data: Any) -> Any:
    """JSON has no infinity, so it is written as the text that `--set` accepts."""
    if isinstance(data, dict):
        return {key: _strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_strict(item) for item in data]
    return str(data) if isinstance(data, float) and not math.isfinite(data) else data
