"""Teaches numba our classes, and compiles all of a model's rules as one unit.

numba knows only record arrays. So each class gets a record type of its own, on which `firm.innovate`
resolves to that class's method. Left to itself, numba would optimise and assemble every function alone,
and then again inside each of its callers. Here they all go into one library, which is optimised once.
"""

import gc
import inspect
from collections import namedtuple
from enum import Enum
from types import CellType, FunctionType, ModuleType
from typing import TYPE_CHECKING, Any

import numba
import numpy as np
from numba.core import compiler, errors, serialize, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.cpu import CPUTargetOptions
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, fold_arguments, infer_getattr
from numba.np.numpy_support import from_struct_dtype

from . import borrowing  # noqa: F401 (it teaches numba `borrowed`)
from .compiler import Layout, NotCompiledError, Rule, borrowed
from .fingerprint import is_library, logic, outside_names
from .parents import without_super
from .refusals import explain, refuse_lost_fractions, refuse_shared_generators

if TYPE_CHECKING:
    from .program import Part, Program

_OWNERS: dict[types.Record, tuple["Translator", Layout]] = {}
_OUR_MODELS = f"{__package__}".rpartition(".")[0] + "."


class _Library(JITCodeLibrary):
    def __init__(self, name: str) -> None:
        super().__init__(cpu_target.target_context.codegen(), name)
        self.enable_object_caching()
        self.environments: list[Any] = []

    def _optimize_functions(self, module: Any) -> None:
        """Not one by one."""
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        # Private functions vanish once inlined, and cannot be mistaken for another program's.
        for function in self._final_module.functions:
            if not function.is_declaration and self.name not in function.name:
                function.linkage = "internal"
        super()._optimize_final_module()


