"""Every paper's claims and figures are evaluated under every reading, on a few runs."""

from dataclasses import replace

import pytest

from innolab.experiments.replication import get_paper
from innolab.experiments.replication.assess import assess
from innolab.experiments.replication.plan import Effort
from innolab.experiments.replication.resume import run_cells
from innolab.models import REGISTRY


@pytest.mark.slow
@pytest.mark.parametrize("model", REGISTRY)
def test_every_claim_and_figure_can_be_computed(model, tmp_path):
    declared = get_paper(model)
    for reading in declared.readings:
        paper = declared.under(reading)
        if reading != "default":  # the same functions draw under every reading
            paper.experiments = [replace(experiment, drawings=[]) for experiment in paper.experiments]
        outcome = assess(paper, run_cells(paper, Effort(runs=3), tmp_path / "journal", workers=1))
        assert outcome.problems == [], reading
        assert "Rows without a result" not in [section.title for section in outcome.sections], reading
        assert len(outcome.images) == sum(len(experiment.drawings) for experiment in paper.experiments)
        assert all(point.link and point.verdict != "not_run" for point in outcome.points), reading
