"""One economy, laid out in the manner of many publishers, always reads as the same economy."""

import numpy as np
import pytest


def numbered(cells, right=False):
    """With a running number for every row and column, flows or not."""
    header = ["", "", *range(1, len(cells[0]))]
    body = [[i, *row, *([i] * right)] for i, row in enumerate(cells[1:], 1)]
    return [["No.", *cells[0]], header, *body]


@pytest.mark.parametrize("labels", ["same", "different", "numbered", "numbered twice", "prefixed"])
@pytest.mark.parametrize("size", [3, 10])
def test_languages_and_labels(countries, read, language, labels, size):
    country = countries(size)
    rows = [f"CPA_C{10 + i}" for i in range(size)] if labels == "prefixed" else country.names
    columns = {
        "same": rows,
        "prefixed": [code[4:] for code in rows],
    }.get(labels, [f"Makers of {chr(97 + i) * 3}" for i in range(size)])
    cells = country.published(language, row_labels=rows, column_labels=columns)
    if labels.startswith("numbered"):
        cells = numbered(cells, right=labels.endswith("twice"))
    reading = read(
        [["Input-output table, 2019"], ["Million"], [], *cells, [], ["Source: the office", "2021"]]
    )
    country.check(reading, columns if labels == "prefixed" else True)
    assert reading.warnings == []


@pytest.mark.parametrize(
    ("below", "beside"),
    [
        ({"output": "Output"}, {}),
        ({"output": "x"}, {}),
        ({"added": "Value added", "output": "Total inputs"}, {}),
        ({}, {"output": "Gross output"}),
        ({}, {"final": "Final demand", "use": "Total"}),
        ({}, {"total": "Total", "final": "Final demand", "use": "Total use"}),
        ({}, {"households": "Households", "investment": "Investment", "exports": "Exports"}),
        ({"total": "Total"}, {"final": "Mwisho", "use": "Matumizi"}),
        ({"imported": "Imports", "taxes": "Taxes", "wages": "Wages", "surplus": "Profits"}, {}),
        ({"output": "Output", "jobs": "Ajira", "added": "Value added"}, {"final": "Final demand"}),
        ({"added": "Value added", "wages": "of which wages", "output": "P1"}, {"final": "FD", "use": "TU"}),
    ],
)
@pytest.mark.parametrize("size", [2, 7])
def test_tables_with_little_around_the_flows(countries, read, below, beside, size):
    country = countries(size, seed=2)
    reading = read(country.table(below, beside))
    country.check(reading)
    if "output" not in below | beside:
        assert "No row of output was found" in reading.warnings[0]


@pytest.mark.parametrize(
    ("below", "beside"),
    [
        (
            {"output": "Output", "imports": "Imports cif", "supply": "Total supply"},
            {"final": "Final", "use": "Total use"},
        ),
        ({"output": "Output", "imports": "Imports cif", "supply": "Total supply"}, {}),
        (
            {"output": "Uzalishaji", "imports": "Imports", "supply": "Total"},
            {"final": "Final", "use": "Total"},
        ),
        ({"output": "Output", "imports": "Bidhaa"}, {"final": "Final demand"}),
        ({"output": "OUTPUT"}, {"final": "HFCE", "-imports": "IMPO"}),
        ({"output": "Output"}, {"final": "Mwisho", "-imports": "Bidhaa"}),
        ({"output": "Output"}, {"final": "Final demand", "use": "Total use"}),
        (
            {"output": "国内生産額"},
            {"final": "最終需要計", "use": "需要合計", "-imports": "（控除）輸入計", "output": "国内生産額"},
        ),
        ({}, {"final": "Final demand", "use": "Total demand", "imports": "Less imports"}),
        ({"output": "Total"}, {"final": "Final demand", "-imports": "Imports", "output": "Total"}),
    ],
)
def test_imports_are_taken_out_of_the_flows(country, read, below, beside):
    below = {"total": "Total", "taxes": "Taxes", "added": "Value added"} | below
    reading = read(country.table(below, beside, imported=True))
    country.check(reading)
    assert any("include imports" in warning for warning in reading.warnings)


def test_spacers_footnotes_and_wrapped_headers(country, read):
    cells = country.published("English")
    cells[0][1:4] = ["Crop and\nanimal pro-\nduction", "Mining 1)", "Food products²"]
    cells[4][0] = "Electricty"
    cells[2][3] = f"{cells[2][3]:.0f} p"
    cells[3][2] = f" {cells[3][2]:,.0f}*"
    cells = [[*row[:3], "", *row[3:9], "", "", *row[9:]] for row in cells]
    cells = [
        ["", "Industries", *[""] * 10, "Final uses"],
        *cells[:4],
        [],
        ["Services"],
        *cells[4:9],
        [],
        *cells[9:],
    ]
    names = [*country.names[:3], "Electricty", *country.names[4:]]
    country.check(read({"Table": [[], *(["", *row] for row in cells)]}), names)


def test_labels_on_top_only(country, read):
    country.check(read([row[1:] for row in country.published("English")]))
    bare = [row[1:] for row in country.table({"output": ""}, {})]
    country.check(read([["# Exported on Monday"], *bare]))


