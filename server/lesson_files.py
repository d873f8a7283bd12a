"""Guided lessons: Markdown files that begin with a prediction and its runs, in TOML between +++ lines."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt

from ..assets import PAPERS
from ..experiments.scenarios.files import MEGABYTE, decode_text, read_bytes
from ..experiments.scenarios.scenario import Scenario
from ..models import REGISTRY, get_model
from ..models.core import Change, InputError, quote, unknown
from ..models.registry import find_model
from .markup import render_markdown

__all__ = ["Lesson", "Run", "load_guide", "load_lessons", "parse_lesson", "render_markdown"]

MAX_RUNS = 4
_NOT_LESSONS = ("guide.md", "readme.md")
_FRONT = re.compile(r"\s*\+\+\+[ \t]*\n(.*?)^\+\+\+[ \t]*$(.*)", re.DOTALL | re.MULTILINE)
_ENTRIES: tuple[str, ...] = (
    "title",
    "model",
    "minutes",
    "map",
    "charts",
    "question",
    "options",
    "answer",
    "runs",
)
_ENTRIES += ("holds_under", "otherwise")
_RUN_ENTRIES = ("label", "preset", "reading", "seed", "parameters", "changes")
_SECTIONS = ("Watch", "Explain", "Discuss")
_NOUNS = {str: "text in quotes", int: "a whole number", dict: "a table", list: "a list in [brackets]"}
_REQUIRED: Any = object()


@dataclass(frozen=True)
class Run:
    """What one button of a lesson sets up."""

    label: str
    scenario: Scenario


@dataclass(frozen=True)
class Lesson:
    """`name` is the file's stem. An empty `map` or `charts` means the model's usual ones.

    `intro`, `watch`, `explain` and `discuss` are Markdown; every other text is plain.
    """

    name: str
    model: str
    title: str
    minutes: int
    map: str
    charts: tuple[str, ...]
    question: str
    options: tuple[str, ...]
    answer: str
    runs: tuple[Run, ...]
    intro: str
    watch: str
    explain: str
    discuss: str
    holds_under: tuple[str, ...] = ()
    """The readings under which the answer is right. Empty if the lesson does not say."""
    otherwise: str = ""
    """What happens under the other readings."""

    @property
    def robustness(self) -> str:
        """A sentence on whether the answer holds under every reading."""
        if not self.holds_under:
            return ""
        readings = get_model(self.model).readings
        failing = [f"“{reading.title}”" for reading in readings if reading.name not in self.holds_under]
        if not failing:
            return "This answer holds under every reading of the paper."
        verdict = (
            f"This answer depends on how the paper is read: it does not hold under {' or '.join(failing)}."
        )
        return f"{verdict} {self.otherwise}".strip()


def load_lessons(
    extra_folder: Path | None = None, *, model: str | None = None, reading: str = ""
) -> list[Lesson]:
    """Our lessons and then a teacher's, for one `model` or for all. A model's lessons differ in name.

    `reading` is for the runs that name none.
    """
    paths = [path for name in ([model] if model else REGISTRY) for path in _lesson_files(_folder(name))]
    if extra_folder is not None:
        paths += _teachers_files(Path(extra_folder))
    lessons: dict[tuple[str, str], Lesson] = {}
    for lesson in (_read(path, reading) for path in paths):
        name, copies = lesson.name, 1
        while (lesson.model, name) in lessons:
            copies += 1
            name = f"{lesson.name}-{copies}"
        lessons[lesson.model, name] = replace(lesson, name=name)
    return [lesson for lesson in lessons.values() if model in (None, lesson.model)]


def load_guide(model_id: str) -> str:
    """What the model is and how it works, as Markdown. A model may have none."""
    path = _folder(model_id) / "guide.md"
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def parse_lesson(name: str, text: str, reading: str = "") -> Lesson:
    """The lesson that `text` holds, or an `InputError`."""
    front, body = _split(text)
    _check_names("entry", front, _ENTRIES)
    model = _entry(front, "model", str)
    views = get_model(model).views
    map_name, charts = _entry(front, "map", str, ""), _texts(front, "charts", [])
    _check_names("map", [map_name] if map_name else [], [view.name for view in views.maps])
    _check_names("chart", charts, [view.name for view in views.charts])
    options, answer = _texts(front, "options"), _entry(front, "answer", str)
    if len(options) < 2 or len(set(options)) < len(options):
        raise InputError("The options must be two or more different predictions.")
    if answer not in options:
        raise InputError(f"The answer {quote(answer)} is not among the options: copy one of them exactly.")
    minutes = _entry(front, "minutes", int, 10)
    if minutes < 1:
        raise InputError(f"minutes cannot be {quote(minutes)}: it must be 1 or more.")
    title, question = _entry(front, "title", str), _entry(front, "question", str)
    runs = _runs(model, front, reading)
    return Lesson(
        *(name, model, title, minutes, map_name, charts, question, options, answer, runs, *_parts(body)),
        holds_under=tuple(
            get_model(model).find_reading(each).name for each in _texts(front, "holds_under", [])
        ),
        otherwise=_entry(front, "otherwise", str, ""),
    )


def _folder(model_id: str) -> Path:
    find_model(model_id)
    return PAPERS / model_id


def _lesson_files(folder: Path) -> list[Path]:
    """In the order of their numbers, 2 before 10, and without the hidden copies that editors leave."""
    paths = [
        path
        for path in folder.rglob("*.[mM][dD]")
        if path.is_file()
        and path.name.lower() not in _NOT_LESSONS
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(9), path.as_posix().lower()))


def _teachers_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{quote(str(folder), 200)} is not a folder: name the one that holds your lessons.")
    if not (paths := _lesson_files(folder)):
        raise InputError(f"The folder {quote(str(folder), 200)} holds no lessons: they are .md files.")
    return paths


def _read(path: Path, reading: str) -> Lesson:
    try:
        return parse_lesson(path.stem, decode_text(read_bytes(path, MEGABYTE, "file")), reading)
    except InputError as error:
        raise InputError(f"Lesson {quote(str(path), 200)}: {error}") from None


def _split(text: str) -> tuple[dict[str, Any], str]:
    if not (match := _FRONT.match(text)):
        raise InputError("It must begin with its settings, between two lines of +++.")
    lines_before = "\n" * text.count("\n", 0, match.start(1))  # so that errors give the file's line
    try:
        return tomllib.loads(lines_before + match[1]), match[2]
    except (ValueError, RecursionError) as error:
        raise InputError(f"Its settings are not valid TOML: {str(error)[:200]}.") from None


def _check_names(what: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in names:
        if name not in known:
            raise unknown(what, name, known)


def _entry(table: Mapping[str, Any], key: str, kind: type, default: Any = _REQUIRED) -> Any:
    value = table.get(key, default)
    if value is _REQUIRED or (default is _REQUIRED and value == ""):
        raise InputError(f"The entry '{key}' is missing: add it as {_NOUNS[kind]}.")
    if type(value) is not kind:
        raise InputError(f"{key} cannot be {quote(value)}: it must be {_NOUNS[kind]}.")
    return value


def _texts(table: Mapping[str, Any], key: str, default: Any = _REQUIRED) -> tuple[str, ...]:
    items = _entry(table, key, list, default)
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"Each of the {key} must be text in quotes.")
    return tuple(items)


def _runs(model: str, front: Mapping[str, Any], reading: str) -> tuple[Run, ...]:
    tables = front.get("runs")
    if not isinstance(tables, list) or not 1 <= len(tables) <= MAX_RUNS:
        raise InputError(f"It needs 1 to {MAX_RUNS} runs, each under a line [[runs]].")
    runs = []
    for number, table in enumerate(tables, 1):
        try:
            runs.append(_run(model, table, reading))
        except InputError as error:
            raise InputError(f"Run {number}: {error}") from None
    return tuple(runs)


def _run(model: str, table: object, reading: str) -> Run:
    if not isinstance(table, dict):
        raise InputError("It must be a table under a line [[runs]].")
    _check_names("entry", table, _RUN_ENTRIES)
    changes = _entry(table, "changes", list, [])
    if not all(isinstance(change, dict) and "period" in change for change in changes):
        raise InputError("Each change must be a table with a period, such as { period = 100, name = 1 }.")
    made = [Change(change.pop("period"), change) for change in changes]
    values, preset = _entry(table, "parameters", dict, {}), _entry(table, "preset", str, "")
    reading = _entry(table, "reading", str, reading)
    scenario = Scenario.of(model, values, table.get("seed", 1), made, preset, reading)
    return Run(_entry(table, "label", str), scenario)


def _parts(body: str) -> tuple[str, str, str, str]:
    """The text before the three sections, and each of them. Other headings stay in the text."""
    tokens, lines = MarkdownIt().parse(body), body.split("\n")
    found = [
        (tokens[position + 1].content.capitalize(), token.map[0], token.map[1])
        for position, token in enumerate(tokens)
        if token.type == "heading_open" and token.map
    ]
    headings = [heading for heading in found if heading[0] in _SECTIONS]
    if tuple(heading[0] for heading in headings) != _SECTIONS:
        raise InputError("It needs the headings ## Watch, ## Explain and ## Discuss, once each and in order.")
    starts = [0, *(after for _, _, after in headings)]
    ends = [*(before for _, before, _ in headings), len(lines)]
    intro, watch, explain, discuss = (
        "\n".join(lines[a:b]).strip() for a, b in zip(starts, ends, strict=True)
    )
    return intro, watch, explain, discuss
