"""The private economy's parameters (Table 8). The state's are in `policy_params.py`."""

from typing import Literal, Self

from pydantic import model_validator

from ..core import InputError, Source, Spec, param
from .policy_params import Policies

LONGEST_LIFE = 40
_FITTED_IF_MOVED = {"investment_discount", "max_bond_rate", "entrant_technology", "best_machines_first"}


class Params(Policies):
    rd_share: float = param(
        0.02,
        "R&D effort",
        "The share of its sales that a machine maker spends on research.",
        symbol="ν",
        valid=(0, 1),
        slider=(0, 0.1, 0.005),
        group="Machine makers",
    )
    innovation_share: float = param(
        0.5,
        "Innovating, not imitating",
        "The share of research spent on innovation; the rest goes on imitation.",
        symbol="ξ",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        group="Machine makers",
    )
    innovation_skill: float = param(
        0.3,
        "Skill at innovating",
        "How much each researcher adds to the chance of a new design.",
        symbol="o_IN",
        valid=(0, 10),
        slider=(0.05, 1, 0.05),
        group="Machine makers",
    )
    imitation_skill: float = param(
        0.3,
        "Skill at imitating",
        "How much each researcher adds to the chance of copying a rival.",
        symbol="o_IM",
        valid=(0, 10),
        slider=(0.05, 1, 0.05),
        group="Machine makers",
    )
    draw_low: float = param(
        -0.1,
        "Worst new design",
        "The largest loss of productivity that a new design can bring.",
        symbol="ξ₁",
        valid=(-0.5, 0),
        slider=(-0.2, -0.05, 0.01),
        source=Source.FITTED,
        note="the default is Table 8's; the closest reading's −0.15 is fitted to growth, against that table",
        printed=-0.1,
        group="Machine makers",
    )
    draw_high: float = param(
        0.1,
        "Best new design",
        "The largest gain, before any radical innovation.",
        symbol="ξ₂",
        valid=(0.001, 0.5),
        slider=(0.05, 0.2, 0.01),
        source=Source.FITTED,
        note="the default is Table 8's; the closest reading's 0.15 is fitted to growth, against that table",
        printed=0.1,
        group="Machine makers",
    )
    beta_a: float = param(
        3.0,
        "Shape of designs, α",
        "Above β, good designs are commoner than bad.",
        symbol="α",
        valid=(1, 50),
        group="Machine makers",
    )
    beta_b: float = param(
        3.0,
        "Shape of designs, β",
        "Above α, bad designs are commoner than good.",
        symbol="β",
        valid=(1, 50),
        group="Machine makers",
    )
    capital_markup: float = param(
        0.02,
        "Mark-up on machines",
        "What a machine maker adds to its cost.",
        symbol="μ₁",
        valid=(0, 1),
        slider=(0.01, 0.1, 0.01),
        group="Machine makers",
    )
    brochure_rate: float = param(
        0.5,
        "Advertising",
        "Brochures that a machine maker sends out for each customer that it has.",
        symbol="ω̄",
        valid=(0, 10),
        slider=(0.1, 1, 0.05),
        group="Machine makers",
    )
    entrant_technology: Literal["copied", "drawn"] = param(
        "copied",
        "An entrant's technology",
        "A new machine maker copies a random survivor; or draws its A and B, mostly far below the best.",
        options={"copied": "Copied from a survivor", "drawn": "Drawn below the best"},
        source=Source.FITTED,
        note="`copied` is DSK's rule; `drawn` is LSD's, chosen for Table 1's volatility and concentration",
        group="Machine makers",
    )
    entrant_ceiling: float = param(
        1.3,
        "Best possible entrant",
        "The upper limit of a drawn A or B, relative to the best in the industry. The mean is a third of it.",
        valid=(0.1, 2),
        slider=(1, 1.5, 0.05),
        source=Source.OTHER,
        note="DSK's constant",
        group="Machine makers",
    )
    payback: float = param(
        120.0,
        "Patience",
        "A machine is replaced if a new one repays its price within this many goods.",
        symbol="b",
        valid=(0, 10000),
        slider=(40, 400, 10),
        group="Investment",
    )
    spare_cuts_replacement: bool = param(
        False,
        "Spare capacity cuts orders",
        "Firms with too many machines replace fewer: equations 13 and 15 with negative expansion.",
        source=Source.OTHER,
        note="off as in DSK, on as in LSD",
        group="Investment",
    )
    best_machines_first: bool = param(
        False,
        "Best machines run first",
        "A firm with spare capacity leaves its worst machines idle, instead of running all alike.",
        source=Source.FITTED,
        note="DSK's rule, chosen for Table 1's unemployment and deficit",
        group="Investment",
    )
    utilisation: float = param(
        0.75,
        "Planned use of capacity",
        "The share of their capacity that firms plan to use.",
        symbol="u",
        valid=(0.1, 1),
        slider=(0.6, 1, 0.05),
        source=Source.OTHER,
        note="LSD, DSK",
        group="Investment",
    )
    machine_life: int = param(
        20,
        "Life of a machine",
        "Periods until a machine is scrapped.",
        symbol="η",
        valid=(2, LONGEST_LIFE),
        slider=(15, 30, 1),
        source=Source.OTHER,
        note="LSD, DSK",
        live=False,
        group="Investment",
    )
    machine_capacity: float = param(
        40.0,
        "Capacity of a machine",
        "Goods that a machine makes in a period.",
        symbol="m",
        valid=(1, 1000),
        source=Source.OTHER,
        note="LSD, DSK",
        live=False,
        group="Investment",
    )
    max_expansion: float = param(
        0.5,
        "Fastest expansion",
        "The largest share by which a firm adds to its machines in a period.",
        valid=(0, 100),
        source=Source.OTHER,
        note="DSK",
        group="Investment",
    )
    credit_multiple: float = param(
        2.0,
        "Credit limit",
        "How much a goods maker may borrow, as a multiple of its sales.",
        symbol="Λ",
        valid=(0, 100),
        slider=(0, 4, 0.25),
        source=Source.OTHER,
        note="LSD, simplified",
        group="Investment",
    )
    interest: float = param(
        0.01,
        "Interest rate",
        "The rate on firms' deposits and loans.",
        symbol="r",
        valid=(0, 0.05),
        slider=(0, 0.02, 0.001),
        source=Source.OTHER,
        note="LSD",
        group="Investment",
    )
    inventory_share: float = param(
        0.1,
        "Desired inventories",
        "Goods that firms want in stock, as a share of expected demand.",
        symbol="ι",
        valid=(0, 1),
        slider=(0.05, 0.3, 0.01),
        group="Goods market",
    )
    unfilled_weight: float = param(
        0.1,
        "Weight of missed sales",
        "The share of the demand that it turned away which a firm expects to come back.",
        symbol="e",
        valid=(0, 1),
        slider=(0, 1, 0.01),
        source=Source.FITTED,
        note="baseline unemployment; LSD has 0.25",
        group="Goods market",
    )
    initial_markup: float = param(
        0.3,
        "First mark-up on goods",
        "What a new goods maker adds to its cost.",
        symbol="μ₀",
        valid=(0, 2),
        slider=(0.2, 0.4, 0.01),
        group="Goods market",
    )
    markup_response: float = param(
        0.04,
        "Mark-up response",
        "How far a firm's mark-up follows the growth of its market share.",
        symbol="υ",
        valid=(0, 0.5),
        slider=(0, 0.1, 0.01),
        source=Source.OTHER,
        note="LSD",
        group="Goods market",
    )
    selection: float = param(
        1.0,
        "Strength of selection",
        "How fast customers move to cheaper and better-stocked firms.",
        symbol="χ",
        valid=(0, 10),
        slider=(0.5, 3, 0.1),
        source=Source.OTHER,
        note="LSD",
        group="Goods market",
    )
    min_share: float = param(
        1e-5,
        "Smallest market share",
        "A goods maker below this share leaves.",
        symbol="f_min",
        valid=(1e-09, 0.001),
        source=Source.OTHER,
        note="LSD",
        group="Goods market",
    )
    entrant_low: float = param(
        0.1,
        "Smallest entrant",
        "An entrant's least size, relative to the average firm.",
        symbol="φ₁",
        valid=(0.01, 2),
        group="Goods market",
    )
    entrant_high: float = param(
        0.9,
        "Largest entrant",
        "An entrant's greatest size, relative to the average firm.",
        symbol="φ₂",
        valid=(0.01, 2),
        group="Goods market",
    )
    wage_productivity: float = param(
        1.0,
        "Wages follow productivity",
        "The share of productivity growth that is passed on to wages.",
        symbol="ψ₁",
        valid=(0, 2),
        slider=(0.9, 1, 0.01),
        group="Wages",
    )
    wage_inflation: float = param(
        0.0,
        "Wages follow prices",
        "The share of inflation that is passed on to wages.",
        symbol="ψ₂",
        valid=(0, 1),
        slider=(0, 0.5, 0.05),
        group="Wages",
    )
    wage_unemployment: float = param(
        0.0,
        "Wages follow unemployment",
        "How wages respond to a relative rise in unemployment.",
        symbol="ψ₃",
        valid=(-1, 1),
        slider=(-0.2, 0, 0.01),
        group="Wages",
    )
    periods: int = param(
        400,
        "Periods",
        "The length of a run.",
        symbol="T",
        valid=(1, 5000),
        slider=(100, 1000, 50),
        group="Size and start",
    )
    n_capital_firms: int = param(
        50,
        "Machine makers",
        "The number of capital-good firms.",
        symbol="F₁",
        valid=(1, 1000),
        slider=(10, 100, 5),
        live=False,
        group="Size and start",
    )
    n_consumer_firms: int = param(
        200,
        "Goods makers",
        "The number of consumption-good firms.",
        symbol="F₂",
        valid=(1, 4000),
        slider=(40, 400, 10),
        live=False,
        group="Size and start",
    )
    labour_supply: float = param(
        250_000.0,
        "Workers",
        "The labour force. It sets the number of researchers, so change it in step with the number of firms.",
        symbol="Lˢ",
        valid=(1000, 100000000.0),
        slider=(50000, 1000000, 50000),
        source=Source.OTHER,
        note="LSD, DSK",
        live=False,
        group="Size and start",
    )
    initial_demand: float = param(
        0.625,
        "First demand",
        "Goods that firms expect to sell at the start, for each worker.",
        valid=(0.02, 1),
        source=Source.ASSUMED,
        note="the paper states no starting point",
        live=False,
        group="Size and start",
    )
    initial_b: float = param(
        0.1,
        "First machines per worker",
        "Machines that a worker builds in a period, at the start.",
        symbol="B₀",
        valid=(0.001, 10),
        source=Source.OTHER,
        note="DSK",
        live=False,
        group="Size and start",
    )
    initial_cash: float = param(
        1000.0,
        "First cash",
        "Each firm's cash at the start, in wages.",
        valid=(0, 1000000000.0),
        source=Source.OTHER,
        note="DSK",
        live=False,
        group="Size and start",
    )
    real_gdp: Literal["deflated", "units"] = param(
        "deflated",
        "Real GDP is measured as",
        "Money GDP over the price of goods; or goods plus machines, counted as equation 20 writes them.",
        options={"deflated": "Value, deflated", "units": "Goods plus machines"},
        source=Source.ASSUMED,
        note="the paper names no deflator",
        printed="units",
        live=False,
        group="Size and start",
    )

    @property
    def counts_units(self) -> bool:
        return self.real_gdp == "units"

    @property
    def entrants_draw(self) -> bool:
        return self.entrant_technology == "drawn"

    def unused(self) -> set[str]:
        return super().unused() | (set() if self.entrants_draw else {"entrant_ceiling"})

    def departures(self) -> list[Spec]:
        """Some parameters are fitted only where a preset or a reading moves them from their defaults."""
        unfitted = _FITTED_IF_MOVED - self.changed().keys()
        return [spec for spec in super().departures() if spec.name not in unfitted]

    @model_validator(mode="after")
    def _check_entrants(self) -> Self:
        if self.entrant_low > self.entrant_high:
            raise InputError(f"entrant_low cannot be more than entrant_high, which is {self.entrant_high}.")
        return self
