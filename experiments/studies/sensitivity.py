"""Which parameters matter: Morris's screening, and Sobol's shares of variance by SALib.

The seed is treated as one more factor. That shows what luck alone does beside each parameter, and
without it Sobol's indices would credit the luck to the parameters.
"""

import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...models.core import unknown
from ..drawing.diagram import Diagram, Marks, Ruler
from ..drawing.text import show_interval, show_number
from ..running.jobs import run_seed
from ..scenarios.scenario import Scenario
from . import morris, notes
from .factors import Vary, leading, range_factor
from .store import Place
from .study import Group, Study, check_count, varied

DEFAULT_SAMPLES = {"morris": 32, "sobol": 256}
DEFAULT_FACTORS = 5
MAX_FACTORS = 60
FEWEST_SAMPLES = 2
MAX_SAMPLES = 2**16
SEED, SEED_LABEL = "seed", "Luck (the seed)"
_COLUMNS = {
    "morris": ("mu_star", "mu_star_low", "mu_star_high", "mu", "sigma"),
    "sobol": ("total", "total_low", "total_high", "first", "first_low", "first_high"),
}
_TITLES = {
    "mu_star": "Mean absolute effect (μ*)",
    "total": "With interactions (total)",
    "first": "Alone (first order)",
}


class Sensitivity(Study):
    """`vary` gives "LOW:HIGH" or a list of values by name; the model's main parameters if left out.

    A sample is a block of points: one of Morris's trajectories, or one row of Saltelli's design. With
    several `runs`, each point's outcome is their mean.
    """

    kind = "sensitivity"

    def __init__(
        self,
        scenario: Scenario,
        vary: Vary | None = None,
        method: str = "morris",
        samples: int | None = None,
        runs: int = 1,
    ) -> None:
        if method not in DEFAULT_SAMPLES:
            raise unknown("method", method, DEFAULT_SAMPLES)
        self.method, self.samples = method, DEFAULT_SAMPLES[method] if samples is None else samples
        check_count("samples", self.samples, FEWEST_SAMPLES, MAX_SAMPLES)
        params = scenario.params
        vary = dict.fromkeys(leading(params)[:DEFAULT_FACTORS]) if vary is None else vary
        check_count("parameters", len(vary), 1, MAX_FACTORS)
        self.factors = [range_factor(params, name, given) for name, given in vary.items()]
        self.block = len(self.factors) + (2 if method == "morris" else 3)
        super().__init__(scenario, self.samples * self.block, runs)
        self.names = [*(factor.name for factor in self.factors), SEED]
        self.labels = [*(factor.label for factor in self.factors), SEED_LABEL]

    @cached_property
    def unit(self) -> np.ndarray:
        """The points in the unit cube: a row each, with the seed's coordinate last."""
        if self.method == "morris":
            present = [self.scenario.params.value(factor.name) for factor in self.factors]
            return morris.trajectories(self.factors, present, self.samples, self.scenario.seed + 1)
        from SALib.sample import sobol

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The balance properties")  # `notes` says so in plain words
            return sobol.sample(
                self._problem(), self.samples, calc_second_order=False, seed=self.scenario.seed + 1
            )

    def scenario_at(self, point: int) -> Scenario:
        return self._with(self.unit[point].tolist())

    def place(self, index: int) -> Place:
        """Block by block, as only whole blocks can be analysed."""
        return divmod(index, self.runs)

    def seed_at(self, point: int, run: int) -> int:
        """A block has two seeds of its own, and the seed's coordinate chooses between them."""
        block = point // self.block
        moved = bool(self.unit[point, -1] != self.unit[block * self.block, -1])
        return run_seed(self.scenario.seed, (2 * block + moved) * self.runs + run)

    def settings(self) -> pd.DataFrame:
        columns = {f.name: list(map(f.at, self.unit[:, i].tolist())) for i, f in enumerate(self.factors)}
        return pd.DataFrame({"sample": np.arange(self.points) // self.block, **columns})

    def typical_scenarios(self) -> Iterable[Scenario]:
        return (self._with([share] * len(self.factors)) for share in (0, 0.25, 0.5, 0.75, 1))

    def design(self) -> dict[str, Any]:
        vary = {factor.name: factor.text for factor in self.factors}
        return {**super().design(), "method": self.method, "samples": self.samples, "vary": vary}

    def summary(self) -> pd.DataFrame:
        return pd.concat(map(self.indices, self.outcomes), ignore_index=True)

    def indices(self, outcome: str) -> pd.DataFrame:
        """A row a factor, from the blocks in which every run gave this outcome."""
        results = self.values(outcome).mean(axis=1).reshape(self.samples, self.block)
        whole = np.isfinite(results).all(axis=1)
        table = pd.DataFrame({"outcome": outcome, "parameter": self.names})
        if whole.sum() < FEWEST_SAMPLES:
            columns: Iterable[Any] = [np.nan] * len(_COLUMNS[self.method])
        elif np.ptp(results[whole]) == 0:
            columns = [0.0] * len(_COLUMNS[self.method])
        else:
            with warnings.catch_warnings(), np.errstate(all="ignore"):
                warnings.simplefilter("ignore")  # about resamples that happen to be constant
                columns = self._analyse(self.unit[np.repeat(whole, self.block)], results[whole].ravel())
        return table.assign(**dict(zip(_COLUMNS[self.method], columns, strict=True)), samples=whole.sum())

    def notes(self) -> list[str]:
        notes = super().notes()
        tried = self.status.reshape(self.samples, -1).all(axis=1)
        usable = np.isfinite(self.values(self.outcome(None))).reshape(self.samples, -1).all(axis=1)
        if lost := int((tried & ~usable).sum()):
            notes.append(
                f"{lost:,} of {self.samples:,} samples hold a run with no result and are left out, so the "
                "indices describe only the settings under which the economy works. Try narrower ranges."
            )
        if self.method == "morris":
            notes += self._untried()
        if self.method == "sobol" and self.samples & (self.samples - 1):
            notes.append("Sobol's method is most accurate when the number of samples is a power of two.")
        return notes

    def behind(self, pick: int) -> Group:
        return Group(self.labels[pick], range(self.points), [*self.factors, None][pick])

    def diagram(self, outcome: str | None = None) -> Diagram:
        """A bar a factor, the largest first."""
        outcome = self.outcome(outcome)
        label, percent = self.outcomes[outcome]
        is_morris = self.method == "morris"
        table = self.indices(outcome).sort_values(_COLUMNS[self.method][0], ascending=False, kind="stable")
        picks, rows, in_percent = table.index.to_numpy(), np.arange(len(table)), percent or not is_morris

        def bars(column: str, name: str, chosen: Any, shift: float, **look: Any) -> Marks:
            value, low, high = (table[column + end].to_numpy()[chosen] for end in ("", "_low", "_high"))
            tips = [
                f"{self.labels[pick]}\n{_TITLES[column]}: {show_number(middle, in_percent)}\n"
                f"95% interval: {show_interval(start, end, in_percent)}"
                for pick, middle, start, end in zip(picks[chosen], value, low, high, strict=True)
            ]
            look |= {"low": low, "high": high, "picks": picks[chosen], "tips": tips}
            return Marks("bars", name, value, rows[chosen] + shift, **look)

        if is_morris:
            is_luck = picks == len(self.factors)
            marks = [
                bars("mu_star", "", ~is_luck, 0, width=0.6),
                bars("mu_star", "", is_luck, 0, width=0.6, colour="grey"),
            ]
        else:
            marks = [
                bars("total", _TITLES["total"], rows, -0.18, width=0.34),
                bars("first", _TITLES["first"], rows, 0.18, width=0.34, colour="orange"),
            ]
        used = f"{table['samples'].iloc[0]:,} of {self.samples:,} samples"
        about = f"{self.method.capitalize()}'s method on {used}, with 95% intervals."
        if is_morris and table["mu_star"][len(self.factors)] > 0:
            about += " A parameter that only reshuffles the random draws can reach about twice luck's bar."
        return Diagram(
            f"{label}: what matters most",
            about + notes.left_out(self.store, outcome),
            Ruler(_TITLES["mu_star"] if is_morris else "Share of the variance", in_percent),
            Ruler("", names=[self.labels[pick] for pick in picks]),
            marks,
        )

    def _untried(self) -> list[str]:
        return [
            f"{factor.label} has {len(factor.values):,} values: it takes {needed:,} samples to try them all."
            for factor in self.factors
            if (needed := (len(factor.values) + 1) // 2) > self.samples
        ]

    def _with(self, shares: list[float]) -> Scenario:
        return varied(self.scenario, {f.name: f.at(s) for f, s in zip(self.factors, shares, strict=False)})

    def _problem(self) -> dict[str, Any]:
        return {"num_vars": len(self.names), "names": self.names, "bounds": [[0.0, 1.0]] * len(self.names)}

    def _analyse(self, points: np.ndarray, results: np.ndarray) -> list[np.ndarray]:
        if self.method == "morris":
            return morris.indices(self.factors, points, results)
        from SALib.analyze import sobol

        def with_interval(key: str, floor: float = 0) -> list[np.ndarray]:
            value, half = np.asarray(found[key]), np.asarray(found[f"{key}_conf"])
            return [value, np.maximum(value - half, floor), value + half]

        found = sobol.analyze(self._problem(), results, calc_second_order=False, seed=1)
        return [*with_interval("ST"), *with_interval("S1", -np.inf)]
