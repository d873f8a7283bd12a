"""Invented figures in whole workbooks, laid out after the manner of statistical offices."""

import itertools

import numpy as np
import pytest

from innolab.experiments.tables import AmbiguityError, Corrections, Sheet, read_sheets

DIVISIONS = [*range(1, 4), *range(10, 34), *range(35, 40), *range(41, 44), *range(58, 67), *range(68, 76)]
STEMS = [
    "Stone",
    "Timber",
    "Glass",
    "Wool",
    "Salt",
    "Copper",
    "Grain",
    "Paper",
    "Leather",
    "Cable",
    "Clay",
    "Oil",
]
WORKS = ["cutting", "works", "hire", "haulage", "repair", "design", "brokers", "mills", "storage", "testing"]
NAMES = [" ".join(words) for words in itertools.product(STEMS, WORKS, ["north", "south", "east"])]


def read(book, **corrections):
    """Read sheets of cells as a workbook would hand them over, without writing one."""
    sheets = [
        Sheet(name, [[cell if isinstance(cell, str) else float(cell) for cell in row] for row in cells])
        for name, cells in book.items()
    ]
    return read_sheets(sheets, Corrections(**corrections))


@pytest.fixture(params=[9, 40])
def land(countries, request):
    land = countries(request.param, seed=request.param)
    land.names = NAMES[:: len(NAMES) // request.param][: request.param]
    return land


def rows_of(labels, matrix, *columns):
    return [[*own, *row, *more] for own, row, *more in zip(labels, matrix.tolist(), *columns, strict=True)]


def derived(land):
    shares = land.flows / land.output
    return shares, np.linalg.inv(np.eye(len(shares)) - shares)


def test_ons(land):
    codes = [f"CPA_C{d}" for d in DIVISIONS[: len(land.names)]]
    labels, below, beside = list(zip(codes, land.names, strict=True)), land.rows(), land.columns()

    def sheet(title, matrix, *more, columns=(), heads=((), ())):
        top = [
            [title],
            ["2019"],
            ["£ million"],
            ["", "CPA", *codes, *heads[0]],
            ["", "Product", *land.names, *heads[1]],
        ]
        return [*top, ["CPA", "Product"], *rows_of(labels, matrix, *columns), *more]

    uses = [beside[key] for key in ("total", "households", "investment", "exports", "use")]
    heads = (
        ["_T", "P3 S14", "P51G", "P6", "TU"],
        ["Total intermediate demand", "Households", "GFCF", "Exports of goods", "Total Use"],
    )
    costs = [
        ["_T", "Total intermediate use at basic prices", *below["total"], *map(sum, uses)],
        ["", "Use of imported products, cif", *below["imported"], 900, 400, 200, 80, 1580],
        ["", "Taxes less subsidies on products", *below["taxes"], 300, 100, 40, 10, 450],
        ["", "Total intermediate/final use at purchaser's prices", *below["purchases"]],
        ["D1", "Compensation of employees", *below["wages"]],
        ["B2A3G", "Gross operating surplus and mixed income", *below["surplus"]],
        ["GVA", "Gross value added", *below["added"]],
        ["P1", "Total output at basic prices", *land.output],
    ]
    shares, inverse = derived(land)
    effects = np.column_stack([inverse.sum(axis=0), np.argsort(-inverse.sum(axis=0)) + 1] * 4)
    table = read(
        {
            "Menu": [["Contents"], *([i, f"Table {i}"] for i in range(1, 9))],
            "Imports use pxp": sheet(
                "Imports use table", land.imported_flows, ["_T", "Total imports", *below["imported"]]
            ),
            "IOT": sheet(
                "Input-output table, domestic use, basic prices",
                land.flows,
                *costs,
                columns=uses,
                heads=heads,
            ),
            "A": sheet("Matrix of coefficients", shares, ["", "Total output", *[1] * len(codes)]),
            "Leontief": sheet("Leontief inverse", inverse, ["", "Total", *inverse.sum(axis=0)]),
            "Effects": [
                ["Multipliers"],
                ["CPA", "Product", *["Multiplier", "Rank"] * 4],
                *rows_of(labels, effects),
            ],
            "Jobs": sheet("Employment effects", inverse * 4000, ["", "Total", *inverse.sum(axis=0) * 9000]),
        }
    )
    land.check(table)
    assert table.warnings == []


def test_eurostat_data_browser(land):
    below, beside = land.rows(), land.columns()
    names = [
        "Total",
        *land.names,
        "Final consumption expenditure",
        "Gross capital formation",
        "Exports",
        "Total use",
    ]
    body = rows_of(
        zip(land.names, beside["total"], strict=True),
        land.flows,
        *(beside[key] for key in ("households", "investment", "exports", "use")),
    )
    costs = {
        "Total": "total",
        "Imported goods and services": "imported",
        "Taxes less subsidies on products": "taxes",
        "Value added, gross": "added",
        "Output": "output",
    }
    total, *others = ([name, below[key].sum(), *below[key], *"::::"] for name, key in costs.items())
    cells = [
        ["Data extracted on 02/03/2031 10:15:00 from [ESTAT]"],
        ["Dataset:", "Symmetric input-output table at basic prices (product by product)"],
        ["Unit of measure", "", "Million euro"],
        ["Stock or flow", "", "Domestic"],
        ["Time", "", 2020],
        [],
        ["INDUSE (Labels)", *(cell for name in names for cell in (name, ""))],
        ["PROD_NA (Labels)"],
        *(
            [row[0], *(cell for figure in row[1:] for cell in (figure, ""))]
            for row in (total, *body, *others)
        ),
        [],
        ["Special value"],
        [":", "not available"],
    ]
    structure = [
        ["Dimension", "Position", "Label"],
        *(["INDUSE", i, name] for i, name in enumerate(names, 1)),
    ]
    table = read({"Structure": structure, "Sheet 1": cells})
    land.check(table)
    assert table.warnings == []


def test_abs(land):
    codes = [100 * d + 1 for d in DIVISIONS[: len(land.names)]]
    below, beside = land.rows(), land.columns()
    heads = [
        "Total Industry Uses",
        "Households Final Consumption Expenditure",
        "Private Gross Fixed Capital Formation",
        "Exports",
        "Final Uses (Q1 to Q7)",
        "Total Supply",
    ]
    table = read(
        {
            "Table 5": [
                ["Table 5 Industry by industry flow table (direct allocation of imports) ($ million)"],
                ["", "USE", *codes, "T4", "Q1", "Q3", "Q7", "T5", "T6"],
                ["", "SUPPLY", *land.names, *heads],
                *rows_of(
                    zip(codes, land.names, strict=True),
                    land.flows,
                    *(beside[k] for k in ("total", "households", "investment", "exports", "final", "use")),
                ),
                ["T1", "Total Intermediate Use", *below["total"]],
                [],
                ["P1", "Compensation of employees", *below["wages"]],
                ["P2", "Gross operating surplus & mixed income", *below["surplus"]],
                ["P3", "Taxes less subsidies on products", *below["taxes"]],
                ["P5", "Complementary imports", *0 * land.output],
                ["P6", "Competing imports", *below["imported"]],
                [],
                ["T2", "Australian Production", *land.output],
                ["T3", "Value Added", *below["added"]],
                ["© A commonwealth", 2031],
            ]
        }
    )
    land.check(table)
    assert table.warnings == []


def statcan(land):
    """Hundreds of final uses with plain names, no total of intermediate use, and a TOTAL row for output."""
    codes = [f"BS{111000 + 130 * i}" for i in range(len(land.names))]
    kinds = len(codes) + 20
    split = np.random.default_rng(0).dirichlet(np.full(kinds, 0.1), len(codes))
    heads = [f"PEC{i:05}" for i in range(kinds)], [f"Purchases of kind {i}" for i in range(kinds)]

    def sheet(title, flows, final, imports, costs):
        matrix = np.column_stack([flows, final[:, None] * split, imports])
        matrix = np.vstack([matrix, *(np.pad(row, (0, kinds + 1)) for row in costs.values())])
        matrix = np.vstack([matrix, matrix.sum(axis=0)])
        labels = [
            *zip(codes, land.names, strict=True),
            *((f"PRM{i}00000", name) for i, name in enumerate(costs, 1)),
            ("TOTAL", "Total"),
        ]
        return [
            [title],
            ["", "", "", *range(1, matrix.shape[1] + 2)],
            ["", "", "", *land.names, *heads[1], "International imports", "Total"],
            ["No.", "Code", "Title", *codes, *heads[0], "INTIM", "TOTAL"],
            *rows_of([(i, *label) for i, label in enumerate(labels, 1)], matrix, matrix.sum(axis=1)),
        ]

    below, none = land.rows(), 0 * land.output
    costs = {
        "Taxes on products": below["taxes"],
        "Wages and salaries": below["wages"],
        "Gross operating surplus": below["surplus"],
    }
    final = land.columns(True)["final"], land.columns()["final"]
    return {
        "BasicPrice": sheet(
            "Symmetric input-output table, basic prices", land.all_flows, final[0], -land.imports, costs
        ),
        "DomesticUse": sheet("Domestic use", land.flows, final[1], none, costs),
        "InternatImportUse": sheet(
            "International import use", land.imported_flows, final[0] - final[1], -land.imports, {}
        ),
    }


def test_statcan(land):
    table = read(statcan(land))
    np.testing.assert_allclose(table.output, land.output)
    np.testing.assert_allclose(table.flows, land.flows)
    assert table.names == land.names


def test_destatis_and_ine(land):
    """Running numbers on three sides; total, imported and domestic flows; coefficients."""
    shares, inverse = derived(land)
    columns = [f"Herst. von {name}" for name in land.names]

    def sheet(title, cells):
        codes = [f"{d:02}.1-{d:02}.3" if d % 5 == 0 else f"{d:02}" for d in DIVISIONS[: len(land.names)]]
        body = [
            [i, (codes + [""] * 20)[i - 1], *row, *[""] * (len(cells[0]) - len(row)), i]
            for i, row in enumerate(cells[1:], 1)
        ]
        top = [[title], ["Mill. EUR"], ["", "", "", "Input der Produktionsbereiche"]]
        return [
            *top,
            ["Lfd. Nr.", "CPA", *cells[0], "Lfd. Nr."],
            ["", "", "", *range(1, len(cells[0]))],
            *body,
        ]

    def matrix(values):
        return [["", *columns], *rows_of(zip(land.names), values), ["Insgesamt", *values.sum(axis=0)]]

    below = {
        "total": "Vorleistungen",
        "taxes": "Gütersteuern",
        "added": "Bruttowertschöpfung",
        "output": "Produktionswert",
        "imports": "Importe gleichartiger Güter zu cif-Preisen",
        "supply": "Gesamtes Aufkommen an Gütern",
    }
    beside = {
        "total": "zusammen",
        "households": "Konsumausgaben",
        "investment": "Anlageinvestitionen",
        "exports": "Exporte",
        "use": "Gesamte Verwendung von Gütern",
    }
    book = {
        "1.1": sheet(
            "Inländische Produktion und Importe", land.table(below, beside, True, column_labels=columns)
        ),
        "1.2": sheet("Importmatrix zu cif-Preisen", matrix(land.imported_flows)),
        "1.3": sheet("Inländische Produktion", land.published("German", column_labels=columns)),
        "2.1": sheet("Input-Koeffizienten in %", matrix(100 * shares)),
        "2.3": sheet("Inverse Koeffizienten", matrix(inverse)),
    }
    table = read(book)
    land.check(table)
    assert (table.sheet.name, table.imports_line) == ("1.3", None)
    assert len(table.warnings) == 1 and "1.1" in table.warnings[0] and "2.1" not in table.warnings[0]
    land.check(read(book, sheet="1.1"))


def bea_use(land, title="The Use of Commodities by Industries"):
    codes = [f"{111 + 7 * i}" + "CA" * (i % 4 == 0) for i in range(len(land.names))]
    below, beside = land.rows(True), land.columns(True)
    final = beside["final"] * np.resize([1.1, 0.9], len(codes))
    scrap = np.round(land.output * 0.001)
    bought = below["total"] + scrap
    return [
        [title],
        ["", "Commodities/Industries", *codes, "", "F010", "F050", "", ""],
        [
            "IOCode",
            "Name",
            *land.names,
            "Total Intermediate",
            "Personal consumption expenditures",
            "Imports of goods and services",
            "Total Final Uses (GDP)",
            "Total Commodity Output",
        ],
        *rows_of(
            zip(codes, land.names, strict=True),
            land.all_flows,
            beside["total"],
            final,
            -land.imports,
            final - land.imports,
            beside["total"] + final - land.imports,
        ),
        ["Used", "Scrap, used and secondhand goods", *scrap, scrap.sum(), "...", "...", "...", scrap.sum()],
        ["", "Total Intermediate", *bought, *["..."] * 5],
        ["V001", "Compensation of employees", *below["wages"], *["..."] * 5],
        ["V003", "Gross operating surplus", *(land.output - bought - below["wages"]), *["..."] * 5],
        ["", "Total Value Added", *(land.output - bought), *["..."] * 5],
        ["", "Total Industry Output", *land.output, *["..."] * 5],
    ]


def test_bea_years_beside_a_list_of_codes(land, countries):
    later = countries(len(land.names), seed=99)
    later.names = land.names
    codes = [["", "", 111100 + 10 * i, name, "", 11110 + i] for i, name in enumerate(NAMES)]
    book = {
        "NAICS codes": [["Sector", "Summary", "Detail"], *codes],
        "2030": bea_use(land),
        "2031": bea_use(later),
    }
    with pytest.raises(AmbiguityError) as caught:
        read(book)
    assert [choice.corrections for choice in caught.value.choices] == [{"sheet": "2030"}, {"sheet": "2031"}]
    table = read(book, sheet="2030")
    land.check(table)
    assert any("use table" in warning and "--supply" in warning for warning in table.warnings)


def test_a_balanced_table_is_preferred_to_a_larger_one_that_fails(countries):
    small, large = countries(4), countries(30).plain()
    for row in large[1:31:2]:
        row[-1] *= 0.7
        row[-2] *= 0.2
    small.check(read({"Detail": large, "Summary": small.plain()}))


@pytest.mark.parametrize("seed", range(12))
def test_other_statistics_are_never_a_table(seed):
    rng = np.random.default_rng(seed)
    height, width = rng.integers(3, 40), rng.integers(2, 9)
    figures = np.round(rng.lognormal(5, 1, (height, width)))
    if seed % 2:
        figures = np.vstack([figures, figures.sum(axis=0)])
        figures = np.column_stack([figures, figures.sum(axis=1)])
    labels = [[NAMES[i]] if seed % 3 else [i + 1] for i in range(len(figures))]
    header = ["", *(2001 + i if seed % 4 else WORKS[i] for i in range(figures.shape[1]))]
    cells = [header, *rows_of(labels, figures)]
    for variant in (cells, [row[1:] for row in cells]):
        with pytest.raises(ValueError, match="--") as caught:
            read({"Data": variant})
        assert not isinstance(caught.value, AmbiguityError)
