"""`innolab export`: what it refuses, and how large its pages are. `test_recording.py` plays them."""

import base64
import json
import re
import struct
import zlib

import numpy as np
import pytest

from innolab.cli.main import main
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY
from innolab.server.live import recording
from innolab.server.live.tracks import rounded


def export(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(["export", *map(str, arguments)])
    return stop.value.code


def tracks(page):
    for text in re.findall(rb'data-map="[^"]*">([^<]+)', page):
        data = zlib.decompress(base64.b64decode(text))
        yield json.loads(data[4 : 4 + struct.unpack("<I", data[:4])[0]])["frames"]


@pytest.mark.slow
@pytest.mark.parametrize("model_id", REGISTRY)
def test_a_paper_sized_run_stays_under_10_mb_with_every_map(model_id, tmp_path):
    assert export(model_id, "--out", tmp_path / "run.html") == 0
    page, scenario = (tmp_path / "run.html").read_bytes(), Scenario(model_id)
    assert len(page) < 10_000_000
    ends = [(frames[0]["period"], frames[-1]["period"]) for frames in tracks(page)]
    assert ends == [(0, scenario.periods)] * len(scenario.model_class.views.maps)


def test_maps_are_thinned_to_fit_and_the_page_says_so(monkeypatch):
    what = recording.Recording(Scenario.of("islands", {"periods": 150}))
    whole = what()
    monkeypatch.setattr(recording, "MAX_BYTES", len(whole) - 50_000)
    monkeypatch.setattr(recording, "_LEAST_FOR_MAPS", 0)
    page = what()
    (frames,) = tracks(page)
    assert len(page) <= recording.MAX_BYTES and frames[-1]["period"] == 150
    assert f"“The sea” one in {frames[1]['period']}." in page.decode()


def test_rounding_keeps_whole_numbers_gaps_and_five_digits():
    values = np.array([123457, np.nan, np.inf, -0.123456789, 300.351], np.float32)
    np.testing.assert_array_equal(rounded(values, 8)[:3], values[:3])
    np.testing.assert_allclose(rounded(values, 8), values, rtol=2e-5)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--lesson", "nothing"], "Unknown lesson"),
        (["--lesson", "any", "--seed", "5"], "brings its own runs"),
        (["--lessons", "."], "add --lesson"),
        (["--vary", "path_dependence", "--vary", "signal_decay"], "one slider"),
        (["--vary", "path_dependence=0:1:50"], "up to 21 values"),
        (["--vary", "path_dependance"], "Did you mean"),
        (["--out", "run.csv"], ".html"),
        (["--out", "taken.html"], "--force"),
    ],
)
def test_what_cannot_be_recorded_is_refused_before_anything_is_written(
    options, reason, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken.html").write_text("mine")
    assert export("islands", *options) == 2
    assert reason in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
