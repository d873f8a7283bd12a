"""The home page: a card for each model."""

from typing import Any

import solara

from ...models import REGISTRY, Model, all_models
from ..components import link, tag, url
from ..resources import ASSETS
from .steps import paper_of


def _card(model: type[Model[Any, Any]], theme: str) -> solara.Element:
    about = model.about
    picture = f"papers/{paper_of(model)}/picture-{theme}.png"
    image = tag(
        "img", src=url(f"/static/assets/{picture}"), alt=model.views.maps[0].about if model.views.maps else ""
    )
    initial = tag("span", about.title[:1], classes="model-initial", aria_hidden="true")
    return tag(
        "li",
        tag("div", image if (ASSETS / picture).exists() else initial, classes="model-picture"),
        tag("h2", link(f"/{about.id}", about.title)),
        tag("p", about.question, classes="model-question"),
        tag("p", about.citation, classes="model-citation"),
        classes="model-card",
    )


@solara.component
def HomePage() -> solara.Element:
    theme = "dark" if solara.lab.use_dark_effective() else "light"
    own_first = sorted(all_models(), key=lambda model: model.about.id in REGISTRY)
    return tag(
        "div",
        tag("h1", "Where does growth come from?"),
        tag(
            "p",
            "Papers on innovation, each a small economy that runs live. Move a slider, ask what if, "
            "and see which of the published results come out.",
            classes="lead",
        ),
        tag("ul", *(_card(model, theme) for model in own_first), classes="model-cards"),
        classes="home",
    )
