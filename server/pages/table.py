"""The Table tab: a visitor's input-output table, from the file to a running economy."""

from collections.abc import Callable
from typing import Any

import anywidget
import solara
import traitlets
from solara.server import kernel_context

from ...experiments.scenarios.scenario import Scenario
from ...models import Model
from ..resources import script
from .table_desk import Desk


class TableView(anywidget.AnyWidget):
    _esm = script("table/main.js")
    desk = traitlets.Instance(Desk)
    open_scenario = traitlets.Callable()

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._reply)

    def _reply(self, _widget: Any, message: Any, buffers: list[Any]) -> None:
        if not isinstance(message, dict):
            return
        self.send(self.desk.handle(message, buffers[0] if buffers else b""))
        if message.get("type") == "run" and (scenario := self.desk.scenario):
            self.open_scenario(scenario)


@solara.component
def TablePage(model: type[Model[Any, Any]], open_scenario: Callable[[Scenario], None]) -> solara.Element:
    # The desk belongs to the visitor rather than the page, so it is as they left it when they come back.
    desks = kernel_context.get_current_context().user_dicts.setdefault(__name__, {})
    desk = desks.setdefault(model.about.id, Desk(model))
    return TableView.element(desk=desk, open_scenario=open_scenario)  # type: ignore[attr-defined]
