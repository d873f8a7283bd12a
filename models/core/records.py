"""Agents whose state lives in a NumPy record array, one row each.

A class declares its state as annotated fields and its behaviour as plain methods:

    class Firm(Agent):
        equity: float = field("Equity")

        def pay(self, amount: float) -> None:
            self.equity -= amount

In Python `firm.equity` reads the firm's row. `compiler` lets the same methods run on the rows alone.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from inspect import get_annotations
from types import FunctionType
from typing import Any, ClassVar, Generic, TypeVar

import mesa
import numpy as np

from . import compiler

_DTYPES: dict[Any, type] = {"float": np.float64, "int": np.int64, "bool": np.bool_}


@dataclass
class Field:
    """One column of a record array, and the attribute that reads and writes an agent's cell of it."""

    label: str = ""
    words: tuple[str, ...] = ()
    percent: bool = False
    length: int = 0
    dtype: type = np.float64
    name: str = ""

    def __get__(self, record: "Record | None", owner: type) -> Any:
        if record is None:
            return self
        column = record.population.columns[self.name]
        return column[record.index] if self.length else column.item(record.index)

    def __set__(self, record: "Record", value: Any) -> None:
        record.population.columns[self.name][record.index] = value


def field(label: str = "", **details: Any) -> Any:
    """Declare state that the inspector shows under `label`. A bare annotation is state that it hides.

    words:   what the values 0, 1, 2... of a coded field mean.
    percent: show 0.25 as 25%.
    length:  makes the field an array of this fixed length (annotate it `np.ndarray`), of `dtype`.

    Every field starts at zero.
    """
    return Field(label, **details)


class Record:
    """State and rules for something that is not a Mesa agent, such as an island or a market."""

    fields: ClassVar[dict[str, Field]] = {}
    population: "Population[Any]"
    index: int
    """The row in `population`."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        cls.fields = dict(cls.fields)
        for name, annotation in get_annotations(cls).items():
            annotation = getattr(annotation, "__name__", annotation)
            declared = vars(cls).get(name, Field())
            if isinstance(declared, Field) and (declared.length or annotation in _DTYPES):
                declared.name, declared.dtype = name, _DTYPES.get(annotation, declared.dtype)
                setattr(cls, name, declared)
                cls.fields[name] = declared
        cls.layout()

    @classmethod
    def layout(cls) -> compiler.Layout:
        """The record type for this class's fields and its methods as they are now."""
        kind: Any = cls
        rules = tuple(
            (name, member)
            for base in _ancestry(kind)
            for name, member in vars(base).items()
            if type(member) is FunctionType and name[:2] != "__"
        )
        return _layout(kind, rules)


@cache
def _ancestry(kind: type) -> list[type]:
    """The classes that can give `kind` a rule, parents first."""
    return [
        base
        for base in reversed(kind.__mro__)
        if base not in mesa.Agent.__mro__ and base.__module__ != __name__
    ]


@cache
def _layout(kind: type[Record], rules: tuple[tuple[str, compiler.Rule], ...]) -> compiler.Layout:
    columns = [(f.name, f.dtype, (f.length,) if f.length else ()) for f in kind.fields.values()]
    return compiler.layout(f"{kind.__module__}.{kind.__qualname__}", columns, dict(rules))


class Agent(Record, mesa.Agent):
    """A Mesa agent whose rules also run compiled."""

    noun: ClassVar[str] = "Agent"
    """What one of these is called on screen."""

    @property
    def name(self) -> str:
        return f"{self.noun} {self.index + 1}" if len(self.population) > 1 else self.noun

    def describe(self) -> str:
        """What the agent is doing now, in a sentence for the inspector."""
        return ""


R = TypeVar("R", bound=Record)


class Population(list[R], Generic[R]):
    """All the records of one class. Rules index and loop over it; `rows` is the same state as an array."""

    def __init__(self, kind: type[R], members: Iterable[R]) -> None:
        super().__init__()
        self.kind = kind
        self.rows = np.zeros(0, kind.layout().dtype)
        self.add(members)

    def add(self, members: Iterable[R]) -> None:
        """Append members, with every field at zero."""
        old = self.rows
        self.extend(members)
        for index in range(len(old), len(self)):
            self[index].population, self[index].index = self, index
        rows: np.ndarray = np.zeros(len(self), old.dtype)
        rows[: len(old)] = old
        rows["index"] = np.arange(len(self))
        self._store(rows)

    def refresh(self) -> compiler.Layout:
        """Relabel the rows if a method of the class was replaced since they were made."""
        layout = self.kind.layout()
        if layout.dtype is not self.rows.dtype:
            self._store(self.rows.view(layout.dtype))
        return layout

    def _store(self, rows: np.ndarray) -> None:
        self.rows = rows
        self.columns = {name: rows[name] for name in self.kind.fields}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickling copies each column apart from the array that it is a view of.
        self.kind = state["kind"]
        self._store(state["rows"])

    def __getstate__(self) -> dict[str, Any]:
        return {"kind": self.kind, "rows": self.rows}
