"""The base of every model: its parameters, its results, and the Mesa habits that lead to them."""

import copy
import secrets
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from .. import typed
from ..errors import InputError, quote, unknown
from .compiler import Rules
from .engine import Engine, Mode
from .habits import MesaHabits
from .notices import NotCompiledWarning as NotCompiledWarning
from .params import BaseParams, Change, Names, Preset
from .readings import Reading
from .records import Population, R, Record
from .series import BaseSeries, Measure, Outcome, member_column
from .views import Views

MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds exactly

P = TypeVar("P", bound=BaseParams)
W = TypeVar("W", bound=tuple[Any, ...])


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
    if isinstance(seed, str):
        return typed.read_whole(seed, "The seed", (0, MAX_SEED))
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


class Model(MesaHabits, Generic[P, W]):
    """A paper's economy. A subclass fills in the class attributes and `build`.

    rng:            the seed (`seed` is a synonym); a fresh one if left out.
    compiled:       False runs the same rules as plain Python over the Mesa agents. "when_ready" does so
                    until some process has compiled them, and never waits for the compiler.
    agent_classes:  subclasses to use in place of the model's own agent classes.
    collect_agents: also record every agent's fields in every period, which is much slower.
    reading:        the name of one of `readings`; other parameters come on top of it.
    changes:        parameter changes to make on the way.
    **kwargs:       parameters that differ from their defaults.

    Parameters are attributes, and assigning one is `change`. So are the series' latest values.
    """

    __cosmetic__ = ("about", "views", "presets", "readings")
    about: ClassVar[About]
    Params: ClassVar[type[BaseParams]]
    Series: ClassVar[type[BaseSeries]]
    rules: ClassVar[Rules]
    views: ClassVar[Views]
    agent_classes: Sequence[type[Record]] = ()
    """Subclasses to use in place of the paper's agent classes."""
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
        rng: Any = None,
        seed: Any = None,
        compiled: Mode = True,
        agent_classes: Iterable[type[Record]] = (),
        collect_agents: bool = False,
        changes: Iterable[Change] = (),
        reading: str = "default",
        **kwargs: Any,  # Mesa 3.3's SolaraViz accepts no other name
    ) -> None:
        mesas = {name: kwargs.pop(name) for name in ("scenario", "simulator") if name in kwargs}
        values = {**self.find_reading(reading).values, **self._values_given(mesas.get("scenario")), **kwargs}
        self.seed = _choose_seed(rng, seed, getattr(mesas.get("scenario"), "rng", None))
        self.params: P = self.Params.of(values)  # type: ignore[assignment]
        self.initial_params = self.params
        self.period = -1
        self.changes = sorted(changes, key=lambda change: change.period)
        """Every change, made or still to come, in the order that they act."""
        self._changes_made = 0
        self.agent_classes = _latest_classes([*self.agent_classes], [*agent_classes])
        self.engine = Engine(self, compiled)
        super().__init__(self.seed, **mesas)
        self.world: W = self.build()
        self.params_changed()
        self.roster.finish_building()
        count = len(self.members)
        per_member = [member_column(name, i) for name in self.member_series for i in range(count)]
        self.columns = [*self.Series.measures(), *per_member]
        self.engine.start()
        self.roster.trust()
        self.make_due_changes()
        if collect_agents:
            self._collect_agents()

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
        return self.roster.populate(kind, count)

    def single(self, kind: type[R]) -> R:
        """The only one of its kind, such as the bank."""
        return self.populate(kind, 1)[0]

    # Running

    def advance(self, periods: int) -> None:
        """Run `periods` more periods, or until the run ends early. Same numbers as `step`, faster."""
        self.clock.advance(periods)

    def change(self, **values: Any) -> None:
        """Change live parameters from the next period on."""
        check_change(self.params, values)
        self.changes.insert(self._changes_made, Change(self.period, values))
        self.make_due_changes()

    def plan(self, changes: Iterable[Change]) -> None:
        """Replace the changes still to come with those of `changes` that lie after this period."""
        later = [change for change in changes if change.period > self.period]
        self.changes[self._changes_made :] = sorted(later, key=lambda change: change.period)

    @property
    def next_change(self) -> int:
        """The period at whose end the next planned change is made."""
        all_made = self._changes_made == len(self.changes)
        return sys.maxsize if all_made else self.changes[self._changes_made].period

    def make_due_changes(self) -> None:
        while self.next_change <= self.period:
            vars(self)["params"] = check_change(self.params, self.changes[self._changes_made].values)
            self._changes_made += 1
            self.params_changed()

    @property
    def compiled(self) -> bool:
        """Whether the rules run compiled. It can be set as in the constructor, at any time."""
        return self.engine.is_compiled

    @compiled.setter
    def compiled(self, mode: Mode) -> None:
        self.engine.set_mode(mode)

    @property
    def not_compiled(self) -> str | None:
        """Why the rules could not be compiled, with the file and the line, if they could not."""
        return self.engine.not_compiled

    @property
    def stop_reason(self) -> str | None:
        """Why the run ended before its last period, if it did."""
        if self.engine.ending:
            return self.endings.get(self.engine.ending, f"The period returned {self.engine.ending}.")
        stopped = self.clock.halted and self.period != self.params.periods
        return "The run was stopped by setting `running` to False." if stopped else None

    @property
    def collapsed(self) -> bool:
        return self.engine.ending < 0

    # Results

    @property
    def history(self) -> dict[str, np.ndarray]:
        """Every series so far, by name, with period 0 first."""
        table = self.table()
        return dict(zip(self.columns, table.T, strict=True))

    def table(self, first: int = 0) -> np.ndarray:
        """The series from period `first` on: a row a period, in the order of `columns`."""
        periods = slice(first, self.period + 1)
        rows, members = self.engine.rows[periods], self.engine.members[periods]
        return np.concatenate([rows, members.reshape(len(rows), len(self.columns) - rows.shape[1])], axis=1)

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

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """The copy shares what never changes."""
        memo.update({id(shared): shared for shared in (self.params, self.initial_params, self.columns)})
        memo[id(self.random)] = copy.copy(self.random)
        twin = memo[id(self)] = object.__new__(type(self))
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin


def _choose_seed(*given: Any) -> int:
    """Like Mesa, we also take NumPy's generators and seed sequences: the seed is then drawn from them."""
    sources = np.random.Generator | np.random.BitGenerator | np.random.SeedSequence
    seeds = {
        int(np.random.default_rng(seed).integers(2**32)) if isinstance(seed, sources) else check_seed(seed)
        for seed in given
        if seed is not None
    }
    if len(seeds) > 1:
        raise InputError(f"Two seeds were given, {min(seeds)} and {max(seeds)}: give either rng or seed.")
    return seeds.pop() if seeds else secrets.randbits(32)


def _latest_classes(declared: list[type[Record]], given: list[type[Record]]) -> tuple[type[Record], ...]:
    """A class that is passed in takes the place of the declared one that it is, or extends."""
    return (*(old for old in declared if not any(issubclass(new, old) for new in given)), *given)
