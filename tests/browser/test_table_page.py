"""The Table tab, from a file to a running economy."""

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from innolab.experiments.tables import MAX_BYTES, map_to_model, read_table, table_model

from .dashboard import STALL, Dashboard, first_line, serious_violations

NAMES = ["Farms", "<b>Chips</b> & $x$", "Chip design", "Shops"]
FLOWS = np.array([[10, 2, 0, 30], [5, 60, 20, 10], [1, 40, 8, 5], [12, 25, 9, 44]])


def cells(scale=1):
    rows = [[name, *row] for name, row in zip(NAMES, (FLOWS * scale).tolist(), strict=True)]
    return [["", *NAMES], *rows, ["Output", *(scale * x for x in (100, 300, 150, 400))]]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for year, scale in (("2019", 1), ("2020", 2)):
        sheet = book.create_sheet(year)
        for row in cells(scale):
            sheet.append(row)
    book.save(tmp_path / "years.xlsx")
    return tmp_path / "years.xlsx"


def visit(lab):
    lab.page.get_by_role("link", name="Your table").click()
    lab.page.wait_for_selector(".io[data-idle=true]")


def upload(page, file):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").or_(
            page.get_by_role("button", name="Another file")
        ).click()
    chooser.value.set_files(file)


def test_from_a_workbook_to_a_running_economy(lab, page, workbook):
    lab.open("/input_output")
    visit(lab)
    upload(page, workbook)
    expect(page.get_by_role("alert")).to_contain_text("more than one table")
    expect(lab.button("Run this economy")).to_be_disabled()
    assert serious_violations(page) == []
    page.get_by_role("button", name="'2020' with 4 industries").click()
    expect(page.locator(".io-found")).to_contain_text("B2:E5")
    expect(page.locator(".io-industries tbody th")).to_have_text(NAMES)

    page.get_by_label("Find industries").fill("chip")
    lab.button("High-tech").click()
    page.get_by_label("Find industries").fill("")
    page.get_by_text("Correct the reading").click()
    page.get_by_label("Leave out").fill("Farms")
    page.keyboard.press("Enter")
    expect(page.locator(".io-foot")).to_contain_text("1 ordinary, 2 high-tech")
    page.get_by_label("R&D intensity of Shops").fill("lots")
    lab.button("Run this economy").click()
    expect(page.get_by_role("alert")).to_contain_text("R&D intensity of 'Shops' cannot be 'lots'")
    assert serious_violations(page) == []
    page.get_by_label("R&D intensity of Shops").fill("0,03")
    lab.button("Run this economy").click()

    model = table_model()
    kinds = [model.table_profiles[kind] for kind in ("High-tech", "High-tech", "Ordinary")]
    assumptions = {name: [kind[name] for kind in kinds] for name in kinds[0]}
    assumptions["rd_intensity"][2] = 0.03
    expected = map_to_model(model, read_table(workbook, sheet="2020", leave_out="Farms"), assumptions)
    lab.settle().press("Step")
    assert lab.link().scenario == expected.scenario
    economy = expected.scenario.build()
    economy.step()
    np.testing.assert_allclose(lab.plotted()[-1][:2], first_line(economy))

    visit(lab)
    expect(page.get_by_label("R&D intensity of Shops")).to_have_value("0,03")
    expect(page.locator(".io-industries tbody tr").first).to_contain_text(f"{expected.multipliers[0]:.4f}")


def test_bad_files_leave_the_run_and_the_last_table_alone(lab, page, tmp_path):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(len(frame))))
    before = lab.open("/input_output?seed=7&t=12").link()
    visit(lab)
    assert serious_violations(page) == []
    lab.button("Try a made-up table").click()
    expect(page.locator(".io-heading")).to_contain_text("9 industries")

    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1_000_000)
    upload(page, tmp_path / "huge.csv")
    expect(page.get_by_role("alert")).to_contain_text("51 MB, and the limit is 50 MB")
    assert max(sent) < 100_000
    upload(page, {"name": "table.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"})
    expect(page.get_by_role("alert")).to_contain_text("is a PDF")
    expect(page.locator(".io-heading")).to_contain_text("9 industries")

    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'bare.csv')); return d }",
        "10,20,3\n30,5,1\n7,2,9\n100,200,50",
    )
    page.dispatch_event(".io", "drop", {"dataTransfer": dropped})
    expect(page.get_by_role("alert")).to_contain_text("No input-output table was found")
    page.get_by_label("Block of flows").fill("A1:C3")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Row 4").click()
    expect(page.locator(".io-heading")).to_contain_text("3 industries with an output of 350")
    page.get_by_role("tab", name="The sheet as read").click()
    expect(page.locator(".io-sheet .output")).to_have_text(["100", "200", "50"])
    page.locator("[data-theme-switch]").click()
    expect(page.locator(".theme--dark.v-application")).to_be_visible()
    assert serious_violations(page) == []

    page.get_by_role("link", name="Play").click()
    assert lab.settle().link() == before


