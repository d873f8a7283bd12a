"""The parameters, which hold the whole economy. The defaults are the paper's appendix."""

from collections import Counter
from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from ..core import BaseParams, InputError, Matrix, Names, Source, Spec, Vector, param, quote

MAX_INDUSTRIES = 500
MAX_INDUSTRY_PERIODS = 500_000
MAX_NAME = 500
MOST_MONEY = 1e24

ASSUMPTIONS = (
    "rd_intensity",
    "rd_productivity",
    "rd_elasticity",
    "spillovers_sent",
    "innovation_size",
    "asymptotic_shares",
    "share_adjustment",
)
"""What a real input-output table says nothing about."""


class Params(BaseParams):
    rd_multiplier: float = param(
        1.0,
        "R&D in every industry",
        "Multiplies every industry's R&D intensity: 0 closes the laboratories, 2 doubles their budgets.",
        symbol="×θ",
        valid=(0, 100),
        slider=(0, 3, 0.05),
        main=True,
    )
    spillover_multiplier: float = param(
        1.0,
        "Knowledge spillovers",
        "Multiplies how much every industry learns from the others' R&D.",
        symbol="×η",
        valid=(0, 1000),
        slider=(0, 8, 0.25),
        main=True,
    )
    innovation_size: float = param(
        0.005,
        "Size of an innovation",
        "The rise in an industry's labour productivity that each innovation brings.",
        symbol="σ",
        valid=(0, 1),
        slider=(0, 0.02, 0.0005),
        main=True,
    )
    expected_value: bool = param(
        False,
        "Take out the luck",
        "Every industry gets exactly its expected number of innovations, so all seeds give one run.",
        source=Source.ADDITION,
        note="the paper always draws from eq. 9",
        printed=False,
        main=True,
    )
    rd_intensity: Vector = param(
        (0.005, 0.1, 0.02, 0.005, 0.005),
        "R&D intensity",
        "The share of last period's sales that the industry spends on R&D.",
        symbol="θ",
        valid=(0, 1),
        slider=(0, 0.3, 0.001),
        main=True,
    )
    rd_productivity: Vector = param(
        (12.0, 80.0, 30.0, 12.0, 10.0),
        "Productivity of R&D",
        "Scales the number of innovations that the industry gets from a given effort.",
        symbol="γ",
        valid=(0, 10_000),
        slider=(0, 150, 1),
        group="Innovation",
    )
    rd_elasticity: Vector = param(
        (0.3, 0.8, 0.4, 0.2, 0.2),
        "Returns to R&D",
        "The percentage rise in innovations when the industry's R&D rises by 1%.",
        symbol="α",
        valid=(0.01, 1),
        slider=(0.05, 0.95, 0.05),
        group="Innovation",
    )
    spillover_form: Literal["inside", "printed"] = param(
        "inside",
        "Form of eq. 10",
        "Whether the relevance η of another industry's R&D stands inside the power α or before it.",
        options={"inside": "η inside the power", "printed": "As printed"},
        source=Source.FITTED,
        note="chosen on Table 1, which the printed form overshoots; not a published erratum",
        printed="printed",
        group="Spillovers",
    )
    spillovers_sent: Vector = param(
        (1.0,) * 5,
        "Knowledge sent",
        "Multiplies the industry's row of the spillover matrix: how useful its R&D is to the others.",
        symbol="×ηᵢ",
        valid=(0, 1000),
        slider=(0, 10, 0.25),
        group="Spillovers",
    )
    spillover_matrix: Matrix = param(
        (
            (0.0, 0.0, 0.0, 0.0, 0.0),
            (10.0, 0.0, 12.0, 10.0, 8.0),
            (8.0, 0.0, 0.0, 15.0, 10.0),
            (5.0, 0.0, 0.0, 0.0, 8.0),
            (0.0, 0.0, 0.0, 0.0, 0.0),
        ),
        "Spillover matrix",
        "How relevant the row industry's R&D is to the column industry; 1 everywhere if left empty.",
        symbol="η",
        valid=(0, 10_000),
        live=False,
        group="Spillovers",
    )
    asymptotic_shares: Vector = param(
        (0.05, 0.15, 0.2, 0.25, 0.35),
        "What the rich consume",
        "The good's weight in consumption once households are very rich; scaled to add up to one.",
        symbol="b*",
        valid=(0, 1000),
        slider=(0, 1, 0.005),
        group="Households",
    )
    share_adjustment: float = param(
        0.001,
        "Speed of changing tastes",
        "The part of the gap to the rich households' shares that closes for each unit of extra consumption.",
        symbol="τ",
        valid=(0, 1e9),
        stops=(0, 1e-9, 1e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.003, 0.005),
        group="Households",
    )
    cap_adjustment: bool = param(
        True,
        "Tastes never overshoot",
        "Shares stop at their long-run values; without this, eq. 17 is unstable in a rich economy.",
        source=Source.ADDITION,
        note="never binds in the benchmark's 100 periods",
        printed=False,
        group="Households",
    )
    labour_growth: float = param(
        0.0,
        "Growth of the workforce",
        "The growth of the labour supply in each period.",
        symbol="ν",
        valid=(-0.05, 0.2),
        slider=(0, 0.03, 0.001),
        group="Households",
    )
    discount_rate: float = param(
        0.05,
        "Discount rate",
        "How much less the next period counts in the present value of consumption; it changes no decision.",
        symbol="δ",
        valid=(0, 0.99),
        slider=(0.01, 0.15, 0.005),
        live=False,
        group="Households",
    )
    periods: int = param(
        100,
        "Periods",
        "The length of the run.",
        symbol="T",
        valid=(1, 10_000),
        slider=(20, 500, 10),
        group="Run",
    )
    industries: Names = param(
        ("1 Low-tech", "2 High-tech", "3 Medium-tech", "4 Low-tech", "5 Low-tech"),
        "Industries",
        f"The names of the industries, up to {MAX_INDUSTRIES}; every list has an entry for each.",
        live=False,
        group="The economy at the start",
    )
    input_coefficients: Matrix = param(
        (
            (0.35, 0.0, 0.1, 0.2, 0.0),
            (0.0, 0.3, 0.15, 0.1, 0.1),
            (0.1, 0.2, 0.25, 0.15, 0.1),
            (0.2, 0.1, 0.1, 0.3, 0.1),
            (0.1, 0.1, 0.15, 0.05, 0.3),
        ),
        "Input coefficients",
        "Units of the row good that go into one unit of the column good.",
        symbol="A",
        valid=(0, 1e6),
        live=False,
        group="The economy at the start",
    )
    labour_coefficients: Vector = param(
        (0.245, 0.2, 0.21, 0.195, 0.395),
        "Labour coefficients",
        "Production workers for each unit of output.",
        symbol="l",
        valid=(1e-12, 1e12),
        live=False,
        group="The economy at the start",
    )
    output: Vector = param(
        (1000.0,) * 5,
        "Gross output",
        "Each industry's output in period 0.",
        symbol="x",
        valid=(1e-12, MOST_MONEY),
        live=False,
        group="The economy at the start",
    )
    prices: Vector = param(
        (1.0,) * 5,
        "Prices",
        "Each good's price in period 0.",
        symbol="p",
        valid=(1e-6, 1e6),
        live=False,
        group="The economy at the start",
    )
    rd_labour: Vector = param(
        (3.0, 50.0, 10.0, 3.0, 3.0),
        "R&D workers",
        "Each industry's R&D workers in period 0.",
        symbol="lᴿ",
        valid=(0, MOST_MONEY),
        live=False,
        group="The economy at the start",
    )
    rd_materials: Matrix = param(
        (
            (1.0, 0.0, 0.0, 0.0, 0.0),
            (1.0, 50.0, 5.0, 1.0, 1.0),
            (0.0, 0.0, 5.0, 0.0, 0.0),
            (0.0, 0.0, 0.0, 1.0, 0.0),
            (0.0, 0.0, 0.0, 0.0, 1.0),
        ),
        "R&D materials",
        "Units of the row good in the column industry's R&D in period 0; if left empty, an R&D worker "
        "uses what a production worker does.",
        symbol="Zₛ",
        valid=(0, MOST_MONEY),
        live=False,
        group="The economy at the start",
    )
    consumption_shares: Vector = param(
        (0.262, 0.219, 0.146, 0.149, 0.224),
        "Consumption shares",
        "Each good's weight in consumption in period 0; scaled to add up to one.",
        symbol="b",
        valid=(0, 1000),
        live=False,
        group="The economy at the start",
    )
    initial_consumption: float = param(
        1334.0,
        "Initial consumption",
        "Total consumption in period 0.",
        symbol="c",
        formerly="consumption",
        valid=(1e-9, MOST_MONEY),
        live=False,
        group="The economy at the start",
    )
    labour_supply: float = param(
        1314.0,
        "Labour supply",
        "The workforce in period 0, all of it employed.",
        symbol="lᵐᵃˣ",
        valid=(1e-9, MOST_MONEY),
        live=False,
        group="The economy at the start",
    )
    wage: float = param(
        1.0,
        "Wage",
        "The unit of account, the same in every industry and period.",
        symbol="w",
        valid=(1e-6, 1e6),
        live=False,
        group="The economy at the start",
    )

    @property
    def printed_spillovers(self) -> bool:
        return self.spillover_form == "printed"

    def members(self) -> Names:
        return self.industries

    def unused(self) -> set[str]:
        unused = set()
        if not (self.spillover_multiplier and any(self.spillovers_sent)):
            unused |= {"spillover_form", "spillover_matrix"}
        if not self.share_adjustment or self.asymptotic_shares == self.consumption_shares:
            unused |= {"cap_adjustment"}
        return unused

    def departures(self) -> list[Spec]:
        """In any economy but the paper's, its R&D parameters and tastes are assumptions as well."""
        if self.input_coefficients == self.spec("input_coefficients").default:
            return super().departures()
        note = "an input-output table says nothing about it"
        assumed = [replace(self.spec(name), source=Source.ASSUMED, note=note) for name in ASSUMPTIONS]
        return [*super().departures(), *assumed]

    @model_validator(mode="after")
    def _check_economy(self) -> Self:
        check_names(self.industries)
        self._check_lengths()
        for name in ("consumption_shares", "asymptotic_shares"):
            if not sum(getattr(self, name)) > 1e-12:
                raise InputError(f"{name} cannot all be 0: give at least one good a positive share.")
        self._check_productive()
        if self.periods > (most := MAX_INDUSTRY_PERIODS // len(self.industries)):
            raise InputError(f"periods cannot be {self.periods} with so many industries: the most is {most}.")
        return self

    def _check_productive(self) -> None:
        """Some plan must leave a surplus of every good. Columns that add up to less than 1 ensure it."""
        costs = [sum(column) for column in zip(*self.input_coefficients, strict=True)]
        if max(costs) > 1 - 1e-9 and not np.abs(np.linalg.eigvals(self.input_coefficients)).max() < 1 - 1e-9:
            hungriest = self.industries[costs.index(max(costs))]
            raise InputError(
                "With these input_coefficients the industries use up more than they make: "
                f"lower the column of {quote(hungriest)}, which needs the most."
            )

    def _check_lengths(self) -> None:
        count = len(self.industries)
        for name, spec in self.specs().items():
            value = getattr(self, name)
            if spec.kind == "vector" and len(value) != count:
                raise InputError(
                    f"{name} has {len(value)} numbers but there are {count} industries: give one for each."
                )
            if spec.kind != "matrix" or (not value and name != "input_coefficients"):
                continue
            if len(value) != count or any(len(row) != count for row in value):
                raise InputError(
                    f"{name} does not fit {count} industries: give {count} rows of {count} numbers."
                )


def check_names(names: Names) -> None:
    if not 1 <= len(names) <= MAX_INDUSTRIES:
        raise InputError(f"There cannot be {len(names)} industries: the model takes 1 to {MAX_INDUSTRIES}.")
    for name, times in Counter(names).items():
        if not name.strip() or len(name) > MAX_NAME:
            raise InputError(f"An industry cannot be called {quote(name)}: use 1 to {MAX_NAME} characters.")
        if times > 1:
            raise InputError(f"{times} industries are called {quote(name)}: give each its own name.")
