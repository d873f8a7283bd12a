"""The measures behind the replication of the innovator classes."""

import numpy as np
import pytest

from innolab.experiments.replication.innovator_classes import measures, paper, policies
from innolab.experiments.replication.verdict import is_close
from innolab.experiments.studies.statistics import Estimate
from innolab.models import InnovatorClasses


def test_mean_excess_is_the_mean_overshoot_of_each_threshold():
    thresholds, excess = measures.mean_excess(np.array([16.0, 1, 8, 2, 4]))
    assert thresholds.tolist() == [1, 2]
    assert excess == pytest.approx([30 / 4 - 1, 28 / 3 - 2])


def test_the_unit_root_test_accepts_noise_but_no_walk_or_trend():
    noise = np.random.default_rng(1).normal(size=900)
    assert measures.unit_root_p(noise) < 0.001
    assert measures.unit_root_p(noise.cumsum()) > 0.05
    assert measures.unit_root_p(noise + np.arange(900) / 10) > 0.05


def test_table_1_counts_the_firms_that_succeed():
    model = InnovatorClasses(rng=1, periods=200, rd_share=0.5)
    successes, loans = np.zeros((2, 200, 3))
    for counts, lent in zip(successes, loans, strict=True):
        model.step()
        for firm in model.world.firms.rows[model.world.firms.rows["succeeded"]]:
            counts[firm["role"] - 1] += 1
            lent[firm["role"] - 1] += firm["loan"] / model.world.bank.credit
    found = measures.accounts(model)
    assert [found[f"{name}_mean"] for name in measures.SUCCESSES] == pytest.approx(successes.mean(0) / 100)
    assert [found[f"{name}_sd"] for name in measures.SUCCESSES] == pytest.approx(successes.std(0) / 100)
    assert found["class_loans"] == pytest.approx(loans.mean(0))
    averages = np.divide(loans, successes, out=np.zeros_like(loans), where=successes > 0)
    assert found["average_class_loans"] == pytest.approx(averages.mean(0))


def test_policies_that_are_compared_run_by_run_share_their_seeds():
    cells = policies.FUNDING.cells
    for reading in map(paper.under, paper.readings):
        for (policy, share), name in cells.items():
            scenario, unfunded = (reading.cells[cell].scenario for cell in (name, cells["none", share]))
            assert (scenario.seed, scenario.params.rd_share) == (unfunded.seed, share / 100)
            assert scenario.params.policy == policy


def test_a_technology_level_is_judged_by_its_gain():
    levels = [row for row in paper.published.values() if row.paper_value and 0.1 < row.value < 0.105]
    assert len(levels) == 12
    assert not any(is_close(row, Estimate(0.1)) for row in levels)


def test_the_sixteen_ways_of_funding_are_distinct():
    pairs = [pair for variants in policies.VARIANTS.values() for pair in variants.values()]
    assert len({cell for pair in pairs for cell in pair}) == 32
