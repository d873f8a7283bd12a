"""Figures 5 and 12: what drives growth, and what does not."""

from typing import Any

import numpy as np

from ...studies.statistics import mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    HIGH,
    Ensemble,
    Look,
    along,
    bend,
    both_readings,
    draw_both,
    ensemble,
    falls,
    listed,
    means,
    never_falls,
    paper,
    rises,
)
from .measures import HORIZONS, horizons, long_run

AGR = "Growth of log GDP, g′ (%)"
BASELINE = ensemble(long_run)
RICH = ensemble(long_run, **HIGH)
BY_LAMBDA = ({1: BASELINE, 5: ensemble(long_run, lam=5)}, {1: ensemble(long_run, pi=0.4), 5: RICH})
BY_PI = ({0.1: BASELINE, 0.4: BY_LAMBDA[1][1]}, {0.1: BY_LAMBDA[0][5], 0.4: RICH})
BY_PHI = (
    {phi: ensemble(long_run, phi=phi) for phi in (0, 0.5)},
    {phi: ensemble(long_run, phi=phi, **HIGH) for phi in (0, 0.2, 0.4, 0.6)},
)
BY_RHO = (
    {rho: ensemble(long_run, rho=rho) for rho in (0.01, 0.1, 1)},
    {rho: ensemble(long_run, rho=rho, **HIGH) for rho in (0.01, 0.1, 0.3, 1, 10)},
)
SOURCES: dict[str, tuple[str, tuple[dict[Any, Ensemble], ...]]] = {
    "lambda": ("λ", BY_LAMBDA),
    "pi": ("π", BY_PI),
    "phi": ("φ", BY_PHI),
    "rho": ("ρ", BY_RHO),
}
"""Each source of growth, with its symbol and its curves in a poorer and in a richer sea."""
FIGURE_5C = {rho: f"f5c_rho{rho}" for rho in (0.01, 1, 10)}


@paper.experiment("Figure 5: the sources of growth", live={"Rich seas": RICH.main, "Baseline": "frontier"})
@both_readings
def figure_5(look: Look) -> Findings:
    """The figures' growth rates have the scale of footnote 8's g′, the growth of log GDP, rather than that of
    eq. 9, so g′ is what we compare. It shrinks as runs get longer, and no one length gives all of Figure 5's
    levels: we keep the caption's 1,000 periods.
    """
    for name, (symbol, curves) in SOURCES.items():
        points = [along(look, curve, "agr") for curve in curves]
        found = [f"{listed(p)} at {symbol} = {listed(c, 'g')}" for p, c in zip(points, curves, strict=True)]
        evidence = f"g′ is {found[0]} in a poorer sea, and {found[1]} in a richer one."
        yield Claim(f"f5_{name}", all(map(falls if name == "rho" else rises, points)), evidence)
    wide, middle, local = means(look(BY_RHO[1][rho])["agr"] for rho in FIGURE_5C)
    share = (wide - middle) / (wide - local)
    evidence = f"{share:.0%} of the fall in g′ from ρ = 0.01 to 10 comes before ρ = 1; we ask for 80%."
    yield Claim("f5c_threshold", wide > local and share > 0.8, evidence)
    curve = bend(list(BY_PHI[1]), means(along(look, BY_PHI[1], "agr")))
    yield Claim("f5d_linear", curve < 0.05, f"g′ strays {curve:.0%} of its range from a line; we allow 5%.")
    for rho, name in FIGURE_5C.items():
        yield Value(name, look(BY_RHO[1][rho]).mean("agr"))
    for phi, cells in BY_PHI[1].items():
        yield Value(f"f5d_phi{phi}", look(cells).mean("agr"))


@figure_5.figure("Figures 5c and 5d. Growth in a rich sea (λ = 5, π = 0.4).")
def draw_figure_5(plot: Plot, runs: Runs) -> None:
    left, right = plot.panels(["Local news slows growth", "Path dependence speeds it"], sharey=True)
    left.set(xlabel="Locality of news, ρ", ylabel=AGR, xscale="log")
    right.set(xlabel="Path dependence, φ")
    draw_both(plot, left, runs, BY_RHO[1], "agr")
    plot.paper(left, list(FIGURE_5C), FIGURE_5C.values())
    draw_both(plot, right, runs, BY_PHI[1], "agr")
    plot.paper(right, list(BY_PHI[1]), [f"f5d_phi{phi}" for phi in BY_PHI[1]])


BY_SIZE = {N: ensemble(horizons, quick=3, N=N, T=HORIZONS[-1], rho=0.01) for N in (50, 350, 950)}
ENDS = {HORIZONS[0]: 0, HORIZONS[-1]: -1}


@paper.experiment(
    "Figure 12: no scale effect", live={"50 agents": BY_SIZE[50].main, "950 agents": BY_SIZE[950].main}
)
@both_readings
def figure_12(look: Look) -> Findings:
    """Do larger economies grow faster? Each horizon is read from the same runs of 4,600 periods."""
    agr = along(look, BY_SIZE, "agr")
    short, long = ([rates[:, column] for rates in agr] for column in ENDS.values())
    yield Claim(
        "f12_no_scale",
        never_falls(short[::-1]) and never_falls(long[::-1]),
        f"For N = {listed(BY_SIZE, 'g')}, g′ is {listed(short)} at T = 600 and {listed(long)} at T = 4600. "
        f"Eq. 9's growth at T = 4600 is {listed(along(look, BY_SIZE, 'growth'), '.2%')}.",
    )
    diagonal = [rates[:, 2 * step] for step, rates in enumerate(agr)]
    evidence = f"As (N, T) goes through (50, 600), (350, 2600) and (950, 4600), g′ is {listed(diagonal)}."
    yield Claim("f12_no_pattern", not rises(diagonal) and not falls(diagonal), evidence)
    for periods, column in ENDS.items():
        for agents in (50, 950):
            yield Value(f"f12_T{periods}_N{agents}", mean(look(BY_SIZE[agents])["agr"][:, column]))


@figure_12.figure("Figure 12. Growth by the length of the run and the number of agents.")
def draw_figure_12(plot: Plot, runs: Runs) -> None:
    panels = plot.panels([paper.reading, "As printed"], sharey=True, xlabel="Periods, T")
    panels[0].set(ylabel=AGR)
    for colour, (agents, cells) in enumerate(BY_SIZE.items()):
        for axes, name in zip(panels, (cells.main, cells.printed), strict=True):
            plot.curve(axes, HORIZONS, np.transpose(runs[name]["agr"]), f"N = {agents}", colour)
            if agents != 350:
                ids = [f"f12_T{periods}_N{agents}" for periods in ENDS]
                plot.paper(axes, list(ENDS), ids, f"Paper, N = {agents}", colour)
