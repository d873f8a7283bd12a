"""Why a rule is not compiled, in one line that gives the file and the line."""

import dis
import re
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np
from numba.core import ir, types

from .compiler import NotCompiledError


def explain(error: Exception, code: CodeType) -> NotCompiledError:
    """What numba raised while compiling `code`, in plain words."""
    why = f"{_place(code, _line(error, code))}: {_reason(error)}"
    return NotCompiledError(why, lasting=not isinstance(error, MemoryError | OSError))


def refuse_shared_generators(code: CodeType, name: str, value: Any, chains: list[tuple[str, ...]]) -> None:
    if _draws_globally(value, chains):
        why = "a draw from Python's or NumPy's shared generator ignores the seed: draw from `rng`"
        raise NotCompiledError(f"{_place(code, _first_line(code, name))}: {why}", lasting=True)


def refuse_lost_fractions(code: CodeType, compiled: Any) -> None:
    """numba would drop the fraction without a word. Plain Python warns when there is one."""
    for statement, call in compiled.calltypes.items():
        if isinstance(statement, ir.SetAttr):
            given, held = compiled.typemap[statement.value.name], call.args[1]
            if isinstance(given, types.Float) and isinstance(held, types.Integer):
                why = f"`{statement.attr}` holds whole numbers: round with int(), or annotate it float"
                raise NotCompiledError(f"{_place(code, statement.loc.line)}: {why}", lasting=True)


def _draws_globally(value: Any, chains: list[tuple[str, ...]]) -> bool:
    """numba would quietly draw from a generator of its own instead."""
    if isinstance(value, ModuleType):
        is_numpys = value is np and any(chain[:1] == ("random",) for chain in chains)
        return is_numpys or value.__name__ in ("random", "numpy.random")
    return type(getattr(value, "__self__", None)).__name__ in ("Random", "RandomState")


def _place(code: CodeType, line: int) -> str:
    return f"{Path(code.co_filename).name}, line {line}, in {code.co_name}"


def _first_line(code: CodeType, name: str) -> int:
    steps = (step for step in dis.get_instructions(code) if step.argval == name and step.positions)
    return next((step.positions.lineno or 0 for step in steps if step.positions), code.co_firstlineno)


def _line(error: Exception, code: CodeType) -> int:
    file = re.escape(Path(code.co_filename).name)
    place = getattr(error, "loc", None)
    if place and place.filename == code.co_filename:
        return int(place.line)
    named = re.search(rf'{file}(?:", line | \()(\d+)', str(error))
    return int(named[1]) if named else code.co_firstlineno


def _reason(error: Exception) -> str:
    """The sentence that matters, out of numba's page of them."""
    text = re.sub(r"\x1b\[\d*m", "", str(error))
    text = re.sub(r"Record\(.*?(\w+)#\d+\w+\[.*?;(?:True|False)\)", r"\1", text)
    if found := re.search(r"Untyped global name '(\w+)'", text):
        return f"numba does not know `{found[1]}`: it takes numbers, tuples, NumPy arrays and functions"
    if found := re.search(r"NameError: name '(\w+)'", text):
        return f"`{found[1]}` is not defined"
    if found := re.search(r"(\w+\(\) (?:is called wrongly|calls itself).*)", text):
        return found[1]
    if found := re.search(r">>> (.+)", text):
        return f"numba cannot compile {found[1][:120]}"
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in")]
    return (lines[0].partition(". Raised from")[0][:160] if lines else type(error).__name__).rstrip(".")
