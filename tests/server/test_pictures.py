"""A downloaded chart is the one on the page."""

import numpy as np
import pytest

from innolab.experiments import Scenario, drawing
from innolab.models import InputError
from innolab.models.core import Change
from innolab.server.live.bands import Bands
from innolab.server.live.exports import picture_of
from innolab.server.live.request import MainChart
from innolab.server.live.run import Run

PINNED = Scenario.of("islands", {"periods": 60})
LIVE = Scenario.of("islands", {"periods": 60}, changes=[Change(10, {"explore_probability": 0.5})])


@pytest.fixture
def download(monkeypatch):
    """Gives the figure itself, in place of its file."""
    monkeypatch.setattr(drawing, "to_bytes", lambda figure, _format: figure)
    run = Run(LIVE, Scenario.build)
    run.seek(60)
    pin = run.pin_scenario("Before", PINNED, 60)
    pin.replay.extend(60, np.inf)

    def figure(chart, difference=False, **shown):
        shown = MainChart(**shown, base=pin.key if difference else None)
        return picture_of(run, Bands("visitor"), f"chart:{chart}", "png", "light", shown)()

    return figure


def test_zoom_and_log_scale(download):
    (axes,) = download("series:miners", log=True, zoom=(20, 40)).axes
    assert (axes.get_xlim(), axes.get_yscale()) == ((20, 40), "log")
    for line, scenario in zip(axes.lines, (LIVE, PINNED), strict=True):
        np.testing.assert_array_equal(
            line.get_xydata().T, [range(20, 41), scenario.run().history["miners"][20:41]]
        )


@pytest.mark.parametrize(("log", "gap"), [(False, np.subtract), (True, np.divide)])
def test_difference_from_the_pinned_run(download, log, gap):
    (axes,) = download("series:miners", difference=True, log=log).axes
    expected = gap(LIVE.run().history["miners"], PINNED.run().history["miners"])
    np.testing.assert_array_equal(axes.lines[0].get_ydata(), expected)
    assert ("ratio" if log else "difference") in axes.get_ylabel()


def test_one_series_against_another(download):
    (axes,) = download("series:miners", against="series:explorers").axes
    assert axes.get_xlabel() == "Explorers"
    for line, scenario in zip(axes.lines, (LIVE, PINNED), strict=True):
        history = scenario.run().history
        np.testing.assert_array_equal(line.get_xydata().T, [history["explorers"], history["miners"]])
    with pytest.raises(InputError, match="Did you mean 'explorers'"):
        download("series:miners", against="explorer")
