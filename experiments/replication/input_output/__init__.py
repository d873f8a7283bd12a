"""Los (2000), rerun: Table 1, the typical run of Figures 1-4 and the best R&D intensities of Figures 5-10."""

from . import optima, scenarios, typical_run
from .summary import paper

__all__ = ["optima", "paper", "scenarios", "typical_run"]
