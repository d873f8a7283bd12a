"""The rules that set K+S's readings apart, one at a time and together."""

import numpy as np
import pytest

from innolab.experiments import Scenario
from innolab.models import EntrepreneurialState
from innolab.models.core import Source
from innolab.models.entrepreneurial_state import turnover
from innolab.models.entrepreneurial_state.formulas import lifetime_cost

SMALL = {"n_capital_firms": 6, "n_consumer_firms": 12, "labour_supply": 15_000}


def under(reading, preset=None, **values):
    return Scenario.of("entrepreneurial_state", values, preset=preset, reading=reading)


def test_entrants_draw_against_the_best_a_and_b_from_before_anyone_left():
    model = EntrepreneurialState(rng=1, compiled=False, n_capital_firms=1000, entrant_technology="drawn")
    world, p, rows = model.world, model.params, model.world.capital_firms.rows
    rows["cash"][1:], rows["a"][1], rows["b"][2] = -1, 3, 0.5  # both leaders are among those that fail
    turnover.replace_capital_firms(world, p, model.rng)
    x, y = rows["a"][1:] / (1.3 * 3), rows["b"][1:] / (1.3 * 0.5)
    for draws in (x, y):  # Beta(2, 4), within about four standard errors
        assert (draws.mean(), draws.std()) == pytest.approx((1 / 3, (2 / 63) ** 0.5), abs=0.022)
    assert abs(np.corrcoef(x, y)[0, 1]) < 0.12 and rows["a"][0] == 1
    entrant = world.capital_firms[5]
    assert (entrant.offer, entrant.price) == (lifetime_cost(entrant.a, entrant.b, p), 1.02 / entrant.b)
    assert "a technology of its own" in entrant.describe()


@pytest.mark.parametrize(
    ("best_first", "wanted", "productivity"),
    [
        (False, 150, 10 / (3 / 2 + 2 / 1.5 + 5)),
        (True, 100, 2),  # three machines, of two ages
        (True, 150, 4 / (3 / 2 + 1 / 1.5)),
        (True, 5000, 10 / (3 / 2 + 2 / 1.5 + 5)),
    ],
)
def test_the_machines_that_run_set_labour_and_wages_but_not_the_price(best_first, wanted, productivity):
    values = {"best_machines_first": best_first, "inventory_share": 0, "interest": 0, "payback": 0}
    model = EntrepreneurialState(rng=1, compiled=False, max_expansion=0, **SMALL | values)
    world, p = model.world, model.params
    firm, supplier = world.consumer_firms[0], world.capital_firms[0]
    firm.machines[:] = 0
    for age, (count, a) in {1: (5, 1), 2: (1, 2), 3: (2, 1.5), 4: (0, 9), 7: (2, 2)}.items():
        firm.machines[age], firm.labour_per_good[age] = count, 1 / a
    firm.count_machines(supplier, p)
    firm.expected_demand, firm.inventory, firm.sold = wanted, 0, 0
    firm.plan(supplier, 1.0, p)
    firm.expansion, cash = 0, firm.cash
    assert firm.workers_needed(supplier) == pytest.approx(firm.output / productivity)
    firm.set_price(1.0, p)
    assert firm.price == pytest.approx(1.3 * (3 / 2 + 2 / 1.5 + 5) / 10)
    firm.close_books(supplier, world, p)
    assert cash - firm.cash == pytest.approx(firm.output / productivity)


@pytest.mark.parametrize("reading", ["printed", "closest"])
def test_compiled_and_plain_agree(reading):
    scenario = under(reading, "public_firm_and_lab", periods=60, rd_subsidy=0.1, radical_midpoint=2, **SMALL)
    assert np.array_equal(scenario.run().table(), scenario.run(compiled=False).table(), equal_nan=True)


def test_the_closest_baseline_agrees_with_an_independent_implementation():
    """Its means over 100 runs. Each tolerance is three standard errors of the gap, and its rounding.

    The deficit is left out: interest makes it too skewed for 20 runs to show its spread.
    """
    models = [under("closest").with_seed(seed).run() for seed in range(20)]
    runs = [{name: np.nanmean(s[1:]) for name, s in m.history.items()} | m.summary() for m in models]
    for name, expected, rounding in [
        ("growth", 0.0260, 0.00005),
        ("volatility", 0.0758, 0.00005),
        ("unemployment", 0.065, 0.0005),
        ("crises", 0.185, 0.0005),
        ("hhi_capital", 0.73, 0.005),
        ("innovation", 0.55, 0.005),
    ]:
        ours = np.array([run[name] for run in runs])
        error = ours.std(ddof=1) * (1 / 20 + 1 / 100) ** 0.5
        assert ours.mean() == pytest.approx(expected, abs=3 * error + rounding), name


def test_the_printed_reading_takes_every_printed_form():
    params = under("printed").params
    assert all(params.value(name) == s.printed for name, s in params.specs().items() if s.printed is not None)
    assert not [
        s for s in under("printed", "public_firm_and_lab").params.departures() if s.source == Source.ADDITION
    ]


def test_the_closest_readings_fitted_rules_are_marked_there_and_not_in_the_default():
    default, closest = (
        {spec.name for spec in under(name).params.departures()} for name in ("default", "closest")
    )
    assert default == {"unfilled_weight"}
    assert closest - default == {
        "entrant_technology",
        "draw_low",
        "draw_high",
        "best_machines_first",
        "max_bond_rate",
    }
