"""What the Experiment page's form holds, and the study and command line that it stands for."""

import shlex
from dataclasses import dataclass, replace
from typing import Self

from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies import comparison, sensitivity, sweep
from ...experiments.studies.factors import DEFAULT_COUNT, leading, nearby, offered, typed
from ...experiments.studies.study import Study
from ...models.core import BaseParams, InputError, quote
from ..pool import MAX_RUNS

YOURS, YOURS_TITLE = "*", "Your settings"
SCENARIO_FILE = "scenario.toml"
GRID_COUNT = 7
FIRST_COMPARED = 5
_LONGEST_INLINE = 300


@dataclass(frozen=True)
class Row:
    """A parameter to vary. `parts` are as typed: from, to and perhaps points; or else one list of values."""

    name: str
    parts: tuple[str, ...]

    @classmethod
    def of(cls, params: BaseParams, name: str, count: int | None = None) -> Self:
        """The parameter in `count` points for a sweep, or around its value for a sensitivity analysis."""
        parts = (offered if count else nearby)(params, name).split(":")
        if len(parts) == 1:
            return cls(name, (parts[0].replace(",", ", "),))
        return cls(name, (*parts, str(count)) if count else tuple(parts))

    @property
    def text(self) -> str:
        if len(self.parts) == 1:
            return self.parts[0].replace(" ", "")
        return ":".join(part.strip() for part in self.parts)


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

    @classmethod
    def first(cls, scenario: Scenario) -> Self:
        """Entries that give a telling result at one click."""
        params, model = scenario.params, scenario.model_class
        names = leading(params)[: sensitivity.DEFAULT_FACTORS]
        presets = {each.name: Scenario.of(scenario.model, preset=each.name) for each in model.presets}
        baseline, *rest = presets
        alike = [name for name in rest if presets[name].periods == presets[baseline].periods]
        others = set((alike or rest)[:FIRST_COMPARED])
        mine = replace(scenario, seed=presets[baseline].seed)
        if all(mine != presets[name] for name in (baseline, *others)):
            others.add(YOURS)
        return cls(
            swept=(Row.of(params, names[0], DEFAULT_COUNT),),
            screened=tuple(Row.of(params, name) for name in names),
            baseline=baseline,
            others=frozenset(others),
        )

    def study(self, scenario: Scenario) -> Study:
        """The study of the visitor's `scenario` that the form asks for, or an `InputError`."""
        study: Study
        if self.kind == "compare":
            titles = settings_on_offer(scenario)
            if len(self._compared(scenario)) < 2:
                raise InputError("Choose at least one setting to compare with the baseline.")
            scenarios = {titles[name]: self._setting(scenario, name) for name in self._compared(scenario)}
            study = comparison.Comparison(scenarios, _whole("runs", self.compare_runs))
        elif self.kind == "sweep":
            runs = _whole("runs", self.sweep_runs)
            study = sweep.Sweep(self._setting(scenario, YOURS), _vary(self.swept), runs)
        else:
            start, samples = self._setting(scenario, YOURS), _whole("samples", self.samples)
            study = sensitivity.Sensitivity(start, _vary(self.screened), self.method, samples)
        if study.total > MAX_RUNS:
            raise InputError(
                f"That makes {study.total:,} runs, and the dashboard's limit is {MAX_RUNS:,}: "
                "ask for fewer, or use the command line."
            )
        return study

    def command(self, scenario: Scenario) -> str:
        """The command that gives the same numbers. It may need the scenario saved as `SCENARIO_FILE`."""
        settings = [f"{name}={typed(value)}" for name, value in scenario.values.items()]
        has_names = any(scenario.model_class.Params.spec(name).kind == "names" for name in scenario.values)
        inline = not scenario.changes and not has_names and len(" ".join(settings)) <= _LONGEST_INLINE
        words = ["innolab", self.kind, scenario.model]
        if self.kind == "compare":
            yours = (" ".join(settings) or "defaults") if inline else SCENARIO_FILE
            words += [yours if name == YOURS else name for name in self._compared(scenario)]
            words += ["--runs", self.compare_runs]
        else:
            words += _repeated("--set", settings) if inline else ["--scenario", SCENARIO_FILE]
            rows = self.swept if self.kind == "sweep" else self.screened
            words += _repeated("--vary", [f"{row.name}={row.text}" for row in rows])
            sizes = ["--method", self.method, "--samples", self.samples]
            words += ["--runs", self.sweep_runs] if self.kind == "sweep" else sizes
        words += ["--periods", self.periods] * bool(self.periods.strip())
        words += ["--seed", str(scenario.seed), "--out", f"{self.kind}.csv", "--plot", f"{self.kind}.png"]
        return shlex.join(word.strip() for word in words)

    def _compared(self, scenario: Scenario) -> list[str]:
        others = self.others - {self.baseline}
        return [self.baseline, *(name for name in settings_on_offer(scenario) if name in others)]

    def _setting(self, scenario: Scenario, name: str) -> Scenario:
        if name != YOURS:
            scenario = Scenario.of(scenario.model, seed=scenario.seed, preset=name)
        return scenario.with_values({"periods": self.periods}) if self.periods.strip() else scenario


def settings_on_offer(scenario: Scenario) -> dict[str, str]:
    return {YOURS: YOURS_TITLE, **{preset.name: preset.title for preset in scenario.model_class.presets}}


def _vary(rows: tuple[Row, ...]) -> dict[str, str]:
    vary = {row.name: row.text for row in rows}
    if len(vary) < len(rows):
        raise InputError("A parameter is chosen twice: change or remove one.")
    return vary


def _whole(what: str, text: str) -> int:
    if not (text.strip().isdecimal() and len(text) < 12):
        raise InputError(f"There cannot be {quote(text)} {what}: type a whole number, in digits only.")
    return int(text)


def _repeated(option: str, values: list[str]) -> list[str]:
    return [word for value in values for word in (option, value)]
