"""Encodings, separators and ways of writing numbers, and the limits on a file's size."""

import gzip
import io
import re
import zipfile

import numpy as np
import pytest
import xlwt

from innolab.experiments.tables import AmbiguityError, limits, read_table
from innolab.experiments.tables.numbers import parse_number
from innolab.models import InputError


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("1234", 1234, 1234),
        ("1,234", 1234, 1.234),
        ("0,234", None, 0.234),
        ("1.234,5", None, 1234.5),
        ("1\u202f234\xa0567,5", None, 1234567.5),
        ("1'234.5", 1234.5, None),
        ("12,34,567", 1234567, None),
        ("−5", -5, -5),
        ("(1,234.5)", -1234.5, None),
        ("5-", -5, -5),
        ("△ 12", -12, -12),
        ("１２", 12, 12),
        ("1.2E+03", 1200, None),
        ("12.5 p", 12.5, None),
        ("12²", 12, 12),
        ("12 (1)", 12, 12),
        ("€ 12", 12, 12),
        ('="12"', 12, 12),
        ("24A", None, None),
        ("10-12", None, None),
        ("12 34", None, None),
        ("inf", None, None),
    ],
)
def test_numbers_as_they_are_written(text, point, comma):
    assert (parse_number(text, "point"), parse_number(text, "comma")) == (point, comma)


def styled(thousands, decimal, digits):
    marks = str.maketrans({",": thousands, ".": decimal})
    return lambda value: f"{value:,.{digits}f}".translate(marks) if value else "–"


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("style", [("", ",", 1), (".", ",", 0), (",", ".", 0), (" ", ",", 2), ("'", ".", 3)])
def test_separators_and_marks(country, read, as_csv, separator, style):
    country.flows[2, 3], country.flows[4, 1] = 0, 540
    country.check(read(as_csv([["Table 1, in millions; 2019"], *country.plain()], separator, styled(*style))))


def test_numbers_stored_as_text_among_real_numbers(country, read):
    cells = country.plain()
    for row in cells[1::2]:
        row[1:9] = map(styled(".", ",", 1), row[1:9])
    country.check(read({"Table": cells}))


def test_a_decimal_mark_that_nothing_decides_is_asked_for(read):
    text = b";A;B\nA;1.200;2.400\nB;3.100;1.500\nOutput;9.000;8.000\n"
    with pytest.raises(AmbiguityError, match=r"--decimal point.*--decimal comma"):
        read(text)
    assert read(text, decimal="comma").output.tolist() == [9000, 8000]
    assert read(text, decimal=".").output.tolist() == [9, 8]


NAMES = {
    "cp1252": "Bergbau und Steine;Getränke – Tabak;Grundstückswesen;Öffentliche Verwaltung",
    "latin-1": "Pêche;Électricité;Hébergement;Activités spécialisées",
    "cp850": "Minería;Construcción;Educación;Hostelería",
    "mac_roman": "Pêche;Électricité;Hébergement;Activités spécialisées",
    "cp1250": "Górnictwo;Przemysł;Usługi;Działalność związana z kulturą",
    "cp1254": "Tarım;İnşaat;Ulaştırma;Eğitim",
    "cp1251": "Сельское хозяйство;Добыча полезных ископаемых;Строительство;Торговля",
    "cp932": "農林漁業;鉱業;飲食料品;対事業所サービス",
    "gb18030": "农林牧渔产品和服务;煤炭采选产品;食品和烟草;纺织品",
    "cp949": "농림수산품;광산품;음식료품;섬유 및 가죽제품",
    **dict.fromkeys(
        ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"], "Pêche;Usługi;鉱業;Торговля"
    ),
}


@pytest.mark.parametrize("encoding", NAMES)
def test_encodings(countries, read, as_csv, encoding):
    country = countries(4)
    country.names = NAMES[encoding].split(";")
    data = as_csv(country.plain(), encoding=encoding)
    reading = read(data)
    country.check(reading)
    assert bool(reading.warnings) != encoding.startswith("utf")
    assert read(data, encoding=encoding).warnings == []


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(workbook, part, change):
    archive = zipfile.ZipFile(io.BytesIO(workbook))
    return zipped(
        {
            name: change(archive.read(name)) if name == part else archive.read(name)
            for name in archive.namelist()
        }
    )


def test_packed_downloads(country, read, as_csv):
    data = as_csv(country.plain())
    country.check(read(gzip.compress(data)))
    country.check(
        read(zipped({"data/table.csv": data, "meta.csv": b"Note,Text\n1,Millions\n", "readme.pdf": b""}))
    )
    country.check(read(b"sep=;\r\n" + as_csv(country.plain(), ";")))


SHEET = "xl/worksheets/sheet1.xml"


def test_a_sheet_that_only_claims_or_formats_a_huge_range_is_read(country, read, as_workbook):
    def inflate(xml):
        xml = re.sub(rb"<dimension[^>]*>", b"", xml).replace(
            b"<sheetViews>", b'<dimension ref="A1:XFD1048576"/><sheetViews>'
        )
        return xml.replace(b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>')

    country.check(read(edited(as_workbook({"Table": country.plain()}), SHEET, inflate)))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (b'<c r="XFD1048576"><v>1</v></c>', "reaches to cell XFD1048576"),
        (b"<c r='XFD1048576'><v>1</v></c>", "range"),
    ],
)
def test_a_stray_cell_far_away_is_refused(country, read, as_workbook, cell, message):
    far = b'<row r="1048576">' + cell + b"</row></sheetData>"
    with pytest.raises(InputError, match=message):
        read(
            edited(
                as_workbook({"Table": country.plain()}), SHEET, lambda xml: xml.replace(b"</sheetData>", far)
            )
        )


