"""The shipped results' counts as Markdown, for docs/replication.md.

`python -m innolab.experiments.replication.headline docs/replication.md` brings that page up to date.
"""

import re
import sys
from pathlib import Path

from ...models import REGISTRY
from .assessment import count
from .shipped import load_shipped
from .verdict import VERDICTS


def headline() -> str:
    outcomes = [outcome for model in REGISTRY if (outcome := load_shipped(model))]
    groups = {f"`{outcome.model}`": [outcome] for outcome in outcomes} | {"All": outcomes}
    lines = [["Model", "Tests that agree", *VERDICTS, "Wide matches", "Fit rows that agree", "Runs"]]
    lines.append(["---", *["---:"] * (len(lines[0]) - 1)])
    for name, group in groups.items():
        rows = [row for outcome in group for row in outcome.rows]
        tests, fits = (count(row for row in rows if row.target.role == role) for role in ("test", "fit"))
        lines.append(
            [
                name,
                f"{tests['agree']} of {tests['all']}",
                *(str(tests[key]) for key in (*VERDICTS, "loose")),
                f"{fits['agree']} of {fits['all']}",
                f"{sum(outcome.stamp.runs for outcome in group):,}",
            ]
        )
    misses = [
        f"- `{outcome.model}`: {point.text}"
        for outcome in outcomes
        for point in outcome.points
        if point.misses
    ]
    table = [f"| {' | '.join(line)} |" for line in lines]
    return "\n".join([*table, "", "The main results that do not come out, or only in part:", "", *misses])


def with_headline(page: str) -> str:
    """`page` with the current counts between its two markers."""
    return re.sub(r"(?s)(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", lambda _: headline() + "\n", page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_headline(path.read_text("utf-8")), "utf-8")
