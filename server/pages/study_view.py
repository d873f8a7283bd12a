"""What the dashboard shows of a study and offers for download."""

import base64
from dataclasses import dataclass

from ...experiments.drawing.diagram import Diagram
from ...experiments.studies.export import for_excel
from ...experiments.studies.findings import TextTable, findings
from ...experiments.studies.study import Study

WIDE, NARROW = (860, 440), (400, 440)
"""A picture's size in pixels, for a desk and for a phone."""
MAX_ROWS = 250


@dataclass(frozen=True, eq=False)
class View:
    """One outcome of a `study` that no longer changes."""

    study: Study
    outcome: str
    theme: str
    diagram: Diagram
    findings: TextTable
    more_rows: int
    notes: list[str]
    marks: str

    @property
    def wide(self) -> str:
        """The picture, as an address that holds its own data."""
        return self._address(WIDE)

    @property
    def narrow(self) -> str:
        return self._address(NARROW)

    def _address(self, size: tuple[int, int]) -> str:
        drawn = picture(self.study, self.outcome, self.theme, "svg", size)
        return f"data:image/svg+xml;base64,{base64.b64encode(drawn).decode()}"


def view(study: Study, outcome: str, theme: str, for_phones: bool = True) -> View:
    found = findings(study, outcome)
    shown, more_rows = found._replace(rows=found.rows[:MAX_ROWS]), max(len(found.rows) - MAX_ROWS, 0)
    return View(study, outcome, theme, study.diagram(outcome), shown, more_rows, study.notes(), study.marks())


def picture(study: Study, outcome: str, theme: str, kind: str, size: tuple[int, int] = WIDE) -> bytes:
    """Drawing is slow, so this is for a worker."""
    from ...experiments.drawing import to_bytes

    height = max(size[1], study.diagram(outcome).least_height)
    return to_bytes(study.figure(outcome, theme=theme, width=size[0], height=height), kind)


def table_file(study: Study, every_run: bool, kind: str) -> bytes:
    data = study.to_bytes(study.table() if every_run else study.summary(), kind)
    return for_excel(data) if kind == "csv" else data
