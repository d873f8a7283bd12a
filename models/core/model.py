"""The base of every model: time, parameter changes, measurement and the reason that a run stops."""

import secrets
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import mesa
import numpy as np

from ..errors import InputError, quote, unknown
from . import compiler
from .params import BaseParams, Change, Names, Preset
from .readings import Reading
from .records import Agent, Population, R, Record
from .series import BaseSeries, Collector, Measure, Outcome, member_column
from .views import Views

MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds exactly

P = TypeVar("P", bound=BaseParams)
W = TypeVar("W", bound=tuple[Any, ...])


class NotCompiledWarning(UserWarning):
    """An overridden rule could not be compiled, so the model runs it as plain Python."""


@dataclass(frozen=True)
class About:
    """How a model is introduced."""

    id: str
    title: str
    question: str
    authors: str
    citation: str


def check_seed(seed: object) -> int:
    """`seed` as an int, or an `InputError`. It may be text, as typed."""
    if isinstance(seed, str) and seed.strip().isdecimal() and len(seed) < 30:
        seed = int(seed)
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or not 0 <= seed <= MAX_SEED:
        raise InputError(f"The seed cannot be {quote(seed)}: it must be a whole number from 0 to {MAX_SEED}.")
    return int(seed)


def check_change(params: P, values: Mapping[str, Any]) -> P:
    """`params` after a change made during a run, or an `InputError`."""
    changed = params.updated(values)
    for name in values:
        if not params.spec(name).live and changed.value(name) != params.value(name):
            raise InputError(f"{name} cannot change during a run: set it at the start instead.")
    return changed


