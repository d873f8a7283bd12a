"""Outcomes as HTML: the self-contained report, and the same sheet for the dashboard's Paper page."""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from importlib.resources import files

import jinja2

from ...models import get_model
from ..drawing.text import decimal_places
from ..studies.statistics import Estimate
from .assessment import GROUPS, Assessment, Picture, Point, Row, Section, by_model, count
from .published import Target
from .verdict import STANDARD_ERRORS, VERDICTS

_MEDIA = {"svg": "image/svg+xml", "webp": "image/webp"}


def report_html(outcomes: Sequence[Assessment]) -> str:
    """One file that needs no other, no script and no network."""
    web = files("innolab.assets") / "web"
    css = "\n".join((web / name).read_text("utf-8") for name in ("base.css", "paper.css"))
    template = _templates().get_template("report.html")
    return template.render(papers=by_model(outcomes), css=css, theme="light", root=None)


def sheet_html(outcome: Assessment | Sequence[Assessment], theme: str, root: str) -> str:
    """One paper's part of the report, under one reading or several, with links to the dashboard at `root`."""
    readings = [outcome] if isinstance(outcome, Assessment) else outcome
    return _templates().get_template("paper.html").render(readings=readings, theme=theme, root=root)


@dataclass
class PrintedTable:
    """One of the paper's tables: its rows by their row and column headings."""

    source: str
    columns: list[str] = field(default_factory=list)
    lines: dict[str, dict[str, Row]] = field(default_factory=dict)

    @property
    def rows(self) -> list[Row]:
        return [row for line in self.lines.values() for row in line.values()]


def lay_out(section: Section) -> tuple[list[PrintedTable], list[Row]]:
    """The section's tables, and the rows that have no place in one."""
    grids: dict[str, PrintedTable] = {}
    listed = []
    for row in section.rows:
        target = row.target
        if not (target.row and target.column and target.kind == "number"):
            listed.append(row)
            continue
        grid = grids.setdefault(target.source, PrintedTable(target.source))
        if grid.lines.setdefault(target.row, {}).setdefault(target.column, row) is not row:
            listed.append(row)
        elif target.column not in grid.columns:
            grid.columns.append(target.column)
    return list(grids.values()), listed


def written(estimate: Estimate, target: Target) -> tuple[str, str]:
    """Our value and its interval's half-width, to about the paper's digits."""
    value, reach = estimate.value, STANDARD_ERRORS * estimate.se
    size = max(abs(value), reach)
    if size >= 1e9 or 0 < size < 1e-6:
        return signed(f"{value:.2e}"), f"{reach:.0e}" if reach else ""
    places = max(-int(Decimal(target.paper_value).as_tuple().exponent), decimal_places(size, 2))
    if reach:  # a digit more if the interval would not show, and none that the interval makes meaningless
        places = min(max(places, decimal_places(reach, 1)), places + 1, decimal_places(reach, 2))
    interval = f"{reach:,.{places}f}"
    return signed(f"{value:z,.{places}f}"), interval if interval.strip("0.") else ""


def signed(number: str) -> str:
    return number.replace("-", "−")


def _printed(target: Target) -> str:
    return signed(f"{Decimal(target.paper_value):,f}")


def _remarks(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """What is said about a table's cells, each remark once."""
    remarks: dict[str, list[Row]] = {}
    for row in rows:
        for text in filter(None, (row.target.note, row.ours.evidence)):
            remarks.setdefault(text, []).append(row)
    return remarks


def _rows_of(point: Point, outcome: Assessment) -> list[Row]:
    rows = {row.target.id: row for row in outcome.rows}
    return [rows[id] for id in (*point.misses, *point.agrees)]


def _address(picture: Picture, outcome: Assessment, theme: str) -> str:
    image = base64.b64encode(outcome.images[f"{theme}/{picture.name}"]).decode()
    return f"data:{_MEDIA[picture.name.rpartition('.')[2]]};base64,{image}"


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(files("innolab.assets") / "report")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {
        "GROUPS": GROUPS,
        "VERDICTS": VERDICTS,
        "about": lambda model_id: get_model(model_id).about,
        "reading_of": lambda outcome: get_model(outcome.model).find_reading(outcome.reading),
    }
    templates.filters |= {
        "address": _address,
        "counted": count,
        "lay_out": lay_out,
        "printed": _printed,
        "remarks": _remarks,
        "rows_of": _rows_of,
        "thousands": "{:,}".format,
        "written": written,
    }
    return templates