def test_names_on_a_key_sheet(country, read):
    numbers = list(range(1, 9))
    book = {
        "Contents": [[number, f"Table of year {number}"] for number in numbers],
        "Key": [
            *([number, f"Product of kind {number}"] for number in range(1, 20)),
            *zip(numbers, country.names, strict=True),
        ],
        "Flows": country.plain(row_labels=numbers, column_labels=numbers),
    }
    country.check(read(book))
    country.check(read(book | {"Key": [list(row) for row in zip(country.names, numbers, strict=True)]}))


def test_numbered_notes_are_no_key(country, read):
    codes = [f"S{number}" for number in range(1, 9)]
    notes = [[number, f"Remark number {number}"] for number in range(1, 15)]
    country.check(
        read({"Notes": notes, "Flows": country.plain(row_labels=codes, column_labels=codes)}), codes
    )


def test_labels_on_the_right_only(country, read):
    country.check(read([[*row[1:], row[0]] for row in country.plain()]))


def test_two_header_rows_and_numeric_label_columns(country, read):
    cells = country.plain()
    codes = [f"{code:04}" for code in range(101, 901, 100)]
    cells = [
        ["", "", "", "", *codes],
        ["year", "code", "part", *cells[0]],
        *(
            [2019, code, 1, *row]
            for code, row in zip([*codes, "P5", "P3", "V1", "T2"], cells[1:], strict=True)
        ),
    ]
    country.check(read(cells))


def test_columns_in_another_order_than_the_rows(country, read):
    order = [0, 9, 3, 1, 12, 2, 8, 7, 6, 5, 4, 10, 11]
    country.check(read([[row[i] for i in order] for row in country.plain()]))


def test_totals_that_come_first(country, read):
    cells = country.published("French")
    cells = [[row[0], row[9], *row[1:9], *row[10:]] for row in cells]
    country.check(read([cells[0], cells[9], *cells[1:9], *cells[10:]]))


def with_group(cells, first, last, at, name):
    """With a row and a column that add up the industries from `first` to `last`."""

    def add_row(rows):
        parts = list(zip(*rows[first : last + 1], strict=True))[1:]
        return [*rows[:at], [name, *(sum(cell or 0 for cell in part) for part in parts)], *rows[at:]]

    return [list(row) for row in zip(*add_row(list(zip(*add_row(cells), strict=True))), strict=True)]


@pytest.mark.parametrize("before", [True, False])
def test_subtotals_inside_the_block(country, read, before):
    cells = with_group(country.published("English"), 5, 8, 5 if before else 9, "Services")
    reading = read(with_group(cells, 1, 4, 1 if before else 5, "Goods"))
    country.check(reading)
    assert reading.dropped["Goods"] == "a subtotal"


def test_a_subtotal_among_the_rows_only(country, read):
    cells = country.plain()
    cells.insert(4, ["Goods", *np.sum([row[1:] for row in cells[1:4]], axis=0).tolist()])
    country.check(read(cells))


def test_a_transposed_table(country, read):
    reading = read([list(column) for column in zip(*country.plain(), strict=True)])
    country.check(reading)
    assert "columns delivering to rows" in reading.warnings[0]


def test_domestic_rows_above_imported_rows(country, read):
    codes = [f"{i:02}" for i in range(1, 9)]
    cells = country.table(
        {"taxes": "TXS_INT_FNL", "purchases": "TTL_INT_FNL", "added": "VALU", "output": "OUTPUT"},
        {"final": "HFCE"},
        row_labels=[f"DOM_{code}" for code in codes],
        column_labels=[f"D{code}" for code in codes],
    )
    cells[9:9] = [
        [f"IMP_{code}", *row, 50] for code, row in zip(codes, country.imported_flows.tolist(), strict=True)
    ]
    reading = read(cells)
    country.check(reading, [f"D{code}" for code in codes])
    assert reading.output_line.label == "OUTPUT"


def test_a_use_table_with_a_small_extra_row_is_read_with_warnings(country, read):
    cells = country.table(
        {"total": "Total Intermediate", "output": "Total Industry Output"}, {"final": "Final uses"}
    )
    for row, factor in zip(cells[1:9], [1.2, 0.8] * 4, strict=True):
        row[-1] *= factor
    cells.insert(9, ["Scrap", *[20] * 8, 5])
    reading = read(cells)
    country.check(reading)
    assert "Scrap" in reading.warnings[0] and "use table" in reading.warnings[1]


def test_a_large_table(countries, read):
    country = countries(120)
    country.check(read(numbered(country.published("German"))))


