"""A model's rules as one compiled function: found in memory, else on disk, else compiled now."""

import inspect
import pickle
import sys
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from . import cache as disk
from .compiler import Layout, NotCompiledError, Rule, Rules, ending_of, params_dtype, plain_loop
from .fingerprint import Survey, fingerprint, is_library, logic
from .series import BaseSeries

_MOST_PROGRAMS = 64
_COMPILER = ("translation", "borrowing", "parents", "refusals")
_programs: dict[Any, "Program"] = {}
_loaded: dict[str, Any] = {}


class Part(NamedTuple):
    """The type of one part of a world. `form` is population, record, array, generator or value."""

    name: str
    form: str
    kind: type
    detail: Any


class Program:
    """Its `key` covers all that the code depends on: rules, helpers, constants, types and the compiler."""

    def __init__(self, rules: Rules, series: type[BaseSeries], params: type, parts: tuple[Part, ...]) -> None:
        self.survey = survey = Survey()
        self.parts = parts
        self.layouts = {
            part.name: Layout(part.kind.__name__, part.detail, kind=part.kind)
            for part in parts
            if part.form in ("population", "record")
        }
        self.params = Layout("p", params_dtype(params))
        self.row = Layout(series.__name__, series.dtype(), kind=series)
        survey.add([rules.start, rules.period, rules.measure, rules.measure_members])
        if survey.watch(series, "measure") is not BaseSeries.measure:
            survey.attributes.add("measure")
            rules = replace(rules, measure=_with_own_series(rules.measure))
        self._find_methods()
        self.unmeasured = [name for name in series.measures() if name not in survey.attributes]
        survey.add([(part.name, part.form, str(part.detail)) for part in parts])
        survey.add([self.params.dtype, self.row.dtype])
        self.loop = plain_loop(rules)
        self._digest = survey.digest()
        self._refusal: NotCompiledError | None = None

    @classmethod
    def of(cls, *what: Any) -> "Program":
        """The program for these arguments of the constructor, as their code is now."""
        program = _programs.get(what)
        if program is None or not program.survey.is_current():
            if len(_programs) >= _MOST_PROGRAMS:
                _programs.clear()
            program = _programs[what] = cls(*what)
        return program

    def code(self, *, compile_now: bool) -> Rule | None:
        """The compiled loop; None if it would have to be compiled first. Or a `NotCompiledError`."""
        if self._digest not in _loaded:
            if self._refusal is None:
                try:
                    self._fetch(compile_now)
                except NotCompiledError as refusal:
                    self._refusal = refusal
                except Exception as error:
                    why = " ".join(str(error).split())[:150]
                    self._refusal = NotCompiledError(f"numba does not work ({type(error).__name__}: {why})")
            if self._refusal:
                raise NotCompiledError(str(self._refusal))
        return _loaded[self._digest].entry_point if self._digest in _loaded else None

    def _find_methods(self) -> None:
        """Every method with the name of an attribute that the rules use, and so on from those."""
        tried: set[str] = set()
        while names := sorted(self.survey.attributes - tried):
            tried.update(names)
            for label, layout in {**self.layouts, "": self.row}.items():
                for name in names:
                    if name in (layout.dtype.names or ()) or not hasattr(layout.kind, name):
                        continue
                    method = inspect.getattr_static(layout.kind, name)
                    if type(method) is FunctionType and not is_library(method.__module__):
                        layout.rules[name] = self.survey.watch(layout.kind, name)
                        self.survey.add((label, name, method))
                        if "__class__" in method.__code__.co_freevars:  # `super()` may reach any parent
                            self.survey.add(layout.kind)

    @cached_property
    def _lines(self) -> str:
        """A refusal names a file and a line, which the key is deaf to."""
        codes = [function.__code__ for function in self.survey.functions]
        return fingerprint([(Path(c.co_filename).name, c.co_firstlineno, c.co_linetable) for c in codes])[:8]

    def _fetch(self, compile_now: bool) -> None:
        key = f"{self._digest}-{_compiler_digest()}"
        if stored := disk.read(key):
            try:
                _loaded[self._digest] = _load(stored)
                return
            except Exception:  # whole, but of no use here: compile afresh
                pass
        refusal_key = f"{key}-refused-{self._lines}"
        if refusal := disk.read(refusal_key):
            raise NotCompiledError(refusal.decode())
        if not compile_now:
            return
        from .translation import Translator

        try:
            result, stored = Translator(key).compile_program(self)
        except NotCompiledError as error:
            if error.lasting:
                disk.write(refusal_key, str(error).encode())
            raise
        _loaded[self._digest] = result
        if stored:
            disk.write(key, stored)


def _with_own_series(measure: Rule) -> Rule:
    def measure_all(world: Any, p: Any, row: Any) -> None:
        measure(world, p, row)
        row.measure(world, p)

    return measure_all


def _load(stored: bytes) -> Any:
    """numba's own cache would first import all that it can compile, which takes longer than most runs."""
    from numba.core.compiler import CompileResult
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.registry import cpu_target
    from numba.core.runtime import rtsys

    with global_compiler_lock:
        rtsys.initialize(cpu_target.target_context)
        return CompileResult._rebuild(cpu_target.target_context, *pickle.loads(stored))


@cache
def _compiler_digest() -> str:
    import numba
    from numba.core.registry import cpu_target

    if numba.config.DISABLE_JIT:
        raise NotCompiledError("NUMBA_DISABLE_JIT is set")
    sources = [Path(__file__).with_name(f"{name}.py") for name in _COMPILER]
    ours = [logic(function.__code__).text for function in (plain_loop, ending_of)]
    ours += [path.read_text("utf-8").encode() for path in sources]
    machine = cpu_target.target_context.codegen().magic_tuple()
    versions = sys.version_info[:2], numba.__version__, np.__version__
    return fingerprint(ours, machine, versions, numba.config.BOUNDSCHECK, int(numba.config.OPT))[:12]
