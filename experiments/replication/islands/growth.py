"""Figures 5 and 12: what drives growth, and what does not."""

from typing import Any

import numpy as np

from ...studies.statistics import mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    HIGH,
    bend,
    cell,
    draw_curve,
    falls,
    listed,
    means,
    never_falls,
    on_curve,
    paper,
    peaks_inside,
    rises,
)
from .measures import HORIZONS, horizons, long_run

AGR = "Growth of log GDP, g′ (%)"
BASELINE = cell(long_run)
RICH = cell(long_run, **HIGH)
BY_LAMBDA = ({1: BASELINE, 5: cell(long_run, lam=5)}, {1: cell(long_run, pi=0.4), 5: RICH})
BY_PI = ({0.1: BASELINE, 0.4: BY_LAMBDA[1][1]}, {0.1: BY_LAMBDA[0][5], 0.4: RICH})
BY_PHI = (
    {phi: cell(long_run, phi=phi) for phi in (0, 0.5)},
    {phi: cell(long_run, phi=phi, **HIGH) for phi in (0, 0.2, 0.4, 0.6)},
)
BY_RHO = (
    {rho: cell(long_run, rho=rho) for rho in (0.01, 0.1, 1)},
    {rho: cell(long_run, rho=rho, **HIGH) for rho in (0.01, 0.1, 0.3, 1, 10)},
)
SOURCES: dict[str, tuple[str, tuple[dict[Any, str], ...]]] = {
    "lambda": ("λ", BY_LAMBDA),
    "pi": ("π", BY_PI),
    "phi": ("φ", BY_PHI),
    "rho": ("ρ", BY_RHO),
}
"""Each source of growth, with its symbol and its curves in a poorer and in a richer sea."""
FIGURE_5C = {rho: f"f5c_rho{rho}" for rho in (0.01, 1, 10)}


@paper.experiment("Figure 5: the sources of growth", live={"Rich seas": RICH, "Baseline": "baseline"})
def figure_5(runs: Runs) -> Findings:
    """The figures' growth rates have the scale of footnote 8's g′, the growth of log GDP, rather than that of
    eq. 9, so g′ is what we compare. It shrinks as runs get longer, and no one length gives all of Figure 5's
    levels: we keep the caption's 1,000 periods.
    """
    for name, (symbol, curves) in SOURCES.items():
        points = [on_curve(runs, curve, "agr") for curve in curves]
        found = [f"{listed(p)} at {symbol} = {listed(c, 'g')}" for p, c in zip(points, curves, strict=True)]
        evidence = f"g′ is {found[0]} in a poorer sea, and {found[1]} in a richer one."
        yield Claim(f"f5_{name}", all(map(falls if name == "rho" else rises, points)), evidence)
    wide, middle, local = means(runs[BY_RHO[1][rho]]["agr"] for rho in FIGURE_5C)
    share = (wide - middle) / (wide - local)
    evidence = f"{share:.0%} of the fall in g′ from ρ = 0.01 to 10 comes before ρ = 1; we ask for 80%."
    yield Claim("f5c_threshold", wide > local and share > 0.8, evidence)
    curve = bend(list(BY_PHI[1]), means(on_curve(runs, BY_PHI[1], "agr")))
    yield Claim("f5d_linear", curve < 0.05, f"g′ strays {curve:.0%} of its range from a line; we allow 5%.")
    for rho, name in FIGURE_5C.items():
        yield Value(name, runs[BY_RHO[1][rho]].mean("agr"))
    for phi, point in BY_PHI[1].items():
        yield Value(f"f5d_phi{phi}", runs[point].mean("agr"))


@figure_5.figure("Figures 5c and 5d. Growth in a rich sea (λ = 5, π = 0.4).")
def draw_figure_5(plot: Plot, runs: Runs) -> None:
    left, right = plot.panels(["Local news slows growth", "Path dependence speeds it"], sharey=True)
    left.set(xlabel="Locality of news, ρ", ylabel=AGR, xscale="log")
    right.set(xlabel="Path dependence, φ")
    draw_curve(plot, left, runs, BY_RHO[1], "agr")
    plot.paper(left, list(FIGURE_5C), FIGURE_5C.values())
    draw_curve(plot, right, runs, BY_PHI[1], "agr")
    plot.paper(right, list(BY_PHI[1]), [f"f5d_phi{phi}" for phi in BY_PHI[1]])


BY_SIZE = {N: cell(horizons, 60, quick=3, N=N, T=HORIZONS[-1], rho=0.01) for N in (50, 350, 950)}
ENDS = {HORIZONS[0]: 0, HORIZONS[-1]: -1}


@paper.experiment("Figure 12: no scale effect", live={"50 agents": BY_SIZE[50], "950 agents": BY_SIZE[950]})
def figure_12(runs: Runs) -> Findings:
    """Do larger economies grow faster? Each horizon is read from the same runs of 4,600 periods. The plotted
    g′ divides by the first log GDP, which rises with N, so the claim must hold for eq. 9's growth too, as
    footnote 8 says that it does. A curve has no monotone pattern if it both rises and falls.
    """
    agr, growth = on_curve(runs, BY_SIZE, "agr"), on_curve(runs, BY_SIZE, "growth")
    short, long = ([rates[:, column] for rates in agr] for column in ENDS.values())
    yield Claim(
        "f12_no_scale",
        all(never_falls(curve[::-1]) for curve in (short, long, growth)),
        f"For N = {listed(BY_SIZE, 'g')}, g′ is {listed(short)} at T = 600 and {listed(long)} at T = 4600. "
        f"Eq. 9's growth at T = 4600 is {listed(growth, '.2%')}.",
    )
    diagonal = [rates[:, 2 * step] for step, rates in enumerate(agr)]
    evidence = f"As (N, T) goes through (50, 600), (350, 2600) and (950, 4600), g′ is {listed(diagonal)}."
    turns = peaks_inside(diagonal) or peaks_inside([-rates for rates in diagonal])
    yield Claim("f12_no_pattern", turns, evidence)
    for periods, column in ENDS.items():
        for agents in (50, 950):
            yield Value(f"f12_T{periods}_N{agents}", mean(runs[BY_SIZE[agents]]["agr"][:, column]))


@figure_12.figure("Figure 12. Growth by the length of the run and the number of agents.")
def draw_figure_12(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Periods, T", ylabel=AGR)
    for colour, (agents, point) in enumerate(BY_SIZE.items()):
        plot.curve(axes, HORIZONS, np.transpose(runs[point]["agr"]), f"N = {agents}", colour)
        if agents != 350:
            ids = [f"f12_T{periods}_N{agents}" for periods in ENDS]
            plot.paper(axes, list(ENDS), ids, f"Paper, N = {agents}", colour)
