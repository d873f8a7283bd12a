"""`innolab table`: what was understood of an input-output table, and the options that correct it."""

import inspect
import json
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from ..experiments.tables import Economy, FlowTable

T = TypeVar("T")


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
Supply = Annotated[
    Path | None, _correction("--supply", "FILE", "The supply table, if the table is a use table.")
]
SupplySheet = Annotated[str | None, _correction("--supply-sheet", "NAME", "The supply table's sheet.")]
SupplyBlock = Annotated[str | None, _correction("--supply-block", "RANGE", "Its products by industries.")]
Margins = Annotated[
    str | None, _correction("--margins", "HOW", "keep or move the margins and taxes in a use table's prices.")
]
Profiles = Annotated[
    str | None,
    _correction(
        "--profiles", "NAME", "oecd gives each industry the R&D of its group in the OECD's taxonomy."
    ),
]
RdGroup = Annotated[
    list[str] | None,
    _correction(
        "--rd-group",
        "NAME=GROUP",
        "Correct an industry's group: high, medium-high, medium, medium-low or low.",
    ),
]

TABLE_OPTIONS = {
    "sheet": Sheet,
    "block": Block,
    "output_row": OutputRow,
    "imports": Imports,
    "decimal": Decimal,
    "encoding": Encoding,
    "leave_out": LeaveOut,
    "supply": Supply,
    "supply_sheet": SupplySheet,
    "supply_block": SupplyBlock,
    "margins": Margins,
    "profiles": Profiles,
    "rd_group": RdGroup,
}
"""Every option of a command that reads a table, by the keyword that `scenario_from_table` takes."""


def takes_table_options(function: Callable[..., T]) -> Callable[..., T]:
    """Put `TABLE_OPTIONS` in the place of the parameter `table_options`, which gets those given."""
    parameters = []
    for own in inspect.signature(function).parameters.values():
        shared = [
            own.replace(name=name, annotation=kind, default=None) for name, kind in TABLE_OPTIONS.items()
        ]
        parameters += shared if own.name == "table_options" else [own]
    signature = inspect.Signature(parameters)

    @wraps(function, assigned=("__module__", "__name__", "__doc__"))
    def with_options(*args: Any, **kwargs: Any) -> T:
        given = signature.bind(*args, **kwargs).arguments
        options = {name: value for name in TABLE_OPTIONS if (value := given.pop(name, None)) is not None}
        if isinstance(groups := options.get("rd_group"), list):
            options["rd_group"] = ";".join(groups)
        return function(**given, table_options=options)

    with_options.__signature__ = signature  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in parameters}
    del with_options.__wrapped__  # or typer would read the annotations of `function`
    return with_options


@takes_table_options
def table(
    file: Annotated[
        Path, typer.Argument(help="CSV, xlsx, xls or ods, as a statistical office publishes it.")
    ],
    table_options: dict[str, Any],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Show what is read from a national input-output table, before running it with --table."""
    from ..experiments.tables import read_economy, table_model

    reading, economy = read_economy(table_model(), file, **table_options)
    if as_json:
        print(json.dumps(_as_data(reading, economy), indent=2))
    else:
        _show(reading, economy)


def _as_data(reading: "FlowTable", economy: "Economy") -> dict[str, Any]:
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
        "supply": str(reading.supply) if reading.supply else None,
        "profiles": [{"groups": match.shares, "basis": match.basis} for match in economy.matches] or None,
    }


def _show(reading: "FlowTable", economy: "Economy") -> None:
    from rich.console import Console
    from rich.table import Column, Table

    # Names come from the file, so nothing in them may be taken for markup.
    console = Console(markup=False, emoji=False, highlight=False)
    found = Table.grid(Column(style="bold", no_wrap=True), Column(overflow="fold"), padding=(0, 2))
    for heading, text in reading.summary().items():
        found.add_row(heading, text)
    industries = Table(box=None, pad_edge=False)
    for heading in (
        "",
        "Industry",
        "Output",
        "Multiplier",
        *["R&D intensity", "Matched by"] * bool(economy.matches),
    ):
        is_number = heading in ("", "Output", "Multiplier")
        industries.add_column(
            heading, justify="right" if is_number else "left", overflow="fold", no_wrap=is_number
        )
    for i, name in enumerate(economy.industries):
        match = [economy.matches[i].group or "Ordinary", economy.matches[i].basis] if economy.matches else []
        industries.add_row(
            str(i + 1), name, economy.money(economy.output[i]), f"{economy.multipliers[i]:.4f}", *match
        )
    console.print(found, "", industries, "", sep="\n")
    total = economy.money(sum(economy.output))
    print(f"{len(economy.industries)} industries with an output of {total}.")
    remedy = "--rd-group or --set" if economy.matches else "--profiles oecd or --set"
    print(f"A table says nothing of R&D: those parameters are assumptions, which {remedy} changes.")
    for warning in economy.warnings:
        print(f"Note: {warning}")
