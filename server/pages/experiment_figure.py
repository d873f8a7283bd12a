"""The Experiment page's figure, and under it the runs of the point that was chosen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import solara

from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.fit import Fit
from ...experiments.studies.runs import runs_behind
from ...experiments.studies.sweep import Sweep
from ..components import Button, tag
from .experiment_widgets import DiagramView, for_browser
from .study_view import View

_HEIGHT, _STRIP_HEIGHT, _SCATTER_HEIGHT = 330, 104, 220


@dataclass(frozen=True)
class Explorer:
    """Where a click on the results can lead."""

    pick: solara.Reactive[int]
    play: Callable[[Scenario], None] = lambda scenario: None
    refine: Callable[[dict[str, str]], None] = lambda vary: None
    widen: Callable[[], None] = lambda: None


@solara.component
def Figure(view: View, explorer: Explorer) -> solara.Element:
    diagram = view.diagram
    picks = solara.use_memo(lambda: {int(pick) for marks in diagram.marks for pick in marks.picks}, [view])
    height = diagram.least_height - 100 if diagram.has_rows else _HEIGHT
    hint = "Click a mark to see its runs."
    data = solara.use_memo(
        lambda: for_browser(diagram, view.theme, max(height, 200), hint, view.marks), [view]
    )

    def choose(message: dict[str, Any]) -> None:
        if type(message.get("pick")) is int:
            explorer.pick.set(message["pick"])

    pick = explorer.pick.value
    parts = [DiagramView.element(diagram=data, chosen=pick, heard=choose)]  # type: ignore[attr-defined]
    if pick in picks:
        parts.append(Runs(view, pick, explorer))
    return tag("div", *parts, classes="figure")


@solara.component
def Runs(view: View, pick: int, explorer: Explorer) -> solara.Element:
    study = view.study
    diagram, notable = solara.use_memo(lambda: runs_behind(study, pick, view.outcome), [view, pick])
    height = _STRIP_HEIGHT if diagram.has_rows else _SCATTER_HEIGHT
    hint = "Click one to open it in Play."
    data = solara.use_memo(lambda: for_browser(diagram, view.theme, height, hint), [view, pick])

    def opening(point: int, run: int) -> Callable[[], None]:
        return lambda: explorer.play(study.replay(point, run))

    def choose(message: dict[str, Any]) -> None:
        if type(message.get("pick")) is int and message["pick"] in diagram.marks[0].picks:
            opening(*divmod(message["pick"], study.runs))()

    buttons = [tag("span", "Open in Play")] if notable else []
    buttons += [Button(text, opening(*place)) for text, place in notable.items()]
    if isinstance(study, Sweep) and (finer := study.around(pick)):
        buttons.append(Button("Refine around here", lambda: explorer.refine(finer), "button refine"))
    return tag(
        "section",
        DiagramView.element(diagram=data, heard=choose),  # type: ignore[attr-defined]
        tag("div", *buttons, classes="downloads"),
        Button("×", lambda: explorer.pick.set(-1), "icon-button close", aria_label="Close the runs"),
        classes="runs",
        aria_label="The runs",
    )


def answer(study: Fit, explorer: Explorer) -> solara.Element:
    """A finished fit's best setting."""
    words = tag("p", tag("strong", "Best setting. "), study.describe(list(study.best_values.values())) + ".")
    button = Button("Open in Play", lambda: explorer.play(study.best), "button primary")
    return tag("div", words, button, classes="notice answer", data_testid="answer").key("answer")
