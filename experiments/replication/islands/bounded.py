"""Sections 4.1 and 4.2: lock-in, and fluctuations without growth, where no island can be found."""

import math
from typing import Any

import numpy as np

from ....models.islands.model import Islands
from ....models.islands.params import Params
from ....models.islands.series import filled_log_gdp
from ...studies.statistics import Estimate, exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    FEW,
    NO_NEWS,
    RUNS,
    cell,
    falls,
    listed,
    means,
    named,
    never_falls,
    on_curve,
    paper,
    rises,
    rows,
)

STARTS = (20, 30, 40, 50, 60, 70, 80, 90, 97)
GAPS = (2, 3, 4)
RARE_NEWS = 5
"""The ρ of Figure 1d at which locking in would take up to billions of periods."""


def settling(model: Islands) -> dict[str, Any]:
    p, history = model.params, model.history
    home = model.world.islands[int(history["leading_island"][-1]) - 1]
    steady = home.log_productivity + p.returns_to_scale * math.log(p.n_agents)
    return {"locked": home.miners == p.n_agents and math.isclose(history["log_gdp"][-1], steady)}


def winner(model: Islands) -> dict[str, Any]:
    """A run that has not locked in by its last period goes to the larger island."""
    return {"first": model.history["leading_island"][-1] == 1}


def torus(model: Islands) -> dict[str, Any]:
    """The first 50 periods, in which the even start breaks up, are left out of the lead's changes."""
    first, second = model.history["first_island_miners"], model.history["second_island_miners"]
    q, gap = filled_log_gdp(model), (first - second)[50:]
    return {
        "miners": [first.mean(), second.mean()],
        "lead_changes": np.count_nonzero(np.diff(np.sign(gap[gap != 0]))),
        "revisited": first[-100:].any(),
        "one_sided": np.mean(np.maximum(first, second) >= 0.9 * (first + second)),
        "drift": q[300:].mean() - q[100:200].mean(),
        "noise": np.diff(q[300:]).std(),
    }


def torus_paths(model: Islands) -> dict[str, Any]:
    return {"miners": [model.history["first_island_miners"], model.history["second_island_miners"]]}


def lock_in_when_news_is_rare(p: Params) -> float:
    """The chance that island 1 wins when miners move one at a time: a gambler's ruin, solved exactly.

    Distance then slows both flows alike, and drops out. A miner who hears the other island moves if its
    signal is the better one, or if she has missed her own; by lottery, in proportion to that signal.
    """
    first = np.arange(1, p.n_agents)
    second = p.n_agents - first
    power = p.returns_to_scale - (not p.signals_total_output)
    second_over_first = p.second_island_productivity * second**power / first**power
    if p.imitates_by_lottery:
        leaving_over_joining = second_over_first
    elif p.figure_1_signals:
        leaving_over_joining = np.where(second_over_first < 1, second / p.n_agents, p.n_agents / first)
    else:
        return float(second_over_first[p.initial_on_first - 1] < 1)
    weights = np.cumprod([1, *leaving_over_joining])
    return float(weights[: p.initial_on_first].sum() / weights.sum())


def _two_islands(runs: int, **symbols: Any) -> str:
    return cell(winner, runs, 4, economy="two_islands", **symbols)


def _torus(runs: int = FEW, measure: Any = torus, **symbols: Any) -> str:
    wider = {"default": {"torus_side": 8}} if symbols["s"] > 1 else None
    return cell(measure, runs, under=wider, economy="torus", alpha=1.4, m0=50, T=400, **symbols)


FIGURE_1A = cell(settling, FEW, eps=0)
FIGURE_1B = _two_islands(RUNS, s=1, m0=50, rho=0.01)
FIGURE_1C = {
    (s, alpha): {m0: _two_islands(100, s=s, alpha=alpha, m0=m0, rho=0.01) for m0 in STARTS}
    for s, alpha in ((2, 1.1), (2, 1.5), (2, 2), (3, 1.5))
}
FIGURE_1D = {
    rho: {s: _two_islands(RUNS if rho < 2 else 100, s=s, rho=rho, alpha=1.4, T=20_000) for s in GAPS}
    for rho in (0, 1, 2)
}


