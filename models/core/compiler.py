"""Makes one text run two ways: as plain Python over Mesa agents, or compiled over their records.

numba knows nothing of our classes, only of record arrays. So every class gets a record type of its
own, and `firm.innovate(...)` on a record is resolved by looking that type up in `_RULES`.

What a rule may contain: numbers, loops, `math`, `rng`'s scalar draws, NumPy arrays, and calls to
other methods and to `@rule` functions. To get the same last digit both ways, add with a loop rather
than `np.sum` or `@`, and use `math` rather than NumPy's `exp` and `log`.
"""

import hashlib
import inspect
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import cgutils, types
from numba.core.typing.templates import infer_getattr, make_overload_method_template
from numba.extending import lower_builtin, overload, register_jitable, type_callable

F = TypeVar("F", bound=Callable[..., Any])
Rule = Callable[..., Any]

NEEDS_ROOM = -1000
"""What `period` returns, before it does anything, to have the model's `make_room` called first."""

_RULES: dict[types.Record, dict[str, Rule]] = {}
_VERSIONS: Counter[str] = Counter()
# Only the loop is called from Python. Inlining the rest saves passing the whole world at every call.
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}


def rule(function: F) -> F:
    """Mark a function as callable from compiled rules. In Python it stays an ordinary function."""
    _register(function)
    return function


@cache
def _register(function: Rule) -> None:
    register_jitable(**_INNER)(function)


@dataclass(frozen=True, eq=False)
class Layout:
    """The record type of one class, and the folders that its rules were read from."""

    dtype: np.dtype
    folders: frozenset[Path]


@cache
def _folder(function: Rule) -> Path:
    return Path(inspect.getfile(function)).parent


@cache
def _is_saved(function: Rule) -> bool:
    """False for a function typed into a notebook, whose edits no hash of files would notice."""
    return Path(inspect.getfile(function)).is_file()


def layout(owner: str, columns: list[Any], rules: dict[str, Rule]) -> Layout:
    """Register `rules` as the methods of a new record type."""
    # A subclass may have its parent's fields and other rules: a marker column tells the types apart.
    _VERSIONS[owner] += 1
    marker = f"{owner}#{_VERSIONS[owner]}"
    dtype = np.dtype([("index", np.int64), *columns, (marker, np.bool_)], align=True)
    _RULES[numba.from_dtype(dtype)] = rules
    for name, method in rules.items():
        rule(method)
        _allow_method(name)
    return Layout(dtype, frozenset(map(_folder, rules.values())))


@cache
def _allow_method(name: str) -> None:
    """One overload serves every class with a method of this name: numba allows no more."""

    def find(self: types.Record, *args: Any) -> Rule | None:
        if name not in _RULES.get(self, {}):
            return None
        method = _RULES[self][name]
        return lambda self, *args: method(self, *args)

    options = {"strict": False, "jit_options": _INNER}
    template: Any = make_overload_method_template(types.Record, name, find, inline="never", **options)

    # numba's own `overload_method` would hide other classes' fields of this name. And it is asked after
    # the look-up of fields, which raises, if the class is defined after numba's first compile.
    @infer_getattr
    class Method(template):
        metadata = {**template.metadata, "target": "cpu"}  # the more specific target is asked first

        def _resolve(self, record: types.Record, attribute: str) -> Any:
            return None if attribute in record.fields else super()._resolve(record, attribute)

    overload(find, **options)(find)


@cache
def _params_dtype(kind: type) -> np.dtype:
    annotations = {name: field.annotation for name, field in kind.model_fields.items()}  # type: ignore[attr-defined]
    for base in kind.__mro__:
        for name, member in vars(base).items():
            if isinstance(member, property) and not name.startswith(("_", "model_")):
                annotations[name] = inspect.get_annotations(member.fget, eval_str=True).get("return")  # type: ignore[arg-type]
    return np.dtype([item for item in annotations.items() if item[1] in (float, int, bool)], align=True)


def pack(params: Any) -> np.void:
    """Parameters as one record. They are passed by value, so changing one never recompiles."""
    dtype = _params_dtype(type(params))  # type: ignore[arg-type]
    return np.array([tuple(getattr(params, name) for name in dtype.names or ())], dtype)[0]


def borrowed(value: Any) -> Any:
    """`value` itself; in compiled code, without the reference counts of the arrays in it.

    Python holds the arrays for the whole call. Counting them at every method call as well, which
    is atomic, would take longer than the economics.
    """
    return value


@type_callable(borrowed)
def _type_borrowed(_: Any) -> Rule:
    return lambda value: value


@lower_builtin(borrowed, types.Any)
def _compile_borrowed(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    def strip(kind: Any, value: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            items = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
            return context.make_tuple(builder, kind, [strip(*item) for item in items])
        if isinstance(kind, types.Array | types.NumPyRandomGeneratorType):
            struct = context.make_helper(builder, kind, value)
            struct.meminfo = cgutils.get_null_value(struct.meminfo.type)
            return struct._getvalue()
        return value

    return strip(signature.return_type, args[0])


@rule
def _nothing(world: Any, p: Any, last: Any) -> None:
    pass


@dataclass(frozen=True)
class Rules:
    """The `@rule` functions that make a run.

    period(world, p, rng) -> int    one period; returns 0, or a key of the model's `endings`
    measure(world, p, row)          fills one row of the series
    start(world, p, rng)            what happens once, before period 0 is measured
    measure_members(world, p, out)  fills out[k, i]: per-member series k for member i
    """

    period: Rule
    measure: Rule
    start: Rule = _nothing
    measure_members: Rule = _nothing

    def cover(self, layouts: Iterable[Layout]) -> bool:
        """Whether all these classes' rules lie in the model's own folder, which the disk cache watches."""
        home = {_folder(self.measure)}
        return (
            _is_saved(self.period)
            and _folder(self.period) in home
            and all(layout.folders <= home for layout in layouts)
        )


@cache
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
                code = period(world, p, rng)
            if code < 0:
                return t - 1, code
            measure(world, p, rows[t])
            measure_members(world, p, members[t])
            if code > 0:
                return t, code
        return last, 0

    return loop


@cache
def compiled_loop(rules: Rules, on_disk: bool) -> Rule:
    """`plain_loop`, compiled at its first call; kept between sessions if `on_disk`."""
    loop = plain_loop.__wrapped__(rules)
    if on_disk:
        # numba's cache watches only this file. Its entries are named after the function, so a hash of
        # the model's sources in the name makes an edit to any rule compile afresh.
        folder = _folder(rules.measure)
        digest = hashlib.sha256(f"{numba.config.BOUNDSCHECK}".encode() + Path(__file__).read_bytes())
        for path in sorted(folder.glob("*.py")):
            if path.name != "views.py":
                digest.update(path.read_bytes())
        loop.__qualname__ = f"{folder.name}_{digest.hexdigest()[:16]}"
    return numba.njit(nogil=True, cache=on_disk)(loop)


def has_compiled(loop: Any, arguments: tuple[Any, ...]) -> bool:
    """After a call has raised: whether it got as far as running."""
    return tuple(map(numba.typeof, arguments)) in loop.overloads
