"""The widget that carries a session's messages, in the dashboard and in notebooks."""

from typing import Any, Self

import anywidget
import traitlets

from ...experiments.scenarios.scenario import Scenario
from ...models import Model, get_model
from ..resources import live_css, live_script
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
        kind, own_classes = type(subject), subject.agent_classes

        def build(scenario: Scenario) -> Model[Any, Any]:
            options: dict[str, Any] = {"agent_classes": own_classes, "compiled": subject.compiled}
            return kind(rng=scenario.seed, changes=scenario.changes, **options, **scenario.values)

        scenario = Scenario.from_model(subject)
        session = Session(
            scenario, build if own_classes or kind is not get_model(scenario.model) else Scenario.build
        )
        session.run.load(scenario, subject.period)
        return cls(session=session)

    @property
    def model(self) -> Model[Any, Any]:
        """The economy on screen."""
        return self.session.run.model

    def _reply(self, _widget: Any, message: Any, _buffers: Any) -> None:
        if isinstance(message, dict):
            self.send(*self.session.handle(message))
