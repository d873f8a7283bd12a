"""Opening xlsx, xls and ods workbooks."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from ...models.core import InputError, quote
from .grid import Sheet, address, column_number
from .limits import MAX_CELLS, MAX_SHEETS, check_cells, check_filled_square

_SECONDS = 120
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_FAR_CELL = re.compile(rb'<c r="([A-Z]{3}|[A-Z]{1,2}(?=\d{5}))(\d{1,7})"[^>/]*>')
_NO_VALUE = re.compile(rb' t="e"|</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(data: bytes) -> list[Sheet]:
    """The sheets, read in a process of their own.

    The library takes memory for whatever range a sheet claims, and aborts if there is not enough.
    That must not end a server on which a class is working.
    """
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(MAX_CELLS), str(MAX_SHEETS)]
    try:
        process = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to open: copy the table into a new file.") from None
    match json.loads(process.stdout) if process.returncode == 0 else None:
        case {"sheets": sheets}:
            return [Sheet(**sheet) for sheet in sheets]
        case {"cells": count}:
            check_cells(count)
        case {"sheet_count": count}:
            raise InputError(f"The workbook has {count} sheets, and the limit is {MAX_SHEETS}: remove some.")
        case {"locked": True}:
            raise InputError("The workbook is protected by a password: save a copy without one.")
        case {"error": error}:
            raise InputError(f"The workbook cannot be opened ({quote(error, 80)}): save it again as xlsx.")
    raise InputError(
        f"The workbook is damaged, or claims a range far past the limit of {MAX_CELLS:,} cells: "
        "copy the table alone into a new file."
    )


def check_xlsx(archive: zipfile.ZipFile) -> list[str]:
    """Refuse an oversized sheet without building it. Returns notes on cells that will read as blank."""
    cells = without_value = 0
    for name in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            continue
        xml = archive.read(name)
        filled = xml.count(b"</c>")
        cells += filled
        check_cells(cells)
        if rows := xml.count(b"</row>"):
            check_filled_square(min(rows, filled // rows))
        if _FAR_CELL.search(xml):
            _check_span(xml)
        if b't="e"' in xml or b"</f>" in xml:
            without_value += len(_NO_VALUE.findall(xml))
    if not without_value:
        return []
    return [
        f"{without_value:,} cells of the workbook hold an error or a formula that was never calculated, "
        "and count as blank. If they are in the table, recalculate and save it."
    ]


def _check_span(xml: bytes) -> None:
    found = _FILLED_CELL.findall(xml)
    width = max(column_number(letters.decode()) for letters in {letters for letters, _ in found}) + 1
    height = max(int(row) for _, row in found)
    if width * height > MAX_CELLS:
        raise InputError(
            f"A sheet reaches to cell {address(height - 1, width - 1)}, past the limit of {MAX_CELLS:,} cells: "
            "delete the stray cells, or copy the table alone into a new file."
        )
