"""The economy of innovator classes as a Mesa model."""

import networkx as nx
import numpy as np

from ..core import About, Model, Rules
from .agents import Firm, Industry, State, World
from .bank import Bank
from .network import MEMORY, innovation_network
from .params import Params
from .period import BANK_FAILED, RUNAWAY, period, start
from .presets import PRESETS
from .readings import READINGS
from .series import MEMBER_SERIES, OUTCOMES, Series, measure, measure_classes
from .space import Space
from .views import VIEWS


class InnovatorClasses(Model[Params, World]):
    """Vitali, Tedeschi and Gallegati's firms, which innovate alone, together or by copying."""

    about = About(
        id="innovator_classes",
        title="Innovator classes",
        question="Should the state fund firms that innovate alone, or those that collaborate?",
        authors="Vitali, Tedeschi and Gallegati (2013)",
        citation=(
            "Vitali, S., Tedeschi, G. and Gallegati, M. (2013). The impact of classes of innovators on "
            "technology, financial fragility, and economic growth. Industrial and Corporate Change 22(4), "
            "1069-1091."
        ),
    )
    Params = Params
    Series = Series
    Space = Space
    rules = Rules(period, measure, start=start, measure_members=measure_classes)
    views = VIEWS
    presets = PRESETS
    readings = READINGS
    outcomes = OUTCOMES
    member_series = MEMBER_SERIES
    endings = {
        BANK_FAILED: "The bank has lost all its equity, so nobody can borrow any more.",
        RUNAWAY: "Growth fed on itself until the economy passed 10³⁰, where its numbers mean nothing.",
    }

    def build(self) -> World:
        count = self.params.n_firms
        return World(
            firms=self.populate(Firm, count),
            bank=self.single(Bank),
            state=self.single(State),
            industry=self.single(Industry),
            research_rng=np.random.default_rng([self.seed, 1]),
            log=np.zeros((max(400, 4 * count), 4), np.int64),
            queue=np.zeros(count, np.int64),
            technologies=np.zeros(count),
        )

    def network(self, memory: int = MEMORY) -> nx.MultiDiGraph:
        """Who learnt with or from whom in the last `memory` periods, as far back as the log reaches.

        Nodes are firms' `unique_id`s. An edge runs from teacher to learner and has a `kind`, an `age`
        and `intact`, which is false once either firm has been replaced.
        """
        return innovation_network(self.world, memory)
