"""`innolab table`, and tables as scenarios."""

import json
from pathlib import Path

import pytest

from innolab.cli.main import main
from innolab.experiments.scenarios.scenario_file import from_toml, to_toml
from innolab.experiments.tables import read_table, scenario_from_table
from innolab.models import InputError

REAL = Path(__file__).parents[3] / "shared" / "io-tables"
FAULTS = Path(__file__).with_name("faults")
needs_real_tables = pytest.mark.skipif(not REAL.is_dir(), reason="the real tables are not distributed")


@pytest.fixture
def command(capsys):
    def run(*words):
        with pytest.raises(SystemExit) as stop:
            main([str(word) for word in words])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def path(tmp_path, country, as_csv):
    country.names[:2] = ["[bold]Farms[/oops] :smile:", '=1+1 "<b>$x$\x1b[2J']
    file = tmp_path / "table.csv"
    file.write_bytes(as_csv(country.plain()))
    return file


@needs_real_tables
def test_germany(command):
    found = json.loads(command("table", REAL / "Beutel_15_4_esa2010.csv", "--json")[1])
    assert found["multipliers"] == pytest.approx([1.7048, 1.8413, 1.8136, 1.6035, 1.5951, 1.3782], abs=5e-5)
    assert (sum(found["output"]), found["warnings"]) == (3_110_430, [])
    assert found["industries"][0] == "Products of agriculture, forestry and fishing"


@needs_real_tables
def test_belgium(command):
    path = REAL / "BEL2020ttl.csv"
    found = json.loads(command("table", path, "--json")[1])
    assert len(found["industries"]) == len(found["output"]) == len(found["multipliers"]) == 47
    assert found["multipliers"][:3] == pytest.approx([1.9573, 1.9005, 1.8259], abs=5e-5)
    assert list(found["dropped"]) == ["D05", "D06", "D07"]
    assert read_table(path).output.sum() == pytest.approx(1_054_181.5)
    assert scenario_from_table("input_output", path)[0].params.consumption == pytest.approx(
        622_845.5, abs=0.1
    )


@needs_real_tables
def test_real_supply_and_use_tables(command):
    use, supply = (REAL / "supply-use" / f"bea_{kind}_15_2021.csv" for kind in ("use", "supply"))
    for words, multipliers, note in [
        ([use, "--supply", supply], [1.8849, 1.6789, 1.6312], "purchasers' prices"),
        ([use], [2.2862, 1.9324, 1.7888], "use table"),
        ([REAL / "supply-use" / "ibge_mip_2015_67.xls"], [1.7237, 1.7950, 1.3636], "domestic products only"),
    ]:
        found = json.loads(command("table", *words, "--profiles", "oecd", "--json")[1])
        assert found["multipliers"][:3] == pytest.approx(multipliers, abs=5e-5)
        assert any(note in warning for warning in found["warnings"])
        assert all(match["basis"].startswith(("ISIC", "NAICS")) for match in found["profiles"])


@pytest.mark.parametrize(
    ("name", "notes"),
    [
        ("corner_words_twice.csv", []),
        ("domestic_table_false_imports_note.csv", []),
        ("dust_industry.csv", ["rounding dust for output: Embassies"]),
        ("no_row_labels.csv", ["row 7 was taken"]),
        ("names_on_other_sheet.xlsx", ["list on 'Key'"]),
        ("repeated_totals_use_table.csv", ["Second-hand goods", "include imports", "use table"]),
        ("code_list_beats_table.xlsx", ["Second-hand goods", "include imports", "use table"]),
    ],
)
def test_layouts_that_mislead(command, name, notes):
    found = json.loads(command("table", FAULTS / name, "--json")[1])
    symmetric, use = [1.5958, 1.6638, 1.9513, 1.9139, 1.4787], [1.5784, 1.6819, 1.929, 1.9179, 1.4845]
    assert found["multipliers"] == pytest.approx(use if "use table" in notes else symmetric, abs=5e-5)
    assert found["industries"][0] == ("D01" if name.startswith("domestic") else "Crops")
    assert all(note in warning for note, warning in zip(notes, found["warnings"], strict=True))


def test_a_supply_table_alone_is_refused_as_one(command):
    status, _, err = command("table", FAULTS / "supply_table_as_flows.csv")
    assert status == 2 and "holds a supply table" in err and "--supply" in err


def test_profiles_are_shown_and_corrected(command, path):
    words = ["--profiles", "oecd", "--rd-group", "Trade=high", "--rd-group", "Electricity=medium"]
    assert "your choice" in " ".join(command("table", path, *words)[1].split())
    profiles = json.loads(command("table", path, *words, "--json")[1])["profiles"]
    assert [profiles[i]["groups"] for i in (2, 3, 5)] == [{"Medium-low": 1}, {"Medium": 1}, {"High": 1}]


def test_names_are_printed_as_text(command, path):
    status, out, _ = command("table", path)
    assert status == 0
    assert "[bold]Farms[/oops] :smile:" in out and "\x1b" not in out
    assert "B2:I9" in out and "row 13, 'Output'" in out and "assumptions" in out


def test_a_bad_file_gets_one_line(command, tmp_path):
    status, out, err = command("table", tmp_path / "missing.xlsx")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "no such file" in err


def test_a_saved_scenario_carries_its_table(path):
    scenario, _ = scenario_from_table("input_output", path, leave_out="Trade")
    path.unlink()
    assert from_toml(to_toml(scenario).encode()) == scenario
    assert len(scenario.params.members()) == 7


def test_other_models_say_which_one_takes_a_table(path):
    with pytest.raises(InputError, match="input_output can"):
        scenario_from_table("islands", path)
