"""The measures behind the replication of Los, and the optima that they find without luck."""

import numpy as np
import pytest
from pytest import approx

from innolab.experiments.replication import Runs, Sample
from innolab.experiments.replication.input_output import optima, paper, typical_run
from innolab.experiments.replication.input_output.grids import DISCOUNT_RATES, measure_welfare
from innolab.experiments.running.jobs import Job, execute
from innolab.experiments.scenarios.scenario import Scenario


def exact_runs(grid):
    cell = paper.cells[f"{grid.name}, exact"]
    results = [
        execute(Job(cell.vary(cell.scenario, point), cell.measure), point) for point in range(cell.runs)
    ]
    return Runs({cell.name: Sample(results)})


def test_one_run_gives_the_present_value_at_every_discount_rate():
    values = measure_welfare(Scenario.of("input_output").run())["npv"]
    for rate, value in zip(DISCOUNT_RATES, values, strict=True):
        assert value == approx(Scenario.of("input_output", {"discount_rate": rate}).run().summary()["npv"])


def test_the_temporary_increase_is_measured_after_it_has_ended():
    cell = paper.cells["temporary"]
    model = cell.scenario.run()
    gdp = model.history["gdp"]
    assert cell.measure(model)["growth"] == approx(np.mean(gdp[6:] / gdp[5:-1] - 1))


@pytest.mark.parametrize(
    ("grid", "best"), [(optima.HIGH_TECH, [0.2, 0.17, 0.1]), (optima.MEDIUM_TECH, [0.078, 0.066, 0.042])]
)
def test_optima_by_discount_rate_agree_with_an_independent_implementation(grid, best):
    runs = exact_runs(grid)
    assert [grid.exact_best(runs, rate) for rate in (0.03, 0.05, 0.1)] == best
    assert grid.loss(runs, best[1]) == 0


def test_optima_by_spillovers_and_tastes_agree_with_an_independent_implementation():
    def best(grids):
        return [grid.exact_best(exact_runs(grid)) for grid in grids]

    assert best(optima.SENDER.values()) == [0.1, 0.12, 0.14, 0.17, 0.2, 0.22, 0.25]
    assert best([optima.RECEIVER[0], optima.RECEIVER[8]]) == [0.075, 0.054]
    assert best([optima.TASTES[0.05], optima.TASTES[0.7]]) == [0.17, 0.15]


def test_every_point_of_a_search_has_its_own_seeds():
    seeds = [cell.scenario.seed for name, cell in paper.cells.items() if "θ =" in name]
    assert len(set(seeds)) == len(seeds) == 19 * 31


def test_a_flat_or_dipping_sequence_does_not_count_as_rising():
    assert optima.rises([1, 1, 2])
    assert not optima.rises([1, 1, 1]) and not optima.rises([1, 3, 2])


def test_growth_covers_exactly_the_periods_asked_for():
    assert typical_run.growth(np.array([[1, 2, 6, 24, 24]]), 2, 3) == approx([2.5])


def test_shaken_starts_differ_and_stay_within_their_range():
    first, second = (typical_run.shaken(Scenario.of("input_output"), run).params for run in (0, 1))
    assert first.output != second.output
    assert all(2 / 3 <= price <= 1.5 and price != 1 for price in first.prices)


def test_only_steps_that_slope_away_from_the_peak_count_as_noise():
    assert optima.steps_away(np.array([1, 2, 3, 2, 1])) == 0
    assert optima.steps_away(np.array([2, 1, 5, 3, 4])) == 2
