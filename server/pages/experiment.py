"""The Experiment page: many runs of a model, as a sweep, a comparison or a sensitivity analysis."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import solara
from solara.server import kernel_context

from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.factors import typed
from ...models import InputError, Model
from ...models.core import BaseParams
from ..components import Button, link, tag
from ..pool import shared_pool
from .experiment_form import Form
from .experiment_plan import Plan
from .experiment_results import Results
from .experiment_run import Experiment

_INTRODUCTIONS = {
    "sweep": (
        "What does a parameter do?",
        "A sweep runs the model many times at each value of a parameter and draws the mean outcome, with "
        "its 95% interval. Add a second parameter for a heat map.",
    ),
    "compare": (
        "Which setting does better?",
        "A comparison runs each setting and the baseline under the same seeds, and draws their differences "
        "with 95% intervals. An interval that spans zero may be only luck.",
    ),
    "sensitivity": (
        "Which parameters matter most?",
        "A sensitivity analysis varies several parameters at once and ranks them by their effect on the "
        "outcome, beside the effect of luck alone.",
    ),
}
_MOST_NAMED = 3


@dataclass
class _Bench:
    """A visitor's form and experiment for one model. They outlast a visit to the other tabs."""

    members: tuple[str, ...]
    plan: solara.Reactive[Plan]
    experiment: solara.Reactive[Experiment | None] = field(default_factory=lambda: solara.Reactive(None))
    outcome: solara.Reactive[str] = field(default_factory=lambda: solara.Reactive(""))
    running: solara.Reactive[bool] = field(default_factory=lambda: solara.Reactive(False))

    def cancel(self) -> None:
        if experiment := self.experiment.peek():
            experiment.cancel()


def _bench(scenario: Scenario, params: BaseParams) -> _Bench:
    """A table with other industries gets a fresh one, as the form may name an industry."""
    context = kernel_context.get_current_context()
    benches = context.user_dicts.setdefault(__name__, {})
    if (old := benches.get(scenario.model)) and old.members == params.members():
        return old
    if old:
        old.cancel()
    else:
        context.on_close(partial(shared_pool().cancel, solara.get_kernel_id()))
    benches[scenario.model] = _Bench(params.members(), solara.Reactive(Plan.first(scenario)))
    return benches[scenario.model]


@solara.component
def ExperimentPage(model: type[Model[Any, Any]], scenario: Scenario) -> solara.Element:
    params = solara.use_memo(lambda: scenario.params, [scenario])
    bench = solara.use_memo(lambda: _bench(scenario, params), [scenario])
    plan, experiment = bench.plan.value, bench.experiment.value
    form = Form(bench.plan, scenario, params)
    controls = tag(
        "section",
        form.kinds(),
        form.entries(),
        tag("p", *_starting_point(scenario, params, plan.kind), classes="muted starting-point"),
        Actions(bench, scenario),
        classes="card setup",
        aria_label="Set up an experiment",
    )
    if experiment:
        results = Results(experiment, bench.outcome, bench.running)
    else:
        question, answer = _INTRODUCTIONS[plan.kind]
        words = tag("h2", question), tag("p", answer, classes="muted"), tag("p", "Press Run to begin.")
        results = tag("section", tag("div", *words, classes="blank"), classes="card results")
    return tag("div", controls, results, classes="page experiment")


@solara.component
def Actions(bench: _Bench, scenario: Scenario) -> solara.Element:
    """Run, Cancel or Continue, beside the size of the experiment or what is wrong with it."""
    plan, experiment, running = bench.plan.value, bench.experiment.value, bench.running.value
    refusal, set_refusal = solara.use_state((plan, ""))
    size, problem = solara.use_memo(lambda: _size(plan, scenario), [plan, scenario])
    problem = problem or (refusal[1] if refusal[0] == plan else "")

    def start(resume: bool) -> None:
        try:
            if resume and experiment:
                experiment.resume()
            else:
                bench.plan.peek().study(scenario)  # a refusal must leave the present experiment running
                bench.cancel()
                started = Experiment(bench.plan.peek(), scenario, solara.get_kernel_id())
                bench.experiment.set(started)
        except InputError as error:
            set_refusal((bench.plan.peek(), str(error)))
        else:
            set_refusal((plan, ""))
            bench.running.set(True)

    buttons = [Button("Run", lambda: start(False), "button primary")]
    if running:
        buttons.append(Button("Cancel", bench.cancel))
    elif experiment and experiment.done < experiment.study.total:
        buttons.append(Button("Continue", lambda: start(True)))
    return tag(
        "div",
        tag("div", *([tag("p", problem, classes="notice problem")] if problem else []), role="alert"),
        tag("div", *buttons, tag("span", size, classes="muted"), classes="buttons"),
        classes="actions",
    )


def _size(plan: Plan, scenario: Scenario) -> tuple[str, str]:
    try:
        return f"{plan.study(scenario).total:,} runs", ""
    except InputError as error:
        return "", str(error)


def _starting_point(scenario: Scenario, params: BaseParams, kind: str) -> list[Any]:
    """A sentence on the settings that come from the Play tab."""
    named = [
        params.spec(name).label + ("" if isinstance(value, tuple) else f" {_plain(params, name, value)}")
        for name, value in scenario.values.items()
    ]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"]
    if count := len(scenario.changes):
        named.append(f"{count} change{'s' * (count > 1)} on the way")
    start = "Your settings are those of " if kind == "compare" else "All else is as in "
    return [
        start,
        link(f"/{scenario.model}", "the Play tab"),
        f": {', '.join(named) or 'the defaults'}; seed {scenario.seed}.",
    ]


def _plain(params: BaseParams, name: str, value: Any) -> str:
    return (params.spec(name).options or {}).get(value, typed(value))
