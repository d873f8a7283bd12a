"""Warnings, which point at the user's own line."""

import inspect
import warnings

from .fingerprint import is_library


class NotCompiledWarning(UserWarning):
    """A rule could not be compiled, so the model runs as plain Python."""


class NoEffectWarning(UserWarning):
    """Something that works in other Mesa models has no meaning in this paper. The text gives the remedy."""


def warn(message: str, category: type[Warning] = NoEffectWarning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and is_library(frame.f_globals.get("__name__")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
