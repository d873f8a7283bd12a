"""verdicts.csv: a line for every published row, with all that is needed to check its verdict."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from ..scenarios.files import safe_cell
from .outcome import Judged, Outcome, Row
from .verdict import paper_se, tolerance

COLUMNS = (
    *(
        "model",
        "id",
        "role",
        "paper_value",
        "value",
        "verdict",
        "se",
        "runs",
        "paper_se",
        "tolerance",
        "loose",
    ),
    *("kind", "origin", "source", "setting", "statistic", "evidence", "reading"),
    *("other_reading", "other_value", "other_verdict", "reduced_runs", "version"),
)


def verdicts_csv(outcomes: Iterable[Outcome]) -> str:
    file = io.StringIO()
    writer = csv.DictWriter(file, COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for outcome in outcomes:
        stamp = {
            "model": outcome.model,
            "reduced_runs": outcome.stamp.reduced,
            "version": outcome.stamp.version,
        }
        writer.writerows(stamp | _line(row) for row in outcome.rows)
    return file.getvalue()


def _line(row: Row) -> dict[str, Any]:
    target, ours = row.target, row.ours
    words = {**vars(target), "verdict": ours.verdict, "evidence": ours.evidence, "reading": ours.reading}
    line: dict[str, Any] = {name: safe_cell(text) for name, text in words.items()}
    line |= {"paper_value": target.paper_value, "paper_se": "", "value": _value(ours), "loose": ours.loose}
    if estimate := ours.estimate:
        limits = {"paper_se": paper_se(target, estimate), "tolerance": tolerance(target, estimate)}
        line |= {"se": estimate.se, "runs": estimate.runs, **limits}
    return line | {
        "other_reading": safe_cell(" | ".join(other.reading for other in row.others)),
        "other_value": " | ".join(map(_value, row.others)),
        "other_verdict": " | ".join(other.verdict for other in row.others),
    }


def _value(judged: Judged) -> str:
    return repr(judged.estimate.value) if judged.estimate else ""
