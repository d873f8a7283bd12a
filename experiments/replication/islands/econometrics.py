"""Section 7: unit roots, autocorrelation and persistence in simulated GDP."""

import math
from itertools import product
from typing import Any

import numpy as np

from ...studies.statistics import bootstrap, exceeds, mean, persistence
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    HIGH,
    LOW,
    NO_FINDS,
    NO_NEWS,
    cell,
    draw_curve,
    falls,
    listed,
    means,
    on_curve,
    paper,
    peaks_inside,
    rises,
    rows,
)
from .growth import BY_RHO
from .measures import ADF_5_PERCENT, FREQUENCIES, SHORT, WINDOWS, accepted, cycles, shocks, unit_root

RHOS, PHIS = (0.01, 0.1, 0.3, 1, 100), (0, 0.25, 0.5)
POOR_GRID, RICH_GRID = (
    {(rho, phi): cell(unit_root, quick=4, T=SHORT, rho=rho, phi=phi, **sea) for rho in RHOS for phi in PHIS}
    for sea in (LOW, HIGH)
)
ENDS = {rho: cell(unit_root, T=SHORT, rho=rho, **HIGH) for rho in (0.01, 100)}
ADF_BY_RHO = {rho: RICH_GRID[rho, 0.5] for rho in RHOS}
ADF_BY_PHI = {phi: RICH_GRID[0.01, phi] for phi in PHIS}
FIGURE_10C = {
    eps: cell(unit_root, T=SHORT, eps=eps, rho=math.inf, phi=0.1, **HIGH)
    for eps in (0.005, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7)
}
GROWING = [curve[rho] for curve in BY_RHO for rho in (0.01, 0.1)]
MOST = 0.9
"""The paper's own threshold for "almost always"."""
paper.null(
    *NO_FINDS,
    cells=[*GROWING, *ENDS.values()],
    rows=["s7_unit_root", "s7_diff_stationary", "f10a_rho0.01", "f10a_rho100", "f10b_global", "f10b_local"],
)


def _growing_regimes(runs: Runs) -> Findings:
    short, whole = ([accepted(runs[point][name]) for point in GROWING] for name in ("adf", "adf_whole"))
    yield Claim(
        "s7_unit_root",
        means(short).min() > MOST,
        f"In a poor and a rich sea at ρ = 0.01 and 0.1 it is accepted in {listed(short, '.0%')} of runs. "
        f"Over 1,000 periods the shares are {listed(whole, '.0%')}.",
    )
    rejected = min(np.mean(runs[point]["adf_changes"] < ADF_5_PERCENT, axis=0).min() for point in GROWING)
    yield Claim(
        "s7_diff_stationary",
        rejected > MOST,
        f"The lowest rate of rejection in any regime is {rejected:.1%}.",
    )


def _thresholds(runs: Runs) -> Findings:
    by_rho, by_phi = on_curve(runs, ADF_BY_RHO, "adf"), on_curve(runs, ADF_BY_PHI, "adf")
    yield Claim(
        "f10a_shape",
        falls(by_rho) and rises(by_phi),
        f"It is {listed(by_rho, '.1f')} at ρ = {listed(RHOS, 'g')}, and, with ρ = 0.01, "
        f"{listed(by_phi, '.1f')} at φ = {listed(PHIS, 'g')}.",
    )
    yield from (Value(f"f10a_rho{rho}", runs[point].mean("adf")) for rho, point in ENDS.items())
    wide, local = means(on_curve(runs, ENDS, "accepted"))
    yield Claim("f10b_global", wide > MOST, f"It is accepted in {wide:.0%} of runs.")
    yield Claim("f10b_local", 0.3 <= local <= 0.6, f"It is accepted in {local:.0%} of runs.")
    poor, rich = (
        int((means(on_curve(runs, grid, "accepted")) > MOST).sum()) for grid in (POOR_GRID, RICH_GRID)
    )
    evidence = (
        f"Of {len(RICH_GRID)} pairs of ρ and φ, {rich} pass 90% in a rich sea and {poor} in a poor one."
    )
    yield Claim("f10b_opportunities", rich > poor, evidence)
    shares = on_curve(runs, FIGURE_10C, "accepted")
    yield Claim(
        "f10c_interior",
        peaks_inside(shares) and means(shares).max() > MOST and means(shares[-2:]).max() < 0.05,
        f"It is accepted in {listed(shares, '.0%')} of runs at ε = {listed(FIGURE_10C, 'g')}.",
    )


