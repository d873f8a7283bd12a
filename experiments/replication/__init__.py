"""Each paper's published results, rerun and judged by one rule.

A paper's module has its model's id for a name and declares `paper`; `paper.py` shows how.
"""

from .paper import Claim, Findings, NotRun, Paper, Value, get_paper, has_paper
from .plot import Plot
from .samples import Runs, Sample

__all__ = [
    "Claim",
    "Findings",
    "NotRun",
    "Paper",
    "Plot",
    "Runs",
    "Sample",
    "Value",
    "get_paper",
    "has_paper",
]
