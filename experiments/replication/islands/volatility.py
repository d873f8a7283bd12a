"""Section 6: how much growth varies between runs, and within one."""

import math
from itertools import pairwise

import numpy as np

from ...studies.statistics import bootstrap, correlation, exceeds, mean, quantile, sd
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    HIGH,
    LOW,
    NO_FINDS,
    cell,
    listed,
    means,
    paper,
    rows,
)
from .growth import BY_RHO, SOURCES
from .measures import SAMPLE_ENDS, STRIDE, long_run, path

FIGURE_8 = {
    "low_local": cell(path, T=500, phi=0.4, rho=math.inf, **LOW),
    "high_local": cell(path, T=500, phi=0.4, rho=math.inf, **HIGH),
    "low_global": cell(path, T=500, phi=0.4, rho=0, **LOW),
    "high_global": cell(path, T=500, phi=0.4, rho=0, **HIGH),
}
LABELS = ("Poor sea, no news", "Rich sea, no news", "Poor sea, global news", "Rich sea, global news")
paper.null(
    *NO_FINDS, cells=list(FIGURE_8.values()), rows=rows("f8_low", "f8_high", "f8_order", "f8_no_overlap")
)


def _width(values: np.ndarray) -> float:
    return float(np.ptp(np.quantile(values, [0.05, 0.95])))


def _spread(runs: Runs) -> Claim:
    """The spread of eq. 9's growth, at the two ends of each of Figure 5's curves."""
    pairs, rates = [], {}
    for name, (_, curves) in SOURCES.items():
        for curve in curves:
            rates.update({point: runs[point]["growth"] for point in curve.values()})
            weak, *_, strong = list(curve.values())[:: -1 if name == "rho" else 1]
            pairs.append(exceeds(sd(rates[strong]), sd(rates[weak])))
    link = correlation(means(rates.values()), [values.std() for values in rates.values()])
    evidence = (
        f"It rises in {sum(pairs)} of {len(pairs)} comparisons, and its correlation with the mean is "
        f"{link:.2f}."
    )
    return Claim("s6_sd_rises", all(pairs) and link > 0, evidence)


@paper.experiment("Figure 8: how far runs differ", live={"Rich sea, global news": FIGURE_8["high_global"]})
def figure_8(runs: Runs) -> Findings:
    """The band that holds nine runs in ten, in four regimes."""
    yield _spread(runs)
    finals = {regime: runs[point]["q"][:, -1] for regime, point in FIGURE_8.items()}
    for regime, final in finals.items():
        yield Value(f"f8_{regime}_p5", quantile(final, 0.05))
        yield Value(f"f8_{regime}_p95", quantile(final, 0.95))
    medians = [quantile(final, 0.5) for final in finals.values()]
    ordered = all(exceeds(higher, lower) for lower, higher in pairwise(medians))
    yield Claim("f8_order", ordered, f"The medians are {listed(medians, '.1f')}.")
    bands = sorted(np.quantile(final, [0.05, 0.95]).tolist() for final in finals.values())
    evidence = f"In period 500 they are {', '.join(f'{low:.1f}–{high:.1f}' for low, high in bands)}."
    yield Claim("f8_no_overlap", all(lower[1] < higher[0] for lower, higher in pairwise(bands)), evidence)
    q = runs[FIGURE_8["high_global"]]["q"]
    half, whole = q[:, q.shape[1] // 2], q[:, -1]
    widening = bootstrap(lambda a, b: _width(b) - _width(a), half, whole, paired=True)
    evidence = f"It is {_width(half):.1f} wide in period 250 and {_width(whole):.1f} in period 500."
    yield Claim("f8_no_widening", not exceeds(widening), evidence)


@figure_8.figure(
    "Figure 8. Medians and 5–95% bands of log GDP. Diamonds are the ends of the paper's bands.", (9, 4)
)
def draw_figure_8(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Period", ylabel="Log GDP, on a ratio scale", yscale="log")
    axes.set_yticks([5, 10, 20, 50, 100], ["5", "10", "20", "50", "100"])
    axes.minorticks_off()
    for colour, (regime, point) in enumerate(FIGURE_8.items()):
        plot.band(axes, runs[point]["q"], np.arange(0, 501, STRIDE), LABELS[colour], colour)
        plot.paper(axes, [500, 500], [f"f8_{regime}_p5", f"f8_{regime}_p95"], "", colour)


FIGURE_9A = {
    "f9a_local_phi0": cell(long_run, rho=10, phi=0, **HIGH),
    "f9a_local_phi0.7": cell(long_run, rho=10, phi=0.7, **HIGH),
    "f9a_global": cell(long_run, rho=0.01, phi=0, **HIGH),
}
STAGNANT, POOR, RICH = cell(long_run, rho=math.inf, phi=0.1), BY_RHO[0][0.01], BY_RHO[1][0.01]
FIGURE_9B = {
    "No growth": STAGNANT,
    "Growth that fades (φ = 0)": FIGURE_9A["f9a_global"],
    "Growth in a poor sea": POOR,
    "Growth in a rich sea": RICH,
}
paper.null(*NO_FINDS, cells=list(FIGURE_9A.values()), rows=list(FIGURE_9A))


def _exponents(recursive: np.ndarray) -> np.ndarray:
    """β − 1 for each run, where the recursive standard deviation goes as T^(β − 1)."""
    moving = recursive[(recursive > 0).all(axis=1)]
    return np.polyfit(np.log(SAMPLE_ENDS), np.log(moving).T, 1)[0]


@paper.experiment("Figure 9: volatility within a run", live={"Growing": RICH, "Stagnant": STAGNANT})
def figure_9(runs: Runs) -> Findings:
    """Volatility is the standard deviation of eq. 12's h, the change in log GDP over its level. Figure 9b
    gives no settings: our growing economies have ρ = 0.01 and φ = 0.5, and the stagnant one is a poor sea
    with no news and φ = 0.1.
    """
    calm, rough = runs[RICH]["volatility"], runs[BY_RHO[1][10]]["volatility"]
    evidence = f"At φ = 0.5 it is {listed([calm, rough])} for ρ = 0.01, 10."
    yield Claim("f9a_volatility", exceeds(rough, calm), evidence)
    for name, point in FIGURE_9A.items():
        yield Value(name, runs[point].mean("volatility"))
    still, poor, rich = (_exponents(runs[point]["recursive_sd"]) for point in (STAGNANT, POOR, RICH))
    evidence = (
        f"It goes as the sample's end to the power {mean(poor):.2f} in a poor sea and "
        f"{mean(rich):.2f} in a rich one."
    )
    yield Claim("f9b_growing", exceeds(0, poor) and exceeds(poor, rich), evidence)
    yield Claim(
        "f9b_stationary",
        not exceeds(0, still),
        f"It goes as the sample's end to the power {mean(still):.2f}.",
    )


@figure_9.figure("Figure 9b. Volatility from period 50 to the end of a growing sample.")
def draw_figure_9(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Last period of the sample", ylabel="Standard deviation of h")
    for colour, (label, point) in enumerate(FIGURE_9B.items()):
        plot.curve(axes, SAMPLE_ENDS, runs[point]["recursive_sd"].T, label, colour, marker="")
