"""The districts' rules, one at a time, on a few firms placed by hand."""

import numpy as np
import pytest

from innolab.models import InputError, KnowledgeDistricts
from innolab.models.knowledge_districts.agents import ABSORPTION, ENTRY, EXIT, MOVE, OWN_STEP, is_far
from innolab.models.knowledge_districts.directory import find_neighbours, neighbours
from innolab.models.knowledge_districts.params import MIXED_RANGES


def village(*technologies, **values):
    """A model whose firms share one cell and have these technologies, with nothing learnt."""
    settings = {"regions": 1, "producers": 0, "firms": len(technologies), "initial_potential": 0}
    model = KnowledgeDistricts(rng=1, **{**settings, **values})
    for firm, technology in zip(model.world.firms, technologies, strict=True):
        firm.x = firm.y = 50
        firm.adopt(*technology)
    return model, list(model.world.firms)


def technology(firm):
    return firm.tech_x, firm.tech_y


def test_the_market_of_two_firms():
    model, (weak, strong) = village((10, 10), (30, 30))
    model.step()
    # Wage 50 + 0.005 x 20, money 50.1 x 20, output 1 + 3.
    assert model.history["wage"][1] == pytest.approx(50.1)
    assert model.history["price"][1] == pytest.approx(1002 / 4)
    assert (weak.profit, strong.profit) == pytest.approx((-250.5, 250.5))
    assert (weak.labour, strong.labour) == pytest.approx((9.9, 10.1))
    assert (weak.neighbours_profit, weak.neighbours_productivity) == pytest.approx((250.5, 0.3))


@pytest.mark.parametrize(
    ("profit", "neighbours", "far"),
    [(105, 100, False), (111, 100, True), (89, 100, True), (-105, -100, False), (1, 0, True), (0, 0, False)],
)
def test_far_means_beyond_the_tolerance_on_either_side(profit, neighbours, far):
    assert is_far(profit, neighbours, 0.1) == far


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("distance", [False, True, False, False]),
        ("band", [False, True, True, False]),
        ("printed", [True, True, True, False]),
    ],
)
def test_each_reading_of_far(rule, expected):
    model, (firm,) = village((10, 10), far_rule=rule)
    found = []
    for firm.profit, firm.neighbours_profit in [(105, 100), (111, 100), (-100, -100), (0, 0)]:
        found.append(firm.is_out_of_step(model.params))
    assert found == expected


def test_a_move_can_cost_one_wage_however_far():
    model, (firm,) = village((10, 10), jump=30, move_cost="unit", research_price="wage")
    firm.move(30, model.params, model.rng)
    assert abs(firm.x - 50) + abs(firm.y - 50) > 1
    model.step()
    assert firm.research_paid == model.world.market.wage


@pytest.mark.parametrize(("rule", "learnt"), [("text", 0.01 * 0.8**2), ("equation", 0.01 * 0.2**2)])
def test_learning_depends_on_the_neighbours(rule, learnt):
    model, (firm, _) = village((10, 10), (30, 30), learning_rule=rule)
    model.step()
    assert firm.potential == pytest.approx(learnt)


def test_a_restless_firm_reacts_at_the_threshold_and_pays_in_the_next_cycle():
    model, (firm, _) = village((10, 10), (12, 12), motivation_threshold=3)
    model.advance(2)
    assert (technology(firm), firm.motivation) == ((10, 10), 2)
    model.step()
    assert (technology(firm), firm.action, firm.motivation, firm.research_paid) == (
        (12, 12),
        ABSORPTION,
        0,
        0,
    )
    model.step()
    assert firm.research_paid == 4


def test_research_can_be_paid_at_the_wage():
    model, (firm, _) = village((10, 10), (12, 12), motivation_threshold=1, research_price="wage")
    model.advance(2)
    assert firm.research_paid == 4 * model.world.market.wage


def test_an_own_step_comes_before_copying():
    model, (firm, _) = village((10, 10), (12, 12), motivation_threshold=1, learning_rate=0)
    firm.potential = 1.25
    model.step()
    assert (sum(technology(firm)), firm.action, firm.potential) == (21, OWN_STEP, 0.25)


