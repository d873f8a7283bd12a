"""The second trade-off: knowledge producers in districts, or scattered (4.27 to 4.61).

A run's four regions share one market, so they are compared run by run.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from ....models.knowledge_districts.agents import REGIONS
from ....models.knowledge_districts.series import REGION_SERIES
from ....models.knowledge_districts.views import REGION_COLOURS
from ...studies.statistics import Estimate, exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .measures import layout, measure
from .summary import paper

COUNTS = (4, 16, 64)
TABLES = {"optimum": "t2", "typical": "t3", "mixed": "t4"}
ONE, TWO, FOUR, NONE = range(4)

for count in COUNTS:
    for preset in TABLES:
        needed = 200 if preset == "optimum" and count < 64 else 50  # the paper's 50 blur these two leads
        paper.cell(f"{preset}_{count}", measure, runs=needed, preset=preset, values={"producers": count})
paper.cell("layout", layout, runs=1, fixed=True, values={"producers": 64, "periods": 1})


def _rests_on_districts(id: str) -> bool:
    """Where scattering wins, the scattered region's own level is the yardstick for the others."""
    is_yardstick = id.endswith(("_no_district", "_more_producers", "_below_optimum")) and "t2_" not in id
    return any(scenario in id for scenario in TABLES) and not is_yardstick


paper.null(
    "No districts",
    {"districts": False},
    cells=[f"{preset}_{count}" for preset in TABLES for count in COUNTS],
    rows=list(filter(_rests_on_districts, paper.published)),
)


def finals(runs: Runs, scenario: str, count: int) -> np.ndarray:
    """Final productivity, with a row a region and a column a run."""
    return runs[f"{scenario}_{count}"]["regions"].T


def leads(runs: Runs, scenario: str, leader: int, other: int) -> list[Estimate]:
    """How far one region ends ahead of another, for each count of producers."""
    tables = (finals(runs, scenario, count) for count in COUNTS)
    return [mean(table[leader] - table[other]) for table in tables]


def _listed(values: Iterable[Estimate | float]) -> str:
    return ", ".join(f"{value:z.3f}" for value in values)


def _row_id(scenario: str, count: int, region: int) -> str:
    return f"{TABLES[scenario]}_{scenario}{count}_{REGION_SERIES[region]}"


def _table(runs: Runs, scenario: str) -> Findings:
    for count, lead in zip(COUNTS, leads(runs, scenario, ONE, NONE), strict=True):
        for region, sample in enumerate(finals(runs, scenario, count)):
            yield Value(_row_id(scenario, count, region), mean(sample))
        yield Value(f"{TABLES[scenario]}_{scenario}{count}_lead", lead)


def _concentration_claims(runs: Runs) -> Findings:
    one, two = (leads(runs, "optimum", region, NONE) for region in (ONE, TWO))
    yield Claim("c_optimum4_district_wins", exceeds(one[0]), f"Its lead is {one[0]:z.3f}.")
    one_leads = f"One district's leads are {_listed(one)}"
    both = f"{one_leads}; those of two are {_listed(two)}."
    yield Claim("c_optimum_concentration_wins", all(map(exceeds, one + two)), both)
    shrinks = all(map(exceeds, one)) and all(exceeds(*pair) for pair in pairwise(one))
    yield Claim("c_optimum_advantage_shrinks", shrinks, f"{one_leads}.")
    table = finals(runs, "optimum", 64)
    share = np.mean(table[ONE] >= table[NONE] - 1e-9)  # two regions at the ceiling differ only in rounding
    yield Claim("c_optimum64_each_run", share >= 0.9, f"It does in {share:.0%} of runs.")
    lowest = min(finals(runs, "optimum", count).mean(axis=1).min() for count in COUNTS)
    yield Claim("c_optimum_near_ceiling", lowest > 0.85, f"The lowest is {lowest:.3f}.")


def _dispersal_claims(runs: Runs, scenario: str) -> Findings:
    gaps = leads(runs, scenario, NONE, ONE)
    evidence = f"No district's leads are {_listed(gaps)}."
    yield Claim(f"c_{scenario}_dissemination_wins", all(map(exceeds, gaps)), evidence)
    yield Claim(f"c_{scenario}_gap_grows", all(exceeds(gap, gaps[0]) for gap in gaps[1:]), evidence)
    few, *many = (finals(runs, scenario, count) for count in COUNTS)
    steps = [mean(step) for table in many for step in np.diff(table, axis=0)]
    evidence = "With 16: {}. With 64: {}.".format(*(_listed(table.mean(axis=1)) for table in many))
    evidence += f" The smallest step is {min(steps, key=lambda step: step.value):z.3f}."
    yield Claim(f"c_{scenario}_ordering", all(map(exceeds, steps)), evidence)
    gap = mean(few[NONE] - few[FOUR])
    yield Claim(f"c_{scenario}4_four_like_none", abs(gap.value) < 0.05, f"The gap is {gap:.3f}.")
    scattered = [table[NONE] for table in (few, *many)]
    rises = all(exceeds(more, fewer) for fewer, more in pairwise(scattered))
    evidence = f"The means are {_listed(sample.mean() for sample in scattered)}."
    yield Claim(f"c_{scenario}_more_producers", rises, evidence)


