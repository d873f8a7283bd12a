"""An experiment's design as the address of its page.

    /MODEL/experiment?v=1&seed=3&view.kind=sweep&view.vary.NAME=0:1:11&view.runs=20&view.outcome=growth

The scenario is written as in any link. The form's entries are as they were typed.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from ...experiments.scenarios.link import from_link, to_link
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.factors import DEFAULT_COUNT, can_vary, offered
from ...experiments.studies.sensitivity import DEFAULT_SAMPLES
from ...experiments.studies.study import check_count, outcomes_of
from ...models.core import InputError, quote, unknown
from .experiment_plan import ROWS, RUNS, GoalRow, Plan, Row, settings_on_offer

MOST_ROWS = 12
_PAGE = "/experiment"
_GOAL = re.compile(r"(\w+):(max|min|=|<=|>=)(.*)", re.DOTALL)
_BOXES = {"sweep": (), "compare": ("baseline",), "sensitivity": ("method", "samples"), "fit": ("budget",)}


class Design(NamedTuple):
    plan: Plan
    scenario: Scenario
    outcome: str = ""


def to_address(design: Design) -> str:
    """It holds only the kind of experiment that is on show."""
    plan, scenario, outcome = design
    view = {"kind": plan.kind} | {key: getattr(plan, entry) for key, entry in _boxes(plan.kind).items()}
    if plan.kind == "compare":
        view["with"] = ",".join(plan.compared(scenario)[1:])
    else:
        view |= {f"vary.{row.name}": row.text for row in getattr(plan, ROWS[plan.kind])}
    for number, goal in enumerate(plan.goals if plan.kind == "fit" else (), 1):
        view[f"goal{number}"] = f"{goal.outcome}:{goal.relation}{goal.value.strip()}"
    view = {
        key: text for key, text in (view | {"outcome": outcome}).items() if text or key.startswith("vary.")
    }
    return to_link(scenario, view=view).replace("?", f"{_PAGE}?", 1)


def from_address(address: str) -> Design:
    """What the address leaves out is as on a fresh page."""
    link = from_link(re.sub(rf"{_PAGE}/?(?=[?#]|$)", "", address, count=1))
    scenario, view = link.scenario, dict(link.view)
    view.pop("embed", None)
    kind = _among("kind of experiment", view.pop("kind", "sweep"), _BOXES)
    entries: dict[str, Any] = {entry: view.pop(key) for key, entry in _boxes(kind).items() if key in view}
    if kind == "compare" and "with" in view:
        entries["others"] = frozenset(view.pop("with").split(","))
    elif kind != "compare" and (varied := _take(view, "vary.")):
        check_count("parameters", len(varied), 1, MOST_ROWS)
        entries[ROWS[kind]] = tuple(_row(scenario, name, text, kind) for name, text in varied.items())
    if kind == "fit" and (goals := _take(view, "goal")):
        check_count("goals", len(goals), 1, MOST_ROWS)
        entries["goals"] = tuple(_goal(scenario, text) for text in goals.values())
    plan = replace(Plan.first(scenario), kind=kind, **entries)
    _among("method", plan.method, DEFAULT_SAMPLES)
    for name in (plan.baseline, *plan.others):
        _among("setting", name, settings_on_offer(scenario))
    outcome = view.pop("outcome", "")
    if view:
        raise InputError(f"The address has an entry {quote(next(iter(view)))} that a {kind} does not take.")
    return Design(plan, scenario, outcome and _among("outcome", outcome, outcomes_of(scenario)))


def _boxes(kind: str) -> dict[str, str]:
    """The plan's entries that are one piece of text, by their names in the address."""
    return {name: name for name in (*_BOXES[kind], "periods")} | (
        {"runs": RUNS[kind]} if kind in RUNS else {}
    )


def _take(view: dict[str, str], prefix: str) -> dict[str, str]:
    return {key.removeprefix(prefix): view.pop(key) for key in list(view) if key.startswith(prefix)}


def _among(what: str, name: str, known: Iterable[str]) -> str:
    if name not in known:
        raise unknown(what, name, known)
    return name


def _row(scenario: Scenario, name: str, text: str, kind: str) -> Row:
    params = scenario.params
    if isinstance(params.value(name), tuple) or not can_vary(params.spec(name)):
        raise InputError(f"{name} cannot be varied as a whole.")
    parts = (text or offered(params, name)).split(":", 2)
    parts += [str(DEFAULT_COUNT)] * (kind == "sweep" and len(parts) == 2)
    return Row(params.present_name(name), tuple(parts))


def _goal(scenario: Scenario, text: str) -> GoalRow:
    if not (parts := _GOAL.fullmatch(text)):
        raise InputError(f"The address's goal cannot be {quote(text)}: write OUTCOME:max or OUTCOME:<=VALUE.")
    return GoalRow(_among("outcome", parts[1], outcomes_of(scenario)), parts[2], parts[3])
