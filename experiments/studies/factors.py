"""The parameters that an experiment varies, and the values that they take."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...models.core import BaseParams, InputError, Spec, quote
from ...models.typed import read_whole, write
from ..drawing.diagram import Ruler
from ..drawing.text import shorten, show_setting

MAX_POINTS = 10_000
DEFAULT_COUNT = 11

Vary = Mapping[str, str | Iterable[Any] | None]
"""By name: "START:STOP:COUNT", "A,B,C", a list of values, or None for a default from the slider."""


@dataclass(frozen=True)
class Factor:
    """A parameter, or an element such as `name[2]`, with either a list of `values` or a `span`."""

    name: str
    label: str
    spec: Spec
    values: tuple[Any, ...] = ()
    span: tuple[float, float] | None = None

    def at(self, share: float) -> Any:
        """The value `share` of the way along, from 0 to 1. Whole numbers and listed values weigh equally."""
        if self.span is None:
            return self.values[min(int(share * len(self.values)), len(self.values) - 1)]
        low, high = self.span
        if self.spec.kind == "int":
            return int(min(math.floor(low + share * (high - low + 1)), high))
        return min(max(_tidy(low + share * (high - low)), low), high)

    def share(self, value: Any) -> float:
        """The reverse of `at`."""
        if choices := self.choices:
            return (choices.index(value) + 0.5) / len(choices)
        assert self.span
        return (value - self.span[0]) / (self.span[1] - self.span[0])

    def holds(self, value: Any) -> bool:
        return self.span[0] <= value <= self.span[1] if self.span else value in self.values

    @property
    def choices(self) -> Sequence[Any]:
        """Every value that it can take; none for a span of real numbers."""
        if self.span and self.spec.kind == "int":
            return range(int(self.span[0]), int(self.span[1]) + 1)
        return self.values

    @property
    def is_number(self) -> bool:
        return self.spec.kind not in ("bool", "choice")

    @property
    def text(self) -> str:
        """As `--vary` takes it."""
        return ":".join(map(write, self.span)) if self.span else write(self.values)

    def show(self, value: Any) -> str:
        """A value in plain words."""
        return show_setting(value, self.spec.options)

    @cached_property
    def ruler(self) -> Ruler:
        """Its axis. Choices, and the uneven stops of a slider, are evenly spaced and named."""
        title = shorten(self.label, 60) + (f" ({self.spec.symbol})" if self.spec.symbol else "")
        are_stops = len(self.values) > 2 and set(self.values) <= set(self.spec.stops)
        if not self.is_number or are_stops or np.isinf(self.values).any():
            return Ruler(title, names=[self.show(value) for value in self.values])
        return Ruler(title, whole=self.spec.kind == "int")

    def position(self, value: Any) -> float:
        """Where a value lies on `ruler`."""
        return float(self.values.index(value) if self.ruler.names else value)


def describe(factors: Sequence[Factor], values: Sequence[Any]) -> str:
    pairs = zip(factors, values, strict=True)
    return "; ".join(f"{factor.label}: {factor.show(value)}" for factor, value in pairs)


def can_vary(spec: Spec) -> bool:
    return spec.kind not in ("matrix", "names")


def offered(params: BaseParams, name: str) -> str:
    """What the parameter's control offers, as "LOW:HIGH" or "A,B,C"."""
    spec = params.spec(name)
    if spec.kind == "bool":
        return "false,true"
    if listed := spec.options or spec.stops:
        return write(tuple(listed))
    if spec.slider:
        return f"{write(spec.slider[0])}:{write(spec.slider[1])}"
    # With no slider to go by: from half to one and a half times the present value.
    value, (low, high) = params.value(name), spec.valid or (-math.inf, math.inf)
    ends = sorted((0.5 * value, 1.5 * value)) if value and math.isfinite(value) else (0, 1)
    tidy = round if spec.kind == "int" else _tidy
    return ":".join(write(tidy(min(max(end, low), high))) for end in ends)


