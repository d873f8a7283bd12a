"""The Paper page, as a reader uses it."""

import csv
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from innolab.experiments.replication import get_paper
from innolab.experiments.replication.plan import Effort
from innolab.experiments.replication.shipped import load_readings, load_shipped
from innolab.experiments.scenarios.link import from_link
from innolab.models import REGISTRY

QUICKEST = "input_output"


def shown_verdicts(page):
    return page.locator("[data-verdict]:visible").evaluate_all("rows => rows.map(row => row.dataset.verdict)")


def serious_violations(page):
    # The rest of the sheet repeats the same markup, and axe is slow on hundreds of rows.
    context = {"include": [".paper"], "exclude": [".trial:nth-of-type(n + 5)"]}
    found = Axe().run(page, context=context).response["violations"]
    return [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]


@pytest.mark.parametrize("model", REGISTRY)
def test_the_shipped_result_shows_whole_and_fits_a_phone(new_page, server_url, model):
    shipped = load_shipped(model)
    page = new_page(viewport={"width": 390, "height": 844})
    page.goto(f"{server_url}/{model}/paper")
    expect(page.get_by_test_id("stamp").first).to_contain_text(
        f"{shipped.stamp.version} · {shipped.stamp.runs:,} runs"
    )
    assert sorted(shown_verdicts(page)) == sorted(row.ours.verdict for row in shipped.rows)
    expect(page.locator("figure img:visible")).to_have_count(sum(len(s.pictures) for s in shipped.sections))
    page.wait_for_function("[...document.querySelectorAll('figure img')].every(image => image.naturalWidth)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_filtering_themes_and_the_link_to_a_live_run(page, server_url):
    shipped = load_shipped(QUICKEST)
    page.goto(f"{server_url}/{QUICKEST}/paper")
    for verdict in ("matches", "holds"):
        page.get_by_role("radio", name=verdict).check()
        assert shown_verdicts(page) == [verdict] * shipped.counts()[verdict]
    page.get_by_role("radio", name="All").check()
    assert serious_violations(page) == []

    figure = page.locator("figure img").first
    light = figure.get_attribute("src")
    page.get_by_role("button", name="Switch to the dark theme").click()
    expect(figure).not_to_have_attribute("src", light)
    assert serious_violations(page) == []

    page.locator(".index a:visible").last.click()
    expect(page.get_by_role("heading", name=shipped.sections[-1].title)).to_be_in_viewport()

    page.locator(".basis a").first.click()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert from_link(page.url).scenario == from_link(next(iter(shipped.sections[0].links.values()))).scenario


def test_a_cell_of_the_matrix_leads_to_its_evidence_and_to_a_live_run(page, server_url):
    printed = load_readings(QUICKEST)[1]
    page.goto(f"{server_url}/{QUICKEST}/paper")
    cell = page.locator(".matrix tbody tr").first.locator("td").nth(1)
    expect(cell).to_have_class(printed.points[0].verdict)
    cell.locator(".finding").click()
    evidence = page.locator(f"#{QUICKEST}-{printed.reading}-point-1")
    expect(evidence).to_be_in_viewport()
    assert sorted(shown_verdicts(page)) == sorted(row.ours.verdict for row in printed.rows)
    evidence.get_by_role("link").first.click()
    expect(page.locator("[data-verdict]:target")).to_be_in_viewport()
    cell.locator(".live-run").click()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert from_link(page.url).scenario.reading == printed.reading


def test_a_rerun_can_be_cancelled_finished_and_downloaded(page, server_url):
    page.goto(f"{server_url}/{QUICKEST}/paper")
    page.get_by_role("button", name="Rerun in full").click()
    expect(page.get_by_role("progressbar", name="Runs finished")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".rerun")).to_contain_text("cancelled")

    page.get_by_role("button", name="Rerun quickly").click()
    page.get_by_role("link", name="Learn", exact=True).click()  # it goes on meanwhile
    page.get_by_text("One period, step by step").wait_for()
    page.go_back()
    expect(page.get_by_text("A quick look, not a verdict").first).to_be_visible(timeout=240_000)
    runs = Effort(quick=True).total(get_paper(QUICKEST))
    expect(page.get_by_test_id("stamp").first).to_contain_text(f"{runs:,} runs")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download verdicts").click()
    rows = list(csv.DictReader(Path(download.value.path()).read_text("utf-8").splitlines()))
    assert {row["reduced_runs"] for row in rows} == {"True"}
    assert sorted(row["verdict"] for row in rows) == sorted(shown_verdicts(page))

    page.get_by_role("button", name="Show the shipped result").click()
    expect(page.get_by_text("A quick look, not a verdict")).to_have_count(0)