class Model(mesa.Model, Generic[P, W]):
    """A paper's economy. A subclass fills in the class attributes and `build`.

    rng:            the seed (`seed` is a synonym); a fresh one if left out.
    compiled:       False runs the same rules as plain Python over the Mesa agents.
    agent_classes:  subclasses to use in place of the model's own agent classes.
    collect_agents: also record every agent's fields in every period, which is much slower.
    reading:        the name of one of `readings`; other parameters come on top of it.
    changes:        parameter changes to make on the way.
    **kwargs:       parameters that differ from their defaults.
    """

    __cosmetic__ = ("about", "views", "presets", "readings")
    about: ClassVar[About]
    Params: ClassVar[type[BaseParams]]
    Series: ClassVar[type[BaseSeries]]
    rules: ClassVar[compiler.Rules]
    views: ClassVar[Views]
    presets: ClassVar[Sequence[Preset]] = ()
    readings: ClassVar[Sequence[Reading]] = (Reading("default", "Default", "The rules as declared."),)
    outcomes: ClassVar[Sequence[Outcome]] = ()
    member_series: ClassVar[Mapping[str, Measure]] = {}
    """Series with a column for each of `members`, in the order that `measure_members` fills them."""
    values_from_table: ClassVar[Callable[..., tuple[dict[str, Any], list[str]]] | None] = None
    """For a model that can start from an input-output table: (names, flows, output) to (values, warnings)."""
    endings: ClassVar[Mapping[int, str]] = {}
    """Why a run stops early, by the code that `period` returns.

    A positive code is a conclusion, and its period is measured. A negative one is a collapse: the
    series end with the period before it.
    """

    def __init__(
        self,
        *,
        rng: int | None = None,
        seed: int | None = None,
        compiled: bool = True,
        agent_classes: Iterable[type[Record]] = (),
        collect_agents: bool = False,
        changes: Iterable[Change] = (),
        reading: str = "default",
        **kwargs: Any,  # Mesa 3.3's SolaraViz accepts no other name
    ) -> None:
        given = seed if rng is None else rng
        self.seed = secrets.randbits(32) if given is None else check_seed(given)
        self.params: P = self.Params.of({**self.find_reading(reading).values, **kwargs})  # type: ignore[assignment]
        self.initial_params = self.params
        super().__init__(rng=self.seed)
        self.compiled = compiled
        self.period = -1
        self.changes = sorted(changes, key=lambda change: change.period)
        """Every change, made or still to come, in the order that they act."""
        self._changes_made = 0
        self._ending = 0
        self.agent_classes = tuple(agent_classes)
        self._populations: list[Population[Any]] = []
        self.world: W = self.build()
        for substitute in self.agent_classes:
            if not any(issubclass(population.kind, substitute) for population in self._populations):
                raise InputError(f"{substitute.__name__} does not replace any agent class of this model.")
        # Mesa 3.3 keeps each model's id counter in a global table, so no model would ever be freed.
        getattr(mesa.Agent, "_ids", {}).pop(self, None)
        self.params_changed()
        self._start_measuring(collect_agents)
        self.advance(1)

    # What a paper's model provides

    def build(self) -> W:
        """The world that the rules act on: a named tuple of populations, single records and arrays."""
        raise NotImplementedError

    def params_changed(self) -> None:
        """Called at the start and after each change, to copy list parameters into the world."""

    def make_room(self) -> None:
        """Enlarge the arrays that fill up over time, when `period` returns `NEEDS_ROOM`."""
        raise NotImplementedError

    @property
    def members(self) -> Names:
        """The labels of the columns of each per-member series."""
        return self.params.members()

    def populate(self, kind: type[R], count: int) -> Population[R]:
        """`count` new agents or records, of the user's subclass of `kind` if there is one."""
        kind = next((own for own in self.agent_classes if issubclass(own, kind)), kind)
        members = [kind(self) if issubclass(kind, Agent) else kind() for _ in range(count)]  # type: ignore[call-arg]
        population = Population(kind, members)
        self._populations.append(population)
        return population  # type: ignore[return-value]

    def single(self, kind: type[R]) -> R:
        """The only one of its kind, such as the bank."""
        return self.populate(kind, 1)[0]

    # Running

    def step(self) -> None:
        """Run one period."""
        self.advance(1)

    def advance(self, periods: int) -> None:
        """Run `periods` more periods, or until the run ends early. Same numbers as `step`, faster."""
        goal = self.period + periods
        while self.period < goal and not self._ending:
            last = self.period + 1 if self._collects_agents else goal
            if self._changes_made < len(self.changes):
                last = min(last, self.changes[self._changes_made].period)
            self._run_to(last)
            self._make_due_changes()
        self.steps = self.period
        self.running = not self._ending and self.period < self.params.periods

    def run_model(self) -> None:
        """Run to the last period."""
        while self.running:
            if type(self).step is Model.step:
                self.advance(self.params.periods - self.period)
            else:  # a subclass's own `step` is not skipped
                self.step()

    def change(self, **values: Any) -> None:
        """Change live parameters from the next period on."""
        check_change(self.params, values)
        self.changes.insert(self._changes_made, Change(self.period, values))
        self._make_due_changes()
        self.advance(0)

    def plan(self, changes: Iterable[Change]) -> None:
        """Replace the changes still to come with those of `changes` that lie after this period."""
        later = [change for change in changes if change.period > self.period]
        self.changes[self._changes_made :] = sorted(later, key=lambda change: change.period)

    @property
    def stop_reason(self) -> str | None:
        """Why the run ended before its last period, if it did."""
        return self.endings[self._ending] if self._ending else None

    @property
    def collapsed(self) -> bool:
        return self._ending < 0

    # Results

    @property
    def history(self) -> dict[str, np.ndarray]:
        """Every series so far, by name, with period 0 first."""
        table = self.table()
        return dict(zip(self.columns, table.T, strict=True))

    def table(self, first: int = 0) -> np.ndarray:
        """The series from period `first` on: a row a period, in the order of `columns`."""
        rows, members = self._rows[first : self.period + 1], self._members[first : self.period + 1]
        plain = rows.view(np.float64).reshape(len(rows), len(rows.dtype))
        return np.hstack([plain, members.reshape(len(rows), len(self.columns) - len(rows.dtype))])

    def summary(self) -> dict[str, float]:
        """The outcomes of the run so far."""
        return {outcome.name: float(outcome.compute(self)) for outcome in self.outcomes}

    @classmethod
    def preset(cls, name: str) -> Preset:
        for preset in cls.presets:
            if preset.name == name:
                return preset
        raise unknown("preset", name, (preset.name for preset in cls.presets))

    @classmethod
    def find_reading(cls, name: str) -> Reading:
        named = {alias: reading for reading in cls.readings for alias in (reading.name, *reading.also)}
        if name not in named:
            raise unknown("reading", name, named)
        return named[name]

    # Machinery

    def _start_measuring(self, collect_agents: bool) -> None:
        count = len(self.members)
        per_member = [member_column(name, i) for name in self.member_series for i in range(count)]
        self.columns = [*self.Series.measures(), *per_member]
        self._rows = np.zeros(0, self.Series.dtype())
        self._members = np.zeros((0, len(self.member_series), count))
        self._collects_agents = collect_agents
        kinds = [p.kind for p in self._populations if issubclass(p.kind, Agent)]
        fields = dict.fromkeys(f.name for kind in kinds for f in kind.fields.values() if not f.length)
        self.datacollector = Collector(self.columns, ["name", *fields] if collect_agents else [])

    def _make_due_changes(self) -> None:
        for change in self.changes[self._changes_made :]:
            if change.period > self.period:
                break
            self.params = check_change(self.params, change.values)
            self._changes_made += 1
            self.params_changed()

    def _run_to(self, last: int) -> None:
        if last >= len(self._rows):
            length = max(last + 1, self.params.periods + 1, 2 * len(self._rows))
            self._rows = np.resize(self._rows, length)
            self._members = np.resize(self._members, (length, *self._members.shape[1:]))
        first = self.period + 1
        self.period, self._ending = self._loop(first, last)
        if self._ending == compiler.NEEDS_ROOM:
            self._ending = 0
            self.make_room()
        self.datacollector.extend(first, self.table(first))
        if self._collects_agents and self.period >= first:
            self.datacollector.add_agents(self.period, self)

    def _loop(self, first: int, last: int) -> tuple[int, int]:
        if self.compiled:
            layouts = [population.refresh() for population in self._populations]
            stock = not self.agent_classes and self.rules.cover(layouts)
            world = type(self.world)(*map(_as_records, self.world))  # type: ignore[call-arg]
            loop = compiler.compiled_loop(self.rules, stock)
            arguments = world, self._packed_params(), self.rng, self._rows, self._members, first, last
            try:
                return loop(*arguments)
            except Exception as error:  # numba reports what it cannot compile in many ways
                if stock or compiler.has_compiled(loop, arguments):
                    raise
                self._fall_back(f"numba cannot compile an overridden rule ({type(error).__name__})")
        rows = self._rows.view(np.recarray)
        loop = compiler.plain_loop(self.rules)
        return loop(self.world, self.params, self.rng, rows, self._members, first, last)

    def _packed_params(self) -> np.void:
        if getattr(self, "_packed", (None,))[0] is not self.params:
            self._packed = self.params, compiler.pack(self.params)
        return self._packed[1]

    def _fall_back(self, why: str) -> None:
        self.compiled = False
        message = f"{why}, so this model runs as plain Python: the same rules, but slower."
        warnings.warn(message, NotCompiledWarning, stacklevel=2)


def _as_records(part: Any) -> Any:
    """A part of the world as compiled rules see it."""
    if isinstance(part, Population):
        return part.rows
    return part.population.rows[part.index] if isinstance(part, Record) else part
