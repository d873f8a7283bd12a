"""Section 8: a naive population against a fully informed individual."""

from typing import Any

import numpy as np

from ....models.islands.model import Islands
from ....models.islands.representative import critical_density, stays_home
from ...studies.statistics import mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    FEW,
    NO_FINDS,
    cell,
    paper,
    rows,
)
from .measures import STRIDE, net_output

SETTING: dict[str, Any] = dict(Islands.preset("rationality").values)
FIGURE_13 = cell(net_output, FEW, **SETTING)
PERIODS = (90, 200, 500, 1000, 2000)
paper.null(*NO_FINDS, cells=[FIGURE_13], rows=rows("f13"))


@paper.experiment("Equation 14: when a rational agent stays at home", live="rationality")
def equation_14(runs: Runs) -> Findings:
    """These follow from the formula for π*, the density of islands below which she stays. The paper does not
    give the cost of travel, β: we try it from 0 to 50, with λ from 0.5 to 10 and s* from 10 to 500.
    """
    free = Islands.Params.of({**SETTING, "travel_cost": 0})
    lowest = critical_density(0, SETTING["breakthrough_mean"], free.value("home_productivity"))
    yield Claim("eq14_stays", stays_home(free), f"π* is {lowest:.4f} even if travel is free, and π is 0.15.")  # type: ignore[arg-type]
    cost, jump, home = np.meshgrid(np.arange(51), np.arange(0.5, 10.5), np.arange(10, 501, 10), indexing="ij")
    by_cost, by_jump, by_home = np.gradient(np.vectorize(critical_density)(cost, jump, home))
    signs = (by_cost > 0).all() and (by_jump < 0).all() and (by_home[jump > cost - 1] > 0).all()
    yield Claim("eq14_slopes", signs, f"The three slopes were checked at {cost.size:,} points.")
    rich_home, huge_jump = critical_density(1, 5, 1e12), critical_density(1, 1e12, 100)
    yield Claim(
        "eq14_limits",
        rich_home >= 1 and huge_jump <= 0,
        f"As λ grows π* tends to {huge_jump:.2f}, so she always leaves. As s* grows it tends to 1/(1 + λ), "
        f"here {rich_home:.2f}, so she stays only if islands are scarcer than that.",
    )


@paper.experiment("Figure 13: naive explorers do better", live="rationality")
def figure_13(runs: Runs) -> Findings:
    """The paper shows one run, and does not give the cost of travel: we use 1 a period."""
    naive = runs[FIGURE_13]
    ahead = naive.mean("ahead").value
    yield Claim("f13_naive_wins", ahead > 0.95, f"It is above her 100 in {ahead:.1%} of all periods.")
    yield from (Value(f"f13_t{period}", mean(naive["path"][:, period // STRIDE])) for period in PERIODS)


@figure_13.figure("Figure 13. The naive population's net output: medians and 5–95% bands.")
def draw_figure_13(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Period", ylabel="Net output a head")
    plot.band(axes, runs[FIGURE_13]["path"], np.arange(0, PERIODS[-1] + 1, STRIDE), "Ours")
    home = Islands.Params.of(SETTING).value("home_productivity")
    axes.axhline(home, color=plot.colour("red"), linestyle="--", label="Representative individual")
    plot.paper(axes, PERIODS, [f"f13_t{period}" for period in PERIODS])
