"""The Solara app: its routes, and the bar above every page."""

from typing import Any

import solara
import solara.lab
from reacton.ipyvue import use_event

from ..experiments.scenarios.scenario import Scenario
from ..models import REGISTRY, Model, all_models, get_model
from . import reloading
from .components import link, tag
from .live.session import Session
from .live.widget import LiveView
from .pages.home import HomePage
from .pages.learn import LearnPage
from .resources import page_css
from .visits import kept


def _tabs(model: type[Model[Any, Any]]) -> dict[str, str]:
    tabs = {"": "Play", "learn": "Learn", "experiment": "Experiment"}
    if model.about.id in REGISTRY:
        tabs["paper"] = "Paper"
    if model.values_from_table:
        tabs["table"] = "Your table"
    return tabs


@solara.component
def ThemeButton() -> solara.Element:
    dark = solara.lab.use_dark_effective()
    label = "Switch to the light theme" if dark else "Switch to the dark theme"
    icon = solara.v.Icon(children=["mdi-white-balance-sunny" if dark else "mdi-weather-night"])
    button = tag("button", icon, classes="icon-button", aria_label=label, title=label, data_theme_switch="")
    use_event(button, "click", lambda *_: setattr(solara.lab.theme, "dark", not dark))
    return button


def _bar(model: type[Model[Any, Any]] | None, current: str) -> solara.Element:
    parts = [link("/", tag("span", classes="logo"), "innolab", classes="brand")]
    if model:
        about = model.about
        tabs = [
            link(
                f"/{about.id}/{path}".rstrip("/"), title, aria_current="page" if path == current else "false"
            )
            for path, title in _tabs(model).items()
        ]
        parts += [
            tag("div", tag("h1", about.title), tag("p", about.question), classes="bar-title"),
            tag("nav", *tabs, aria_label="Sections"),
        ]
    return tag("header", *parts, ThemeButton(), classes="bar")


@solara.component
def PlayPage(session: Session) -> solara.Element:
    return LiveView.element(session=session)  # type: ignore[attr-defined]


@solara.component
def ModelPage(model: type[Model[Any, Any]], tab: str) -> solara.Element:
    model_id = model.about.id
    session = kept(("play", model_id), lambda: Session(Scenario.of(model_id), served=True), Session.close)
    router = solara.use_router()

    def open_scenario(scenario: Scenario) -> None:
        session.run.load(scenario)
        router.push(f"/{model_id}")

    # Each is imported at its first visit: between them they load matplotlib, SALib and statsmodels.
    if tab == "experiment":
        from .pages.experiment import ExperimentPage

        return ExperimentPage(model, session.run.scenario)
    if tab == "paper":
        from .pages.paper import PaperPage

        return PaperPage(model)
    if tab == "table":
        from .pages.table import TablePage

        return TablePage(model, open_scenario)
    return LearnPage(model) if tab == "learn" else PlayPage(session)


@solara.component
def Shell() -> solara.Element:
    model_id, tab = [*solara.use_router().parts, ""][:2]
    reloading.check(model_id)  # a saved file gives a new class under the same id
    model = get_model(model_id) if model_id else None
    solara.use_memo(_set_colours, [])
    body = ModelPage(model, tab).key(model_id) if model else HomePage()
    return tag(
        "div",
        solara.Title(f"{model.about.title} · innolab" if model else "innolab"),
        solara.Style(page_css()),
        _bar(model, tab),
        tag("main", body),
        classes="shell",
    )


def _set_colours() -> None:
    """Vuetify's controls take the accent of `base.css`."""
    solara.lab.theme.themes.light.primary = "#0a63a8"
    solara.lab.theme.themes.dark.primary = "#6cb8f0"


@solara.component
def Layout(children: list[solara.Element]) -> solara.Element:
    """In place of Solara's own app bar."""
    return tag("div", *children)


routes = [
    solara.Route("/", component=Shell, layout=Layout),
    *(
        solara.Route(
            model.about.id,
            children=[solara.Route(path or "/", component=Shell) for path in _tabs(model)],
        )
        for model in all_models()
    ),
]
