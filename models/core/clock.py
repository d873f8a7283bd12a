"""What happens in one step of Mesa's, and when many periods may be run at once instead.

A step is one period: the model's `step`, in which the paper's rules run; then agents' own `step`
methods; then the data collector; then, on Mesa 3.5, the events scheduled for that time.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import mesa

from .notices import warn
from .records import Agent

_STOCK_STEPS = (Agent.step, mesa.Agent.step)
_MESA_KEEPS_TIME = not mesa.__version__.startswith("3.3")
_ONE_AGENT = (
    "Stepping only some agents does not run the paper's rules, in which all act together, phase by phase. "
    'Call model.step(), or model.agents.shuffle_do("step").'
)


class Clock:
    def __init__(self, model: Any) -> None:
        self.model = model
        self.halted = False
        """The user has set `running` to False."""
        self.in_step = False
        self._has_run = False
        self._ran_for_agents = False
        self._rules_only = False
        self._calling_agents = False
        self._asked: set[Agent] = set()
        self._asking: set[type] = set()
        self._needed = 0
        self._activated: set[type] = set()
        """Classes whose `step` the model's own `step` calls, so that we must not."""

    def advance(self, periods: int | None) -> None:
        """Run `periods` more periods, or to the last."""
        model = self.model
        goal = None if periods is None else model.period + periods
        while not self.halted and not model.engine.ending:
            last = model.params.periods if goal is None else goal
            if model.period >= last:
                break
            before = model.period
            if self.in_step:
                self._run_to(last)
            elif self._needs_steps():
                model.step()
                if model.period == before and not self.halted and not model.engine.ending:
                    warn("model.step was replaced by a function that runs no period, so one is run for it.")
                    self._skip_to(before + 1)
            else:
                self._skip_to(last)

    def run_period(self) -> None:
        """The stock `step`."""
        if self._ran_for_agents:  # the agents were all stepped first, which ran this period
            self._ran_for_agents = False
            return
        goal = self.model.period + 1
        while self.model.period < goal and not self.model.engine.ending:
            self._run_to(goal)
        self._has_run = True

    def tick(self, *args: Any, **kwargs: Any) -> None:
        """What Mesa calls for a step."""
        model = self.model
        self._check_counts(model.steps - 1)
        self.in_step, self._has_run, self._ran_for_agents = True, False, False
        before, was_halted = model.period, self.halted
        try:
            if self._rules_only:
                self.run_period()
            elif not model.engine.ending:
                self._own_step(args, kwargs)
                if not self._has_run and self.halted == was_halted:
                    warn("step() did not call super().step(), so the paper's period is run after it.")
                    self.run_period()
                if model.period > before:
                    self._step_agents()
            model.steps = model.period
            if model.recorder:
                model.recorder.catch_up(model)
        except BaseException:
            if schedule := vars(model).get("_default_schedule"):  # Mesa 3.5 would never step again
                model.time = float(model.period)
                schedule._schedule_next(model.time + 1)
            raise
        finally:
            self.in_step = False
            self._asked.clear()
            model.steps = model.period

    def asked_by(self, agent: Agent) -> None:
        """An agent's stock `step`."""
        if self._calling_agents or agent.population not in self.model.roster.roles:
            return
        in_bulk = self.in_step or sys._getframe(2).f_globals.get("__name__", "").startswith("mesa.")
        if agent in self._asked and not self.in_step:
            self._asked.clear()
            in_bulk = False
        if not self._asked or type(agent) not in self._asking:
            self._asking.add(type(agent))
            kinds = [type(other) for other in self.model.residents]
            self._needed = sum(kind in self._asking or kind.step in _STOCK_STEPS for kind in kinds)
            if not in_bulk and type(agent).step in _STOCK_STEPS and self._needed > 1 and not self._asked:
                warn(_ONE_AGENT)
        self._asked.add(agent)
        if len(self._asked) >= self._needed:
            self._asked.clear()
            self._run_for_agents()

    def _run_for_agents(self) -> None:
        if not self.in_step:
            self._rules_only = True
            try:
                self.model.mesa_step()
            finally:
                self._rules_only = False
        elif not self._has_run:
            self.run_period()
            self._ran_for_agents = True

    def _run_to(self, last: int) -> None:
        """Towards `last`, as far as the next thing that Python must do."""
        model = self.model
        if model.recorder and model.recorder.is_needed:
            model.recorder.open(model)
            last = model.period + 1
        model.roster.check()
        model.engine.run_to(min(last, model.next_change))
        model.roster.trust()
        model.make_due_changes()
        self._has_run = True

    def _skip_to(self, last: int) -> None:
        """The same without Mesa's steps, whose clock is then put forward."""
        model, before = self.model, self.model.period
        self._check_counts(model.steps)
        self._run_to(last)
        model.steps = model.period
        if _MESA_KEEPS_TIME:
            model.time += model.period - before
            for event in self._events():
                event.time += model.period - before
        if model.recorder:
            model.recorder.catch_up(model)

    def _check_counts(self, steps: int) -> None:
        if steps != self.model.period:
            warn("model.steps counts the periods run and cannot be set: use advance(), or a new model.")
        if self._asked and not self._rules_only:
            self._asked.clear()
            warn(_ONE_AGENT)

    def _events(self) -> list[Any]:
        """On Mesa 3.5 the next step is an event too."""
        events = vars(self.model).get("_event_list")
        return [] if events is None or events.is_empty() else events.peek_ahead(2)

    def _needs_steps(self) -> bool:
        model = self.model
        watched = any(vars(model).get("subscribers", {}).values())
        if not model.compiled or model.has_own_step or watched:  # plain rules may read Mesa's clock
            return True
        return len(self._events()) > 1 or bool(self._own_steppers())

    # Agents with a `step` of their own

    def _own_steppers(self) -> list[mesa.Agent]:
        roster = self.model.roster
        if not roster.has_guests and not any(map(_has_own_step, roster.populations)):
            return []
        return [a for a in self.model.agents if type(a).step not in _STOCK_STEPS or "step" in vars(a)]

    def _own_step(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        """The model's `step`, noting which classes of agent it steps by itself."""
        agents = self._own_steppers() if self.model.has_own_step else []
        patches = [(agent, vars(agent).get("step")) for agent in agents if type(agent) not in self._activated]
        for agent, _ in patches:
            vars(agent)["step"] = partial(self._note, type(agent), agent.step)
        try:
            type(self.model).step(self.model, *args, **kwargs)
        finally:
            for agent, own in patches:
                del vars(agent)["step"]
                if own:
                    vars(agent)["step"] = own

    def _note(self, kind: type, step: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        self._activated.add(kind)
        return step(*args, **kwargs)

    def _step_agents(self) -> None:
        self._calling_agents = True
        try:
            for agent in self._own_steppers():
                if type(agent) not in self._activated and agent in self.model.agents:
                    agent.step()
        finally:
            self._calling_agents = False


def _has_own_step(population: Any) -> bool:
    return "step" in population.patched or any(kind.step not in _STOCK_STEPS for kind in population.kinds)
