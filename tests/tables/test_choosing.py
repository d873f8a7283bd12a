"""Files that hold several matrices: the reader picks the flows, or asks."""

import numpy as np
import pytest


def by_products(country):
    """The sheets that offices publish beside the flows."""
    shares = country.flows / country.output
    inverse = np.linalg.inv(np.eye(len(shares)) - shares)
    made = np.diag(country.output * 0.9) + country.output[:, None] * 0.1 / len(shares)

    def square(title, matrix, *more):
        rows = [[name, *row, sum(row)] for name, row in zip(country.names, matrix.tolist(), strict=True)]
        return [[title], ["", *country.names, "Total"], *rows, ["Total", *matrix.sum(axis=0).tolist()], *more]

    return {
        "Notes": [
            ["Notes"],
            ["Figures may not add up", 2019],
            ["Sheet", "Contents"],
            *([i, "A table"] for i in range(9)),
        ],
        "Codes": [[i, name, name] for i, name in enumerate(country.names)],
        "T1": square("Supply", made),
        "T2": square("Imported products", country.imported_flows),
        "T4": square(
            "Coefficients", shares, ["Value added", *(1 - shares.sum(axis=0))], ["Output", *[1] * 8]
        ),
        "T5": square("Per cent", 100 * shares, ["Output", *[100] * 8]),
        "T6": square("Leontief", inverse, ["Output", *country.output]),
        "T7": square("Coefficients", shares, ["Output", *country.output]),
        "Empty": [],
    }


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_ordinary_workbook_needs_no_question(country, read, as_workbook, kind):
    sheets = by_products(country) | {"T3": country.published("English")}
    reading = read(as_workbook(dict(sorted(sheets.items())), kind))
    country.check(reading)
    assert (reading.sheet.name, reading.block.range, reading.warnings) == ("T3", "B2:I9", [])


@pytest.mark.parametrize(
    ("name", "holds"),
    [
        ("T1", "supply table"),
        ("T2", "import"),
        ("T4", "coeff"),
        ("T5", "coeff"),
        ("T6", "inverse"),
        ("T7", "coeff"),
    ],
)
def test_other_matrices_are_not_taken_for_flows(country, read, name, holds):
    with pytest.raises(ValueError, match=f"No flows in money.*{holds}"):
        read(by_products(country)[name])


def test_domestic_flows_are_preferred_to_total_flows(country, read):
    below = {"added": "Value added", "output": "Output", "imports": "Imports", "supply": "Supply"}
    total = country.table(below, {"final": "Final uses", "use": "Total use"}, imported=True)
    reading = read({"1.1": total, "1.3": country.plain()})
    assert reading.sheet.name == "1.3"
    assert "passed over: '1.1'" in reading.warnings[0]


@pytest.mark.parametrize("flows_first", [True, False])
def test_flows_stacked_with_coefficients_and_inverse(country, read, flows_first):
    others = by_products(country)
    parts = [country.plain(), others["T4"], others["T6"]]
    country.check(read([row for part in (parts if flows_first else parts[::-1]) for row in [*part, [], []]]))


def test_flows_beside_their_coefficients(country, read):
    left, right = country.plain(), [*by_products(country)["T4"][1:], []]
    country.check(read([[*a, "", *b] for a, b in zip(left, right, strict=True)]))


def test_years_stacked_under_one_header(countries, read):
    years = {2013: countries(seed=1), 2014: countries(seed=2)}
    codes = [f"C{i}" for i in range(10, 18)]
    cells = [["Year", "Code", "Description", "Origin", *codes, "CONS_h", "GO"]]
    for year, country in years.items():
        final = country.columns()["final"]
        for origin, flows in (("Domestic", country.flows), ("Imports", country.imported_flows)):
            for i, row in enumerate(flows.tolist()):
                ends = [final[i], country.output[i]] if origin == "Domestic" else [7, 0]
                cells.append([year, codes[i], country.names[i], origin, *row, *ends])
        for key, code, name in (
            ("taxes", "TXSP", "taxes"),
            ("added", "VA", "Value added"),
            ("output", "GO", "Output"),
        ):
            cells.append([year, code, name, "TOT", *country.rows()[key], 0, 0])
    with pytest.raises(ValueError, match="of 2013") as caught:
        read(cells)
    for country, choice in zip(years.values(), caught.value.choices, strict=True):
        country.check(read(cells, **choice.corrections))
