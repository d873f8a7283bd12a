"""The script that `workbooks.py` runs: a workbook on standard input, its cells marshalled on standard output.

It imports nothing of innolab, so that it starts in a few hundredths of a second.
"""

import contextlib
import io
import marshal
import sys
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MEMORY = 1_200_000_000


def limit_memory() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def plain(cell: Any) -> str | float:
    return float(cell) if type(cell) in (int, float) else str(cell)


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
