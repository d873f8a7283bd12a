"""Los's model: single rules, the accounts, known answers and the ways that a run can end."""

import numpy as np
import pytest
from pytest import approx

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import InputError, InputOutput
from innolab.models.input_output import period
from innolab.models.input_output.agents import Industry, arrival_rate, spillover
from innolab.models.input_output.leontief import factorise, solve
from innolab.models.input_output.presets import with_share
from innolab.models.input_output.views import money_flows


def run(preset=None, seed=1, **values):
    return Scenario.of("input_output", values, seed, preset=preset).run()


def test_the_two_forms_of_a_spillover():
    assert spillover(4, 0.25, 0.5, as_printed=False) == 1
    assert spillover(4, 0.25, 0.5, as_printed=True) == 2


def test_spillovers_multiply_own_research_and_cannot_replace_it():
    assert arrival_rate(10, 0.5, effort=0.04, spillovers=0) == approx(2)
    assert arrival_rate(10, 0.5, effort=0.04, spillovers=3) == approx(4)
    assert arrival_rate(10, 0.5, effort=0, spillovers=3) == 0


def test_elimination_agrees_with_lapack_and_spots_an_unproductive_system():
    rng = np.random.default_rng(0)
    system, demand = np.eye(12) - rng.random((12, 12)) / 8, rng.random(12)
    expected = np.linalg.solve(system, demand)
    assert factorise(system)
    solve(system, demand)
    assert demand == approx(expected, rel=1e-12)
    assert not factorise(np.eye(2) - np.array([[0.5, 0.6], [0.6, 0.5]]))


def test_tastes_follow_the_matrix_form_of_eq_17():
    model = InputOutput(rng=1)
    model.advance(5)
    b, c = model.by_industry("consumption_share"), model.history["consumption"]
    tau, gap = 0.001 * (1 - np.eye(5)), b[4] - model.params.asymptotic_shares
    assert b[1] == approx(b[0])
    assert b[5] == approx(b[4] + (b[4] * (tau @ gap) - gap * (tau.T @ b[4])) * (c[4] - c[3]), rel=1e-12)


def test_period_0_is_the_appendix():
    history = InputOutput(rng=1).history
    assert [history[name][0] for name in ("consumption", "gdp", "employment", "npv")] == [1334, 1400, 1314, 0]


def test_expected_value_mode_gives_the_known_path():
    """Reference values from an independent implementation, to their last digit."""
    model = InputOutput(expected_value=True)
    model.step()
    assert model.agents.get("innovations") == approx([3.390, 12.679, 8.533, 5.042, 4.284], abs=6e-4)
    model.run_model()
    assert model.history["consumption"][[1, 2, 100]] == approx([1377.48, 1421.17, 12413.17], abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preset", "exact", "npv", "npv_sd", "growth", "growth_sd"),
    [
        ("benchmark", 46766.9, 46664, 964, 0.02284, 0.00053),
        ("permanent", 48598.1, 48451, 1070, 0.02445, 0.00057),
        ("temporary", 48209.2, 48102, 1019, 0.02275, 0.00057),
        ("no_spillovers", 41831.5, 41744, 731, 0.01921, 0.00047),
        ("no_rd", 28622.8, 28624, 157, 0.00083, 0.00006),
    ],
)
def test_the_five_scenarios_agree_with_an_independent_implementation(
    preset, exact, npv, npv_sd, growth, growth_sd
):
    """Its 1,000 runs against our 200: three standard errors are 0.23 sd for a mean, and 17% for an sd."""
    assert run(preset, expected_value=True).summary()["npv"] == approx(exact, abs=0.05)
    histories = [run(preset, seed).history for seed in range(200)]
    first = 6 if preset == "temporary" else 1
    values = np.array([history["npv"][-1] for history in histories])
    assert values.mean() == approx(npv, abs=0.23 * npv_sd)
    assert values.std(ddof=1) == approx(npv_sd, rel=0.17)
    rates = [history["gdp_growth"][first:].mean() for history in histories]
    assert np.mean(rates) == approx(growth, abs=0.23 * growth_sd + 5e-6)


def test_the_printed_eq_10_grows_too_fast():
    """The reference is 51,491 and 2.61%; 100 runs have standard errors of about 130 and 0.007 points."""
    outcomes = [run("as_printed", seed).summary() for seed in range(100)]
    assert np.mean([outcome["npv"] for outcome in outcomes]) == approx(51491, abs=450)
    assert np.mean([outcome["growth"] for outcome in outcomes]) == approx(0.0261, abs=0.0003)


def test_the_accounts_balance_in_every_period_of_a_long_run():
    model = InputOutput(rng=3, labour_growth=0.01)
    world, rows = model.world, model.world.industries.rows
    for t in range(1, 1001):
        before = rows.copy()
        model.step()
        x, p, materials = rows["output"], rows["price"], world.rd_materials
        final_demand = rows["consumption_share"] * world.households.consumption + materials.sum(axis=1)
        np.testing.assert_allclose(x, world.inputs @ x + final_demand, rtol=1e-12)
        assert rows["labour_coefficient"] @ x + rows["rd_labour"].sum() == approx(1314 * 1.01**t, rel=1e-11)
        assert world.markets.gdp == approx((1 - world.inputs.sum(axis=0)) @ x, rel=1e-12)
        budgets = rows["rd_intensity"] * before["price"] * before["output"]
        np.testing.assert_allclose(rows["rd_labour"] + before["price"] @ materials, budgets, rtol=1e-12)
        research = (rows["rd_labour"] + p @ materials) / before["output"]
        np.testing.assert_allclose(p, rows["labour_coefficient"] + p @ world.inputs + research, rtol=1e-12)
    for name in ("employment_share", "output_share", "consumption_share"):
        assert model.by_industry(name).sum(axis=1) == approx(1)
    consumption = model.history["consumption"]
    assert model.summary()["npv"] == approx(consumption[1:] @ 0.95 ** np.arange(1, 1001))


