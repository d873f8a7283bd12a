"""Section 3.1: the stylised facts of the baseline."""

from typing import Any

import numpy as np

from ...studies.statistics import (
    exceeds,
    excess_kurtosis,
    fit_laplace,
    fit_normal,
    fit_power_law,
    mean,
    power_law_p_value,
    skewness,
)
from .. import Claim, Findings, Plot, Runs, Value
from .design import NOBODY_INNOVATES, RUNS, paper
from .measures import TRANSIENT, mean_excess, stylised_facts, whole_run

FACTS = paper.cell("Baseline", stylised_facts, runs=RUNS)
SHOWN = paper.cell("Baseline, seed 1", whole_run, runs=1, seed=1, fixed=True)
FIRST_PRODUCTIVITY = paper.cells[FACTS].scenario.params.value("initial_productivity")
PERIODS = np.arange(TRANSIENT, paper.cells[FACTS].scenario.periods + 1)
AT_LEAST = "Share at least this large"
paper.null(
    *NOBODY_INNOVATES,
    cells=[FACTS],
    rows=[id for id in paper.published if id.startswith(("f1_log_output", "f1_growth", "f2_", "kaldor_"))],
)


def in_most_runs(id: str, seen: np.ndarray, what: str, reading: str = "") -> Claim:
    """What the paper saw in one run holds if most of ours show it."""
    return Claim(id, seen.mean() > 0.5, f"{what} in {seen.mean():.0%} of runs.", reading)


def shown(runs: Runs, name: str) -> np.ndarray:
    return runs[SHOWN][name][0, TRANSIENT:]


