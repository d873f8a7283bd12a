"""The classes: their bands, what each adds to technology, and what each means to the bank."""

from itertools import product

import numpy as np

from ...studies.statistics import bootstrap, exceeds, mean, slope
from .. import Claim, Findings, NotRun, Plot, Runs, Value
from ..verdict import is_loose
from .design import CLASS_LOOKS, NOBODY_INNOVATES, RD_SHARES, RUNS, UNFUNDED, paper, seed_at
from .measures import TRANSIENT, averages, technology_path

SINGLE, COLLABORATOR, IMITATOR = range(3)
SINGLE_BANDS, COLLABORATOR_BANDS = (0.01, 0.03, 0.05), (0.05, 0.075, 0.1, 0.125, 0.15)
BANDS = {
    (top, wide): paper.cell(
        f"γ₁ = {top}, γ₂ = {wide}",
        averages,
        runs=RUNS,
        values={"single_band": top, "collaborator_band": wide},
    )
    for top, wide in product(SINGLE_BANDS, COLLABORATOR_BANDS)
}
GROUPS = {
    size: paper.cell(f"Groups of {size}", averages, runs=RUNS, values={"group_size": size}, seed=seed_at(20))
    for size in (3, 4)
}
SETTINGS = {
    "single": ("Only alone", "orange"),
    "collaborative": ("Only together", "purple"),
    "single_and_collaborative": ("No imitation", "green"),
}
UNITS = {
    "class_loans": ("Per cent of credit", 100),
    "class_interest": ("Interest paid", 1),
    "class_bad_debt": ("Bad debt in millionths", 1e6),
    "class_failures": ("Failures", 1),
}
OTHER_SHARES = (5, 10, 30)
SWITCHED = {
    (classes, share): paper.cell(
        f"{label}, σ = {share}%",
        technology_path,
        runs=RUNS if share == 20 else 30,
        values={"classes": classes, "rd_share": share / 100},
    )
    for (classes, (label, _)), share in product(SETTINGS.items(), (20, *OTHER_SHARES))
}
UNSHARED = paper.cell(
    "Only together, without sharing technology",
    technology_path,
    runs=RUNS,
    values={"classes": "collaborative", "share_technology": False},
    readings=["default"],
)
paper.null(
    *NOBODY_INNOVATES,
    cells=[*BANDS.values(), *(SWITCHED[classes, 20] for classes in SETTINGS)],
    rows=["f3_robust", "f3_more_collaborators", "f6_single", "f6_collaborative", "f6_both", "f6_order"],
)


@paper.experiment("Figure 3: the bands and the size of groups", live="wide_band")
def bands(runs: Runs) -> Findings:
    """A change is little if growth stays within 15% of its mean over the grid, and technology within 0.001.
    A rise is slight if it is significant, and below 10% of output or 0.001 of technology.
    """
    cells = [runs[name] for name in BANDS.values()]
    growth, technology = (
        np.array([cell[name].mean() for cell in cells]) for name in ("growth", "technology")
    )
    yield Claim(
        "f3_robust",
        np.abs(growth / growth.mean() - 1).max() < 0.15
        and np.abs(technology - technology.mean()).max() < 0.001,
        f"Growth spans {growth.min():.3f} to {growth.max():.3f}, and technology "
        f"{technology.min():.5f} to {technology.max():.5f}.",
    )
    widths = [wide - top for top, wide in BANDS]
    slopes = slope(widths, growth), slope(widths, technology)
    evidence = f"Slopes in the band's width: {slopes[0]:.3f} for growth, {slopes[1]:.4f} for technology."
    yield Claim("f3_more_collaborators", all(map(exceeds, slopes)), evidence)

    pairs = runs[UNFUNDED[20]]
    in_technology = [mean(runs[name]["technology"] - pairs["technology"]) for name in GROUPS.values()]
    in_output = [mean(runs[name]["log_output"] - pairs["log_output"]) for name in GROUPS.values()]
    yield Claim(
        "fn5_group_size",
        all(exceeds(gain) and gain.value < 0.001 for gain in in_technology)
        and all(exceeds(gain) and gain.value < 0.1 for gain in in_output),
        f"Against pairs, groups of 3 and 4 change technology by {in_technology[0]:.6f} and "
        f"{in_technology[1]:.6f}, and output by {in_output[0]:.1%} and {in_output[1]:.1%}.",
    )


