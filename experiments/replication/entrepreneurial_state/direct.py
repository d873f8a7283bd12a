"""How the two direct policies work: the public firm (Table 4, Figure 8) and the lab (Figures 9 and 10)."""

import numpy as np

from ...studies.statistics import correlation, difference, exceeds, mean, slope
from .. import Claim, Findings, Plot, Runs, Sample, Value
from .design import (
    BASELINE,
    paper,
    without_policy,
)
from .ranking import ordering

SPANS = ("1-100", "101-200", "201-300", "301-400")

without_policy(["IV"], "t4_", "c_iv_temporary", "c_iv_imitation_hump")
paper.null("No free copying", {"diffusion_threshold": 0}, cells=["IV"], rows=["c_iv_embeddedness"])
paper.null(
    "Discoveries change nothing",
    {"radical_shift": 0},
    cells=["V"],
    rows=["c_v_super_hysteresis", "c_v_volatility"],
)


def _late_growth(sample: Sample) -> np.ndarray:
    return (sample["log_gdp"][:, 400] - sample["log_gdp"][:, 300]) / 100


@paper.experiment("Table 4 and Figure 8: the public firm", live="public_firm")
def table_4(runs: Runs) -> Findings:
    """A copy is a private firm's adoption of the public technology, for free or by imitation. The most and
    the fewest in a period are taken within each run, and then averaged: the paper does not say."""
    public, base = runs["IV"], runs[BASELINE]
    for span, copies in zip(SPANS, public["copies"].swapaxes(0, 1), strict=True):
        yield Value(f"t4_{span}_mean", mean(copies.mean(axis=1)))
        yield Value(f"t4_{span}_max", mean(copies.max(axis=1)))
        yield Value(f"t4_{span}_min", mean(copies.min(axis=1)))
    by_span = public["copies"].mean(axis=2)
    second, third, fourth = np.diff(by_span).T
    yield Claim(
        "c_iv_imitation_hump",
        exceeds(second) and exceeds(third) and exceeds(-fourth),
        "Copies a period, by span: " + ", ".join(f"{copies:.2f}" for copies in by_span.mean(axis=0)) + ".",
    )
    late, level = (
        (_late_growth(public), _late_growth(base)),
        (public["log_gdp"][:, -1], base["log_gdp"][:, -1]),
    )
    yield Claim(
        "c_iv_temporary",
        not exceeds(*late) and exceeds(*level),
        f"The gain in growth is {difference(*late):.2%} in periods 301-400, and that in final log GDP is "
        f"{difference(*level):.2f}.",
    )
    distance, growth = public["public_distance"], public["productivity_growth"]
    yield Claim(
        "c_iv_embeddedness",
        exceeds(0.0, slope(distance, growth)),
        f"Across runs, distance and growth have a correlation of {correlation(distance, growth):.2f}. "
        f"The public firm sells {public['public_market_share'].mean():.0%} of all machines.",
    )


@table_4.figure("Table 4 and Figure 8. Copies of the public firm; and its distance from rivals, a dot a run.")
def figure_8(plot: Plot, runs: Runs) -> None:
    copies, distance = plot.panels(["Copies a period", "Productivity growth (%)"])
    public = runs["IV"]
    plot.curve(copies, range(4), public["copies"].mean(axis=2).T)
    x, y = public["public_distance"], 100 * public["productivity_growth"]
    plot.line(distance, x, y, marker="o", markersize=3, linestyle="", alpha=0.6)
    plot.paper(copies, range(4), [f"t4_{span}_mean" for span in SPANS])
    copies.set_xticks(range(4), SPANS)
    copies.set(xlabel="Periods", ylim=(0, None))
    distance.set(xlabel="Mean distance from the public firm")


@paper.experiment("Figures 9 and 10: the national lab's gamble", live="lab")
def lab_risks(runs: Runs) -> Findings:
    """Does a discovery raise the rate of growth for good, and is a lab that makes none only a cost? Growth
    counts as ordinary within two standard deviations of the baseline's. Under the printed reading private
    firms' discoveries count too."""
    lab, base = runs["V"], runs[BASELINE]
    first, log_gdp = lab["radical_innovations"].argmax(axis=1), lab["log_gdp"]
    in_time = np.flatnonzero((first >= 50) & (first <= 300))
    before = (log_gdp[in_time, first[in_time]] - log_gdp[in_time, 0]) / first[in_time]
    after = _late_growth(lab)[in_time]
    yield Claim(
        "c_v_super_hysteresis",
        len(in_time) > 1 and exceeds(after - before),
        f"In the {len(in_time)} runs with a first discovery in periods 50-300, growth is {mean(before):.2%} "
        f"before it and {mean(after):.2%} in the last 100 periods.",
    )
    failed = lab["radicals_per_run"] == 0
    growth, deficit = mean(lab["gdp_growth"][failed]).value, mean(lab["deficit_to_gdp"][failed]).value
    ordinary = abs(growth - base["gdp_growth"].mean()) < 2 * base["gdp_growth"].std()
    yield Claim(
        "c_v_risk",
        0 < failed.mean() < 0.5 and ordinary and deficit > base["deficit_to_gdp"].mean(),
        f"{failed.sum()} of {len(lab)} runs discover nothing."
        + (f" They grow at {growth:.2%}, with a deficit of {deficit:.1%}." if failed.any() else ""),
    )
    volatility = {mix: runs[mix]["gdp_volatility"] for mix in ("V", BASELINE)}
    yield ordering("c_v_volatility", volatility, [("V", BASELINE)], "Volatility")


@lab_risks.figure("Figure 9. Five runs of the lab, from the slowest to the fastest. Stars are discoveries.")
def figure_9(plot: Plot, runs: Runs) -> None:
    lab = runs["V"]
    gdp, debt = plot.panels(["Log GDP", "Public debt (% of GDP)"], xlabel="Period")
    order = np.argsort(lab["gdp_growth"])
    for colour, run in enumerate(order[np.linspace(0, len(order) - 1, 5).astype(int)]):
        path, found = lab["log_gdp"][run], np.flatnonzero(lab["radical_innovations"][run])
        plot.line(gdp, path, colour=colour)
        plot.line(gdp, found, path[found], colour=colour, marker="*", markersize=10, linestyle="")
        plot.line(debt, 100 * lab["debt"][run], colour=colour, linewidth=1)


@lab_risks.figure("Figure 10. Each run's mean deficit and debt under the lab.", (9, 3))
def figure_10(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Deficit", "Debt"], xlabel="% of GDP", ylabel="Runs")
    samples = {"No policy": runs[BASELINE], "Lab": runs["V"]}
    for axes, name in zip(panels, ("deficit", "debt"), strict=True):
        values = {label: 100 * sample[name][:, 1:].mean(axis=1) for label, sample in samples.items()}
        edges = np.histogram_bin_edges(np.concatenate(list(values.values())), 30).tolist()
        for (label, sample), colour in zip(values.items(), ("muted", "blue"), strict=True):
            axes.hist(sample, edges, label=label, color=plot.colour(colour), alpha=0.5)
