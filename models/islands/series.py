"""What is measured in the islands economy."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..core import BaseSeries, Outcome, rule, series
from .agents import World
from .params import Params
from .representative import expected_output
from .sea import EXPLORER, IMITATOR

if TYPE_CHECKING:
    from .model import Islands

ADOPTION_CURVES = 6
_LARGEST_LOG_LEVEL = 69  # a level past 1e30 is of use only as a logarithm


class Series(BaseSeries):
    log_gdp: float = series("Log GDP", "Missing in a period when nobody mines.", gaps=True)
    miners: float = series("Miners")
    explorers: float = series("Explorers")
    imitators: float = series("Imitators")
    known_islands: float = series("Known islands")
    colonised_islands: float = series("Colonised islands")
    leading_island: float = series(
        "Leading island", "The number of the island with the most miners, or 0 when nobody mines."
    )
    leading_miners: float = series("Miners on the leading island")
    reach_x: float = series("East or west", "The largest |x| of a known island: x* of footnote 7.")
    reach_y: float = series("North or south", "The largest |y| of a known island: y* of footnote 7.")
    first_island_miners: float = series("Island 1", "Miners on the first island.")
    second_island_miners: float = series("Island 2", "Miners on the second island.")
    net_output: float = series(
        "Naive population",
        "Output less travel costs, per head; in the lone-island economy only, and up to 1e30.",
        gaps=True,
    )
    rational_output: float = series(
        "Representative individual",
        "What she expects a period, at home or exploring; in the lone-island economy only.",
        gaps=True,
    )


MEMBER_SERIES = {"adoption": series("Miners on a leading island")}


@rule
def measure(world: World, p: Params, row: Series) -> None:
    explorers = imitators = 0
    for islander in world.islanders:
        explorers += islander.role == EXPLORER
        imitators += islander.role == IMITATOR
    row.log_gdp = world.sea.log_gdp
    row.miners = p.n_agents - explorers - imitators
    row.explorers = explorers
    row.imitators = imitators
    row.known_islands = world.sea.known
    row.colonised_islands = world.sea.colonised
    row.first_island_miners = world.islands[0].miners
    row.second_island_miners = world.islands[1].miners
    row.reach_x = max(world.sea.east, -world.sea.west)
    row.reach_y = max(world.sea.north, -world.sea.south)
    measure_leader(world, row)
    measure_rationality(world, p, explorers, row)


@rule
def measure_leader(world: World, row: Series) -> None:
    number = most = 0
    for rank in range(world.sea.colonised):
        island = world.islands[world.colonies[rank]]
        if island.miners > most:
            number, most = island.index + 1, island.miners
    row.leading_island = number
    row.leading_miners = most


@rule
def measure_rationality(world: World, p: Params, explorers: int, row: Series) -> None:
    """The two lines of Figure 13."""
    row.rational_output = expected_output(p) if p.from_lone_island else math.nan
    row.net_output = math.nan
    if p.from_lone_island and not world.sea.log_gdp > _LARGEST_LOG_LEVEL:
        gdp = math.exp(world.sea.log_gdp) if world.sea.colonised else 0.0
        row.net_output = (gdp - p.travel_cost * explorers) / max(1, p.n_agents)


@rule
def measure_adoption(world: World, p: Params, out: np.ndarray) -> None:
    """An island gets a free curve once it has 3% of the agents, and keeps it until it is deserted."""
    followed = world.followed
    for curve in range(ADOPTION_CURVES):
        out[0, curve] = world.islands[followed[curve]].miners if followed[curve] >= 0 else 0
    for rank in range(world.sea.colonised):
        island = world.islands[world.colonies[rank]]
        if island.miners >= max(2.0, 0.03 * p.n_agents):
            free, taken = -1, False
            for turn in range(ADOPTION_CURVES):
                curve = (island.index + turn) % ADOPTION_CURVES
                taken = taken or followed[curve] == island.index
                free = curve if followed[curve] < 0 else free
            if not taken and free >= 0:
                followed[free] = island.index
                out[0, free] = island.miners
    for curve in range(ADOPTION_CURVES):
        if out[0, curve] == 0:
            followed[curve] = -1


def filled_log_gdp(model: "Islands") -> np.ndarray:
    """Log GDP, with the last value carried through the periods in which nobody mines."""
    log_gdp = model.history["log_gdp"]
    return log_gdp[np.maximum.accumulate(np.where(np.isnan(log_gdp), 0, np.arange(len(log_gdp))))]


def growth(model: "Islands") -> float:
    """Eq. 9."""
    log_gdp = filled_log_gdp(model)
    return (log_gdp[-1] - log_gdp[0]) / model.period if model.period else math.nan


def volatility(model: "Islands") -> float:
    return float(np.diff(filled_log_gdp(model)).std()) if model.period else math.nan


def final_log_gdp(model: "Islands") -> float:
    return filled_log_gdp(model)[-1]


def mining_share(model: "Islands") -> float:
    history = model.history
    agents = history["miners"] + history["explorers"] + history["imitators"]
    return history["miners"].mean() / agents.mean()


def discoveries(model: "Islands") -> float:
    return float(np.ptp(model.history["known_islands"]))


OUTCOMES = (
    Outcome("growth", "GDP growth a period", growth, percent=True),
    Outcome("final_log_gdp", "Final log GDP", final_log_gdp),
    Outcome("volatility", "Volatility of growth", volatility, percent=True, lower_is_better=True),
    Outcome("mining_share", "Share of time spent mining", mining_share, percent=True),
    Outcome("discoveries", "Islands discovered", discoveries),
)
