"""What the Experiment page's form holds, as it was typed, and the study and command that it stands for."""

import os
import re
import shlex
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies import comparison, fit, sensitivity, sweep
from ...experiments.studies.factors import DEFAULT_COUNT, leading, nearby, offered, read_count
from ...experiments.studies.goals import Goal
from ...experiments.studies.study import Study, outcomes_of
from ...models import command_name
from ...models.core import BaseParams, InputError
from ...models.typed import read_number, read_whole, write
from ..pool import MAX_RUNS

YOURS, YOURS_TITLE = "*", "Your settings"
UNDER = "reading="
"""With a reading's name after it: the visitor's settings under that reading."""
SCENARIO_FILE = "scenario.toml"
GRID_COUNT = 7
FIRST_COMPARED = 5
ROWS = {"sweep": "swept", "sensitivity": "screened", "fit": "fitted"}
"""By kind, the entry of a plan that holds the varied parameters."""
RUNS = {"sweep": "sweep_runs", "compare": "compare_runs", "fit": "fit_runs"}
_LONGEST_INLINE = 300


@dataclass(frozen=True)
class Row:
    """A parameter to vary. `parts` are as typed: from, to and perhaps points; or else one list of values."""

    name: str
    parts: tuple[str, ...]

    @classmethod
    def of(cls, params: BaseParams, name: str, count: int | None = None) -> Self:
        """The parameter in `count` points for a sweep, or around its value for a sensitivity analysis."""
        return cls.showing(params, name, (offered if count else nearby)(params, name), count)

    @classmethod
    def showing(cls, params: BaseParams, name: str, given: str, count: int | None = None) -> Self:
        """The boxes for what `--vary` would take."""
        spec, parts = params.spec(name), given.split(":")
        if len(parts) == 1:
            return cls(name, (write(spec.read_list(given), for_box=True),))
        ends = [write(spec.read(end), for_box=True) for end in parts[:2]]
        return cls(name, (*ends, *(parts[2:] or [str(count)] * bool(count))))

    @property
    def text(self) -> str:
        return ":".join(part.strip() for part in self.parts)

    def read(self, params: BaseParams) -> str:
        """What the boxes mean, as `--vary` takes it."""
        spec, parts = params.spec(self.name), self.text.split(":")
        if len(parts) == 1:
            return write(spec.read_list(parts[0], from_box=True))
        ends = [write(spec.read(end, from_box=True)) for end in parts[:2]]
        return ":".join([*ends, *(str(read_count(self.name, count)) for count in parts[2:])])


class GoalRow(NamedTuple):
    outcome: str
    relation: Any
    value: str = ""

    def read(self) -> Goal:
        if self.relation in ("max", "min"):
            return Goal(self.outcome, self.relation)
        return Goal(
            self.outcome,
            self.relation,
            read_number(self.value, f"The goal for {self.outcome}", from_box=True),
        )


