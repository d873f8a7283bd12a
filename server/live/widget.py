"""The widget that carries a session's messages, in the dashboard and in notebooks."""

from typing import Any, Self

import anywidget
import traitlets

from ...experiments.scenarios.scenario import Scenario
from ...models import Model
from ..resources import live_css, live_script
from .run import build_at_once, build_plain
from .session import Session


class LiveView(anywidget.AnyWidget):
    _esm = live_script()
    _css = live_css()
    session = traitlets.Instance(Session)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._reply)

    @classmethod
    def of(cls, subject: Model[Any, Any] | Scenario) -> Self:
        if isinstance(subject, Scenario):
            return cls(session=Session(subject))
        scenario = Scenario.from_model(subject)
        plain_by_choice = not subject.engine.mode and not subject.not_compiled
        session = Session(scenario, build_plain if plain_by_choice else build_at_once)
        session.run.load(scenario, subject.period)
        return cls(session=session)

    @property
    def model(self) -> Model[Any, Any]:
        """The economy on screen."""
        run = self.session.run
        return run.replay.at(run.period)

    def _reply(self, _widget: Any, message: Any, _buffers: Any) -> None:
        if isinstance(message, dict):
            self.send(*self.session.handle(message))
