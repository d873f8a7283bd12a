"""The districts' own measures and design."""

import numpy as np
import pytest

from innolab.experiments.replication.knowledge_districts import paper
from innolab.experiments.replication.knowledge_districts.measures import deepest_fall, measure
from innolab.experiments.replication.knowledge_districts.patents import BANDS, DRAWN_DURATIONS
from innolab.experiments.replication.knowledge_districts.regions import NONE, ONE, leads
from innolab.experiments.replication.samples import Runs, Sample
from innolab.experiments.running.jobs import Result


def test_the_deepest_fall_is_from_the_running_peak():
    assert deepest_fall(np.array([1, 4, 3, 2, 10, 9.0])) == 0.5
    assert deepest_fall(np.arange(1.0, 5)) == 0


def test_a_region_is_measured_over_its_open_firms_with_its_producers():
    model = paper.cells["typical_16"].scenario.with_values({"periods": 100}).run()
    rows = model.world.firms.rows
    expected = [rows["productivity"][rows["is_open"] & (rows["region"] == r)].mean() for r in range(4)]
    assert not rows["is_open"].all()
    assert measure(model)["regions"] == pytest.approx(expected)


def test_the_drawn_durations_fill_the_papers_bands():
    cell = paper.cells["drawn"]
    durations = [cell.vary(cell.scenario, run).params.patent_duration for run in range(cell.runs)]
    assert durations == sorted(DRAWN_DURATIONS)
    for low, high in BANDS:
        published = paper.published[f"t6_band_{low}_{high}"]
        assert sum(low <= duration <= high for duration in durations) == int(published.paper_runs)


def test_regions_are_compared_run_by_run():
    sample = Sample([Result(0, {"regions": [0.2, 0, 0, 0.3]}), Result(1, {"regions": [0.8, 0, 0, 0.9]})])
    runs = Runs({f"mixed_{count}": sample for count in (4, 16, 64)})
    for lead in leads(runs, "mixed", NONE, ONE):
        assert (lead.value, lead.se) == pytest.approx((0.1, 0))


def test_the_null_model_of_table_6_has_no_patents_in_any_run():
    twin = paper.under("default").cells["drawn (No patents)"]
    assert {twin.vary(twin.scenario, run).params.patent_duration for run in range(twin.runs)} == {0}
