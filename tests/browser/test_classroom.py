"""What if, luck or law, inspecting, lessons, sharing and presenting."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import read_scenario, to_toml
from innolab.models import REGISTRY, get_model
from innolab.server.lesson_files import load_lessons

from .dashboard import Dashboard, first_line, serious_violations

WHAT_IF = {
    "islands": ("explore_probability", 0.5),
    "knowledge_districts": ("patent_duration", 100),
    "entrepreneurial_state": ("rd_subsidy", 0.15),
    "innovator_classes": ("rd_share", 0.4),
    "input_output": ("innovation_size", 0.01),
}


def numbers(csv):
    return np.genfromtxt(io.BytesIO(csv), delimiter=",", names=True)


@pytest.mark.parametrize("model_id", REGISTRY)
def test_what_if_luck_or_law_inspect_and_share(lab, model_id):
    name, value = WHAT_IF[model_id]
    page = lab.page
    lab.open(f"/{model_id}?periods=100").press("Run to the end").seek(40).slide(name, value).press(
        "Run to the end"
    )
    lines = lab.plotted()
    old, new = lines[0], lines[-1]
    np.testing.assert_array_equal(old[:41], new[:41])
    assert not np.array_equal(old, new)
    expect(page.get_by_label("Name of a pinned run")).to_have_value("Without the change at 40")
    lab.tab("Compare")
    expect(page.locator(".comparison")).to_contain_text(f"40: {get_model(model_id).Params.spec(name).label}")

    lab.press("Luck or law?")
    expect(page.get_by_test_id("bands")).to_have_text("Shaded: 5–95% of 50 seeds, with their median.")
    page.locator(".charts .plot").first.hover()
    expect(page.locator(".charts .plot .tip").first).to_contain_text("Median, Without the change at 40")
    lab.press("Luck or law?")

    lab.tab("Agents")
    page.locator(".agents thead button").nth(2).press("Enter")
    expect(page.locator(".agents thead th").nth(2)).to_have_attribute("aria-sort", "descending")
    first = page.locator(".agents tbody button").first
    first.press("Enter")
    expect(page.locator(".agent-card h2")).to_have_text(first.inner_text())
    lab.settle()
    assert page.locator(".agent-card td path").first.get_attribute("d").count("L") > 50
    assert not serious_violations(page)

    scenario = lab.link().scenario
    page.reload()
    assert lab.settle().now() == 100
    np.testing.assert_array_equal(lab.plotted()[-1], new)
    np.testing.assert_allclose(new, first_line(scenario.run()), rtol=1e-12)


def test_hovering_names_an_agent_and_a_click_follows_it(lab):
    lab.open("/input_output?t=10")
    canvas, tip = lab.page.get_by_test_id("map"), lab.page.locator(".map .tip")
    box = canvas.bounding_box()
    for y in range(10, int(box["height"]), 12):  # down the middle, until something is under the pointer
        lab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + y)
        if tip.is_visible():
            break
    hovered = tip.inner_text()
    lab.page.mouse.down()
    lab.page.mouse.up()
    assert hovered.startswith(lab.page.locator(".agent-card h2").filter(has_text=hovered[:5]).inner_text())
    lab.page.keyboard.press("Escape")
    expect(lab.page.locator(".agent-card")).to_be_hidden()


def test_a_shared_run_gives_the_clis_numbers_and_every_export_opens(lab, new_page, tmp_path):
    lab.open("/islands?periods=60&seed=5").seek(20).slide("path_dependence", 0.8).press(
        "Run to the end"
    ).press("Pin")
    lab.page.get_by_label("Name of a pinned run").fill("=$x$ <b>mine</b>")
    lab.page.keyboard.press("Enter")
    lab.press("Share")
    saved = lab.download("Save as TOML")
    command = [
        sys.executable,
        "-c",
        "from innolab.cli.main import main; main()",
        "run",
        "--scenario",
        str(saved),
    ]
    from_cli = numbers(subprocess.run(command, capture_output=True, check=True).stdout)
    assert numbers(lab.download("Series (CSV)").read_bytes()).tobytes() == from_cli.tobytes()
    assert len(pd.read_csv(lab.download("Agents (CSV)"))) == 100
    assert Image.open(lab.download("PNG")).format == "PNG"
    assert "&lt;b&gt;mine" in lab.download("SVG").read_text()
    assert Image.open(lab.download("The run so far (GIF)")).n_frames > 10
    assert not serious_violations(lab.page)

    namespace = {}
    exec(lab.page.get_by_label("Python that reproduces this run").input_value(), namespace)
    np.testing.assert_array_equal(namespace["series"]["log_gdp"], from_cli["log_gdp"])

    student = Dashboard(new_page(), "").open(lab.page.get_by_label("Link to this run").input_value())
    np.testing.assert_array_equal(student.plotted()[-1], from_cli["log_gdp"])

    student.url = lab.url
    student.open("/islands?t=9").press("Share")
    (tmp_path / "bad.toml").write_text('model = "islands"\n[parameters]\nn_agent = 5')
    student.page.locator("input[type=file]").set_input_files(tmp_path / "bad.toml")
    expect(student.page.locator("dialog[open] .notice")).to_contain_text("Did you mean 'n_agents'?")
    assert student.now() == 9
    student.page.locator("input[type=file]").set_input_files(saved)
    expect(student.period).to_have_text("0")
    assert student.link().scenario == read_scenario(saved)

    (tmp_path / "other.toml").write_text(to_toml(Scenario("input_output", seed=4)))
    student.press("Share").page.locator("input[type=file]").set_input_files(tmp_path / "other.toml")
    student.page.wait_for_url("**/input_output?*seed=4*")


@pytest.mark.parametrize("model_id", REGISTRY)
def test_a_lesson_from_prediction_to_discussion(lab, model_id):
    lesson = load_lessons(model=model_id)[0]
    lab.page.goto(f"{lab.url}/{model_id}/learn")
    lab.page.get_by_role("link", name=lesson.title).click()
    lab.page.get_by_role("radio", name=lesson.answer, exact=True).check()
    assert not serious_violations(lab.page)
    lab.page.locator(".lesson-runs button").last.click()
    lab.wait_for_period(1)
    lab.press("Run to the end")
    expect(lab.page.get_by_test_id("pin")).to_have_count(len(lesson.runs) - 1)
    assert lab.link().scenario == lesson.runs[-1].scenario
    lab.press("Show the explanation")
    expect(lab.page.locator(".lessons")).to_contain_text("You were right")
    expect(lab.page.get_by_role("heading", name="4. Discuss")).to_be_visible()


def test_keys_projector_mode_and_the_dark_theme(lab):
    page = lab.open("/islands").page
    page.keyboard.press("Space")
    lab.wait_for_period(3)
    page.keyboard.press("Space")
    before = lab.settle().now()
    page.keyboard.press("ArrowLeft")
    expect(lab.period).to_have_text(str(before - 1))

    page.get_by_role("button", name="Switch to the dark theme").click()
    expect(page.locator(".live")).to_have_attribute("data-theme", "dark")
    page.reload()
    expect(page.locator(".live")).to_have_attribute("data-theme", "dark")
    expect(page.get_by_role("button", name="Switch to the light theme")).to_be_visible()
    for summary in page.locator(".side summary").all():
        summary.click()
    assert not serious_violations(page)

    page.get_by_label("Chart 3", exact=True).select_option("")
    lab.press("Projector mode")
    expect(page.locator(".side")).to_be_hidden()
    expect(page.locator(".chart:visible")).to_have_count(2)
    assert lab.period.evaluate("element => parseFloat(getComputedStyle(element).fontSize)") > 16
    page.keyboard.press("Escape")
    expect(page.locator(".side")).to_be_visible()


@pytest.mark.parametrize("size", [(390, 844), (820, 1180)])
def test_phones_and_tablets_need_no_sideways_scrolling(new_page, server_url, size):
    lab = Dashboard(new_page(viewport={"width": size[0], "height": size[1]}, has_touch=True), server_url)
    for path, ready in [
        ("", ".model-card"),
        ("/input_output/learn", "article"),
        ("/input_output", ".charts .plot canvas"),
    ]:
        lab.page.goto(server_url + path)
        lab.page.wait_for_selector(ready)
        assert lab.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
        assert not serious_violations(lab.page)
    lab.button("Play").tap()
    lab.wait_for_period(2)
