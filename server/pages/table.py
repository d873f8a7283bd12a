"""The Table tab: a visitor's input-output table, from the file to a running economy."""

from collections.abc import Callable
from typing import Any

import anywidget
import solara
import traitlets

from ...experiments.scenarios.scenario import Scenario
from ...models import Model
from ..resources import script
from ..visits import kept
from .table_state import TableState


class TableView(anywidget.AnyWidget):
    _esm = script("table/main.js")
    desk = traitlets.Instance(TableState)
    open_scenario = traitlets.Callable()

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._reply)

    def _reply(self, _widget: Any, message: Any, buffers: list[Any]) -> None:
        if not isinstance(message, dict):
            return
        self.send(self.desk.handle(message, *buffers[:2]))
        if message.get("type") == "run" and (scenario := self.desk.scenario):
            self.open_scenario(scenario)


@solara.component
def TablePage(model: type[Model[Any, Any]], open_scenario: Callable[[Scenario], None]) -> solara.Element:
    state = kept(("table", model.about.id), lambda: TableState(model))
    return TableView.element(desk=state, open_scenario=open_scenario)  # type: ignore[attr-defined]
