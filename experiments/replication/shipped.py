"""The result that comes with innolab, and whether the code would still give it.

In assets/papers/<model>, results.json holds the verdicts and a fingerprint, and figures.zip the figures;
those of a reading other than the default have its name added, as in results-closest.json.
The fingerprint is of behaviour, not of source text, so tidying a file does not make a result stale.
"""

import hashlib
import io
import json
import zipfile
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from ...assets import PAPERS
from ...models import get_model
from ...models.core import InputError
from ..scenarios.files import write_atomic
from .assessment import Assessment
from .paper import Cell, Paper
from .plan import job_of

FOLDER = PAPERS
THEMES = ("light", "dark")
LARGEST = 1_500_000
PROBES = 12
TOLERANCE = 1e-6
"""Far above what another processor's rounding does to a run, and far below any change of a rule."""


@dataclass(frozen=True)
class Fingerprint:
    digests: dict[str, str]
    probes: dict[str, dict[str, float]]
    """For some cells, the size of each value measured in the first run."""


@dataclass(frozen=True)
class _File:
    outcome: Assessment
    fingerprint: Fingerprint


def ship(paper: Paper, outcome: Assessment, folder: Path = FOLDER) -> None:
    """Keep `outcome` as the result to show at once, or raise an `InputError` if it is not fit for that."""
    pictures = _zipped(outcome.images)
    contradicted = [id for point in outcome.points for id in point.contradicted]
    faults = {
        "it has fewer runs than the default": outcome.stamp.reduced,
        " ".join(outcome.problems): outcome.problems,
        f"its conclusions contradict the verdicts on {', '.join(contradicted)}": contradicted,
        f"its figures take {len(pictures):,} bytes, over {LARGEST:,}": len(pictures) > LARGEST,
    }
    if found := [fault for fault, present in faults.items() if present]:
        raise InputError(f"The result for {paper.model} cannot be shipped: {'; '.join(found)}.")
    file = _File(replace(outcome, images={}), fingerprint(paper))
    data = TypeAdapter(_File).dump_json(file, exclude_defaults=True, indent=0)
    results, figures = _paths(folder, paper.model, outcome.reading)
    results.parent.mkdir(exist_ok=True)
    write_atomic(figures, pictures, overwrite=True)
    write_atomic(results, data + b"\n", overwrite=True)


def load_shipped(model_id: str, folder: Path = FOLDER, reading: str = "default") -> Assessment | None:
    """The shipped result with its figures, or None if this model has none."""
    results, figures = _paths(folder, model_id, reading)
    if not results.exists():
        return None
    with zipfile.ZipFile(figures) as archive:
        images = {name: archive.read(name) for name in archive.namelist()}
    return replace(_read(results).outcome, images=images)


def load_readings(model_id: str) -> list[Assessment]:
    """The shipped result under each reading, the default first."""
    names = sorted((each.name for each in get_model(model_id).readings), key=lambda name: name != "default")
    return [found for name in names if (found := load_shipped(model_id, reading=name))]


def staleness(paper: Paper, folder: Path = FOLDER) -> list[str]:
    """What has changed since the result was shipped. Empty if it is current."""
    then = _read(_paths(folder, paper.model, paper.reading_name)[0]).fingerprint
    changed = [name for name, digest in _digests(paper).items() if then.digests.get(name) != digest]
    return changed + [
        f"the first run of {name}"
        for name, sizes in then.probes.items()
        if name in paper.cells and not _same(sizes, _probe(paper.cells[name]))
    ]


def fingerprint(paper: Paper) -> Fingerprint:
    """Probes a cell for each measure, and others evenly through the paper."""
    cells = list(paper.cells.values())
    by_measure = {getattr(cell.measure, "func", cell.measure): cell for cell in cells}
    chosen = [*list(by_measure.values())[: 2 * PROBES], *cells[:: -(-len(cells) // PROBES)]]
    return Fingerprint(_digests(paper), {cell.name: _probe(cell) for cell in chosen})


def _paths(folder: Path, model_id: str, reading: str) -> tuple[Path, Path]:
    ending = "" if reading == "default" else f"-{reading}"
    return folder / model_id / f"results{ending}.json", folder / model_id / f"figures{ending}.zip"


def _read(results: Path) -> _File:
    return TypeAdapter(_File).validate_json(results.read_bytes())


def _digests(paper: Paper) -> dict[str, str]:
    words = [(e.title, e.text, e.reading, [d.caption for d in e.drawings]) for e in paper.experiments]
    parts = {
        "the version": version("innolab"),
        "the published rows": [vars(target) for target in paper.published.values()],
        "the cells": {name: _design(cell) for name, cell in paper.cells.items()},
        "the wording": [paper.summary, [repr(c) for c in paper.conclusions], sorted(words)],
        "the null models": [vars(null) for null in paper.nulls],
    }
    return {name: _digest(part) for name, part in parts.items()}


def _design(cell: Cell) -> list[Any]:
    """Defaults are left to the probes, so that adding an option makes nothing stale."""
    return [cell.runs, cell.keep_collapsed, *(job_of(cell, n).scenario.to_dict() for n in (0, cell.runs - 1))]


def _digest(data: Any) -> str:
    # A grid's points may differ in their last digit from one processor to another.
    rounded = json.loads(json.dumps(data, default=list), parse_float=lambda text: f"{float(text):.9g}")
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:16]


def _probe(cell: Cell) -> dict[str, float]:
    job = job_of(cell, 0)
    model = job.scenario.run()
    measured = {} if model.collapsed else dict(job.measure(model))
    sizes = {}
    for name, value in (measured | {"(series)": model.table()}).items():
        # arcsinh keeps a huge series from hiding a change in a small one.
        numbers = np.arcsinh(np.asarray(value, float))
        sizes[str(name)] = float(np.abs(numbers[np.isfinite(numbers)]).sum())
    return sizes


def _same(then: dict[str, float], now: dict[str, float]) -> bool:
    return all(np.isclose(now.get(name, np.nan), size, TOLERANCE, 1e-9) for name, size in then.items())


def _zipped(images: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, image in sorted(images.items()):
            archive.writestr(
                zipfile.ZipInfo(name), image, zipfile.ZIP_DEFLATED, 9
            )  # no date, no needless diff
    return file.getvalue()
