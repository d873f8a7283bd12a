"""The side of a model that Mesa's users and tools see. Each habit acts on the economy, or warns."""

import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import mesa
import numpy as np

from ..errors import InputError
from .clock import Clock
from .collector import Collector, OneRowAPeriod
from .notices import warn, warn_if_misspelt
from .records import Agent, Population
from .roster import Roster

if TYPE_CHECKING:
    from .space import BaseSpace

_SET_AT_THE_START = {
    "seed": "call reset_rng(seed)",
    "agent_classes": "pass them to the constructor",
}


class MesaHabits(mesa.Model):
    """The part of `Model` that overrides Mesa's."""

    Space: "ClassVar[type[BaseSpace] | None]" = None
    """The paper's Mesa space, which is `model.space` and `model.grid`."""
    recorder: OneRowAPeriod | None = None
    params: Any

    def __init__(self, seed: int, scenario: Any = None, simulator: Any = None) -> None:
        self.roster, self.clock = Roster(self), Clock(self)
        self.step = self.clock.tick  # type: ignore[method-assign]  # Mesa wraps whatever it finds here
        super().__init__(rng=seed)
        self.mesa_step = self.step
        if scenario is not None:
            self.scenario = scenario
        if simulator is not None:
            simulator.setup(self)

    # Steps

    def step(self) -> None:
        """Run one period."""
        self.clock.run_period()

    def run_model(self) -> None:
        """Run to the last period."""
        self.clock.advance(None)

    @property
    def has_own_step(self) -> bool:
        return type(self).step is not MesaHabits.step or self.step != self.mesa_step

    @property
    def running(self) -> bool:
        return not self.engine.ending and not self.clock.halted and self.period < self.params.periods

    @running.setter
    def running(self, running: bool) -> None:
        if "clock" in vars(self):
            self.clock.halted = not running
            if running and self.engine.ending:
                warn(f"The run cannot go on. {self.stop_reason} Build a new model.")
            elif running and self.period > self.params.periods - (not self.clock.in_step):
                warn("The run has reached its last period: raise `periods` to go on.")

    # Parameters and series as attributes

    def __getattr__(self, name: str) -> Any:
        state = vars(self)
        if name in state.get("_early_values", ()):
            return state["_early_values"][name]
        if "params" in state and not name.startswith("_"):
            if name in ("space", "grid") and state.keys() & {"space", "grid"}:  # the user's own
                return state.get("space", state.get("grid"))
            if name in ("space", "grid") and self.Space and "world" in state:
                self.own_space.refresh()
                return self.own_space
            if name in state.get("columns", ()) and name not in self.Params.specs() and self.period >= 0:
                return self.table(self.period).item(0, self.columns.index(name))
            if self._is_parameter(name):
                return self.params.value(name)
        return object.__getattribute__(self, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.Params.specs()]

    def __setattr__(self, name: str, value: Any) -> None:
        state = vars(self)
        is_built = "columns" in state
        if name not in state and self._is_parameter(name):
            self._assign({name: value})
        elif name == "params" and is_built:
            self._assign(
                {name: new for name, new in value.values().items() if new != self.params.value(name)}
            )
        else:
            if is_built and name in _SET_AT_THE_START:
                warn(f"Setting {name} now changes nothing: {_SET_AT_THE_START[name]}.")
            elif is_built and name not in state and name in self.columns:
                warn(
                    f"{name} is measured, and setting it changes nothing: set agents' fields or a parameter."
                )
            elif is_built and name not in state and not hasattr(type(self), name):
                warn_if_misspelt(name, self.Params.specs(), "parameter")
            super().__setattr__(name, value)
            if name == "rng" and is_built:
                self._reseed_streams()

    def _assign(self, values: dict[str, Any]) -> None:
        state = self.__dict__
        if "params" not in state:  # in a subclass's `__init__`, before ours
            state.setdefault("_early_values", {}).update(values)
        elif "world" not in state:
            self.params = self.initial_params = self.params.updated(values)
        else:
            self.change(**values)

    def _is_parameter(self, name: str) -> bool:
        return name in self.Params.specs() or name in self.Params.renamed()

    def _values_given(self, scenario: Any) -> dict[str, Any]:
        """The parameters assigned before `__init__`, and those in a scenario of Mesa 3.5's."""
        for name in self.Params.specs():
            if hasattr(type(self), name):
                raise InputError(
                    f"{type(self).__name__}.{name} hides the parameter of that name. "
                    "Pass the value to the constructor, or declare it in a subclass of Params."
                )
        held = {name: value for name, value in scenario or () if self._is_parameter(name)}
        return held | self.__dict__.pop("_early_values", {})

    # Chance

    def reset_rng(self, rng: Any = None) -> None:
        """Draw from a new seed from now on, or from the model's own seed again."""
        super().reset_rng(self.seed if rng is None else rng)

    def reset_randomizer(self, seed: int | None = None) -> None:
        """The papers draw from `rng`, so it is reset together with `random`."""
        self.random.seed(self.seed if seed is None else seed)
        self.reset_rng(seed)

    def _reseed_streams(self) -> None:
        """A paper's further generators follow `rng`."""
        entropy = list(copy.deepcopy(self.rng).bytes(16))
        for number, (name, part) in enumerate(self.world._asdict().items()):
            if isinstance(part, np.random.Generator):
                self.world: Any = self.world._replace(**{name: np.random.default_rng([*entropy, number])})

    # Agents

    @property
    def populations(self) -> list[Population[Any]]:
        """The economy's agents, by class."""
        return self.roster.populations

    @property
    def residents(self) -> list[Agent]:
        """The economy's agents. `agents` also holds any others that were added to the model."""
        return [agent for population in self.populations for agent in population]

    @mesa.Model.agents.getter
    def agents(self) -> Any:
        self.roster.wake()
        return super().agents

    @property
    def agents_by_type(self) -> Any:
        self.roster.wake()
        return super().agents_by_type

    @property
    def agent_types(self) -> list[type]:
        return list(self.agents_by_type)

    def register_agent(self, agent: mesa.Agent) -> None:
        self.roster.register(agent)

    def deregister_agent(self, agent: mesa.Agent) -> None:
        self.roster.deregister(agent)

    def remove_all_agents(self) -> None:
        self.roster.wake()
        super().remove_all_agents()

    @cached_property
    def own_space(self) -> Any:
        """The paper's space, even if `space` has been given another."""
        return self.Space(self) if self.Space else None

    # Data

    @property
    def datacollector(self) -> Any:
        """It gets one row a period, whether it is ours or one that has been put in its place."""
        if "_collector" not in vars(self):
            self.datacollector = Collector(self.columns, [], self)
        return self._collector

    @datacollector.setter
    def datacollector(self, collector: Any) -> None:
        self.__dict__.update(_collector=collector, recorder=None)
        if isinstance(collector, mesa.DataCollector):
            if not isinstance(collector.collect, OneRowAPeriod):
                collector.collect = OneRowAPeriod(collector)
            self.recorder = collector.collect

    def _collect_agents(self) -> None:
        fields = [f.name for agents in self.populations for f in agents.fields.values() if not f.length]
        self.datacollector = Collector(self.columns, ["name", *fields], self)
        self.datacollector.collect(self)