@pytest.mark.parametrize(
    ("times", "message"), [((1_000_000, 16_000), "workbook"), ((700, 700), "industries")]
)
def test_an_ods_cell_repeated_past_the_limits_is_refused(country, read, as_workbook, times, message):
    rows = (
        b'<table:table-row table:number-rows-repeated="%d"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="%d"/></table:table-row></table:table>'
    ) % times
    workbook = as_workbook({"Table": country.plain()}, "ods")
    with pytest.raises(InputError, match=message):
        read(edited(workbook, "content.xml", lambda xml: xml.replace(b"</table:table>", rows)))


@pytest.mark.parametrize(
    "cell",
    [
        b'<c t="e" r="C3"><v>#REF!</v></c>',
        b"<c s='0' t='e' r='C3'>\n<f>A1/0</f>\n<v>#REF!</v></c>",
        b'<c t="e"><v>#REF!</v></c>',
    ],
)
@pytest.mark.parametrize("prefix", [False, True])
def test_an_error_cell_is_never_zero(country, read, as_workbook, cell, prefix):
    def spoil(xml):
        xml = re.sub(rb'<c r="C3".*?</c>', cell, xml)
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=") if prefix else xml

    with pytest.raises(InputError, match="Cell C3 holds '#REF!'"):
        read(edited(as_workbook({"Table": country.plain()}), SHEET, spoil))


@pytest.mark.parametrize(
    "kinds",
    [  # as LibreOffice and as Excel write it
        b'office:value-type="string" office:string-value="" xmlns:x="urn:calc" x:value-type="error"',
        b'office:value-type="error" office:string-value="#REF!"',
    ],
)
def test_an_error_cell_is_never_zero_in_ods(country, read, as_workbook, kinds):
    def spoil(xml):
        error = b"<table:table-cell %s><text:p>#REF!</text:p></table:table-cell>" % kinds
        blanks = b'<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        xml = re.sub(rb"<table:table-cell [^>]*><text:p>spoilt</text:p></table:table-cell>", error, xml)
        return xml.replace(b"<table:table-row>", blanks + b"<table:table-row>", 2)

    cells = country.plain()
    cells[2][2] = "spoilt"
    workbook = as_workbook({"Notes": [["Made up"]], "Table": cells}, "ods")
    with pytest.raises(InputError, match=r"Cell C5 .*holds '#REF!'"):
        read(edited(workbook, "content.xml", spoil))


@pytest.mark.parametrize("is_formula", [False, True])
def test_an_error_cell_is_never_zero_in_xls(country, read, is_formula):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Table", cell_overwrite_ok=True)
    for r, row in enumerate(country.plain()):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    if is_formula:
        sheet.write(2, 2, xlwt.Formula("1/0"))
    else:
        sheet.row(2).set_cell_error(2, "#REF!")
    book.save(file)
    no_result, ref_error = b"\x03\0\0\0\0\0\xff\xff", b"\x02\0\x17\0\0\0\xff\xff"
    with pytest.raises(InputError, match="Cell C3 holds '#REF!'"):
        read(file.getvalue().replace(no_result, ref_error))


def test_formulas_that_were_never_calculated_are_reported(country, read):
    cells = country.plain()
    cells[-1][1:9] = [f"=SUM({column}2:{column}12)" for column in "BCDEFGHI"]
    reading = read({"Table": cells})
    country.check(reading)
    assert "8 cells" in reading.warnings[-1]


def test_sizes_are_refused_before_reading(tmp_path, read):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1_000_000)
    with pytest.raises(InputError, match=r"51\.0 MB, and the limit is 50 MB"):
        read_table(path)
    archive = bytearray(zipped({"xl/workbook.xml": b"small"}))
    size = archive.index(b"PK\x01\x02") + 24
    archive[size : size + 4] = (limits.MAX_UNPACKED_BYTES + 1).to_bytes(4, "little")
    with pytest.raises(InputError, match="unpacked file is too large"):
        read(bytes(archive))
    with pytest.raises(InputError, match="cells, and the limit"):
        read(b"1," * 16_000 + b"\n1,2,3" * 400)
    with pytest.raises(InputError, match="A line has 20,001 cells"):
        read(b"1," * 20_000)
    with pytest.raises(InputError, match="more than 500 industries"):
        read((b"1," * 899 + b"1\n") * 900)


def test_the_most_industries(read):
    def table(size):
        names = [f"S{i}" for i in range(size)]
        flows = np.random.default_rng(0).integers(0, 9, (size, size)).astype(str).tolist()
        rows = [["", *names], *([name, *row] for name, row in zip(names, flows, strict=True))]
        return "\n".join(map(",".join, [*rows, ["Output", *(str(5000 + i) for i in range(size))]])).encode()

    assert len(read(table(500)).names) == 500
    with pytest.raises(InputError, match="501 industries, and the limit is 500"):
        read(table(501))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "neither text nor a workbook"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "cannot be opened"),
        (b"Dear all,\nthe table follows tomorrow.", "No input-output table"),
        (b"year,gdp,people\n2001,500,7\n2002,520,8\n2003,515,8\n", "No input-output table"),
    ],
)
def test_files_that_are_no_table(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)
