"""What every model's guide and lessons must have."""

import ast
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from innolab.models import REGISTRY, get_model
from innolab.server.lesson_files import load_guide, load_lessons, render_markdown
from innolab.server.pages.steps import equations_of, steps_of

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


def test_each_lesson_says_under_which_readings_its_answer_holds(model):
    readings = {reading.name for reading in get_model(model).readings}
    for lesson in load_lessons(model=model):
        assert "default" in lesson.holds_under, lesson.name
        everywhere = {*lesson.holds_under} == readings
        assert ("every reading" in lesson.robustness) == everywhere == (not lesson.otherwise), lesson.name


def test_each_lesson_is_looked_up_by_a_test_that_asserts(model):
    """Its name must be a value in the code of the paper's lesson tests: a comment would prove nothing."""
    tree = ast.parse((Path(__file__).parent / f"test_{model}.py").read_text(encoding="utf-8"))
    values = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert [lesson.name for lesson in load_lessons(model=model) if lesson.name not in values] == []


def test_every_equation_stands_beside_a_rule_of_the_period(model):
    kind = get_model(model)
    listings = {listing.name: listing for step in steps_of(kind) for listing in step.listings}
    equations = equations_of(kind)
    assert len(equations) >= 4 and equations.keys() - listings.keys() == set()
    for name in equations:
        assert f"def {name.rpartition('.')[2]}(" in listings[name].code
        for latex in listings[name].latex:
            page = render_markdown(f"$${latex}$$")
            assert "<math" in page and "\\" not in page, latex
