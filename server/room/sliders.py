"""The sliders that a teacher can deal out or set free."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ...models.core import BaseParams, Change, Spec


@dataclass(frozen=True)
class Slider:
    """`name` may be an element of a list, such as `name[2]`."""

    name: str
    label: str
    spec: Spec
    low: float
    high: float


def sliders(params: BaseParams) -> dict[str, Slider]:
    """The main ones come first. The length of the run is not among them."""
    found: dict[str, Slider] = {}
    for spec in sorted(params.specs().values(), key=lambda spec: not spec.main):
        ends = spec.slider[:2] if spec.slider else [stop for stop in spec.stops if math.isfinite(stop)]
        if spec.name == "periods" or spec.kind not in ("int", "float", "vector") or len(ends) < 2:
            continue
        labels = {spec.name: spec.label}
        if spec.kind == "vector":
            members = enumerate(params.members()[: len(params.value(spec.name))], 1)
            labels = {f"{spec.name}[{place}]": f"{spec.label} ({member})" for place, member in members}
        found |= {name: Slider(name, label, spec, min(ends), max(ends)) for name, label in labels.items()}
    return found


def without_changes(scenario: Scenario, chosen: Sequence[Slider]) -> Scenario:
    """A student's value holds for the whole run, so the teacher's changes to that slider are dropped."""
    names = {name for slider in chosen for name in (slider.name, slider.spec.name)}
    changes = [
        Change(change.period, {name: value for name, value in change.values.items() if name not in names})
        for change in scenario.changes
    ]
    return replace(scenario, changes=tuple(change for change in changes if change.values))


def find_slider(params: BaseParams, name: str) -> Slider:
    label = params.spec(name).label
    if slider := sliders(params).get(name):
        return slider
    raise InputError(f"{label} ({name}) is not one of the sliders that a class can be given.")
