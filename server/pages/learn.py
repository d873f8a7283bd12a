"""The Learn page: a model's guide beside its lessons, and then its period, step by step."""

import inspect
from functools import lru_cache
from html import escape
from typing import Any

import solara

from ...experiments.scenarios.link import to_link
from ...models import REGISTRY, Model, get_model
from ...models.registry import Ref, find_model
from ..components import link, tag
from ..lesson_files import load_guide, render_markdown
from ..lessons import lessons_for
from .steps import Listing, paper_of, steps_of


@lru_cache(16)
def _guide(ref: Ref) -> str:
    """An own model's guide is its docstring, and then that of the paper which it varies."""
    model = get_model(ref)
    own = "" if model.about.id in REGISTRY else inspect.cleandoc(model.__doc__ or "")
    paper = paper_of(model)
    parts = [f"## {model.about.title}\n\n{own}" if own else "", load_guide(paper) if paper else ""]
    return render_markdown("\n\n".join(parts).strip() or model.about.question)


@lru_cache(16)
def _steps(ref: Ref) -> str:
    items = []
    for step in steps_of(get_model(ref)):
        places = dict.fromkeys(listing.source for listing in step.listings if listing.source)
        summary = f"<summary>{escape(step.title)} <small>{escape(' · '.join(places))}</small></summary>"
        body = _highlighted(step.code) + "".join(map(_listing, step.listings))
        items.append(f"<li><details>{summary}{body}</details></li>")
    about = "This is the code that runs. Open a step to see its rules, each beside its equation."
    return f"<h2>One period, step by step</h2><p class='muted'>{about}</p><ol>{''.join(items)}</ol>"


def _listing(listing: Listing) -> str:
    maths = "".join(render_markdown(f"$${latex}$$") for latex in listing.latex)
    return (
        f"<div class='rule-source'><div><p><b>{escape(listing.name)}</b> "
        f"<small>{escape(listing.file)}</small></p>"
        f"{_highlighted(listing.code)}</div><div><p><b>{escape(listing.source)}</b></p>{maths}</div></div>"
    )


def _highlighted(code: str) -> str:
    from pygments import highlight
    from pygments.formatters import HtmlFormatter
    from pygments.lexers import PythonLexer

    return f"<pre tabindex='0'>{highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))}</pre>"


@solara.component
def LearnPage(model: type[Model[Any, Any]]) -> solara.Element:
    about, ref = model.about, find_model(model)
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
        solara.HTML(tag="article", unsafe_innerHTML=_guide(ref), classes=["card", "prose"]),
        tag(
            "div",
            *([tag("h2", "Guided lessons"), tag("ul", *lessons, classes="lesson-cards")] if lessons else []),
            tag("h2", "The paper"),
            tag("p", about.citation, classes="muted"),
            classes="learn-side",
        ),
        solara.HTML(tag="section", unsafe_innerHTML=_steps(ref), classes=["card", "steps"]),
        classes="page learn",
    )
