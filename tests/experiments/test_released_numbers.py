"""Every preset of commit 651169c gives the numbers that it gave then, under seed 7."""

import csv
from pathlib import Path

import numpy as np
import pytest

from innolab.experiments import Scenario
from innolab.models.core import Change

RUNS = list(csv.DictReader((Path(__file__).parent / "format_1/numbers.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run['model']}-{run['preset']}")
def test_a_released_preset_keeps_its_numbers(run):
    model = Scenario.of(run["model"], seed=7, preset=run["preset"]).build()
    model.advance(min(200, model.params.periods))
    assert (model.period, len(model.columns)) == (int(run["periods"]), int(run["columns"]))
    # The tolerance is for another processor's rounding. One different draw moves the sum far more.
    assert np.nansum(np.abs(np.arcsinh(model.table()))) == pytest.approx(float(run["size"]), rel=1e-9)


def test_a_change_that_shortens_the_run_ends_it_there():
    scenario = Scenario.of("islands", {"periods": 8}, changes=[Change(2, {"periods": 6})])
    assert scenario.run().period == scenario.periods == 6
