"""The one answer to "has the code changed?", for the compiler's cache and for journals of runs.

It is read from the objects in memory, not from their files, so it describes the code that really
runs: typed into a notebook, patched, or sent to a worker. It follows the constants and helpers that
a function reads. It is the same in every process and folder with the same version of Python, and
deaf to comments, docstrings and layout. Libraries, this core among them, count by name alone.
"""

import dis
import hashlib
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from functools import cache, cached_property, lru_cache, partial
from itertools import count, repeat
from operator import is_
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

_LIBRARIES = {"matplotlib", "mesa", "networkx", "numba", "numpy", "pandas", "pydantic", "pydantic_core"}
_LIBRARIES |= {"PIL", "SALib", "cloudpickle", "pyarrow", "scipy", "sklearn", "statsmodels"}
_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(...))
_MEMBERS = (FunctionType, property, cached_property, classmethod, staticmethod)
_FILLERS = {"NOP", "EXTENDED_ARG", "RESUME", "NOT_TAKEN", "PUSH_NULL"}
_JUMPS = {*dis.hasjrel, *dis.hasjabs}
_ABSENT = object()


def fingerprint(*things: Any) -> str:
    """32 hex digits for these functions, partials, classes and values, and all that they depend on."""
    survey = Survey()
    survey.add(things)
    return survey.digest()