def drop(page, **files):
    script = """files => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], `${name}.csv`));
      return transfer;
    }"""
    page.dispatch_event(".io", "drop", {"dataTransfer": page.evaluate_handle(script, files)})


def test_pointing_pairing_and_profiles_in_a_german_browser(new_page, server_url):
    page = new_page(locale="de-DE")
    lab = Dashboard(page, server_url).open("/input_output")
    visit(lab)

    def cell(row, column):
        return page.locator(f'.io-sheet td[data-row="{row}"][data-column={column}]')

    drop(page, bare="10,20,3,4\n30,5,1,8\n7,2,9,6\n60,90,30,1\n100,200,50,2")
    expect(page.get_by_role("alert")).to_contain_text("No input-output table was found")
    cell(1, "A").drag_to(cell(3, "C"))
    expect(page.get_by_label("Block of flows")).to_have_value("A1:C3")
    cell(5, "B").click()
    expect(page.locator(".io-heading")).to_contain_text("3 industries with an output of 350")

    supply = ",Farms,Chips,Imports\nGrain,90,0,10\nMilk,50,5,0\nWafers,10,195,45"
    use = ",Farms,Chips,Final demand\nGrain,20,10,70\nMilk,5,5,45\nWafers,25,75,150\nOutput,150,200"
    drop(page, supply=supply)
    expect(page.get_by_role("alert")).to_contain_text("holds a supply table")
    expect(page.get_by_role("alert")).not_to_contain_text("--")
    drop(page, use=use)
    expect(page.locator(".io-heading")).to_contain_text("use.csv and supply.csv")
    drop(page, first=supply, second=use)
    expect(page.locator(".io-heading")).to_contain_text("second.csv and first.csv")
    expect(page.locator(".io-warnings")).to_contain_text("market shares")

    page.get_by_label("OECD R&D profiles").check()
    expect(page.locator(".io-industries tbody tr").last).to_contain_text("name: Computers and electronics")
    expect(page.locator(".io-foot")).to_contain_text("1 high, 1 low")
    page.get_by_label("Kind of Farms").select_option("Medium")
    box = page.get_by_label("Productivity of R&D of Chips")
    box.fill("1,000")
    lab.button("Run this economy").click()
    expect(page.get_by_role("alert")).to_contain_text("could mean 1 or 1000")
    box.fill("62,5")
    box.press("Enter")
    expect(page.locator(".io-foot")).to_contain_text("'62,5' was read as 62.5")
    assert serious_violations(page) == []
    page.reload()
    expect(box).to_have_value("62,5")
    lab.button("Run this economy").click()
    params = lab.settle().link().scenario.params
    assert (params.rd_productivity, params.rd_intensity) == ((19, 62.5), (0.01, 0.1))


def test_a_late_reading_does_not_erase_a_correction_that_is_being_typed(lab, page):
    page.add_init_script(STALL)
    visit(lab.open("/input_output"))
    page.get_by_role("button", name="Try a made-up table").click()
    page.get_by_text("Correct the reading").click()
    page.wait_for_selector(".io[data-idle=true]")
    page.evaluate("stalled = []")
    page.get_by_label("Block of flows").fill("nowhere")
    page.get_by_label("Leave out").fill("Mini")
    page.evaluate("release()")
    expect(page.get_by_role("alert")).to_contain_text("nowhere")
    expect(page.get_by_label("Leave out")).to_have_value("Mini")
