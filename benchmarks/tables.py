"""Reading national tables, against the library that only loads their cells."""

import io
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import openpyxl
from python_calamine import CalamineWorkbook

from innolab.experiments.tables import Corrections, open_sheets, read_sheets
from innolab.models import InputError

from .common import Rows, verdict

Cells = list[list[Any]]


def invented_sheets(size: int, final_uses: int, seed: int = 0) -> dict[str, Cells]:
    """A made-up economy's flows, imports, coefficients and inverse, with codes, names and totals."""
    rng = np.random.default_rng(seed)
    output = rng.uniform(1e4, 1e5, size)
    weights = rng.gamma(0.3, size=(size, size)) * output[:, None]
    flows = np.round(0.3 * weights / weights.sum(axis=0) * output, 1)
    final = np.round((output - flows.sum(axis=1))[:, None] * rng.dirichlet([0.1] * final_uses, size), 1)
    labels = [[f"BS{1000 + 7 * i}", f"Making of ware {i}"] for i in range(size)]

    def sheet(title: str, matrix: np.ndarray, below: dict[str, np.ndarray]) -> Cells:
        heads = [
            *labels,
            *([f"FD{i}", f"Purchases of kind {i}"] for i in range(matrix.shape[1] - size)),
            ["T", "Total"],
        ]
        body = [[*label, *row, sum(row)] for label, row in zip(labels, matrix.tolist(), strict=True)]
        top = [["", "", *(head[i] for head in heads)] for i in (0, 1)]
        return [[title], *top, *body, *(["", name, *row.tolist()] for name, row in below.items())]

    costs = {"Value added": output - flows.sum(axis=0), "Output": output}
    inverse = np.round(np.linalg.inv(np.eye(size) - flows / output), 6)
    return {
        f"Flows {seed}": sheet("Domestic flows", np.hstack([flows, final]), costs),
        f"Imports {seed}": sheet(
            "Imports", np.round(np.hstack([flows, final]) * rng.uniform(0, 0.4, (size, 1)), 1), {}
        ),
        f"A {seed}": sheet("Coefficients", np.round(flows / output, 6), {"Output": np.ones(size)}),
        f"L {seed}": sheet("Leontief inverse", inverse, {"Total": inverse.sum(axis=0)}),
    }


def as_xlsx(sheets: dict[str, Cells]) -> bytes:
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def workbooks() -> dict[str, bytes]:
    large = invented_sheets(250, 280) | {
        f"{name} again": cells for name, cells in invented_sheets(250, 280, 1).items()
    }
    many = {name: cells for seed in range(5) for name, cells in invented_sheets(90, 12, seed).items()}
    years = {f"{2010 + seed}": invented_sheets(250, 280, seed)[f"Flows {seed}"] for seed in range(8)}
    flawed = {name: [*cells, ["#DIV/0!"]] for name, cells in many.items()}
    return {
        "250 industries, 8 sheets": as_xlsx(large),
        "250 industries, flows on all 8 sheets": as_xlsx(years),
        "90 industries, 20 sheets": as_xlsx(many),
        "the same, with an error cell on every sheet": as_xlsx(flawed),
    }


def _load(data: bytes) -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in book.sheet_names:
        book.get_sheet_by_name(name).to_python()


def _read(data: bytes) -> None:
    with suppress(InputError):  # each holds several years, so reading ends with the question of which
        read_sheets(open_sheets(data), Corrections())


def _seconds(work: Callable[[], None]) -> float:
    """The best of three by the clock, as part of the work is done in another process."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def reading_time() -> Rows:
    """Reading an xlsx workbook (target: three times what calamine takes to load its cells, plus a second)."""
    yield ["workbook", "size", "calamine", "innolab", "target"]
    for name, data in workbooks().items():
        load, read = _seconds(partial(_load, data)), _seconds(partial(_read, data))
        target = 3 * load + 1
        yield [
            name,
            f"{len(data) / 1e6:.1f} MB",
            f"{load:.2f} s",
            verdict(f"{read:.2f} s", read <= target),
            f"{target:.2f} s",
        ]
