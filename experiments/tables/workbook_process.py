"""The script that `workbooks.py` runs: a workbook on standard input, its cells marshalled on standard output.

It imports nothing of innolab, so that it starts in a few hundredths of a second.
"""

import contextlib
import io
import marshal
import re
import sys
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MEMORY = 1_200_000_000
XLS = b"\xd0\xcf\x11\xe0"
XLS_ERROR = re.compile(rb"\x05\x02[\x08\x09]\x00.{7}\x01|\x06\x00.{8}\x02.{5}\xff\xff", re.DOTALL)
"""The bytes of a cell that holds an error, or of a formula that gave one."""


def limit_memory() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def plain(cell: Any) -> str | float:
    return float(cell) if type(cell) in (int, float) else str(cell)


def restore_xls_errors(data: bytes, sheets: list[dict[str, Any]]) -> None:
    """calamine reads them as blank. xlrd keeps them but is slow, so it reads only a file that has some."""
    import xlrd

    quiet = {"logfile": io.StringIO(), "ignore_workbook_corruption": True}
    container = xlrd.compdoc.CompDoc(data, **quiet)
    if XLS_ERROR.search(container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""):
        book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, **quiet)
        for sheet in sheets:
            for row, theirs in zip(sheet["cells"], book.sheet_by_name(sheet["name"]), strict=False):
                for column, cell in enumerate(theirs[: len(row)]):
                    if cell.ctype == xlrd.XL_CELL_ERROR:
                        row[column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")


def read(data: bytes, max_cells: int, max_sheets: int, max_square: int) -> dict[str, Any]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > max_sheets:
        return {"sheet_count": len(workbook.sheet_names)}
    sheets, count = [], 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (-1, -1)
        count += (last_row + 1) * (last_column + 1)
        if count > max_cells:
            return {"cells": count}
        if min(sheet.height, sheet.width) > max_square:
            first = sheet.to_python(nrows=max_square + 50)
            if (full := sum(len(row) - row.count("") > max_square for row in first)) > max_square:
                return {"filled_square": full}
        rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
        cells = [row if {*map(type, row)} <= {str, float} else [*map(plain, row)] for row in rows]
        sheets.append(
            {"name": about.name, "cells": cells, "hidden": about.visible != SheetVisibleEnum.Visible}
        )
    if data.startswith(XLS):
        try:
            restore_xls_errors(data, sheets)
        except Exception:  # xlrd is the stricter of the two
            for each in sheets:
                each["notes"] = [
                    "In this file a cell with an error counts as blank: save it as xlsx to check."
                ]
    return {"sheets": sheets}


def main() -> None:
    limit_memory()
    try:
        answer = read(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))
    except PasswordError:
        answer = {"locked": True}
    except Exception as error:
        answer = {"error": str(error)}
    sys.stdout.buffer.write(marshal.dumps(answer))


if __name__ == "__main__":
    main()
