"""What is measured: series, one value a period, and outcomes, one value a run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import mesa
import numpy as np

from .records import Agent


@dataclass(frozen=True)
class Measure:
    label: str
    help: str = ""
    percent: bool = False
    gaps: bool = False


def series(label: str, help: str = "", *, percent: bool = False, gaps: bool = False) -> Any:
    """Declare a series. Only one with `gaps` may hold NaN, for a period in which it is undefined."""
    return Measure(label, help, percent, gaps)


class BaseSeries:
    """A model's series, as `name: float = series(...)`. `measure` receives one row of them."""

    @classmethod
    @cache
    def measures(cls) -> dict[str, Measure]:
        return {name: member for name, member in vars(cls).items() if isinstance(member, Measure)}

    @classmethod
    @cache
    def dtype(cls) -> np.dtype:
        return np.dtype([(name, np.float64) for name in cls.measures()])


@dataclass(frozen=True)
class Outcome:
    """One number that sums up a run so far, for sweeps and comparisons. NaN where it is undefined."""

    name: str
    label: str
    compute: Callable[[Any], float]
    percent: bool = False
    lower_is_better: bool = False


def member_column(name: str, member: int) -> str:
    """The column of per-member series `name` for the member at position `member`, from 0."""
    return f"{name}_{member + 1}"


def _latest(name: str, model: Any) -> float:
    return float(model.history[name][-1])


def _attribute(name: str, agent: Agent) -> Any:
    return getattr(agent, name) if name == "name" or name in agent.fields else None


class Collector(mesa.DataCollector):
    """Mesa's data collector, filled many periods at a time from the model's arrays."""

    def __init__(self, columns: list[str], agent_fields: list[str]) -> None:
        super().__init__(
            model_reporters={name: partial(_latest, name) for name in columns},
            agent_reporters={name: partial(_attribute, name) for name in agent_fields},
        )

    def extend(self, first_period: int, table: np.ndarray) -> None:
        """Add consecutive periods, a row each, with the columns in their declared order."""
        for values, new in zip(self.model_vars.values(), table.T.tolist(), strict=False):
            values.extend(new)
        if hasattr(self, "_collection_steps"):  # Mesa 3.5's batch_run looks periods up here
            self._collection_steps.extend(range(first_period, first_period + len(table)))

    def add_agents(self, period: int, model: mesa.Model) -> None:
        reporters = self.agent_reporters.values()
        self._agent_records[period] = [
            (period, agent.unique_id, *(report(agent) for report in reporters)) for agent in model.agents
        ]
