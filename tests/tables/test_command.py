"""`innolab table`, and tables as scenarios."""

import json
from pathlib import Path

import pytest

from innolab.cli.main import main
from innolab.experiments.scenarios.scenario_file import from_toml, to_toml
from innolab.experiments.tables import read_table, scenario_from_table
from innolab.models import InputError

REAL = Path(__file__).parents[3] / "shared" / "io-tables"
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
