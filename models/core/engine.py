"""Runs a model's rules, compiled or as plain Python, and keeps the series that they measure."""

import time
from typing import Any, Literal

import numpy as np

from ..errors import InputError, quote
from .compiler import NEEDS_ROOM, NotCompiledError, Rule, ending_of, pack
from .notices import NotCompiledWarning, warn
from .program import Part, Program
from .records import Population, Record

Mode = bool | Literal["when_ready"]
_SECONDS_TO_REPEAT_AN_ERROR = 2


class Engine:
    def __init__(self, model: Any, mode: Mode) -> None:
        self.model = model
        self.set_mode(mode)
        self.ending = 0
        self.rows = np.zeros((0, 0))
        self.members = np.zeros((0, 0, 0))
        self._packed: tuple[Any, Any] = None, None
        self._typed: tuple[Any, Any, Program] | None = None

    def set_mode(self, mode: Mode) -> None:
        if mode not in (True, False, "when_ready"):
            raise InputError(f'compiled cannot be {quote(mode)}: it must be True, False or "when_ready".')
        self.mode = mode
        self.is_compiled = mode not in (False, "when_ready")
        self.not_compiled: str | None = None

    def start(self) -> None:
        """Period 0."""
        model = self.model
        self.rows = np.zeros((0, len(model.Series.measures())))
        self.members = np.zeros((0, len(model.member_series), len(model.members)))
        self.run_to(0)

    def run_to(self, last: int) -> None:
        """Run towards period `last`. Plain Python stops after one period, so that Python has its turn."""
        model, first = self.model, self.model.period + 1
        if last >= len(self.rows):
            more = max(last + 1, model.params.periods + 1, 2 * len(self.rows)) - len(self.rows)
            self.rows, self.members = _longer(self.rows, more), _longer(self.members, more)
        code = self._code()
        if code is None or (first == 0 and model.roster.first_values):
            model.period, self.ending = self._run_plain(first)
        else:
            model.period, self.ending = self._run_compiled(code, first, last)
        if self.ending == NEEDS_ROOM:
            self.ending = 0
            model.make_room()

    def _run_plain(self, period: int) -> tuple[int, int]:
        model, rules, ending = self.model, self.model.rules, 0
        with model.roster.held():
            if period == 0:
                rules.start(model.world, model.params, model.rng)
                model.roster.restore_first_values()
            else:
                ending = ending_of(rules.period(model.world, model.params, model.rng))
        if ending < 0:
            return period - 1, ending
        row, names = model.Series(), model.Series.measures()
        vars(row).update(dict.fromkeys(names, 0.0))
        rules.measure(model.world, model.params, row)
        row.measure(model.world, model.params)
        self.rows[period] = [getattr(row, name) for name in names]
        rules.measure_members(model.world, model.params, self.members[period])
        return period, ending

    def _run_compiled(self, code: Rule, first: int, last: int) -> tuple[int, int]:
        model = self.model
        if self._packed[0] is not model.params:
            self._packed = model.params, pack(model.params)
        world = tuple(map(_as_records, model.world))
        rows = self.rows.view(model.Series.dtype()).reshape(-1) if self.rows.size else np.zeros(last + 1, [])
        try:
            return code(world, self._packed[1], model.rng, rows, self.members, first, last)
        except (ArithmeticError, IndexError, ValueError, AssertionError) as error:
            self._repeat(error, first, last)
            raise

    def _repeat(self, error: Exception, first: int, last: int) -> None:
        """Compiled code does not say where it failed. The run is lost, so let plain Python fail too."""
        deadline = time.monotonic() + _SECONDS_TO_REPEAT_AN_ERROR
        for period in range(first, last + 1):
            try:
                ending = self._run_plain(period)[1]
            except type(error) as again:
                raise again from None
            except Exception:
                return
            if ending or time.monotonic() > deadline:
                return

    # Choosing the code

    def _code(self) -> Rule | None:
        """The compiled loop for the rules as they are at this moment, if it is wanted and to be had."""
        if not self.mode:
            return None
        try:
            program = self._program()
            self._check_agents(program)
            code = program.code(compile_now=self.mode != "when_ready")
        except NotCompiledError as refusal:
            self.set_mode(False)
            self.not_compiled = f"{refusal}."
            message = f"{refusal}. So this model runs as plain Python: the same rules, but slower."
            warn(message, NotCompiledWarning)
            return None
        self.is_compiled = code is not None
        return code

    def _program(self) -> Program:
        model = self.model
        if self._typed:
            world, rules, program = self._typed
            if world is model.world and rules == self._stamp() and program.survey.is_current():
                return program
        parts = tuple(map(_describe, model.world._fields, model.world))
        program = Program.of(model.rules, model.Series, type(model.params), parts)
        self._typed = model.world, self._stamp(), program
        for name in program.unmeasured:
            warn(f"Nothing measures the series {name}: give it a value in a `measure` method of Series.")
        return program

    def _stamp(self) -> tuple[Any, ...]:
        return self.model.rules, type(self.model.params), self.model.roster.turnover

    def _check_agents(self, program: Program) -> None:
        """Compiled code gives a whole population the same rules."""
        if not isinstance(self.model.rng, np.random.Generator):
            raise NotCompiledError("model.rng is not a NumPy Generator")
        for label, layout in program.layouts.items():
            part = getattr(self.model.world, label)
            population = part.population if isinstance(part, Record) else part
            if population.patched or len(population.kinds) > 1:
                for name, method in layout.rules.items():
                    others = (getattr(kind, name, None) for kind in population.kinds)
                    if name in population.patched or any(other is not method for other in others):
                        raise NotCompiledError(
                            f"Only some of world.{label} have their own `{name}`. To compile it, "
                            "give them all one class, with a field that tells them apart"
                        )

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_typed": None, "_packed": (None, None)}


def _longer(array: np.ndarray, more: int) -> np.ndarray:
    longer = np.zeros((len(array) + more, *array.shape[1:]))
    longer[: len(array)] = array
    return longer


def _as_records(part: Any) -> Any:
    """A part of the world as compiled rules see it."""
    if type(part) is np.ndarray:
        return part
    if type(part) is Population:
        return part.rows
    return part.population.rows[part.index] if isinstance(part, Record) else part


def _describe(name: str, part: Any) -> Part:
    if isinstance(part, np.ndarray):
        return Part(name, "array", np.ndarray, (part.dtype, part.ndim, part.flags["C"], part.flags["W"]))
    if type(part) is Population:
        return Part(name, "population", part.kind, part.rows.dtype)
    if isinstance(part, Record):
        return Part(name, "record", type(part), part.population.rows.dtype)
    if isinstance(part, np.random.Generator):
        return Part(name, "generator", type(part), None)
    try:
        import numba

        return Part(name, "value", type(part), None if isinstance(part, list | set) else numba.typeof(part))
    except Exception:
        return Part(name, "value", type(part), None)