def test_technology_stays_on_its_grid_and_stops_at_the_top():
    model, (firm, _) = village((100, 90), (1, 1), motivation_threshold=1, jump=0, max_loss=1e9)
    firm.potential = 50
    model.advance(20)
    assert (technology(firm), firm.productivity) == ((100, 99), 0.995)


@pytest.mark.parametrize(
    ("other", "rule", "moves"),
    [
        ((13, 12), "nothing_copied", True),  # better, but one step too far
        ((13, 12), "out_of_reach", True),
        ((9, 9), "nothing_copied", True),  # within reach, but worse
        ((9, 9), "out_of_reach", False),
        ((9, 9), "no_equal", True),
    ],
)
def test_when_a_firm_that_copies_nothing_moves(other, rule, moves):
    model, (firm, _) = village((10, 10), other, motivation_threshold=1, move_rule=rule, jump=20)
    model.step()
    assert (technology(firm), firm.action == MOVE) == ((10, 10), moves)
    assert firm.research == abs(firm.x - 50) + abs(firm.y - 50)
    assert (firm.research > 0) == moves


@pytest.mark.parametrize(
    ("other", "rule", "stays"),
    [((11, 9), "no_equal", True), ((15, 5), "no_equal", False), ((11, 9), "nothing_copied", False)],
)
def test_an_equal_within_reach_is_a_reason_to_stay(other, rule, stays):
    model, (firm, _) = village((10, 10), other, move_rule=rule)
    model.step()
    assert (firm.absorb(model.world, model.params, model.rng), technology(firm)) == (stays, (10, 10))


@pytest.mark.parametrize(("duration", "lag"), [(0, 1), (1, 1), (7, 7), (500, 500)])
def test_a_technology_is_public_once_its_patent_has_run_out(duration, lag):
    model, (firm,) = village((10, 10), patent_duration=duration, learning_rate=0)
    model.advance(510)  # past one turn of the ring
    firm.adopt(20, 20)
    model.advance(lag - 1)
    assert firm.public_x == 10
    model.step()
    assert firm.public_x == 20


@pytest.mark.parametrize(
    ("rule", "tolerance", "duration", "share"),
    [
        ("pseudo_code", 1000, 30, 0.3),
        ("pseudo_code", 1000, 101, 0),
        ("pseudo_code", 0, 100, 0),
        ("equation", 0, 30, 0.3),
        ("equation", 0, 101, 1),
        ("equation", 1000, 100, 0),
    ],
)
def test_whom_a_patent_tempts(rule, tolerance, duration, share):
    model, firms = village(*[(10, 10), (11, 11)] * 500, incentive_rule=rule, tolerance=tolerance)
    for number, firm in enumerate(firms):  # in pairs, out of the other pairs' sight
        firm.x, firm.y = number // 2 % 25 * 4, number // 50 * 4
    model.change(view=1, patent_duration=duration)
    model.step()
    # 500 draws: the standard error is 0.02.
    assert model.history["absorptions"][1] / 500 == pytest.approx(share, abs=0.06 if 0 < share < 1 else 0)
    assert model.history["moves"][1] == 0


@pytest.mark.parametrize(("visible", "expected"), [(True, (45, 40)), (False, (80, 70))])
def test_a_loser_closes_and_an_entrant_takes_the_neighbours_mean(visible, expected):
    model, (firm, other, leader) = village(
        (0, 0), (11, 11), (80, 70), max_loss=100, revamp_time=3, closed_sites_visible=visible
    )
    model.step()
    assert (firm.action, other.action, leader.is_open) == (EXIT, EXIT, True)
    other.idle = -10  # keeps it closed
    model.advance(2)
    assert not firm.is_open
    assert model.history["productivity"][-1] == 0.75
    model.step()
    assert (firm.action, technology(firm), firm.labour, firm.cumulated_profit) == (ENTRY, expected, 10, 0)


