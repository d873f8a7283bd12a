"""What every model's guide and lessons must have."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from innolab.models import REGISTRY
from innolab.server.lesson_files import load_guide, load_lessons, render_markdown

HEADINGS = ["What it is", "How it works", "What to notice", "Where we depart from the paper"]
ARGUMENTS = {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "mover": 2, "munder": 2, "munderover": 3}

pytestmark = pytest.mark.parametrize("model", REGISTRY)


def test_the_guide_has_its_four_parts_and_typeset_equations(model):
    guide = load_guide(model)
    assert re.findall(r"^## (.*)", guide, re.MULTILINE) == HEADINGS
    assert '<math display="block">' in render_markdown(guide)


def test_there_are_three_short_lessons_or_more(model):
    lessons = load_lessons(model=model)
    assert len(lessons) >= 3
    for lesson in lessons:
        assert 5 <= lesson.minutes <= 10, lesson.name
        assert lesson.intro and lesson.watch and lesson.explain and "?" in lesson.discuss, lesson.name


def test_a_lesson_shows_only_charts_that_apply_to_one_of_its_runs(model):
    for lesson in load_lessons(model=model):
        for chart in lesson.runs[0].scenario.model_class.views.charts:
            if chart.name in lesson.charts and chart.when:
                assert any(chart.when(run.scenario.params) for run in lesson.runs), (lesson.name, chart.name)


def test_all_maths_renders(model):
    parts = [(x.intro, x.watch, x.explain, x.discuss) for x in load_lessons(model=model)]
    for text in [load_guide(model), *map("\n\n".join, parts)]:
        page = render_markdown(text)
        assert "math-error" not in page
        tree = ElementTree.fromstring(f"<div>{page}</div>")
        # A stray dollar is maths that was not recognised, and a backslash a command that was not.
        assert not re.findall(r".{0,30}[$\\].{0,30}", "".join(tree.itertext()))
        for element in tree.iter():
            assert len(element) == ARGUMENTS.get(element.tag, len(element)), ElementTree.tostring(element)


def test_each_lessons_claims_have_a_test(model):
    tests = (Path(__file__).parent / f"test_{model}.py").read_text(encoding="utf-8")
    assert [lesson.name for lesson in load_lessons(model=model) if lesson.name not in tests] == []
