"""Figures 5-10: how the best R&D intensity depends on patience, spillovers and tastes.

A published optimum is compared with one found the paper's way. The peaks are so flat that such an
optimum wanders from sweep to sweep, so claims about their shape are judged on the runs without luck.
"""

from collections.abc import Iterable

import numpy as np

from ....models.input_output.params import Params
from ....models.input_output.presets import with_share
from ...studies.statistics import exceeds
from .. import Claim, Findings, Plot, Runs, Value
from .grids import DISCOUNT_RATES, USUAL_RATE, Search, draw_search
from .summary import NO_LUCK, paper

MULTIPLIERS: tuple[float, ...] = (0, 0.25, 0.5, 1, 2, 4, 8)
SHARES = (0.05, 0.15, 0.3, 0.45, 0.6, 0.7)
"""Rich households' share of good 2. The paper does not give its range; the benchmark's is 0.15."""

SENDER = {m: Search(f"Industry 2, η × {m}", 2, {"spillovers_sent[2]": m}) for m in MULTIPLIERS}
RECEIVER = {m: Search(f"Industry 3, η × {m}", 3, {"spillovers_sent[2]": m}) for m in MULTIPLIERS}
HIGH_TECH, MEDIUM_TECH = SENDER[1], RECEIVER[1]


def _taste_grid(share: float) -> Search:
    usual = Params().asymptotic_shares
    if share == usual[1]:
        return HIGH_TECH
    return Search(f"Industry 2, b* = {share}", 2, {"asymptotic_shares": with_share(usual, 1, share)})


TASTES = {share: _taste_grid(share) for share in SHARES}
paper.null(
    "Tastes never change",
    {"share_adjustment": 0},
    cells=[f"{search.name}, exact" for search in TASTES.values()],
    rows=["f9_flat", "f9_loss", "f10_growth"],
)


def rises(values: Iterable[float]) -> bool:
    """Whether they never fall, and end higher than they began."""
    steps = np.diff(list(values))
    return bool((steps >= 0).all() and steps.any())


def _listed(values: Iterable[float], style: str = "g") -> str:
    return ", ".join(format(value, style) for value in values)


def _optimum(id: str, runs: Runs, multiplier: float, rate: float) -> Findings:
    yield Value(id, SENDER[multiplier].best(runs, rate))
    yield Value(id, SENDER[multiplier].exact_best(runs, rate), reading=NO_LUCK)


def steps_away(means: np.ndarray) -> int:
    """How many steps between neighbouring points slope away from the highest."""
    steps, peak = np.diff(means), means.argmax()
    return int((steps[:peak] < 0).sum() + (steps[peak:] > 0).sum())


def _luck_hides_the_slope(runs: Runs) -> Claim:
    """Some noise is certain, so it must be widespread, worse than industry 2's, and around a real peak."""
    samples = MEDIUM_TECH.samples(runs)
    means, steps = np.mean(samples, axis=1), len(samples) - 1
    medium, high = steps_away(means), steps_away(np.mean(HIGH_TECH.samples(runs), axis=1))
    holds = medium >= steps / 4 and medium > high and exceeds(samples[means.argmax()], samples[0])
    return Claim("f6_noise", holds, f"{medium} of the {steps} steps do, against {high} for industry 2.")


def _falls_with_impatience(id: str, runs: Runs, grid: Search) -> Claim:
    best = [grid.exact_best(runs, rate) for rate in DISCOUNT_RATES]
    return Claim(id, rises(reversed(best)), f"From 3% to 10%, without luck: {_listed(best)}.")


@paper.experiment(
    "Figures 5-6: patience and the best R&D intensity",
    live={"Industry 2": "high_tech_rd", "Industry 3": "medium_tech_rd"},
)
def patience(runs: Runs) -> Findings:
    """The best intensity is the one of 31 with the highest mean present value, as in the paper. It wanders
    by several grid points from one sweep to the next, so claims about shape are judged on runs in which
    every industry gets its expected number of innovations.
    """
    yield from _optimum("f5_opt_low_delta", runs, 1, 0.03)
    yield from _optimum("f5_opt_high_delta", runs, 1, 0.1)
    yield _falls_with_impatience("f5_falls", runs, HIGH_TECH)
    loss = max(HIGH_TECH.loss(runs, 0.1, rate) for rate in DISCOUNT_RATES)
    yield Claim("f5_flat", loss < 0.05, f"It yields at least {1 - loss:.1%}.")
    yield _falls_with_impatience("f6_falls", runs, MEDIUM_TECH)
    high, medium = (grid.loss(runs, grid.intensities[-1]) for grid in (HIGH_TECH, MEDIUM_TECH))
    yield Claim("f6_flatter", medium < high, f"{medium:.1%} is lost, against {high:.1%} for industry 2.")
    yield _luck_hides_the_slope(runs)
    high, medium = HIGH_TECH.exact_best(runs), MEDIUM_TECH.exact_best(runs)
    evidence = f"{high:g} against {medium:g} (we ask for a factor of 1.5)."
    yield Claim("f6_differs", max(high, medium) > 1.5 * min(high, medium), evidence)


