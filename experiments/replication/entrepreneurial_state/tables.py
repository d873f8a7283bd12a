"""The policies against the baseline: Tables 2 and 3, with their t-tests."""

import numpy as np

from ....models.entrepreneurial_state.presets import WITHOUT_ADDITIONS, policy
from ...studies.statistics import ratio, t_test
from .. import Findings, Plot, Runs, Sample, Value
from .design import (
    BASELINE,
    LIVE,
    MIXES,
    RUNS,
    SEED,
    paper,
    slug,
    without_policy,
)
from .measures import means, paths

COLUMNS = {
    "gdp_growth": "Growth",
    "gdp_volatility": "Volatility",
    "unemployment": "Unemployment",
    "full_employment_share": "Full employment",
    "deficit_to_gdp": "Deficit",
}
SUBSIDIES = {0.05: "I at 5%", 0.1: "I at 10%", 0.15: "I", 0.3: "I at 30%"}

NO_ADDITIONS = "Without our additions"
FITTED_GROWTH = ("IV", "V", "IV+V")

for _rate, _name in SUBSIDIES.items():
    if _name not in paper.cells:
        paper.cell(_name, paths, runs=RUNS, quick=12, values={"rd_subsidy": _rate}, seed=SEED)
for _mix in FITTED_GROWTH:
    paper.cell(
        f"{_mix} as printed",
        means,
        runs=RUNS // 2,
        values=policy(_mix) | WITHOUT_ADDITIONS,
        readings=["default", "closest"],
    )
without_policy([*SUBSIDIES.values(), *MIXES], "t2_q", "t3_")


def against_baseline(prefix: str, sample: Sample, base: Sample, reading: str = "") -> Findings:
    """A row of ratios, each with Welch's t-test of the difference."""
    for name in COLUMNS:
        p_value = t_test(sample[name], base[name])
        size = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        test = f"{'Differs' if p_value < 0.05 else 'Does not differ'} from our baseline at 5% ({size})."
        yield Value(f"{prefix}_{name}", ratio(sample[name], base[name]), test, reading)


@paper.experiment("Table 2: the size of the R&D subsidy", live="subsidy")
def table_2(runs: Runs) -> Findings:
    """Every column but the cost is a ratio to the baseline. A ratio is close if it is within 10% of the
    paper's effect, its distance from 1. Equation 21 makes the subsidy a share of past R&D, which cannot cost
    what the table reports, so the default and closest readings make it a share of past sales."""
    for rate, name in SUBSIDIES.items():
        yield from against_baseline(f"t2_q{rate}", runs[name], runs[BASELINE])
        yield Value(f"t2_q{rate}_cost", runs[name].mean("cost"))


@table_2.figure("Table 2. A subsidy can only raise the chance of a design, so its gain levels off.", (9, 3.2))
def subsidy_curves(plot: Plot, runs: Runs) -> None:
    rates = [100 * rate for rate in SUBSIDIES]
    panels = plot.panels(["Growth ÷ baseline", "Cost (% of GDP)"], xlabel="Subsidy (%)")
    for axes, name, scale in zip(panels, ("gdp_growth", "cost"), (1, 100), strict=True):
        ids = [f"t2_q{rate}_{name}" for rate in SUBSIDIES]
        plot.curve(axes, rates, [plot.found[id] * scale for id in ids])
        plot.paper(axes, rates, ids, scale=scale)


@paper.experiment("Table 3: five policies and their pairs", live=LIVE)
def table_3(runs: Runs) -> Findings:
    """Ratios to the baseline, for policies that each cost about 2.6% of GDP; a pair splits that sum. A ratio
    is close if it is within 10% of the paper's effect. Growth under IV and under V is what our two additions
    were fitted to. With eq. 12 switched on, as printed, the lab needs no addition: its knowledge also helps
    50 private firms to radical innovations."""
    base = runs[BASELINE]
    for mix in MIXES:
        yield from against_baseline(f"t3_{slug(mix)}", runs[mix], base)
    if runs.reading != "printed":
        for mix in FITTED_GROWTH:
            growth = ratio(runs[f"{mix} as printed"]["gdp_growth"], base["gdp_growth"])
            yield Value(f"t3_{slug(mix)}_gdp_growth", growth, reading=NO_ADDITIONS)


@table_3.figure("Table 3. Each policy against the baseline.", (9, 4.2))
def ratios(plot: Plot, runs: Runs) -> None:
    shown = ("gdp_growth", "gdp_volatility", "unemployment", "deficit_to_gdp")
    panels = plot.panels([COLUMNS[name] for name in shown], xlabel="÷ baseline")
    for axes, name in zip(panels, shown, strict=True):
        axes.axvline(1, color=plot.colour("muted"), linewidth=0.8)
        plot.compare(axes, {mix: f"t3_{slug(mix)}_{name}" for mix in MIXES})
        axes.tick_params(labelleft=axes is panels[0])


@table_3.figure("Table 3's t-tests against the baseline, at 5%: the paper's stars, and ours.", (9, 3.8))
def t_tests(plot: Plot, runs: Runs) -> None:
    def paper_sign(mix: str, name: str) -> float:
        row = plot.published[f"t3_{slug(mix)}_{name}"]
        return np.sign(row.value - 1) if row.note.startswith("Starred") else 0

    def our_sign(mix: str, name: str) -> float:
        ours, base = runs[mix][name], runs[BASELINE][name]
        return np.sign(ours.mean() - base.mean()) if t_test(ours, base) < 0.05 else 0

    theirs = np.array([[paper_sign(mix, name) for name in COLUMNS] for mix in MIXES])
    ours = np.array([[our_sign(mix, name) for name in COLUMNS] for mix in MIXES])
    grids = {"Paper": theirs, f"Ours: {(ours == theirs).sum()} of {ours.size} agree": ours}
    marks = ((1, "Higher", "^", "orange"), (-1, "Lower", "v", "blue"), (0, "No difference", ".", "muted"))
    for axes, signs in zip(plot.panels(list(grids)), grids.values(), strict=True):
        for sign, label, marker, colour in marks:
            rows, columns = np.nonzero(signs == sign)
            plot.line(axes, columns, rows, label=label, colour=colour, marker=marker, markersize=8, ls="")
        axes.set_xticks(range(len(COLUMNS)), list(COLUMNS.values()), rotation=25, ha="right")
        axes.set_yticks(range(len(MIXES)), MIXES)
        axes.set(xlim=(-0.5, len(COLUMNS) - 0.5), ylim=(len(MIXES) - 0.5, -0.5))
