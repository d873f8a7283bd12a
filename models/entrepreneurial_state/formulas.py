"""The formulas that agents decide by, apart from the state that they act on.

A technology is a pair (A, B): the goods that a worker makes with the machine, and the machines that a
worker builds.
"""

import math

from numpy.random import Generator

from ..core import rule
from .params import Params


@rule
def lifetime_cost(a: float, b: float, p: Params) -> float:
    """Eq. 10, in wages: a machine's price plus the cost of making `payback` goods. Lower is better."""
    return (1 + p.capital_markup) / b + p.payback / a


@rule
def success_chance(skill: float, researchers: float) -> float:
    """Eqs. 5 and 6. Effort is counted in researchers, as the text says, and not in money."""
    return 1 - math.exp(-skill * researchers)


@rule
def radical_chance(knowledge_to_gdp: float, p: Params) -> float:
    """Eqs. 12 and 24, with the exponent's sign reversed: as printed, knowledge would hinder discovery."""
    return 1 / (1 + math.exp(min(700.0, -p.radical_steepness * (knowledge_to_gdp - p.radical_midpoint))))


@rule
def pays_back(net_price: float, saving_per_good: float, p: Params) -> bool:
    """Eqs. 14 and 22, multiplied out because the saving can be zero or negative."""
    return net_price <= p.payback * saving_per_good


@rule
def bounded_growth(new: float, old: float) -> float:
    """A relative change in eq. 17. The bound of one half is ours."""
    return min(0.5, max(-0.5, new / old - 1))


@rule
def entrant_size(p: Params, rng: Generator) -> float:
    """An entrant's cash or capital, relative to the survivors' mean."""
    return p.entrant_low + (p.entrant_high - p.entrant_low) * rng.random()


@rule
def any_of(count: int, rng: Generator) -> int:
    """One of 0 to `count` - 1, each as likely."""
    return int(count * rng.random())
