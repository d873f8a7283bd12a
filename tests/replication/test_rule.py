"""The verdict rule, at its edges."""

import pytest

from innolab.experiments.replication.published import Target
from innolab.experiments.replication.report import written
from innolab.experiments.replication.verdict import is_loose, judge
from innolab.experiments.studies.statistics import Estimate


@pytest.mark.parametrize(
    ("published", "ours", "verdict"),
    [
        # 0.4 ÷ √100 and 0.03 combine to 0.05.
        ({"paper_value": "2.000", "paper_sd": "0.4", "paper_runs": "100"}, Estimate(2.1, 0.03, 9), "matches"),
        ({"paper_value": "2.000", "paper_sd": "0.4", "paper_runs": "100"}, Estimate(2.101, 0.03, 9), "close"),
        (
            {"paper_value": "2.000", "paper_se": "0.04", "paper_runs": "100"},
            Estimate(1.9, 0.03, 9),
            "matches",
        ),
        (
            {"paper_value": "2.000", "paper_se": "0.04", "paper_runs": "100"},
            Estimate(1.899, 0.03, 9),
            "close",
        ),
        ({"paper_value": "-2.000"}, Estimate(-2.2), "close"),
        ({"paper_value": "-2.000"}, Estimate(-2.201), "differs"),
        ({"paper_value": "0.02"}, Estimate(0.025), "matches"),
        ({"paper_value": "0.020"}, Estimate(0.025), "differs"),
        ({"paper_value": "1.25e-05"}, Estimate(1.26e-05), "close"),
        ({"paper_value": "0"}, Estimate(0.4), "matches"),
        ({"paper_value": "0", "precision": "0.01"}, Estimate(0.4), "differs"),
        # With no published spread, ours (0.01 × √99) stands in: for one run, 0.1 combined.
        ({"paper_value": "1.000", "paper_runs": "1"}, Estimate(1.199, 0.01, 99), "matches"),
        ({"paper_value": "1.000", "paper_runs": "1"}, Estimate(1.201, 0.01, 99), "differs"),
        ({"paper_value": "1.000", "paper_runs": "10000"}, Estimate(1.03, 0.01, 99), "close"),
        ({"paper_value": "1.000"}, Estimate(1.021, 0.01, 99), "close"),
    ],
)
def test_verdicts(published, ours, verdict):
    assert judge(Target("id", **published), ours) == verdict


def test_a_match_is_loose_only_if_nothing_but_noise_carries_it():
    assert is_loose(Target("id", paper_value="1.00"), Estimate(1.5, 0.3, 4))
    assert not is_loose(Target("id", paper_value="1.00"), Estimate(1.05, 0.3, 4))
    assert not is_loose(Target("id", paper_value="1"), Estimate(1.4, 0.3, 4))
    assert not is_loose(Target("id", paper_value="1.00"), Estimate(2.0, 0.3, 4))


@pytest.mark.parametrize(
    ("printed", "ours", "text"),
    [
        ("0.0268", Estimate(0.026712, 0.0001), ("0.0267", "0.0002")),
        ("0.96", Estimate(0.9712, 0.002), ("0.971", "0.004")),
        ("46585.2", Estimate(46664.04, 215.5), ("46,664", "431")),
        ("0.455182", Estimate(0.481621, 0.0152), ("0.482", "0.030")),
        ("0", Estimate(0.034, 0.01), ("0.034", "0.020")),
        ("8", Estimate(-7.0), ("−7.0", "")),
        ("0.5", Estimate(3e12, 1e11), ("3.00e+12", "2e+11")),
    ],
)
def test_values_are_written_to_useful_digits(printed, ours, text):
    assert written(ours, Target("id", paper_value=printed)) == text


@pytest.mark.parametrize(
    "row", [{"role": "tuned", "paper_value": "1"}, {}, {"kind": "claim", "paper_value": "1"}]
)
def test_a_malformed_published_row_is_refused(row):
    with pytest.raises(ValueError, match="bad_row"):
        Target("bad_row", **row)
