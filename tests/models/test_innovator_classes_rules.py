"""Single rules of the innovator classes, on cases with a known answer."""

import math

import numpy as np
import pytest

from innolab.models import InnovatorClasses, InputError
from innolab.models.innovator_classes.agents import (
    COLLABORATOR,
    IMITATOR,
    NO_CLASS,
    SINGLE,
    chance_of_success,
    clearing_cost,
)
from innolab.models.innovator_classes.network import seats
from innolab.models.innovator_classes.period import plan_research, replace_failed_firms
from innolab.models.innovator_classes.research import collaborate, group_chance, innovate


class Draws:
    """Stands in for a generator."""

    def __init__(self, *values):
        self.values = list(values)

    def random(self):
        return self.values.pop(0)


def economy(profits, **values):
    """Firms of capital 5 that made these profits in period 4, about to start period 5."""
    model = InnovatorClasses(rng=1, n_firms=len(profits), **values)
    model.world.firms.rows["profit"] = profits
    model.world.industry.now = 5
    return model.world, model.params


def column(world, name):
    return world.firms.rows[name].tolist()


def test_the_chance_of_success_is_eq_5():
    _, p = economy([0])
    assert chance_of_success(0, p) == 0
    assert chance_of_success(math.log(2) / 2, p) == pytest.approx(0.5)


@pytest.mark.parametrize("c", [0.1, 1, 10])
def test_at_the_clearing_cost_eq_11_asks_for_the_capital_on_offer(c):
    _, p = economy([0], bankruptcy_cost=c)
    capital, equity, productivity = 7.0, 1.5, 0.12
    q = clearing_cost(capital, equity, productivity, p)
    assert (productivity - q) / (c * productivity * q) + equity / (2 * q) == pytest.approx(capital)


@pytest.mark.parametrize(
    ("classes", "expected"),
    [
        ("all", [SINGLE, SINGLE, COLLABORATOR, IMITATOR]),
        ("single", [SINGLE] * 4),
        ("collaborative", [COLLABORATOR] * 4),
        ("single_and_collaborative", [SINGLE, SINGLE, COLLABORATOR, COLLABORATOR]),
    ],
)
def test_firms_are_sorted_by_their_distance_from_the_best_chance(classes, expected):
    world, p = economy([1, 0.99, 0.95, 0.5, -1], classes=classes)
    plan_research(world, p)
    assert column(world, "role") == [*expected, NO_CLASS]
    assert column(world, "research") == pytest.approx([0.2, 0.198, 0.19, 0.1, 0])


def test_equal_bands_leave_no_collaborators():
    model = InnovatorClasses(rng=1, single_band=0.05, collaborator_band=0.05)
    model.advance(200)
    assert not model.history["collaborators"].any() and model.history["singles"].any()


@pytest.mark.parametrize(
    ("pooling", "expected"),
    [
        ("summed", 1 - math.exp(-2 * (0.04 + 0.08))),
        ("joint", 1 - math.exp(-2 * 0.06)),
        ("unanimous", (1 - math.exp(-0.08)) * (1 - math.exp(-0.16))),
    ],
)
def test_a_groups_chance(pooling, expected):
    world, p = economy([1, 2], pooling=pooling)
    plan_research(world, p)
    assert group_chance(np.arange(2), world, p) == pytest.approx(expected)


@pytest.mark.parametrize(("shared", "expected"), [(True, [0.202, 0.202]), (False, [0.101, 0.202])])
def test_a_successful_pair_takes_one_step_and_leaves_one_link(shared, expected):
    world, p = economy([1, 1], classes="collaborative", share_technology=shared)
    world.firms[1].productivity = 0.2
    plan_research(world, p)
    collaborate(np.arange(2), world, p, Draws(0, 0.5))
    assert column(world, "productivity") == pytest.approx(expected)
    assert column(world, "badge") == [COLLABORATOR] * 2
    edges = world.bank.model.network().edges(data=True)
    assert list(edges) == [(2, 1, {"kind": "collaboration", "age": 0, "intact": True})]


def test_groups_are_dealt_at_random_and_leftovers_do_nothing():
    left_out = np.zeros(7)
    for seed in range(350):
        world, p = economy([1] * 7, classes="collaborative", group_size=3, rd_effectiveness=1000)
        plan_research(world, p)
        innovate(world, p, np.random.default_rng(seed))
        assert sum(column(world, "succeeded")) == 6
        left_out += ~world.firms.rows["succeeded"]
    assert left_out == pytest.approx([50] * 7, abs=20)  # three binomial standard deviations


