"""The Experiment page's results: progress, the figure, the numbers, downloads and the command line."""

import threading
from collections.abc import Callable
from html import escape
from typing import Any

import jinja2
import solara
import solara.lab

from ...experiments.running.jobs import explain
from ...experiments.scenarios.scenario_file import to_toml
from ...experiments.studies.findings import TextTable, finalists
from ...experiments.studies.fit import Fit
from ..components import Button, tag
from ..pool import shared_pool
from .experiment_figure import Explorer, Figure, answer
from .experiment_form import field
from .experiment_plan import SCENARIO_FILE
from .experiment_run import RunningStudy
from .study_view import picture, table_file


@solara.component
def Results(
    experiment: RunningStudy,
    outcome: solara.Reactive[str],
    running: solara.Reactive[bool],
    explorer: Explorer | None = None,
) -> solara.Element:
    """Only this part of the page is drawn again as runs come in."""
    study = experiment.study
    theme = "dark" if solara.lab.use_dark_effective() else "light"
    _, set_step = solara.use_state(0)
    shown = study.outcome(outcome.value if outcome.value in study.outcomes else None)
    explorer = explorer or Explorer(solara.Reactive(-1))

    def follow(leave: threading.Event) -> None:
        experiment.follow(shown, theme, lambda: set_step(lambda step: step + 1), leave)
        if not leave.is_set():  # else a newer experiment may have taken this one's place
            running.set(experiment.running)

    follower = solara.use_thread(follow, [experiment, running.value, shown, theme], intrusive_cancel=False)
    labels = {name: quantity.label for name, quantity in study.outcomes.items()}
    view = experiment.view
    # Until then the figure lags behind the runs, and must not pass for the result.
    settled = not experiment.running and not running.value and experiment.shown == experiment.done
    notes = [*(view.notes if view else []), *filter(None, [experiment.problem])]
    if follower.error:
        notes.append(f"The figure could not be drawn. {explain(follower.error)}")
    bar = [field("Outcome", shown, outcome.set, labels), _progress(experiment, settled)]
    if experiment.wider:
        bar.insert(1, Button("Back to the wider sweep", explorer.widen))
    fit = view.study if view and isinstance(view.study, Fit) and view.study.verdicts else None
    blank = tag("div", tag("p", _waiting(experiment)), classes="blank muted")
    parts = [
        tag("div", *bar, classes="result-bar"),
        *([answer(fit, explorer)] if fit else []),
        tag("div", *(tag("p", note, classes="notice caution") for note in notes), classes="notes").key(
            "notes"
        ),
        Figure(view, explorer).key("figure") if view else blank.key("blank"),
    ]
    if settled and view:
        parts += [_numbers(finalists(fit), 0, "The rivals")] if fit else []
        parts += [Downloads(experiment, shown, theme), _command(experiment).key("command")]
        parts += [_numbers(view.findings, view.more_rows, "The numbers")] if view.findings.rows else []
    return tag("section", *parts, classes="card results", aria_label="Results")


def _waiting(experiment: RunningStudy) -> str:
    if experiment.done:
        return "Drawing…"
    if not experiment.running:
        return "Stopped before any run finished."
    if shared_pool().ready(experiment.scenario.ref):
        return "Waiting for the first runs…"
    return "Compiling the model. This happens once, and takes up to a minute."


def _progress(experiment: RunningStudy, settled: bool) -> solara.Element:
    done, total = experiment.done, experiment.study.total
    text = f"{done:,} of {'at most ' * (experiment.study.kind == 'fit')}{total:,} runs"
    if settled:
        text = f"Finished: {total:,} runs" if experiment.complete else f"Stopped after {text}"
    elif not experiment.running:
        text += "; drawing…"
    # Screen readers hear the end, and not every step on the way.
    live = "polite" if settled else "off"
    return tag(
        "div",
        tag("span", text, data_testid="progress", aria_live=live),
        tag("progress", max=str(total), value=str(done), aria_label="Runs done"),
        classes="runs-done",
    )


@solara.component
def Downloads(experiment: RunningStudy, outcome: str, theme: str) -> solara.Element:
    study, stem = experiment.study, f"{experiment.scenario.model}-{experiment.study.kind}"

    def made(function: Callable[..., bytes], *arguments: Any) -> Callable[[], bytes]:
        return lambda: shared_pool().call(function, study.copy(), *arguments).result()

    files = {
        "Summary CSV": (f"{stem}.csv", made(table_file, False, "csv")),
        "All runs CSV": (f"{stem}-runs.csv", made(table_file, True, "csv")),
        "All runs Parquet": (f"{stem}-runs.parquet", made(table_file, True, "parquet")),
        "PNG": (f"{stem}.png", made(picture, outcome, theme, "png")),
        "SVG": (f"{stem}.svg", made(picture, outcome, theme, "svg")),
        "Scenario": (SCENARIO_FILE, lambda: to_toml(experiment.scenario).encode()),
    }
    if isinstance(study, Fit) and study.verdicts:
        files = {"Best scenario": ("best.toml", lambda: study.best_file().encode()), **files}
    buttons = [
        solara.FileDownload(data, name, children=[tag("button", text, classes="button", type="button")]).key(
            text
        )
        for text, (name, data) in files.items()
    ]
    return tag(
        "div", tag("span", "Download"), *buttons, classes="downloads", role="group", aria_label="Download"
    )


def _command(experiment: RunningStudy) -> solara.Element:
    command = experiment.plan.command(experiment.scenario)
    words = " ".join(f"<span>{escape(word)}</span>" for word in command.split(" "))  # no break at a hyphen
    first = ", after downloading the scenario" if SCENARIO_FILE in command else ""
    return tag(
        "div",
        tag("span", f"The same from a terminal{first}"),
        solara.HTML("div", words, classes=["command-line"], attributes={"data-testid": "command"}),
        classes="command",
    )


def _numbers(found: TextTable, more_rows: int, name: str) -> solara.Element:
    """One piece of HTML, as a widget for each cell would be slow."""
    table = solara.HTML("table", _ROWS.render(found=found, more_rows=more_rows), classes=["data"])
    return tag("div", table, classes="numbers", role="region", aria_label=name, tabindex="0").key(name)


_ROWS = jinja2.Template(
    """{% macro cells(tag, row) %}{% for text in row %}
      <{{ tag }} class="{{ 'number' if loop.index0 >= found.numbers_from }}">{{ text }}</{{ tag }}>
    {% endfor %}{% endmacro %}
    <caption>{{ found.title }}{% if more_rows %} ({{ more_rows }} more in the download){% endif %}</caption>
    <thead><tr>{{ cells("th", found.headings) }}</tr></thead>
    <tbody>{% for row in found.rows %}<tr>{{ cells("td", row) }}</tr>{% endfor %}</tbody>""",
    autoescape=True,
)