def test_the_drawn_table_adds_up_to_sales_and_wages():
    model = run()
    flows, rows = money_flows(model), model.world.industries.rows
    assert flows.sum(axis=1) == approx([*rows["price"] * rows["output"], 1314])


def test_the_wage_is_only_a_unit_of_account():
    usual, doubled = run(), run(wage=2, prices=[2] * 5)
    assert doubled.history["consumption"] == approx(usual.history["consumption"])
    assert doubled.by_industry("price") == approx(2 * usual.by_industry("price"))


def test_closed_laboratories_can_reopen():
    model = InputOutput(rng=1, rd_multiplier=0)
    model.advance(30)
    model.change(rd_multiplier=1)
    model.advance(30)
    innovations = model.history["innovations"]
    assert innovations[1] > 0  # footnote 25: the R&D of period 0 still bears fruit
    assert not innovations[2:32].any() and innovations[32:].all()


def test_one_industry_can_be_changed_during_a_run():
    model = InputOutput(rng=1)
    model.advance(10)
    model.change(**{"rd_intensity[3]": 0, "spillovers_sent[2]": 0})
    model.advance(2)
    assert [workers > 0 for workers in model.agents.get("rd_labour")] == [True, True, False, True, True]
    assert model.world.knowledge_flows.any(axis=1).tolist() == [False, False, False, True, False]


def test_the_cap_on_eq_17_changes_nothing_in_the_benchmark():
    assert np.array_equal(run().table(), run(cap_adjustment=False).table(), equal_nan=True)


def test_only_the_cap_lets_a_rich_economy_change_its_tastes():
    for capped in (True, False):
        model = InputOutput(rng=1, cap_adjustment=capped)
        model.advance(400)
        model.change(**{"asymptotic_shares[2]": 0.2})
        model.advance(50)
        assert model.stop_reason == (None if capped else model.endings[period.TASTES_EXPLODE])


def test_one_share_is_set_and_the_rest_give_way_in_proportion():
    assert with_share((0.1, 0.6, 0.3), 1, 0.2) == approx((0.2, 0.2, 0.6))


def test_an_overridden_rule_takes_effect():
    class Secretive(Industry):
        def learn(self, world, p):
            effort = self.rd_effort / self.output
            self.expected_innovations = arrival_rate(self.rd_productivity, self.rd_elasticity, effort, 0.0)

    model = InputOutput(rng=1, agent_classes=[Secretive], compiled=False)
    model.run_model()
    assert model.summary() == run("no_spillovers").summary()


UNSOLD = {"input_coefficients": np.zeros((5, 5)), "rd_materials": (), "asymptotic_shares[1]": 0}


@pytest.mark.parametrize(
    ("code", "values"),
    [
        (period.NOTHING_TO_CONSUME, {"rd_intensity": [0.25] * 5}),
        (period.NO_PRICES, {"rd_multiplier": 30}),
        (period.TASTES_EXPLODE, {"cap_adjustment": False, "innovation_size": 0.02, "periods": 500}),
        (period.NO_CUSTOMERS, {**UNSOLD, "share_adjustment": 1}),
        (period.OFF_THE_SCALE, {"periods": 10_000}),
        (period.RUNAWAY, {"rd_elasticity[1]": 1, "rd_labour[1]": 1e12}),
    ],
)
def test_a_run_that_cannot_go_on_says_why(code, values):
    model = run(**values)
    assert model.stop_reason == model.endings[code]
    assert model.collapsed == (code < 0)
    assert np.isfinite(model.table()[1:]).all()
    assert all(view.draw(model).panels for view in model.views.maps)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"rd_intensity": [0.1] * 4}, "rd_intensity has 4 numbers but there are 5 industries"),
        ({"rd_intensity[6]": 0.1}, "numbered 1 to 5"),
        ({"spillover_matrix": [[0] * 5] * 4 + [[0]]}, "give 5 rows of 5 numbers"),
        ({"input_coefficients": ()}, "input_coefficients does not fit"),
        ({"input_coefficients": np.full((5, 5), 0.2)}, "use up more than they make"),
        ({"asymptotic_shares": [0] * 5}, "cannot all be 0"),
        ({"industries": "a,b,c,d,a"}, "2 industries are called 'a'"),
        ({"industries": "a,b,c, ,e"}, "cannot be called"),
        ({"industries": [str(i) for i in range(501)]}, "1 to 500"),
    ],
)
def test_an_inconsistent_economy_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        InputOutput(**values)


def test_goods_may_be_counted_in_any_units():
    inputs = np.zeros((5, 5))
    inputs[0, 1] = 1.5
    assert run(input_coefficients=inputs).stop_reason is None


def test_stored_baseline():
    assert run(seed=1).history["consumption"][[1, 50, 100]] == approx(
        [1380.779386, 4839.812587, 12281.606741], rel=1e-9
    )