@paper.experiment("Figure 10: unit roots", live={"Global news": ENDS[0.01], "Local news": ENDS[100]})
def figure_10(runs: Runs) -> Findings:
    """The augmented Dickey-Fuller test, with one lag, a constant and a trend. The captions say 1,500
    periods, but their critical values are those of a sample of 150, which is what we use.
    """
    from statsmodels.tsa.adfvalues import mackinnoncrit  # slow to import, and workers have no use for it

    yield from _growing_regimes(runs)
    yield from _thresholds(runs)
    one, five, _ = mackinnoncrit(regression="ct", nobs=SHORT - 2)  # the difference and its lag each cost one
    yield Value("f10_critical5", float(five), "MacKinnon's value for a series of 150.")
    yield Value("f10_critical1", float(one), "MacKinnon's value for a series of 150.")


@figure_10.figure("Figure 10. The unit-root test in a rich sea.", (9, 3.2))
def draw_figure_10(plot: Plot, runs: Runs) -> None:
    left, middle, right = plot.panels(
        ["a. Mean ADF statistic", "b. Share with a unit root", "c. The same, with no news"]
    )
    draw_curve(plot, left, runs, ADF_BY_RHO, "adf")
    plot.paper(left, list(ENDS), [f"f10a_rho{rho}" for rho in ENDS])
    left.axhline(ADF_5_PERCENT, color=plot.colour("muted"), linestyle=":", label="5% critical value")
    draw_curve(plot, middle, runs, ADF_BY_RHO, "accepted")
    draw_curve(plot, right, runs, FIGURE_10C, "accepted")
    for axes in (left, middle):
        axes.set(xlabel="Locality of news, ρ", xscale="log")
    middle.set(ylim=(-0.03, 1.05))
    right.set(xlabel="Willingness to explore, ε", ylim=(-0.03, 1.05))


GLOBAL, LOCAL = cell(cycles, T=500, rho=0, **HIGH), cell(cycles, T=500)
LAGS = (1, 2, 3, 5, 11, 30)
BARTLETT = 1.96 / math.sqrt(500)
paper.null(*NO_NEWS, cells=[GLOBAL], rows=rows("f11"))


def _peak(spectra: np.ndarray) -> float:
    return float(FREQUENCIES[spectra.mean(axis=0).argmax()])


@paper.experiment("Figure 11: autocorrelation of growth", live=GLOBAL)
def figure_11(runs: Runs) -> Findings:
    """The caption's α = 0.1 lies outside the model, and we read it as 1.5. Its Bartlett bands of ±0.088 are
    those of 500 periods, not of the caption's 1,500.
    """
    correlations, spectra = runs[GLOBAL]["acf"], runs[GLOBAL]["spectrum"]
    average = correlations.mean(axis=0)
    far = np.abs(average[10:]).max()
    evidence = f"It is {listed(average[1:3], '.2f')} at lags 1, 2, and within ±{far:.3f} from lag 10 on."
    yield Claim("f11a_acf", average[1:3].min() > BARTLETT > far, evidence)
    yield from (Value(f"f11a_lag{lag}", mean(correlations[:, lag])) for lag in LAGS)
    largest = np.abs(runs[LOCAL]["acf"].mean(axis=0)[1:]).max()
    yield Claim(
        "s7_acf_local",
        largest < BARTLETT,
        f"At the baseline it reaches ±{largest:.3f}; the band is ±{BARTLETT:.3f}.",
    )
    low, high = spectra[:, FREQUENCIES < 0.25].mean(axis=1), spectra[:, FREQUENCIES > 0.5].mean(axis=1)
    evidence = (
        f"It peaks at {_peak(spectra):.2f}π, and is {low.mean() / high.mean():.1f} times as high "
        "below π/4 as above π/2."
    )
    yield Claim("f11b_spectrum", _peak(spectra) < 0.25 and exceeds(low - high), evidence)
    yield Value("f11b_peak", bootstrap(_peak, spectra))


