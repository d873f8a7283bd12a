"""The districts economy as a Mesa model: who starts where, and with which technology."""

import numpy as np

from ..core import About, Model, Rules
from .agents import TECHNOLOGY_SIDE, Conditions, Firm, Market, World
from .directory import Directory, blank_nearby, blank_starts
from .params import LONGEST_PATENT, MIXED_RANGES, Params
from .period import period, start
from .presets import PRESETS
from .readings import READINGS
from .rota import GROUPS
from .series import OUTCOMES, Series, blank_tally, measure
from .space import Space
from .views import VIEWS

DISTRICT_CENTRES: tuple[list[tuple[float, float]], ...] = (
    [(0.5, 0.5)],
    [(0.25, 0.25), (0.75, 0.75)],
    [(0.25, 0.25), (0.75, 0.75), (0.25, 0.75), (0.75, 0.25)],
    [],
)
"""Each region's districts (4.34), in shares of its side."""
_QUARTER = TECHNOLOGY_SIDE // 4


class KnowledgeDistricts(Model[Params, World]):
    """Antonelli and Ferraris's regions of firms and knowledge producers."""

    about = About(
        id="knowledge_districts",
        title="Knowledge districts",
        question="Should research centres be clustered or spread out, and do longer patents help?",
        authors="Antonelli and Ferraris (2011)",
        citation=(
            "Antonelli, C. and Ferraris, G. (2011). Innovation as an emerging system property: an agent "
            "based simulation model. Journal of Artificial Societies and Social Simulation 14(2), 1."
        ),
    )
    Params = Params
    Series = Series
    Space = Space
    rules = Rules(period, measure, start=start)
    views = VIEWS
    presets = PRESETS
    readings = READINGS
    outcomes = OUTCOMES

    def build(self) -> World:
        p = self.params
        # Drawn under every scenario, so that a seed gives the same firms under each.
        self._drawn = {name: self.rng.integers(low, high + 1) for name, (low, high) in MIXED_RANGES.items()}
        world = World(
            firms=self.populate(Firm, p.sites),
            market=self.single(Market),
            conditions=self.single(Conditions),
            patents=np.zeros((LONGEST_PATENT, p.sites, 2), np.int8),
            directory=self.single(Directory),
            starts=blank_starts(p.regions, p.grid_size),
            listing=np.zeros((p.sites, 2), np.int32),
            nearby=blank_nearby(p.sites),
            movers=np.zeros(p.sites, np.uint16),
            groups=np.zeros((GROUPS, p.sites), np.uint16),
            group_sizes=np.zeros(GROUPS, np.uint32),
            turns=np.zeros(p.sites, np.uint16),
            tally=blank_tally(),
        )
        world.directory.side = p.grid_size
        self._place(world.firms.rows)
        self._endow(world.firms.rows)
        return world

    def params_changed(self) -> None:
        values, conditions = self._drawn if self.params.mixed else self.params.values(), self.world.conditions
        conditions.sight, conditions.jump = values["view"], values["jump"]
        conditions.absorption_threshold = values["absorption_threshold"]
        conditions.patent_duration = values["patent_duration"]
        conditions.revamp_time = self.params.revamp_time

    def _place(self, rows: np.ndarray) -> None:
        """Ordinary firms anywhere (4.35); then each region's producers, dealt in turn to its districts."""
        p, rng = self.params, self.rng
        ordinary = rng.integers(p.regions, size=p.firms)
        rows["region"] = np.concatenate([ordinary, np.repeat(np.arange(p.regions), p.producers)])
        rows["producer"][p.firms :] = True
        cells = rng.integers(p.grid_size, size=(p.sites, 2))
        for region, centres in enumerate(DISTRICT_CENTRES[: p.regions]):
            if centres and p.districts:
                dealt = (np.resize(centres, (p.producers, 2)) * p.grid_size).astype(int)
                offsets = rng.integers(-p.district_radius, p.district_radius + 1, size=dealt.shape)
                cells[rows["producer"] & (rows["region"] == region)] = dealt + offsets
        rows["x"], rows["y"] = cells.clip(0, p.grid_size - 1).T

    def _endow(self, rows: np.ndarray) -> None:
        """Ordinary firms start in the lowest quarter of technologies, producers in the highest (3.22)."""
        draw = self._draw_levels if self.params.initial_technology == "level" else self._draw_coordinates
        technology = draw(len(rows)) + 3 * _QUARTER * rows["producer"]
        rows["tech_x"], rows["tech_y"] = rows["public_x"], rows["public_y"] = technology
        rows["productivity"] = technology.sum(axis=0) / (2 * TECHNOLOGY_SIDE)
        rows["potential"] = self.params.initial_potential * self.rng.random(len(rows))
        rows["labour"] = self.params.initial_labour
        rows["is_open"] = True

    def _draw_coordinates(self, count: int) -> np.ndarray:
        """tX and tY are each uniform over their lowest quarter."""
        return self.rng.integers(_QUARTER, size=(2, count))

    def _draw_levels(self, count: int) -> np.ndarray:
        """tX + tY is uniform over its lowest quarter (3.21), and is split at random."""
        level = self.rng.integers(2 * _QUARTER, size=count)
        tech_x = self.rng.integers(np.maximum(level - _QUARTER, 0), np.minimum(level, _QUARTER) + 1)
        return np.array([tech_x, level - tech_x])
