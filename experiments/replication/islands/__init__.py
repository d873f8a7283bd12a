"""Fagiolo and Dosi (2003), section by section. Importing a section declares its cells and experiments."""

from . import bounded, diffusion, econometrics, exploration, growth, rationality, volatility  # noqa: F401
from .design import paper

__all__ = ["paper"]
