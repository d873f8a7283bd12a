"""The models, and the registry through which everything else finds them.

Nothing here loads Mesa or numba until a model is asked for, so that a misspelt name is refused at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import aliases  # noqa: F401
from .errors import InputError
from .model_file import load_model_file
from .registry import REGISTRY, all_models, command_name, get_model, register, source_of

if TYPE_CHECKING:
    from .core import Model

__all__ = [
    "REGISTRY",
    "InputError",
    "Model",
    "all_models",
    "command_name",
    "get_model",
    "load_model_file",
    "register",
    "source_of",
]
__all__ += REGISTRY.values()


def __getattr__(name: str) -> Any:
    """Lets `from innolab.models import Islands` load that model alone."""
    if name == "Model":
        return import_module(".core", __name__).Model
    for model_id, class_name in REGISTRY.items():
        if class_name == name:
            return get_model(model_id)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
