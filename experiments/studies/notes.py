"""The sentences that qualify a study's results."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ...models.core import InputError, Spec
from ..drawing.text import show_interval, show_number
from ..scenarios.scenario import Scenario
from .factors import Factor
from .store import COLLAPSED, LOST, Status, Store

_ENDINGS = {
    Status.CONCLUDED: "ended early",
    Status.COLLAPSED: "collapsed",
    Status.INVALID: "had invalid settings",
    Status.FAILED: "failed",
}


def marks(departures: Iterable[Spec], names: bool) -> str:
    groups: dict[str, list[str]] = {}
    for spec in departures:
        groups.setdefault(spec.source, []).append(spec.name if names else spec.label)
    return " ".join(f"{source.capitalize()}: {'; '.join(items)}." for source, items in groups.items())


def on_endings(store: Store, total: int) -> list[str]:
    """How many runs did not finish, and the commonest reason."""
    notes = []
    for status, verb in _ENDINGS.items():
        reasons = Counter(text for place, text in store.reasons.items() if store.status[place] == status)
        if reasons:
            reason, others = reasons.most_common(1)[0][0].rstrip("."), len(reasons) - 1
            more = f" (and {others:,} other reason{'s' * (others > 1)})" if others else ""
            share = f"{reasons.total():,} of {total:,} runs" if total > 1 else "The run"
            notes.append(f"{share} {verb}: {reason}{more}.")
    return notes


def on_factors(factors: Sequence[Factor], start: Scenario, typical: Iterable[Scenario]) -> list[str]:
    """The varied parameters that cannot act, or that the scenario overrides on the way."""
    idle = {factor.spec.name for factor in factors}
    for scenario in typical if idle else ():
        with suppress(InputError):
            params = scenario.params
            idle &= params.unused()
            for change in scenario.changes:
                params = params.updated(change.values)
                idle &= params.unused()
    notes = [f"{f.label} has no effect under these settings." for f in factors if f.spec.name in idle]
    for factor in factors:
        if made := [c.period for c in start.changes if {factor.name, factor.spec.name} & {*c.values}]:
            notes.append(f"{factor.label} varies only until period {made[0]}, when the scenario sets it.")
    return notes


def ends(row: Mapping[Any, Any], column: str) -> tuple[float, float, float]:
    """A column of a summary's row, and the two ends of its interval."""
    prefix = "" if column == "mean" else f"{column}_"
    return row[column], row[f"{prefix}low"], row[f"{prefix}high"]


def counted(row: Mapping[Any, Any]) -> str:
    """The runs behind a row of `Study.means`, and those left out."""
    lost = ", ".join(f"{row[word]:,} {word}" for word in LOST.values() if row.get(word))
    return f"{row['runs']:,} ({lost})" if lost else f"{row['runs']:,}"


def on_mean(row: Mapping[Any, Any], label: str, percent: bool) -> list[str]:
    """A row of `Study.means` as the lines of a tip."""
    return [
        f"{label}: {show_number(row['mean'], percent)}",
        f"95% interval: {show_interval(row['low'], row['high'], percent)}",
        f"Runs: {counted(row)}",
    ]


def runs_each(store: Store) -> str:
    done = (store.status != Status.WAITING).sum(axis=1)
    low, high = done.min(), done.max()
    return f"{low:,} run{'s' * int(low != 1)}" if low == high else f"{low:,} to {high:,} runs"


def left_out(store: Store, outcome: str) -> str:
    """A sentence to add to a figure's caption, if any run collapsed."""
    collapsed = (store.status == Status.COLLAPSED).sum() if outcome != COLLAPSED else 0
    return f" Collapsed runs ({collapsed:,}) are left out." if collapsed else ""
