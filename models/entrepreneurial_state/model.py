"""The K+S economy as a Mesa model."""

import networkx as nx
import numpy as np

from ..core import About, Model, Rules
from .accounts import Accounts
from .agents import Government, Households, NationalLab, World
from .capital_firm import CapitalFirm
from .consumer_firm import NOBODY, ConsumerFirm
from .params import Params
from .period import NO_JOBS, OFF_THE_SCALE, ONLY_RESEARCH, period
from .presets import PRESETS
from .readings import READINGS
from .series import OUTCOMES, Series, measure
from .space import Space
from .turnover import start
from .views import VIEWS


class EntrepreneurialState(Model[Params, World]):
    """The "Schumpeter meeting Keynes" economy, with five innovation policies."""

    about = About(
        id="entrepreneurial_state",
        title="The entrepreneurial state",
        question="Should the state subsidise private research, or do the research itself?",
        authors="Dosi, Lamperti, Mazzucato, Napoletano and Roventini (2021)",
        citation=(
            "Dosi, G., Lamperti, F., Mazzucato, M., Napoletano, M. and Roventini, A. (2021). "
            'Mission-oriented policies and the "entrepreneurial state" at work: an agent-based exploration. '
            "LEM Working Paper 2021/18, Scuola Superiore Sant'Anna, Pisa."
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
    endings = {
        NO_JOBS: "The economy has collapsed: demand is so weak that 99 workers in 100 have no job.",
        ONLY_RESEARCH: "Research budgets now hire every worker, so nobody is left to make anything.",
        OFF_THE_SCALE: "Technology, prices or the public debt have run away, beyond what can be computed.",
    }

    def build(self) -> World:
        makers = self.params.n_capital_firms
        return World(
            capital_firms=self.populate(CapitalFirm, makers),
            consumer_firms=self.populate(ConsumerFirm, self.params.n_consumer_firms),
            households=self.single(Households),
            government=self.single(Government),
            lab=self.single(NationalLab),
            accounts=self.single(Accounts),
            running_total=np.zeros(makers),
            survivors=np.zeros(makers, np.int64),
        )

    def supply_network(self) -> nx.DiGraph:
        """The firms as nodes, with an edge from each machine maker to each of its customers."""
        makers, firms = self.world.capital_firms, self.world.consumer_firms
        network = nx.DiGraph()
        network.add_nodes_from(makers, bipartite=0)
        network.add_nodes_from(firms, bipartite=1)
        network.add_edges_from((makers[firm.supplier], firm) for firm in firms if firm.supplier != NOBODY)
        return network
