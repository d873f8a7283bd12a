"""Running a paper's cells with a journal, so that nothing is simulated twice.

The runner's own journal forgets a run when its measure's module changes at all. Here that module also
holds the claims and figures, which get mended, so runs are kept under what decides their numbers.
"""

import ast
import hashlib
import inspect
import textwrap
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from functools import cache, partial
from importlib.metadata import version
from itertools import compress, starmap
from pathlib import Path
from typing import Any

import numpy as np

from ..running.jobs import Result
from ..running.journal import Journal
from ..running.runner import run_jobs
from ..scenarios.scenario import Scenario
from .paper import Cell, Paper
from .plan import Effort, each_run, gather, job_of
from .samples import Sample


def run_cells(
    paper: Paper,
    effort: Effort,
    journal: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> dict[str, Sample]:
    """Every cell's sample, running only what `journal` lacks. The options are those of `run_jobs`."""
    model = _describe_model(paper.model)
    keys = {
        name: hashlib.sha256((model + _describe_cell(c)).encode()).digest() for name, c in paper.cells.items()
    }

    def key(cell: Cell, number: int) -> bytes:
        return keys[cell.name][:8] + number.to_bytes(4)

    def results(kept: Journal) -> Generator[Result, None, None]:
        lacking = [kept.get(key(*run), 0) is None for run in each_run(paper, effort)]
        missing = starmap(job_of, compress(each_run(paper, effort), lacking))
        with closing(run_jobs(missing, workers=workers, scheduler=scheduler)) as fresh:
            for index, run in enumerate(each_run(paper, effort)):
                result = None if lacking[index] else kept.get(key(*run), index)
                if result is None:
                    result = next(fresh)
                    kept.add([(key(*run), result)])
                progress(index + 1)
                yield result

    with closing(Journal(journal)) as kept, closing(results(kept)) as ordered:
        return gather(paper, effort, ordered)


def _describe_model(model_id: str) -> str:
    """The release, the model's own code, and a run that shows any change in the core beneath it."""
    model = Scenario(model_id).run()
    files = sorted(Path(inspect.getfile(type(model))).parent.glob("*.py"))
    code = [_logic(path.read_text("utf-8")) for path in files if path.stem not in ("views", "presets")]
    return repr((version("innolab"), code, hashlib.sha256(model.table().tobytes()).digest()))


def _describe_cell(cell: Cell) -> str:
    scenario = cell.scenario
    settings = (scenario.params.values(), scenario.seed, scenario.changes)
    return repr(settings) + _describe((cell.measure, cell.vary), set())


def _describe(thing: Any, seen: set[Any]) -> str:
    """A value; or a function's code, with the constants and the functions of ours that it names."""
    if isinstance(thing, partial):
        thing = (thing.func, thing.args, thing.keywords)
    if isinstance(thing, Mapping):
        thing = list(thing.items())
    if isinstance(thing, np.ndarray | set | frozenset):
        thing = thing.tolist() if isinstance(thing, np.ndarray) else sorted(thing, key=repr)
    if isinstance(thing, list | tuple):
        return repr([_describe(part, seen) for part in thing])
    function = inspect.unwrap(thing) if callable(thing) else None
    if not inspect.isfunction(function):
        return "" if inspect.ismodule(thing) else repr(thing).partition(" at 0x")[0]
    if function in seen or (seen and not function.__module__.startswith("innolab.")):
        return function.__qualname__
    seen.add(function)
    code, names = _source(function.__code__)
    named = [function.__globals__[name] for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    return code + _describe((named, enclosed, function.__defaults__, function.__kwdefaults__), seen)


@cache
def _source(code: Any) -> tuple[str, list[str]]:
    """A function's logic and the names in it."""
    inner = [_source(constant) for constant in code.co_consts if inspect.iscode(constant)]
    names = sorted({*code.co_names, *(name for _, names in inner for name in names)})
    try:
        return _logic(textwrap.dedent(inspect.getsource(code))), names
    except (OSError, SyntaxError):  # typed at a prompt, or a lambda in the middle of a statement
        constants = [constant for constant in code.co_consts if not inspect.iscode(constant)]
        return repr((code.co_code, code.co_names, constants, inner)), names


def _logic(source: str) -> str:
    """Source code without its layout, comments or prose."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value:
            node.value = ""
    return ast.dump(tree)
