"""From a table as it was read to a scenario of the model that can start from one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...models import REGISTRY, Model, get_model
from ...models.core import InputError, quote, unknown
from ..drawing.text import show_number
from ..scenarios.files import read_bytes
from ..scenarios.scenario import Scenario
from .activities import GROUPS
from .answers import Corrections, FlowTable, listing
from .limits import MAX_BYTES
from .names import by_label
from .reader import open_sheets, read_sheets
from .taxonomy import Match, match_industries
from .vocabulary import fold


@dataclass(frozen=True)
class Economy:
    """A table as the model will start from it. The three lists are parallel."""

    scenario: Scenario
    industries: list[str]
    output: list[float]
    multipliers: list[float]
    """The output of all industries that a unit of final demand for each one calls for."""
    warnings: list[str]
    matches: list[Match] = field(default_factory=list)
    """Each industry's group of R&D intensity, if the OECD's profiles were asked for."""

    def money(self, amount: float) -> str:
        return show_number(amount, digits=4, zeros=False)


def read_table(path: str | Path, supply: str | Path | None = None, **corrections: str | None) -> FlowTable:
    """The flows and outputs in a file, or in a use table and the file of its `supply` table.

    `corrections` are the fields of `Corrections`.
    """
    given = Corrections(**corrections)
    files = [read_bytes(each, MAX_BYTES, "table") for each in (path, supply) if each is not None]
    sheets, *second = (open_sheets(data, given.encoding) for data in files)
    return read_sheets(sheets, given, *second)


def map_to_model(
    model: type[Model[Any, Any]],
    reading: FlowTable,
    assumptions: Mapping[str, Sequence[float]] | None = None,
    matches: Sequence[Match] = (),
) -> Economy:
    """The model's starting point, with what the table does not say assumed.

    `matches`, from `find_profiles`, give each industry the R&D of its group. `assumptions` come on top of
    them: a number for each industry, for any parameter.
    """
    mapping: Any = model
    groups = {"groups": [match.shares for match in matches]} if matches else {}
    try:
        values, warnings = mapping.values_from_table(
            reading.names, reading.flows, reading.output, assumptions, **groups
        )
    except InputError as error:
        options = " (--output-row, --leave-out)" if "leave such industries out" in str(error) else ""
        raise InputError(f"{str(error).removesuffix('.')}{options}.") from None
    if unmatched := [name for name, match in zip(reading.names, matches, strict=False) if not match.shares]:
        warnings.append(
            f"These match no group of the OECD's, and stay ordinary (--rd-group): {listing(unmatched)}."
        )
    industries, output, multipliers = mapping.table_summary(values)
    scenario = Scenario.of(model.about.id, values)
    return Economy(scenario, industries, output, multipliers, [*reading.warnings, *warnings], list(matches))


def find_profiles(table: FlowTable, profiles: str | None, rd_group: str | None = None) -> list[Match]:
    """Each industry's match if `profiles` is "oecd". `rd_group` corrects some: "Mining=low; C26=high"."""
    if fold(profiles or "none") not in ("oecd", "none"):
        raise InputError(f"The profiles cannot be {quote(profiles)}: they are oecd or none (--profiles).")
    if fold(profiles or "") != "oecd":
        if rd_group:
            raise InputError("A group of R&D intensity corrects the OECD's profiles: add --profiles oecd.")
        return []
    matches = dict(zip(table.names, match_industries(table.names, table.labels), strict=True))
    names, groups = by_label(table.names, table.labels), {fold(group): group for group in GROUPS}
    for name, equals, group in re.findall(r"([^=;\s][^=]*)(=?)([^;]*)", rd_group or ""):
        if not equals or fold(group) not in groups:
            raise InputError(
                f"--rd-group cannot be {quote(name + equals + group)}: write NAME=GROUP, "
                f"with one of {', '.join(GROUPS).lower()}."
            )
        if fold(name) not in names:
            raise InputError(f"{unknown('industry', name.strip(), map(str.lower, table.names))} (--rd-group)")
        matches[names[fold(name)]] = Match({groups[fold(group)]: 1.0}, "your choice")
    return list(matches.values())


def read_economy(
    model: type[Model[Any, Any]],
    path: str | Path,
    profiles: str | None = None,
    rd_group: str | None = None,
    **options: Any,
) -> tuple[FlowTable, Economy]:
    """`options` are those of `read_table`."""
    if not takes_tables(model):
        raise InputError(f"{model.about.id} cannot start from a table: {table_model().about.id} can.")
    table = read_table(path, **options)
    return table, map_to_model(model, table, matches=find_profiles(table, profiles, rd_group))


def scenario_from_table(model_id: str, path: str | Path, **corrections: Any) -> tuple[Scenario, list[str]]:
    """A scenario that carries the table in a file, and what its user should know of how it was read.

    `corrections` are the command line's options for a table, such as `sheet`, `supply` or `profiles`.
    """
    _, economy = read_economy(get_model(model_id), path, **corrections)
    return economy.scenario, economy.warnings


def takes_tables(model: type[Model[Any, Any]]) -> bool:
    return hasattr(model, "table_summary")


def table_model() -> type[Model[Any, Any]]:
    """The model that can start from a table. Models are loaded only until it is found."""
    return next(model for model in map(get_model, reversed(REGISTRY)) if takes_tables(model))
