"""Loans and recent shared successes as a Mesa network, and how a firm that is removed fails."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core.space import Network
from .agents import COLLABORATOR, Firm
from .network import MEMORY, recent_successes


class Space(Network):
    """An edge's `kind` is loan, collaboration or imitation."""

    fixed = {Firm: "the paper has a fixed number of firms. Set `n_firms` at the start"}

    def links(self) -> Iterator[tuple[int, int, dict[str, Any]]]:
        world = self.model.world
        bank = self.position(world.bank)
        for firm in world.firms:
            yield bank, firm.index, {"kind": "loan", "loan": firm.loan}
        for role, teacher, learner, age, intact in np.column_stack(recent_successes(world, MEMORY)).tolist():
            if intact and teacher != learner:
                kind = "collaboration" if role == COLLABORATOR else "imitation"
                yield teacher, learner, {"kind": kind, "age": age}

    def close(self, firm: Firm) -> None:
        """A small entrant takes its place when the next period starts, as after any failure."""
        firm.failed = True
