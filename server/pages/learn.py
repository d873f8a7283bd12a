"""The Learn page: a model's guide, beside its lessons."""

from functools import cache
from typing import Any

import solara

from ...experiments.scenarios.link import to_link
from ...models import Model
from ..components import link, tag
from ..lesson_files import load_guide, render_markdown
from ..lessons import lessons_for


@cache
def _guide(model_id: str) -> str:
    return render_markdown(load_guide(model_id))


@solara.component
def LearnPage(model: type[Model[Any, Any]]) -> solara.Element:
    about = model.about
    lessons = [
        tag(
            "li",
            link(to_link(lesson.runs[0].scenario, lesson=lesson.name), lesson.title),
            tag("p", lesson.question),
            tag("p", f"{lesson.minutes} minutes", classes="muted"),
        )
        for lesson in lessons_for(about.id)
    ]
    return tag(
        "div",
        solara.HTML(tag="article", unsafe_innerHTML=_guide(about.id), classes=["card", "prose"]),
        tag(
            "div",
            tag("h2", "Guided lessons"),
            tag("ul", *lessons, classes="lesson-cards"),
            tag("h2", "The paper"),
            tag("p", about.citation, classes="muted"),
            classes="learn-side",
        ),
        classes="page learn",
    )
