"""The first trade-off: how long a patent lasts (4.9 to 4.26)."""

from itertools import pairwise

import numpy as np

from ...scenarios.scenario import Scenario
from ...studies.statistics import bootstrap, correlation, exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .measures import measure
from .summary import paper

DURATIONS = (1, 8, 55, 144, 233)
# fmt: off
DRAWN_DURATIONS = (
    6, 7, 9, 13, 25, 32, 32, 49, 51, 55, 76, 77, 79, 82, 84, 103, 106, 108, 113, 116, 117, 133, 134, 135, 137,
    138, 140, 140, 145, 147, 149, 152, 155, 160, 161, 163, 165, 166, 168, 168, 175, 180, 188, 189, 196, 198,
    202, 207, 214, 247,
)
# fmt: on
BANDS = ((2, 25), (26, 60), (61, 100), (101, 150), (151, 254))
_AXES = {"xlabel": "Patent duration, cycles", "ylabel": "Productivity after 500 cycles"}


def with_drawn_duration(scenario: Scenario, run: int) -> Scenario:
    """The null model, which has no patents, keeps none."""
    has_patents = scenario.params.value("patent_duration") > 0
    return scenario.with_values({"patent_duration": DRAWN_DURATIONS[run] if has_patents else 0})


for cycles in DURATIONS:
    values = {"patent_duration": cycles}
    paper.cell(f"patent_{cycles}", measure, runs=10, quick=4, preset="patent", values=values)
paper.cell("drawn", measure, runs=len(DRAWN_DURATIONS), preset="patent", fixed=True, vary=with_drawn_duration)
paper.null(
    "No patents",
    {"patent_duration": 0},
    cells=[*(f"patent_{cycles}" for cycles in DURATIONS), "drawn"],
    rows=[id for id in paper.published if id.startswith(("t5_", "t6_", "c_patent_")) and id != "t5_patent1"],
)


def by_duration(runs: Runs, stem: str = "patent") -> np.ndarray:
    """Final productivity, with a row a duration and a column a replication."""
    return np.array([runs[f"{stem}_{duration}"]["productivity"] for duration in DURATIONS])


@paper.experiment("Table 5: five patent durations", live={"1 cycle": "patent", "233 cycles": "long_patent"})
def table_5(runs: Runs) -> Findings:
    """One region with no knowledge producers, for 500 cycles. The paper gives no view or threshold for
    this experiment: ours are fitted to the first and last durations.
    """
    table = by_duration(runs)
    for duration, sample in zip(DURATIONS, table, strict=True):
        yield Value(f"t5_patent{duration}", mean(sample))
    means = "The means are " + ", ".join(f"{sample.mean():.3f}" for sample in table) + "."
    yield Claim("c_patent_benchmark", all(exceeds(table[0], longer) for longer in table[1:]), means)
    yield Claim("c_patent_monotone", all(exceeds(*pair) for pair in pairwise(table)), means)
    falls = (np.diff(table, axis=0) < 0).all(axis=0)
    yield Claim("c_patent_every_run", falls.all(), f"It does in {falls.sum()} of {falls.size} replications.")
    variance = table.var(axis=1, ddof=1).max()
    yield Claim("c_patent_low_variance", variance < 1e-4, f"The largest is {variance:.6f}.")
    weakest = max(correlation(DURATIONS, replication) for replication in table.T)
    yield Claim("c_patent_replication_correlation", weakest < -0.9, f"The weakest is {weakest:.3f}.")


@table_5.figure("Figures 2 and 4. Mean productivity by patent duration.", (4.5, 3.6))
def figure_2(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(**_AXES)
    plot.curve(axes, DURATIONS, by_duration(runs))
    plot.paper(axes, DURATIONS, [f"t5_patent{duration}" for duration in DURATIONS])


@table_5.figure("Figures 3 and 5. Each replication, by patent duration.", (4.5, 3.6))
def figure_3(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Replication", ylabel=_AXES["ylabel"])
    axes.locator_params(axis="x", integer=True)
    for colour, (duration, sample) in enumerate(zip(DURATIONS, by_duration(runs), strict=True)):
        numbers = np.arange(len(sample)) + 1
        plot.line(axes, numbers, sample, label=f"Patent {duration}", colour=colour, marker="o", markersize=3)


@paper.experiment("Table 6: fifty random durations", live="patent")
def table_6(runs: Runs) -> Findings:
    """One run at each of the durations that the paper drew. Intervals of the correlation and of the
    extremes come from resampling those runs.
    """
    durations, productivity = np.take(DRAWN_DURATIONS, runs["drawn"].numbers), runs["drawn"]["productivity"]
    r = bootstrap(correlation, durations, productivity, paired=True)
    yield Value("t6_correlation", r)
    yield Claim("c_patent_negative_correlation", r.value < -0.8, f"The correlation is {r.value:.3f}.")
    yield Value("t6_min", bootstrap(np.min, productivity))
    yield Value("t6_max", bootstrap(np.max, productivity))
    yield Value("t6_max_delta", bootstrap(lambda x: x.max() / x.min() - 1, productivity))
    for low, high in BANDS:
        yield Value(f"t6_band_{low}_{high}", mean(productivity[(low <= durations) & (durations <= high)]))


@table_6.figure("Figure 6. Each run, and the paper's means over five ranges of duration.", (4.5, 3.6))
def figure_6(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(**_AXES)
    drawn = runs["drawn"]
    plot.line(axes, drawn["duration"], drawn["productivity"], label="Ours", marker="o", ms=3, linestyle="")
    centres = [np.mean([d for d in DRAWN_DURATIONS if low <= d <= high]) for low, high in BANDS]
    plot.paper(axes, centres, [f"t6_band_{low}_{high}" for low, high in BANDS])


@table_6.figure("Figure 7. Productivity and duration relative to the worst case.", (4.5, 3.6))
def figure_7(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Run, from the shortest patent", ylabel="Relative difference")
    durations, productivity = runs["drawn"]["duration"], runs["drawn"]["productivity"]
    numbers = runs["drawn"].numbers + 1
    plot.line(axes, numbers, productivity / productivity.min() - 1, label="Productivity, above the lowest")
    plot.line(axes, numbers, 1 - durations / durations.max(), label="Duration, below the longest", colour=1)