@dataclass(frozen=True)
class Plan:
    """The form. Each kind of experiment keeps its own entries while another is shown."""

    swept: tuple[Row, ...]
    screened: tuple[Row, ...]
    baseline: str
    others: frozenset[str]
    kind: str = "sweep"
    method: str = "morris"
    sweep_runs: str = str(sweep.DEFAULT_RUNS)
    compare_runs: str = str(comparison.DEFAULT_RUNS)
    samples: str = str(sensitivity.DEFAULT_SAMPLES["morris"])
    periods: str = ""
    fitted: tuple[Row, ...] = ()
    goals: tuple[GoalRow, ...] = ()
    budget: str = "1000"
    fit_runs: str = ""

    @classmethod
    def first(cls, scenario: Scenario) -> Self:
        """Entries that give a telling result at one click."""
        params, model = scenario.params, scenario.model_class
        names = leading(params) or ["periods"]
        if scenario.own:  # a variant's new parameters come first
            names.sort(key=lambda name: name.partition("[")[0] in type(params).__mro__[1].model_fields)  # type: ignore[attr-defined]
        names = names[: sensitivity.DEFAULT_FACTORS]
        presets = {each.name: _setting(scenario, each.name) for each in model.presets if each.listed}
        baseline, *rest = presets or [YOURS]
        alike = [name for name in rest if presets[name].periods == presets[baseline].periods]
        others = set((alike or rest)[:FIRST_COMPARED])
        if presets and all(scenario != presets[name] for name in (baseline, *others)):
            others.add(YOURS)
        return cls(
            swept=(Row.of(params, names[0], DEFAULT_COUNT),),
            screened=tuple(Row.of(params, name) for name in names),
            baseline=baseline,
            others=frozenset(others),
            fitted=tuple(Row.showing(params, name, offered(params, name)) for name in names[:2]),
            goals=tuple(
                GoalRow(one.name, "min" if one.lower_is_better else "max") for one in model.outcomes[:1]
            ),
        )

    def kept_for(self, scenario: Scenario) -> Self:
        """The entries that still name something, after a change of the model's file or of its table."""
        first, params, settings = self.first(scenario), scenario.params, settings_on_offer(scenario)

        def exists(row: Row) -> bool:
            with suppress(InputError):
                return params.value(row.name) is not None
            return False

        rows: dict[str, Any] = {
            entry: tuple(filter(exists, getattr(self, entry))) or getattr(first, entry)
            for entry in ROWS.values()
        }
        return replace(
            self,
            **rows,
            baseline=self.baseline if self.baseline in settings else first.baseline,
            others=self.others & set(settings),
            goals=tuple(goal for goal in self.goals if goal.outcome in outcomes_of(scenario)) or first.goals,
        )

    def study(self, scenario: Scenario) -> Study:
        """The study of the visitor's `scenario` that the form asks for, or an `InputError`."""
        study: Study
        start, counts = self._setting(scenario, YOURS), self._counts()
        if self.kind == "compare":
            titles = settings_on_offer(scenario)
            if len(self.compared(scenario)) < 2:
                raise InputError("Choose at least one setting to compare with the baseline.")
            scenarios = {titles[name]: self._setting(scenario, name) for name in self.compared(scenario)}
            study = comparison.Comparison(scenarios, **counts)
        elif self.kind == "sweep":
            study = sweep.Sweep(start, self._vary(scenario), **counts)
        elif self.kind == "fit":
            study = fit.Fit(start, self._vary(scenario), **self._aims(), **counts)
        else:
            study = sensitivity.Sensitivity(start, self._vary(scenario), self.method, **counts)
        if study.total > MAX_RUNS:
            raise InputError(
                f"That makes {study.total:,} runs, and the dashboard's limit is {MAX_RUNS:,}: "
                "ask for fewer, or use the command line."
            )
        return study

    def command(self, scenario: Scenario) -> str:
        """The command that gives the same numbers. It may need the scenario saved as `SCENARIO_FILE`."""
        words = ["innolab", self.kind, command_name(scenario.ref)]
        if self.kind == "compare":
            words += [_as_argument(scenario, name) for name in self.compared(scenario)]
        else:
            settings = _inline(scenario)
            words += ["--scenario", SCENARIO_FILE] if settings is None else _repeated("--set", settings)
            words += _repeated("--vary", [f"{name}={text}" for name, text in self._vary(scenario).items()])
        for goal in (row.read() for row in self.goals if self.kind == "fit"):
            option = {"max": "--maximise", "min": "--minimise", "=": "--target"}.get(
                goal.relation, "--subject-to"
            )
            words += [option, goal.outcome if goal.relation in ("max", "min") else goal.text]
        words += ["--method", self.method] * (self.kind == "sensitivity")
        for name, count in self._counts().items():
            words += [f"--{name}", str(count)]
        if self.periods.strip():
            words += ["--periods", str(self._setting(scenario, YOURS).params.periods)]
        out = "best.toml" if self.kind == "fit" else f"{self.kind}.csv"
        words += ["--seed", str(scenario.seed), "--out", out, "--plot", f"{self.kind}.png"]
        return " ".join(map(quoted, words))

    def compared(self, scenario: Scenario) -> list[str]:
        others = self.others - {self.baseline}
        return [self.baseline, *(name for name in settings_on_offer(scenario) if name in others)]

    def sizes(self) -> dict[str, str]:
        """The boxes that say how large this kind of experiment is, by option."""
        if self.kind == "sensitivity":
            return {"samples": self.samples}
        runs = getattr(self, RUNS[self.kind])
        if self.kind == "fit":
            return {"budget": self.budget} | ({"runs": runs} if runs.strip() else {})
        return {"runs": runs}

    def _counts(self) -> dict[str, Any]:
        return {name: read_whole(text, f"The {name}") for name, text in self.sizes().items()}

    def _vary(self, scenario: Scenario) -> dict[str, str]:
        rows, params = getattr(self, ROWS[self.kind]), scenario.params
        vary = {row.name: row.read(params) for row in rows}
        if len(vary) < len(rows):
            raise InputError("A parameter is chosen twice: change or remove one.")
        if "periods" in vary and self.periods.strip():
            raise InputError("The number of periods is varied: leave the Periods box empty.")
        return vary

    def _aims(self) -> dict[str, Any]:
        goals = [row.read() for row in self.goals]
        ends = [goal for goal in goals if goal.relation in ("max", "min")]
        if len(ends) > 1:
            raise InputError(
                "Only one outcome can be as high or as low as possible: give the others a limit."
            )
        return {
            **{f"{goal.relation}imise": goal.outcome for goal in ends},
            "targets": [goal for goal in goals if goal.relation == "="],
            "subject_to": [goal for goal in goals if goal.is_limit],
        }

    def _setting(self, scenario: Scenario, name: str) -> Scenario:
        chosen = _setting(scenario, name)
        return chosen.with_values({"periods": self.periods}) if self.periods.strip() else chosen


