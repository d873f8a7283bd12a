"""Warnings, which point at the user's own line."""

import inspect
import warnings
from collections.abc import Iterable
from difflib import get_close_matches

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


def warn_if_misspelt(name: str, known: Iterable[str], noun: str) -> None:
    """Any new attribute may be set, as in Mesa. One that is nearly a known name is probably a slip."""
    for meant in get_close_matches(name, known, n=1, cutoff=0.9):
        warn(f"{name} is not a {noun}, so the paper's rules do not read it. Did you mean '{meant}'?")
