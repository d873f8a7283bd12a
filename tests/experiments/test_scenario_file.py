"""Scenario files: what is saved comes back, old files still open, and bad ones are explained."""

import contextlib
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import MAX_BYTES, from_toml, read_scenario, to_toml
from innolab.models import REGISTRY, InputError, get_model
from innolab.models.core import MAX_SEED, Change

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=150)
SCENARIO = Scenario.of("islands", {"path_dependence": 0.3}, 3, [Change(50, {"signal_decay": 0.5})])
TEXT = to_toml(SCENARIO)


@pytest.mark.parametrize("model", REGISTRY)
def test_every_preset_comes_back_with_every_parameter(model):
    for preset in get_model(model).presets:
        scenario = Scenario.of(model, seed=MAX_SEED, preset=preset.name)
        text = to_toml(scenario)
        assert from_toml(text.encode()) == scenario
        assert set(tomllib.loads(text)["parameters"]) == set(scenario.params.specs())


@pytest.mark.parametrize("model", REGISTRY)
def test_files_saved_in_format_1_still_open(model):
    """Users keep such files. If this fails, teach the reader the old name: do not edit the sample."""
    path = Path(__file__).with_name("format_1") / f"{model}.toml"
    saved = tomllib.loads(path.read_text(encoding="utf-8"))
    now = tomllib.loads(to_toml(read_scenario(path)))
    present = read_scenario(path).model_class.Params.present_name
    assert {present(name): value for name, value in saved["parameters"].items()}.items() <= now[
        "parameters"
    ].items()
    assert (now["seed"], now["changes"]) == (saved["seed"], saved["changes"])


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\n", "\r").encode("utf-16-be"),
        f"# Für die Übung\n{TEXT}".encode("cp1252"),
        TEXT.replace('"islands"', "“islands”").replace(" = ", "\xa0= ").encode(),
        f"```toml\n{TEXT}```\n".encode(),
        TEXT.replace("format = 1", 'format = "1"').replace("period = 50", 'period = "50"').encode(),
    ],
    ids=["BOM", "UTF-16", "old Mac", "Windows", "word processor", "copied", "quoted numbers"],
)
def test_files_as_people_save_them(data):
    assert from_toml(data) == SCENARIO


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("format = 2\nmodel := islands", "newer innolab"),
        (TEXT.replace("0.3", "0,3"), r"line \d+, 'path_dependence = 0,3'.*with a point"),
        ("model = islands", 'line 1.*text in "quotes"'),
        ('model = "islands"\nseed = 1\nseed = 2\n', "line 3.*given twice"),
        (TEXT.replace("path_dependence", "path_dependance"), "Did you mean 'path_dependence'"),
        (TEXT.replace("0.3", "nan"), "path_dependence cannot be nan"),
        ("seed = " + "9" * 5000, "too long"),
        ("seed = " + "[" * 5000, "nested too deeply"),
        ("\x01\x02\x03\x04", "not text"),
    ],
    ids=range(10),
)
def test_bad_files_are_explained(text, message):
    with pytest.raises(InputError, match=message):
        from_toml(text.encode())


def test_a_file_past_the_limit():
    with pytest.raises(InputError, match="the limit is 20 MB"):
        from_toml(bytes(MAX_BYTES + 1))


@pytest.mark.slow
@SEEDED
@given(st.lists(st.text(min_size=1, max_size=12), min_size=5, max_size=5), st.floats(0, 1))
def test_any_names_and_numbers_come_back_exactly(names, share):
    with contextlib.suppress(InputError):
        scenario = Scenario.of(
            "input_output", {"industries": names}, 1, [Change(3, {"rd_intensity[2]": share})]
        )
        assert Scenario.from_dict(tomllib.loads(to_toml(scenario))) == scenario


def assert_valid_or_one_line(data):
    try:
        scenario = from_toml(data)
    except InputError as error:
        assert "\n" not in str(error) and len(str(error)) < 600
    else:
        assert from_toml(to_toml(scenario).encode()) == scenario


@SEEDED
@given(st.integers(0, len(TEXT)), st.integers(0, 30), st.binary(max_size=6))
def test_damaged_files(start, length, junk):
    assert_valid_or_one_line(TEXT[:start].encode() + junk + TEXT[start + length :].encode())


@SEEDED
@given(
    st.integers(0, TEXT.count("\n") - 1),
    st.sampled_from(
        ["[]", "[[1]]", "{}", "{a=1}", "true", "-1", "1e400", "nan", "2020-01-01", "07:00:00", '""', '"٣"']
    ),
)
def test_values_of_the_wrong_kind(line, value):
    lines = TEXT.split("\n")
    lines[line] = f"{lines[line].partition(' = ')[0].strip('[]')} = {value}"
    assert_valid_or_one_line("\n".join(lines).encode())
