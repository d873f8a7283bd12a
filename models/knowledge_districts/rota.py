"""The order in which firms are visited. It changes no number, and there is no economics here.

A processor guesses which way each branch will go, and its wrong guesses cost more than the rules do.
So wherever the order is free, firms that will take the same branches are visited together.
"""

from typing import TYPE_CHECKING

import numpy as np

from ..core import rule

if TYPE_CHECKING:
    from .agents import World

BOOKKEEPING = True
"""The Learn tab leaves these rules out."""
GROUPS = 12


@rule
def draw_up_rota(world: "World") -> int:
    """Sorts the sites three ways in one pass, and returns the number of movers.

    world.movers: those that are not where the directory has them.
    world.groups: the open ones, with a row for each number of neighbours.
    world.turns:  all of them in their order, but with the closed ones that can only wait at the end.
    """
    directory, revamp_time = world.directory, world.conditions.revamp_time
    movers, first, last = 0, 0, len(world.firms) - 1
    world.group_sizes[:] = 0
    for firm in world.firms:
        site, is_open = firm.index, firm.is_open
        waits = (not is_open) & (firm.idle + 1 < revamp_time)
        group = np.uint64(min(firm.known + 1, GROUPS - 1))  # an unsigned index is not tested for its sign
        size = world.group_sizes[group]
        if directory.cell_of(firm) != firm.filed_cell:
            world.movers[movers] = site
            movers += 1
        # Writing first and counting after needs no branch.
        world.groups[group, size] = world.turns[np.uint64(first + waits * (last - first))] = site
        world.group_sizes[group] = size + is_open
        first, last = first + 1 - waits, last - waits
    return movers