def nearby(params: BaseParams, name: str) -> str:
    """The half of a slider that lies around the present value.

    Many parameters at their sliders' ends at once make absurd economies, which would swamp the rest.
    """
    spec, value = params.spec(name), params.value(name)
    if stops := spec.stops:
        count = max(len(stops) // 2, 2)
        first = max(min(bisect_left(stops, value) - count // 2, len(stops) - count), 0)
        return write(sorted({*stops[first : first + count], value}))
    if not spec.slider:
        return offered(params, name)
    low, high, step = spec.slider
    steps = round((high - low) / step)
    width = math.ceil(steps / 2)
    first = round(max(min((value - low) / step - width / 2, steps - width), 0))
    ends = [value, *(min(_tidy(low + step * count), high) for count in (first, first + width))]
    ends = [end for end in ends if math.isfinite(end)]
    return f"{write(min(ends))}:{write(max(ends))}"


def leading(params: BaseParams) -> list[str]:
    """The numbers that act under these settings, the model's main ones first."""
    unused = params.unused() | {"periods"}
    specs = [
        spec
        for spec in params.specs().values()
        if spec.kind in ("float", "int", "vector") and spec.name not in unused
    ]
    specs.sort(key=lambda spec: (not spec.main, not (spec.slider or spec.stops)))
    return [f"{spec.name}[1]" if spec.kind == "vector" else spec.name for spec in specs]


def grid_factor(params: BaseParams, name: str, given: str | Iterable[Any] | None) -> Factor:
    """A factor with a list of values, for a sweep."""
    spec, label = _declared(params, name)
    given = offered(params, name) if given is None else given
    if isinstance(given, str) and ":" in given:
        parts = given.split(":")
        if len(parts) > 3 or spec.kind in ("bool", "choice"):
            raise _unreadable(spec, given, "START:STOP:COUNT")
        count = read_count(name, parts[2]) if len(parts) == 3 else DEFAULT_COUNT
        steps = np.linspace(*_ends(spec, parts), count).tolist()
        return Factor(name, label, spec, _distinct(map(round if spec.kind == "int" else _tidy, steps)))
    return Factor(name, label, spec, _listed(spec, given))


def range_factor(params: BaseParams, name: str, given: str | Iterable[Any] | None) -> Factor:
    """A factor with a span or a list of values to draw from, for a sensitivity analysis."""
    spec, label = _declared(params, name)
    given = nearby(params, name) if given is None else given
    if isinstance(given, str) and ":" in given:
        parts = given.split(":")
        if len(parts) > 3 or spec.kind in ("bool", "choice"):
            raise _unreadable(spec, given, "LOW:HIGH")
        if len(parts) == 2:
            low, high = sorted(_ends(spec, parts))
            if low == high:
                raise InputError(f"{name} would not vary: give two different ends.")
            return Factor(name, label, spec, span=(low, high))
    factor = grid_factor(params, name, given)
    if len(factor.values) < 2:
        raise InputError(f"{name} would not vary: give LOW:HIGH, or at least two values.")
    return factor


def _declared(params: BaseParams, name: str) -> tuple[Spec, str]:
    spec = params.spec(name)
    if not can_vary(spec):
        raise InputError(f"{name} is {spec.expected} and cannot be varied: compare scenarios instead.")
    if spec.kind != "vector":
        return spec, spec.label
    if "[" not in name:
        raise InputError(f"{name} is a list: vary one of its elements, such as {name}[1].")
    params.value(name)  # refuses an element that does not exist
    number, members = int(name[name.index("[") + 1 : -1]), params.members()
    return spec, f"{spec.label}: {members[number - 1] if number <= len(members) else number}"


def _unreadable(spec: Spec, text: str, form: str) -> InputError:
    if spec.kind in ("bool", "choice"):
        example = ",".join(spec.options or ("false", "true"))
        return InputError(f"{spec.name} cannot vary over {quote(text)}: list its values, as in {example}.")
    return InputError(f"{spec.name} cannot vary over {quote(text)}: write {form}, or a list such as 1,2,5.")


def read_count(name: str, text: str) -> int:
    return read_whole(text, f"The number of points of {name}", (1, MAX_POINTS))


def _ends(spec: Spec, parts: Sequence[str]) -> tuple[float, float]:
    start, stop = (spec.read(part) for part in parts[:2])
    if not math.isfinite(stop - start):
        raise InputError(f"A range of {spec.name} cannot be endless: list the values, as in 0,1,inf.")
    return start, stop


def _listed(spec: Spec, given: str | Iterable[Any]) -> tuple[Any, ...]:
    """Each value is checked alone. Whether it goes with the other settings is for each run to find."""
    items = spec.read_list(given) if isinstance(given, str) else [spec.read(str(item)) for item in given]
    if isinstance(given, str) and "." not in given and len(set(items)) < len(items):
        items = spec.read_list(given, from_box=True)  # no program repeats a value: 0,1,0,5 may be two
    if not 1 <= len(items) <= MAX_POINTS:
        raise InputError(f"{spec.name} has {len(items):,} values: give from 1 to {MAX_POINTS:,}.")
    return _distinct(items)


def _distinct(values: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


def _tidy(number: float) -> float:
    """0.3 rather than 0.30000000000000004, so that a point can be typed in again."""
    return float(f"{number:.12g}")
