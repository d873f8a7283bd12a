"""Tables published as lists, one figure to a line."""

import pytest


def as_list(cells, *extra):
    return [
        [*extra, column, row[0], cell]
        for row in cells[1:]
        for column, cell in zip(cells[0][1:], row[1:], strict=True)
        if cell not in ("", 0)
    ]


def eurostat_list(country, year):
    codes = [f"CPA_{code}" for code in ["A01", "B", "C10-12", "D", "F", "G45", "I", "L68A"]]
    below = {
        "total": "TOTAL",
        "taxes": "D21X31",
        "purchases": "P2_ADJ",
        "wages": "D1",
        "added": "B1G",
        "output": "P1",
    }
    beside = {"total": "TOTAL", "households": "P3_S14", "investment": "P51G", "exports": "P6", "use": "TU"}
    labels = {"row_labels": codes, "column_labels": codes}
    domestic = country.table(below | {"imported": "IMP"}, beside, **labels)
    total = country.table(below | {"imports": "P7", "supply": "TS_BP"}, beside, imported=True, **labels)
    imported = [
        ["", *codes, "TU"],
        *([c, *r, sum(r)] for c, r in zip(codes, country.imported_flows.tolist(), strict=True)),
    ]
    parts = {"DOM": domestic, "IMP": imported, "TOTAL": total}
    return sorted(
        [*line[:4], "DE", year, line[4], ""]
        for flow, cells in parts.items()
        for line in as_list(cells, "MIO_EUR", flow)
    )


def test_eurostat_long_form(country, countries, read):
    header = ["unit", "stk_flow", "induse", "prod_na", "geo", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"]
    lines = eurostat_list(country, 2019)
    country.check(read([header, *lines]), names=False)
    both = [header, *lines, *eurostat_list(countries(seed=5), 2020)]
    with pytest.raises(ValueError, match=r"more than one table.*DOM, 2019.*DOM, 2020"):
        read(both)
    country.check(read(both, sheet="dom 2019"), names=False)


def test_eurostat_packed_columns(country, read, as_csv):
    lines = [[",".join(line[:5]), f"{line[6]:.10g} p", ": "] for line in eurostat_list(country, 2019)]
    header = ["unit,stk_flow,induse,prod_na,geo\\TIME_PERIOD", "2019 ", "2020 "]
    country.check(read(as_csv([header, *lines], "\t")), names=False)


@pytest.mark.parametrize("header", [["to", "from", "value"], ["a", "b", "c"]])
def test_a_plain_list_of_flows(country, read, header):
    country.check(read([header, *as_list(country.plain())]))
