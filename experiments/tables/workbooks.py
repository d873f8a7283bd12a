"""Opening xlsx, xls and ods workbooks."""

import marshal
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from ...models.core import InputError, quote
from . import flaws
from .grid import Sheet
from .limits import MAX_CELLS, MAX_FILLED_SQUARE, MAX_SHEETS, check_cells, check_filled_square

_SECONDS = 120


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
    parts = archive.namelist()
    cells, found = 0, flaws.in_ods(archive.read("content.xml")) if "content.xml" in parts else {}
    for name, part in _sheet_parts(archive).items():
        xml = archive.read(part)
        filled, rows = xml.count(b"</c>"), xml.count(b"</row>")
        cells += filled
        check_cells(cells)
        check_filled_square(min(rows, filled // max(rows, 1)))
        found[name] = list(flaws.in_xlsx(xml))
    sheets = read_workbook(data)
    for sheet in sheets:
        flaws.restore(sheet, found.get(sheet.name, []))
        if "xl/workbook.bin" in parts:
            sheet.notes.append(
                "In an xlsb file a cell with an error counts as blank: save it as xlsx to check."
            )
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
