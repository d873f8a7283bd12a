"""The districts economy as a whole: its accounts, its typical results and its edges."""

import numpy as np
import pytest

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import KnowledgeDistricts
from innolab.models.core import Change
from innolab.models.knowledge_districts.agents import Firm
from innolab.models.knowledge_districts.series import REGION_SERIES


def run(preset=None, seed=1, changes=(), **values):
    return Scenario.of("knowledge_districts", values, seed, changes, preset).run()


@pytest.mark.parametrize("preset", ["typical", "optimum_wage", "long_patent"])
def test_the_accounts_balance_in_every_cycle(preset):
    model = run(preset, periods=1500)
    h = model.history
    paid_out = h["wage"] * h["labour"] + h["research_spending"] + h["dividends"]
    assert h["price"] * h["output"] == pytest.approx(model.params.money, rel=1e-12)
    assert paid_out[1:] == pytest.approx(model.params.money, rel=1e-10)
    assert np.array_equal(np.diff(h["open_firms"]), (h["entries"] - h["exits"])[1:])
    for name in ("own_steps", "absorptions", "moves"):
        assert np.array_equal(h[f"total_{name}"], h[name].cumsum())
    assert h["research_spending"].sum() > 0 and h["exits"].sum() > 0


def test_firms_keep_to_their_grids_and_producers_to_their_cells():
    model = KnowledgeDistricts(rng=1, jump=50, learning_rate=0.1, grid_size=40)
    rows = model.world.firms.rows
    start = rows.copy()
    for _ in range(600):
        before = rows.copy()
        model.step()
        kept_open = before["is_open"] & rows["is_open"]
        assert (rows["productivity"] >= before["productivity"])[kept_open].all()
        assert all(rows[name].min() >= 0 and rows[name].max() < 40 for name in "xy")
    assert np.array_equal(rows["productivity"], (rows["tech_x"] + rows["tech_y"]) / 200)
    assert (rows["tech_x"].max(), rows["productivity"].max()) == (100, 0.995)
    moved = (rows["x"] != start["x"]) | (rows["y"] != start["y"])
    assert moved[~rows["producer"]].mean() > 0.9
    assert not moved[rows["producer"]].any()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preset", "producers", "expected"),
    [
        ("optimum", 4, [0.949, 0.942, 0.941, 0.933]),
        ("optimum", 16, [0.980, 0.978, 0.978, 0.983]),
        ("typical", 4, [0.485, 0.542, 0.575, 0.544]),
        ("typical", 16, [0.623, 0.698, 0.796, 0.824]),
        ("typical", 64, [0.762, 0.826, 0.908, 0.966]),
        ("mixed", 16, [0.567, 0.594, 0.693, 0.723]),
    ],
)
def test_regional_means_agree_with_an_independent_implementation(preset, producers, expected):
    """Its means are of 50 runs and ours of 12. We allow three standard errors of the gap, and rounding."""
    histories = [run(preset, seed, producers=producers).history for seed in range(12)]
    finals = np.array([[history[name][-1] for name in REGION_SERIES] for history in histories])
    error = finals.std(axis=0, ddof=1) * np.sqrt(1 / 12 + 1 / 50)
    assert (abs(finals.mean(axis=0) - expected) < 3 * error + 0.0005).all(), finals.mean(axis=0)


def test_optimum_with_many_producers_ends_next_to_the_ceiling():
    """Most regions end exactly on it, so a few runs cannot give one region's spread: we pool the four."""
    histories = [run("optimum", seed, producers=64).history for seed in range(12)]
    finals = np.array([history[name][-1] for history in histories for name in REGION_SERIES])
    assert finals.mean() == pytest.approx(0.9925, abs=3 * finals.std(ddof=1) * np.sqrt(1 / 48 + 1 / 200))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"patent_duration": 1}, 0.280),
        ({"patent_duration": 8}, 0.268),
        ({"patent_duration": 55}, 0.247),
        ({"patent_duration": 144}, 0.207),
        ({"patent_duration": 233}, 0.185),
        ({"patent_duration": 1, "learning_rule": "equation"}, 0.240),
    ],
)
def test_patent_means_agree_with_an_independent_implementation(values, expected):
    """Runs scatter by up to 0.003, so 0.006 is three standard errors of a mean of three, and rounding."""
    finals = [run("patent", seed, **values).history["productivity"][-1] for seed in range(3)]
    assert np.mean(finals) == pytest.approx(expected, abs=0.006)


def test_ending_long_patents_mid_run_releases_the_hidden_technology():
    kept = run("long_patent", periods=200).history
    ended = run("long_patent", changes=[Change(100, {"patent_duration": 1})], periods=200).history
    assert np.array_equal(kept["productivity"][:101], ended["productivity"][:101])
    assert ended["absorptions"][101:131].sum() > 2 * kept["absorptions"][101:131].sum()
    assert ended["productivity"][-1] > kept["productivity"][-1] + 0.02


def test_a_view_changed_mid_run_acts_at_once():
    h = run("patent", changes=[Change(50, {"view": 0, "jump": 0})], periods=100).history
    # With a view of 0, only the few firms that share a cell can still copy.
    assert h["absorptions"][51:].sum() < h["absorptions"][:51].sum() / 10
    assert h["moves"][:51].any() and not h["moves"][51:].any()


