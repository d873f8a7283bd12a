"""Who is in the economy, kept in step with Mesa's sets of agents."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import mesa
import numpy as np

from ..errors import InputError
from .notices import warn
from .records import Agent, Population, R, Record


class Roster:
    """Mesa learns of the agents when it is first asked about them, so a run that never asks pays nothing."""

    def __init__(self, model: Any) -> None:
        self.model = model
        self.populations: list[Population[Any]] = []
        """Those of agents."""
        self.roles: dict[Population[Any], type] = {}
        """For every population, the class that the model asked for."""
        self.turnover = 0
        """Rises whenever an agent joins or leaves."""
        self.is_awake = False
        self.has_guests = False
        """Whether `model.agents` has had agents that are no part of the paper's economy."""
        self.first_values: list[tuple[Population[Any], str, np.ndarray, np.ndarray]] = []
        self._next_id = 1
        self._waiting: list[Callable[[], None]] | None = None
        self._checked = 0
        self._registered = 0

    def populate(self, role: type[R], count: int) -> Population[R]:
        own = [kind for kind in self.model.agent_classes if issubclass(kind, role)]
        if len(own) > 1:
            raise InputError(
                f"{own[0].__name__} and {own[1].__name__} both replace {role.__name__}: keep one."
            )
        population = Population(own[0] if own else role, model=self.model)
        population.grow(count)
        self.roles[population] = role
        if issubclass(role, Agent):
            population.ids[:] = range(self._next_id, self._next_id + count)
            self._next_id += count
            self.populations.append(population)
            if self.is_awake:
                self._initialise(population)
        return population

    def finish_building(self) -> None:
        for substitute in self.model.agent_classes:
            if not any(population.kind is substitute for population in self.roles):
                raise InputError(f"{substitute.__name__} does not replace any agent class of this model.")
        if any(population.kind.__init__ is not Agent.__init__ for population in self.populations):
            self.wake()

    def wake(self) -> None:
        if not self.is_awake:
            self.is_awake = True
            for population in self.populations:
                self._initialise(population)

    def _initialise(self, population: Population[Any]) -> None:
        """Run each agent's `__init__`. What one sets in period 0 outlasts the paper's starting values."""
        before = population.rows.copy()
        for agent in population:
            agent.__init__(self.model)
        if self.model.period < 0 and population.kind.__init__ is not Agent.__init__:
            for name, column in population.columns.items():
                changed = column != before[name]
                self.first_values.append((population, name, changed, column[changed]))

    def restore_first_values(self) -> None:
        for population, name, changed, values in self.first_values:
            population.columns[name][changed] = values
        self.first_values = []

    def space_of(self, agent: Agent) -> Any:
        """The paper's space, unless the agent is not in it or the user has given the model another."""
        if self.model.Space is None or agent.population not in self.roles:
            return None
        return None if vars(self.model).keys() & {"grid", "space"} else self.model.own_space

    # Joining and leaving

    def register(self, agent: mesa.Agent) -> None:
        self.wake()
        population = vars(agent).get("population")
        if isinstance(agent, Agent) and population in self.roles:
            self._tell_mesa(agent, population.ids.item(agent.index))
            return
        number, self._next_id = self._next_id, self._next_id + 1
        home = next((p for p in self.populations if isinstance(agent, self.roles[p])), None)
        agent.unique_id = number
        if home is None:
            self.has_guests = True
            self._tell_mesa(agent, number)
        elif remedy := self._why_closed(home):
            warn(f"The new {type(agent).__name__} stays out of the economy: {remedy}.")
        else:
            if self.model.Space:
                self.model.own_space.welcome(agent)
            self._tell_mesa(agent, number)
            self._when_free(partial(self._join, agent, home))
        getattr(mesa.Agent, "_ids", {}).pop(self.model, None)

    def deregister(self, agent: mesa.Agent) -> None:
        self.wake()
        if isinstance(agent, Agent):
            self._when_free(partial(self._leave, agent))
        else:
            self._untell_mesa(agent)

    @contextmanager
    def held(self) -> Iterator[None]:
        """While the rules loop over the agents, those who join or leave wait for the end of the period."""
        waiting = self._waiting = []
        try:
            yield
        finally:
            self._waiting = None
        for act in waiting:
            act()

    def _when_free(self, act: Callable[[], None]) -> None:
        if self._waiting is None:
            act()
        else:
            self._waiting.append(act)

    def _tell_mesa(self, agent: mesa.Agent, number: int) -> None:
        if "agent_id_counter" in vars(self.model):  # Mesa 3.5 numbers agents as it registers them
            self.model.agent_id_counter = number
        agent.unique_id = number
        mesa.Model.register_agent(self.model, agent)
        self._registered += 1
        # Mesa 3.3 keeps each model's id counter in a global table, so no model would ever be freed.
        getattr(mesa.Agent, "_ids", {}).pop(self.model, None)

    def _untell_mesa(self, agent: mesa.Agent) -> None:
        mesa.Model.deregister_agent(self.model, agent)
        self._registered -= 1

    def _is_single(self, population: Population[Any]) -> bool:
        parts = getattr(self.model, "world", ())
        return any(isinstance(part, Record) and part.population is population for part in parts)

    def _why_closed(self, population: Population[Any]) -> str | None:
        if self._is_single(population):
            return "the paper has just one. To change its rules, pass a subclass in agent_classes"
        return self.model.Space and self.model.Space.fixed.get(self.roles[population])

    def _join(self, agent: Any, population: Population[Any]) -> None:
        population.add([agent])
        self._recount()

    def _leave(self, agent: Agent) -> None:
        population = agent.population
        if population not in self.roles:  # it never joined, or has left already
            if agent in self.model.agents:
                self._untell_mesa(agent)
        elif self._is_single(population):
            warn(f"{agent.name} stays: the economy cannot run without it. Change its parameters instead.")
        elif self._why_closed(population):
            self._replace(agent, population)
        else:
            self._untell_mesa(agent)
            population.drop(agent)
            self._recount()

    def _replace(self, agent: Agent, population: Population[Any]) -> None:
        space = self.model.own_space
        if remedy := space.close(agent):
            warn(f"{agent.name} stays: {remedy}.")
            return
        self._untell_mesa(agent)
        population.ids[agent.index], self._next_id = self._next_id, self._next_id + 1
        entrant = population.renew(agent)
        space.reopen(entrant)
        entrant.__init__(self.model)
        self._recount()

    def _recount(self) -> None:
        self.turnover += 1
        if self.model.Space and "world" in vars(self.model):
            self.model.own_space.recount()

    # Values set by hand

    @property
    def edits(self) -> int:
        return sum([population.edits for population in self.populations])

    def check(self) -> None:
        """Take in what has been done by hand since the rules last ran."""
        if self.is_awake and len(self.model.agents) != self._registered:
            self._remove_the_missing()
        if self.edits != self._checked:
            self._check_limits()

    def _remove_the_missing(self) -> None:
        """Taking an agent out of `model.agents` counts as its `remove`."""
        for agent in self.model.residents:
            if agent not in self.model.agents:
                self.model.agents.add(agent)
                agent.remove()
        self._registered = len(self.model.agents)

    def _check_limits(self) -> None:
        """Compiled rules trust that a field which points at something points at something that exists."""
        for population in self.populations:
            limits = {name: (0, len(f.words) - 1) for name, f in population.fields.items() if f.words}
            if self.model.Space:
                limits |= self.model.Space.limits(self.model, self.roles[population])
            for name, (low, high) in limits.items():
                column = population.columns[name]
                for row in np.flatnonzero((column < low) | (column > high))[:1]:
                    raise InputError(
                        f"The {name} of {population[row].name} cannot be {column[row]}: "
                        f"it must be from {low} to {high}."
                    )

    def trust(self) -> None:
        """The writes so far were the rules' own."""
        self._checked = self.edits
