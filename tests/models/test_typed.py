"""Numbers and lists as people type them, and a parameter's former name."""

import math
import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from innolab.models import InputError, InputOutput, Islands
from innolab.models.typed import read_number, read_numbers, read_whole, understood, write


@pytest.mark.parametrize("from_box", [False, True])
@pytest.mark.parametrize(
    ("number", "texts"),
    [
        (
            0.25,
            [
                "0.25",
                "0,25",
                ",25",
                ".25",
                " +0,250 ",
                "25%",
                "25 %",
                "2,5e-1",
                "2.5×10⁻¹",
                "０．２５",
                "٠٫٢٥",
            ],
        ),
        (
            1234.5,
            ["1,234.5", "1.234,5", "1 234,5", "1\u202f234.5", "1'234.5", "1’234,5", "1_234.5", "1234,500"],
        ),
        (1234567, ["1,234,567", "1.234.567", "12,34,567", "1 234 567"]),
        (-0.125, ["-0,125", "−0.125"]),
        (1e-5, ["1E-5", "10^-5", "10⁻⁵", "0,000 01"]),
        (math.inf, ["inf", "∞", "Infinity"]),
    ],
)
def test_either_mark_and_any_grouping_give_the_value_meant(number, texts, from_box):
    assert [read_number(text, "x", from_box=from_box) for text in texts] == [number] * len(texts)


@pytest.mark.parametrize(
    "text", ["", "nan", "1,2,3", "1.2.3", "1,23.4", "0.1 5", "1 2", "e5", "--1", "9" * 999]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match=r"x cannot be .*: it must be a number"):
        read_number(text, "x")


def test_two_meanings_are_settled_by_the_range_or_named():
    with pytest.raises(InputError, match="x: '1,000' could mean 1 or 1000"):
        read_number("1,000", "x")
    with pytest.raises(InputError, match=r"could mean 1.234 or 1234. Type 1.2340 or 1234"):
        read_number("1.234", "x", from_box=True)
    assert read_number("1.234", "x") == 1.234
    assert read_number("1,125", "x", (0, 3)) == 1.125
    assert read_number("1.125", "x", (10, 5000), from_box=True) == 1125
    assert [read_whole(text, "x") for text in ("1,000", "1.000", "1e3", "1000.0")] == [1000] * 4
    assert read_whole("9.007.199.254.740.993", "x") == 9007199254740993
    with pytest.raises(InputError, match="x cannot be 100000: it must be a whole number from 1 to 5000"):
        read_whole("100.000", "x", (1, 5000))


@pytest.mark.parametrize("from_box", [False, True])
@pytest.mark.parametrize(
    ("numbers", "texts"),
    [
        ([0.1, 0.5], ["0,1, 0,5", "0,1; 0,5", "0,1 0,5", "0.1,0.5", "[0.1, 0.5]", "0,1\n0,5\n", "10 % 50 %"]),
        ([1, 2, 5], ["1,2,5", "1, 2, 5,", "1 2 5", "1;2;5", "01,02,05"]),
        ([0.1, 0.2, 0.3], ["0.1,0.2, 0.3", "0.1 ,0.2 ,0.3"]),
        ([0.05, 0.1], ["0,05,0,1"]),
        ([0.05], ["0,05"]),
        ([500, 1000], ["500; 1 000", "500, 1'000"]),
        ([100, 200, 300], ["100,200,300", "100 200 300"]),
    ],
)
def test_lists(numbers, texts, from_box):
    assert [read_numbers(text, "x", from_box=from_box) for text in texts] == [numbers] * len(texts)


def test_lists_with_two_meanings():
    assert read_numbers("0,5", "x") == [0, 5]
    assert read_numbers("0,1,0,5", "x") == [0, 1, 0, 5]
    assert read_numbers("0,5", "x", (0, 1), from_box=True) == [0.5]
    assert read_numbers("500, 1,000", "x", whole=True) == [500, 1000]
    for text, meanings in [("0,5", "0 and 5, or 0.5"), ("0,1,0,5", "or 0.1 and 0.5"), ("1 500", "or 1500")]:
        with pytest.raises(InputError, match=meanings):
            read_numbers(text, "x", from_box=True)
    with pytest.raises(InputError, match="cannot be '500,1,000'"):
        read_numbers("500,1,000", "x", whole=True)


_NUMBERS = st.floats(allow_nan=False) | st.integers(0, 999_999).map(lambda n: n / 1000) | st.integers(-9, 999)


@given(st.lists(_NUMBERS, min_size=1, max_size=6), st.booleans())
def test_what_is_written_is_read_back(numbers, box):
    assert read_numbers(write(numbers, for_box=box), "x", from_box=box) == numbers
    assert read_number(write(numbers[0], for_box=box), "x", from_box=box) == numbers[0]


def test_what_was_understood_is_said_unless_it_is_plain():
    assert understood("0,1, 0,5", [0.1, 0.5]) == "'0,1, 0,5' was read as 0.1 and 0.5."
    assert understood("1.000", 1.0) == "'1.000' was read as 1."
    assert [understood("0.25", 0.25), understood("1, 2,5", [1, 2, 5]), understood("on", True)] == [""] * 3


def test_the_reader_loads_nothing_heavy():
    code = "import sys, innolab.models.typed; sys.exit(bool({'numpy', 'mesa', 'numba'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_parameters_use_it():
    assert Islands.Params.of({"path_dependence": "0,25", "periods": "1.000"}).changed() == {
        "path_dependence": 0.25
    }
    params = InputOutput.Params.of({"rd_intensity": "0,1; 0,2; 0; 0; 0", "rd_intensity[5]": "2,5 %"})
    assert params.rd_intensity == (0.1, 0.2, 0, 0, 0.025)


def test_a_former_name_is_accepted_wherever_the_present_one_is():
    kind = InputOutput.Params
    made = [kind(consumption=900), kind.of({"consumption": "900"}), kind().updated({"consumption": 900})]
    for params in made:
        assert params.changed() == {"initial_consumption": 900}
        assert params.consumption == params.value("consumption") == params.values()["consumption"] == 900
    assert kind.spec("consumption").name == "initial_consumption"
    assert pickle.loads(pickle.dumps(made[0].changed()))["consumption"] == 900
    assert InputOutput(consumption=900, compiled=False).history["consumption"][0] == 900
