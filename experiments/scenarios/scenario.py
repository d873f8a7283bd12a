"""A scenario: everything that decides a run's numbers.

Links, files, the CLI and the dashboard all make theirs with `Scenario.of`, so there is one validation.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np

from ...models import Model, get_model
from ...models.core import BaseParams, Change, InputError, check_change, check_seed, quote
from ...models.core.notices import warn
from ...models.registry import ModelClass, OwnModel, Ref, find_model, with_agents

FORMAT = 1
"""The version of the scenario format, in files and links alike."""
MAX_CHANGES = 1000


@dataclass(frozen=True)
class Scenario:
    """A model, the parameters that differ from its defaults, a seed, and changes on the way."""

    model: str
    values: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 1
    changes: tuple[Change, ...] = ()
    own: OwnModel | None = field(default=None, repr=False)
    """For a model that is not a paper's, the version of its code that this scenario was made with."""

    def __post_init__(self) -> None:
        if self.own is None and isinstance(found := find_model(self.model), OwnModel):
            object.__setattr__(self, "own", found)
        if not isinstance(self.model, str):  # a class or a reference
            object.__setattr__(self, "model", get_model(self.model).about.id)

    @classmethod
    def of(
        cls,
        model: "Ref | ModelClass",
        values: Mapping[str, Any] | None = None,
        seed: object = 1,
        changes: Iterable[Change] = (),
        preset: str | None = None,
        reading: str | None = None,
    ) -> Self:
        """A checked scenario, or an `InputError`. The preset comes first, then the reading, then the rest."""
        found = find_model(model)
        kind = get_model(found)
        start = kind.preset(preset) if preset else None
        base = starting_values(kind, preset, reading)
        params = kind.Params.of(base).updated(values or {}) if base else kind.Params.of(values or {})
        checked = _check_changes(params, [*(start.changes if start else ()), *changes])
        own = found if isinstance(found, OwnModel) else None
        return cls(kind.about.id, params.changed(), check_seed(seed), checked, own)

    @classmethod
    def from_model(cls, model: Model[Any, Any]) -> Self:
        """The scenario that replays `model`, with its own rules if it has any.

        It holds settings and not agents, so it warns if some have been added, removed or edited by hand.
        """
        kind, agent_classes = type(model), tuple(model.agent_classes)
        if agent_classes != tuple(getattr(kind, "agent_classes", ())):
            kind = with_agents(kind, agent_classes)  # type: ignore[arg-type]
        scenario = cls.of(kind, model.initial_params.changed(), model.seed, model.changes)
        # Changes that the model's own `step` makes would be made twice.
        for candidate in [scenario, replace(scenario, changes=())][: 1 + bool(scenario.changes)]:
            replay = candidate.build(compiled="when_ready" if model.compiled else False)
            replay.advance(model.period)
            if np.array_equal(replay.table(), model.table(), equal_nan=True):
                return candidate
        warn(
            "A scenario replays settings and changes of parameters, and this run had other help, such as "
            "agents added, removed or edited. To replay that too, do it in a subclass's `step`."
        )
        return scenario

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """The reverse of `to_dict`, for data from outside."""
        check_format(data.get("format", FORMAT))
        keys = ("format", "model", "seed", "parameters", "changes")
        if extra := [key for key in data if key not in keys]:
            raise InputError(f"A scenario has no entry {quote(extra[0])}: its entries are {', '.join(keys)}.")
        model, values, changes = data.get("model"), data.get("parameters", {}), data.get("changes", [])
        if not isinstance(model, str):
            raise InputError('The scenario does not name its model: add an entry such as model = "islands".')
        if not isinstance(values, Mapping):
            raise InputError("The scenario's parameters must be a table of names and values.")
        if not isinstance(changes, list) or not all(
            isinstance(c, Mapping) and "period" in c for c in changes
        ):
            raise InputError("The scenario's changes must be a list of tables, each with a period.")
        made = [Change(c["period"], {k: v for k, v in c.items() if k != "period"}) for c in changes]
        return cls.of(model, values, data.get("seed", 1), made)

    def to_dict(self, *, defaults: bool = False) -> dict[str, Any]:
        """Plain data for TOML or JSON. With `defaults` it lists every parameter."""
        return {
            "format": FORMAT,
            "model": self.model,
            "seed": self.seed,
            "parameters": self.params.values() if defaults else dict(self.values),
            "changes": [{"period": change.period, **change.values} for change in self.changes],
        }

    @property
    def ref(self) -> Ref:
        """What to give `of` for another scenario of this very model."""
        return self.own or self.model

    @property
    def model_class(self) -> type[Model[Any, Any]]:
        return get_model(self.ref)

    @property
    def params(self) -> BaseParams:
        """The parameters at the start."""
        return self.model_class.Params.of(self.values)

    @property
    def periods(self) -> int:
        """The last period, allowing for changes that lengthen or shorten the run."""
        last = self.params.periods
        for change in self.changes:
            if change.period <= last:
                last = max(change.period, change.values.get("periods", last))
        return last

    def with_values(self, values: Mapping[str, Any]) -> Self:
        return self.of(self.ref, self.params.updated(values).changed(), self.seed, self.changes)

    @property
    def preset(self) -> str:
        """The name of the preset that this is, under any reading and seed; empty if it is none."""
        return self._as_preset()[0]

    @property
    def reading(self) -> str:
        """The name of the reading that this follows; empty if it mixes them."""
        if name := self._as_preset()[1]:
            return name
        name, departures = self._nearest_rules()
        return "" if departures else name

    @property
    def nearest_reading(self) -> str:
        """The reading that this follows, or else the one from which it has changed the fewest rules."""
        return self._as_preset()[1] or self._nearest_rules()[0]

    def _nearest_rules(self) -> tuple[str, int]:
        kind, params = self.model_class, self.params
        departures = {
            name: sum(params.value(key) != value for key, value in _rule_values(kind, name).items())
            for name in _reading_names(kind)
        }
        return min(departures.items(), key=lambda item: item[1])

    def with_reading(self, reading: str) -> Self:
        """The same experiment under another reading."""
        if preset := self.preset:
            return self.of(self.ref, seed=self.seed, preset=preset, reading=reading)
        kind, params = self.model_class, self.params
        values = _rule_values(kind, reading)
        if nearest := min(_presets(self.ref), key=lambda each: self._distance(each[1]), default=None):
            # What the readings set under that preset alone follows too, unless the user has moved it.
            (preset, old), before = nearest
            after = self.of(self.ref, preset=preset, reading=reading).params
            for each in (old, reading):
                for name in kind.find_reading(each).presets.get(preset, {}):
                    if params.value(name) == before.params.value(name):
                        values[name] = after.value(name)
        return self.with_values(values)

    def _distance(self, other: "Scenario") -> int:
        return sum(self.values.get(name) != other.values.get(name) for name in {*self.values, *other.values})

    def _as_preset(self) -> tuple[str, str]:
        unseeded = self.with_seed(1)
        return next((names for names, one in _presets(self.ref) if one == unseeded), ("", ""))

    def reloaded(self) -> tuple[Self, str]:
        """The same under the model's latest code, and a sentence on any setting that this does not take."""
        fresh, lost = self.of(self.model, seed=self.seed), []
        with suppress(InputError):
            return self.of(self.model, self.values, self.seed, self.changes), ""
        for name, value in self.values.items():
            try:
                fresh = fresh.with_values({name: value})
            except InputError:
                lost.append(name)
        for change in self.changes:
            try:
                fresh = self.of(self.model, fresh.values, self.seed, [*fresh.changes, change])
            except InputError:
                lost.append(f"the change at period {change.period}")
        return fresh, f"The new version does not take {', '.join(lost)}." if lost else ""

    def with_seed(self, seed: object) -> Self:
        return replace(self, seed=check_seed(seed))

    def build(self, **options: Any) -> Model[Any, Any]:
        """The model at period 0. `options` are those of `Model`, such as `compiled`."""
        return self.model_class(rng=self.seed, changes=self.changes, **options, **self.values)

    def run(self, **options: Any) -> Model[Any, Any]:
        """The model at the end of its run."""
        model = self.build(**options)
        model.run_model()
        return model