def _figure_1d(runs: Runs) -> dict[float, list[Estimate]]:
    """The chance of lock-in for each ρ, with the gaps in order."""
    chances: dict[float, list[Estimate]] = {
        rho: [runs[point].mean("first") for point in row.values()] for rho, row in FIGURE_1D.items()
    }
    settings: list[Any] = [
        paper.cells[point].scenarios[runs.reading].params for point in FIGURE_1D[2].values()
    ]
    return {**chances, RARE_NEWS: [Estimate(lock_in_when_news_is_rare(p)) for p in settings]}


def _head_starts(runs: Runs) -> Findings:
    curves = {key: on_curve(runs, curve, "first") for key, curve in FIGURE_1C.items()}
    by_alpha = [curves[2, alpha] for alpha in (1.1, 1.5, 2)]
    by_start = list(zip(*by_alpha, strict=True))
    yield Claim(
        "s41_mono_m0_alpha",
        all(map(never_falls, [*by_alpha, *by_start]))
        and any(map(rises, by_alpha))
        and any(map(rises, by_start)),
        f"At α = 1.5 the chance is {listed(by_alpha[1], '.2f')} for m₀ = {listed(STARTS, 'g')}; "
        f"over all m₀ it averages {listed(map(means, by_alpha), '.2f')} for α = 1.1, 1.5, 2.",
    )
    lowest, highest = ([curve[end] for curve in by_alpha] for end in (0, -1))
    yield Claim(
        "s41_threshold",
        means(lowest).max() < 0.01 and means(highest).min() > 0.95,
        f"For α = 1.1, 1.5, 2 the chance is {listed(lowest, '.2f')} at m₀ = {STARTS[0]}, "
        f"and {listed(highest, '.2f')} at m₀ = {STARTS[-1]}.",
    )
    half = {key: np.interp(0.5, np.maximum.accumulate(means(curve)), STARTS) for key, curve in curves.items()}
    yield Claim(
        "s41_threshold_direction",
        half[3, 1.5] > half[2, 1.5] and half[2, 2] > half[2, 1.1],
        f"The chance passes a half near m₀ = {half[2, 1.5]:.0f} at s = 2 and {half[3, 1.5]:.0f} at s = 3, "
        f"and near {half[2, 1.1]:.0f} at α = 1.1 and {half[2, 2]:.0f} at α = 2.",
    )
    yield Value("f1b_half", runs[FIGURE_1B].mean("first"))


def _gaps(chances: dict[float, list[Estimate]]) -> Findings:
    for rho, row in chances.items():
        for s, chance in zip(GAPS, row, strict=True):
            yield Value(
                f"f1d_rho{rho}_s{s}", chance, "Solved exactly, for rare news." if rho == RARE_NEWS else ""
            )
    by_gap = list(chances.values())
    by_rho = list(zip(*by_gap, strict=True))
    figures = "; ".join(listed(row, ".2f") for row in by_gap)
    yield Claim(
        "s41_mono_s_rho",
        all(never_falls(curve[::-1]) for curve in [*by_gap, *by_rho])
        and any(map(falls, by_gap))
        and any(map(falls, by_rho)),
        f"For s = 2, 3, 4 the chance is {figures} at ρ = 0; 1; 2; {RARE_NEWS}.",
    )


@paper.experiment("Figure 1: lock-in without exploring", live="lock_in")
def figure_1(runs: Runs) -> Findings:
    """Which of two technologies takes over? Under the printed rule the start alone decides. The published
    curves are smooth, which takes an element of chance, such as the lottery. A chance that is said never to
    rise must also fall somewhere, or a flat line would pass. Runs that are still undecided in their last
    period go to the larger island.
    """
    locked = runs[FIGURE_1A].mean("locked").value
    yield Claim("s41_lock_in", locked == 1, f"{locked:.0%} of runs end with everyone on one island.")
    yield from _head_starts(runs)
    yield from _gaps(_figure_1d(runs))


