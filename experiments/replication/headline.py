"""The shipped results' counts and conclusions as Markdown, for docs/replication.md.

`python -m innolab.experiments.replication.headline docs/replication.md` brings that page up to date.
"""

import re
import sys
from pathlib import Path

from ...models import REGISTRY, get_model
from .assessment import GROUPS, Assessment, count
from .shipped import load_readings

_WORDS = {"holds": "holds", "partly": "in part", "fails": "**fails**", "not_run": "not run"}
_APART = ("repeat", "arithmetic", "null", "impossible")


def headline() -> str:
    papers = {model: readings for model in REGISTRY if (readings := load_readings(model))}
    lines = [
        ["Model", "Reading", "Blind tests that agree", "Only `close`", "Wide", "Seen", "Fit", "Apart", "Runs"]
    ]
    for model, readings in papers.items():
        lines += [[f"`{model}`", _names(each), *_counts([each])] for each in readings]
    for name in ("printed", "default", "closest"):
        lines.append(["All", name, *_counts(under(name))])
    matrices = [f"### {get_model(model).about.title}\n\n{_matrix(each)}" for model, each in papers.items()]
    return "\n\n".join([_table(lines), *matrices])


def blind_counts() -> str:
    """The README's table."""
    lines = [["Reading", "Blind tests that agree", "Main conclusions that hold", "in part", "fail"]]
    for name in ("printed", "default", "closest"):
        outcomes = under(name)
        verdicts = [point.verdict for outcome in outcomes for point in outcome.points]
        tally = [str(verdicts.count(verdict)) for verdict in ("holds", "partly", "fails")]
        lines.append([f"`{name}`", _counts(outcomes)[0], *tally])
    return _table(lines)


def under(reading: str) -> list[Assessment]:
    """Every paper's shipped result under one reading."""
    names = {model: get_model(model).find_reading(reading).name for model in REGISTRY}
    return [each for model, name in names.items() for each in load_readings(model) if each.reading == name]


def _names(outcome: Assessment) -> str:
    return " = ".join([outcome.reading, *get_model(outcome.model).find_reading(outcome.reading).also])


def _counts(outcomes: list[Assessment]) -> list[str]:
    rows = [row for outcome in outcomes for row in outcome.rows]
    groups = {group: count(row for row in rows if row.group == group) for group in GROUPS}
    tests, seen, fit = (
        f"{groups[group]['agree']} of {groups[group]['all']}" if groups[group]["all"] else "none"
        for group in ("test", "seen", "fit")
    )
    apart = sum(groups[group]["all"] for group in _APART)
    runs = sum(outcome.stamp.runs for outcome in outcomes)
    return [
        tests,
        str(groups["test"]["close"]),
        str(groups["test"]["loose"]),
        seen,
        fit,
        str(apart),
        f"{runs:,}",
    ]


def _matrix(readings: list[Assessment]) -> str:
    lines = [["The paper concludes", *map(_names, readings)]]
    for points in zip(*(outcome.points for outcome in readings), strict=True):
        text = points[0].text + (f" *{points[0].note}*" if points[0].note else "")
        lines.append([text, *(_WORDS[point.verdict] + ("" if point.blind else "†") for point in points)])
    proofs = "\n".join(f"- **{places}.** {proof}" for proof, places in readings[0].proofs.items())
    return _table(lines) + (f"\n\nWhat cannot follow from the paper itself:\n\n{proofs}" if proofs else "")


def _table(lines: list[list[str]]) -> str:
    rows = [lines[0], ["---"] * len(lines[0]), *lines[1:]]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)


def with_headline(page: str) -> str:
    """`page` with the current counts between its two markers."""
    for marker, text in (("headline", headline), ("blind", blind_counts)):
        page = re.sub(f"(?s)(?<=<!-- {marker} -->\n).*(?=<!-- /{marker} -->)", lambda _: text() + "\n", page)  # noqa: B023
    return page


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_headline(path.read_text("utf-8")), "utf-8")
