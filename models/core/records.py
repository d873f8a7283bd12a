"""Agents whose state lives in a NumPy record array, one row each.

A class declares its state as annotated fields and its behaviour as plain methods:

    class Firm(Agent):
        equity: float = field("Equity")

        def pay(self, amount: float) -> None:
            self.equity -= amount

In Python `firm.equity` reads the firm's row. Compiled, the same methods run on the rows alone, so the
Python objects are made only when someone asks for them.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from inspect import get_annotations
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import mesa
import numpy as np

from ..errors import unknown
from . import compiler
from .notices import warn, warn_if_misspelt

_DTYPES: dict[Any, type] = {"float": np.float64, "int": np.int64, "bool": np.bool_}
NO_CELLS = (
    "The papers' spaces come from mesa.space and have no cells: use agent.pos, with model.grid's "
    "get_neighbors and move_agent. For a grid of your own, mix CellAgent into a class in agent_classes."
)


@dataclass
class Field:
    """One column of a record array, and the attribute that reads an agent's cell of it."""

    label: str = ""
    words: tuple[str, ...] = ()
    percent: bool = False
    length: int = 0
    dtype: type = np.float64
    name: str = ""
    default: Any = 0

    def __get__(self, record: "Record | None", owner: type) -> Any:
        if record is None:
            return self
        column = record.population.columns[self.name]
        return column[record.index] if self.length else column.item(record.index)


def field(label: str = "", **details: Any) -> Any:
    """Declare state that the inspector shows under `label`. A bare annotation is state that it hides.

    words:   what the values 0, 1, 2... of a coded field mean.
    percent: show 0.25 as 25%.
    length:  makes the field an array of this fixed length (annotate it `np.ndarray`), of `dtype`.
    default: its first value, if not zero. For a hidden field, write `patience: float = 3`.
    """
    return Field(label, **details)


class Record:
    """State and rules for something that is not a Mesa agent, such as an island or a market."""

    fields: ClassVar[dict[str, Field]] = {}
    index = 0
    """The row in `population`."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        inherited = [vars(base).get("fields", {}) for base in reversed(cls.__mro__[1:])]
        cls.fields = {name: field for fields in inherited for name, field in fields.items()}
        for name, annotation in get_annotations(cls).items():
            annotation = getattr(annotation, "__name__", annotation)
            declared = vars(cls).get(name, Field())
            if isinstance(declared, int | float) and name not in cls.fields:
                declared = Field(default=declared)
            if isinstance(declared, Field) and (declared.length or annotation in _DTYPES):
                declared.name, declared.dtype = name, _DTYPES.get(annotation, declared.dtype)
                setattr(cls, name, declared)
                cls.fields[name] = declared
        for name, member in vars(cls).items():
            if name in cls.fields and not isinstance(member, Field):
                raise TypeError(f"{cls.__name__}.{name} hides a field: give it its value in __init__.")
            if isinstance(member, Field) and name not in cls.fields:
                raise TypeError(f"{cls.__name__}.{name} needs a type: annotate it float, int or bool.")

    @cached_property
    def population(self) -> "Population[Any]":
        """Until it joins one, a record is a population of its own."""
        return Population(type(self), [self])

    def __setattr__(self, name: str, value: Any) -> None:
        declared = self.fields.get(name)
        if declared is None:
            if callable(value):
                self.population.patched.add(name)
            elif "unique_id" in vars(self) and name not in vars(self) and not hasattr(type(self), name):
                self._check_new_attribute(name)
            super().__setattr__(name, value)
            return
        if declared.dtype is np.int64 and isinstance(value, float) and not value.is_integer():
            warn(f"{name} holds whole numbers, so the fraction is lost. Use a field annotated float.")
        population = self.population
        population.columns[name][self.index] = value
        population.edits += 1

    def _check_new_attribute(self, name: str) -> None:
        """A subclass's own rules may read anything. The paper's read only fields."""
        model = vars(self)["model"]
        if name == "cell":
            warn(NO_CELLS)
        elif model.roster.roles.get(self.population) is type(self) and not self.population.patched:
            if name in model.Params.specs():
                warn(f"{name} is the model's parameter, the same for all agents: set model.{name}.")
            else:
                warn_if_misspelt(name, self.fields, "field")

    @classmethod
    def layout(cls) -> compiler.Layout:
        """The record type for this class's fields."""
        return _layout(cls)  # type: ignore[arg-type]


@lru_cache(256)
def _layout(kind: type[Record]) -> compiler.Layout:
    return compiler.layout(kind.__name__, _columns(kind.fields), {})


def _columns(fields: dict[str, Field]) -> list[Any]:
    return [(f.name, f.dtype, (f.length,) if f.length else ()) for f in fields.values()]


