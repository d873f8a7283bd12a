"""The districts' parameters. `rule_params.py` has those that choose between readings of a rule."""

from dataclasses import replace
from typing import Self

from pydantic import model_validator

from ..core import InputError, Source, Spec, param
from .rule_params import RuleParams

LONGEST_PATENT = 500
BASE_WAGE, WAGE_SLOPE = 50.0, 0.005  # eq. 16
MOST_PAIRS = 20_000_000
"""How many pairs of neighbours a cycle may have to compare: some 50 ms of work."""

MIXED_RANGES = {"view": (1, 7), "jump": (1, 7), "absorption_threshold": (2, 8), "patent_duration": (2, 14)}
"""What the Mixed scenario draws from: the open intervals of Table 1, as closed ones."""
PATENT_VIEW, PATENT_THRESHOLD, CLOSEST_PATENT_THRESHOLD = 6, 12, 6
"""The patent experiment's "high capability to observe and absorb" has no numbers: these fit Table 5."""


class Params(RuleParams):
    patent_duration: int = param(
        5,
        "Patent duration",
        "How many cycles a firm's new technology stays hidden from its neighbours.",
        symbol="pd",
        valid=(0, LONGEST_PATENT),
        slider=(1, 255, 1),
        main=True,
    )
    view: int = param(
        4,
        "View",
        "How many cells a firm sees in each direction. The firms in that square are its neighbours.",
        symbol="v",
        valid=(0, 100),
        slider=(0, 15, 1),
        main=True,
    )
    absorption_threshold: int = param(
        4,
        "Absorption threshold",
        "The widest gap in technology that a firm can copy across. From 200 up there is no limit.",
        valid=(0, 999),
        stops=(0, 1, 2, 3, 4, 6, 8, 12, 16, 25, 50, 100, 200, 999),
        main=True,
    )
    jump: int = param(
        4,
        "Jump",
        "The most cells that a firm moves along each axis, in search of better neighbours.",
        valid=(0, 100),
        slider=(0, 50, 1),
        main=True,
    )
    producers: int = param(
        16,
        "Knowledge producers",
        "How many advanced firms, such as universities, each region has. They never move.",
        symbol="KP",
        valid=(0, 1000),
        slider=(0, 64, 1),
        live=False,
        main=True,
    )
    firms: int = param(
        1000,
        "Ordinary firms",
        "The number of ordinary firms in all regions together.",
        valid=(1, 20_000),
        slider=(100, 2000, 50),
        live=False,
        group="Geography",
    )
    regions: int = param(
        4,
        "Regions",
        "Four, with their producers in one, two, four and no districts; or only the first of these.",
        valid=(1, 4),
        stops=(1, 4),
        live=False,
        group="Geography",
    )
    grid_size: int = param(
        100,
        "Side of a region",
        "A region is a square grid with this many cells a side. A cell holds any number of firms.",
        valid=(2, 500),
        slider=(30, 100, 5),
        live=False,
        group="Geography",
    )
    districts: bool = param(
        True,
        "Districts",
        "Without them every region scatters its producers, so regions differ only by chance.",
        source=Source.ADDITION,
        note="a control, which the paper does not run",
        printed=True,
        live=False,
        group="Geography",
    )
    district_radius: int = param(
        10,
        "Radius of a district",
        "A producer lies up to this many cells from the centre of its district, along each axis.",
        valid=(0, 250),
        slider=(1, 20, 1),
        source=Source.FITTED,
        note="to Typical 16; 8 to 15 do as well",
        live=False,
        group="Geography",
    )
    learning_rate: float = param(
        0.01,
        "Learning rate",
        "The share of one technological step that a firm learns in a cycle, among average neighbours.",
        symbol="lr",
        valid=(0, 1),
        slider=(0, 0.1, 0.005),
        group="Innovation",
    )
    learning_factor: float = param(
        1.0,
        "Learning factor",
        "The weight of the neighbours' productivity in learning. It multiplies the learning rate.",
        symbol="lf",
        valid=(0, 100),
        slider=(0, 5, 0.1),
        source=Source.FITTED,
        note="to Typical 16 and Table 5",
        group="Innovation",
    )
    tolerance: float = param(
        0.1,
        "Tolerance",
        "A firm is restless when its profit is further than this share from its neighbours' mean.",
        symbol="ε",
        valid=(0, 1000),
        slider=(0, 2, 0.05),
        source=Source.ASSUMED,
        note="not stated",
        group="Innovation",
    )
    motivation_threshold: int = param(
        10,
        "Cycles before reacting",
        "How many restless cycles in a row it takes before a firm tries to innovate.",
        valid=(1, 1000),
        slider=(1, 30, 1),
        source=Source.FITTED,
        note="to Typical 16 and Table 5; the closest reading's 15 also to Table 2",
        group="Innovation",
    )
    initial_potential: float = param(
        0.25,
        "Most potential at the start",
        "Each firm starts with a random share of one step already learnt, up to this.",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        live=False,
        group="Innovation",
    )
    max_loss: float = param(
        4000.0,
        "Largest bearable loss",
        "A firm closes once its losses, less its past profits, exceed this.",
        valid=(0, 1e12),
        slider=(500, 20_000, 500),
        source=Source.FITTED,
        note="to Typical 16 and the number of open firms; the closest reading's 8000 also to Table 2",
        group="Market, exit and entry",
    )
    revamp_time: int = param(
        10,
        "Cycles before re-entry",
        "How long a closed firm's site stands empty before a new firm opens on it.",
        valid=(1, 20_000),
        slider=(1, 50, 1),
        source=Source.FITTED,
        note="to Typical 16 and the number of open firms",
        group="Market, exit and entry",
    )
    initial_labour: float = param(
        10.0,
        "Labour of a new firm",
        "How much labour a firm hires in its first cycle.",
        symbol="L₀",
        valid=(0.01, 10_000),
        slider=(1, 50, 1),
        source=Source.ASSUMED,
        note="not stated",
        live=False,
        group="Market, exit and entry",
    )
    money_ratio: float = param(
        1.0,
        "Money",
        "What households spend in each cycle, as a multiple of the first cycle's wage bill.",
        valid=(0.001, 100_000),
        slider=(0.5, 2, 0.05),
        source=Source.ASSUMED,
        note="not stated",
        group="Market, exit and entry",
    )
    periods: int = param(
        1000,
        "Cycles",
        "The length of a run.",
        valid=(1, 20_000),
        slider=(50, 3000, 50),
        group="Experiment",
    )
    mixed: bool = param(
        False,
        "Draw conditions at random",
        "The Mixed scenario: view, jump, threshold and patent duration are drawn once for the run.",
        group="Experiment",
    )

    @property
    def sites(self) -> int:
        return self.firms + self.regions * self.producers

    @property
    def money(self) -> float:
        """The numerator of eq. 18. Households spend all that firms pay out, so it is the same each cycle."""
        labour = self.sites * self.initial_labour
        return self.money_ratio * (BASE_WAGE + WAGE_SLOPE * labour) * labour

    def unused(self) -> set[str]:
        conditions = [
            (not self.mixed, set(MIXED_RANGES)),
            (self.producers > 0, {"districts"}),
            (self.producers > 0 and self.districts, {"district_radius"}),
            (self.far_rule != "printed", {"tolerance"}),
            (self.mixed or self.jump > 0, {"move_rule", "move_cost"}),
        ]
        return {name for acts, names in conditions if not acts for name in names}

    def departures(self) -> list[Spec]:
        """Table 1 gives the view and the threshold of every experiment but the one on patents."""
        fitted = self.view == PATENT_VIEW and self.absorption_threshold in (
            PATENT_THRESHOLD,
            CLOSEST_PATENT_THRESHOLD,
        )
        if self.producers or self.mixed or not fitted:
            return super().departures()
        specs = map(self.spec, ("view", "absorption_threshold"))
        return [*super().departures(), *(replace(s, source=Source.FITTED, note="to Table 5") for s in specs)]

    @model_validator(mode="after")
    def _check_geography(self) -> Self:
        if self.regions not in (1, 4):
            raise InputError(f"regions cannot be {self.regions}: it must be 1 or 4.")
        view = MIXED_RANGES["view"][1] if self.mixed else self.view
        seen = min(1.0, (2 * view + 1) / self.grid_size) ** 2
        if seen * self.sites**2 / self.regions > MOST_PAIRS:
            raise InputError(
                f"{self.sites} firms with a view of {view} make over {MOST_PAIRS:,} pairs of neighbours: "
                "lower firms or view, or raise grid_size."
            )
        return self
