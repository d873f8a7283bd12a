"""docs/own-model.md, followed step by step."""

import pytest
from playwright.sync_api import expect

from innolab.cli.main import main

from .dashboard import Dashboard


def test_from_innolab_new_to_a_sweep_of_ones_own_parameter(page, start_server, tmp_path):
    mine = tmp_path / "mine.py"
    with pytest.raises(SystemExit, match="0"):
        main(["new", str(mine), "--from", "islands"])
    written = mine.read_text("utf-8")

    with start_server(str(mine)) as server:
        page.goto(server.url)
        page.get_by_role("link", name="Mine").click()
        lab = Dashboard(page, server.url).settle()
        expect(page.locator(".control[data-name=caution]")).to_be_visible()
        lab.open("/mine?periods=100&t=60")
        assert lab.plotted()[-1][60] > 0  # some have found an island

        notes = page.get_by_test_id("code-notes")
        mine.write_text(written.replace("p.caution:", "p.cation:"), "utf-8")
        line = 1 + written[: written.index("p.caution:")].count("\n")
        expect(notes).to_contain_text(f"mine.py, line {line}: AttributeError")
        lab.seek(70)

        mine.write_text(
            written.replace("rng.random() >= p.caution", "rng.random() >= 1 + p.caution"), "utf-8"
        )
        expect(page.get_by_text("The run from before your edit is pinned.")).to_be_visible()
        expect(notes).to_be_empty()
        old, new = lab.settle().plotted()
        assert lab.now() == 70 and old[70] > 0 and new[70] == 0

        mine.write_text(written, "utf-8")
        page.get_by_role("link", name="Learn").click()
        page.get_by_text("Consider leaving").click()
        expect(page.get_by_text("Cautious.consider_leaving")).to_be_visible()

        page.get_by_role("link", name="Experiment").click()
        page.get_by_label("Parameter 1", exact=True).select_option("caution")
        page.get_by_role("button", name="Run", exact=True).click()
        expect(page.get_by_test_id("progress")).to_have_text("Finished: 220 runs")
        expect(page.get_by_test_id("command")).to_contain_text("mine.py")
        rows = page.get_by_role("region", name="The numbers").locator("tbody tr")
        assert len({rows.nth(place).locator("td").first.inner_text() for place in (0, 10)}) == 2
