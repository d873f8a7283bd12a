"""Keeps a run up with the file of an own model, as its author saves it."""

from contextlib import suppress
from typing import Any

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, get_model
from .. import reloading
from ..pool import shared_pool
from .run import Run, build_at_once

OLD_RUN = "Before your edit"


class OwnCode:
    def __init__(self, run: Run, served: bool) -> None:
        self.run = run
        self.watched = served and reloading.watched(run.scenario.model)
        self.key = 0
        """Changes with the version that runs."""
        self._mistake = self._news = ""
        self._last_good: tuple[Scenario, int] | None = None
        self._verdicts: dict[type, str] = {}
        self._failed: tuple[type, str] | None = None

    def check(self) -> None:
        """If the file has been saved, pin the old run and replay the new version to the same period."""
        if not self.watched:
            return
        run = self.run
        self._mistake = reloading.check(run.scenario.model)
        latest = get_model(run.scenario.model)
        if self._failed and self._failed[0] is latest:
            self._mistake = self._mistake or self._failed[1]
        elif latest is not run.scenario.model_class:
            self._switch()

    def go_back(self, mistake: str) -> bool:
        """The new version has failed as it ran. Returns whether there was an earlier one to go back to."""
        if self._last_good is None:
            return False
        run, (scenario, period) = self.run, self._last_good
        self._failed, self._last_good, self._news = (run.scenario.model_class, mistake), None, ""
        run.pins = [pin for pin in run.pins if pin.scenario is not scenario]
        run.load(scenario, period)
        self.key += 1
        return True

    def report(self, reply: dict[str, Any]) -> None:
        note = self.run.model.not_compiled or self._compilers_verdict()
        if self.watched or note:
            reply["code"] = {"watched": self.watched, "mistake": self._mistake, "note": note}
        if self._news and not reply["busy"]:
            reply["news"], self._news = self._news, ""

    def _compilers_verdict(self) -> str:
        """A paused model does not hear that a worker could not compile it, but a new one does."""
        run, scenario = self.run, self.run.scenario
        if not scenario.own or run.build is not build_at_once or run.model.compiled:
            return ""
        if scenario.model_class not in self._verdicts and shared_pool().ready(scenario.ref):
            self._verdicts = {scenario.model_class: run.build(scenario).not_compiled or ""}
        return self._verdicts.get(scenario.model_class, "")

    def _switch(self) -> None:
        run, old = self.run, self.run.scenario
        scenario, note = old.reloaded()
        on_reset, _ = run.on_reset.reloaded()
        self._news = "Reloaded."
        run.pins = [pin for pin in run.pins if not (pin.automatic and pin.label == OLD_RUN)]
        if run.reached:
            with suppress(InputError):  # the visitor has pinned all there is room for
                run.pin(OLD_RUN, run.furthest, old, automatic=True)
                self._news += " The run from before your edit is pinned."
        self._news = f"{self._news} {note}".strip()
        self._last_good = old, run.period
        run.load(scenario, run.period)
        run.on_reset = on_reset
        self.key += 1
