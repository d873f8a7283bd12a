"""The boxes of the Play and Experiment tabs, in a browser whose decimal mark is the comma."""

from playwright.sync_api import expect

from .dashboard import Dashboard


def test_every_box_reads_numbers_alike(new_page, server_url):
    page = new_page(locale="de-DE")
    lab = Dashboard(page, server_url).open("/input_output")

    def enter(box, text):
        box.fill(text)
        box.press("Tab")

    enter(page.get_by_label("Value of R&D in every industry"), "1,25")
    expect(page.get_by_text("'1,25' was read as 1.25")).to_be_visible()
    enter(page.get_by_label("Value of Knowledge spillovers"), "1.000")
    expect(page.get_by_text("'1.000' could mean 1 or 1000")).to_be_visible()
    enter(page.get_by_label("Seed", exact=True), "12.345")
    scenario = lab.settle().link().scenario
    assert (scenario.values, scenario.seed) == ({"rd_multiplier": 1.25}, 12345)

    page.get_by_role("link", name="Experiment").click()
    enter(page.get_by_label("From", exact=True), "0,1")
    expect(page.get_by_text("Runs at 0.1;")).to_be_visible()
    page.get_by_label("Parameter 1").select_option("share_adjustment")
    enter(page.get_by_label("Values", exact=True), "0,1, 0,5")
    expect(page.get_by_text("Runs at 0.1; 0.5.")).to_be_visible()
    enter(page.get_by_label("Values", exact=True), "0,5")
    expect(page.get_by_text("could mean 0 and 5, or 0.5")).to_be_visible()