def tail(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The positive values in order, and the share of all values that are at least as large."""
    ordered = np.sort(values[values > 0])
    return ordered, np.arange(len(ordered), 0, -1) / values.size


def _productivity_power_law(pooled: np.ndarray) -> Claim:
    improved = pooled[pooled > FIRST_PRODUCTIVITY]
    if len(improved) < 10:
        return Claim("f2_productivity_power_law", False, f"Only {len(improved)} firms have improved.")
    law, p = fit_power_law(improved), power_law_p_value(improved)
    return Claim(
        "f2_productivity_power_law",
        p >= 0.1,
        f"Bootstrapped p = {p:.2f} (below 0.1 rejects) for the top {law.tail} of {len(pooled):,} firms, "
        f"with an exponent of {law.exponent:.0f}. One above 10 is hardly a fat tail.",
    )


@paper.experiment("Figures 1 and 2: output and productivity", live="baseline")
def output(runs: Runs) -> Findings:
    """The paper shows one run, so a number is set against the spread of ours, and a claim holds if most
    of our runs show it. Any trend of output comes from the bank's margin on deposits, not from innovation.
    """
    facts = runs[FACTS]
    yield Value("f1_log_output_100", mean(facts["log_output"][:, 0]))
    yield Value("f1_log_output_1000", mean(facts["log_output"][:, 1]))
    wavers = (facts["trend"] > 0) & (facts["falls"] > 0)
    yield in_most_runs("f1_growth_fluctuates", wavers, "Output trends up, with falls on the way,")
    clustering = facts.mean("clustering")
    yield Claim("f1_volatility_clusters", exceeds(clustering), f"It is {clustering:.2f}.")
    yield Value("f1_autocorrelation", clustering)
    yield Value("f1_autocorrelation", facts.mean("level_acf"), reading="Of log output itself")

    yield Value("f2_productivity_1000", facts.mean("productivity"))
    uneven = (facts["productivity"] > FIRST_PRODUCTIVITY + 1e-12) & (facts["jumps_and_falls"] > 0)
    yield in_most_runs("f2_productivity_grows", uneven, "It ends higher, with steps of 3 SD both ways,")
    pooled = facts["productivities"].ravel()
    skew, kurtosis = skewness(pooled), excess_kurtosis(pooled)
    yield Claim(
        "f2_productivity_fat_tail",
        min(skew, kurtosis) > 0,
        f"Skewness {skew:.0f}, excess kurtosis {kurtosis:.0f}.",
    )
    yield _productivity_power_law(pooled)
    yield Value("f2_share_improved", facts.mean("improved"))


@output.figure(
    "Figure 1. Output and growth in one run. The paper's right panel has the range of equity growth."
)
def figure_1(plot: Plot, runs: Runs) -> None:
    level, growth = plot.panels(["Log output", "Growth a period"], xlabel="Period")
    plot.line(level, PERIODS, np.log(shown(runs, "output")), linewidth=1)
    plot.paper(level, PERIODS[[0, -1]], ["f1_log_output_100", "f1_log_output_1000"])
    plot.line(growth, PERIODS, shown(runs, "equity_growth"), label="Equity", colour="grey", linewidth=0.6)
    plot.line(growth, PERIODS[1:], np.diff(np.log(shown(runs, "output"))), label="Output", linewidth=0.6)


@output.figure("Figure 2. Output per worker in one run, and firms' final productivity over all runs.")
def figure_2(plot: Plot, runs: Runs) -> None:
    path, spread = plot.panels(["Output per worker", "Firms' productivity"])
    plot.line(path, PERIODS, shown(runs, "output_per_capital"), label="Ours", linewidth=1)
    plot.paper(path, PERIODS[-1:], ["f2_productivity_1000"])
    path.set(xlabel="Period")
    plot.line(spread, *tail(runs[FACTS]["productivities"]), drawstyle="steps-pre")
    plot.paper(spread, [FIRST_PRODUCTIVITY], ["f2_share_improved"])
    spread.set(xlabel="Productivity", ylabel=AT_LEAST, yscale="log")


@paper.experiment("Figure 4: firm sizes, growth rates and Kaldor's ratios", live="baseline")
def distributions(runs: Runs) -> Findings:
    """The power law is fitted to each run's final equities by maximum likelihood, above the cut-off that
    fits best, and tested by a bootstrap. The Laplace is fitted to each run's growth of total equity. The
    ADF tests have a constant and four lags, at 5%.
    """
    facts = runs[FACTS]
    fits = (facts["skewness"] > 0) & (facts["power_law_p"] >= 0.1)
    yield in_most_runs("f4_size_skewed", fits, "Sizes are right-skewed and a power law is not rejected")
    yield in_most_runs("f4_mean_excess", facts["excess_slope"] > 0, "It rises")
    for name in ("exponent", "cutoff"):
        yield Value(f"f4_size_{name}", facts.mean(name))
    for name in ("location", "scale"):
        yield Value(f"f4_laplace_{name}", facts.mean(name))
    yield in_most_runs("f4_tent_shape", facts["tent"], "The Laplace is likelier")
    yield in_most_runs(
        "f4_tent_shape", facts["firms_tent"], "The Laplace is likelier", "Firms' last log growth"
    )
    for name in ("capital_output", "investment_output"):
        yield in_most_runs(f"kaldor_{name}", facts[name] < 0.05, "A unit root is rejected")
    constant = (facts["wage_productivity"] < 0.05) & (facts["wage_kept"] > 0.5)
    what = f"The ratio averages {facts['wage_kept'].mean():.0%} of its first value. Both tests are passed"
    yield in_most_runs("kaldor_wage_productivity", constant, what)


@distributions.figure(
    "Figure 4. One run's final firm sizes, their mean excess, and the growth of total equity."
)
def figure_4(plot: Plot, runs: Runs) -> None:
    sizes, excess, rates = plot.panels(["Firm sizes", "Mean excess", "Growth rates"])
    dots: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 3}
    equity = runs[SHOWN]["final_equity"][0]
    law = fit_power_law(equity)
    ends = np.array([law.cutoff, equity.max()])
    fitted = law.tail / len(equity) * (ends / law.cutoff) ** (1 - law.exponent)
    plot.line(sizes, *tail(equity), label="Ours", **dots)
    plot.line(sizes, ends, fitted, label=f"Power law, α = {law.exponent:.2f}", colour="ink", linestyle="--")
    sizes.set(xlabel="Equity", ylabel=AT_LEAST, xscale="log", yscale="log", ylim=(0.005, 1.3))
    plot.line(excess, *mean_excess(equity), **dots)
    excess.set(xlabel="Threshold", ylabel="Mean equity above it")

    growth = runs[SHOWN]["equity_growth"][0, 1:]
    density, edges = np.histogram(growth, 25, density=True)
    x, laplace, normal = np.linspace(edges[0], edges[-1], 200), fit_laplace(growth), fit_normal(growth)
    plot.line(rates, (edges[1:] + edges[:-1]) / 2, np.where(density > 0, density, np.nan), **dots)
    tent = np.exp(-np.abs(x - laplace.location) / laplace.scale) / (2 * laplace.scale)
    bell = np.exp(-(((x - normal.location) / normal.scale) ** 2) / 2) / (normal.scale * np.sqrt(2 * np.pi))
    plot.line(rates, x, tent, label="Laplace", colour="orange")
    plot.line(rates, x, bell, label="Normal", colour="green")
    rates.set(xlabel="Growth of equity", ylabel="Density", yscale="log")


@paper.experiment("Figure 5: bankruptcies", live="baseline")
def bankruptcies(runs: Runs) -> Findings:
    """A trend in failures is tested on the means of 100 periods. For the claim about crises, the next
    period's output growth must fall with the equity of the firms that failed, and more closely than
    with their number.
    """
    facts = runs[FACTS]
    yield in_most_runs("f5_failures_steady", facts["failure_trend_p"] >= 0.05, "There is no trend at 5%")
    yield Value("f5_peak_failures", facts.mean("peak_failures"))
    yield Value("f5_smallest_failed", facts.mean("smallest_failure"))
    yield Value("f5_largest_failed", facts.mean("largest_failure"))
    size, number = facts["with_size"], facts["with_number"]
    yield Claim(
        "f5_crises",
        exceeds(-size) and exceeds(number - size),
        f"The correlation is {mean(size):.3f} with their size and {mean(number):.3f} with their number. "
        f"A period's failures hold {facts['failed_share'].mean():.2%} of all equity.",
    )


@bankruptcies.figure("Figure 5. Failures in one run, and the size of each period's largest failure.")
def figure_5(plot: Plot, runs: Runs) -> None:
    share, sizes = plot.panels(["Firms failing, %", "Size of failures"])
    plot.line(share, PERIODS, 100 * shown(runs, "bankruptcy_ratio"), label="Ours", linewidth=0.6)
    share.set(xlabel="Period")
    largest = shown(runs, "largest_failure")
    plot.line(sizes, *tail(largest[~np.isnan(largest)]))
    sizes.set(xlabel="Opening equity", ylabel=AT_LEAST, yscale="log")
    for id in ("f5_smallest_failed", "f5_largest_failed"):
        sizes.axvline(
            plot.published[id].value, color=plot.colour("ink"), linestyle=":", label="Paper's range"
        )
