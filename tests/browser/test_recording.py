"""One file: exported pages, opened from disk with the network off."""

import numpy as np
import pytest
from playwright.sync_api import expect

from innolab.cli.main import main
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import read_scenario
from innolab.server.lesson_files import load_lessons

from .dashboard import Dashboard, first_line, serious_violations


def export(path, *arguments):
    with pytest.raises(SystemExit, match="0"):
        main(["export", *arguments, "--out", str(path)])
    return path


@pytest.fixture
def open_file(new_page):
    def open_offline(path):
        page, requests = new_page(offline=True), []
        page.on("request", lambda request: requests.append(request.url))
        lab = Dashboard(page, "").open(path.as_uri())
        assert [url for url in requests if not url.startswith(("blob:", "data:"))] == [path.as_uri()]
        page.problems[:] = [problem for problem in page.problems if not problem.endswith(path.as_uri())]
        return lab

    return open_offline


def test_a_run_plays_from_a_file_and_its_slider_moves_over_the_recorded_values(open_file, tmp_path):
    options = [
        "--reading",
        "closest",
        "--seed",
        "4",
        "--periods",
        "60",
        "--vary",
        "explore_probability=0.1,0.4",
    ]
    lab = open_file(export(tmp_path / "run.html", "islands", *options))
    page = lab.page
    expect(page.locator(".heading")).to_contain_text("A recording")
    assert not serious_violations(page)
    base = Scenario.of("islands", {"periods": 60}, seed=4, reading="closest")
    for spec in base.params.departures():
        expect(page.locator(".departures")).to_contain_text(spec.label)

    lab.play_past(5).seek(40)
    picture = page.get_by_test_id("map").screenshot()
    page.locator(".control[data-name=explore_probability] input[type=range]").press("End")
    bolder = base.with_values({"explore_probability": 0.4})
    assert lab.settle().now() == 40
    assert page.get_by_test_id("map").screenshot() != picture
    lab.press("Run to the end")
    np.testing.assert_array_equal(lab.plotted()[-1], first_line(bolder.run()))
    page.locator(".charts .plot").first.hover()
    expect(page.locator(".charts .plot .tip").first).to_contain_text("Log GDP")

    lab.press("Share")
    assert read_scenario(lab.download("Save as TOML")) == bolder
    series = np.genfromtxt(lab.download("Series (CSV)"), delimiter=",", names=True)
    np.testing.assert_array_equal(series["log_gdp"], bolder.run().history["log_gdp"])


def test_a_lesson_travels_with_its_question_and_runs(open_file, tmp_path):
    lesson = next(lesson for lesson in load_lessons(model="input_output") if len(lesson.runs) > 1)
    lab = open_file(export(tmp_path / "lesson.html", "input_output", "--lesson", lesson.name))
    lab.page.get_by_role("radio", name=lesson.answer, exact=True).check()
    lab.page.locator(".lesson-runs button").nth(1).click()
    lab.wait_for_period(1)
    lab.press("Run to the end")
    expect(lab.page.get_by_label("Name of a pinned run")).to_have_value(lesson.runs[0].label)
    expect(lab.page.get_by_test_id("sides")).to_be_visible()
    assert read_scenario(lab.press("Share").download("Save as TOML")) == lesson.runs[1].scenario
    lab.page.keyboard.press("Escape")
    lab.press("Show the explanation")
    expect(lab.page.locator(".lessons")).to_contain_text("You were right")
    expect(lab.page.locator(".lessons")).to_contain_text(lesson.robustness)


def test_share_saves_the_run_and_its_pin_as_one_page_and_offers_the_embed_snippet(lab, open_file, tmp_path):
    lab.open("/islands?periods=40").press("Run to the end").seek(10).slide("path_dependence", 0.9)
    label = "</script><b>old</b>"
    lab.page.get_by_label("Name of a pinned run").fill(label)
    lab.page.keyboard.press("Enter")
    scenario = lab.link().scenario
    lab.press("Share")
    snippet = lab.page.get_by_label("HTML that embeds this run").input_value()
    assert snippet.startswith("<iframe") and "at10.path_dependence=0.9" in snippet and "&amp;embed" in snippet
    saved = open_file(lab.download("Save as one page").rename(tmp_path / "saved.html"))
    expect(saved.page.get_by_label("Name of a pinned run")).to_have_value(label)
    np.testing.assert_array_equal(saved.press("Run to the end").plotted()[-1], first_line(scenario.run()))
