"""The representative individual of section 8: fully informed, and so with no need to be simulated.

She knows every parameter but not where the islands lie, and would explore only away from the origin.
She weighs a period at home against the average period of one voyage. That counts just one period's
yield of the island that she would find, which is why the naive population can do better.
"""

from ..core import rule
from .params import Params


@rule
def critical_density(travel_cost: float, breakthrough_mean: float, home_productivity: float) -> float:
    """π* of eq. 14: she stays at home if islands are scarcer than this."""
    jump = 1 + breakthrough_mean
    return 1 / jump - 1 / home_productivity + travel_cost / (jump * home_productivity)


@rule
def stays_home(p: Params) -> bool:
    return p.island_density < critical_density(p.travel_cost, p.breakthrough_mean, p.home_productivity)


@rule
def expected_output(p: Params) -> float:
    """Q_M if she stays. Otherwise Q_E = ((1 + λ)(s* + τ) − βτ) / τ, for a voyage of τ = 1/π periods."""
    if stays_home(p):
        return p.home_productivity
    return (1 + p.breakthrough_mean) * (p.home_productivity * p.island_density + 1) - p.travel_cost
