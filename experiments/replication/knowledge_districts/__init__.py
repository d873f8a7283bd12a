"""Antonelli and Ferraris (2011), rerun: patents (Tables 5 and 6), districts (Tables 2-4) and output."""

from . import dynamics, patents, regions
from .summary import paper

__all__ = ["dynamics", "paper", "patents", "regions"]
