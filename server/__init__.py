"""The dashboard, and the live view for notebooks."""

from typing import TYPE_CHECKING, Any

from ..models import aliases  # noqa: F401

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario
    from ..models import Model
    from .live.widget import LiveView


def show(subject: "Model[Any, Any] | Scenario") -> "LiveView":
    """The dashboard's live view of a model or a scenario, for a notebook cell.

    It replays the model up to its present period, so playing leaves the original as it is.
    """
    from .live.widget import LiveView  # Solara reads its settings on import, which `launch` sets first

    return LiveView.of(subject)
