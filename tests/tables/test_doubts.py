"""Flawed and ambiguous tables: the reader warns, asks or refuses, and takes corrections."""

import numpy as np
import pytest

from innolab.experiments.tables import AmbiguityError
from innolab.models import InputError


def choices(read, content):
    with pytest.raises(AmbiguityError) as caught:
        read(content)
    return [read(content, **choice.corrections) for choice in caught.value.choices], str(caught.value)


def test_two_years_on_two_sheets(countries, read):
    old, new = countries(seed=1), countries(seed=2)
    (first, second), message = choices(
        read, {"Notes": [["Notes"]], "2018": old.plain(), "Year 2019": new.plain()}
    )
    old.check(first)
    new.check(second)
    assert "--sheet 2018" in message and '--sheet "Year 2019"' in message


def test_two_years_on_one_sheet(countries, read):
    old, new = countries(seed=1), countries(seed=2)
    (first, second), message = choices(read, [["2018"], *old.plain(), [], ["2019"], *new.plain()])
    old.check(first)
    new.check(second)
    assert "--block B3:I10" in message


def test_the_same_table_twice_is_no_question(country, read):
    country.check(read({"English": country.plain(), "Français": country.plain()}))


def test_two_rows_that_could_be_output(country, read):
    cells = country.table({"output": "Output at basic prices"}, {})
    cells.append(["Output at producers' prices", *(country.output * 1.08)])
    (basic, producers), message = choices(read, cells)
    country.check(basic)
    assert producers.output == pytest.approx(country.output * 1.08)
    assert '--output-row "row 11"' in message


def test_output_or_supply_in_an_unknown_language(country, read):
    below = {
        "taxes": "Kodi",
        "added": "Thamani",
        "output": "Uzalishaji",
        "imports": "Bidhaa",
        "supply": "Ugavi",
    }
    (output, _), _ = choices(
        read, country.table(below, {"final": "Mwisho", "use": "Matumizi"}, imported=True)
    )
    country.check(output)


def test_imports_that_may_or_may_not_be_in_the_flows(country, read):
    (without, kept), _ = choices(
        read, country.table({"output": "Output", "imports": "Imports"}, {}, imported=True)
    )
    country.check(without)
    assert kept.flows == pytest.approx(country.all_flows)


@pytest.mark.parametrize(
    "name", ["Output", "output", "13", "row 13", "column M", "M", "Total use", "uses", "costs"]
)
def test_ways_to_name_the_output(country, read, name):
    country.check(read(country.plain(), output_row=name))


def test_a_table_without_labels_needs_its_block(country, read):
    cells = [*country.flows.tolist(), country.output.tolist()]
    country.check(read(cells, block="a1:h8", output_row="9"), [f"Industry {i}" for i in range(1, 9)])


def test_corrections_overrule_the_reader(country, read):
    reading = read(country.plain(), block="B2:G7", leave_out="mining; Trade")
    assert reading.names == [country.names[i] for i in (0, 2, 3, 4)]
    total = country.table({"output": "Output"}, {"final": "Final", "-imports": "Imports"}, imported=True)
    assert read(total, imports="none").flows == pytest.approx(country.all_flows)
    country.check(read(total, imports="K"))


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ({"sheet": "Tabel 9"}, "The sheets are: Table"),
        ({"block": "everything"}, "as in C5:H10"),
        ({"block": "B2:D9"}, "8 rows and 3 columns"),
        ({"block": "B2:ZZ999"}, "outside the sheet"),
        ({"block": "A1:I9"}, "Cell B1 holds"),
        ({"output_row": "Turnover"}, "There are: row 10, 'Imports'"),
        ({"imports": "row 3"}, "No line of figures"),
        ({"decimal": ";"}, "point or comma"),
        ({"leave_out": "Minning"}, "Did you mean 'mining'"),
    ],
)
def test_corrections_that_do_not_fit(country, read, corrections, message):
    with pytest.raises(InputError, match=message) as caught:
        read({"Table": country.plain()}, **corrections)
    assert f"--{next(iter(corrections)).replace('_', '-')}" in str(caught.value)


