"""Table 1 and section 4.b: five scenarios."""

from functools import partial
from typing import Any

import numpy as np

from ....models.input_output.model import InputOutput
from ...studies.statistics import difference, exceeds, ratio, sd
from .. import Claim, Findings, Plot, Runs, Value
from .summary import NO_LUCK, PRINTED, paper

SCENARIOS = {
    name: InputOutput.preset(name).title
    for name in ("benchmark", "permanent", "temporary", "no_spillovers", "no_rd")
}
AS_PRINTED = InputOutput.find_reading("printed").values
STATISTICS = ("npv", "growth")


def measure_scenario(model: InputOutput, skipped: int = 0) -> dict[str, Any]:
    """`skipped` periods are left out of mean growth, as the paper does for the temporary increase."""
    history = model.history
    return {
        "npv": history["npv"][-1],
        "growth": history["gdp_growth"][1 + skipped :].mean(),
        "consumption": history["consumption"],
    }


for name in SCENARIOS:
    measure = partial(measure_scenario, skipped=5 if name == "temporary" else 0)
    paper.cell(name, measure, runs=20, quick=20, preset=name)
    seed = paper.cells[name].scenario.seed  # so that the forms give the same runs without spillovers
    beside: dict[str, Any] = {"values": AS_PRINTED, "seed": seed, "readings": ["default"]}
    paper.cell(f"{name} printed", measure, runs=20, quick=20, preset=name, **beside)
    paper.cell(f"{name} exact", measure, runs=1, fixed=True, preset=name, values={"expected_value": True})
paper.null(
    "R&D is left as it is",
    {"rd_multiplier": 1},
    cells=["permanent", "temporary", "no_rd"],
    rows=[id for id in paper.published if any(name in id for name in ("permanent", "temporary", "no_rd"))],
)
paper.null(
    "Spillovers are left as they are",
    {"spillover_multiplier": 1},
    cells=["no_spillovers"],
    rows=[id for id in paper.published if "no_spillovers" in id],
)


@paper.experiment("Table 1: five scenarios", live={title: name for name, title in SCENARIOS.items()})
def table_1(runs: Runs) -> Findings:
    """Eq. 10 is printed with each spillover as η·q^α, where q is the sender's R&D relative to the two
    industries' size. The default reading is (η·q)^α. The row without spillovers is the same under either
    form and within 2% of the paper's, which places the fault in that term. These ten means chose the
    form and the timing, so they test neither; the spreads do.
    """
    for name in SCENARIOS:
        for statistic in STATISTICS:
            yield Value(f"t1_{name}_{statistic}", runs[name].mean(statistic))
            yield Value(f"t1_{name}_{statistic}_sd", sd(runs[name][statistic]))


@table_1.figure("Table 1's means, with two standard errors.")
def both_forms(plot: Plot, runs: Runs) -> None:
    places = np.arange(len(SCENARIOS))
    panels = plot.panels(["Present value of consumption", "GDP growth a period, %"], sharey=True)
    forms = [("", paper.reading, 0, 0.0)]
    if runs.reading == "default":
        forms = [("", "η inside the power", 0, -0.2), (" printed", PRINTED, 1, 0.2)]
    for axes, statistic, scale in zip(panels, STATISTICS, (1, 100), strict=True):
        for suffix, label, colour, shift in forms:
            means = [runs[name + suffix].mean(statistic) * scale for name in SCENARIOS]
            style: dict[str, Any] = {
                "fmt": "o",
                "markersize": 5,
                "color": plot.colour(colour),
                "label": label,
            }
            axes.errorbar([m.value for m in means], places + shift, xerr=[2 * m.se for m in means], **style)
        published = [plot.published[f"t1_{name}_{statistic}"].value * scale for name in SCENARIOS]
        plot.line(axes, published, places, label="Paper", colour="ink", ls="", marker="D", mfc="none")
        axes.set_yticks(places, list(SCENARIOS.values()))
        axes.set_ylim(len(places) - 0.5, -0.5)
    panels[1].tick_params(labelleft=False)


