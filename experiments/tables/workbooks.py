"""Opening xlsx, xls and ods workbooks."""

import io
import marshal
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from ...models.core import InputError, quote
from .grid import Sheet, address, column_number
from .limits import MAX_CELLS, MAX_FILLED_SQUARE, MAX_SHEETS, check_cells, check_filled_square

_SECONDS = 120
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_ROW_END, _CELL_START = re.compile(rb"(</(?:\w+:)?row>)"), re.compile(rb"<(\w+:)?c[\s/>]")
_SIGNS_OF_FLAWS = [
    re.compile(rb'"e"'),
    re.compile(rb"'e'"),
    re.compile(rb"f>\s*(<[\w:]*v\s*(/>|>\s*</[\w:]*v>)\s*)?</"),  # a formula with no value
    re.compile(rb'r="([A-Z]{3}\d{4}|[A-Z]{1,2}\d{6})[^>/]*>'),  # a filled cell far away
]


def read_workbook(data: bytes) -> list[Sheet]:
    """The sheets, read in a process of their own.

    The library takes memory for whatever range a sheet claims, and aborts if there is not enough.
    That must not end a server on which a class is working.
    """
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), *map(str, (MAX_CELLS, MAX_SHEETS, MAX_FILLED_SQUARE))]
    try:
        process = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to open: copy the table into a new file.") from None
    match marshal.loads(process.stdout) if process.returncode == 0 else None:
        case {"sheets": sheets}:
            return [Sheet(**sheet) for sheet in sheets]
        case {"cells": count}:
            check_cells(count)
        case {"filled_square": side}:
            check_filled_square(side)
        case {"sheet_count": count}:
            raise InputError(f"The workbook has {count} sheets, and the limit is {MAX_SHEETS}: remove some.")
        case {"locked": True}:
            raise InputError("The workbook is protected by a password: save a copy without one.")
        case {"error": error} if "Cell limit" not in error:
            raise InputError(f"The workbook cannot be opened ({quote(error, 80)}): save it again as xlsx.")
    raise InputError(
        f"The workbook is damaged, or claims a range far past the limit of {MAX_CELLS:,} cells: "
        "copy the table alone into a new file."
    )


def read_zipped_workbook(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    """An xlsx or ods workbook. An oversized xlsx sheet is refused without being built."""
    cells, flaws = 0, {}
    for name, part in _sheet_parts(archive).items():
        xml = archive.read(part)
        filled, rows = xml.count(b"</c>"), xml.count(b"</row>")
        cells += filled
        check_cells(cells)
        check_filled_square(min(rows, filled // max(rows, 1)))
        if _may_be_flawed(xml):
            flaws[name] = list(_flawed_cells(xml))
    sheets = read_workbook(data)
    for sheet in sheets:
        _restore_flaws(sheet, flaws.get(sheet.name, []))
    return sheets


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The path of each sheet's XML inside an xlsx archive."""

    def elements(part: str, tag: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(archive.read(part)).iterfind(f".//{{*}}{tag}") if part in parts else []
        return [{key.rpartition("}")[2]: value for key, value in each.items()} for each in found]

    parts = set(archive.namelist())
    links = elements("xl/_rels/workbook.xml.rels", "Relationship")
    paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    sheets = {
        each.get("name", ""): paths.get(each.get("id"), "") for each in elements("xl/workbook.xml", "sheet")
    }
    return {name: path for name, path in sheets.items() if path in parts}


def _may_be_flawed(xml: bytes) -> bool:
    return any(sign.search(xml) for sign in _SIGNS_OF_FLAWS)


def _flawed_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Row, column and text of each error, with "" for a formula that was never calculated."""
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


def _restore_flaws(sheet: Sheet, flaws: list[tuple[int, int, str]]) -> None:
    """The library reads errors and uncalculated formulas as blank, which would pass for zero."""
    for row, column, error in flaws:
        if error and 0 <= row < len(sheet.cells) and column < len(sheet.cells[row]):
            sheet.cells[row][column] = error
    if count := sum(not error for _, _, error in flaws):
        sheet.notes.append(
            f"{count:,} cells hold a formula that was never calculated, and count as blank: "
            "open the workbook in a spreadsheet program and save it."
        )
