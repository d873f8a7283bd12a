"""Errors and uncalculated formulas, which calamine reads as blank and which would then pass for zero.

Those of an xls file are found in `workbook_process.py`.
"""

import io
import re
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree

from ...models.core import InputError
from .grid import Sheet, address, column_number
from .limits import MAX_CELLS, check_cells

Flaw = tuple[int, int, str]
"""A row, a column and an error's text, which is "" for a formula that was never calculated."""

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_ROW_END, _CELL_START = re.compile(rb"(</(?:\w+:)?row>)"), re.compile(rb"<(\w+:)?c[\s/>]")
_SIGNS_OF_FLAWS = [
    re.compile(rb'"e"'),
    re.compile(rb"'e'"),
    re.compile(rb"f>\s*(<[\w:]*v\s*(/>|>\s*</[\w:]*v>)\s*)?</"),  # a formula with no value
    re.compile(rb'r="([A-Z]{3}\d{4}|[A-Z]{1,2}\d{6})[^>/]*>'),  # a filled cell far away
]
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_ERROR = re.compile(rb"value-type\s*=\s*.error")


def _may_be_flawed(xml: bytes) -> bool:
    return any(sign.search(xml) for sign in _SIGNS_OF_FLAWS)


def in_xlsx(xml: bytes) -> Iterator[Flaw]:
    """Those of one sheet."""
    if not _may_be_flawed(xml):
        return
    # Parsing every cell would take several times as long as the library does, so sound rows are emptied.
    pieces = _ROW_END.split(xml)
    for i in range(0, len(pieces) - 1, 2):
        if not _may_be_flawed(pieces[i]) and (first := _CELL_START.search(pieces[i])):
            pieces[i] = pieces[i][: first.start()]
    row, width = -1, 0
    for _, line in ElementTree.iterparse(io.BytesIO(b"".join(pieces))):
        if not line.tag.endswith("row"):
            continue
        space = line.tag.removesuffix("row")
        row, known = int(line.get("r", row + 2)) - 1, -1
        for place, cell in enumerate(line):
            if is_error := cell.get("t") == "e":
                yield row, _column(line, place), (cell.findtext(f"{space}v") or "#ERROR").strip()[:20]
            if len(cell):
                known = place
                has_no_value = cell[0].tag.endswith("f") and not cell.findtext(f"{space}v")
                if has_no_value and not is_error and cell.get("t") != "str":
                    yield row, _column(line, place), ""
        if known >= 0 and (row + 1) * (width := max(width, _column(line, known) + 1)) > MAX_CELLS:
            raise InputError(
                f"A sheet reaches to cell {address(row, width - 1)}, past the limit of {MAX_CELLS:,} "
                "cells: delete the stray cells, or copy the table alone into a new file."
            )
        line.clear()


def _column(line: ElementTree.Element, place: int) -> int:
    """A cell without an address follows the one before it."""
    for before in range(place, -1, -1):
        if found := _ADDRESS.fullmatch(line[before].get("r", "")):
            return column_number(found[1]) + place - before
    return place


def in_ods(xml: bytes) -> dict[str, list[Flaw]]:
    """The errors of every sheet, by its name."""
    if not _ODS_ERROR.search(xml):
        return {}
    sheets: dict[str, list[Flaw]] = {}
    flaws: list[Flaw] = []
    row = count = 0
    for _, part in ElementTree.iterparse(io.BytesIO(xml)):
        if part.tag == f"{_ODS}table":
            sheets[part.get(f"{_ODS}name", "")], flaws, row = flaws, [], 0
        elif part.tag == f"{_ODS}table-row":
            rows, column = int(part.get(f"{_ODS}number-rows-repeated", 1)), 0
            for cell in part:
                columns = int(cell.get(f"{_ODS}number-columns-repeated", 1))
                if any(key.endswith("}value-type") and kind == "error" for key, kind in cell.items()):
                    check_cells(count := count + rows * columns)
                    error = (cell.findtext("{*}p") or "#ERROR").strip()[:20]
                    flaws += product(range(row, row + rows), range(column, column + columns), [error])
                column += columns
            row += rows
            part.clear()
    return sheets


def restore(sheet: Sheet, flaws: list[Flaw]) -> None:
    for row, column, error in flaws:
        if error and 0 <= row < len(sheet.cells) and column < len(sheet.cells[row]):
            sheet.cells[row][column] = error
    if count := sum(not error for _, _, error in flaws):
        sheet.notes.append(
            f"{count:,} cells hold a formula that was never calculated, and count as blank: "
            "open the workbook in a spreadsheet program and save it."
        )
