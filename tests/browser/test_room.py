"""A class in real browsers: a teacher, a student on a phone and one on a laptop."""

import csv
import re
from types import SimpleNamespace
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from innolab.experiments.scenarios.scenario import Scenario

from .dashboard import Dashboard, first_line, serious_violations
from .test_hosting import reverse_proxy

PHONE = {"viewport": {"width": 390, "height": 664}, "is_mobile": True, "has_touch": True}
START = "/islands?periods=80&seed=5"


@pytest.fixture
def hall(lab, new_page):
    """The phone's connection goes through a proxy, so that it can be cut."""
    lab.open(START).button("Teach").click()
    address = lab.page.locator(".address").get_attribute("href")
    with reverse_proxy(urlsplit(address).port, b"") as (port, cut):
        phone = Dashboard(new_page(**PHONE), "")
        laptop = Dashboard(new_page(), "")
        for seat, (student, where) in enumerate([(phone, f"http://127.0.0.1:{port}"), (laptop, lab.url)], 1):
            student.page.goto(where + urlsplit(address).path)
            expect(lab.page.get_by_test_id("joined")).to_have_text(str(seat))
        yield SimpleNamespace(phone=phone, laptop=laptop, cut=cut)
        phone.page.goto("about:blank")
    lab.page.problems[:] = [problem for problem in lab.page.problems if "websocket" not in problem.lower()]


def activity(lab, name):
    if not lab.page.locator(".board").is_visible():
        lab.button("Teach").click()
    lab.page.get_by_role("tab", name=name).click()


def table(lab, name):
    activity(lab, "Join")
    return list(csv.DictReader(lab.download(name).read_text(encoding="utf-8-sig").splitlines()))


def test_the_class_predicts_through_reloads_and_a_dropped_connection(lab, hall):
    teacher, phone, laptop = lab.page, hall.phone.page, hall.laptop.page
    expect(teacher.locator(".way-in")).to_contain_text("--host 0.0.0.0")
    secret = teacher.evaluate("JSON.parse(sessionStorage.getItem('innolab:teacher')).secret")
    assert all(secret not in page.content() + page.url for page in (teacher, phone))
    loaded = phone.evaluate("performance.getEntriesByType('resource').map(file => file.name)")
    assert [name.rpartition("/")[2] for name in loaded if "favicon" not in name] == ["student.js"]

    activity(lab, "Predict")
    teacher.locator(".offer:visible").first.click()
    phone.locator(".ballot button").nth(0).tap()
    laptop.locator(".ballot button").nth(1).click()
    expect(teacher.get_by_test_id("voted")).to_have_text("2")
    expect(teacher.locator(".votes")).to_have_count(0)
    phone.reload()
    expect(phone.locator(".ballot button").nth(0)).to_have_attribute("aria-pressed", "true")
    assert not serious_violations(phone)
    teacher.reload()
    lab.settle()
    activity(lab, "Predict")
    lab.button("Reveal the votes").click()
    expect(phone.locator(".votes").first).to_contain_text("1 · 50%")
    expect(phone.locator(".right")).to_have_count(0)

    lab.button("Ask again").click()
    expect(phone.locator(".round")).to_have_text("Second vote")
    hall.cut()
    phone.locator(".ballot button").nth(1).tap()
    expect(teacher.get_by_test_id("voted")).to_have_text("1")
    lab.button("Reveal the votes").click()
    lab.button("Reveal the answer").click()
    expect(teacher.locator(".tally li").nth(1).locator(".count")).to_have_text(["1 · 50%", "1 · 100%"])
    expect(phone.locator(".right")).to_be_visible()
    assert not serious_violations(teacher)

    lab.button("Another question").click()
    teacher.get_by_label("Question", exact=True).fill("Is <img src=x> text?")
    teacher.get_by_label("Choices, one a line").fill("=yes\n<b>no</b>")
    lab.button("Ask").click()
    expect(phone.get_by_role("heading", name="Is <img src=x> text?")).to_be_visible()
    phone.get_by_role("button", name="=yes").tap()
    expect(teacher.locator(".board")).to_contain_text("1 of 2 voted")
    votes = table(lab, "Votes (CSV)")
    assert [row["student"] for row in votes] == ["1", "2", "1", "1"] and votes[-1]["vote"] == "'=yes"
    lab.button("End the room…").click()
    lab.button("End it").click()
    expect(phone.get_by_text("This room has ended.")).to_be_visible()


