"""Finds a firm's neighbours without looking at every firm. There is no economics here.

Each region is cut into strips as tall as a neighbourhood, and the sites are sorted by strip, then
from west to east. A neighbourhood overlaps at most two strips, in one stretch of each. Few firms
move in a cycle, so each site's neighbours are remembered, and mended when somebody near it does.
"""

from typing import TYPE_CHECKING

import numpy as np

from ..core import Record, rule
from .rota import draw_up_rota

if TYPE_CHECKING:
    from .agents import Firm, World

BOOKKEEPING = True
"""The Learn tab leaves these rules out."""
MOST_REMEMBERED = 48
"""A site with more neighbours than this looks them up each time."""
_LOWEST_STRIP = 9  # lower ones would take longer to sort into than they save
_USUAL = 6  # copying this many, needed or not, spares the processor from guessing where a loop ends
_UNKNOWN = -1


def blank_starts(regions: int, side: int) -> np.ndarray:
    """Room for `World.starts`: where each column of each strip begins in `World.listing`."""
    return np.zeros(regions * (side // _LOWEST_STRIP + 1) * side + 1, np.int32)


def blank_nearby(sites: int) -> np.ndarray:
    """Room for `World.nearby`: the latest look-up, then what is remembered for each site."""
    return np.zeros(sites * (1 + MOST_REMEMBERED), np.uint16)


class Directory(Record):
    """Where the sites were at the start of the cycle."""

    side: int
    sight: int
    height: int
    strips: int

    def update(self, world: "World", view: int) -> None:
        """Take note of the moves since the last cycle, and draw up this one's rota."""
        movers = draw_up_rota(world)
        if view != self.sight or not self.height or 6 * movers > len(world.firms):
            self.file_all(world, view)
        else:
            for k in range(movers):
                self.refile(world.firms[world.movers[k]], world)

    def file_all(self, world: "World", view: int) -> None:
        """A counting sort of the sites into `world.listing`, as rows of (site, y)."""
        self.sight, self.height = view, max(2 * view + 1, _LOWEST_STRIP)
        self.strips = self.side // self.height + 1
        starts = world.starts
        starts[:] = 0
        for firm in world.firms:
            self.note_place(firm)
            starts[firm.column] += 1
        total = 0
        for column in range(len(starts)):
            total += starts[column]
            starts[column] = total
        for firm in world.firms:
            starts[firm.column] -= 1
            row = starts[firm.column]
            world.listing[row, 0], world.listing[row, 1] = firm.index, firm.y

    def refile(self, firm: "Firm", world: "World") -> None:
        """Move one site to where `file_all` would put it, and tell its old and new neighbours."""
        for k in neighbours(firm, world):
            _forget(world.firms[world.nearby[k]], firm, world)
        listing, old, row = world.listing, firm.column, int(world.starts[firm.column])
        while listing[row, 0] != firm.index:
            row += 1
        self.note_place(firm)
        step = 1 if firm.column > old else -1
        for column in range(min(old, firm.column), max(old, firm.column)):
            world.starts[column + 1] -= step
        while 0 <= row + step < len(listing):
            if _comes_before(world.firms[listing[row + step, 0]], firm) != (step > 0):
                break
            listing[row, 0], listing[row, 1] = listing[row + step, 0], listing[row + step, 1]
            row += step
        listing[row, 0], listing[row, 1] = firm.index, firm.y
        for k in neighbours(firm, world):
            _remember(world.firms[world.nearby[k]], firm, world)

    def note_place(self, firm: "Firm") -> None:
        firm.filed_cell, firm.known = self.cell_of(firm), _UNKNOWN
        firm.column = self.first_column(firm.region, firm.y) + firm.x

    def cell_of(self, firm: "Firm") -> int:
        """Region, y and x as one number, ten bits apart."""
        return firm.region << 20 | firm.y << 10 | firm.x

    def first_column(self, region: int, y: int) -> int:
        return (region * self.strips + int((y + 0.5) / self.height)) * self.side


@rule
def neighbours(firm: "Firm", world: "World") -> range:
    """Where `world.nearby` lists the other sites in view (eq. 23 and 24), until the next look-up."""
    first = _memory_of(firm, world)
    if firm.known == _UNKNOWN:
        count = find_neighbours(firm, world)
        if count > MOST_REMEMBERED:
            return range(0, count)
        firm.known = count
        for k in range(max(count, _USUAL)):
            world.nearby[first + k] = world.nearby[k]
    return range(first, first + firm.known)


@rule
def find_neighbours(firm: "Firm", world: "World") -> int:
    """Lists the other sites in view at the start of `world.nearby`, and returns their number."""
    directory, listing, nearby = world.directory, world.listing, world.nearby
    view, side, own = directory.sight, directory.side, firm.index
    region, y, x = firm.filed_cell >> 20, firm.filed_cell >> 10 & 1023, firm.filed_cell & 1023
    west, east = max(x - view, 0), min(x + view, side - 1)
    lower = directory.first_column(region, max(y - view, 0))
    upper = directory.first_column(region, min(y + view, side - 1))
    first, end = int(world.starts[lower + west]), int(world.starts[lower + east + 1])
    skip = int(world.starts[upper + west]) - end
    in_upper = (upper > lower) * int(world.starts[upper + east + 1] - world.starts[upper + west])
    count = 0
    for place in range(first, end + in_upper):
        row = place + skip * (place >= end)
        site, gap = int(listing[row, 0]), int(listing[row, 1]) - y
        # Writing first and counting after avoids a branch that the processor could not predict.
        nearby[count] = site
        count += (abs(gap) <= view) & (site != own)
    return count


@rule
def _memory_of(firm: "Firm", world: "World") -> int:
    """Where in `world.nearby` its remembered neighbours begin."""
    return len(world.firms) + MOST_REMEMBERED * firm.index


@rule
def _forget(firm: "Firm", mover: "Firm", world: "World") -> None:
    if firm.known != _UNKNOWN:
        first = kept = _memory_of(firm, world)
        for k in range(first, first + max(firm.known, _USUAL)):
            site = world.nearby[kept] = world.nearby[k]
            kept += int(site != mover.index)
        firm.known -= 1


@rule
def _remember(firm: "Firm", mover: "Firm", world: "World") -> None:
    """In the order of the listing, on which the sums and the draws depend."""
    if firm.known == MOST_REMEMBERED:
        firm.known = _UNKNOWN
    if firm.known != _UNKNOWN:
        first = _memory_of(firm, world)
        k = first + firm.known
        while k > first and _comes_before(mover, world.firms[world.nearby[k - 1]]):
            world.nearby[k] = world.nearby[k - 1]
            k -= 1
        world.nearby[k] = mover.index
        firm.known += 1


@rule
def _comes_before(one: "Firm", other: "Firm") -> bool:
    return (one.column << 16) - one.index < (other.column << 16) - other.index