@pytest.mark.parametrize(("view", "side"), [(0, 5), (1, 30), (4, 100), (15, 100), (24, 49), (100, 31)])
def test_the_directory_finds_exactly_the_firms_in_view(view, side):
    model = KnowledgeDistricts(rng=2, firms=300, view=view, grid_size=side, jump=50, motivation_threshold=1)
    model.advance(5)  # long jumps crowd the edges and corners
    world, rows = model.world, model.world.firms.rows
    world.directory.update(world, view)
    for firm in world.firms:
        near = np.maximum(abs(rows["x"] - firm.x), abs(rows["y"] - firm.y)) <= view
        expected = np.flatnonzero(near & (rows["region"] == firm.region) & (rows["index"] != firm.index))
        assert sorted(world.nearby[: find_neighbours(firm, world)]) == expected.tolist()


@pytest.mark.parametrize(("view", "side", "jump"), [(0, 6, 2), (4, 100, 4), (5, 40, 50), (12, 30, 3)])
def test_remembered_neighbours_are_those_that_a_fresh_sort_gives_in_the_same_order(view, side, jump):
    model = KnowledgeDistricts(rng=2, firms=300, view=view, grid_size=side, jump=jump)
    world = model.world
    for cycle in range(30, 70, 8):
        model.advance(cycle - model.period)
        world.firms[cycle].x, world.firms[cycle + 1].region = 0, 3  # as a user may between cycles
        world.directory.update(world, view)
        remembered = [world.nearby[neighbours(firm, world)].tolist() for firm in world.firms]
        world.directory.file_all(world, view)
        assert remembered == [world.nearby[: find_neighbours(firm, world)].tolist() for firm in world.firms]


def test_first_technologies_can_be_drawn_by_their_level():
    rows = KnowledgeDistricts(rng=1, firms=5000, producers=200, initial_technology="level").world.firms.rows
    x, y = (rows[name] - 75 * rows["producer"] for name in ("tech_x", "tech_y"))
    assert set(x) == set(y) == set(range(26))
    assert np.bincount(x + y) == pytest.approx([116] * 50, abs=43)  # four standard deviations
    assert rows["productivity"].max() == 0.995


def test_without_districts_every_region_scatters_its_producers():
    rows = KnowledgeDistricts(rng=1, producers=64, districts=False).world.firms.rows
    for region in range(4):
        x = rows["x"][rows["producer"] & (rows["region"] == region)]
        assert len(set(x // 10)) == 10


def test_who_starts_where():
    rows = KnowledgeDistricts(rng=1, producers=64).world.firms.rows
    producers, ordinary = rows[rows["producer"]], rows[~rows["producer"]]
    assert (len(ordinary), np.bincount(producers["region"]).tolist()) == (1000, [64] * 4)
    for name in ("tech_x", "tech_y"):
        assert (set(ordinary[name]), set(producers[name])) == (set(range(25)), set(range(75, 100)))
    layouts = [[(50, 50)], [(25, 25), (75, 75)], [(25, 25), (25, 75), (75, 25), (75, 75)]]
    for region, centres in enumerate(layouts):
        here = producers[producers["region"] == region]
        for x, y in centres:
            assert (np.maximum(abs(here["x"] - x), abs(here["y"] - y)) <= 10).sum() == 64 / len(centres)
    assert np.ptp(producers[producers["region"] == 3]["x"]) > 80


def test_mixed_draws_each_condition_from_its_range():
    histories = [KnowledgeDistricts(rng=s, mixed=True, firms=1, producers=0).history for s in range(120)]
    for name, (low, high) in MIXED_RANGES.items():
        drawn = {history["sight" if name == "view" else name][0] for history in histories}
        assert drawn == set(range(low, high + 1))


def test_impossible_geographies_are_refused_and_ten_times_the_paper_is_not():
    with pytest.raises(InputError, match="must be 1 or 4"):
        KnowledgeDistricts(regions=2)
    with pytest.raises(InputError, match="pairs of neighbours"):
        KnowledgeDistricts(firms=20_000, view=100)
    large = {"firms": 10_000, "producers": 640, "view": 15, "periods": 10_000}
    assert KnowledgeDistricts.Params.of(large).sites == 12_560
