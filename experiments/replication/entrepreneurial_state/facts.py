"""Table 7's twelve stylised facts. The paper lists them without tests, so the tests are ours."""

import numpy as np
from scipy.special import zeta

from ...studies.statistics import Estimate, exceeds, excess_kurtosis, fit_laplace, fit_normal, mean
from .. import Claim, Findings, Plot, Runs, Sample
from .design import (
    BASELINE,
    paper,
)
from .measures import CYCLICAL, LAGS, SPIKE

NAMES = {"gdp": "GDP", "research": "R&D"}

paper.null("Nobody innovates", {"innovation_skill": 0}, cells=[BASELINE], rows=["c_sf1", "c_sf9", "c_sf10"])


def recession_fits(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The best geometric law and the best power law for spells of length 1, 2, ..., as probabilities."""
    lengths = np.arange(1, len(counts) + 1)
    ending = counts.sum() / (counts @ lengths)
    exponents = np.arange(1.05, 8, 0.01)[:, None]
    powers = lengths**-exponents / zeta(exponents)
    return ending * (1 - ending) ** (lengths - 1), powers[np.argmax(np.log(powers) @ counts)]


def _with_gdp(base: Sample, name: str) -> Estimate:
    return mean(base[f"{name}_with_gdp"][:, LAGS.index(0)])


def _of_the_economy(base: Sample) -> Findings:
    lasting = base.mean("late_to_early_cycle")
    yield Claim(
        "c_sf1",
        base["least_gain"].min() > 0 and exceeds(lasting, 0.5),
        f"The least log gain of the three in any run is {base['least_gain'].min():.1f}. "
        f"Late cycles are {lasting:.2f} times as wide as early ones.",
    )
    kurtosis = mean([excess_kurtosis(run) for run in base["growth"]])
    laplace = np.mean(
        [fit_laplace(run).log_likelihood > fit_normal(run).log_likelihood for run in base["growth"]]
    )
    yield Claim(
        "c_sf2",
        exceeds(kurtosis),
        f"Excess kurtosis is {kurtosis:.1f}; a Laplace law beats a normal in {laplace:.0%} of runs.",
    )
    counts = base["recessions"][:, 1:]
    exponential, power = recession_fits(counts.sum(axis=0))
    advantage = mean(counts @ np.log(exponential / power))
    yield Claim(
        "c_sf3",
        exceeds(advantage),
        f"An exponential law's log-likelihood exceeds a power law's by {advantage:.1f} a run. "
        f"The longest recession lasts {np.flatnonzero(counts.sum(axis=0))[-1] + 1} periods.",
    )
    consumption, investment = (mean(base[f"{n}_cycle_sd"] / base["gdp_cycle_sd"]) for n in CYCLICAL[1:3])
    yield Claim(
        "c_sf4",
        exceeds(1.0, consumption) and exceeds(investment, 1.0),
        f"Relative to GDP's, consumption's cycle is {consumption:.2f} and investment's {investment:.1f}.",
    )
    spending, investing, research, jobless, failures = (_with_gdp(base, name) for name in CYCLICAL[1:])
    yield Claim(
        "c_sf5",
        exceeds(spending) and exceeds(investing) and exceeds(0.0, jobless),
        f"Correlations with GDP: {spending:.2f}, {investing:.2f} and {jobless:.2f}.",
    )
    yield Claim("c_sf6", exceeds(research), f"The correlation is {research:.2f}.")
    yield Claim("c_sf12", exceeds(0.0, failures), f"The correlation is {failures:.2f}.")


def _of_firms(base: Sample) -> Findings:
    skew, kurtosis = base.mean("log_size_skewness"), base.mean("firm_growth_kurtosis")
    yield Claim(
        "c_sf7",
        exceeds(skew),
        f"Skewness is {skew:.2f} in logs, and {base.mean('size_skewness'):.2f} in levels.",
    )
    yield Claim("c_sf8", exceeds(kurtosis), f"Excess kurtosis is {kurtosis:.1f}.")
    spread, persistence = base.mean("productivity_sd"), base.mean("productivity_persistence")
    yield Claim("c_sf9", exceeds(spread, 0.01), f"The standard deviation of its log is {spread:.3f}.")
    yield Claim("c_sf10", exceeds(persistence, 0.5), f"Its correlation over one period is {persistence:.2f}.")
    idle, spikes = base.mean("near_zero_investment"), base.mean("investment_spikes")
    rates = base["investment_rate"]
    in_spikes = mean(np.nansum(rates * (rates > SPIKE), axis=1) / np.nansum(rates, axis=1))
    yield Claim(
        "c_sf11",
        exceeds(idle, 0.1) and exceeds(in_spikes, 0.1),
        f"{idle:.0%} of firms buy under 2% of their machines. The {spikes:.1%} that buy over {SPIKE:.0%} "
        f"account for {in_spikes:.0%} of the sum of investment rates.",
    )


@paper.experiment("Table 7: stylised facts", live="baseline")
def table_7(runs: Runs) -> Findings:
    """The paper lists twelve facts without figures. Each is tested across baseline runs at 5%. Cycles are
    Baxter-King filtered (6, 32, 12) from period 101; fluctuations last if late cycles are over half as wide
    as early ones. Facts 7 to 11 are about goods makers, in the period after the 400th. Differences persist
    if their correlation over a period is above a half. Investment is lumpy if a tenth of firms buy next to
    nothing, and a tenth of it comes in spikes."""
    yield from _of_the_economy(runs[BASELINE])
    yield from _of_firms(runs[BASELINE])


@table_7.figure(
    "Facts 5, 6 and 12. How each cycle correlates with GDP's, some periods earlier or later.", (9, 4.4)
)
def cross_correlations(plot: Plot, runs: Runs) -> None:
    titles = [NAMES.get(name, name.capitalize()) for name in CYCLICAL]
    panels = plot.panels(titles, 3, sharey=True, ylim=(-1.05, 1.05))
    for place, (axes, name) in enumerate(zip(panels, CYCLICAL, strict=True)):
        axes.axhline(0, color=plot.colour("muted"), linewidth=0.8)
        plot.curve(axes, list(LAGS), runs[BASELINE][f"{name}_with_gdp"].T, label="")
        axes.set(xlabel="Periods after GDP" if place >= 3 else "", ylabel="" if place % 3 else "Correlation")


@table_7.figure("Facts 2, 3, 7, 8 and 11. Distributions, pooled over runs.", (9, 5))
def distributions(plot: Plot, runs: Runs) -> None:
    base = runs[BASELINE]
    shown = {
        "growth": "GDP growth",
        "log_size": "Log sales, less the mean",
        "firm_growth": "Firms' growth, less the mean",
        "investment_rate": "Machines bought ÷ held",
    }
    *panels, spells = plot.panels([*shown.values(), "Length of recessions"], 3, yscale="log")
    for axes, name in zip(panels, shown, strict=True):
        values = base[name][np.isfinite(base[name])]
        density, edges = np.histogram(values, 35, tuple(np.quantile(values, [0.001, 0.999])), density=True)
        x, normal = (edges[1:] + edges[:-1]) / 2, fit_normal(values)
        plot.line(axes, x[density > 0], density[density > 0], label="Ours", marker="o", markersize=3, ls="")
        axes.set(ylabel="Density", ylim=(density[density > 0].min() / 2, density.max() * 2))
        bell = np.exp(-(((x - normal.location) / normal.scale) ** 2) / 2) / (
            normal.scale * np.sqrt(2 * np.pi)
        )
        plot.line(axes, x, bell, label="Normal", colour="muted", linestyle="--")
    counts = base["recessions"][:, 1:].sum(axis=0)
    seen = np.flatnonzero(counts)
    plot.line(spells, seen + 1, counts[seen] / counts.sum(), marker="o", markersize=3, ls="")
    for law, label, colour in zip(recession_fits(counts), ("Exponential", "Power law"), (1, 2), strict=True):
        plot.line(spells, seen + 1, law[seen], label=label, colour=colour)
    spells.set(ylabel="Share of recessions")
