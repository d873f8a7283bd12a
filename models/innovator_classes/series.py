"""What is measured in the economy of innovator classes."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..core import BaseSeries, Outcome, rule, series
from .agents import COLLABORATOR, IMITATOR, SINGLE, World
from .params import Params

if TYPE_CHECKING:
    from .model import InnovatorClasses


class Series(BaseSeries):
    output: float = series("Output")
    technology: float = series("Mean technology", "Productivity, averaged over firms.")
    bankruptcy_ratio: float = series("Firms failing", "As a share of all firms.", percent=True)
    equity_ratio: float = series("Equity ratio", "Opening equity over capital; mean of firms.", percent=True)
    equity: float = series("Firms' equity")
    equity_growth: float = series(
        "Growth of firms' equity", "The paper's growth rate.", percent=True, gaps=True
    )
    capital: float = series("Capital")
    investment: float = series("Investment", "The change in capital.", gaps=True)
    wage: float = series("Mean wage")
    output_per_capital: float = series(
        "Output over capital", "Productivity in which large firms count for more."
    )
    best_technology: float = series("Best technology", "The highest productivity.")
    technology_sd: float = series("Spread of productivity", "Its standard deviation over firms.")
    equity_ratio_sd: float = series("Spread of the equity ratio", "Its standard deviation over firms.")
    top_share: float = series("Largest firm", "Its share of all positive equity.", percent=True)
    singles: float = series("Single innovators")
    collaborators: float = series("Collaborators")
    imitators: float = series("Imitators")
    single_successes: float = series("Alone", "Successes of single innovators so far.")
    collaborator_successes: float = series("In groups", "Successes of collaborators so far, one a member.")
    imitator_successes: float = series("By imitation", "Successes of imitators so far.")
    research: float = series("Firms' own R&D")
    public_spending: float = series("Public funds")
    tax_revenue: float = series("Tax collected")
    policy_cost: float = series("Public funds over output", percent=True)
    bank_equity: float = series("Bank's equity")
    credit: float = series("Credit")
    interest_rate: float = series("Interest rate", "Weighted by loans.", percent=True, gaps=True)
    bad_debt: float = series("Bad debt")
    failed_equity: float = series("Size of failures", "The opening equity of all the firms that failed.")
    smallest_failure: float = series("Smallest failure", "By opening equity.", gaps=True)
    largest_failure: float = series("Largest failure", "By opening equity.", gaps=True)


MEMBER_SERIES = {
    "class_loans": series("Share of credit", "Held by this period's successful firms.", percent=True),
    "class_interest": series("Interest paid", "By this period's successful firms."),
    "class_failures": series("Failures", "Among this period's successful firms."),
    "class_bad_debt": series("Bad debt", "Left by this period's successful firms."),
    "class_capital": series("Capital", "Of this period's successful firms."),
    "class_profit": series("Expected profit", "Of this period's successful firms, before prices are drawn."),
}


@rule
def measure(world: World, p: Params, row: Series) -> None:
    industry, bank, started = world.industry, world.bank, world.industry.now > 0
    row.output, row.equity, row.capital = industry.output, industry.equity, industry.capital
    row.output_per_capital = industry.output / industry.capital
    row.investment = industry.capital - industry.previous_capital if started else math.nan
    solvent = industry.previous_equity > 0
    row.equity_growth = industry.equity / industry.previous_equity - 1 if solvent else math.nan
    row.single_successes = industry.single_successes
    row.collaborator_successes = industry.collaborator_successes
    row.imitator_successes = industry.imitator_successes
    row.public_spending, row.tax_revenue = world.state.spending, world.state.revenue
    row.policy_cost = world.state.spending / industry.output
    row.bank_equity, row.credit, row.bad_debt = bank.equity, bank.credit, bank.bad_debt
    row.interest_rate = bank.interest_rate if started else math.nan
    _measure_firms(world, p, row)
    _measure_spread(world, p, row)
    _measure_failures(world, p, row)


@rule
def _measure_firms(world: World, p: Params, row: Series) -> None:
    singles = collaborators = imitators = 0
    research = wages = largest = solvent_equity = 0.0
    for firm in world.firms:
        singles += firm.role == SINGLE
        collaborators += firm.role == COLLABORATOR
        imitators += firm.role == IMITATOR
        research += firm.research
        wages += firm.wage
        largest = max(largest, firm.equity)
        solvent_equity += max(firm.equity, 0.0)
    row.singles, row.collaborators, row.imitators = singles, collaborators, imitators
    row.research, row.wage = research, wages / p.n_firms
    row.top_share = largest / solvent_equity if solvent_equity > 0 else 0.0


@rule
def _measure_spread(world: World, p: Params, row: Series) -> None:
    """Sums are taken from the first firm's values, so that a tiny spread is not lost in rounding."""
    first = world.firms[0]
    base, base_ratio = first.productivity, first.opening_equity / first.capital
    best = leads = lead_squares = gaps = gap_squares = 0.0
    for firm in world.firms:
        lead, gap = firm.productivity - base, firm.opening_equity / firm.capital - base_ratio
        leads, lead_squares = leads + lead, lead_squares + lead * lead
        gaps, gap_squares = gaps + gap, gap_squares + gap * gap
        best = max(best, firm.productivity)
    row.technology, row.best_technology = base + leads / p.n_firms, best
    row.equity_ratio = base_ratio + gaps / p.n_firms
    row.technology_sd = _deviation(leads, lead_squares, p.n_firms)
    row.equity_ratio_sd = _deviation(gaps, gap_squares, p.n_firms)


