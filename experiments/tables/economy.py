"""From a table as it was read to a scenario of the model that can start from one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...models import REGISTRY, Model, get_model
from ...models.core import InputError
from ..scenarios.files import read_bytes
from ..scenarios.scenario import Scenario
from .limits import MAX_BYTES
from .reader import open_sheets, read_sheets
from .reading import Corrections, Reading


@dataclass(frozen=True)
class Economy:
    """A table as the model will start from it. The three lists are parallel."""

    scenario: Scenario
    industries: list[str]
    output: list[float]
    multipliers: list[float]
    """The output of all industries that a unit of final demand for each one calls for."""
    warnings: list[str]

    def money(self, amount: float) -> str:
        """An amount with as many decimals as this table's unit needs."""
        largest = max(self.output)
        return f"{amount:,.{0 if largest >= 10_000 else 1 if largest >= 100 else 3}f}"


def read_table(path: str | Path, **corrections: str | None) -> Reading:
    """The flows and outputs in a file. `corrections` are the fields of `Corrections`."""
    given = Corrections(**corrections)
    return read_sheets(open_sheets(read_bytes(path, MAX_BYTES, "table"), given.encoding), given)


def map_to_model(
    model: type[Model[Any, Any]], reading: Reading, assumptions: Mapping[str, Sequence[float]] | None = None
) -> Economy:
    """`assumptions` give a number for each industry, for parameters of which a table says nothing."""
    mapping: Any = model
    values, warnings = mapping.values_from_table(reading.names, reading.flows, reading.output, assumptions)
    industries, output, multipliers = mapping.table_summary(values)
    scenario = Scenario.of(model.about.id, values)
    return Economy(scenario, industries, output, multipliers, [*reading.warnings, *warnings])


def scenario_from_table(
    model_id: str, path: str | Path, **corrections: str | None
) -> tuple[Scenario, list[str]]:
    """A scenario that carries the table in a file, and what its user should know of the reading."""
    model = get_model(model_id)
    if not takes_tables(model):
        raise InputError(f"{model_id} cannot start from a table: {table_model().about.id} can.")
    economy = map_to_model(model, read_table(path, **corrections))
    return economy.scenario, economy.warnings


def takes_tables(model: type[Model[Any, Any]]) -> bool:
    return hasattr(model, "table_summary")


def table_model() -> type[Model[Any, Any]]:
    """The model that can start from a table. Models are loaded only until it is found."""
    return next(model for model in map(get_model, reversed(REGISTRY)) if takes_tables(model))
