"""The parameters: those of innovation, and here those of credit, entry, wages and the start."""

from typing import Self

from pydantic import model_validator

from ..core import InputError, Source, param
from .innovation_params import InnovationParams


class Params(InnovationParams):
    capital_requirement: float = param(
        0.08,
        "Bank's capital requirement",
        "The equity that the bank holds for each unit that it lends.",
        symbol="ν",
        valid=(0.001, 1),
        slider=(0.02, 0.3, 0.01),
        main=True,
    )
    capital_weight: float = param(
        0.3,
        "Weight of capital in credit",
        "Credit is shared out by firms' capital with this weight, and by their equity with the rest.",
        symbol="λ",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        group="Credit",
    )
    deposit_markdown: float = param(
        0.0013,
        "Bank's margin on deposits",
        "Deposits earn this share less than loans. It is the bank's only profit, and so drives growth.",
        symbol="ω",
        valid=(0, 1),
        slider=(0, 0.005, 0.0001),
        source=Source.FITTED,
        note="term from Delli Gatti et al. (2005), where it is 0.002; fitted to Figure 1's final output",
        printed=0,
        group="Credit",
    )
    cost_markup: float = param(
        1.1,
        "Cost of capital over interest",
        "A unit of capital costs this many times the interest rate.",
        symbol="g",
        valid=(1, 100),
        slider=(1, 2, 0.05),
        group="Credit",
    )
    bankruptcy_cost: float = param(
        1.0,
        "Cost of bankruptcy",
        "Failing would cost a firm this many times its output squared, which makes large firms careful.",
        symbol="c",
        valid=(0.001, 1000),
        slider=(0.1, 10, 0.1),
        group="Credit",
    )

    exit_equity: float = param(
        0.01,
        "Equity at which firms fail",
        "A firm whose equity falls below this is replaced.",
        valid=(0, 1000),
        slider=(0.001, 0.05, 0.001),
        source=Source.FITTED,
        note="model-read from Figure 5; the text says 0",
        printed=0,
        group="Exit and entry",
    )
    entrant_equity: float = param(
        0.15,
        "Entrant's equity",
        "The equity of the firm that replaces a failed one.",
        valid=(1e-6, 1e6),
        slider=(0.1, 2, 0.05),
        source=Source.FITTED,
        note="not stated; fitted to Table 1's bankruptcy ratios",
        group="Exit and entry",
    )
    entrant_capital: float = param(
        1.0,
        "Entrant's capital",
        "The capital that counts towards an entrant's first loan.",
        valid=(1e-6, 1e6),
        slider=(0.5, 5, 0.1),
        source=Source.ASSUMED,
        note="not stated; gives about the incumbents' equity ratio",
        group="Exit and entry",
    )

    wage_persistence: float = param(
        0.8,
        "Persistence of wages",
        "The share of last period's wage that carries over.",
        symbol="α₁",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        group="Wages",
    )
    wage_pass_through: float = param(
        0.5,
        "Wage share of a gain",
        "How much of a rise in productivity is added to the next wage.",
        symbol="α₂",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        group="Wages",
    )
    initial_wage: float = param(
        0.005,
        "First wage",
        "The wage of the first firms and of every entrant.",
        symbol="w₀",
        valid=(0, 10),
        live=False,
        group="Wages",
    )
    capital_labour_ratio: float = param(
        1.0,
        "Capital per worker",
        "A firm hires one worker for this much capital.",
        symbol="x",
        valid=(0.001, 1000),
        group="Wages",
    )

    n_firms: int = param(
        100,
        "Firms",
        "The number of firms, which stays the same.",
        symbol="F",
        valid=(1, 10_000),
        slider=(10, 500, 10),
        live=False,
        group="Start and length",
    )
    periods: int = param(
        1000,
        "Periods",
        "The length of a run.",
        symbol="T",
        valid=(1, 20_000),
        slider=(100, 2000, 100),
        group="Start and length",
    )
    initial_productivity: float = param(
        0.1,
        "First productivity",
        "Every firm's output per unit of capital at the start.",
        symbol="φ₀",
        valid=(0.001, 100),
        slider=(0.05, 0.15, 0.01),
        live=False,
        group="Start and length",
    )
    initial_capital: float = param(
        5.0,
        "First capital",
        "Every firm's capital at the start.",
        symbol="K₀",
        valid=(0.001, 1e6),
        live=False,
        group="Start and length",
    )
    initial_loans: float = param(
        3.0,
        "First loan",
        "Every firm's debt at the start; the rest of its capital is equity.",
        symbol="L₀",
        valid=(0.001, 1e6),
        live=False,
        group="Start and length",
    )

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for low, high in [("single_band", "collaborator_band"), ("step_min", "step_max")]:
            if getattr(self, low) > getattr(self, high):
                raise InputError(f"{low} cannot be more than {high}, which is {getattr(self, high):g}.")
        for low, high in [("exit_equity", "entrant_equity"), ("initial_loans", "initial_capital")]:
            if getattr(self, low) >= getattr(self, high):
                raise InputError(f"{low} must be less than {high}, which is {getattr(self, high):g}.")
        if self.groups_grow and self.group_size > self.largest_group:
            raise InputError(f"group_size cannot be more than largest_group, which is {self.largest_group}.")
        return self
