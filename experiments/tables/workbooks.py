"""Opening xlsx, xls and ods workbooks."""

import html
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from ...models.core import InputError, quote
from .grid import Sheet, address, column_number
from .limits import MAX_CELLS, MAX_FILLED_SQUARE, MAX_SHEETS, check_cells, check_filled_square

_SECONDS = 120
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_FAR_CELL = re.compile(rb'<c r="([A-Z]{3}|[A-Z]{1,2}(?=\d{5}))(\d{1,7})"[^>/]*>')
_ERROR_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]{1,20})'
)
_UNCALCULATED = re.compile(rb'(?<! t="str")><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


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
    match json.loads(process.stdout) if process.returncode == 0 else None:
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
    cells, flawed = 0, {}
    for part in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            xml = archive.read(part)
            filled, rows = xml.count(b"</c>"), xml.count(b"</row>")
            cells += filled
            check_cells(cells)
            check_filled_square(min(rows, filled // max(rows, 1)))
            if _FAR_CELL.search(xml):
                _check_span(xml)
            if b't="e"' in xml or b"</f>" in xml:
                flawed[part.rpartition("/")[2]] = xml
    sheets = read_workbook(data)
    parts = _sheet_parts(archive) if flawed else {}
    for sheet in sheets:
        _restore_flaws(sheet, flawed.get(parts.get(sheet.name, ""), b""))
    return sheets


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet's file inside an xlsx archive."""

    def elements(part: str, tag: str) -> list[dict[str, str]]:
        xml = archive.read(part).decode(errors="replace") if part in archive.namelist() else ""
        return [
            dict(re.findall(r'(\w{1,20})="([^"]*)"', found)) for found in re.findall(rf"<{tag} [^<]*", xml)
        ]

    targets = {
        e.get("Id"): e.get("Target", "") for e in elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        html.unescape(e.get("name", "")): targets.get(e.get("id"), "").rpartition("/")[2]
        for e in elements("xl/workbook.xml", "sheet")
    }


def _restore_flaws(sheet: Sheet, xml: bytes) -> None:
    """The library reads errors and uncalculated formulas as blank, which would pass for zero."""
    for letters, number, error in _ERROR_CELL.findall(xml):
        row, column = int(number) - 1, column_number(letters.decode())
        if 0 <= row < len(sheet.cells) and column < len(sheet.cells[row]):
            sheet.cells[row][column] = error.decode(errors="replace")
    if count := len(_UNCALCULATED.findall(xml)):
        sheet.notes.append(
            f"{count:,} cells hold a formula that was never calculated, and count as blank: "
            "open the workbook in a spreadsheet program and save it."
        )


def _check_span(xml: bytes) -> None:
    found = _FILLED_CELL.findall(xml)
    width = max(column_number(letters.decode()) for letters in {letters for letters, _ in found}) + 1
    height = max(int(row) for _, row in found)
    if width * height > MAX_CELLS:
        raise InputError(
            f"A sheet reaches to cell {address(height - 1, width - 1)}, past the limit of {MAX_CELLS:,} "
            "cells: delete the stray cells, or copy the table alone into a new file."
        )