@table_1.figure(
    "The spread across runs, which played no part in choosing a reading.",
    size=(9, 2.8),
)
def spreads(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(ylabel="Our spread ÷ the paper's")
    places = np.arange(len(SCENARIOS))
    for colour, (statistic, label) in enumerate(
        zip(STATISTICS, ("Present value", "GDP growth"), strict=True)
    ):
        ratios = [
            sd(runs[name][statistic]) * (1 / float(plot.published[f"t1_{name}_{statistic}"].paper_sd))
            for name in SCENARIOS
        ]
        style: dict[str, Any] = {"fmt": "o", "color": plot.colour(2 * colour), "label": label}
        axes.errorbar(
            places + 0.16 * colour - 0.08, [r.value for r in ratios], [2 * r.se for r in ratios], **style
        )
    axes.axhline(1, color=plot.colour("muted"), linewidth=1, linestyle="--")
    axes.set_xticks(places, list(SCENARIOS.values()))
    axes.set(xlim=(-0.5, len(places) - 0.5), ylim=(0, None))


@paper.experiment(
    "Section 4.b: growth effects and level effects", live={title: name for name, title in SCENARIOS.items()}
)
def effects(runs: Runs) -> Findings:
    """Each scenario against the benchmark, with independent seeds. "Higher" and "lower" mean significantly
    so at 5%.
    """
    base, permanent, temporary, isolated, idle = (runs[name] for name in SCENARIOS)
    yield Value("s4b_permanent_gain", difference(permanent["growth"], base["growth"]))
    gain = difference(permanent["npv"], base["npv"])
    yield Claim("s4b_permanent_npv", exceeds(permanent["npv"], base["npv"]), f"By {gain:.0f}.")

    gap = difference(temporary["growth"], base["growth"])
    yield Claim("s4b_temporary_growth", abs(gap.value) <= 0.0004, f"The gap is {gap:.5f}.")
    last, base_last = temporary["consumption"][:, -1], base["consumption"][:, -1]
    yield Claim(
        "s4b_temporary_level",
        exceeds(last, base_last) and exceeds(temporary["npv"], base["npv"]),
        f"Consumption in period 100 is {ratio(last, base_last):.3f} times the benchmark's, "
        f"and its present value {ratio(temporary['npv'], base['npv']):.3f} times.",
    )
    yield Claim(
        "s4b_no_spillovers",
        all(exceeds(base[statistic], isolated[statistic]) for statistic in STATISTICS),
        f"Growth is {isolated.mean('growth'):.2%} against {base.mean('growth'):.2%}, "
        f"and the present value {ratio(isolated['npv'], base['npv']):.3f} times the benchmark's.",
    )
    settled = idle["consumption"][:, 10:]
    drift = (settled.max(axis=1) / settled.min(axis=1) - 1).max()
    evidence = f"After period 10 it moves by at most {drift:.4%} in any run (our limit: 0.1%)."
    yield Claim("s4b_no_rd", drift < 0.001, evidence)
    gain = difference(runs["permanent exact"]["growth"], runs["benchmark exact"]["growth"])
    yield Value("s4b_permanent_gain", gain.value, reading=NO_LUCK)
    lead = runs["temporary exact"]["consumption"][0] / runs["benchmark exact"]["consumption"][0] - 1
    richer = runs["temporary exact"]["npv"][0] > runs["benchmark exact"]["npv"][0]
    evidence = (
        f"Consumption is {lead.max():.1%} higher in period {lead.argmax()} and {lead[-1]:.1%} in period 100."
    )
    yield Claim("s4b_temporary_level", richer and (lead[6:] > 0).all(), evidence, NO_LUCK)


@effects.figure("Consumption against the benchmark's, with innovations at their expected values.")
def relative_consumption(plot: Plot, runs: Runs) -> None:
    more, less = plot.panels(["More R&D", "Less knowledge"], xlabel="Period", ylabel="% above the benchmark")
    base = runs["benchmark exact"]["consumption"][0]
    for colour, name in enumerate(list(SCENARIOS)[1:]):
        gap = 100 * (runs[f"{name} exact"]["consumption"][0] / base - 1)
        plot.line(more if colour < 2 else less, gap, label=SCENARIOS[name], colour=colour)
    for axes in (more, less):
        axes.axhline(0, color=plot.colour("muted"), linewidth=1)