def settings_on_offer(scenario: Scenario) -> dict[str, str]:
    """Titles by name: the visitor's own, the presets, and the visitor's own under each reading."""
    model = scenario.model_class
    offer = {YOURS: YOURS_TITLE} | {preset.name: preset.title for preset in model.presets if preset.listed}
    if len(model.readings) > 1:
        offer |= {UNDER + reading.name: f"Yours, {reading.title.lower()}" for reading in model.readings}
    return offer


def quoted(word: str) -> str:
    """A word of a command. Double quotes mean the same in sh, zsh, cmd.exe and PowerShell."""
    if re.fullmatch(r"[\w.:=/+-]+", word):
        return word
    has_escapes = re.search(r"""[$`"\\!]""", word)
    return shlex.quote(word) if has_escapes and os.name != "nt" else f'"{word}"'


def _setting(scenario: Scenario, name: str) -> Scenario:
    if name == YOURS:
        return scenario
    if name.startswith(UNDER):
        return scenario.with_reading(name.removeprefix(UNDER))
    reading = scenario.nearest_reading
    return Scenario.of(scenario.ref, seed=scenario.seed, preset=name, reading=reading)


def _as_argument(scenario: Scenario, name: str) -> str:
    """A setting as `innolab compare` takes it."""
    if name != YOURS and not name.startswith(UNDER):
        reading = scenario.nearest_reading
        return name if reading == "default" else f"{name} {UNDER}{reading}"
    if (settings := _inline(_setting(scenario, name))) is not None:
        return " ".join(settings) or "defaults"
    return SCENARIO_FILE if name == YOURS else f"{SCENARIO_FILE} {name}"


def _inline(scenario: Scenario) -> list[str] | None:
    """The scenario's values as NAME=VALUE, or None if it takes a file."""
    settings = [f"{name}={write(value)}" for name, value in scenario.values.items()]
    has_names = any(scenario.model_class.Params.spec(name).kind == "names" for name in scenario.values)
    return None if scenario.changes or has_names or len(" ".join(settings)) > _LONGEST_INLINE else settings


def _repeated(option: str, values: list[str]) -> list[str]:
    return [word for value in values for word in (option, value)]
