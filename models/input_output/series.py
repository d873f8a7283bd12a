"""What is measured in the input-output economy."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..core import BaseSeries, Outcome, rule, series
from .agents import World
from .params import Params

if TYPE_CHECKING:
    from .model import InputOutput


class Series(BaseSeries):
    consumption: float = series("Consumption", "At the prices of period 0.")
    gdp: float = series("GDP", "Consumption plus R&D materials, at the prices of period 0.")
    npv: float = series("Present value so far", "Discounted consumption, added up from period 1.")
    discounted_consumption: float = series("Discounted consumption", "What this period adds to the NPV.")
    gdp_growth: float = series("GDP growth", "Undefined in period 0.", percent=True, gaps=True)
    gross_output: float = series("Gross output", "Of all industries, at the prices of period 0.")
    employment: float = series("Employment")
    rd_employment_share: float = series("R&D workers", "As a share of employment.", percent=True)
    innovations: float = series("Innovations", "In all industries.")


MEMBER_SERIES = {
    "productivity": series("Labour productivity", "1 in period 0."),
    "employment_share": series("Share of employment", "Production and R&D workers.", percent=True),
    "output_share": series("Share of gross output", "At the prices of period 0.", percent=True),
    "consumption_share": series("Share of consumption", "At the prices of period 0.", percent=True),
    "price": series("Price", "In the unit of the wage."),
}


@rule
def measure(world: World, p: Params, row: Series) -> None:
    output = employment = researchers = innovations = 0.0
    for industry in world.industries:
        output += industry.output
        employment += industry.employment
        researchers += industry.rd_labour
        innovations += industry.innovations
    households = world.households
    row.consumption = households.consumption
    row.gdp = world.markets.gdp
    row.npv = households.present_value
    row.discounted_consumption = households.discount_factor * households.consumption
    row.gdp_growth = world.markets.gdp_growth
    row.gross_output = output
    row.employment = employment
    row.rd_employment_share = researchers / employment
    row.innovations = innovations


@rule
def measure_industries(world: World, p: Params, out: np.ndarray) -> None:
    output = employment = 0.0
    for industry in world.industries:
        output += industry.output
        employment += industry.employment
    for industry in world.industries:
        out[0, industry.index] = industry.productivity
        out[1, industry.index] = industry.employment / employment
        out[2, industry.index] = industry.output / output
        out[3, industry.index] = industry.consumption_share
        out[4, industry.index] = industry.price


def npv(model: "InputOutput") -> float:
    """Section 4.b: the sum of (1 - δ)^t c[t], from period 1."""
    return model.history["npv"][-1]


def growth(model: "InputOutput") -> float:
    """The arithmetic mean of the periods' GDP growth rates."""
    return model.history["gdp_growth"][1:].mean() if model.period else math.nan


def final_consumption(model: "InputOutput") -> float:
    return model.history["consumption"][-1]


def rd_employment(model: "InputOutput") -> float:
    return model.history["rd_employment_share"].mean()


def structural_change(model: "InputOutput") -> float:
    """The smallest share of workers who must change industry to get from the first period to the last."""
    shares = model.by_industry("employment_share")
    return np.abs(shares[-1] - shares[0]).sum() / 2


OUTCOMES = (
    Outcome("npv", "Present value of consumption", npv),
    Outcome("growth", "GDP growth a period", growth, percent=True),
    Outcome("final_consumption", "Final consumption", final_consumption),
    Outcome("rd_employment", "Workers in R&D, on average", rd_employment, percent=True),
    Outcome("structural_change", "Jobs moved between industries", structural_change, percent=True),
)
