"""What is measured in the districts economy."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..core import BaseSeries, Outcome, rule, series
from .agents import ABSORPTION, ENTRY, EXIT, MOVE, OWN_STEP, REGIONS, World
from .params import Params

if TYPE_CHECKING:
    from .model import KnowledgeDistricts

REGION_SERIES = ("one_district", "two_districts", "four_districts", "no_district")

_OPEN, _PRODUCTIVITY, _NOW, _SO_FAR, _SITES = range(5)
_REGIONAL = "Mean productivity of the region's open firms; missing when it has none."


class Series(BaseSeries):
    productivity: float = series("Productivity", "The unweighted mean over all open firms.", gaps=True)
    one_district: float = series(REGIONS[0], _REGIONAL, gaps=True)
    two_districts: float = series(REGIONS[1], _REGIONAL, gaps=True)
    four_districts: float = series(REGIONS[2], _REGIONAL, gaps=True)
    no_district: float = series(REGIONS[3], _REGIONAL, gaps=True)
    best_productivity: float = series("Best open firm", "The highest productivity in use.", gaps=True)
    own_steps: float = series("Own steps", "Firms that turned learning into a better technology.")
    absorptions: float = series("Copies", "Firms that absorbed a neighbour's technology.")
    moves: float = series("Moves", "Firms that moved to another cell.")
    total_own_steps: float = series("Own steps so far")
    total_absorptions: float = series("Copies so far")
    total_moves: float = series("Moves so far")
    exits: float = series("Exits")
    entries: float = series("Entries")
    open_firms: float = series("Open firms")
    output: float = series("Output")
    labour: float = series("Labour")
    wage: float = series("Wage")
    price: float = series("Price", "0 in a cycle with no output.")
    lowest_unit_cost: float = series("Lowest unit cost", "The wage over the best productivity.", gaps=True)
    research_spending: float = series("Research spending")
    dividends: float = series("Dividends", "All profits less all losses.")
    sight: float = series("View", "As set, or as drawn under Mixed.")
    jump: float = series("Jump", "As set, or as drawn under Mixed.")
    absorption_threshold: float = series("Absorption threshold", "As set, or as drawn under Mixed.")
    patent_duration: float = series("Patent duration", "As set, or as drawn under Mixed.")


def blank_tally() -> np.ndarray:
    """Open firms and their summed productivity by region, and firms by action: now, and since the start.

    The last rows count each region's closed and open sites by action. One count for all of them would
    make each firm wait for the one before.
    """
    return np.zeros((_SITES + 2 * len(REGIONS), ENTRY + 1))


@rule
def _ratio(total: float, count: float) -> float:
    return total / count if count > 0 else math.nan


@rule
def _add_up_sites(tally: np.ndarray) -> None:
    for region in range(len(REGIONS)):
        for action in range(ENTRY + 1):
            closed, opened = tally[_SITES + 2 * region, action], tally[_SITES + 2 * region + 1, action]
            tally[_OPEN, region] += opened
            tally[_NOW, action] += closed + opened


@rule
def _measure_actions(now: np.ndarray, so_far: np.ndarray, row: Series) -> None:
    for action in range(len(now)):
        so_far[action] += now[action]
    row.own_steps, row.total_own_steps = now[OWN_STEP], so_far[OWN_STEP]
    row.absorptions, row.total_absorptions = now[ABSORPTION], so_far[ABSORPTION]
    row.moves, row.total_moves = now[MOVE], so_far[MOVE]
    row.exits, row.entries = now[EXIT], now[ENTRY]


@rule
def measure(world: World, p: Params, row: Series) -> None:
    tally, market, conditions = world.tally, world.market, world.conditions
    tally[:_SO_FAR] = tally[_SITES:] = 0
    best = research = dividends = 0.0
    for firm in world.firms:
        region, in_use = firm.region, firm.productivity * firm.is_open
        tally[_SITES + 2 * region + firm.is_open, firm.action] += 1
        tally[_PRODUCTIVITY, region] += in_use
        best = max(best, in_use)
        research += firm.research_paid
        dividends += firm.profit
    _add_up_sites(tally)
    counts, sums = tally[_OPEN], tally[_PRODUCTIVITY]
    row.open_firms = counts[0] + counts[1] + counts[2] + counts[3]
    row.productivity = _ratio(sums[0] + sums[1] + sums[2] + sums[3], row.open_firms)
    row.one_district, row.two_districts = _ratio(sums[0], counts[0]), _ratio(sums[1], counts[1])
    row.four_districts, row.no_district = _ratio(sums[2], counts[2]), _ratio(sums[3], counts[3])
    row.best_productivity = best if row.open_firms else math.nan
    _measure_actions(tally[_NOW], tally[_SO_FAR], row)
    row.output, row.labour, row.wage, row.price = market.output, market.labour, market.wage, market.price
    row.lowest_unit_cost = _ratio(market.wage, best)
    row.research_spending, row.dividends = research, dividends
    row.sight, row.jump = conditions.sight, conditions.jump
    row.absorption_threshold = conditions.absorption_threshold
    row.patent_duration = conditions.patent_duration


def final(name: str, model: "KnowledgeDistricts") -> float:
    """The paper's statistic: the value after the last cycle, with no averaging over time."""
    return float(model.table(model.period)[0, model.columns.index(name)])


def dispersal_advantage(model: "KnowledgeDistricts") -> float:
    return final("no_district", model) - final("one_district", model)


def open_share(model: "KnowledgeDistricts") -> float:
    return final("open_firms", model) / model.params.sites


OUTCOMES = (
    Outcome("final_productivity", "Final productivity", partial(final, "productivity")),
    Outcome("dispersal_advantage", "No district less one district", dispersal_advantage),
    *(
        Outcome(f"final_{name}", f"Productivity, {label.lower()}", partial(final, name))
        for name, label in zip(REGION_SERIES, REGIONS, strict=True)
    ),
    Outcome("open_share", "Share of firms open", open_share, percent=True),
)
