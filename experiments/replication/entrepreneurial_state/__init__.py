"""Dosi et al. (2021), rerun table by table. Importing a module declares its cells and experiments."""

from . import baseline, conclusions, crowding, direct, facts, misses, ranking, sensitivity, tables  # noqa: F401
from .design import paper

__all__ = ["paper"]
