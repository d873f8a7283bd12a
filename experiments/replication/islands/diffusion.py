"""Section 4.3: growth, and the succession of technologies, in the baseline's open sea."""

import numpy as np

from ...studies.statistics import exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    FEW,
    NO_FINDS,
    NO_NEWS,
    bend,
    cell,
    falls,
    listed,
    on_curve,
    paper,
)
from .leaders import CLUSTER, diffusion, portrait, succession
from .measures import STRIDE

BASELINE = cell(diffusion, 200, T=1500)
GLOBAL_NEWS = cell(succession, FEW, T=1500, rho=0.01)
BY_EPSILON = {
    0.03: cell(succession, FEW, T=1500, eps=0.03),
    0.1: BASELINE,
    0.3: cell(succession, FEW, T=1500, eps=0.3),
}
ONE_RUN = cell(portrait, 1, T=1500)
PERIODS = np.arange(0, 1001, STRIDE)
"""Those of section 4.3, whose runs end in period 1000. Figure 4a goes on to 1500."""
LIVE = "baseline"
paper.null(*NO_FINDS, cells=[BASELINE], rows=["f3_growth", "f3_q1000", "s43_known_linear", "f4a_reach"])
paper.null(*NO_NEWS, cells=[BASELINE], rows=["s43_colonised", "s43_share_known", "f4a_path", "f4b_s_curves"])


def _settles(name: str, paths: np.ndarray, spec: str) -> Claim:
    """It falls in the first 100 periods, and then moves by less than a fifth of that fall."""
    path = paths.mean(axis=0)
    start, early, late = path[0], path[10:21].mean(), path[90:101].mean()
    evidence = (
        f"The mean is {start:{spec}} at the start, {early:{spec}} in periods 100–200 and "
        f"{late:{spec}} in 900–1000."
    )
    return Claim(name, abs(late - early) < (start - early) / 5, evidence)


@paper.experiment("Figure 3: self-sustained growth", live=LIVE)
def figure_3(runs: Runs) -> Findings:
    """The paper shows one run. We call a mean path linear if it keeps within 5% of its range from a straight
    line, and roughly linear within 10%. The paper's percentage of known islands has no stated base: we take
    the colonised islands as a share of the known ones.
    """
    base = runs[BASELINE]
    q, known = (base[name][:, : len(PERIODS)] for name in ("q", "known"))
    late, curve = q[:, -1] - q[:, -26], bend(PERIODS, q.mean(axis=0))
    evidence = (
        f"Log GDP changes by {mean(late):.2f} in the last 250 periods, and strays {curve:.0%} from a line."
    )
    yield Claim("f3_growth", exceeds(late) and curve < 0.1, evidence)
    yield Value("f3_q1000", mean(q[:, -1]))
    curve = bend(PERIODS, known.mean(axis=0))
    evidence = (
        f"They go from {known[:, 0].mean():.0f} to {known[:, -1].mean():.0f}, straying {curve:.1%} "
        "from a line."
    )
    yield Claim("s43_known_linear", curve < 0.05, evidence)
    yield _settles("s43_colonised", base["colonised"], ".1f")
    yield _settles("s43_share_known", base["colonised"] / base["known"], ".0%")


@figure_3.figure("Figure 3. The baseline: medians and 5–95% bands.", (9, 3.2))
def draw_figure_3(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Log GDP", "Known islands", "Colonised islands"], xlabel="Period")
    for axes, name in zip(panels, ("q", "known", "colonised"), strict=True):
        plot.band(axes, runs[BASELINE][name][:, : len(PERIODS)], PERIODS, "Ours" if name == "q" else "")
    plot.paper(panels[0], [1000], ["f3_q1000"])


@paper.experiment("Figure 4: waves of adoption", live=LIVE)
def figure_4(runs: Runs) -> Findings:
    """An island takes the lead when it first holds most of the miners. Its gap is its log productivity
    less that of the leader before it. Correlations are taken within each run of 1,500 periods, and averaged.
    """
    base, wide = runs[BASELINE], runs[GLOBAL_NEWS]
    clustered, onward = base["clustered"], base["same_direction"]
    yield Claim(
        "f4a_path",
        exceeds(clustered, 0.5) and exceeds(onward, 0.5),
        f"{clustered.mean():.0%} of miners end within {CLUSTER} steps of the leading island, and in "
        f"{onward.mean():.0%} of runs the lead moves on outward, within 90° of its bearing in period 500.",
    )
    yield Value("f4a_reach", base.mean("reach"))
    foot, middle, top, overlap = base["waves"].T
    yield Claim(
        "f4b_s_curves",
        exceeds(foot - middle) and exceeds(top - middle) and exceeds(overlap, 0.5),
        f"Gaining a fifth of the peak takes {listed([foot, middle, top], '.1f')} periods at a wave's foot, "
        f"middle and top, and {mean(overlap).value:.0%} of waves overlap another.",
    )
    yield Claim(
        "s43_adoption_speed",
        exceeds(0, base["gap_and_wait"]) and exceeds(base["wait"], wide["wait"]),
        f"The time from discovery to the lead has a correlation of {base.mean('gap_and_wait'):.2f} with the "
        f"gap. It is {listed([base['wait'], wide['wait']], '.0f')} periods at ρ = 0.1, 0.01.",
    )
    evidence = (
        f"At ρ = 0.01 the length of a lead has a correlation of {wide.mean('gap_and_reign'):.2f} with "
        "the gap."
    )
    yield Claim("s43_radical_lead", exceeds(wide["gap_and_reign"]), evidence)
    leaders = on_curve(runs, BY_EPSILON, "leaders")
    evidence = f"A run has {listed(leaders, '.1f')} leaders at ε = {listed(BY_EPSILON, 'g')}."
    yield Claim("s43_substitution", falls(leaders), evidence)


@figure_4.figure("Figure 4. One run: where the lead moves, and each island's miners.")
def draw_figure_4(plot: Plot, runs: Runs) -> None:
    sea, waves = plot.panels(["The path of the lead", "Adoption"])
    (x, y), leaders = runs[ONE_RUN]["known"][0], runs[ONE_RUN]["leaders"][0].astype(int)
    sea.set(xlabel="Technology space, east", ylabel="Technology space, north")
    sea.set_aspect("equal", adjustable="datalim")
    plot.line(sea, x, y, label="Known islands", colour="grey", linestyle="", marker="o", markersize=2.5)
    plot.line(sea, x[leaders], y[leaders], label="Leaders, in order", marker="o", markersize=4)
    plot.line(sea, x[leaders[:1]], y[leaders[:1]], label="The first", colour="red", linestyle="", marker="s")
    waves.set(xlabel="Period", ylabel="Miners", xlim=(0, 600))
    for colour, curve in enumerate(runs[ONE_RUN]["adoption"][0]):
        plot.line(waves, np.where(curve > 0, curve, np.nan), colour=colour, linewidth=1)
