"""Mesa's data collector, with one row a period however the model is run and whoever calls `collect`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

import mesa
import numpy as np
import pandas as pd


def _latest(column: int, model: Any) -> float:
    return float(model.table(model.period)[0, column])


def _attribute(name: str, agent: mesa.Agent) -> Any:
    """One class's field may be another's method."""
    return getattr(agent, name, None) if name == "name" or name in getattr(agent, "fields", ()) else None


class Collector(mesa.DataCollector):
    """The model's series cost nothing until they are read. Reporters can be added as in Mesa."""

    def __init__(self, columns: list[str], agent_fields: list[str], model: Any = None) -> None:
        self._model: Any = None
        self._filled = 0
        super().__init__(agent_reporters={name: partial(_attribute, name) for name in agent_fields})
        self._series = {name: partial(_latest, column) for column, name in enumerate(columns)}
        self.model_reporters = dict(self._series)
        self.model_vars = {name: [] for name in columns}
        self._collection_steps: list[int] = []
        self._model = model

    @property
    def model_vars(self) -> dict[str, list[Any]]:
        if self._model is not None and self._filled <= self._model.period:
            self.extend(self._filled, self._model.table(self._filled))
        return self._values

    @model_vars.setter
    def model_vars(self, values: dict[str, list[Any]]) -> None:
        self._values = values

    @property
    def _collection_steps(self) -> list[int]:
        """Mesa 3.5's `batch_run` looks periods up here."""
        if self._model is not None:
            self._periods.extend(range(len(self._periods), self._model.period + 1))
        return self._periods

    @_collection_steps.setter
    def _collection_steps(self, periods: list[int]) -> None:
        self._periods = periods

    def extend(self, first_period: int, table: np.ndarray) -> None:
        """Add consecutive periods, a row each, with the columns in their declared order."""
        for (name, reporter), new in zip(self._series.items(), table.T.tolist(), strict=True):
            if self.model_reporters.get(name) is reporter:
                self._values[name][first_period:] = new
        self._filled = first_period + len(table)

    @property
    def has_own_reporters(self) -> bool:
        return self.model_reporters != self._series or bool(self.agent_reporters or self.agenttype_reporters)

    def get_model_vars_dataframe(self) -> pd.DataFrame:
        if self._model is None:
            return super().get_model_vars_dataframe()
        if self.model_reporters == self._series:
            return pd.DataFrame(self._model.table(), columns=_index(tuple(self._series)).copy(), copy=False)
        self.collect.catch_up(self._model)
        values = self.model_vars
        return pd.DataFrame({name: pd.Series(values.get(name, [])) for name in self.model_reporters})

    def get_agent_vars_dataframe(self) -> pd.DataFrame:
        if not self.agent_reporters:
            raise UserWarning("No agent reporters: build the model with collect_agents=True, or add some.")
        if self._model is not None:
            self.collect.catch_up(self._model)
        return super().get_agent_vars_dataframe()


class OneRowAPeriod:
    """Stands in for a collector's `collect`. A second call in a period replaces the first one's row."""

    def __init__(self, collector: Any) -> None:
        self._collector = collector
        self._first: int | None = 0 if isinstance(collector, Collector) else None
        self._last: tuple[int, ...] | None = None

    @property
    def is_needed(self) -> bool:
        return getattr(self._collector, "has_own_reporters", True)

    def catch_up(self, model: Any) -> None:
        """Collect the present period, unless that has been done."""
        if model.period >= 0 and self.is_needed and self._last != self._state(model):
            self(model)

    def _state(self, model: Any) -> tuple[int, ...]:
        collector = self._collector
        reporters = collector.model_reporters, collector.agent_reporters, collector.agenttype_reporters
        return model.period, *map(len, reporters)

    def open(self, model: Any) -> None:
        """Before a period is run. A first row stays blank if a reporter needs what `step` has yet to set."""
        try:
            self.catch_up(model)
        except (AttributeError, RuntimeError):
            self._collector._validated = False  # if it is really at fault, it fails again after the step

    def __call__(self, model: Any) -> None:
        collector, period = self._collector, model.period
        if self._first is None:
            self._first = period
        row = period - self._first
        for name in collector.model_reporters:
            values = collector.model_vars.setdefault(name, [])
            values[row:] = [None] * (row - len(values))
        self._prepare_agent_reporters()
        with _dated(model, period):
            type(collector).collect(collector, model)
        if hasattr(collector, "_collection_steps"):
            steps = collector._collection_steps
            known = max(0, min(row, len(steps) - 1))
            steps[known:] = range(self._first + known, period + 1)
        self._last = self._state(model)

    def _prepare_agent_reporters(self) -> None:
        """Names and lists that were put straight into the dictionaries."""
        collector = self._collector
        for name, reporter in collector.agent_reporters.items():
            if not callable(reporter):
                collector._new_agent_reporter(name, reporter)
        for kind, reporters in collector.agenttype_reporters.items():
            for name, reporter in reporters.items():
                if not callable(reporter):
                    collector._new_agenttype_reporter(kind, name, reporter)


@contextmanager
def _dated(model: Any, period: int) -> Iterator[None]:
    """Mesa files agents' rows under its clock, which moves on before the period is run."""
    state = vars(model)
    clocks = {name: state[name] for name in ("steps", "_time", "time") if name in state}
    if mesa.__version__.startswith("3.3"):  # there `time` can only be the user's own
        clocks = {"steps": model.steps}
    state.update({name: type(value)(period) for name, value in clocks.items()})
    try:
        yield
    finally:
        state.update(clocks)


@lru_cache(32)
def _index(columns: tuple[str, ...]) -> pd.Index:
    return pd.Index(columns)
