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
from ..visits import kept, visitor
from .paper_rerun import POLL_SECONDS, Reruns

_shipped = cache(load_readings)


@cache
def _shipped_sheet(model_id: str, theme: str, root: str) -> str:
    outcome = _shipped(model_id)
    return sheet_html(outcome, theme, root) if outcome else ""


@solara.component
def Rerun(reruns: Reruns, on_end: Callable[[], None]) -> solara.Element:
    """The progress of a rerun. `on_end` is called once it has finished or been cancelled."""
    done, set_done = solara.use_state(reruns.done)

    def follow(left: threading.Event) -> None:
        while reruns.running:
            if left.wait(POLL_SECONDS):
                return
            set_done(reruns.done)
        on_end()

    solara.use_thread(follow, [], intrusive_cancel=False)
    if not done:
        doing = "Starting. The model may have to be compiled first."
    else:
        doing = f"{done:,} of {reruns.total:,} runs." if done < reruns.total else "Judging and drawing."
    return tag(
        "div",
        tag("p", doing),
        tag("progress", max=str(reruns.total), value=str(done), aria_label="Runs finished"),
        Button("Cancel", reruns.cancel),
        classes="rerun",
    )


@solara.component
def PaperPage(model: type[Model[Any, Any]]) -> solara.Element:
    model_id = model.about.id
    theme = "dark" if solara.lab.use_dark_effective() else "light"
    reruns = kept(("paper", model_id), lambda: Reruns(model_id, visitor()), Reruns.cancel)
    _, set_turn = solara.use_state(0)
    own, shipped = reruns.result, _shipped(model_id)
    sheet = solara.use_memo(
        lambda: sheet_html(own, theme, url("")) if own else _shipped_sheet(model_id, theme, url("")),
        [model_id, id(own), theme],
    )

    def redraw() -> None:
        set_turn(lambda turn: turn + 1)

    def start(effort: Effort) -> None:
        reruns.start(effort)
        redraw()

    def show_shipped() -> None:
        reruns.result = None
        redraw()

    shown = own or shipped
    if reruns.running:
        controls = Rerun(reruns, redraw)
    else:
        status = "This is your own rerun." if own else "This is the result shipped with innolab."
        full = f" ({sum(each.stamp.runs for each in shipped):,} runs)" if shipped else ""
        controls = tag(
            "div",
            tag(
                "p",
                f"{reruns.message} {status if shown else 'No result is shipped.'}",
                role="status",
                classes="muted",
            ),
            *([Button("Show the shipped result", show_shipped)] if own and shipped else []),
            Button("Rerun quickly", lambda: start(Effort(quick=True))),
            Button(f"Rerun in full{full}", lambda: start(Effort())),
            *([_download(shown)] if shown else []),
            classes="rerun",
        )
    return tag("div", controls, solara.HTML(unsafe_innerHTML=sheet), classes="page paper")


def _download(outcomes: list[Assessment]) -> solara.Element:
    return solara.FileDownload(
        lambda: verdicts_csv(outcomes).encode(),
        f"{outcomes[0].model}-verdicts.csv",
        children=[tag("button", "Download verdicts", classes="button")],
    ).key(str(id(outcomes)))