def test_a_competitive_imports_table_with_codes_that_run_on(countries, read):
    """In Japan the codes 70, 71 and 97 name both a row and a column, and are no industries."""
    country = countries(6)
    country.names = ["農林漁業", "鉱業", "飲食料品", "繊維製品", "化学製品", "分類不明"]
    below = {
        "total": "内生部門計",
        "taxes": "家計外消費支出（行）",
        "added": "粗付加価値部門計",
        "output": "国内生産額",
    }
    beside = {
        "total": "内生部門計",
        "investment": "家計外消費支出（列）",
        "households": "民間消費支出",
        "exports": "輸出計",
    }
    cells = country.table(
        below, beside | {"-imports": "（控除）輸入計", "output": "国内生産額"}, imported=True
    )
    cells[0][-2:-2] = ["（控除）輸入", "（控除）関税"]
    for row in cells[1:7]:
        row[-2:-2] = [0.9 * row[-2], 0.1 * row[-2]]
    codes = [1, 6, 11, 15, 20, 69, 70, 71]
    body = [[code, *row] for code, row in zip([*codes, 96, 97], cells[1:], strict=True)]
    country.check(read([["", "", *codes, 72, 81, 84, 85, 87, 97], ["", *cells[0]], *body]))


def test_resources_on_the_left_and_output_under_a_second_header(country, read):
    cells = country.table({}, {"total": "TOTAL", "final": "Emplois finals"}, imported=True)
    left = [
        ["Importations", "Total des ressources"],
        *zip(country.imports, country.rows()["supply"], strict=True),
    ]
    cells = [[row[0], *resources, "", *row] for resources, row in zip(left, cells, strict=True)]
    account = [["BRANCHES", *country.names], ["B1g", *country.rows()["added"]], ["P1", *country.output]]
    country.check(read([*cells, [], *(["", "", "", "", *row] for row in account)]))


def test_a_flag_beside_every_figure(country, read):
    header, *body = country.plain()
    flagged = [[row[0], *(cell for figure in row[1:] for cell in (figure, "p"))] for row in body]
    country.check(read([["", *(cell for name in header[1:] for cell in (name, ""))], *flagged]))


def test_headers_repeated_at_page_breaks(country, read):
    cells = [[*row[:5], row[0], *row[5:]] for row in country.plain()]
    country.check(read([*cells[:5], [], cells[0], *cells[5:]]))


def test_a_row_of_units_is_no_industry(country, read):
    header, *body = ([row[0], 10, *row[1:]] for row in country.plain())
    header[1] = "quadrant"
    country.check(read([header, ["", *"-" * 13], *body]))


def test_first_and_last_names_that_differ(country, read):
    country.check(
        read(country.table({"output": "Output"}, {}, column_labels=["Farms", *country.names[1:7], "Temps"]))
    )


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,Final Demand,Total\nA,15,50,35,100\nB,20,10,170,200\n"
        "Payments,65,140,110,315\nTotal,100,200,315,615",
        ",1,2,f,x\n1,15,50,35,100\n2,20,10,170,200\nv,65,140,110,315\nx,100,200,315,615",
        '"A","B","fd"\n"A",15,50,35\n"B",20,10,170\n"Output",100,200,NA',
        "x A B\nA 15 50\nB 20 10\nOutput 100 200",
        ",A,B\nOutput,100,200\nA,15,50\nB,20,10",
        ",A,B,Labour,Capital,Households,Total\nA,15,50,,,35,100\nB,20,10,,,170,200\nLabour,40,90,,,,130\n"
        "Capital,25,50,,,,75\nHouseholds,,,130,75,,205\nTotal,100,200,130,75,205",
    ],
    ids=["textbook", "symbols", "no corner cell", "spaces", "output first", "social accounting matrix"],
)
def test_tables_as_students_type_them(read, text):
    reading = read(text.encode())
    assert (reading.flows.tolist(), reading.output.tolist()) == ([[15, 50], [20, 10]], [100, 200])


def test_industries_that_add_up_by_chance_are_no_subtotal(read):
    assert read(b",A,B,C\nA,1,2,3\nB,2,4,6\nC,3,6,9\nOutput,20,40,60").names == ["A", "B", "C"]


def test_industries_with_names_like_totals(countries, read):
    country = countries(4)
    country.names = ["Agriculture", "Production", "Construction", "Total services"]
    country.check(read(country.published("French")))


@pytest.mark.parametrize(
    "head",
    [",Code,A,B,C,D,E\nCode,Sales by industry", ",,A,B,C,D,E\nCode,Sales by industry"],
    ids=["a word heads both the codes and the header", "figures under unknown final uses"],
)
def test_corners_of_the_sheet_are_no_industries(read, head):
    flows = np.random.default_rng(1).integers(1, 20, (5, 5))
    names, output = ["Farms", "Mines", "Mills", "Shops", "Banks"], flows.sum(axis=1) + np.arange(170, 220, 10)
    lines = [[head, *names, "Total intermediate use", "Whitehall", "Town halls", "Total use"]]
    for code, name, row, made in zip("ABCDE", names, flows, output, strict=True):
        lines.append([code, name, *row, row.sum(), made - row.sum() - 30, 30, made])
    lines += [["", "Value added", *(output - flows.sum(axis=0)), 9, 3, 3, 9], ["", "Output", *output]]
    reading = read("\n".join(",".join(map(str, line)) for line in lines).encode())
    assert (reading.names, reading.flows.tolist()) == (names, flows.tolist())
