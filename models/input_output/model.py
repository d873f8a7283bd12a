"""The input-output economy as a Mesa model: its starting state, from the appendix or a real table."""

import numpy as np

from ..core import About, Model, Rules, Vector, member_column, unknown
from . import profiles, table
from .agents import Households, Industry, Markets, World
from .params import ASSUMPTIONS, Params
from .period import (
    NO_CUSTOMERS,
    NO_PRICES,
    NOTHING_TO_CONSUME,
    OFF_THE_SCALE,
    RUNAWAY,
    TASTES_EXPLODE,
    period,
    start,
)
from .presets import PRESETS
from .readings import READINGS
from .series import MEMBER_SERIES, OUTCOMES, Series, measure, measure_industries
from .space import Space
from .views import VIEWS


class InputOutput(Model[Params, World]):
    """Los's economy of industries that buy from, and learn from, one another."""

    about = About(
        id="input_output",
        title="Industries and spillovers",
        question="How much R&D should each industry do, when all buy from and learn from each other?",
        authors="Los (2000)",
        citation=(
            "Los, B. (2000). Endogenous growth and structural change in a dynamic input-output model. "
            "13th International Conference on Input-Output Techniques, Macerata, 21-25 August."
        ),
    )
    Params = Params
    Series = Series
    Space = Space
    rules = Rules(period, measure, start=start, measure_members=measure_industries)
    views = VIEWS
    presets = PRESETS
    readings = READINGS
    outcomes = OUTCOMES
    member_series = MEMBER_SERIES
    endings = {
        OFF_THE_SCALE: "The economy has grown more than a computer can count, so the run ends here.",
        NO_PRICES: "R&D and inputs use up more goods than are made, so no prices can cover the costs.",
        NOTHING_TO_CONSUME: "R&D and its materials take the whole workforce: nothing is left to consume.",
        TASTES_EXPLODE: "Consumption changed so fast that eq. 17 made a good's share of it negative.",
        NO_CUSTOMERS: "Nobody buys one industry's good any more, so its costs per unit are undefined.",
        RUNAWAY: "Innovation has run away: an industry expects over a billion in one period.",
    }

    values_from_table = staticmethod(table.values_from_table)
    table_summary = staticmethod(table.table_summary)
    table_profiles = profiles.PROFILES
    """Kinds of industry to choose from for a real table, the default first."""
    table_groups = profiles.GROUP_PROFILES
    """A profile for each of the OECD's groups of R&D intensity, and `table_blend` for a mix of them."""
    table_blend = staticmethod(profiles.blend)
    table_assumptions = ASSUMPTIONS
    """The parameters that are assumptions, not data, when the economy comes from a real table."""

    def build(self) -> World:
        p = self.params
        count = len(p.industries)
        inputs = np.array(p.input_coefficients)
        relevance = np.array(p.spillover_matrix) if p.spillover_matrix else np.ones((count, count))
        np.fill_diagonal(relevance, 0)  # eq. 10 sums over the other industries
        materials, per_worker = table.rd_materials(p)
        world = World(
            industries=self.populate(Industry, count),
            households=self.single(Households),
            markets=self.single(Markets),
            inputs=inputs,
            leontief=np.eye(count) - inputs,
            relevance=relevance,
            knowledge_flows=np.zeros((count, count)),
            rd_materials=materials,
            rd_materials_per_worker=per_worker,
            price_system=np.zeros((count, count)),
            new_prices=np.zeros(count),
            output_for_rd=np.zeros(count),
            output_per_basket=np.zeros(count),
        )
        rows = world.industries.rows
        rows["productivity"] = 1
        rows["output"], rows["price"] = p.output, p.prices
        rows["labour_coefficient"], rows["rd_labour"] = p.labour_coefficients, p.rd_labour
        rows["employment"] = rows["labour_coefficient"] * rows["output"] + rows["rd_labour"]
        rows["rd_effort"] = rows["rd_labour"] + materials.sum(axis=0)
        rows["consumption_share"] = _as_shares(p.consumption_shares)
        households = world.households
        households.labour_supply, households.consumption = p.labour_supply, p.initial_consumption
        households.discount_factor = 1
        return world

    def params_changed(self) -> None:
        p, rows = self.params, self.world.industries.rows
        rows["rd_intensity"] = np.multiply(p.rd_intensity, p.rd_multiplier)
        rows["spillovers_sent"] = np.multiply(p.spillovers_sent, p.spillover_multiplier)
        rows["rd_productivity"], rows["rd_elasticity"] = p.rd_productivity, p.rd_elasticity
        rows["asymptotic_share"] = _as_shares(p.asymptotic_shares)

    def by_industry(self, name: str) -> np.ndarray:
        """A per-industry series so far, such as "productivity": a row a period, a column an industry."""
        if name not in self.member_series:
            raise unknown("per-industry series", name, self.member_series)
        first = self.columns.index(member_column(name, 0))
        return self.table()[:, first : first + len(self.members)]


def _as_shares(weights: Vector) -> np.ndarray:
    return np.divide(weights, np.sum(weights))