def growing(count, **values):
    world, p = economy([1] * count, reading="closest", classes="collaborative", **values)
    plan_research(world, p)
    return world, p


IN_ORDER = 0.9999  # the draw that puts a collaborator at the end of the queue


@pytest.mark.parametrize(
    ("winner", "members"), [(0, range(2)), (1, range(4)), (3, range(8)), (4, range(2, 10))]
)
def test_a_growing_group_covers_a_pair_and_the_pairs_before_it_up_to_eight_firms(winner, members):
    world, p = growing(11)
    steps = [(number + 1) / 10 for number in range(len(members))]
    draws = Draws(*[IN_ORDER] * 11, *[0.99] * winner, 0, *steps, *[0.99] * (4 - winner))
    innovate(world, p, draws)
    assert not draws.values and np.flatnonzero(column(world, "succeeded")).tolist() == list(members)
    assert world.firms.rows["productivity"][members] == pytest.approx([0.1 * (1 + 0.02 * s) for s in steps])


@pytest.mark.parametrize(("shared", "expected"), [(False, [0.101] * 3 + [0.202]), (True, [0.202] * 4)])
def test_two_successes_in_one_period_count_once_and_do_not_add_up(shared, expected):
    world, p = growing(4, share_technology=shared)
    world.firms[3].productivity = world.firms[3].opening_productivity = 0.2
    innovate(world, p, Draws(*[IN_ORDER] * 4, 0, 1, 1, 0, *[0.5] * 4))
    assert column(world, "productivity") == pytest.approx(expected)
    assert column(world, "successes") == [1] * 4


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        ("latest", COLLABORATOR, SINGLE),
        ("lasting", COLLABORATOR, COLLABORATOR),
        ("lasting", NO_CLASS, SINGLE),
    ],
)
def test_what_a_success_alone_does_to_a_badge(rule, before, after):
    world, p = economy([1], badge_rule=rule)
    plan_research(world, p)
    firm = world.firms[0]
    firm.badge = before
    firm.innovate(world, p, Draws(0, 0.5))
    assert (firm.badge, firm.innovated_in, firm.role) == (after, 5, SINGLE)


def test_an_imitator_gains_only_from_a_firm_that_was_ahead_before_this_period():
    world, p = economy([1, 0.1, 0.1])
    world.firms[2].productivity = 0.3
    plan_research(world, p)
    leader, imitator, _ = world.firms
    leader.innovate(world, p, Draws(0, 1))
    imitator.imitate(world, p, Draws(0, 0.1))
    assert (leader.productivity, imitator.productivity, imitator.succeeded) == (0.1 * 1.02, 0.1, False)
    imitator.imitate(world, p, Draws(0, 0.9, 0.5))
    assert imitator.productivity == pytest.approx(0.1 * (1 + 0.2 * 0.01))
    assert imitator.badge == NO_CLASS
    assert imitator.describe() == "Copied firm 3, and raised its productivity."


def test_wages_follow_last_periods_gain():
    world, p = economy([0])
    world.firms[0].productivity = 0.102
    plan_research(world, p)
    assert world.firms[0].wage == pytest.approx(0.8 * 0.005 + 0.5 * 0.002)
    plan_research(world, p)
    assert world.firms[0].wage == pytest.approx(0.8 * 0.005)


def test_credit_is_shared_by_capital_and_equity():
    world, p = economy([0, 0])
    world.firms.rows["equity"] = [1, 3]
    world.bank.lend(world, p)
    assert column(world, "loan") == pytest.approx([6 * (0.15 + 0.7 / 4), 6 * (0.15 + 0.7 * 3 / 4)])


def test_rd_is_set_aside_from_gains_only_and_firms_fail_near_zero():
    world, p = economy([1, -1, -1.995, -2.5])
    for firm in world.firms:
        firm.close_books(p)
    assert column(world, "equity") == pytest.approx([2.8, 1, 0.005, -0.5])
    assert column(world, "failed") == [False, False, True, True]
    assert [firm.bad_debt() for firm in world.firms] == [0, 0, 0, 0.5]