def test_idle_industries_negative_flows_and_withheld_figures(country, read):
    cells = country.table({"output": "Output"}, {})
    for row in cells[1:]:
        row[2] = "-"
    cells[1][3], cells[3][4], cells[4][4] = -7, "x", ""
    reading = read(cells)
    assert reading.dropped == {"Mining": "no output"}
    assert (reading.flows[0, 1], reading.flows[1, 2], reading.flows[2, 2]) == (0, 0, 0)
    assert [warning[:22] for warning in reading.warnings] == [
        "Dropped, having no out",
        "Negative flows were se",
        "1 figure is marked as ",
    ]


def test_a_mistyped_flow_is_pointed_out(country, read):
    cells = country.plain()
    cells[2][3] += 20_000
    assert read(cells).warnings == [
        "The uses of these industries are more than 1% off their output: Mining.",
        "The costs of these industries are more than 1% off their output: Food products.",
    ]


@pytest.mark.parametrize(
    ("row", "column", "text", "message"),
    [
        (3, 4, "12o", "Cell E4 holds '12o'"),
        (8, 8, "#REF!", "Cell I9"),
        (3, 4, "1e999", "Cell E4"),
        (12, 8, "", "output of 'Employment services' is missing"),
        (12, 2, -5, "output of 'Mining' is negative"),
    ],
)
def test_a_bad_cell_is_named_even_if_another_sheet_would_do(country, read, row, column, text, message):
    cells = country.plain()
    cells[row][column] = text
    rows = zip(country.names, country.imported_flows.tolist(), strict=True)
    imported = [["", *country.names, "Total use"], *([name, *row, 99_000] for name, row in rows)]
    with pytest.raises(InputError, match=message):
        read({"Flows": cells, "Imports": imported})


@pytest.mark.parametrize("labels", ["same", "different", "codes"])
@pytest.mark.parametrize("totals", [True, False])
def test_a_use_table_that_is_not_square(country, read, labels, totals):
    below = {"total": "Total intermediate"} if totals else {}
    rows, columns = {
        "same": (None, None),
        "different": (None, [f"Makers of {c * 3}" for c in "abcdefgh"]),
        "codes": ([f"P{i}" for i in range(11, 19)], [f"I{i}" for i in range(11, 19)]),
    }[labels]
    cells = country.table(
        below | {"added": "Value added", "output": "Output"},
        below | {"final": "Final demand", "use": "Total use"},
        row_labels=rows,
        column_labels=columns,
    )
    # The last three products are made by the fifth industry.
    merged = [
        [*row[:5], row[5] if i == 0 else float(np.sum(row[5:9])), *row[9:]] for i, row in enumerate(cells)
    ]
    with pytest.raises(InputError, match="not square: 8 rows deliver to 5 columns"):
        read(merged)


def test_flows_without_any_output(country, read):
    with pytest.raises(InputError, match="Found flows in B2:I9, but no row of output"):
        read(country.table({"total": "Total"}, {"total": "Total"}))


def test_repeated_names_stay_apart(country, read):
    country.names[2] = country.names[5] = "Other"
    assert [name for name in read(country.plain()).names if "Other" in name] == ["Other", "Other (2)"]


@pytest.mark.parametrize("lost", [1, 4, 8])
@pytest.mark.parametrize("bare", [True, False])
def test_a_lost_row_or_column_is_not_passed_over(country, read, lost, bare):
    cells = country.table({"output": "Output"}, {}) if bare else country.plain()
    with pytest.raises(InputError, match="8 rows deliver to 7 columns"):
        read([[*row[:lost], *row[lost + 1 :]] for row in cells])
    with pytest.raises(InputError, match="7 rows deliver to 8 columns"):
        read([*cells[:lost], *cells[lost + 1 :]])


def test_a_lone_row_of_unknown_meaning(country, read):
    (as_output, as_cost), _ = choices(read, country.table({"output": "Uzalishaji"}, {}))
    country.check(as_output)
    assert as_cost.output == pytest.approx(country.output + country.flows.sum(axis=0))
