"""Model files that the host has named, loaded again whenever they are saved."""

import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from ..models import InputError, register
from ..models.errors import explain
from ..models.model_file import FILES_READ, read_model_file
from ..models.packing import remember_source
from ..models.registry import ModelClass, find_model

TRIAL_PERIODS = 25
TRIAL_SECONDS = 0.5
_SETTLE_SECONDS = 0.1  # some editors save in several writes


@dataclass
class _Watched:
    name: str
    """As the host typed it."""
    file: Path
    stamps: dict[Path, tuple[int, int]] = field(default_factory=dict)
    mistake: str = ""


_watched: dict[str, _Watched] = {}
_lock = threading.Lock()


def watch(path: str | Path) -> str:
    """Load a model file and return its model's id, or raise an `InputError` that gives the line at fault."""
    kind, model_id, file = read_model_file(path)
    if model_id in _watched:
        other = _watched[model_id].name
        raise InputError(f"{path} and {other} are both called {model_id}: rename one, or change its id.")
    _try_out(kind)
    register(kind, model_id, file)
    _watched[model_id] = _Watched(str(path), file.resolve(), _stamps(file.resolve()))
    return model_id


def watched(model_id: str) -> bool:
    return model_id in _watched


def check(model_id: str) -> str:
    """Load the model again if a file of its has been saved. Returns any mistake in the saved one."""
    if model_id not in _watched:
        return ""
    entry = _watched[model_id]
    with _lock:
        stamps = _stamps(entry.file)
        saved_ago = abs(time.time() - max((ns for ns, _ in stamps.values()), default=0) / 1e9)
        if stamps != entry.stamps and saved_ago > _SETTLE_SECONDS:
            entry.mistake = _reload(model_id, entry)
            entry.stamps = _stamps(entry.file) | stamps
        return entry.mistake


def _reload(model_id: str, entry: _Watched) -> str:
    try:
        kind, new_id, file = read_model_file(entry.name)
        if new_id != model_id:
            raise InputError(
                f"{file.name} now calls its model {new_id}: restart innolab to give it that page."
            )
        _try_out(kind)
    except InputError as error:
        for name, lines in getattr(find_model(model_id), "sources", {}).items():
            remember_source(name, lines)  # those of the version that goes on running
        return str(error)
    register(kind, model_id, file)
    return ""


def _try_out(kind: ModelClass) -> None:
    """Most mistakes show only when the rules run. In plain Python they show at once, and with their line."""
    deadline = time.monotonic() + TRIAL_SECONDS
    try:
        model = kind(rng=1, compiled=False)
        model.step()
        while model.running and model.period < TRIAL_PERIODS and time.monotonic() < deadline:
            model.step()
        model.summary()
        for view in kind.views.maps:
            view.draw(model)
    except Exception as error:
        raise InputError(explain(error, locate=True)) from None
    drawn = {line.series for chart in kind.views.charts for line in chart.lines}
    if missing := sorted(drawn - {*model.columns}):
        raise InputError(f"A chart of {kind.__name__} draws {missing[0]!r}, which is not among its Series.")


def _stamps(file: Path) -> dict[Path, tuple[int, int]]:
    stamps = {}
    for path in list(FILES_READ[file]):
        try:
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_size
        except OSError:
            stamps[path] = 0, 0
    return stamps
