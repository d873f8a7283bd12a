"""Vitali, Tedeschi and Gallegati (2013), rerun. Importing a section declares its cells and experiments."""

from . import classes, facts, policies, table  # noqa: F401
from .design import paper

__all__ = ["paper"]
