"""Finds a firm's neighbours without looking at every firm. There is no economics here.

Each region is cut into strips as tall as a neighbourhood, and the sites are sorted by strip, then
from west to east. A neighbourhood overlaps at most two strips, in one stretch of each.
"""

from typing import TYPE_CHECKING

import numpy as np

from ..core import Record, rule

if TYPE_CHECKING:
    from .agents import Firm, World

_LOWEST_STRIP = 9  # lower ones would take longer to sort into than they save


def blank_starts(regions: int, side: int) -> np.ndarray:
    """Room for `World.starts`: where each column of each strip begins in `World.listing`."""
    return np.zeros(regions * (side // _LOWEST_STRIP + 1) * side + 1, np.int32)


class Directory(Record):
    """Where the sites were at the start of the cycle."""

    side: int
    sight: int
    height: int
    strips: int

    def update(self, world: "World", view: int) -> None:
        """A counting sort of the sites into `world.listing`, as rows of (site, y)."""
        self.sight, self.height = view, max(2 * view + 1, _LOWEST_STRIP)
        self.strips = self.side // self.height + 1
        starts = world.starts
        starts[:] = 0
        for firm in world.firms:
            firm.column = self.first_column(firm.region, firm.y) + firm.x
            starts[firm.column] += 1
        total = 0
        for column in range(len(starts)):
            total += starts[column]
            starts[column] = total
        for firm in world.firms:
            starts[firm.column] -= 1
            row = starts[firm.column]
            world.listing[row, 0], world.listing[row, 1] = firm.index, firm.y

    def first_column(self, region: int, y: int) -> int:
        return (region * self.strips + int((y + 0.5) / self.height)) * self.side


@rule
def find_neighbours(firm: "Firm", world: "World") -> int:
    """Lists the other sites in view (eq. 23 and 24) in `world.nearby`, and returns their number."""
    directory, listing, nearby = world.directory, world.listing, world.nearby
    view, side, y, own = directory.sight, directory.side, firm.y, firm.index
    west, east = max(firm.x - view, 0), min(firm.x + view, side - 1)
    strip = directory.first_column(firm.region, max(y - view, 0))
    last = directory.first_column(firm.region, min(y + view, side - 1))
    count = 0
    while strip <= last:
        for row in range(world.starts[strip + west], world.starts[strip + east + 1]):
            site, gap = int(listing[row, 0]), int(listing[row, 1]) - y
            # Writing first and counting after avoids a branch that the processor could not predict.
            nearby[count] = site
            count += (abs(gap) <= view) & (site != own)
        strip += side
    return count
