"""The Experiment page's results: progress, the figure, the numbers, downloads and the command line."""

import threading
from collections.abc import Callable
from html import escape
from typing import Any

import jinja2
import solara
import solara.lab

from ...experiments.scenarios.scenario_file import to_toml
from ...experiments.studies.findings import TextTable
from ..components import tag
from ..pool import shared_pool
from .experiment_form import field
from .experiment_plan import SCENARIO_FILE
from .experiment_run import Experiment
from .study_view import View, picture, table_file


@solara.component
def Results(
    experiment: Experiment, outcome: solara.Reactive[str], running: solara.Reactive[bool]
) -> solara.Element:
    """Only this part of the page is drawn again as runs come in."""
    study = experiment.study
    theme = "dark" if solara.lab.use_dark_effective() else "light"
    _, set_step = solara.use_state(0)
    shown = study.outcome(outcome.value or None)

    def follow(leave: threading.Event) -> None:
        def changed() -> None:
            set_step(lambda step: step + 1)
            if not leave.is_set():  # else a newer experiment may have taken this one's place
                running.set(experiment.running)

        experiment.follow(shown, theme, changed, leave)

    solara.use_thread(follow, [experiment, running.value, shown, theme], intrusive_cancel=False)
    labels = {name: quantity.label for name, quantity in study.outcomes.items()}
    view = experiment.view
    # Until then the figure lags behind the runs, and must not pass for the result.
    settled = not experiment.running and experiment.shown == experiment.done
    notes = [*(view.notes if view else []), *filter(None, [experiment.problem])]
    blank = tag("div", tag("p", _waiting(experiment)), classes="blank muted")
    bar = field("Outcome", shown, outcome.set, labels), _progress(experiment, settled)
    parts = [
        tag("div", *bar, classes="result-bar"),
        _figure(view, study.kind) if view else blank,
        tag("div", *(tag("p", note, classes="notice caution") for note in notes), classes="notes"),
    ]
    if settled and experiment.done:
        parts += [Downloads(experiment, shown, theme), _command(experiment)]
        parts += [_numbers(view.findings, view.more_rows)] if view else []
    return tag("section", *parts, classes="card results", aria_label="Results")


def _waiting(experiment: Experiment) -> str:
    if experiment.done:
        return "No figure." if experiment.problem else "Drawing…"
    if not experiment.running:
        return "Stopped before any run finished."
    if shared_pool().ready(experiment.scenario.model):
        return "Waiting for the first runs…"
    return "Compiling the model. This happens once, and takes up to a minute."


def _progress(experiment: Experiment, settled: bool) -> solara.Element:
    done, total = experiment.done, experiment.study.total
    text = f"{done:,} of {total:,} runs"
    if settled:
        text = f"Finished: {total:,} runs" if done == total else f"Stopped after {text}"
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


def _figure(view: View, kind: str) -> solara.Element:
    about = f"{view.findings.title}: a figure of the {kind}. The table below it gives the numbers."
    phone = tag("source", media="(max-width: 600px)", srcset=view.narrow or view.wide)
    # Without a key it would take over the widget of the waiting message, whose tag cannot change.
    return tag("picture", phone, tag("img", src=view.wide, alt=about)).key("figure")


@solara.component
def Downloads(experiment: Experiment, outcome: str, theme: str) -> solara.Element:
    study, stem = experiment.study, f"{experiment.scenario.model}-{experiment.study.kind}"

    def made(function: Callable[..., bytes], *arguments: Any) -> Callable[[], bytes]:
        return lambda: shared_pool().call(function, study, *arguments).result()

    files = {
        "Summary CSV": (f"{stem}.csv", made(table_file, False, "csv")),
        "All runs CSV": (f"{stem}-runs.csv", made(table_file, True, "csv")),
        "All runs Parquet": (f"{stem}-runs.parquet", made(table_file, True, "parquet")),
        "PNG": (f"{stem}.png", made(picture, outcome, theme, "png")),
        "SVG": (f"{stem}.svg", made(picture, outcome, theme, "svg")),
        "Scenario": (SCENARIO_FILE, lambda: to_toml(experiment.scenario).encode()),
    }
    buttons = [
        solara.FileDownload(data, name, children=[tag("button", text, classes="button", type="button")])
        for text, (name, data) in files.items()
    ]
    return tag(
        "div", tag("span", "Download"), *buttons, classes="downloads", role="group", aria_label="Download"
    )


def _command(experiment: Experiment) -> solara.Element:
    command = experiment.plan.command(experiment.scenario)
    words = " ".join(f"<span>{escape(word)}</span>" for word in command.split(" "))  # no break at a hyphen
    first = ", after downloading the scenario" if SCENARIO_FILE in command else ""
    return tag(
        "div",
        tag("span", f"The same from a terminal{first}"),
        solara.HTML("div", words, classes=["command-line"], attributes={"data-testid": "command"}),
        classes="command",
    )


def _numbers(found: TextTable, more_rows: int) -> solara.Element:
    """One piece of HTML, as a widget for each cell would be slow."""
    table = solara.HTML("table", _ROWS.render(found=found, more_rows=more_rows), classes=["data"])
    return tag("div", table, classes="numbers", role="region", aria_label="The numbers", tabindex="0")


_ROWS = jinja2.Template(
    """{% macro cells(tag, row) %}{% for text in row %}
      <{{ tag }} class="{{ 'number' if loop.index0 >= found.numbers_from }}">{{ text }}</{{ tag }}>
    {% endfor %}{% endmacro %}
    <caption>{{ found.title }}{% if more_rows %} ({{ more_rows }} more in the download){% endif %}</caption>
    <thead><tr>{{ cells("th", found.headings) }}</tr></thead>
    <tbody>{% for row in found.rows %}<tr>{{ cells("td", row) }}</tr>{% endfor %}</tbody>""",
    autoescape=True,
)