class Agent(Record, mesa.Agent):
    """A Mesa agent whose rules also run compiled. Keyword arguments give fields their values."""

    noun: ClassVar[str] = "Agent"
    """What one of these is called on screen."""

    def __init__(self, model: Any, **values: Any) -> None:
        for name in values.keys() - self.fields.keys():
            raise unknown("field", name, self.fields)
        super().__init__(model)
        for name, value in values.items():
            setattr(self, name, value)

    @property
    def name(self) -> str:
        return f"{self.noun} {self.index + 1}" if len(self.population) > 1 else self.noun

    def describe(self) -> str:
        """What the agent is doing now, in a sentence for the inspector."""
        return ""

    @property
    def pos(self) -> Any:
        """Its place in the model's `space`. Assigning one moves the agent."""
        space = self.model.roster.space_of(self)
        return vars(self).get("pos") if space is None else space.position(self)

    @pos.setter
    def pos(self, pos: Any) -> None:
        self.model.roster.wake()
        space = None if pos is None else self.model.roster.space_of(self)
        if space is not None:
            space.move_agent(self, pos)
        else:
            self.__dict__["pos"] = pos

    if not TYPE_CHECKING:  # or mypy would accept any misspelt field

        def __getattr__(self, name: str) -> Any:
            if name == "cell":
                raise AttributeError(NO_CELLS)
            return object.__getattribute__(self, name)

    def step(self) -> None:
        """Ask for the next period, which runs once every agent has asked: the papers' agents act by phases.

        A subclass's own `step` is called once a period, after the paper's rules.
        """
        self.model.clock.asked_by(self)


R = TypeVar("R", bound=Record)


class Population(Sequence[R]):
    """All the records of one class. Rules index and loop over it; `rows` is the same state as an array."""

    def __init__(self, kind: type[R], members: Iterable[R] = (), model: Any = None) -> None:
        self.kind = kind
        self.model = model
        self.fields = kind.fields
        self.kinds = {kind}
        """The classes of the members, which differ if agents of a subclass have joined."""
        self.patched: set[str] = set()
        """The names under which some member has been given a function of its own."""
        self.edits = 0
        """Rises with every write from Python."""
        self.ids = np.zeros(0, np.int64)
        """Each agent's `unique_id`, by row."""
        self._members: list[Any] = []
        self._all_made = True
        self._store(np.zeros(0, kind.layout().dtype))
        self.add(members)

    def __len__(self) -> int:
        return len(self._members)

    def __getitem__(self, index: Any) -> Any:
        if type(index) is slice:
            return list(self)[index]
        member = self._members[index]
        return self._make(index % len(self)) if member is None else member

    def __iter__(self) -> Iterator[R]:
        if not self._all_made:
            self._members = [self[index] for index in range(len(self))]
            self._all_made = True
        return iter(self._members)

    def grow(self, count: int) -> None:
        """Append `count` records, with every field at its default."""
        self._add_rows(count)
        if not issubclass(self.kind, Agent) and self.kind.__init__ is not object.__init__:
            for record in self[len(self) - count :]:
                record.__init__()

    def add(self, members: Iterable[R]) -> None:
        """Append members, with whatever values they hold."""
        new = list(members)
        for kind in {type(member) for member in new} - self.kinds:
            self._make_room_for(kind)
        if new:
            self._add_rows(len(new))
            for index, member in enumerate(new, len(self) - len(new)):
                self._seat(member, index)

    def renew(self, member: R) -> R:
        """Hand a member's row to a new object, which is returned."""
        index = member.index
        self.release(member)
        return self._make(index)

    def drop(self, member: R) -> None:
        """Take a member's row out. Those after it move up."""
        index = member.index
        self.release(member)
        del self._members[index]
        self.ids = np.delete(self.ids, index)
        self._store(np.delete(self.rows, index))
        for later in filter(None, self._members[index:]):
            vars(later)["index"] -= 1

    def release(self, member: R) -> None:
        """Leave a member with a copy of its row, as a population of its own."""
        Population(type(member), [member])

    def _add_rows(self, count: int) -> None:
        old = self.rows
        rows: np.ndarray = np.zeros(len(old) + count, old.dtype)
        rows.view(np.uint8)[: old.nbytes] = old.view(np.uint8)  # NumPy would copy field by field
        for name, declared in self.fields.items():
            if declared.default:
                rows[name][len(old) :] = declared.default
        self._members += [None] * count
        self._all_made = False
        self.ids = np.concatenate([self.ids, np.zeros(count, np.int64)])
        self._store(rows)

    def _make(self, index: int) -> R:
        member = self._members[index] = object.__new__(self.kind)
        vars(member).update(population=self, index=index)
        if issubclass(self.kind, Agent):
            vars(member).update(model=self.model, unique_id=self.ids.item(index))
        return member

    def _seat(self, member: R, index: int) -> None:
        if "population" in vars(member):
            for name in member.fields:
                self.columns[name][index] = getattr(member, name)
            self.patched |= member.population.patched
        vars(member).update(population=self, index=index)
        self._members[index] = member
        self.ids[index] = getattr(member, "unique_id", None) or 0

    def _make_room_for(self, kind: type[R]) -> None:
        self.kinds.add(kind)
        if kind.fields.keys() - self.fields.keys():
            old, self.fields = self.columns, {**kind.fields, **self.fields}
            self._store(np.zeros(len(self), compiler.layout("", _columns(self.fields), {}).dtype))
            for name, column in old.items():
                self.columns[name][:] = column

    def _store(self, rows: np.ndarray) -> None:
        rows["index"] = np.arange(len(rows))
        self.rows = rows
        self.columns = {name: rows[name] for name in self.fields}
        self.edits += 1

    def __getstate__(self) -> dict[str, Any]:
        # Pickling would copy each column apart from the array that it is a view of.
        made = {index: member for index, member in enumerate(self._members) if member is not None}
        return {**vars(self), "columns": None, "fields": None, "_members": made}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.fields = {name: field for kind in self.kinds for name, field in kind.fields.items()}
        self.columns = {name: self.rows[name] for name in self.fields}
        self._members = list(map(state["_members"].get, range(len(self.rows))))
