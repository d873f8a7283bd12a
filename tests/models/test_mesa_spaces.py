"""The contract with Mesa's users, continued: spaces, and agents that join and leave."""

import warnings

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from mesa import Agent
from mesa.discrete_space import CellAgent, OrthogonalMooreGrid
from mesa.space import ContinuousSpace, MultiGrid, NetworkGrid

from innolab.models import (
    EntrepreneurialState,
    InnovatorClasses,
    InputError,
    InputOutput,
    Islands,
    KnowledgeDistricts,
)
from innolab.models.core import NoEffectWarning, NotCompiledWarning
from innolab.models.islands.agents import EXPLORER, MINER, Islander

pytestmark = [
    pytest.mark.filterwarnings("error::innolab.models.core.NoEffectWarning"),
    pytest.mark.filterwarnings("error::innolab.models.core.NotCompiledWarning"),
]
SPACES = {
    Islands: ContinuousSpace,
    KnowledgeDistricts: MultiGrid,
    EntrepreneurialState: NetworkGrid,
    InnovatorClasses: NetworkGrid,
    InputOutput: NetworkGrid,
}
REPLACING = [KnowledgeDistricts, EntrepreneurialState, InnovatorClasses]


def advanced(model, periods=10):
    model.advance(periods)
    return model


def same(a, b):
    return np.array_equal(a.table(), b.table(), equal_nan=True)


def headcount(model):
    return model.miners + model.explorers + model.imitators


# Spaces


@pytest.mark.parametrize("kind", SPACES)
def test_cells_name_their_remedy_which_works(kind):
    model = kind(rng=1)
    agent, grid = model.agents[0], OrthogonalMooreGrid((3, 3), random=model.random)
    for owner, name in ((agent, "cell"), (model.grid, "all_cells")):
        with pytest.raises(AttributeError, match="mix CellAgent"):
            getattr(owner, name)
    with pytest.warns(NoEffectWarning, match="mix CellAgent"):
        agent.cell = grid[1, 1]

    mine = kind(rng=1, agent_classes=[type("Mine", (type(agent), CellAgent), {})])
    mine.grid, mine.agents[0].cell = grid, grid[1, 1]
    assert same(advanced(mine), advanced(model)) and grid[1, 1].agents == [mine.agents[0]]


@pytest.mark.parametrize("kind", SPACES)
def test_every_agent_is_in_a_mesa_space_that_costs_nothing_until_it_is_read(kind):
    model = advanced(kind(rng=1))
    model.datacollector.get_model_vars_dataframe()
    assert not model.roster.is_awake and "own_space" not in vars(model)
    space = model.space
    assert isinstance(space, SPACES[kind]) and model.grid is space
    assert set(advanced(model).space.agents) == set(model.agents)
    assert None not in model.agents.get("pos") and same(model, advanced(kind(rng=1), 20))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::UserWarning:solara")
@pytest.mark.parametrize("kind", SPACES)
def test_mesa_draws_the_space(kind):
    from mesa.visualization import SpaceRenderer
    from mesa.visualization.components import AgentPortrayalStyle
    from mesa.visualization.mpl_space_drawing import draw_space

    def portray(agent):
        return AgentPortrayalStyle(color="red")

    model, axes = advanced(kind(rng=1)), Figure().add_subplot()
    renderer = SpaceRenderer(model)
    renderer.draw_structure()
    renderer.draw_agents(portray)
    draw_space(model.grid, portray, ax=axes)
    for drawn in (renderer.canvas, axes):
        assert len(model.agents) in [len(dots.get_offsets()) for dots in drawn.collections]


def test_the_sea_follows_its_islanders_and_moves_them():
    model = Islands(rng=1)
    space, islander = model.space, model.agents[0]
    advanced(model, 200)
    near = {other for other in model.agents if np.hypot(other.x - islander.x, other.y - islander.y) <= 3}
    assert set(space.get_neighbors(islander.pos, 3)) == near
    space.move_agent(islander, (-500, 7))
    assert (islander.x, islander.y, islander.role) == (-500, 7, EXPLORER)
    assert space.get_neighbors((-500, 7), 1) == [islander] and space.x_min < -500
    island = model.world.islands[2]
    islander.pos = island.x, island.y
    assert (islander.role, islander.island) == (MINER, 2)
    with pytest.raises(InputError, match="two whole numbers"):
        islander.pos = 0.5, 1
    with pytest.warns(NoEffectWarning, match=r"remove\(\)"):
        space.remove_agent(islander)


def test_the_grid_has_the_papers_neighbourhoods_and_moves_its_firms():
    model = KnowledgeDistricts(rng=1)
    grid, side = model.grid, model.grid_size
    firm, other = advanced(model, 50).agents[:2]
    grid.move_agent(firm, (side, 3))
    assert (firm.region, firm.x, firm.y) == (1, 0, 3) and firm in grid[side, 3]
    near = {f for f in model.agents if f.region == 1 and max(f.x, abs(f.y - 3)) <= 20}
    assert set(grid.get_neighbors(firm.pos, moore=True, include_center=True, radius=20)) == near
    grid.swap_pos(firm, other)
    assert other.pos == (side, 3)
    grid.move_to_empty(other)
    assert grid[other.pos] == [other] and other.pos not in grid.empties
    with pytest.raises(InputError, match="in no region"):
        firm.pos = -1, 0


def test_the_network_follows_the_economy():
    model = EntrepreneurialState(rng=1)
    grid, firm = model.grid, model.world.consumer_firms[0]
    edges = set(grid.G.edges)
    advanced(model, 30)
    assert set(grid.G.edges) != edges
    firm.supplier = 7
    assert grid.get_neighbors(firm.pos) == [model.world.capital_firms[7]]
    with pytest.warns(NoEffectWarning, match="cannot move"):
        grid.move_agent(firm, 0)
    with pytest.raises(nx.NetworkXError, match="Frozen"):
        grid.G.add_edge(0, 1)