def starting_values(kind: type[Model[Any, Any]], preset: str | None, reading: str | None) -> dict[str, Any]:
    """What a preset sets under a reading. Under the default one, it keeps any rule of its own."""
    values = dict(kind.preset(preset).values) if preset else {}
    if reading and reading != "default":
        values |= _rule_values(kind, reading)
    return values | kind.find_reading(reading or "default").under(preset)


def _rule_values(kind: type[Model[Any, Any]], reading: str) -> dict[str, Any]:
    """What `reading` gives to every parameter that any reading sets."""
    defaults = {name: kind.Params.spec(name).default for each in kind.readings for name in each.values}
    return defaults | dict(kind.find_reading(reading).values)


def _reading_names(kind: type[Model[Any, Any]]) -> list[str]:
    """The default first, so that it wins a tie."""
    return sorted((reading.name for reading in kind.readings), key=lambda name: name != "default")


@lru_cache(32)
def _presets(model: Ref) -> list[tuple[tuple[str, str], Scenario]]:
    """Every listed preset under every reading, the default reading first."""
    kind = get_model(model)
    return [
        ((preset.name, reading), Scenario.of(model, preset=preset.name, reading=reading))
        for reading in _reading_names(kind)
        for preset in kind.presets
        if preset.listed
    ]


def check_format(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        raise InputError(f"The scenario's format cannot be {quote(version)}: this release writes {FORMAT}.")
    if version > FORMAT:
        raise InputError(
            f"This scenario comes from a newer innolab (format {quote(version)}; this release reads up to "
            f"{FORMAT}). Upgrade innolab to open it."
        )


def _check_changes(params: BaseParams, changes: list[Change]) -> tuple[Change, ...]:
    """The changes in order of time, one a period, with typed values, each valid after those before it."""
    if len(changes) > MAX_CHANGES:
        raise InputError(f"A scenario can hold {MAX_CHANGES} changes; this one has {len(changes)}.")
    _, latest = params.spec("periods").valid or (0, 0)
    for change in changes:
        if type(change.period) is not int or not 0 <= change.period <= latest:
            raise InputError(
                f"A change cannot happen in period {quote(change.period)}: "
                f"give a whole number from 0 to {latest:.0f}."
            )
    merged: dict[int, dict[str, Any]] = {}
    for change in sorted(changes, key=lambda change: change.period):
        merged.setdefault(change.period, {}).update(change.values)
    checked = []
    for period, values in merged.items():
        params = check_change(params, values)
        checked.append(Change(period, {name: params.value(name) for name in values}))
    return tuple(change for change in checked if change.values)