@cache
def is_library(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    if package in sys.stdlib_module_names:  # unless it is a user's own profile.py, say
        file = getattr(sys.modules.get(package), "__file__", None)
        return package in sys.modules and (not file or file.startswith(sysconfig.get_path("stdlib")))
    return package in _LIBRARIES or f"{module}.".startswith(f"{__package__}.")


class Logic(NamedTuple):
    """What a piece of code does, apart from how it is laid out."""

    text: bytes
    reads: tuple[tuple[str, ...], ...]
    """Each outside name that it reads, with the attributes after it, such as ("math", "log")."""
    attributes: frozenset[str]


@lru_cache(4096)
def logic(code: CodeType) -> Logic:
    bytecode = dis.Bytecode(code)
    steps: list[tuple[str, Any]] = []
    places: dict[int, int] = {}
    jumps = []
    for instruction in bytecode:
        places[instruction.offset] = len(steps)
        if instruction.opcode in _JUMPS:
            jumps.append(len(steps))
        steps.extend(_steps(instruction, code))
    for step in jumps:
        steps[step] = steps[step][0], places[steps[step][1]]

    reads: list[tuple[str, ...]] = []
    attributes: set[str] = set()
    chained = False
    for step, (operation, argument) in enumerate(steps):
        if operation == "LOAD_ATTR" and chained:
            reads[-1] += (argument,)
        else:
            chained = operation in ("LOAD_GLOBAL", "LOAD_NAME") or (
                operation == "LOAD_DEREF" and argument in code.co_freevars
            )
            if chained:
                reads.append((argument,))
        if operation.endswith("_ATTR"):
            attributes.add(argument)
        if isinstance(argument, CodeType):
            inner = logic(argument)
            steps[step] = operation, inner.text
            reads += inner.reads
            attributes |= inner.attributes
        elif isinstance(argument, frozenset):
            steps[step] = operation, sorted(map(repr, argument))

    handlers = [[places.get(offset) for offset in entry[:3]] for entry in bytecode.exception_entries]  # type: ignore[attr-defined]
    arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    text = hashlib.sha256(repr((arguments, steps, handlers)).encode()).digest()
    return Logic(text, tuple(dict.fromkeys(reads)), frozenset(attributes))


def _steps(instruction: dis.Instruction, code: CodeType) -> Iterator[tuple[str, Any]]:
    """An instruction, without the choices that Python makes by what shares a line or a module."""
    name = instruction.opname
    if name.count("_FAST") == 2:
        first, _, second = name.partition("_FAST")
        yield f"{first}_FAST", instruction.argval[0]
        yield second.removeprefix("_BORROW")[1:].removesuffix("_BORROW"), instruction.argval[1]
    elif name == "KW_NAMES":
        yield name, code.co_consts[instruction.arg or 0]
    elif name not in _FILLERS:
        yield name.replace("LOAD_METHOD", "LOAD_ATTR").removesuffix("_BORROW"), instruction.argval


def outside_names(function: FunctionType) -> Mapping[str, Any]:
    """The values that a function's free names have now: its closure's, then its module's."""
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    enclosed = {name: _content(cell) for name, cell in cells}
    return {**function.__globals__, **enclosed} if enclosed else function.__globals__


def _content(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # not assigned yet
        return None


class Survey:
    """A fingerprint in the making. It remembers what it read, so that `is_current` takes microseconds."""

    def __init__(self) -> None:
        self.functions: list[FunctionType] = []
        self.attributes: set[str] = set()
        """Every attribute that those functions read or write, on any object."""
        self._hash = hashlib.sha256()
        self._seen: dict[int, tuple[int, Any]] = {}
        self._numbers = count()
        self._owners: list[Any] = []
        self._names: list[str] = []
        self._values: list[Any] = []
        self._globals: dict[tuple[int, str], tuple[dict[str, Any], str, Any]] = {}
        self._arrays: list[tuple[np.ndarray, bytes]] = []

    def digest(self) -> str:
        return self._hash.hexdigest()[:32]

    def is_current(self) -> bool:
        """Whether every name still has the value that was read, and every array its contents."""
        for namespace, name, value in self._globals.values():
            if namespace.get(name, _ABSENT) is not value:
                return False
        now = map(getattr, self._owners, self._names, repeat(_ABSENT))
        return all(map(is_, now, self._values)) and all(a.tobytes() == held for a, held in self._arrays)

    def watch(self, owner: Any, name: str) -> Any:
        """`owner.name`, which `is_current` will look at again."""
        value = getattr(owner, name, _ABSENT)
        if not isinstance(value, MethodType):  # bound afresh at every look
            self._owners.append(owner)
            self._names.append(name)
            self._values.append(value)
        return None if value is _ABSENT else value

    def add(self, thing: Any) -> None:
        if type(thing) in _PLAIN or (type(thing) is tuple and all(type(item) in _PLAIN for item in thing)):
            self._write(thing)
        elif type(thing) is tuple:
            self._add_all("tuple", thing)
        elif isinstance(thing, ModuleType):
            self._write("module")
        elif isinstance(thing, np.dtype | np.generic):
            self._write(thing)
        elif isinstance(thing, type | FunctionType) and is_library(thing.__module__):
            self._write((thing.__module__, thing.__qualname__))
        elif id(thing) in self._seen:
            self._write(("again", self._seen[id(thing)][0]))
        else:
            self._seen[id(thing)] = next(self._numbers), thing  # held, so that its id cannot pass to another
            self._add_object(thing)
            if not isinstance(thing, type | FunctionType):  # equal values count alike, shared or not
                del self._seen[id(thing)]

    def _write(self, value: Any) -> None:
        self._hash.update(repr(value).encode("utf-8", "backslashreplace") + b"\0")

    def _add_all(self, label: str, parts: Any) -> None:
        self._write((label, len(parts)))
        for part in parts:
            self.add(part)

    def _add_object(self, thing: Any) -> None:
        if isinstance(thing, FunctionType):
            self._add_function(thing)
        elif isinstance(thing, type):
            self._add_class(thing)
        elif isinstance(thing, np.ndarray) and not thing.dtype.hasobject:
            self._arrays.append((thing, thing.tobytes()))
            self._write((thing.dtype, thing.shape, hashlib.sha256(self._arrays[-1][1]).digest()))
        elif isinstance(thing, Mapping):
            self._add_all("mapping", list(thing.items()))
        elif isinstance(thing, set | frozenset):
            self._add_all("set", sorted(thing, key=fingerprint))
        elif isinstance(thing, list | tuple):
            self._add_all("sequence", [type(thing), *thing])
        elif isinstance(thing, partial):
            self._add_all("partial", [thing.func, thing.args, sorted(thing.keywords.items())])
        elif isinstance(thing, MethodType):
            self._add_all("method", [thing.__func__, thing.__self__])
        elif isinstance(thing, property):
            self._add_all("property", [thing.fget, thing.fset])
        elif isinstance(thing, cached_property):
            self.add(thing.func)
        elif hasattr(thing, "__wrapped__"):  # by `cache`, `classmethod` or `numba.njit`
            self._add_all("wrapped", [thing.__wrapped__])
        else:
            self._add_state(thing)

    def _add_state(self, thing: Any) -> None:
        """Any other object, by what pickling would keep of it."""
        try:
            recipe = thing.__reduce_ex__(4)
        except Exception:  # a lock or an open file
            recipe = ""
        parts = [recipe] if isinstance(recipe, str) else recipe
        self._add_all("object", [type(thing), *(list(p) if isinstance(p, Iterator) else p for p in parts)])

    def _add_function(self, function: FunctionType) -> None:
        if is_library(function.__globals__.get("__name__")) and hasattr(function, "__wrapped__"):
            self._add_all("decorated", [function.__code__.co_name, function.__wrapped__])
            return
        code = logic(self.watch(function, "__code__"))
        self.functions.append(function)
        self.attributes |= code.attributes
        self._write(code.text)
        if function.__defaults__ or function.__kwdefaults__:
            self._add_all("defaults", [self.watch(function, "__defaults__"), function.__kwdefaults__])
        cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
        namespace = function.__globals__
        for name, *attributes in code.reads:
            if name in cells:
                value = _content(cells[name])
                if value is not None:
                    self.watch(cells[name], "cell_contents")
            elif name in namespace:
                value = namespace[name]
                self._globals[id(namespace), name] = namespace, name, value
            else:
                continue
            self._add_read(value, attributes)
        if "__class__" in cells:  # it calls `super()`
            self.add(_content(cells["__class__"]))

    def _add_read(self, value: Any, attributes: list[str]) -> None:
        """Of a module, only what is read from it counts."""
        while isinstance(value, ModuleType):
            if is_library(value.__name__):
                self._write(value.__name__)
                return
            if not attributes:
                break
            value = self.watch(value, attributes.pop(0))
        self.add(value)

    def _add_class(self, kind: type) -> None:
        """A class may list in `__cosmetic__` the attributes that decide no number."""
        self._add_all(kind.__name__, kind.__bases__)
        skipped = {"_abc_impl", "model_config", "model_fields", "model_computed_fields", "observables"}
        skipped |= {"_datasets", *getattr(kind, "__cosmetic__", ())}
        for name, member in sorted(vars(kind).items()):
            if name not in skipped and (not name.startswith("__") or isinstance(member, _MEMBERS)):
                self.watch(kind, name)
                self._add_all(name, [member])
        declared = getattr(kind, "model_fields", {})  # pydantic keeps its defaults apart
        self.add([(name, field.default) for name, field in declared.items()])
