"""Models by their ids: the five papers', those of installed packages, and the user's own.

An id never loads a file. Code comes only from the program that is running, its command line, or an
installed package, and so never from a link, a scenario or an upload.
"""

import linecache
import re
import warnings
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from .errors import InputError, explain, quote, unknown

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from .core import Model

ModelClass: TypeAlias = "type[Model[Any, Any]]"
M = TypeVar("M", bound=ModelClass)

REGISTRY = {
    "islands": "Islands",
    "knowledge_districts": "KnowledgeDistricts",
    "entrepreneurial_state": "EntrepreneurialState",
    "innovator_classes": "InnovatorClasses",
    "input_output": "InputOutput",
}
"""Each paper's id, which is also its folder, and the name of its class in that folder's `model.py`."""
ENTRY_POINTS = "innolab.models"
_ROUTES = ("static", "readyz", "jupyter", "room", "rooms")


@dataclass(frozen=True, eq=False)
class OwnModel:
    """One version of a model that is not a paper's. It travels to workers with its code."""

    id: str
    kind: ModelClass
    path: Path | None = None
    sources: dict[str, list[str]] = field(default_factory=dict, repr=False)
    """The lines of its file, as this version was loaded."""

    def __reduce__(self) -> tuple[Any, ...]:
        from .packing import pack

        pickled = pack(self.kind, self.sources)
        _travelled[self.id, pickled] = self
        return _arrive, (self.id, pickled, self.path and str(self.path))


Ref: TypeAlias = str | OwnModel
"""What a scenario holds of its model: a paper's id, or the very version of any other model."""

_by_id: dict[str, OwnModel] = {}
_by_class: dict[type, OwnModel] = {}
_travelled: dict[tuple[str, bytes], OwnModel] = {}


def _arrive(model_id: str, pickled: bytes, path: str | None) -> OwnModel:
    """Each version is unpacked once, so that it is compiled once."""
    from .packing import unpack

    if (key := (model_id, pickled)) not in _travelled:
        own = _travelled[key] = OwnModel(model_id, unpack(pickled), Path(path) if path else None)
        _by_id[own.id] = _by_class[own.kind] = own
    return _travelled[key]


def register(kind: M, model_id: str | None = None, path: Path | None = None) -> M:
    """Let scenarios, links and the dashboard find a model class by its id, in place of any earlier one.

    A subclass that gives itself no `about.id` is named after its class.
    """
    model_id = own_id(kind, model_id or "", kind.__name__)
    about = kind.about
    if "about" not in vars(kind):
        title = model_id.replace("_", " ").capitalize()
        about = replace(about, title=title, citation=f"A variant of: {about.citation}")
    kind.about = replace(about, id=model_id)
    sources = {name: linecache.getlines(name) for name in ([str(path.resolve())] if path else [])}
    _by_id[model_id] = _by_class[kind] = OwnModel(model_id, kind, path, sources)
    return kind


def own_id(kind: Any, given: str, otherwise: str) -> str:
    """The id that is `given`, or that the class declares for itself, or else one made of `otherwise`."""
    from .core import Model

    if not (isinstance(kind, type) and issubclass(kind, Model)):
        raise InputError(f"{quote(kind)} is not a model: it must be a subclass of innolab.models.Model.")
    if missing := [name for name in ("about", "Params", "Series", "rules") if not hasattr(kind, name)]:
        raise InputError(f"{kind.__name__} lacks `{missing[0]}`: 'innolab new' writes a model that has it.")
    inherited = {base.about.id for base in kind.__mro__[1:] if hasattr(base, "about")}
    declared = "" if kind.about.id in inherited else kind.about.id
    return check_id(given or declared or as_id(otherwise))


def as_id(name: str) -> str:
    """`MyIslands` and `my-islands` as `my_islands`."""
    return re.sub(r"[\W_]+", "_", re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name)).strip("_").lower()


def check_id(model_id: str) -> str:
    if model_id in REGISTRY or model_id in _ROUTES:
        raise InputError(f"The name {quote(model_id)} is taken: give your model, or its file, another.")
    if not re.fullmatch(r"[a-zA-Z][a-zA-Z0-9_-]{0,59}", model_id):
        raise InputError(
            f"A model cannot be called {quote(model_id)}, as that is its address: "
            "start with a letter, and use up to 60 of a-z, 0-9 and _."
        )
    return model_id


def find_model(model: "Ref | ModelClass") -> Ref:
    """The reference for an id or a class, or an `InputError`. It imports none of the papers' models."""
    if isinstance(model, OwnModel):
        return model
    if isinstance(model, type):
        stock = getattr(vars(model).get("about"), "id", "")
        if stock in REGISTRY and model is get_model(stock):
            return stock
        return _by_class.get(model) or _by_class[register(model)]
    if model in REGISTRY:
        return model
    if model not in _by_id and model in _installed():
        try:
            register(_installed()[model].load(), model)
        except Exception as error:
            raise InputError(f"The installed model {model} cannot be loaded: {explain(error)}") from None
    if model not in _by_id:
        hint = "A model of your own needs its .py file on the command line."
        raise unknown("model", model, [*REGISTRY, *_installed(), *_by_id], hint)
    return _by_id[model]


def get_model(model_id: "Ref | ModelClass") -> ModelClass:
    """The class of the model with this id, or an `InputError`."""
    found = find_model(model_id)
    if isinstance(found, OwnModel):
        return found.kind
    return getattr(import_module(f".{found}.model", __package__), REGISTRY[found])


def all_models() -> list[ModelClass]:
    """The papers' models and then the others. An installed one that is broken is left out, with a warning."""
    kinds = []
    for model_id in dict.fromkeys([*REGISTRY, *_installed(), *_by_id]):
        try:
            kinds.append(get_model(model_id))
        except InputError as error:
            warnings.warn(str(error), stacklevel=2)
    return kinds


def command_name(model: Ref) -> str:
    """What stands for MODEL in a command."""
    found = find_model(model)
    return found if isinstance(found, str) else str(found.path or found.id)


def source_of(model: Ref) -> tuple[list[str], str]:
    """The lines of Python that make a model's class available, and the name that it then has."""
    found, name = find_model(model), get_model(model).__name__
    if isinstance(found, str):
        return [f"from innolab.models import {name}"], name
    if found.path:
        loading = f"{name} = load_model_file({str(found.path)!r})"
        return ["from innolab.models import load_model_file", "", loading], name
    return ["from innolab.models import get_model", "", f"{name} = get_model({found.id!r})"], name


@cache
def with_agents(kind: ModelClass, agent_classes: tuple[type, ...]) -> ModelClass:
    """The model that `kind(agent_classes=...)` runs, as a class."""
    name = kind.__name__ + "".join(each.__name__ for each in agent_classes)
    return type(name, (kind,), {"agent_classes": agent_classes, "__module__": "__main__"})


@cache
def _installed() -> "dict[str, EntryPoint]":
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=ENTRY_POINTS)}