@patience.figure("Figure 5. High-tech industry 2. Dots are means of runs, and lines are runs without luck.")
def figure_5(plot: Plot, runs: Runs) -> None:
    searches = {f"{rate:.0%}": (HIGH_TECH, rate) for rate in DISCOUNT_RATES}
    draw_search(plot, runs, "Discount rate", searches, ["f5_opt_low_delta", "f5_opt_high_delta"])


@patience.figure("Figure 6. Medium-tech industry 3.")
def figure_6(plot: Plot, runs: Runs) -> None:
    draw_search(plot, runs, "Discount rate", {f"{rate:.0%}": (MEDIUM_TECH, rate) for rate in DISCOUNT_RATES})


@paper.experiment("Figures 7-8: spillovers and the best R&D intensity", live="strong_spillovers")
def spillovers(runs: Runs) -> Findings:
    """What the others learn from industry 2 is multiplied by 0, 0.25, 0.5, 1, 2, 4 and 8, at a discount rate
    of 5%. Claims about shape are again judged without luck.
    """
    yield from _optimum("f7_opt_x0", runs, 0, USUAL_RATE)
    yield from _optimum("f7_opt_x8", runs, 8, USUAL_RATE)
    best = [grid.exact_best(runs) for grid in SENDER.values()]
    yield Claim("f7_monotonic", rises(best), f"Without luck: {_listed(best)}.")

    best = [grid.exact_best(runs) for grid in RECEIVER.values()]
    noisy = [grid.best(runs).value for grid in RECEIVER.values()]
    evidence = f"Without luck: {_listed(best)}. With luck it does jump about: {_listed(noisy)}."
    yield Claim("f8_no_pattern", max(best[1:4]) > best[0], evidence)
    losses = {theta: [RECEIVER[m].loss(runs, theta) for m in (1, 8)] for theta in (0, 0.003, 0.006)}
    changes = [f"{usual:.1%} to {strong:.1%} at {theta:g}" for theta, (usual, strong) in losses.items()]
    evidence = f"From × 1 to × 8, the loss at the three lowest intensities goes from {', '.join(changes)}."
    yield Claim("f8_loss", all(strong < usual for usual, strong in losses.values()), evidence)


@spillovers.figure("Figure 7. Industry 2, which sends the knowledge.")
def figure_7(plot: Plot, runs: Runs) -> None:
    searches = {f"× {m}": (grid, USUAL_RATE) for m, grid in SENDER.items()}
    draw_search(plot, runs, "Spillovers", searches, ["f7_opt_x0", "f7_opt_x8"])


@spillovers.figure("Figure 8. Industry 3, which receives it.")
def figure_8(plot: Plot, runs: Runs) -> None:
    draw_search(plot, runs, "Spillovers", {f"× {m}": (grid, USUAL_RATE) for m, grid in RECEIVER.items()})


@paper.experiment("Figures 9-10: a taste for high-tech goods", live="high_tech_demand")
def tastes(runs: Runs) -> Findings:
    """Rich households' share of good 2 goes from 5% to 70%, a range of our choosing, and the other shares
    give way in proportion. The claims are judged without luck.
    """
    best = [grid.exact_best(runs) for grid in TASTES.values()]
    hardly = max(best) <= 1.25 * min(best) and best[-1] <= best[0]
    yield Claim("f9_flat", hardly, f"{_listed(best)} (we allow a quarter between highest and lowest).")
    too_little = HIGH_TECH.intensities[HIGH_TECH.intensities <= min(best) / 2]
    growing = [rises(grid.loss(runs, theta) for grid in TASTES.values()) for theta in too_little]
    evidence = f"It does at {sum(growing)} of the {len(growing)} intensities up to half the best."
    yield Claim("f9_loss", all(growing), evidence)
    growth = np.array([grid.growth(runs) for grid in TASTES.values()])
    rising = np.array([rises(column) for column in growth.T])
    evidence = f"At 0.1 it goes from {growth[0, 10]:.2%} to {growth[-1, 10]:.2%}."
    if not rising.all():
        evidence += f" It does not rise at {_listed(HIGH_TECH.intensities[~rising])}."
    yield Claim("f10_growth", rising.all(), evidence)


@tastes.figure("Figure 9. Industry 2's best intensity as rich households want more of its good.")
def figure_9(plot: Plot, runs: Runs) -> None:
    searches = {f"{share:.0%}": (grid, USUAL_RATE) for share, grid in TASTES.items()}
    draw_search(plot, runs, "Share of good 2", searches)


@tastes.figure("Figure 10. GDP growth, without luck.")
def figure_10(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="R&D intensity of industry 2", ylabel="GDP growth a period, %")
    for colour, (share, grid) in enumerate(TASTES.items()):
        plot.line(
            axes, grid.intensities, 100 * grid.growth(runs), label=f"Good 2: {share:.0%}", colour=colour
        )