@pytest.mark.parametrize(
    ("survivors", "expected"),
    [([0.3, 0.2, 0.3, 0.1], 0.3), ([0.4, 0.3, 0.4, 0.3, 0.2], 0.3), ([0.5], 0.5), ([], 0.1)],
)
def test_entrants_take_the_survivors_most_common_technology(survivors, expected):
    world, p = economy([1] * (len(survivors) + 3))
    world.firms.rows["productivity"] = [0.9] * 3 + survivors
    world.firms.rows["failed"][:3] = True
    replace_failed_firms(world, p)
    entrant = world.firms[0]
    assert (entrant.productivity, entrant.equity, entrant.capital, entrant.profit) == (expected, 0.15, 1, 0)


def funded(**values):
    """A single, a collaborator, an imitator and a firm with no R&D, with the opposite records."""
    world, p = economy([1, 0.95, 0.6, -1], **values)
    world.firms.rows["badge"] = [COLLABORATOR, SINGLE, COLLABORATOR, COLLABORATOR]
    world.firms.rows["innovated_in"] = [1, 4, 4, 4]
    world.state.revenue = 12
    plan_research(world, p)
    return world


@pytest.mark.parametrize(
    ("values", "grants"),
    [
        ({"policy": "none"}, [0, 0, 0, 0]),
        ({"policy": "all"}, [0.2, 0.19, 0.12, 0]),
        ({"policy": "collaborative"}, [0.2, 0, 0.12, 0]),
        ({"policy": "single"}, [0, 0.19, 0, 0]),
        ({"policy": "single", "eligibility": "this_period"}, [0.2, 0, 0, 0]),
        ({"policy": "all", "funding_rule": "tax"}, [3, 3, 3, 3]),
        ({"policy": "collaborative", "funding_rule": "tax"}, [0, 0, 6, 6]),
        ({"policy": "single_and_collaborative", "funding_rule": "tax"}, [0, 4, 4, 4]),
        ({"policy": "collaborative", "funding_rule": "tax", "eligibility": "latest_success"}, [4, 0, 4, 4]),
    ],
)
def test_who_gets_what(values, grants):
    assert column(funded(**values), "grant") == pytest.approx(grants)


@pytest.mark.parametrize(
    ("effect", "roles"),
    [
        ("chance", [SINGLE, COLLABORATOR, IMITATOR, IMITATOR]),
        ("sorting", [IMITATOR, IMITATOR, SINGLE, SINGLE]),
        ("binding", [SINGLE, COLLABORATOR, COLLABORATOR, COLLABORATOR]),
    ],
)
def test_what_a_grant_does_to_a_firms_class(effect, roles):
    world = funded(policy="collaborative", funding_rule="tax", grant_effect=effect)
    assert column(world, "role") == roles
    assert world.firms[3].chance == pytest.approx(1 - math.exp(-2 * 6 / 5))


@pytest.mark.parametrize(
    "values",
    [
        {"single_band": 0.2},
        {"step_min": 0.03},
        {"exit_equity": 0.15},
        {"initial_loans": 5},
        {"group_size": 9, "grouping": "growing"},
    ],
)
def test_contradictory_settings_are_refused(values):
    with pytest.raises(InputError, match=next(iter(values))):
        InnovatorClasses(**values)


def test_readings_are_marked_only_when_they_act():
    def marked(**values):
        return {spec.name for spec in InnovatorClasses.Params.of(values).departures()}

    always = {"deposit_markdown", "exit_equity", "entrant_equity"}
    assert marked(classes="single", eligibility="this_period") == always
    closest = InnovatorClasses.find_reading("closest").values
    assert marked(**closest, policy="single") - marked(policy="single") == {
        "grouping",
        "largest_group",
        "badge_rule",
    }
    assert "badge_rule" not in marked(**closest)
    assert marked(**InnovatorClasses.find_reading("printed").values, policy="single") == {"entrant_equity"}
    assert marked(policy="single") - marked() == {"funding_rule"}
    assert marked(policy="single", funding_rule="tax", eligibility="this_period") - marked() == {
        "eligibility"
    }


@pytest.mark.parametrize("count", [1, 2, 10, 100, 500])
def test_every_firm_has_a_seat_of_its_own(count):
    xy = np.vstack([seats(count), [0, 0]])
    gaps = np.hypot(*(xy[:, None] - xy).T) + np.eye(count + 1)
    assert gaps.min() > 1 / math.sqrt(count + 1) and np.abs(xy).max() <= 1
