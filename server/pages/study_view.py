"""What the dashboard shows of a study and offers for download. Workers compute it, as drawing is slow."""

import base64
from dataclasses import dataclass

from ...experiments.studies.findings import TextTable, findings
from ...experiments.studies.study import Study

WIDE, NARROW = (860, 440), (400, 440)
"""The figure's size in pixels, on a desk and on a phone."""
MAX_ROWS = 250
_ROW_PIXELS = 36


@dataclass(frozen=True)
class View:
    """The pictures are addresses that hold their own data."""

    wide: str
    narrow: str | None
    findings: TextTable
    more_rows: int
    notes: list[str]


def view(study: Study, outcome: str, theme: str, for_phones: bool) -> View:
    def address(size: tuple[int, int]) -> str:
        drawn = picture(study, outcome, theme, "svg", size)
        return f"data:image/svg+xml;base64,{base64.b64encode(drawn).decode()}"

    found = findings(study, outcome)
    return View(
        address(WIDE),
        address(NARROW) if for_phones else None,
        found._replace(rows=found.rows[:MAX_ROWS]),
        max(len(found.rows) - MAX_ROWS, 0),
        study.notes(),
    )


def picture(study: Study, outcome: str, theme: str, kind: str, size: tuple[int, int] = WIDE) -> bytes:
    from ...experiments.drawing import to_bytes

    bars = {"comparison": study.points - 1, "sensitivity": len(study.factors) + 1}.get(study.kind, 0)
    height = max(size[1], 150 + _ROW_PIXELS * bars)
    return to_bytes(study.figure(outcome, theme=theme, width=size[0], height=height), kind)


def table_file(study: Study, every_run: bool, kind: str) -> bytes:
    return study.to_bytes(study.table() if every_run else study.summary(), kind)
