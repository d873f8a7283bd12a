"""The parameters of the innovator classes."""

from typing import Literal, Self

from pydantic import model_validator

from ..core import BaseParams, InputError, Names, Source, Spec, param

Policy = Literal["none", "all", "collaborative", "single", "single_and_collaborative"]
Classes = Literal["all", "single", "collaborative", "single_and_collaborative"]


class Params(BaseParams):
    rd_share: float = param(
        0.2,
        "Share of profit for R&D",
        "The part of a positive profit that a firm spends on R&D in the next period.",
        symbol="σ",
        valid=(0, 1),
        slider=(0, 0.5, 0.01),
        main=True,
    )
    policy: Policy = param(
        "none",
        "Who gets public funds",
        "The firms whose R&D the state adds to.",
        options={
            "none": "Nobody",
            "all": "All firms",
            "collaborative": "Collaborators",
            "single": "Single innovators",
            "single_and_collaborative": "Singles and collaborators",
        },
        main=True,
    )
    classes: Classes = param(
        "all",
        "Ways to innovate",
        "The classes open to firms. Those who would have joined a closed class join an open one.",
        options={
            "all": "All three",
            "single": "Only alone",
            "collaborative": "Only together",
            "single_and_collaborative": "No imitation",
        },
        main=True,
    )
    rd_effectiveness: float = param(
        2.0,
        "Effectiveness of R&D",
        "How fast the chance of success rises with R&D per unit of capital.",
        symbol="β",
        valid=(0, 1000),
        slider=(0, 5, 0.1),
        main=True,
    )
    capital_requirement: float = param(
        0.08,
        "Bank's capital requirement",
        "The equity that the bank holds for each unit that it lends.",
        symbol="ν",
        valid=(0.001, 1),
        slider=(0.02, 0.3, 0.01),
        main=True,
    )

    single_band: float = param(
        0.02,
        "Band of single innovators",
        "A firm whose chance of success is within this share of the best one works alone.",
        symbol="γ₁",
        valid=(0, 1),
        slider=(0.01, 0.05, 0.01),
        group="Innovation",
    )
    collaborator_band: float = param(
        0.1,
        "Band of collaborators",
        "The other firms within this share of the best chance collaborate; the rest imitate.",
        symbol="γ₂",
        valid=(0, 1),
        slider=(0.05, 0.3, 0.01),
        group="Innovation",
    )
    group_size: int = param(
        2,
        "Firms in a group",
        "Collaborators are dealt into groups of this size; those left over do nothing.",
        valid=(2, 1000),
        slider=(2, 5, 1),
        note="footnote 5",
        group="Innovation",
    )
    step_min: float = param(
        0.0,
        "Smallest innovation",
        "The least by which an innovation raises productivity, as a share of it.",
        symbol="δ₁",
        valid=(0, 1),
        group="Innovation",
    )
    step_max: float = param(
        0.02,
        "Largest innovation",
        "The most by which an innovation raises productivity, as a share of it.",
        symbol="δ₂",
        valid=(0, 1),
        slider=(0, 0.04, 0.002),
        group="Innovation",
    )
    pooling: Literal["summed", "joint", "unanimous"] = param(
        "summed",
        "How a group succeeds",
        "Section 3.2 says that a group pools its R&D; section 2.1, that every member must succeed.",
        options={
            "summed": "R&D intensities add up",
            "joint": "Joint R&D over joint capital",
            "unanimous": "Every member must succeed",
        },
        source=Source.FITTED,
        note="chosen on Table 1's share of successful collaborators",
        printed="unanimous",
        group="Innovation",
    )
    share_technology: bool = param(
        True,
        "Groups share technology",
        "A successful group builds on its best member's technology, rather than each on its own.",
        source=Source.ADDITION,
        note="not in the text; chosen on Figure 6",
        printed=False,
        group="Innovation",
    )

    funding_rule: Literal["matching_grant", "tax"] = param(
        "matching_grant",
        "How funds are raised",
        "The text shares out a tax on profits; the costs in Figure 10 are those of doubling firms' own R&D.",
        options={"matching_grant": "Matching grant, no tax", "tax": "Tax on profits, shared out"},
        source=Source.FITTED,
        note="chosen on Figure 10",
        printed="tax",
        group="Public funds",
    )
    tax_rate: float = param(
        0.1,
        "Tax on profits",
        "The share of a positive profit that the state collects.",
        symbol="τ",
        valid=(0, 1),
        slider=(0, 0.25, 0.01),
        group="Public funds",
    )
    eligibility: Literal["by_rule", "latest_success", "last_period", "this_period"] = param(
        "by_rule",
        "What qualifies a firm",
        "How the state tells a firm's class. By rule, a matching grant goes by the firm's latest "
        "innovation, and the tax by an innovation in the last period.",
        options={
            "by_rule": "As the funding rule has it",
            "latest_success": "Its latest innovation",
            "last_period": "Innovating last period",
            "this_period": "Its class this period",
        },
        source=Source.ASSUMED,
        note="the text is unclear; the other readings were tried against Figure 9",
        group="Public funds",
    )
    grant_effect: Literal["chance", "sorting", "binding"] = param(
        "chance",
        "Grants and classes",
        "Whether a grant only raises the chance of success, also counts when firms are sorted into "
        "classes, or keeps a firm in the class that it was funded for.",
        options={
            "chance": "Leave classes alone",
            "sorting": "Count in the sorting",
            "binding": "Keep a firm in its class",
        },
        source=Source.ASSUMED,
        note="not stated; the other readings were tried against Figure 9",
        group="Public funds",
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

    @property
    def singles_allowed(self) -> bool:
        return self.classes != "collaborative"

    @property
    def groups_allowed(self) -> bool:
        return self.classes != "single"

    @property
    def imitation_allowed(self) -> bool:
        return self.classes == "all"

    @property
    def pools_capital(self) -> bool:
        return self.pooling == "joint"

    @property
    def needs_unanimity(self) -> bool:
        return self.pooling == "unanimous"

    @property
    def funds_everyone(self) -> bool:
        return self.policy == "all"

    @property
    def funds_singles(self) -> bool:
        return self.policy in ("single", "single_and_collaborative")

    @property
    def funds_collaborators(self) -> bool:
        return self.policy in ("collaborative", "single_and_collaborative")

    @property
    def funds_anyone(self) -> bool:
        return self.policy != "none"

    @property
    def levies_tax(self) -> bool:
        return self.funds_anyone and self.funding_rule == "tax"

    @property
    def funds_by_current_class(self) -> bool:
        return self.eligibility == "this_period"

    @property
    def needs_fresh_success(self) -> bool:
        return self.eligibility == "last_period" or (self.eligibility == "by_rule" and self.levies_tax)

    @property
    def grants_sort(self) -> bool:
        return self.grant_effect == "sorting"

    @property
    def grants_bind(self) -> bool:
        return self.grant_effect == "binding"

    def members(self) -> Names:
        return ("Single innovators", "Collaborators", "Imitators")

    def unused(self) -> set[str]:
        conditions = [
            (self.funds_anyone, {"funding_rule", "grant_effect"}),
            (self.levies_tax, {"tax_rate"}),
            (self.funds_singles or self.funds_collaborators, {"eligibility"}),
            (self.groups_allowed, {"group_size", "pooling", "share_technology"}),
            (self.singles_allowed and self.groups_allowed, {"single_band"}),
            (self.imitation_allowed, {"collaborator_band"}),
        ]
        return {name for acts, names in conditions if not acts for name in names}

    def departures(self) -> list[Spec]:
        """Other readings of the policies are marked too: they were tried with Figure 9 in view."""
        readings = {"eligibility", "grant_effect"} & set(self.changed()) - self.unused()
        return [*super().departures(), *map(self.spec, sorted(readings))]

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for low, high in [("single_band", "collaborator_band"), ("step_min", "step_max")]:
            if getattr(self, low) > getattr(self, high):
                raise InputError(f"{low} cannot be more than {high}, which is {getattr(self, high):g}.")
        for low, high in [("exit_equity", "entrant_equity"), ("initial_loans", "initial_capital")]:
            if getattr(self, low) >= getattr(self, high):
                raise InputError(f"{low} must be less than {high}, which is {getattr(self, high):g}.")
        return self
