"""From a file's bytes to its sheets. The content decides the format, never the name."""

import csv
import gzip
import io
import re
import zipfile
import zlib
from collections import Counter
from pathlib import PurePosixPath

from ...models.core import InputError, quote
from ..scenarios.files import check_size, decode_text, detect_encoding, is_binary
from .answers import listing
from .grid import Entry, Sheet, as_text
from .labels import keys_of
from .limits import MAX_BYTES, MAX_UNPACKED_BYTES, check_cells, check_columns, check_filled_square
from .numbers import parse_number
from .vocabulary import fold
from .workbooks import read_workbook, read_zipped_workbook

_FORMATS = "Save the table as CSV, xlsx, xls or ods."
_SEPARATORS = "\t;,|"
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, SyntaxError)


def load_sheets(data: bytes, encoding: str | None = None) -> list[Sheet]:
    check_size(len(data), MAX_BYTES, "table")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return read_workbook(data)
    if data.startswith(b"%PDF"):
        raise InputError(f"The file is a PDF. {_FORMATS}")
    try:
        if data.startswith(b"PK\x03\x04"):
            return _read_archive(data, encoding)
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
            if len(data) > MAX_BYTES:
                raise InputError(f"The table is too large: unpacked, it passes {MAX_BYTES // 10**6} MB.")
    except InputError:
        raise
    except _UNPACKING_ERRORS:
        raise InputError("The file is damaged, incomplete or locked: download or save it again.") from None
    return [_read_text("", data, encoding)]


def pick_sheet(sheets: list[Sheet], name: str, option: str = "sheet") -> Sheet:
    """The sheet with this name, or with all of these words in its name, or with this number."""
    words = set(fold(name).split())
    for found in (
        [sheet for sheet in sheets if sheet.name == name][:1],
        [sheet for sheet in sheets if fold(sheet.name) == fold(name)],
        [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name.strip()],
        [sheet for sheet in sheets if words and words <= set(fold(sheet.name).split())],
    ):
        if len(found) == 1:
            return found[0]
    if len(sheets) == 1 and not sheets[0].name:
        raise InputError(f"The file has no sheets: leave out the sheet's name (--{option}).")
    known = listing([sheet.name for sheet in sheets], 30)
    raise InputError(f"No one sheet is called {quote(name)} (--{option}). The sheets are: {known}.")


def _read_archive(data: bytes, encoding: str | None) -> list[Sheet]:
    """An xlsx or ods workbook, or the zipped CSV files that offices offer for download."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Unpacking stops at the size that an entry declares, so the declared sizes can be trusted.
        check_size(sum(entry.file_size for entry in archive.infolist()), MAX_UNPACKED_BYTES, "unpacked file")
        if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()):
            return read_zipped_workbook(data, archive)
        texts = [e for e in archive.infolist() if re.fullmatch(r"(?i)(?!__MACOSX).*\.[ct]sv", e.filename)]
        if not texts:
            raise InputError(f"The file is a zip archive with no CSV file in it: unpack it. {_FORMATS}")
        check_size(sum(entry.file_size for entry in texts), MAX_BYTES, "unpacked table")
        sheets = []
        for entry in texts:
            sheets.append(_read_text(PurePosixPath(entry.filename).name, archive.read(entry), encoding))
            check_cells(sum(len(row) for sheet in sheets for row in sheet.cells))
        return sheets


def _read_text(name: str, data: bytes, encoding: str | None) -> Sheet:
    if not encoding and is_binary(data):
        raise InputError(f"The file is neither text nor a workbook. {_FORMATS}")
    used = encoding or detect_encoding(data)
    try:
        text = decode_text(data, used)
    except InputError as error:
        raise InputError(f"{error} Or name another encoding (--encoding).") from None
    if not text.strip():
        raise InputError("The file is empty.")
    if re.match(r"\s*(<[!?a-zA-Z]|\{\s*\")", text):
        raise InputError(f"The file is a web page, XML or JSON. Open it in a spreadsheet program. {_FORMATS}")
    check_cells(text.count("\n"))
    declared = re.match(r'"?sep=(.)"?.*', text)
    separator = declared[1] if declared else _find_separator(text)
    text = text[declared.end() :] if declared else text
    check_cells(text.count(separator) if separator != " " else 0)
    lines = text.split("\n")
    if separator != " ":
        check_columns(max(line.count(separator) for line in lines) + 1)
        check_filled_square(_filled_square(lines, separator))
    rows = _split(text, separator)
    if _lacks_corner(rows):
        rows[0].insert(0, "")
    check_cells(len(rows) * max(map(len, rows), default=0))
    sheet = Sheet(name, rows, usual_mark="point" if separator == "," else None)
    if not encoding and not used.startswith("utf"):
        sheet.notes.append(
            f"The file is not Unicode and was read as {used}: if names look wrong, change that (--encoding)."
        )
    return sheet


def _lacks_corner(rows: list[list[Entry]]) -> bool:
    """R writes no header cell above the row names, which would shift every column's name."""
    widths = {len(row) for row in rows[1:] if row}
    if len(rows) < 3 or not rows[1] or widths != {len(rows[0]) + 1} or len(rows[0]) < 2:
        return False
    first_column, first_row = (set(keys_of(as_text(row[0])).values()) for row in rows[:2])
    return bool(first_column & first_row)


def _filled_square(lines: list[str], separator: str) -> int:
    """The largest n such that n lines have n filled cells each, counted without parsing them."""
    wide = [line for line in lines if line.count(separator) > 500][:1000]
    counts = sorted(
        (len(cells) - cells.count("") for cells in (w.split(separator) for w in wide)), reverse=True
    )
    return sum(count > i for i, count in enumerate(counts))


def _find_separator(text: str) -> str:
    """The separator that cuts the text into the most numbers: titles and decimal commas do not sway it."""
    sample = text[:200_000]
    scores = Counter[str]()
    for separator in _SEPARATORS:
        if separator in sample:
            rows = [row for row in _split(sample, separator, lenient=True)[:300] if len(row) > 2]
            for cell in (str(cell) for row in rows for cell in row[:40]):
                is_number = any(parse_number(cell, mark) is not None for mark in ("point", "comma"))
                broken = re.search(r"\d[;\t|]|[;\t|]-?\d", cell)
                scores[separator] += 1 if is_number else -1 if broken else 0
    best = max(scores, key=scores.__getitem__, default=" ")
    return best if scores[best] > 0 or re.search(r"[;,\t|].*[;,\t|]", sample[:2000]) else " "


def _split(text: str, separator: str, lenient: bool = False) -> list[list[Entry]]:
    if separator == " ":
        check_cells(len(text) // 4)
        # Columns lined up with several spaces leave single spaces to the names.
        gap = re.compile(r" {2,}" if re.search(r"\d  +-?\d", text) else " ")
        return [[cell.strip('"') for cell in gap.split(line.rstrip())] for line in text.split("\n")]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[Entry]] = []
    try:
        rows.extend(list(row) for row in reader)
    except (csv.Error, ValueError):
        if not lenient:
            raise InputError(
                f"Row {len(rows) + 1} cannot be split at {quote(separator)}: look for a quotation mark "
                "that is never closed."
            ) from None
    return rows
