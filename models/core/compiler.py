"""Makes one text run two ways: as plain Python over Mesa agents, or compiled over their records.

What a compiled rule may contain: numbers, loops, `math`, `rng`'s scalar draws, NumPy arrays, and
calls to methods, `super()` included, and to functions. To get the same last digit both ways, add with
a loop rather than `np.sum` or `@`, and use `math` rather than NumPy's `exp` and `log`.

This module says what is to be compiled. `program` finds or makes the code, and `translation` talks
to numba, which is not imported until then.
"""

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])
Rule = Callable[..., Any]

NEEDS_ROOM = -1000
"""What `period` returns, before it does anything, to have the model's `make_room` called first."""


class NotCompiledError(Exception):
    """Why the rules cannot be compiled, in one line. It is `lasting` if another try would fail too."""

    def __init__(self, why: str, lasting: bool = False) -> None:
        super().__init__(why)
        self.lasting = lasting


def rule(function: F) -> F:
    """Mark a function as part of the rules. It stays an ordinary function, which `numba.njit` can call."""
    if extending := sys.modules.get("numba.extending"):
        extending.register_jitable(function)
    return function


@dataclass(frozen=True, eq=False)
class Layout:
    """One class as compiled rules see it: a record type, and the methods that go with it."""

    name: str
    dtype: np.dtype
    rules: dict[str, Rule] = field(default_factory=dict)
    kind: type = object


def layout(owner: str, columns: list[Any], rules: dict[str, Rule]) -> Layout:
    """The layout of a population with these columns. Each row also knows its index."""
    return Layout(owner, np.dtype([("index", np.int64), *columns], align=True), rules)


@lru_cache(64)
def params_dtype(kind: type) -> np.dtype:
    annotations = {name: field.annotation for name, field in kind.model_fields.items()}  # type: ignore[attr-defined]
    for base in kind.__mro__:
        for name, member in vars(base).items():
            if isinstance(member, property) and not name.startswith(("_", "model_")):
                annotations[name] = inspect.get_annotations(member.fget, eval_str=True).get("return")  # type: ignore[arg-type]
    return np.dtype([item for item in annotations.items() if item[1] in (float, int, bool)], align=True)


def pack(params: Any) -> np.void:
    """Parameters as one record. They are passed by value, so changing one never recompiles."""
    dtype = params_dtype(type(params))  # type: ignore[arg-type]
    return np.array([tuple(getattr(params, name) for name in dtype.names or ())], dtype)[0]


def borrowed(value: Any) -> Any:
    """`value` itself; in compiled code, without the reference counts of the arrays in it.

    Python holds the arrays for the whole call. Counting them at every method call as well, which
    is atomic, would take longer than the economics.
    """
    return value


def _nothing(world: Any, p: Any, last: Any) -> None:
    pass


@dataclass(frozen=True)
class Rules:
    """The functions that make a run.

    period(world, p, rng) -> int    one period; returns nothing, 0, or a key of the model's `endings`
    measure(world, p, row)          fills one row of the series
    start(world, p, rng)            what happens once, before period 0 is measured
    measure_members(world, p, out)  fills out[k, i]: per-member series k for member i
    """

    period: Rule
    measure: Rule = _nothing
    start: Rule = _nothing
    measure_members: Rule = _nothing


def ending_of(returned: int | None) -> int:
    if returned is None:
        return 0
    return int(returned)


def plain_loop(rules: Rules) -> Rule:
    """Runs periods `first` to `last`. Returns the last one measured and the ending's code, or 0."""
    start, period, measure, measure_members = rules.start, rules.period, rules.measure, rules.measure_members

    def loop(state: Any, p: Any, stream: Any, rows: Any, members: Any, first: int, last: int) -> Any:
        world, rng = borrowed(state), borrowed(stream)
        for t in range(first, last + 1):
            code = 0
            if t == 0:
                start(world, p, rng)
            else:
                code = ending_of(period(world, p, rng))
            if code < 0:
                return t - 1, code
            measure(world, p, rows[t])
            measure_members(world, p, members[t])
            if code > 0:
                return t, code
        return last, 0

    return loop


def compiled_loop(rules: Rules, on_disk: bool = True) -> Rule:
    """`plain_loop`, compiled at its first call, for a world of arrays alone. Models use `Program`."""
    import numba

    from . import borrowing  # noqa: F401 (it teaches numba `borrowed`)

    rule(ending_of)
    return numba.njit(nogil=True)(plain_loop(Rules(*map(numba.njit, vars(rules).values()))))


def has_compiled(loop: Any, arguments: tuple[Any, ...]) -> bool:
    """After a call of `compiled_loop`'s result has raised: whether it got as far as running."""
    import numba

    return tuple(map(numba.typeof, arguments)) in loop.overloads
