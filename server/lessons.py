"""The lessons that this server offers: ours, and the teacher's folder if one was given."""

import os
from functools import cache
from pathlib import Path

from .launch import LESSONS_VARIABLE
from .lesson_files import Lesson, load_lessons


@cache
def _all_lessons() -> list[Lesson]:
    folder = os.environ.get(LESSONS_VARIABLE)
    return load_lessons(Path(folder) if folder else None)


def lessons_for(model_id: str) -> list[Lesson]:
    return [lesson for lesson in _all_lessons() if lesson.model == model_id]
