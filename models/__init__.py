"""The models, and the registry through which everything else finds them.

Nothing here loads Mesa or numba until a model is asked for, so that a misspelt name is refused at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import aliases  # noqa: F401
from .errors import InputError, unknown

if TYPE_CHECKING:
    from .core import Model

REGISTRY = {
    "islands": "Islands",
    "knowledge_districts": "KnowledgeDistricts",
    "entrepreneurial_state": "EntrepreneurialState",
    "innovator_classes": "InnovatorClasses",
    "input_output": "InputOutput",
}
"""Each model's id, which is also its folder, and the name of its class in that folder's `model.py`."""

__all__ = ["REGISTRY", "InputError", "Model", "all_models", "get_model"]
__all__ += REGISTRY.values()


def get_model(model_id: str) -> "type[Model[Any, Any]]":
    """The class of the model with this id, or an `InputError`."""
    if model_id not in REGISTRY:
        raise unknown("model", model_id, REGISTRY)
    return getattr(import_module(f".{model_id}.model", __name__), REGISTRY[model_id])


def all_models() -> "list[type[Model[Any, Any]]]":
    return [get_model(model_id) for model_id in REGISTRY]


def __getattr__(name: str) -> Any:
    """Lets `from innolab.models import Islands` load that model alone."""
    if name == "Model":
        return import_module(".core", __name__).Model
    for model_id, class_name in REGISTRY.items():
        if class_name == name:
            return get_model(model_id)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
