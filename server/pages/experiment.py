"""The Experiment page: many runs of a model, as a sweep, a comparison, a sensitivity analysis or a fit."""

from contextlib import suppress
from typing import Any

import solara

from ...experiments.drawing.text import show_setting
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model
from ..components import Button, link, tag
from .experiment_address import to_address
from .experiment_figure import Explorer
from .experiment_form import Form
from .experiment_plan import Plan
from .experiment_results import Results
from .experiment_state import PageState, latest, use_model_file, use_page_state
from .experiment_widgets import AddressBar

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
    "fit": (
        "Which settings do best?",
        "A fit searches for the settings that make an outcome highest or lowest within your limits, or that "
        "meet your targets. It then checks the winner on fresh seeds, beside others that may do as well.",
    ),
}
_MOST_NAMED = 3


@solara.component
def ExperimentPage(model: type[Model[Any, Any]], scenario: Scenario) -> solara.Element:
    """`scenario` is that of the Play tab."""
    mistake = use_model_file(scenario.model)
    scenario = latest(scenario)
    state = use_page_state(scenario)
    start, plan, experiment = state.start.value, state.plan.value, state.experiment.value
    params = solara.use_memo(lambda: start.params, [start, start.model_class])
    explorer = solara.use_memo(lambda: Explorer(state.pick, state.play, state.refine, state.widen), [state])
    form = Form(state.plan, start, params)
    controls = tag(
        "section",
        form.kinds(),
        form.entries(),
        _starting_point(state, scenario),
        *[tag("p", f"{mistake} The last good version is used.", classes="notice problem")] * bool(mistake),
        Actions(state, start).key("actions"),
        classes="card setup",
        aria_label="Set up an experiment",
    )
    if experiment:
        results = Results(experiment, state.outcome, state.running, explorer)
    else:
        question, answer = _INTRODUCTIONS[plan.kind]
        words = tag("h2", question), tag("p", answer, classes="muted"), tag("p", "Press Run to begin.")
        results = tag("section", tag("div", *words, classes="blank"), classes="card results")
    return tag(
        "div", tag("div", Address(state), hidden="hidden"), controls, results, classes="page experiment"
    )


@solara.component
def Address(state: PageState) -> solara.Element:
    """Keeps the design in the address, once any design that the address brought has been read."""
    address = ""
    if state.has_opened.value:
        with suppress(InputError):  # a table too large for a link
            address = to_address(state.design)
            state.memory.addresses.add(hash(address))
    return AddressBar.element(address=address, leave_for=state.leave_for.value, heard=state.open)  # type: ignore[attr-defined]


@solara.component
def Actions(state: PageState, scenario: Scenario) -> solara.Element:
    """Run, Cancel or Continue, beside the size of the experiment or what is wrong with it."""
    plan, experiment = state.plan.value, state.experiment.value
    size, problem = solara.use_memo(lambda: _size(plan, scenario), [plan, scenario, scenario.model_class])
    refused, why = state.refusal.value
    problem = problem or (why if refused == plan else "")
    buttons = [Button("Run", state.run, "button primary")]
    if experiment and state.running.value:
        buttons.append(Button("Cancel", experiment.cancel))
    elif experiment and not experiment.complete:
        buttons.append(Button("Continue", state.resume))
    return tag(
        "div",
        tag("div", *([tag("p", problem, classes="notice problem")] if problem else []), role="alert"),
        tag("div", *buttons, tag("span", size, classes="muted"), classes="buttons"),
        classes="actions",
    )


def _size(plan: Plan, scenario: Scenario) -> tuple[str, str]:
    try:
        return f"{'At most ' * (plan.kind == 'fit')}{plan.study(scenario).total:,} runs", ""
    except InputError as error:
        return "", str(error)


def _starting_point(state: PageState, in_play: Scenario) -> solara.Element:
    """A sentence on the settings that the experiment does not vary."""
    scenario, is_comparison = state.start.value, state.plan.value.kind == "compare"
    model = scenario.model_class
    named, of_reading = [], {}
    if scenario.reading not in ("", "default"):
        reading = model.find_reading(scenario.reading)
        named, of_reading = [f"the reading “{reading.title}”"], dict(reading.values)
    for name, value in scenario.values.items():
        spec = model.Params.spec(name)
        if name not in of_reading:
            named.append(
                spec.label + ("" if isinstance(value, tuple) else f" {show_setting(value, spec.options)}")
            )
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"]
    if count := len(scenario.changes):
        named.append(f"{count} change{'s' * (count > 1)} on the way")
    settings = f": {', '.join(named) or 'the defaults'}; seed {scenario.seed}. "
    if scenario == in_play:
        words = "Your settings are those of " if is_comparison else "All else is as in "
        parts = [words, link(f"/{scenario.model}", "the Play tab").key("play"), settings]
    else:
        switch = Button("Use the Play tab's instead", lambda: state.start_from(in_play), "as-link")
        parts = ["Your settings" if is_comparison else "All else", settings, switch]
    return tag("p", *parts, classes="muted starting-point")
