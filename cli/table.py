"""`innolab table`: what was understood of an input-output table, and the options that correct it."""

from typing import Annotated, Any

import typer


def _correction(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel="Reading a table")


Sheet = Annotated[str | None, _correction("--sheet", "NAME", "The sheet, or the slice of a long-form file.")]
Block = Annotated[
    str | None, _correction("--block", "RANGE", "The flows between industries, without labels: C5:H10.")
]
OutputRow = Annotated[
    str | None, _correction("--output-row", "ROW", "Where output is: a label, 'row 17' or 'column Q'.")
]
Imports = Annotated[
    str | None,
    _correction("--imports", "LINE", "The row or column of imports that the flows include, or 'none'."),
]
Decimal = Annotated[str | None, _correction("--decimal", "MARK", "The decimal mark: point or comma.")]
Encoding = Annotated[str | None, _correction("--encoding", "NAME", "A text file's encoding, such as cp1250.")]
LeaveOut = Annotated[
    str | None, _correction("--leave-out", "NAMES", "Industries to leave out, separated by semicolons.")
]
