"""`innolab export`: a run or a lesson as one page."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .console import say
from .options import Force, takes_scenario, variations

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario
    from ..server.lesson_files import Lesson


@takes_scenario
def export(
    scenario: "Scenario",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="The .html file to write.")] = None,
    lesson: Annotated[
        str | None, typer.Option(metavar="NAME", help="Record a lesson: one of the model's, or a .md file.")
    ] = None,
    lessons: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also look for --lesson among your own.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[=VALUES]", help="One slider to record, at A,B,C or START:STOP:COUNT."),
    ] = None,
    force: Force = False,
) -> None:
    """Record a run or a lesson as one page that plays with no server, Python or network."""
    from ..experiments.scenarios.files import check_writable, write_atomic
    from ..models import InputError
    from ..server.live.recording import Recording, slider_values

    if lessons and lesson is None:
        raise InputError("--lessons says where to find a lesson: add --lesson NAME.")
    chosen = None if lesson is None else _find(lesson, lessons, scenario)
    scenario = chosen.runs[0].scenario if chosen else scenario
    sliders = [(name, slider_values(scenario, name, given)) for name, given in variations(vary).items()]
    if len(sliders) > 1:
        raise InputError("A recording has one slider: give --vary once.")
    recording = Recording(scenario, chosen, sliders[0] if sliders else None)
    out = out or Path(recording.file_name)
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A recording is a web page: end the name of --out with .html, not '{out.suffix}'.")
    check_writable(out, force)
    page = recording()
    write_atomic(out, page, force)
    say(f"Saved {out} ({len(page) / 1e6:.1f} MB). Open it in a browser.")


def _find(name: str, folder: Path | None, scenario: "Scenario") -> "Lesson":
    """A lesson sets up its own runs, so of the scenario's options only the reading can apply."""
    from ..experiments.scenarios.files import MEGABYTE, decode_text, read_bytes
    from ..experiments.scenarios.scenario import Scenario
    from ..models import InputError
    from ..server.lesson_files import load_lessons, parse_lesson
    from ..server.live.recording import find_lesson

    reading = scenario.reading
    if scenario != Scenario.of(scenario.ref, reading=reading or None):
        raise InputError("A lesson brings its own runs: with --lesson, leave out all settings but --reading.")
    if not name.lower().endswith(".md"):
        return find_lesson(name, load_lessons(folder, model=scenario.model, reading=reading))
    lesson = parse_lesson(Path(name).stem, decode_text(read_bytes(name, MEGABYTE, "lesson")), reading)
    if lesson.model != scenario.model:
        raise InputError(f"That lesson is for {lesson.model}, not {scenario.model}.")
    return lesson