def test_the_class_follows_pools_its_runs_and_enters_a_challenge(lab, hall):
    teacher, phone, laptop = lab.page, hall.phone, hall.laptop
    activity(lab, "Follow me")
    lab.button("Start leading").click()
    lab.seek(20).slide("path_dependence", 0.9).seek(40)
    for student in (phone, laptop):
        expect(student.period).to_have_text("40")
        expect(student.button("Play")).to_be_disabled()
    np.testing.assert_array_equal(laptop.settle().plotted()[-1][:41], lab.plotted()[-1][:41])
    lab.button("Let go").click()
    phone.seek(55).page.reload()
    expect(phone.period).to_have_text("55")
    assert (laptop.now(), lab.now()) == (40, 40)

    lab.open(f"{START}&t=0")
    activity(lab, "Pool the class")
    lab.button("Deal seeds").click()
    expect(phone.period).to_have_text("0")
    phone.settle().button("Play").tap()
    expect(laptop.period).to_have_text("0")
    laptop.settle().seek(30)
    expect(teacher.get_by_test_id("pooled")).to_have_text("2 of 2 started, 1 finished")
    expect(teacher.locator(".class-chart .trace")).to_have_count(2)
    teacher.locator(".class-chart [data-seat='1'] circle").click()
    expect(lab.period).to_have_text("80")
    np.testing.assert_array_equal(
        lab.settle().plotted()[-1], first_line(Scenario.of("islands", {"periods": 80}, 6).run())
    )
    lab.press("Back to my run")

    activity(lab, "Pool the class")
    lab.button("Deal again").click()
    teacher.get_by_label("Slider", exact=True).select_option("explore_probability")
    teacher.get_by_label("From", exact=True).fill("0,1")
    lab.button("Deal values").click()
    expect(phone.page.locator(".task")).to_contain_text("yours is 0.1.")
    expect(phone.period).to_have_text("0")
    phone.settle().seek(80)
    expect(teacher.locator(".class-chart circle")).to_have_count(1)
    runs = table(lab, "Runs (CSV)")
    assert [(row["seed"], row["value"]) for row in runs] == [("6", ""), ("7", ""), ("5", "0.1"), ("5", "1.0")]

    activity(lab, "Challenge")
    teacher.get_by_label("Limit", exact=True).select_option("mining_share")
    teacher.get_by_label("Must be").select_option(">=")
    teacher.get_by_label("Bound").fill("50")
    teacher.locator(".free input[value=explore_probability]").check()
    lab.button("Start the challenge").click()
    expect(phone.page.locator(".control:visible")).to_have_count(1)
    slider = phone.page.locator(".control[data-name=explore_probability] input[type=range]")
    slider.scroll_into_view_if_needed()
    for part in (phone.page.locator(".map canvas").first, phone.button("Play"), slider):
        expect(part).to_be_in_viewport(ratio=0.99)
    for student, value in ((phone, 0.01), (laptop, 0.9)):
        student.settle().slide("explore_probability", value).button("Enter these settings").click()
    expect(phone.page.locator(".entries")).to_contain_text("number 1 of 2")
    expect(teacher.get_by_role("row", name="Student 2")).to_contain_text("Breaks the limit")
    expect(teacher.get_by_test_id("fit")).to_contain_text(re.compile(r"Fit finds: .*\d%"))
    lab.button("Close it and show the settings").click()
    expect(phone.button("Enter these settings")).to_be_disabled()
    lab.button("Student 1").click()
    expect(teacher).to_have_url(re.compile("explore_probability=0.01"))