@pytest.mark.parametrize(("kind", "pos"), [(Islands, (3, 3)), (KnowledgeDistricts, (3, 3)), (InputOutput, 1)])
def test_a_plain_agent_can_share_the_space(kind, pos):
    model = kind(rng=1)
    guest = Agent(model)
    model.grid.place_agent(guest, pos)
    assert guest in advanced(model).grid.agents and guest.pos == pos
    model.grid.remove_agent(guest)
    assert guest not in advanced(model).grid.agents


def test_a_users_own_grid_takes_the_place_of_the_papers():
    model = InnovatorClasses(rng=1)
    model.grid, firm = MultiGrid(5, 5, torus=True), model.agents[0]
    model.grid.place_agent(firm, (1, 2))
    assert firm.pos == (1, 2) and advanced(model).grid[1, 2] == [firm]


@pytest.mark.parametrize(
    ("kind", "field"), [(Islands, "island"), (Islands, "role"), (KnowledgeDistricts, "x")]
)
def test_a_field_that_points_nowhere_is_refused_before_it_can_crash_the_run(kind, field):
    model = kind(rng=1)
    setattr(model.agents[3], field, 10**9)
    with pytest.raises(InputError, match=f"The {field} of .* 4 cannot be 1000000000"):
        model.step()
    with pytest.warns(NoEffectWarning, match="whole numbers"):
        setattr(model.agents[3], field, 0.5)
    assert advanced(model, 1).period == 1


# Joining and leaving


def test_islanders_join_and_leave():
    def run(compiled):
        model = advanced(Islands(rng=1, compiled=compiled))
        leavers = list(model.agents)[10:40]
        for islander in leavers[1:] * 2:
            islander.remove()
        model.agents.remove(leavers[0])
        assert headcount(advanced(model, 1)) == model.n_agents == len(model.agents) == 70
        assert leavers[0].unique_id == 11 and leavers[0] not in model.space.agents
        Islander.create_agents(model, 200)
        assert Islander(model, role=EXPLORER).role == EXPLORER
        assert headcount(advanced(model, 20)) == len(model.space.agents) == 271
        assert model.world.islanders.ids.tolist() == [*range(1, 11), *range(41, 302)]
        return model

    assert same(run(True), run(False))


@pytest.mark.parametrize("economy", ["open_sea", "lone_island", "torus"])
def test_the_sea_can_be_emptied_and_settled_again(economy):
    model = advanced(Islands(rng=1, economy=economy), 2)
    model.remove_all_agents()
    model.path_dependence = 0.2
    assert headcount(advanced(model, 1)) == len(model.agents) == 0
    Islander.create_agents(model, 5)
    assert headcount(advanced(model, 1)) == 5 and model.period == 4


def test_islanders_of_another_class_follow_their_own_rules():
    class Homebody(Islander):
        naps: int

        def consider_leaving(self, p, rng):
            self.naps += 1

    model = Islands(rng=1)
    homebodies = Homebody.create_agents(model, 3, naps=[0, 10, 20])
    with pytest.warns(NotCompiledWarning, match="own `consider_leaving`"):
        advanced(model)
    assert homebodies.get("naps") == [10, 20, 30] and headcount(model) == 103


def test_a_rule_may_remove_and_create_agents():
    class Mortal(Islander):
        def consider_leaving(self, p, rng):
            if self.index < 2:
                self.remove()
            if self.index == 5:
                Mortal(self.model)

    model = advanced(Islands(rng=1, agent_classes=[Mortal], compiled=False), 3)
    assert model.history["miners"][0] == 100 and headcount(model) == len(model.agents) == 97
    assert model.agents.get("unique_id") == list(range(7, 104))


@pytest.mark.parametrize("kind", REPLACING)
def test_removing_a_firm_is_the_papers_exit(kind):
    for number, population in enumerate(kind(rng=1).populations):
        if len(population) > 1:
            model = advanced(kind(rng=1))
            count, firm = len(model.agents), model.populations[number][3]
            firm.remove()
            entrant = model.populations[number][3]
            assert firm not in model.agents and entrant in model.agents and len(model.agents) == count
            assert entrant.unique_id == count + 1 and entrant in model.space.agents
            if kind is KnowledgeDistricts:
                assert not entrant.is_open
            else:
                assert entrant.failed if kind is InnovatorClasses else entrant.age == 0
            assert not same(advanced(model), advanced(kind(rng=1), 20))


@pytest.mark.parametrize("kind", [*REPLACING, InputOutput])
def test_the_run_goes_on_after_everyone_is_removed(kind):
    model = advanced(kind(rng=1))
    count = len(model.agents)
    with warnings.catch_warnings(action="ignore", category=NoEffectWarning):
        model.remove_all_agents()
    assert len(model.agents) == count and (advanced(model).period == 20 or model.stop_reason)


@pytest.mark.parametrize("kind", [*REPLACING, InputOutput])
def test_where_the_paper_fixes_the_numbers_a_warning_names_the_remedy(kind):
    model = kind(rng=1)
    agents = list(model.agents)
    for population in model.populations:
        with pytest.warns(NoEffectWarning, match="at the start|another table|agent_classes"):
            population.kind.create_agents(model, 1)
        if len(population) == 1 or kind is InputOutput:
            with pytest.warns(NoEffectWarning, match="stays"):
                population[0].remove()
    assert list(model.agents) == agents and same(advanced(model), advanced(kind(rng=1)))
