"""What the Experiment page holds for one tab and model, and what its buttons do to that."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import solara
from solara.server import kernel_context

from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, get_model
from .. import reloading
from ..components import url
from ..visits import kept, use_kept, visitor
from .experiment_address import Design, from_address
from .experiment_plan import Plan, Row
from .experiment_run import RunningStudy

T = TypeVar("T")


@dataclass
class Memory:
    in_play: Scenario
    """What the Play tab is known to hold. Only a change made there becomes the experiment's start."""
    addresses: set[int] = field(default_factory=set)
    """The hashes of those that the page has written, to which Back and Forward may return."""


@dataclass(frozen=True, eq=False)
class PageState:
    """All down to `pick` outlasts other tabs and a reload."""

    memory: Memory
    start: solara.Reactive[Scenario]
    plan: solara.Reactive[Plan]
    experiment: solara.Reactive[RunningStudy | None]
    outcome: solara.Reactive[str]
    pick: solara.Reactive[int]
    running: solara.Reactive[bool]
    refusal: solara.Reactive[tuple[Plan | None, str]] = field(
        default_factory=lambda: solara.Reactive((None, ""))
    )
    has_opened: solara.Reactive[bool] = field(default_factory=lambda: solara.Reactive(False))
    leave_for: solara.Reactive[str] = field(default_factory=lambda: solara.Reactive(""))

    @property
    def design(self) -> Design:
        return Design(self.plan.value, self.start.value, self.outcome.value)

    def start_from(self, scenario: Scenario) -> None:
        # First, as the form cannot be drawn with a parameter that the scenario lacks.
        self.plan.set(self.plan.peek().kept_for(scenario))
        self.start.set(scenario)

    def open(self, message: dict[str, Any]) -> None:
        """Take the design from the address, unless that is only an earlier state of this page."""
        address = str(message.get("opened", ""))
        if "?" in address and (message.get("typed") or hash(address) not in self.memory.addresses):
            try:
                plan, scenario, outcome = from_address(address)
                if scenario.model != self.start.peek().model:
                    raise InputError("It is for another model.")
            except InputError as error:
                self._refuse(f"The address could not be opened. {error}")
            else:
                self.start_from(scenario)
                self.plan.set(plan)
                self.outcome.set(outcome)
        self.has_opened.set(True)

    def run(self, wider: RunningStudy | None = None) -> None:
        try:  # a refusal leaves the present experiment running
            started = RunningStudy(self.plan.peek(), self.start.peek(), visitor(), wider)
        except InputError as error:
            self._refuse(str(error))
        else:
            if started.study.kind == "fit":
                self.outcome.set("")  # that of its first goal
            self._show(started)

    def resume(self) -> None:
        if experiment := self.experiment.peek():
            experiment.resume()
            self.running.set(True)

    def refine(self, vary: dict[str, str]) -> None:
        """Sweep a part of the sweep on show."""
        if wider := self.experiment.peek():
            rows = tuple(Row.showing(wider.scenario.params, name, given) for name, given in vary.items())
            if self._is_current(wider.scenario):
                self._take_up(wider, rows)
                self.run(wider)

    def widen(self) -> None:
        if (finer := self.experiment.peek()) and finer.wider:
            if finer.wider.scenario.model_class is self.start.peek().model_class:
                self._take_up(finer.wider, finer.wider.plan.swept)
            self._show(finer.wider)

    def play(self, run: Scenario) -> None:
        """Open exactly this run in the Play tab, at its end."""
        if not self._is_current(run):
            return
        try:
            run = run.with_values({})
            address = url(to_link(run, run.periods))
        except InputError as error:
            self._refuse(str(error))
        else:
            self.memory.in_play = run
            self.leave_for.set(address)

    def _take_up(self, sweep: RunningStudy, rows: tuple[Row, ...]) -> None:
        self.start_from(sweep.scenario)
        sizes = {"sweep_runs": sweep.plan.sweep_runs, "periods": sweep.plan.periods}
        self.plan.set(replace(self.plan.peek(), kind="sweep", swept=rows, **sizes))  # type: ignore[arg-type]

    def _show(self, experiment: RunningStudy) -> None:
        if before := self.experiment.peek():
            before.cancel()
        self._refuse("")
        self.pick.set(-1)
        experiment.attend(kernel_context.get_current_context().closed_event)
        self.experiment.set(experiment)
        self.running.set(experiment.running)  # a finished one must not blink out and in again

    def _is_current(self, scenario: Scenario) -> bool:
        if scenario.model_class is not get_model(scenario.model):
            self._refuse("The model's file has changed since these results: press Run to renew them.")
            return False
        return True

    def _refuse(self, why: str) -> None:
        self.refusal.set((self.plan.peek(), why))


def use_page_state(in_play: Scenario) -> PageState:
    def use(name: str, make: Callable[[], T]) -> solara.Reactive[T]:
        return use_kept(("experiment", in_play.model, name), make)

    memory = kept(("experiment", in_play.model), lambda: Memory(in_play))
    start, plan = use("start", lambda: in_play), use("plan", lambda: Plan.first(in_play))
    experiment: solara.Reactive[RunningStudy | None] = use("experiment", lambda: None)
    outcome, pick = use("outcome", lambda: ""), use("pick", lambda: -1)

    def arrive() -> PageState:
        if present := experiment.peek():
            present.attend(kernel_context.get_current_context().closed_event)
        running = solara.Reactive(bool(present and present.running))
        return PageState(memory, start, plan, experiment, outcome, pick, running)

    state = solara.use_memo(arrive, [])

    def follow_play() -> None:
        changed_in_play = in_play != latest(memory.in_play)
        memory.in_play = in_play
        state.start_from(in_play if changed_in_play else latest(start.peek()))

    solara.use_effect(follow_play, [in_play, in_play.model_class])
    return state


def use_model_file(model_id: str) -> str:
    """Draws the page again when the user's model file is saved. Returns any mistake in that file."""
    found, set_found = solara.use_state((get_model(model_id), ""))

    def watch(leave: threading.Event) -> None:
        while reloading.watched(model_id) and not leave.is_set():
            mistake = reloading.check(model_id)
            set_found((get_model(model_id), mistake))
            leave.wait(1)

    solara.use_thread(watch, [model_id], intrusive_cancel=False)
    return found[1]


def latest(scenario: Scenario) -> Scenario:
    """The scenario under the model's present code."""
    return scenario if scenario.model_class is get_model(scenario.model) else scenario.reloaded()[0]