@figure_11.figure("Figure 11. The growth of GDP in a rich sea with global news.")
def draw_figure_11(plot: Plot, runs: Runs) -> None:
    left, right = plot.panels(["a. Autocorrelation", "b. Spectrum"])
    left.set(xlabel="Lag", ylabel="Mean autocorrelation")
    right.set(xlabel="Frequency ÷ π", ylabel="Mean spectral density")
    left.axhspan(
        -BARTLETT, BARTLETT, color=plot.colour("grey"), alpha=0.15, linewidth=0, label="Bartlett band"
    )
    plot.curve(left, range(1, 36), runs[GLOBAL]["acf"].T[1:36])
    plot.curve(right, FREQUENCIES, runs[GLOBAL]["spectrum"].T, marker="")
    plot.paper(left, LAGS, [f"f11a_lag{lag}" for lag in LAGS])
    right.axvline(
        plot.published["f11b_peak"].value, color=plot.colour("ink"), linestyle=":", label="Paper's peak"
    )


PANELS: dict[str, dict[str, Any]] = {"a": {"rho": 0, "phi": 0.5}, "b": {"rho": 0.1, "phi": 0.1}}
PIS, LAMBDAS = (0.1, 0.4), (1, 3, 5)
TABLE_1 = {
    (panel, pi, lam): cell(shocks, T=500, alpha=1.4, pi=pi, lam=lam, **PANELS[panel])
    for panel, pi, lam in product(PANELS, PIS, LAMBDAS)
}
paper.null(*NO_NEWS, cells=list(TABLE_1.values()), rows=rows("t1"))


def _row(panel: str, pi: float, lam: int, window: int) -> str:
    return f"t1{panel}_pi{pi}_lam{lam}_k{window}"


def _every(name: str, outcomes: list[bool], what: str) -> Claim:
    return Claim(name, all(outcomes), f"True of {sum(outcomes)} of the {len(outcomes)} {what}.")


@paper.experiment(
    "Table 1: the persistence of shocks",
    live={"Top": TABLE_1["a", 0.1, 1], "Bottom": TABLE_1["b", 0.1, 1]},
)
def table_1(runs: Runs) -> Findings:
    """V and A(1) are 1 for a random walk, and higher if a shock goes on to grow. The appendix's factor
    (T − k)/T is meant to correct a downward bias, so we turn it over. A(1) comes from the mean V and the
    mean first autocorrelation. Settings are compared by V, averaged over the five windows k. A V is close
    if it is within 10% of the paper's distance from 1, and A(1), which restates V, is not counted again.
    """
    ratios = {key: runs[point]["V"] for key, point in TABLE_1.items()}
    level = {key: values.mean(axis=1) for key, values in ratios.items()}
    yield _every("t1_above_one", [x > 1 for values in ratios.values() for x in means(values.T)], "cells")
    yield _every(
        "t1_falls_with_k",
        [exceeds(v[:, 0] - v[:, -1]) for v in ratios.values()],
        "settings, from k = 10 to 50",
    )
    yield _every(
        "t1_global", [exceeds(level["a", *key], level["b", *key]) for key in product(PIS, LAMBDAS)], "pairs"
    )
    yield _every(
        "t1_lambda",
        [rises([level[panel, pi, lam] for lam in LAMBDAS]) for panel, pi in product(PANELS, PIS)],
        "rows",
    )
    sparser = [
        exceeds(level[panel, 0.1, lam], level[panel, 0.4, lam]) for panel, lam in product(PANELS, LAMBDAS)
    ]
    yield _every("t1_pi", sparser, "pairs")
    for key, point in TABLE_1.items():
        first = runs[point]["r1"]
        for window, ratio in zip(WINDOWS, ratios[key].T, strict=True):
            yield Value(f"{_row(*key, window)}_V", mean(ratio))
            lasting = bootstrap(lambda v, r: persistence(v.mean(), r.mean()), ratio, first, paired=True)
            yield Value(f"{_row(*key, window)}_A", lasting)


@table_1.figure("Table 1 as a picture: V for a window of 10 periods.", (9, 3))
def draw_table_1(plot: Plot, runs: Runs) -> None:
    keys = list(product(PANELS, PIS))
    titles = [f"{'Global' if panel == 'a' else 'Local'} news, π = {pi}" for panel, pi in keys]
    panels = plot.panels(titles, sharey=True, xlabel="Breakthroughs, λ", xticks=LAMBDAS)
    panels[0].set(ylabel="V, with k = 10")
    for axes, (panel, pi) in zip(panels, keys, strict=True):
        plot.curve(axes, LAMBDAS, [runs[TABLE_1[panel, pi, lam]]["V"][:, 0] for lam in LAMBDAS])
        plot.paper(axes, LAMBDAS, [f"{_row(panel, pi, lam, 10)}_V" for lam in LAMBDAS])