class Translator:
    def __init__(self, key: str) -> None:
        self._name = f"loop_{key.replace('-', '_')}"
        self._library = _Library(self._name)
        self._results: dict[tuple[Rule, Any], Any] = {}
        self._templates: dict[Rule, type] = {}
        self._refusal: NotCompiledError | None = None

    @global_compiler_lock
    def compile_program(self, program: "Program") -> tuple[Any, bytes | None]:
        """numba's result, and the same as bytes if it can be stored. Or a `NotCompiledError`."""
        collecting = gc.isenabled()
        gc.disable()  # numba makes millions of objects, and the collector would go through them often
        try:
            cpu_target.typing_context.refresh()
            cpu_target.target_context.refresh()
            loop = self._adapt(program.loop, ())
            loop.__qualname__ = self._name
            result = self._run_numba(loop, self._argument_types(program), outermost=True)
        except errors.NumbaError as error:
            raise self._refusal or explain(error, program.loop.__code__) from None
        finally:
            _OWNERS.clear()
            if collecting:
                gc.enable()
        for inner in self._results.values():
            if isinstance(inner, compiler.CompileResult):
                self._share_environment(inner.environment)
        if self._library.has_dynamic_globals:
            return result, None
        return result, serialize.dumps(result._replace(type_annotation="")._reduce())

    def _share_environment(self, environment: Any) -> None:
        """Only a function that calls back into Python, to print say, has kept one."""
        if environment.env_name in {kept.name for kept in self._library._final_module.global_variables}:
            self._library.codegen.set_env(environment.env_name, environment)
            self._library.environments.append(environment)

    # Types

    def _argument_types(self, program: "Program") -> tuple[Any, ...]:
        names = namedtuple("World", [part.name for part in program.parts])  # type: ignore[misc]
        parts = [self._part_type(part, program) for part in program.parts]
        return (
            types.NamedTuple(parts, names),
            self._record_type(program.params),
            numba.typeof(np.random.default_rng(0)),
            types.Array(self._record_type(program.row), 1, "C"),
            types.Array(types.float64, 3, "C"),
            types.int64,
            types.int64,
        )

    def _part_type(self, part: "Part", program: "Program") -> Any:
        if part.form == "array":
            dtype, dimensions, contiguous, writable = part.detail
            order = "C" if contiguous else "A"
            return types.Array(numba.from_dtype(dtype), dimensions, order, readonly=not writable)
        if part.form == "generator":
            return numba.typeof(np.random.default_rng(0))
        if part.form == "value":
            if part.detail is None:
                raise NotCompiledError(f"world.{part.name} is a {part.kind.__name__}: make it a NumPy array")
            return part.detail
        record = self._record_type(program.layouts[part.name])
        return types.Array(record, 1, "C") if part.form == "population" else record

    def _record_type(self, layout: Layout) -> types.Record:
        """Two classes may have the same fields: an extra one, which takes no room, tells them apart."""
        plain = from_struct_dtype(layout.dtype)
        fields = [(name, {"type": f.type, "offset": f.offset}) for name, f in plain.fields.items()]
        marker = (f"{layout.name}#{id(layout.kind)}{self._name}", {"type": types.boolean, "offset": 0})
        record = types.Record([*fields, marker], plain.size, plain.aligned)
        _OWNERS[record] = self, layout
        return record

    # Calls

    def template(self, function: Rule) -> type:
        """What numba asks for the type of a call of `function`."""
        if function not in self._templates:
            translator = self

            class Call(AbstractTemplate):
                key = object()

                def generic(self, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
                    return translator._call(function, self.key, args, keywords)

            self._templates[function] = Call
        return self._templates[function]

    def method_type(self, method: Rule, record: types.Record) -> types.BoundFunction:
        call: Any = self.template(method)

        class Bound(call):
            def generic(self, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
                return super().generic((record, *args), keywords).as_method()

        return types.BoundFunction(Bound, record)

    def _call(self, function: Rule, key: object, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        declared = inspect.signature(function)
        try:
            declared.bind(*args, **keywords)
        except TypeError as error:
            raise errors.TypingError(f"{function.__name__}() is called wrongly: {error}") from None
        args = fold_arguments(
            declared,
            args,
            keywords,
            lambda index, name, given: types.unliteral(given),
            lambda index, name, default: types.Omitted(default),
            lambda index, name, rest: types.StarArgTuple(rest),
        )
        if (function, args) not in self._results:
            self._results[function, args] = errors.TypingError(f"{function.__name__}() calls itself")
            self._results[function, args] = result = self._compile(function, args)
            if not isinstance(result, Exception):
                cpu_target.target_context.insert_user_function(key, result.fndesc)
        result = self._results[function, args]
        if isinstance(result, Exception):
            raise errors.TypingError(str(result))
        return result.signature.replace(pysig=declared)

    def _compile(self, function: Rule, args: tuple[Any, ...]) -> Any:
        """numba's result, or its error. The first one is kept: its callers' errors only repeat it."""
        try:
            result = self._run_numba(self._adapt(function, args), args, outermost=False)
        except NotCompiledError:
            raise
        except Exception as error:  # numba reports what it cannot compile in many ways
            if self._refusal is None:
                self._refusal = explain(error, function.__code__)
            return errors.TypingError(f"{function.__name__}() cannot be compiled")
        if _is_users(function):
            refuse_lost_fractions(function.__code__, result.fndesc)
        return result

    def _run_numba(self, function: Rule, args: tuple[Any, ...], *, outermost: bool) -> Any:
        options = {"nopython": True, "no_cfunc_wrapper": True}
        # Inlining saves passing the whole world at every call.
        options |= {"nogil": True} if outermost else {"no_cpython_wrapper": True, "forceinline": True}
        # A wrong index in a user's rule must be an error, not a crash.
        if function.own:  # type: ignore[attr-defined]
            options["boundscheck"] = True
        flags = compiler.Flags()
        CPUTargetOptions.parse_as_flags(flags, options)
        flags.no_compile = not outermost
        contexts = cpu_target.typing_context, cpu_target.target_context
        return compiler.compile_extra(*contexts, function, args, None, flags, {}, library=self._library)

    # Names

    def _adapt(self, function: Any, args: tuple[Any, ...]) -> Any:
        """A copy of `function` that calls compiled helpers, and reads today's values of its constants."""
        code, names = function.__code__, dict(outside_names(function))
        if "__class__" in code.co_freevars and args and args[0] in _OWNERS:
            code = without_super(function, _OWNERS[args[0]][1].kind, names)
        reads: dict[str, list[tuple[str, ...]]] = {}
        for name, *attributes in logic(code).reads:
            if name in names:
                reads.setdefault(name, []).append(tuple(attributes))
        for name, chains in reads.items():
            refuse_shared_generators(code, name, names[name], chains)
            names[name] = self._stand_in(names[name], chains)
        cells = tuple(CellType(names.get(name)) for name in code.co_freevars)
        names["__name__"] = __package__  # where numba looks for the function when it is loaded again
        copy = FunctionType(code, names, function.__name__, function.__defaults__, cells)
        copy.__kwdefaults__ = function.__kwdefaults__
        copy.own = _is_users(function)  # type: ignore[attr-defined]
        return copy

    def _stand_in(self, value: Any, chains: list[tuple[str, ...]]) -> Any:
        """What numba is given for a value of which these chains of attributes are read."""
        if isinstance(value, FunctionType):
            ours = not _is_users(value) and value is not borrowed
            return _Helper(self.template(value)) if ours or not is_library(value.__module__) else value
        is_own_module = isinstance(value, ModuleType) and not is_library(value.__name__)
        is_own_class = isinstance(value, type) and not is_library(value.__module__)
        if all(chains) and (is_own_module or (is_own_class and not issubclass(value, Enum))):
            module = ModuleType(value.__name__)
            for name in {chain[0] for chain in chains if hasattr(value, chain[0])}:
                rest = [chain[1:] for chain in chains if chain[0] == name]
                setattr(module, name, self._stand_in(getattr(value, name), rest))
            return module
        return value


class _Helper:
    def __init__(self, template: type) -> None:
        self._numba_type_ = types.Function(template)


@infer_getattr
class _Methods(AttributeTemplate):
    key = types.Record
    metadata = {"target": "cpu"}  # the more specific target is asked before numba's look-up of fields

    def generic_resolve(self, record: types.Record, name: str) -> Any:
        if record not in _OWNERS or name in record.fields:
            return None
        translator, layout = _OWNERS[record]
        if name in layout.rules:
            return translator.method_type(layout.rules[name], record)
        if layout.kind is object:
            raise errors.TypingError(f"`p.{name}` is not a number or a switch among the parameters")
        if name in ("rng", "random"):
            raise errors.TypingError(f"`{name}` of an agent exists only in Python: use the rule's `rng`")
        if name in ("model", "unique_id") or hasattr(layout.kind, name):
            raise errors.TypingError(f"`{name}` of {layout.name} exists only in Python")
        raise errors.TypingError(f"{layout.name} has no field `{name}`: declare it, as in `{name}: float`")


def _is_users(function: Rule) -> bool:
    return not f"{function.__module__}".startswith(_OUR_MODELS)