@bands.figure("Figure 3. Growth and technology over the two bands.")
def figure_3(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Mean growth of equity", "Mean technology"], xlabel="Band of collaborators γ₂")
    for axes, name in zip(panels, ("growth", "technology"), strict=True):
        axes.ticklabel_format(useOffset=False)
        for colour, top in enumerate(SINGLE_BANDS):
            samples = [runs[BANDS[top, wide]][name] for wide in COLLABORATOR_BANDS]
            plot.curve(axes, COLLABORATOR_BANDS, samples, f"γ₁ = {top}", colour)


def collaboration_wins(runs: Runs, share: int) -> bool:
    alone, *together = (runs[SWITCHED[classes, share]] for classes in SETTINGS)
    return all(exceeds(c["late"] - c["early"]) and exceeds(c["late"], alone["late"]) for c in together)


def late_levels(runs: Runs, share: int) -> str:
    return ", ".join(f"{runs[SWITCHED[classes, share]]['late'].mean():.4f}" for classes in SETTINGS)


@paper.experiment(
    "Figure 6: switching classes off",
    live={"Only alone": "only_single", "Only together": "only_collaborative", "No imitation": "no_imitation"},
)
def switching(runs: Runs) -> Findings:
    """Firms of a closed class join an open one. Technology starts at 0.1, and is judged by its gain
    over that.
    """
    yield Value("f6_single", runs[SWITCHED["single", 20]].mean("settled"))
    yield Value("f6_collaborative", runs[SWITCHED["collaborative", 20]].mean("late"))
    if runs.reading == "default":
        yield Value("f6_collaborative", runs[UNSHARED].mean("late"), reading="Groups do not share technology")
    yield Value("f6_both", runs[SWITCHED["single_and_collaborative", 20]].mean("late"))
    order = "Final technology alone, together and with both"
    yield Claim("f6_order", collaboration_wins(runs, 20), f"{order}: {late_levels(runs, 20)}.")
    levels = "; ".join(f"{late_levels(runs, share)} at σ = {share}%" for share in OTHER_SHARES)
    yield Claim("fn12_robust", all(collaboration_wins(runs, s) for s in OTHER_SHARES), f"{order}: {levels}.")


@switching.figure("Figure 6. Mean technology: the median and the 5-95% band of runs.")
def figure_6(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Period", ylabel="Mean technology")
    published = [(550, "f6_single"), (940, "f6_collaborative"), (960, "f6_both")]
    for (classes, (label, colour)), (period, id) in zip(SETTINGS.items(), published, strict=True):
        paths = runs[SWITCHED[classes, 20]]["path"]
        plot.band(axes, paths, TRANSIENT + 10 * np.arange(paths.shape[1]), label, colour)
        plot.paper(axes, [period], [id], f"Paper: {label.lower()}", colour)


def ranks_first(id: str, runs: Runs, name: str, leader: int, sign: int = 1) -> Claim:
    """Whether a class is above both others (below, with a negative sign), on average over σ.

    It must also be so for each success: a class that never succeeds has averages of 0.
    """
    averaged, totals, successes = (
        np.mean([runs[UNFUNDED[share]][measure] for share in RD_SHARES], axis=0)
        for measure in (f"average_{name}", name, "successes")
    )
    each = totals.mean(axis=0) / successes.mean(axis=0)
    gaps = [sign * (averaged[:, leader] - averaged[:, other]) for other in range(3) if other != leader]
    unit, scale = UNITS[name]
    listed, per_success = (
        ", ".join(f"{scale * x:.2g}" for x in row) for row in (averaged.mean(axis=0), each)
    )
    evidence = f"{unit}, for singles, collaborators and imitators: {listed}, or {per_success} a success."
    return Claim(id, all(map(exceeds, gaps)) and (sign * each).argmax() == leader, evidence)


@paper.experiment("Figures 7 and 8: the classes and the bank", live="baseline")
def credit(runs: Runs) -> Findings:
    """Averages, as the captions say: a class's total in a period over its successes in that period, or 0 if
    it has none. Counting only the successful is what gives the figures' scale. Claims are judged on the
    mean over σ from 10% to 50%. Profits are expected ones, which have the same mean as actual ones without
    the noise of prices.
    """
    baseline = runs[UNFUNDED[20]]
    yield ranks_first("f7_loans", runs, "class_loans", SINGLE)
    yield ranks_first("f7_revenue", runs, "class_interest", SINGLE)
    yield Value("f7_single_loan_share", mean(baseline["average_class_loans"][:, SINGLE]))
    yield Value("f7_collaborator_loan_share", mean(baseline["average_class_loans"][:, COLLABORATOR]))
    yield Value("f7_single_interest", mean(baseline["average_class_interest"][:, SINGLE]))
    yield ranks_first("f8_failures", runs, "class_failures", COLLABORATOR, -1)
    yield ranks_first("f8_bad_debt", runs, "class_bad_debt", COLLABORATOR, -1)
    for id, name, above, below in [
        ("fn13_capital_vs_collaborators", "class_capital", SINGLE, COLLABORATOR),
        ("fn13_capital_vs_imitators", "class_capital", SINGLE, IMITATOR),
        ("fn14_profit_vs_imitators", "class_profit", COLLABORATOR, IMITATOR),
        ("fn14_profit_vs_singles", "class_profit", COLLABORATOR, SINGLE),
    ]:
        columns = [baseline[measure][:, c] for c in (above, below) for measure in (name, "successes")]
        ratio = bootstrap(ratio_per_firm, *columns, paired=True)
        if not exceeds(columns[2]):
            levels = f"{mean(columns[0]):.5f} against {mean(columns[2]):.5f} a period"
            yield NotRun(id, f"The divisor is not clearly above 0, so a ratio means nothing: {levels}.")
        elif is_loose(paper.published[id], ratio):
            yield NotRun(id, f"Our ratio of {ratio:.2f} is so uncertain that it would match almost anything.")
        else:
            yield Value(id, ratio)


def ratio_per_firm(total: np.ndarray, firms: np.ndarray, other: np.ndarray, other_firms: np.ndarray) -> float:
    return float(total.sum() / firms.sum() / (other.sum() / other_firms.sum()))


@credit.figure("Figures 7 and 8. What a class's average successful firm means to the bank.", size=(9, 5.6))
def figures_7_and_8(plot: Plot, runs: Runs) -> None:
    panels = plot.panels([unit for unit, _ in UNITS.values()], 2, xlabel="R&D share σ, %")
    for axes, (name, (_, scale)) in zip(panels, UNITS.items(), strict=True):
        for column, (label, colour) in enumerate(CLASS_LOOKS.items()):
            samples = [scale * runs[cell][f"average_{name}"][:, column] for cell in UNFUNDED.values()]
            plot.curve(axes, list(UNFUNDED), samples, label, colour)
    plot.paper(panels[0], [20], ["f7_single_loan_share"], "Paper: single innovators", scale=100)
    plot.paper(panels[0], [20], ["f7_collaborator_loan_share"], "Paper: collaborators", "purple", 100)
    plot.paper(panels[1], [20], ["f7_single_interest"], "Paper: single innovators")