def test_an_economy_in_which_every_firm_closes_is_restarted_by_entry():
    model = run(money_ratio=0.01, periods=60)
    h = model.history
    empty = np.flatnonzero(h["open_firms"] == 0)
    assert len(empty) and np.array_equal(np.flatnonzero(np.isnan(h["productivity"])), empty)
    assert h["price"][empty[0] + 1] == 0
    assert h["open_firms"][empty[0] :].max() > 1000
    stalled = run(money_ratio=0.01, periods=int(empty[0]))
    assert stalled.stop_reason is None
    for view in stalled.views.maps[:2]:
        assert all(panel.title.endswith("all closed") for panel in view.draw(stalled).panels)
    assert not any(len(layer.x) for layer in stalled.views.maps[2].draw(stalled).panels[0].layers)


@pytest.mark.parametrize(
    "values",
    [
        {"view": 0, "jump": 0},
        {"max_loss": 0},
        {"tolerance": 1000},
        {"firms": 1, "producers": 0},
        {"grid_size": 2},
    ],
)
def test_degenerate_settings_run_and_draw(values):
    model = run(**{"firms": 100, "periods": 100, **values})
    assert model.period == 100 and np.isfinite(model.history["price"]).all()
    assert all(view.draw(model).panels for view in model.views.maps)


def test_the_four_regions_are_panels_that_hold_every_site():
    model = run(periods=100)
    rows = model.world.firms.rows
    panels = model.views.maps[0].draw(model).panels
    assert len(panels) == 4
    for region, (panel, name) in enumerate(zip(panels, REGION_SERIES, strict=True)):
        shown = {int(id) for layer in panel.layers for id in getattr(layer, "agents", ())}
        assert shown == {model.world.firms[i].unique_id for i in np.flatnonzero(rows["region"] == region)}
        assert panel.title.endswith(f"{model.history[name][-1]:.2f}")


def test_a_firm_describes_what_it_has_just_done():
    model = KnowledgeDistricts(rng=1, learning_rate=0.1, absorption_threshold=20)
    model.advance(100)
    for action, word in enumerate(["learnt", "copied", "moved", "Closed", "opened"], 1):
        doers = model.agents.select(lambda firm, action=action: firm.action == action)
        assert len(doers) and all(word in firm.describe() for firm in doers)
    assert (model.world.firms[0].name, model.world.firms[-1].name) == ("Firm 1", "Knowledge producer 1064")


def test_an_overridden_rule_takes_effect():
    class Settled(Firm):
        def move(self, jump, p, rng):
            pass

    settings = {"rng": 1, "firms": 40, "producers": 0, "compiled": False}
    moves = []
    for classes in ([], [Settled]):
        model = KnowledgeDistricts(agent_classes=classes, **settings)
        model.advance(30)
        moves.append(model.history["moves"].sum())
    assert moves[0] > moves[1] == 0


def test_the_stored_baseline():
    """Changes only when a rule, or the order of the draws, is changed on purpose."""
    h = run(periods=200).history
    assert [h[name].sum() for name in ("own_steps", "absorptions", "moves", "exits")] == [
        314,
        388,
        5993,
        7552,
    ]
    assert h["productivity"][-1] == pytest.approx(0.4327329749, rel=1e-9)


def under(reading, preset, seed=1, **values):
    return Scenario.of("knowledge_districts", values, seed, preset=preset, reading=reading)


@pytest.mark.slow
@pytest.mark.parametrize("reading", ["printed", "closest"])
def test_compiled_and_plain_agree_under_the_other_readings(reading):
    scenario = under(reading, "typical", firms=150, grid_size=30, periods=70)
    fast, slow = (scenario.run(compiled=flag) for flag in (True, False))
    assert np.array_equal(fast.table(), slow.table(), equal_nan=True)
    assert fast.history["moves"].any() and fast.history["entries"].any()


@pytest.mark.slow
def test_the_closest_reading_agrees_with_an_independent_implementation():
    """Its means are of 50 runs, or 10 for patents. The allowances are as for the default reading."""
    histories = [under("closest", "typical", seed).run().history for seed in range(12)]
    finals = np.array([[history[name][-1] for name in REGION_SERIES] for history in histories])
    error = finals.std(axis=0, ddof=1) * np.sqrt(1 / 12 + 1 / 50)
    assert (abs(finals.mean(axis=0) - [0.60, 0.70, 0.81, 0.78]) < 3 * error + 0.005).all()
    for preset, expected in [("patent", 0.270), ("long_patent", 0.193)]:
        finals = [under("closest", preset, seed).run().history["productivity"][-1] for seed in range(3)]
        assert np.mean(finals) == pytest.approx(expected, abs=0.006)


def test_everything_that_the_closest_reading_sets_against_the_text_is_marked():
    def marked(reading, preset):
        return {spec.name for spec in under(reading, preset).params.departures()}

    closest = KnowledgeDistricts.find_reading("closest").under("patent")
    assert closest.keys() - marked("closest", "patent") == {"closed_sites_visible"}  # that one is as printed
    assert "absorption_threshold" not in marked("closest", "typical")
    assert not any(name.endswith("_rule") for name in marked("printed", "typical"))
