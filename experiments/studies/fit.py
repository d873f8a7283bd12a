"""A fit: the settings that make an outcome largest or smallest, or that bring outcomes to targets."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, Self

import numpy as np
import pandas as pd

from ...models.core import InputError, unknown
from ..drawing.diagram import Diagram
from ..drawing.text import shorten
from ..running.jobs import Job, Result, outcomes, run_seed
from ..running.runner import Runner
from ..scenarios.scenario import Scenario
from ..scenarios.scenario_file import to_toml
from . import fit_report
from .factors import Vary, offered, range_factor
from .goals import Goal, Goals, goals_of
from .search import FEWEST_TRIALS, Optimiser, Setting, Trial
from .statistics import mean_interval
from .store import COLLAPSED, Place, Status
from .study import MAX_RUNS, Group, Quantity, Study, check_count, outcomes_of, varied

DEFAULT_BUDGET = 2000
DEFAULT_RUNS = 10
MAX_FACTORS = 40


class Fit(Study):
    """`Fit(scenario, {"name": "0:1"}, maximise="growth", subject_to=["cost<=0.026"]).run().best`.

    vary:       "LOW:HIGH" or a list of values by name, or None for all that the slider offers.
    maximise:   an outcome, or else `minimise` one, or else give `targets`.
    targets:    values by outcome, or `Goal`s. The fit makes the sum of their squared relative misses least.
    subject_to: limits, such as "cost<=0.026", or `Goal`s.
    budget:     the most runs in all, the check on fresh seeds included.
    runs:       the seeds that every setting is tried under: 10, or fewer on a small budget.
    scenarios:  others by name, for goals to refer to. Each gets the varied values and the same seeds.
    measure:    a function from a finished model to numbers by name, in place of the model's outcomes.

    A point is one setting in one scenario under one block of `runs` seeds.
    """

    kind = "fit"

    def __init__(
        self,
        scenario: Scenario,
        vary: Vary,
        *,
        maximise: str | None = None,
        minimise: str | None = None,
        targets: Mapping[str, float] | Goals = (),
        subject_to: Goals = (),
        budget: int = DEFAULT_BUDGET,
        runs: int | None = None,
        scenarios: Mapping[str, Scenario] | None = None,
        measure: Callable[[Any], Mapping[str, float]] | None = None,
    ) -> None:
        check_count("parameters", len(vary), 1, MAX_FACTORS)
        check_count("runs in the budget", budget, 1, MAX_RUNS)
        params = scenario.params
        self.factors = [
            range_factor(params, name, offered(params, name) if given is None else given)
            for name, given in vary.items()
        ]
        self.goals = goals_of(maximise, minimise, targets, subject_to)
        self.scenarios = _named_in(self.goals, {"": scenario, **(scenarios or {})})
        self.budget, self._measure = budget, measure or outcomes
        if runs is None:
            runs = min(max(budget // (60 * len(self.scenarios)), 2), DEFAULT_RUNS)
        check_count("runs", runs, 1, MAX_RUNS)
        trials = budget // (runs * len(self.scenarios))
        if trials < FEWEST_TRIALS:
            least = FEWEST_TRIALS * runs * len(self.scenarios)
            raise InputError(
                f"A budget of {budget:,} runs is too small: give {least:,}, or fewer runs a setting."
            )
        super().__init__(scenario, trials * len(self.scenarios), runs, self._measured(scenario, measure))
        self.finished = False
        self.verdicts: dict[Setting, str] = {}
        """Once finished: the best setting, and then its rivals with how they do on the fresh seeds."""
        self.scales: Sequence[float] = ()
        self._points: list[tuple[Trial, str]] = []
        self._first_point: dict[Trial, int] = {}
        self._goal_means: dict[int, np.ndarray] = {}
        self._search = Optimiser(self.factors, self.goals, trials, scenario.seed, self.samples)
        self.fresh = self._search.fresh
        present = tuple(params.value(factor.name) for factor in self.factors)
        within = all(factor.holds(value) for factor, value in zip(self.factors, present, strict=True))
        self._rounds = self._search.rounds(present if within else None)

    # The answer

    @property
    def best_values(self) -> dict[str, Any]:
        """The best setting, by parameter."""
        if not self.verdicts:
            raise InputError("No setting gave a result." if self.finished else "The fit has not finished.")
        return self._by_name(next(iter(self.verdicts)))

    @property
    def best(self) -> Scenario:
        """The scenario with the best setting."""
        return self.scenario.with_values(self.best_values)

    def best_file(self) -> str:
        """The text of `best` as a scenario file, under comments on what was asked for and what fell short."""
        report = self.report()
        varied = ", ".join(f"{factor.name}={factor.text}" for factor in self.factors)
        remarks = [f"Fitted by varying {varied}.", fit_report.wanted(report), *fit_report.cautions(report)]
        return "".join(f"# {shorten(remark, 1000)}\n" for remark in remarks) + to_toml(self.best)

    def attained(self) -> pd.DataFrame:
        """A row a goal: the best setting's mean and interval on the fresh seeds, and a `verdict`."""
        return pd.DataFrame(fit_report.attained(self.report()))

    def summary(self) -> pd.DataFrame:
        """Every outcome of the best setting and its rivals on the fresh seeds, with 95% intervals."""
        rows = []
        for setting, verdict in self.verdicts.items():
            for name in self.scenarios:
                start = {"verdict": verdict, **self._by_name(setting), **self._under(name)}
                for outcome in self.outcomes:
                    values = self.store.values(outcome, self._points_of(setting, self.fresh, name))
                    found = mean_interval(values.reshape(1, -1), outcome == COLLAPSED)
                    rows.append({**start, "outcome": outcome, **{key: v[0] for key, v in found.items()}})
        return pd.DataFrame(rows, columns=None if rows else ["verdict", "outcome", "mean", "low", "high"])

    def report(self, outcome: str | None = None) -> fit_report.Report:
        """What `fit_report` writes and draws from."""
        shown, tried = mean_interval(self.values(self.outcome(outcome)))["mean"], []
        for trial, point in self._first_point.items():
            if trial.block == 0 and self.status[point : point + len(self.scenarios)].all():
                if point not in self._goal_means:
                    self._goal_means[point] = mean_interval(self.samples(trial.setting, range(1)))["mean"]
                tried.append(fit_report.Tried(trial.setting, point, self._goal_means[point], shown[point]))
        labels = [goal.name(self.outcomes[goal.outcome].label) for goal in self.goals]
        shares = [self.outcomes[goal.outcome].percent and goal.over is None for goal in self.goals]
        finalists = [
            fit_report.Finalist(
                s, verdict, self._first_point[Trial(s, self.fresh[0])], self.samples(s, self.fresh)
            )
            for s, verdict in self.verdicts.items()
        ]
        aims = list(map(fit_report.Aim, self.goals, labels, shares))
        return fit_report.Report(self.factors, aims, self.scales, self.runs, tried, finalists)

    def notes(self) -> list[str]:
        if self.finished and not self.verdicts:
            return [*super().notes(), "No setting gave a result for every goal: try other ranges."]
        return fit_report.cautions(self.report()) + super().notes()

    def diagram(self, outcome: str | None = None) -> Diagram:
        return fit_report.diagram(self.report(outcome), *self.outcomes[self.outcome(outcome)])

    def behind(self, pick: int) -> Group:
        trial, name = self._points[pick]
        blocks = self.fresh if trial.block in self.fresh else range(1)
        return Group(self.describe(trial.setting), self._points_of(trial.setting, blocks, name))

    def outcome(self, name: str | None) -> str:
        """`name` checked, or that of the first goal."""
        return super().outcome(self.goals[0].outcome if name is None else name)

    # Running

    def run(self, **options: Any) -> Self:
        """Search, round by round. `options` are those of `run_jobs`."""
        progress = options.pop("progress", None)
        with Runner(**options) as runner:
            while jobs := self.ask():
                before = self.done
                with closing(runner.run(jobs)) as results:
                    for result in results:
                        self.tell([result])
                        if progress:
                            progress(before + result.index + 1)
        return self

    def ask(self) -> list[Job]:
        """The jobs that this round still lacks, or else the next round's. There are none at the end."""
        while not (waiting := self._waiting()) and not self.finished:
            if (trials := next(self._rounds, None)) is None:
                self._finish()
            for trial in trials or ():
                if trial not in self._first_point:
                    self._first_point[trial] = len(self._points)
                    self._points += [(trial, name) for name in self.scenarios]
        return self._ask_for(waiting, self._measure)

    def jobs(self, measure: Callable[[Any], Any] | None = None) -> Iterator[Job]:
        """Those planned so far: later ones depend on their results. Use `ask` and `tell`."""
        places = map(self.place, range(len(self._points) * self.runs))
        return (Job(self.replay(*place), measure or self._measure) for place in places)

    def record(self, result: Result) -> None:
        for goal in self.goals if not result.error else ():
            if goal.outcome != COLLAPSED and goal.outcome not in result.value:
                raise unknown("outcome", goal.outcome, result.value)
        super().record(result)

    def samples(self, setting: Setting, blocks: range) -> np.ndarray:
        """A setting's values, with a row a goal and a column a seed."""

        def measured(outcome: str, name: str) -> np.ndarray:
            return self.store.values(outcome, self._points_of(setting, blocks, name)).ravel()

        return np.array([goal.samples(measured) for goal in self.goals])

    def _waiting(self) -> list[int]:
        return np.flatnonzero(self.status[: len(self._points)] == Status.WAITING).tolist()

    def _finish(self) -> None:
        self.points = len(self._points)
        self.store, self.total = self.store.copy(self.points), self.points * self.runs
        self.verdicts, self.scales = self._search.verdicts, self._search.scoring.scales.tolist()
        self.finished = True

    def __getstate__(self) -> dict[str, Any]:
        """A copy can be read, but cannot search on."""
        state = {name: value for name, value in vars(self).items() if name not in ("_rounds", "_search")}
        return state | {"_points": list(self._points), "_first_point": dict(self._first_point)}

    # The design

    def scenario_at(self, point: int) -> Scenario:
        trial, name = self._points[point]
        return varied(self.scenarios[name], self._by_name(trial.setting))

    def place(self, index: int) -> Place:
        return divmod(index, self.runs)

    def seed_at(self, point: int, run: int) -> int:
        return run_seed(self.scenario.seed, self._points[point][0].block * self.runs + run)

    def settings(self) -> pd.DataFrame:
        stages = dict.fromkeys(self.fresh, "fresh") | {0: "search"}
        return pd.DataFrame(
            {"stage": stages.get(trial.block, "race"), **self._by_name(trial.setting), **self._under(name)}
            for trial, name in self._points
        )

    def typical_scenarios(self) -> Iterable[Scenario]:
        settings = [[factor.at(share) for factor in self.factors] for share in (0, 0.25, 0.5, 0.75, 1)]
        return (varied(one, self._by_name(each)) for one in self.scenarios.values() for each in settings)

    def design(self) -> dict[str, Any]:
        return {
            **super().design(),
            "budget": self.budget,
            "vary": {factor.name: factor.text for factor in self.factors},
            "goals": [{key: v for key, v in vars(goal).items() if v == v} for goal in self.goals],
            "scenarios": {name: to_toml(one) for name, one in self.scenarios.items() if name},
        }

    def _measured(self, scenario: Scenario, measure: object) -> dict[str, Quantity]:
        own = outcomes_of(scenario)
        if measure:
            return {g.outcome: own.get(g.outcome, Quantity(g.outcome, False)) for g in self.goals}
        for goal in self.goals:
            if goal.outcome not in own:
                raise unknown("outcome", goal.outcome, own)
        return own

    def _points_of(self, setting: Setting, blocks: range, name: str) -> list[int]:
        offset = list(self.scenarios).index(name)
        return [self._first_point[Trial(setting, block)] + offset for block in blocks]

    def _by_name(self, setting: Sequence[Any]) -> dict[str, Any]:
        return {factor.name: value for factor, value in zip(self.factors, setting, strict=True)}

    def _under(self, name: str) -> dict[str, str]:
        return {"under": name} if list(self.scenarios) != [""] else {}


def _named_in(goals: list[Goal], scenarios: Mapping[str, Scenario]) -> dict[str, Scenario]:
    names = dict.fromkeys(name for goal in goals for name in (goal.under, goal.over) if name is not None)
    for name in names:
        if name not in scenarios:
            raise unknown("scenario", name, filter(None, scenarios))
    for name, scenario in scenarios.items():
        if name and name not in names:
            raise InputError(f"No goal refers to the scenario {name}: give it one, or leave it out.")
        if scenario.model != scenarios[""].model:
            raise InputError(f"The scenario {name} is of another model: use scenarios of one model.")
    return {name: scenarios[name] for name in names}
