"""`innolab table`: what was understood of an input-output table, and the options that correct it."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ..experiments.tables import Economy, Reading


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


def table(
    file: Annotated[
        Path, typer.Argument(help="CSV, xlsx, xls or ods, as a statistical office publishes it.")
    ],
    sheet: Sheet = None,
    block: Block = None,
    output_row: OutputRow = None,
    imports: Imports = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    leave_out: LeaveOut = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Show what is read from a national input-output table, before running it with --table."""
    from ..experiments.tables import map_to_model, read_table, table_model

    reading = read_table(
        file,
        sheet=sheet,
        block=block,
        output_row=output_row,
        imports=imports,
        decimal=decimal,
        encoding=encoding,
        leave_out=leave_out,
    )
    economy = map_to_model(table_model(), reading)
    if as_json:
        print(json.dumps(_as_data(reading, economy), indent=2))
    else:
        _show(reading, economy)


def _as_data(reading: "Reading", economy: "Economy") -> dict[str, Any]:
    return {
        "industries": economy.industries,
        "output": economy.output,
        "multipliers": economy.multipliers,
        "warnings": economy.warnings,
        "sheet": reading.sheet.name or None,
        "block": reading.block.range,
        "output_row": str(reading.output_line),
        "imports": str(reading.imports_line) if reading.imports_line else None,
        "decimal": reading.decimal,
        "dropped": reading.dropped,
    }


def _show(reading: "Reading", economy: "Economy") -> None:
    from rich.console import Console
    from rich.table import Column, Table

    # Names come from the file, so nothing in them may be taken for markup.
    console = Console(markup=False, emoji=False, highlight=False)
    found = Table.grid(Column(style="bold", no_wrap=True), Column(overflow="fold"), padding=(0, 2))
    for heading, text in reading.summary().items():
        found.add_row(heading, text)
    industries = Table(box=None, pad_edge=False)
    for heading in ("", "Industry", "Output", "Multiplier"):
        industries.add_column(heading, justify="left" if heading == "Industry" else "right", overflow="fold")
    for i, name in enumerate(economy.industries):
        industries.add_row(
            str(i + 1), name, economy.money(economy.output[i]), f"{economy.multipliers[i]:.4f}"
        )
    console.print(found, "", industries, "", sep="\n")
    total = economy.money(sum(economy.output))
    print(f"{len(economy.industries)} industries with an output of {total}.")
    print("A table says nothing of R&D: those parameters are assumptions, which --set changes.")
    for warning in economy.warnings:
        print(f"Note: {warning}")