@rule
def _deviation(total: float, squares: float, count: int) -> float:
    return math.sqrt(max(0.0, squares - total * total / count) / count)


@rule
def _measure_failures(world: World, p: Params, row: Series) -> None:
    failures, total, smallest, largest = 0, 0.0, math.inf, 0.0
    for firm in world.firms:
        if firm.failed:
            failures += 1
            total += firm.opening_equity
            smallest, largest = min(smallest, firm.opening_equity), max(largest, firm.opening_equity)
    row.bankruptcy_ratio, row.failed_equity = failures / p.n_firms, total
    row.smallest_failure = smallest if failures else math.nan
    row.largest_failure = largest if failures else math.nan


@rule
def measure_classes(world: World, p: Params, out: np.ndarray) -> None:
    """Figures 7 and 8 and footnotes 13 and 14: totals over each class's successful firms."""
    out.fill(0.0)
    for firm in world.firms:
        if firm.succeeded:
            column = firm.role - SINGLE
            out[0, column] += firm.loan / world.bank.credit
            out[1, column] += firm.interest_rate * firm.loan
            out[2, column] += firm.failed
            out[3, column] += firm.bad_debt()
            out[4, column] += firm.capital
            out[5, column] += firm.profit_at(1.0, p)


def time_mean(name: str, model: "InnovatorClasses") -> float:
    """The mean of a series from period 1 on, leaving out any gaps."""
    values = model.history[name][1:]
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else math.nan


def output_trend(model: "InnovatorClasses") -> float:
    output = model.history["output"]
    return math.log(output[-1] / output[0]) / model.period if model.period else math.nan


def technology_gain(model: "InnovatorClasses") -> float:
    return time_mean("technology", model) / model.params.initial_productivity - 1


OUTCOMES = (
    Outcome("growth", "Mean growth of firms' equity", partial(time_mean, "equity_growth"), percent=True),
    Outcome("technology_gain", "Mean technology, over the start", technology_gain, percent=True),
    Outcome("output_trend", "Output growth a period", output_trend, percent=True),
    Outcome(
        "bankruptcies",
        "Firms failing a period",
        partial(time_mean, "bankruptcy_ratio"),
        percent=True,
        lower_is_better=True,
    ),
    Outcome(
        "concentration",
        "Largest firm's share",
        partial(time_mean, "top_share"),
        percent=True,
        lower_is_better=True,
    ),
    Outcome(
        "cost",
        "Public funds over output",
        partial(time_mean, "policy_cost"),
        percent=True,
        lower_is_better=True,
    ),
)
