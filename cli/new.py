"""`innolab new`: a file with a model of your own."""

import keyword
import re
import shlex
import tomllib
from pathlib import Path
from string import Template
from typing import Annotated

import typer

from .. import assets
from ..models import REGISTRY
from ..models.errors import InputError, unknown
from ..models.registry import as_id, check_id
from .console import say
from .options import Force

TEMPLATES = Path(assets.__file__).with_name("templates")
_IMPORTED = {"innolab", "mesa", "numba", "numpy", "pandas", "solara", "copy", "random", "statistics", "types"}


def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="It is written to NAME.py.")],
    parent: Annotated[
        str | None,
        typer.Option("--from", metavar="MODEL", help="The model to vary; a small whole one if left out."),
    ] = None,
    force: Force = False,
) -> None:
    """Write a short, working model to change: a variant of a paper's, or a whole one."""
    path = Path(name if name.lower().endswith(".py") else f"{name}.py")
    model_id = check_id(as_id(path.stem) or path.stem)
    if path.stem in _IMPORTED:
        raise InputError(
            f"{path.name} would hide the module {path.stem} from your scripts: give another name."
        )
    if parent is not None and parent not in REGISTRY:
        raise unknown("model to vary", parent, REGISTRY)
    words = {"file": path.name, "id": model_id, "title": model_id.replace("_", " ").capitalize()}
    if parent:
        words |= tomllib.loads((assets.PAPERS / parent / "variant.toml").read_text("utf-8"))
        words |= {"model": parent, "parent": REGISTRY[parent]}
    template = Template((TEMPLATES / ("variant.txt" if parent else "model.txt")).read_text("utf-8"))
    class_name = model_id.title().replace("_", "")
    if keyword.iskeyword(class_name) or class_name in re.findall(r"\w+", template.safe_substitute(words)):
        class_name = f"My{class_name}"

    from ..experiments.scenarios.files import write_atomic

    write_atomic(path, template.substitute(words, name=class_name), force)
    say(f"Wrote {path}. Open it with: innolab serve {shlex.quote(path.as_posix())}")
