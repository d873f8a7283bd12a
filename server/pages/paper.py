"""The Paper page: the shipped replication at once, and buttons that run it again."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import solara
import solara.lab

from ...experiments.replication.assessment import Assessment
from ...experiments.replication.plan import Effort
from ...experiments.replication.report import sheet_html
from ...experiments.replication.shipped import load_readings
from ...experiments.replication.verdicts_csv import verdicts_csv
from ...models import Model
from ..components import Button, tag, url
from .paper_rerun import readings_of, rerun_readings

_shipped = cache(load_readings)


@cache
def _shipped_sheet(model_id: str, theme: str, root: str) -> str:
    outcome = _shipped(model_id)
    return sheet_html(outcome, theme, root) if outcome else ""


@solara.component
def Rerun(model_id: str, effort: Effort, on_end: Callable[[list[Assessment] | str], None]) -> solara.Element:
    """Runs for as long as it is on the page. `on_end` gets the outcome, or a message."""
    total = sum(map(effort.total, readings_of(model_id)))
    done, set_done = solara.use_state(0)
    visitor = solara.get_kernel_id()

    def work(cancelled: threading.Event) -> None:
        ending = rerun_readings(model_id, effort, visitor, set_done, cancelled)
        if not cancelled.is_set():
            on_end(ending)

    solara.use_thread(work, [], intrusive_cancel=False)
    if not done:
        doing = "Starting. The model may have to be compiled first."
    else:
        doing = f"{done:,} of {total:,} runs." if done < total else "Judging and drawing."
    return tag(
        "div",
        tag("p", f"{doing} Leaving this page stops the rerun."),
        tag("progress", max=str(total), value=str(done), aria_label="Runs finished"),
        Button("Cancel", lambda: on_end("The rerun was cancelled.")),
        classes="rerun",
    )


@solara.component
def PaperPage(model: type[Model[Any, Any]]) -> solara.Element:
    model_id = model.about.id
    theme = "dark" if solara.lab.use_dark_effective() else "light"
    effort: solara.Reactive[Effort | None] = solara.use_reactive(None)
    own: solara.Reactive[list[Assessment] | None] = solara.use_reactive(None)
    message = solara.use_reactive("")
    sheet = solara.use_memo(
        lambda: (
            sheet_html(own.value, theme, url("")) if own.value else _shipped_sheet(model_id, theme, url(""))
        ),
        [model_id, id(own.value), theme],
    )

    def start(chosen: Effort) -> None:
        message.set("")
        effort.set(chosen)

    def end(ending: list[Assessment] | str) -> None:
        if isinstance(ending, str):
            message.set(ending)
        else:
            own.set(ending)
        effort.set(None)

    shipped = _shipped(model_id)
    shown = own.value or shipped
    if effort.value:
        controls = Rerun(model_id, effort.value, end)
    else:
        status = "This is your own rerun." if own.value else "This is the result shipped with innolab."
        full = f" ({sum(each.stamp.runs for each in shipped):,} runs)" if shipped else ""
        controls = tag(
            "div",
            tag(
                "p",
                f"{message.value} {status if shown else 'No result is shipped.'}",
                role="status",
                classes="muted",
            ),
            *([Button("Show the shipped result", lambda: own.set(None))] if own.value and shipped else []),
            Button("Rerun quickly", lambda: start(Effort(quick=True))),
            Button(f"Rerun in full{full}", lambda: start(Effort())),
            *([_download(shown)] if shown else []),
            classes="rerun",
        )
    return tag("div", controls, solara.HTML(unsafe_innerHTML=sheet), classes="page paper")


def _download(outcomes: list[Assessment]) -> solara.Element:
    return solara.FileDownload(
        lambda: verdicts_csv(outcomes).encode("utf-8-sig"),
        f"{outcomes[0].model}-verdicts.csv",
        children=[tag("button", "Download verdicts", classes="button")],
    ).key(str(id(outcomes)))
