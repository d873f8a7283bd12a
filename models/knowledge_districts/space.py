"""The regions as one Mesa grid, two by two, and how a firm that is removed exits."""

from collections.abc import Sequence
from typing import Any

from ..core import InputError
from ..core.space import Lattice, Limits, Point, lattice_point
from .agents import Firm


class Space(Lattice):
    """Regions 1 and 2 lie side by side, with 3 and 4 above them. No neighbourhood crosses a border."""

    fixed = {Firm: "the paper has a fixed number of sites. Set `firms` or `producers` at the start"}
    placed_by = ("x", "y", "region")

    def __init__(self, model: Any) -> None:
        self.side, regions = model.params.grid_size, model.params.regions
        super().__init__(model, self.side * min(regions, 2), self.side * ((regions + 1) // 2))

    def region_at(self, pos: Point) -> int:
        return pos[0] // self.side + 2 * (pos[1] // self.side)

    def position(self, firm: Firm) -> Point:
        return firm.x + self.side * (firm.region % 2), firm.y + self.side * (firm.region // 2)

    def move(self, firm: Firm, pos: Any) -> None:
        x, y = lattice_point(pos)
        if self.out_of_bounds((x, y)) or self.region_at((x, y)) >= self.model.params.regions:
            raise InputError(f"({x}, {y}) is in no region: each is {self.side} cells wide and high.")
        firm.region, firm.x, firm.y = self.region_at((x, y)), x % self.side, y % self.side

    def get_neighborhood(
        self, pos: Point, moore: bool, include_center: bool = False, radius: int = 1
    ) -> Sequence[Point]:
        cells = super().get_neighborhood(pos, moore, include_center, radius)
        return tuple(cell for cell in cells if self.region_at(cell) == self.region_at(pos))

    def build_empties(self) -> None:
        super().build_empties()
        self._empties: set[Point] = {
            c for c in self._empties if self.region_at(c) < self.model.params.regions
        }

    def close(self, firm: Firm) -> None:
        """The site stands empty for `revamp_time` cycles, as after any exit."""
        firm.exit()

    @staticmethod
    def limits(model: Any, kind: type) -> Limits:
        p = model.params
        return {"x": (0, p.grid_size - 1), "y": (0, p.grid_size - 1), "region": (0, p.regions - 1)}
