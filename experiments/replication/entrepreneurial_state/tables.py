"""The policies against the baseline: Tables 2 and 3, with their t-tests."""

import numpy as np

from ...studies.statistics import ratio, t_test
from .. import Findings, Plot, Runs, Sample, Value
from .design import AS_PRINTED, BASELINE, LIVE, MIXES, RUNS, Reading, both_ways, is_direct, paper, slug
from .measures import means

COLUMNS = {
    "gdp_growth": "Growth",
    "gdp_volatility": "Volatility",
    "unemployment": "Unemployment",
    "full_employment_share": "Full employment",
    "deficit_to_gdp": "Deficit",
}
SUBSIDIES = {0.05: "I at 5%", 0.1: "I at 10%", 0.15: "I", 0.3: "I at 30%"}

for _rate, _name in SUBSIDIES.items():
    if _name not in paper.cells:
        paper.cell(_name, means, runs=RUNS, values={"rd_subsidy": _rate})
paper.cell("equation 21", means, runs=RUNS, preset="subsidy", values={"subsidy_base": "research"})


def against_baseline(prefix: str, sample: Sample, base: Sample, reading: str = "") -> Findings:
    """A row of ratios, each with Welch's t-test of the difference."""
    for name in COLUMNS:
        p_value = t_test(sample[name], base[name])
        size = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        test = f"{'Differs' if p_value < 0.05 else 'Does not differ'} from our baseline at 5% ({size})."
        yield Value(f"{prefix}_{name}", ratio(sample[name], base[name]), test, reading)


@paper.experiment("Table 2: the size of the R&D subsidy", live="subsidy", reading="Subsidy on sales")
def table_2(runs: Runs) -> Findings:
    """Every column but the cost is a ratio to the baseline. Equation 21 makes the subsidy a share of past
    R&D, which would cost a fiftieth of what the table reports, so we make it a share of past sales."""
    for rate, name in SUBSIDIES.items():
        yield from against_baseline(f"t2_q{rate}", runs[name], runs[BASELINE])
        yield Value(f"t2_q{rate}_cost", runs[name].mean("cost"))
    printed = "Equation 21 as printed"
    yield from against_baseline("t2_q0.15", runs["equation 21"], runs[BASELINE], printed)
    yield Value("t2_q0.15_cost", runs["equation 21"].mean("cost"), reading=printed)


@table_2.figure(
    "Table 2. Our gain in growth levels off, because nearly every firm then finds a design.", (9, 3.2)
)
def subsidy_curves(plot: Plot, runs: Runs) -> None:
    rates = [100 * rate for rate in SUBSIDIES]
    panels = plot.panels(["Growth ÷ baseline", "Cost (% of GDP)"], xlabel="Subsidy (% of sales)")
    for axes, name, scale in zip(panels, ("gdp_growth", "cost"), (1, 100), strict=True):
        ids = [f"t2_q{rate}_{name}" for rate in SUBSIDIES]
        plot.curve(axes, rates, [plot.found[id] * scale for id in ids])
        plot.paper(axes, rates, ids, scale=scale)


def _table_3(samples: Reading) -> Findings:
    for mix in MIXES:
        yield from against_baseline(f"t3_{slug(mix)}", samples[mix], samples[BASELINE])


@paper.experiment("Table 3: five policies and their pairs", live=LIVE)
def table_3(runs: Runs) -> Findings:
    """Ratios to the baseline, for policies that each cost about 2.6% of GDP; a pair splits that sum. Growth
    under IV and under V is what our two additions were fitted to. The deficit ratios are large partly
    because our baseline deficit is under half the paper's."""
    yield from both_ways(_table_3, runs)


@table_3.figure("Table 3. Without our additions, neither direct policy beats the subsidy.", (9, 4.2))
def ratios(plot: Plot, runs: Runs) -> None:
    shown = ("gdp_growth", "gdp_volatility", "unemployment", "deficit_to_gdp")
    panels = plot.panels([COLUMNS[name] for name in shown], xlabel="÷ baseline")
    direct = [mix for mix in MIXES if is_direct(mix)]
    for axes, name in zip(panels, shown, strict=True):
        axes.axvline(1, color=plot.colour("muted"), linewidth=0.8)
        plot.compare(axes, {mix: f"t3_{slug(mix)}_{name}" for mix in MIXES})
        printed = [ratio(Reading(runs, True)[mix][name], runs[BASELINE][name]).value for mix in direct]
        places = [MIXES.index(mix) for mix in direct]
        plot.line(axes, printed, places, label=AS_PRINTED, colour="red", marker="x", linestyle="")
        axes.tick_params(labelleft=axes is panels[0])


@table_3.figure("Table 3's t-tests against the baseline, at 5%: the paper's stars, and ours.", (9, 3.8))
def t_tests(plot: Plot, runs: Runs) -> None:
    def paper_sign(mix: str, name: str) -> float:
        row = plot.published[f"t3_{slug(mix)}_{name}"]
        return np.sign(row.value - 1) if row.note.startswith("Starred") else 0

    def our_sign(mix: str, name: str, printed: bool) -> float:
        ours, base = Reading(runs, printed)[mix][name], runs[BASELINE][name]
        return np.sign(ours.mean() - base.mean()) if t_test(ours, base) < 0.05 else 0

    theirs = np.array([[paper_sign(mix, name) for name in COLUMNS] for mix in MIXES])
    grids = {"Paper": theirs}
    for title, printed in (("Ours", False), (AS_PRINTED, True)):
        signs = np.array([[our_sign(mix, name, printed) for name in COLUMNS] for mix in MIXES])
        grids[f"{title}: {(signs == theirs).sum()} of {signs.size} agree"] = signs
    marks = ((1, "Higher", "^", "orange"), (-1, "Lower", "v", "blue"), (0, "No difference", ".", "muted"))
    for axes, signs in zip(plot.panels(list(grids)), grids.values(), strict=True):
        for sign, label, marker, colour in marks:
            rows, columns = np.nonzero(signs == sign)
            plot.line(axes, columns, rows, label=label, colour=colour, marker=marker, markersize=8, ls="")
        axes.set_xticks(range(len(COLUMNS)), list(COLUMNS.values()), rotation=25, ha="right")
        axes.set_yticks(range(len(MIXES)), MIXES)
        axes.set(xlim=(-0.5, len(COLUMNS) - 0.5), ylim=(len(MIXES) - 0.5, -0.5))
