"""The Experiment page's form: the kind of experiment, what it varies and how large it is."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import solara

from ...experiments.drawing.text import show_number
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.factors import DEFAULT_COUNT, can_vary, grid_factor, leading, offered
from ...experiments.studies.sensitivity import DEFAULT_SAMPLES
from ...experiments.studies.study import outcomes_of
from ...models.core import BaseParams, InputError
from ...models.typed import read_whole, understood
from ..components import Button, tag
from ..resources import WEB
from .experiment_address import MOST_ROWS
from .experiment_plan import GRID_COUNT, UNDER, GoalRow, Plan, Row, settings_on_offer

KINDS = {"sweep": "Sweep", "compare": "Compare", "sensitivity": "Sensitivity", "fit": "Fit"}
_METHODS = {"morris": "Morris: a quick ranking", "sobol": "Sobol: shares of variance"}
_RELATIONS = {"max": "Highest", "min": "Lowest", "=": "Equal to", "<=": "At most", ">=": "At least"}
_MOST_LISTED = 8


@solara.component_vue(str(WEB / "field.vue"))
def _Field(
    label: str, value: str, on_value: Callable[[str], None], options: list[Any], placeholder: str
) -> None:
    """Drawn by the template."""


def field(
    label: str,
    value: str,
    change: Callable[[str], None],
    options: dict[str, str] | None = None,
    hint: str = "",
) -> solara.Element:
    """A text box, or a choice among `options`. What the browser sends back is checked like any input."""

    def on_value(new: object) -> None:
        if isinstance(new, str) and (options is None or new in options):
            change(new)

    listed = [list(option) for option in (options or {}).items()]
    return _Field(label=label, value=value, on_value=on_value, options=listed, placeholder=hint)


def _toggle(text: str, on: bool, action: Callable[[], None], **attributes: str) -> solara.Element:
    return Button(text, action, aria_pressed=str(on).lower(), **attributes)


def _line(*fields: solara.Element, classes: str = "") -> solara.Element:
    return tag("div", *fields, classes=f"form-line {classes}")


def _remarks(texts: Iterable[str]) -> list[solara.Element]:
    """How what was typed has been read. Text that cannot be read gets its message beside Run."""
    said = []
    with suppress(InputError):
        for text in texts:
            said.append(text)
    return [tag("p", " ".join(filter(None, said)), classes="understood", role="status")]


class Form:
    """Lays out a plan's entries, and writes each change back to it."""

    def __init__(self, plan: solara.Reactive[Plan], scenario: Scenario, params: BaseParams) -> None:
        self.plan, self.scenario, self.params = plan, scenario, params

    def kinds(self) -> solara.Element:
        now = self.plan.value.kind
        buttons = [_toggle(text, kind == now, self._action(kind=kind)) for kind, text in KINDS.items()]
        return tag("div", *buttons, classes="kinds", role="group", aria_label="Kind of experiment")

    def entries(self) -> solara.Element:
        plan = self.plan.value
        own = "Each setting's own" if plan.kind == "compare" else str(self.params.periods)
        periods = field("Periods", plan.periods, self._setter("periods"), hint=own)
        counts = filter(str.strip, [*plan.sizes().values(), plan.periods])
        read = _remarks(understood(text, read_whole(text, "")) for text in counts)
        if plan.kind == "sweep":
            parts = [
                *self._rows("swept", 2),
                _line(self._entry("Runs a point", "sweep_runs"), periods),
                *read,
            ]
        elif plan.kind == "compare":
            parts = [_line(self._entry("Runs a setting", "compare_runs"), periods), *read, *self._settings()]
        elif plan.kind == "fit":
            runs = field("Runs each", plan.fit_runs, self._setter("fit_runs"), hint="Up to 10")
            sizes = _line(self._entry("Runs in all", "budget"), runs, periods)
            parts = [*self._goals(), *self._rows("fitted", MOST_ROWS), sizes, *read]
        else:
            method = field("Method", plan.method, self._set_method, _METHODS)
            sizes = _line(self._entry("Samples", "samples"), periods)
            parts = [method, sizes, *read, *self._rows("screened", MOST_ROWS)]
        return tag("div", *parts, classes=f"entries {plan.kind}").key(plan.kind)

    def _set(self, **entries: Any) -> None:
        self.plan.set(replace(self.plan.peek(), **entries))

    def _action(self, **entries: Any) -> Callable[[], None]:
        return lambda: self._set(**entries)

    def _setter(self, name: str) -> Callable[[str], None]:
        return lambda value: self._set(**{name: value})

    def _entry(self, label: str, name: str) -> solara.Element:
        return field(label, getattr(self.plan.value, name), self._setter(name))

    def _set_method(self, method: str) -> None:
        self._set(method=method, samples=str(DEFAULT_SAMPLES[method]))

    def _settings(self) -> list[solara.Element]:
        plan, titles = self.plan.value, settings_on_offer(self.scenario)
        model = self.scenario.model_class
        abouts = {preset.name: preset.about for preset in model.presets}
        abouts |= {UNDER + reading.name: reading.about for reading in model.readings}
        reading = model.find_reading(self.scenario.nearest_reading)
        under = [
            tag("p", f"Presets run under your reading: {reading.title}.", classes="muted starting-point")
        ]
        chips = [
            _toggle(
                title,
                name in plan.others,
                self._action(others=plan.others ^ {name}),
                title=abouts.get(name, "The settings of the Play tab."),
            ).key(f"setting {name}")
            for name, title in titles.items()
            if name != plan.baseline
        ]
        return [
            field("Baseline", plan.baseline, self._setter("baseline"), titles),
            tag(
                "div",
                tag("span", "Compare with"),
                *chips,
                classes="chips",
                role="group",
                aria_label="Compare with",
            ),
            *under * (len(model.readings) > 1),
        ]

    def _goals(self) -> Iterable[solara.Element]:
        goals, outcomes = self.plan.value.goals, outcomes_of(self.scenario)
        for position in range(len(goals)):
            yield self._goal(goals, position).key(f"goal {position}")
        if spare := [name for name in outcomes if name not in {goal.outcome for goal in goals}]:
            more = GoalRow(spare[0], "=" if goals[0].relation == "=" else "<=")
            yield Button("+ Add a limit or a target", self._action(goals=(*goals, more)), "button add")

    def _goal(self, goals: tuple[GoalRow, ...], position: int) -> solara.Element:
        goal, outcomes, number = goals[position], outcomes_of(self.scenario), position + 1
        label, percent = outcomes[goal.outcome]

        def put(*new: GoalRow) -> None:
            self._set(goals=(*goals[:position], *new, *goals[position + 1 :]))

        def part(name: str) -> Callable[[str], None]:
            return lambda text: put(goal._replace(**{name: text}))

        labels = {name: quantity.label for name, quantity in outcomes.items()}
        head = [field(f"Goal {number}", goal.outcome, part("outcome"), labels)]
        if len(goals) > 1:
            head.append(Button("×", put, "icon-button", aria_label=f"Remove goal {number}", title="Remove"))
        aim, read = [field("Aim", goal.relation, part("relation"), _RELATIONS)], []
        if goal.relation not in ("max", "min"):
            aim.append(field("Value", goal.value, part("value"), hint="as 2.6%" * percent))
            read = _remarks(
                f"Read as {show_number(g.read().value, percent, 9, zeros=False)}." for g in [goal]
            )
        lines = _line(*head, classes="which"), _line(*aim), *read
        return tag("div", *lines, classes="varied goal", role="group", aria_label=f"Goal: {label}")

    def _new_row(self, entry: str, name: str, count: int) -> Row:
        if entry == "fitted":
            return Row.showing(self.params, name, offered(self.params, name))
        return Row.of(self.params, name, count if entry == "swept" else None)

    def _understood(self, row: Row, entry: str) -> Iterable[str]:
        spec, parts = self.params.spec(row.name), row.text.split(":")
        if entry == "swept":
            factor = grid_factor(self.params, row.name, row.read(self.params))
            shown = [factor.show(value) for value in factor.values]
            if len(shown) > _MOST_LISTED:
                shown[3:-1] = ["…"]
            yield f"Runs at {'; '.join(shown)}."
        elif len(parts) == 1:
            yield understood(row.text, spec.read_list(row.text, from_box=True))
        else:
            yield from (understood(end, spec.read(end, from_box=True)) for end in parts[:2])

    def _rows(self, entry: str, most: int) -> Iterable[solara.Element]:
        rows: tuple[Row, ...] = getattr(self.plan.value, entry)
        for position in range(len(rows)):
            yield self._row(entry, rows, position).key(f"{entry} {position}")
        spare = [name for name in leading(self.params) if name not in {row.name for row in rows}]
        if spare and len(rows) < most:
            more = (*rows, self._new_row(entry, spare[0], GRID_COUNT))
            if entry == "swept" and rows[0].parts[2:] == (str(DEFAULT_COUNT),):  # a grid grows fast
                more = (Row(rows[0].name, (*rows[0].parts[:2], str(GRID_COUNT))), more[1])
            text = "Add a second parameter" if entry == "swept" else "Add a parameter"
            yield Button(f"+ {text}", self._action(**{entry: more}), "button add")

    def _row(self, entry: str, rows: tuple[Row, ...], position: int) -> solara.Element:
        row, params = rows[position], self.params
        spec, count = params.spec(row.name), GRID_COUNT if len(rows) > 1 else DEFAULT_COUNT

        def put(*new: Row) -> None:
            self._set(**{entry: (*rows[:position], *new, *rows[position + 1 :])})

        def choose(name: str) -> None:
            if name != spec.name:
                name += "[1]" * (params.spec(name).kind == "vector")
                put(self._new_row(entry, name, count))

        def part(number: int) -> Callable[[str], None]:
            return lambda text: put(Row(row.name, (*row.parts[:number], text, *row.parts[number + 1 :])))

        head = [field(f"Parameter {position + 1}", spec.name, choose, self._parameters())]
        if len(rows) > 1:
            head.append(Button("×", put, "icon-button", aria_label=f"Remove {spec.label}", title="Remove"))
        lines = [_line(*head, classes="which")]
        if spec.kind == "vector":
            elements = {f"{spec.name}[{i + 1}]": name for i, name in enumerate(params.members())}
            lines.append(field("For", row.name, lambda name: put(Row(name, row.parts)), elements))
        labels = ("Values",) if len(row.parts) == 1 else ("From", "To", "Points")
        lines.append(_line(*(field(labels[i], text, part(i)) for i, text in enumerate(row.parts))))
        lines += [each.key(f"read {position}") for each in _remarks(self._understood(row, entry))]
        if entry == "swept":
            lines.append(tag("p", spec.help, classes="muted").key(f"help {position}"))
        return tag("div", *lines, classes="varied", role="group", aria_label=spec.label, title=spec.help)

    def _parameters(self) -> dict[str, str]:
        unused, marked = self.params.unused(), self.params.departures()
        specs = [spec for spec in self.params.specs().values() if can_vary(spec)]
        names = {}
        for spec in sorted(specs, key=lambda spec: (spec.name in unused, not spec.main)):
            remark = "idle here" if spec.name in unused else spec.source if spec in marked else ""
            names[spec.name] = f"{spec.label} ({remark})" if remark else spec.label
        return names