@figure_1.figure("Figures 1c and 1d. The chance that the worse technology takes over.")
def draw_figure_1(plot: Plot, runs: Runs) -> None:
    left, right = plot.panels(["By head start (s = 2)", "By productivity gap (m₀ = 65)"], sharey=True)
    left.set(xlabel="Agents who start on the worse island, m₀", ylabel="Chance of lock-in")
    for colour, alpha in enumerate((1.1, 1.5, 2)):
        plot.curve(left, STARTS, on_curve(runs, FIGURE_1C[2, alpha], "first"), f"α = {alpha}", colour)
    right.set(xlabel="Productivity of the better island, s", xticks=GAPS)
    for colour, (rho, row) in enumerate(_figure_1d(runs).items()):
        plot.curve(right, GAPS, row, f"ρ = {rho}", colour)
        ids = [f"f1d_rho{rho}_s{s}" for s in GAPS]
        plot.paper(right, GAPS, ids, "Paper" if rho == RARE_NEWS else "", colour)
    for axes in (left, right):  # one each, as the panels use the same colours for different things
        axes.legend()


EQUAL, UNEQUAL = _torus(s=1), _torus(s=2)
EQUAL_LOCAL, UNEQUAL_LOCAL = _torus(s=1, rho=0.5), _torus(s=2, rho=0.3)
KIRMAN = {eps: _torus(s=1, eps=eps) for eps in (0.3, 0.1, 0.03, 0.01)}
PATHS = {"Equal islands": _torus(1, torus_paths, s=1), "Island 2 twice as good": _torus(1, torus_paths, s=2)}
paper.null(*NO_NEWS, cells=[UNEQUAL, *KIRMAN.values()], rows=rows("f2", "fn5"))


def _figure_2(runs: Runs, equal: str, unequal: str) -> Findings:
    repeatedly = mean(runs[equal]["lead_changes"] >= 2).value
    yield Claim(
        "f2a_switching", repeatedly > 0.5, f"The lead changes twice or more in {repeatedly:.0%} of runs."
    )
    (first, second), revisited = runs[unequal]["miners"].T, runs[unequal].mean("revisited").value
    yield Claim(
        "f2b_better_island",
        exceeds(second - first) and revisited > 0.9,
        f"The islands average {listed([first, second], '.1f')} miners, and island 1 is still worked in the "
        f"last 100 periods of {revisited:.0%} of runs.",
    )
    yield Value("f2b_miners1", mean(first))
    yield Value("f2b_miners2", mean(second))


@paper.experiment("Figure 2: exploring a closed world", live="torus", reading="ρ = 0.1 as stated")
def figure_2(runs: Runs) -> Findings:
    """Two islands on a torus. The paper gives neither its size nor the better island's productivity, which
    we set to 2. The side is fitted: 6 for equal islands and 8 for unequal ones under the printed rules, and
    14 under the closest reading. Beside the stated ρ stand ρ = 0.5 (equal islands) and ρ = 0.3.
    """
    drift, noise = runs[UNEQUAL].mean("drift"), runs[UNEQUAL].mean("noise")
    yield Claim(
        "s42_no_growth",
        abs(drift.value) < noise.value,
        f"Log GDP moves by {noise.value:.2f} in a typical period, and by {drift:.3f} over 200 periods.",
    )
    yield from _figure_2(runs, EQUAL, UNEQUAL)
    yield from named("More local news", _figure_2(runs, EQUAL_LOCAL, UNEQUAL_LOCAL))
    shares = [runs[name]["one_sided"] for name in KIRMAN.values()]
    evidence = (
        f"One island has 90% of the miners {listed(shares, '.1%')} of the time at ε = {listed(KIRMAN, 'g')}."
    )
    yield Claim("fn5_kirman", rises(shares), evidence)


@figure_2.figure("Figure 2. Miners on the two islands, in one run of each setting.", (9, 3))
def draw_figure_2(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(list(PATHS), sharey=True, xlabel="Period")
    panels[0].set(ylabel="Miners")
    for axes, name in zip(panels, PATHS.values(), strict=True):
        for number, miners in enumerate(runs[name]["miners"][0]):
            label = f"Island {number + 1}" if axes is panels[-1] else ""
            plot.line(axes, miners, label=label, colour=number, linewidth=1)