def _draw_means(plot: Plot, runs: Runs, scenario: str) -> None:
    titles = [f"{count} producers" for count in COUNTS]
    panels = plot.panels(titles, sharey=True, xlabel="Districts")
    panels[0].set_ylabel("Final productivity")
    for axes, count in zip(panels, COUNTS, strict=True):
        plot.curve(axes, range(4), finals(runs, scenario, count))
        plot.paper(axes, range(4), [_row_id(scenario, count, region) for region in range(4)])
        axes.set_xticks(range(4), ["One", "Two", "Four", "None"])


def _draw_runs(plot: Plot, tables: dict[str, np.ndarray]) -> None:
    panels = plot.panels(list(tables), sharey=True, xlabel="Run")
    panels[0].set_ylabel("Final productivity")
    for axes, table in zip(panels, tables.values(), strict=True):
        for sample, label, colour in zip(table, REGIONS, REGION_COLOURS, strict=True):
            plot.line(axes, np.arange(len(sample)) + 1, sample, label=label, colour=colour, linewidth=1.1)


@paper.experiment("Table 2: the Optimum scenario", live="optimum")
def table_2(runs: Runs) -> Findings:
    """Firms see far and can copy anything, for 250 cycles. Every region ends near the ceiling, and the
    paper's largest lead is a tenth of it, so the levels agree whether or not districts matter: judge by
    the last column. With 4 and 16 producers we make 200 runs, as 50 leave the leads too uncertain.
    """
    yield from _table(runs, "optimum")
    yield from _concentration_claims(runs)


@table_2.figure("Figure 8. The four regions at the start, with 64 knowledge producers each.", (9, 2.8))
def figure_8(plot: Plot, runs: Runs) -> None:
    region, x, y, producer = (runs["layout"][name][0] for name in ("region", "x", "y", "producer"))
    for number, axes in enumerate(plot.panels(REGIONS, aspect="equal", xticks=[], yticks=[])):
        axes.spines[:].set_visible(True)
        for kind, (label, colour) in enumerate([("Firm", "grey"), ("Knowledge producer", "red")]):
            chosen = (region == number) & (producer == kind)
            style = {"marker": "o", "markersize": 1.8 + kind, "linestyle": ""}
            plot.line(axes, x[chosen], y[chosen], label=label, colour=colour, **style)


@table_2.figure("Figure 12. The regions under Optimum: means and two standard errors.")
def figure_12(plot: Plot, runs: Runs) -> None:
    _draw_means(plot, runs, "optimum")


@table_2.figure("Figure 9. Each run of Optimum with 64 producers.", (9, 3.2))
def figure_9(plot: Plot, runs: Runs) -> None:
    _draw_runs(plot, {"": finals(runs, "optimum", 64)})


@paper.experiment("Table 3: the Typical scenario", live="typical")
def table_3(runs: Runs) -> Findings:
    """Firms see 4 cells and copy across 4 steps, for 1,000 cycles. Our unstated parameters are fitted to
    the row with 16 producers.
    """
    yield from _table(runs, "typical")
    yield from _dispersal_claims(runs, "typical")
    yield Value("n_typical64_gap", leads(runs, "typical", NONE, ONE)[-1])
    pairs = [
        pair
        for count in COUNTS
        for pair in zip(finals(runs, "optimum", count), finals(runs, "typical", count), strict=True)
    ]
    narrowest = min(optimum.mean() - typical.mean() for optimum, typical in pairs)
    below = all(exceeds(*pair) for pair in pairs)
    yield Claim("c_typical_below_optimum", below, f"The narrowest gap is {narrowest:.3f}.")


@table_3.figure("Figure 13. The regions under Typical: means and two standard errors.")
def figure_13(plot: Plot, runs: Runs) -> None:
    _draw_means(plot, runs, "typical")


@table_3.figure("Figure 10. Each run of Typical with 64 producers.", (9, 3.2))
def figure_10(plot: Plot, runs: Runs) -> None:
    _draw_runs(plot, {"": finals(runs, "typical", 64)})


@paper.experiment("Table 4: the Mixed scenario", live="mixed")
def table_4(runs: Runs) -> Findings:
    """Each run draws its view, jump, threshold and patent duration from ranges around Typical's. Nothing
    was fitted to this table.
    """
    yield from _table(runs, "mixed")
    yield from _dispersal_claims(runs, "mixed")
    mixed, typical = (
        mean(np.mean([np.subtract(*finals(runs, scenario, n)[[NONE, ONE]]) for n in COUNTS], axis=0))
        for scenario in ("mixed", "typical")
    )
    evidence = f"{mixed:.3f} under Mixed, against {typical:.3f} under Typical."
    yield Claim("c_mixed_weaker", exceeds(typical, mixed), evidence)


@table_4.figure("Figure 14. The regions under Mixed: means and two standard errors.")
def figure_14(plot: Plot, runs: Runs) -> None:
    _draw_means(plot, runs, "mixed")


@table_4.figure("Figure 11. Each run of Mixed with 64 producers.", (9, 3.2))
def figure_11(plot: Plot, runs: Runs) -> None:
    _draw_runs(plot, {"": finals(runs, "mixed", 64)})
