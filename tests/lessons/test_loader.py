"""A teacher's own lessons, as they are really written and saved, and the text in them."""

from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import InputError
from innolab.models.core import Change
from innolab.server.lesson_files import load_guide, load_lessons, parse_lesson, render_markdown

LESSON = """+++
title = "Café économie"
model = "islands"
minutes = 5
map = "sea"
charts = ["gdp"]
question = "Which?"
options = ["This", "That"]
answer = "That"

[[runs]]
label = "Quiet"
preset = "no_news"
seed = 7
parameters = { periods = 50 }
changes = [{ period = 10, signal_decay = 0 }]
+++
The setting, déjà vu.
## Watch
Look.
```
## Explain
```
## Explain
Because.
### In detail
More.
## Discuss
Why?
"""


def teachers(folder):
    return load_lessons(folder, model="islands")[len(load_lessons(model="islands")) :]


def test_a_lesson_is_read_whole():
    lesson = parse_lesson("mine", LESSON)
    assert (lesson.title, lesson.minutes, lesson.map, lesson.charts) == ("Café économie", 5, "sea", ("gdp",))
    assert (lesson.question, lesson.options, lesson.answer) == ("Which?", ("This", "That"), "That")
    scenario = Scenario.of("islands", {"periods": 50}, 7, [Change(10, {"signal_decay": 0})], "no_news")
    assert [(run.label, run.scenario) for run in lesson.runs] == [("Quiet", scenario)]
    assert (lesson.intro, lesson.watch) == ("The setting, déjà vu.", "Look.\n```\n## Explain\n```")
    assert (lesson.explain, lesson.discuss) == ("Because.\n### In detail\nMore.", "Why?")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_like_a_clean_one(tmp_path, encoding):
    (tmp_path / "mine.MD").write_bytes(("\n" + LESSON).replace("\n", "\r\n").encode(encoding))
    assert teachers(tmp_path) == [parse_lesson("mine", LESSON)]


def test_a_folder_is_searched_in_order_and_names_stay_apart(tmp_path):
    for name in ("a/10-last.md", "a/2-first.md", "b/2-first.md", "c/1-lock-in.md"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(LESSON, encoding="utf-8")
    for name in ("README.md", "guide.md", "._2-first.md", "notes.txt"):
        (tmp_path / name).write_text("Not a lesson.")
    assert [x.name for x in teachers(tmp_path)] == ["2-first", "10-last", "2-first-2", "1-lock-in-2"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("+++\ntitle", "title", "must begin with its settings"),
        ("minutes = 5", "minutes = five", "line 4"),
        ("minutes = 5", 'minutes = "5"', "must be a whole number"),
        ("minutes = 5", "minutes = 0", "1 or more"),
        ("minutes", "minuets", "Did you mean 'minutes'"),
        ('question = "Which?"', "", "'question' is missing"),
        ('"islands"', '"island"', "Did you mean 'islands'"),
        ('"sea"', '"seas"', "Unknown map 'seas'"),
        ('["gdp"]', '["gdb"]', "Unknown chart 'gdb'"),
        ('["gdp"]', '"gdp"', "must be a list"),
        ('["This", "That"]', '["That"]', "two or more"),
        ('["This", "That"]', "[1, 2]", "text in quotes"),
        ('answer = "That"', 'answer = "Those"', "not among the options"),
        ("[[runs]]", "[runs]", "1 to 4 runs"),
        ("[[runs]]", '[[runs]]\nlabel = "More"\n' * 4 + "[[runs]]", "1 to 4 runs"),
        ("no_news", "nonews", "Run 1: Unknown preset"),
        ("seed = 7", "seed = -7", "Run 1: The seed"),
        ("periods = 50", "periods = 0", "Run 1: periods cannot be 0"),
        ("period = 10, ", "", "with a period"),
        ("signal_decay = 0", "n_agents = 5", "cannot change during a run"),
        ("## Discuss", "## Debate", "## Discuss"),
    ],
)
def test_a_wrong_lesson_is_refused_by_file_and_cause(tmp_path, old, new, cause):
    (tmp_path / "wrong.md").write_text(LESSON.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        teachers(tmp_path)
    message = str(refusal.value)
    assert "wrong.md" in message and cause in message and "\n" not in message


def test_a_missing_or_empty_folder_and_a_huge_file_are_refused(tmp_path):
    with pytest.raises(InputError, match="not a folder"):
        teachers(tmp_path / "nowhere")
    with pytest.raises(InputError, match="holds no lessons"):
        teachers(tmp_path)
    (tmp_path / "huge.md").write_text(LESSON + "more " * 300_000, encoding="utf-8")
    with pytest.raises(InputError, match=r"huge\.md.*too large"):
        teachers(tmp_path)


def test_a_guide_is_found_by_model_and_never_by_path():
    with pytest.raises(InputError, match="Unknown model"):
        load_guide("../lessons/islands")


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, len(LESSON)), st.integers(0, 12), st.text('[]{}"=,.\n+#1a', max_size=4))
def test_a_mistyped_lesson_is_read_or_refused_but_never_crashes(position, cut, typed):
    try:
        lesson = parse_lesson("mine", LESSON[:position] + typed + LESSON[position + cut :])
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert lesson.answer in lesson.options and lesson.runs


def test_markdown_has_tables_and_maths_and_leaves_money_alone():
    page = render_markdown("| a |\n|---|\n| $\\alpha < 1$ |\n\n$$\\frac{1}{2}$$\n\nFrom $5 to $10.")
    assert "<table>" in page and "<mi>α</mi><mo>&lt;</mo>" in page
    assert '<math display="block"><mrow><mfrac>' in page and "From $5 to $10." in page


def test_broken_maths_is_shown_as_typed():
    assert '<code class="math-error">x^{&lt;b&gt;}^2</code>' in render_markdown("$x^{<b>}^2$")


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script> <b onclick='x'>bold</b>",
        "[link](javascript:alert(1))",
        r"$\text{<script>alert(1)</script>}$",
        r"$$\text{</math><b onclick='x'>bold</b>}$$",
        r"$\text{&lt;b&gt; &#x3C;b&#x3E; &amp;}$",
        r"$\href{javascript:alert(1)}{x} \style{color:red}{x} \class{y}{x}$",
        r'$\color{red" onclick="x}{y}$',
        r"$\operatorname{<b>} \mbox{<b>} \verb|<b>|$",
        '$$x$$ (a"><b>)',
    ],
)
def test_markup_stays_text(text):
    for element in ElementTree.fromstring(f"<div>{render_markdown(text)}</div>").iter():
        assert element.tag in ("div", "p", "span", "code") or element.tag.startswith("m")
        assert not {"href", "style", "onclick"} & set(element.attrib)
