"""verdicts.csv: a line for every published row, with all that is needed to check its verdict."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from ..scenarios.files import safe_cell
from .assessment import Assessment, Judged, Row, by_model
from .verdict import paper_se, tolerance

COLUMNS = (
    *("model", "id", "role", "paper_value", "value", "verdict"),
    *("se", "runs", "paper_se", "tolerance", "loose"),
    *("kind", "origin", "source", "setting", "statistic", "evidence", "reading"),
    *("other_reading", "other_value", "other_verdict", "reduced_runs", "version"),
    *("counted_as", "other_counted_as", "null_verdict"),
)


def verdicts_csv(outcomes: Iterable[Assessment]) -> str:
    """A model's first assessment gives its lines, and its others fill the columns named `other_`."""
    file = io.StringIO()
    writer = csv.DictWriter(file, COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for main, *rest in by_model(outcomes):
        stamp = {"model": main.model, "reading": main.reading}
        stamp |= {"reduced_runs": str(main.stamp.reduced), "version": main.stamp.version}
        twins = {other.reading: {row.target.id: row for row in other.rows} for other in rest}
        for row in main.rows:
            writer.writerow(_line(row, {name: rows[row.target.id] for name, rows in twins.items()}) | stamp)
    return file.getvalue()


def _line(row: Row, twins: Mapping[str, Row]) -> dict[str, Any]:
    target, ours = row.target, row.ours
    words = {**vars(target), "verdict": ours.verdict, "evidence": ours.evidence, "counted_as": row.group}
    line: dict[str, Any] = {name: safe_cell(text) for name, text in words.items()}
    line |= {"paper_value": target.paper_value, "paper_se": "", "value": _value(ours), "loose": ours.loose}
    if estimate := ours.estimate:
        limits = {"paper_se": paper_se(target, estimate), "tolerance": tolerance(target, estimate)}
        line |= {"se": estimate.se, "runs": estimate.runs, **limits}
    others = [(name, twin.ours, twin.group) for name, twin in twins.items()]
    others += [(side.reading, side, "") for side in row.others]
    return line | {
        "other_reading": safe_cell(" | ".join(name for name, _, _ in others)),
        "other_value": " | ".join(_value(judged) for _, judged, _ in others),
        "other_verdict": " | ".join(judged.verdict for _, judged, _ in others),
        "other_counted_as": " | ".join(group for _, _, group in others),
        "null_verdict": " | ".join(null.verdict for null in row.nulls),
    }


def _value(judged: Judged) -> str:
    return repr(judged.estimate.value) if judged.estimate else ""
