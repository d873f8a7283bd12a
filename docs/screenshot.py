"""Takes the README's picture from the real dashboard.

python -m docs.screenshot
"""

from pathlib import Path

from benchmarks.common import browser_page, open_live, server

if __name__ == "__main__":
    with server() as lab, browser_page() as page:
        open_live(page, f"{lab.url}/islands?t=1000")
        for control, value in [("Timeline", "400"), ("Path dependence", "0.9"), ("Timeline", "850")]:
            page.get_by_role("slider", name=control).fill(value)
            page.wait_for_selector(".live[data-idle=true]")
        page.get_by_role("button", name="Dismiss").click()
        page.get_by_role("button", name="Luck or law?").click()
        page.get_by_text("with their median.").wait_for()
        page.wait_for_timeout(1500)  # the camera glides
        page.screenshot(path=Path(__file__).parents[1] / "assets" / "dashboard.png")
