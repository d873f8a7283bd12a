"""What section 5.2 says of the policies' order, timing and cost, with Figures 4 to 7."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from ...studies.statistics import exceeds, mean, t_test
from .. import Claim, Findings, Plot, Runs
from .design import (
    BASELINE,
    COLOURS,
    LIVE,
    MIXES,
    SINGLE,
    paper,
    without_policy,
)

Pairs = Iterable[tuple[str, str]]

without_policy(MIXES, "c_ii_", "c_iii_", "c_indirect_", "c_direct_", "c_debt_stable")


def ordering(id: str, values: dict[str, np.ndarray], pairs: Pairs, what: str, spec: str = ".2%") -> Claim:
    """The claim that the first of each pair is significantly above the second."""
    pairs = list(pairs)
    names = dict.fromkeys(name for pair in pairs for name in pair)
    figures = ", ".join(f"{name} {values[name].mean():{spec}}" for name in names)
    unmet = ", ".join(f"{high} above {low}" for high, low in pairs if not exceeds(values[high], values[low]))
    return Claim(id, not unmet, f"{what}: {figures}." + (f" Not shown: {unmet}." if unmet else ""))


def _column(runs: Runs, name: str) -> dict[str, np.ndarray]:
    return {mix: runs[mix][name] for mix in (BASELINE, *MIXES)}


def _growth_claims(runs: Runs) -> Findings:
    growth, jobless = _column(runs, "gdp_growth"), _column(runs, "unemployment")
    orders = {
        "c_ranking": pairwise(["IV+V", "V", "IV", "I", "II", "III"]),
        "c_lab_beats_subsidy": [("V", "I"), ("V", BASELINE)],
        "c_public_firm_beats_subsidy": [("IV", "I"), ("IV", BASELINE)],
        "c_innovation_policies_raise_growth": [(mix, BASELINE) for mix in ("I", "II", "IV", "V")],
        "c_direct_plus_subsidy": [*pairwise(["IV", "IV+I", "I"]), *pairwise(["V", "V+I", "I"])],
        "c_i_plus_ii_redundant": [("I", "I+II"), ("II", "I+II")],
    }
    for id, pairs in orders.items():
        yield ordering(id, growth, pairs, "Growth")
    p_value = t_test(growth["II"], growth[BASELINE])
    yield Claim(
        "c_ii_not_significant",
        p_value >= 0.05,
        f"{mean(growth['II']):.3%} against {mean(growth[BASELINE]):.3%}; p = {p_value:.3f}.",
    )
    yield Claim(
        "c_iii_no_gain",
        not exceeds(growth["III"], growth[BASELINE]) and exceeds(jobless[BASELINE], jobless["III"]),
        f"Growth is {growth['III'].mean():.2%} against {growth[BASELINE].mean():.2%}, and unemployment "
        f"{jobless['III'].mean():.1%} against {jobless[BASELINE].mean():.1%}.",
    )
    log_gdp = _column(runs, "log_gdp")
    early, final = ({mix: path[:, period] for mix, path in log_gdp.items()} for period in (50, 400))
    shifts = [("I", "II"), ("II", BASELINE), ("I", BASELINE)]
    yield ordering("c_indirect_level_shift", final, shifts, "Final log GDP", ".2f")
    leads = ordering("", early, [("I", "IV"), ("I", "V")], "Log GDP in period 50", ".2f")
    trails = ordering("", final, [("IV", "I"), ("V", "I")], "In period 400", ".2f")
    yield Claim("c_indirect_first", leads.holds and trails.holds, f"{leads.evidence} {trails.evidence}")


def _budget_claims(runs: Runs) -> Findings:
    deficit = _column(runs, "deficit_to_gdp")
    orders = {
        "c_iii_highest_deficit": [("III", mix) for mix in SINGLE if mix != "III"],
        "c_indirect_deficit": [("I", BASELINE), ("II", BASELINE)],
        "c_v_deficit_below_baseline": [(BASELINE, "V")],
        "c_iv_plus_v_deficit": [("IV", "IV+V"), ("V", "IV+V")],
    }
    for id, pairs in orders.items():
        yield ordering(id, deficit, pairs, "Deficit")
    falls = {
        mix: mean(path[:, 1:101].mean(axis=1) - path[:, 301:].mean(axis=1))
        for mix, path in _column(runs, "deficit").items()
    }
    yield Claim(
        "c_direct_deficit_falls",
        all(exceeds(falls[mix]) and exceeds(falls[mix], falls[BASELINE]) for mix in ("IV", "V")),
        f"It falls by {falls['IV']:.1%} of GDP under IV and {falls['V']:.1%} under V, against "
        f"{falls[BASELINE]:.1%} with no policy, where the unemployment of the first periods fades too.",
    )
    trends = {mix: np.polyfit(np.arange(200), runs[mix]["debt"][:, 201:].T, 1)[0] for mix in MIXES}
    rising = [mix for mix, trend in trends.items() if exceeds(trend)]
    steepest = max(trends, key=lambda mix: trends[mix].mean())
    yield Claim(
        "c_debt_stable",
        not rising,
        f"In periods 201-400 it rises under {', '.join(rising) or 'none of them'}. "
        f"The highest trend is {mean(trends[steepest]):.2%} of GDP a period, under {steepest}.",
    )


@paper.experiment("Section 5.2 and Figures 4 to 7: which policy is best?", live=LIVE)
def ranking(runs: Runs) -> Findings:
    """An order holds only if every step of it is significant at 5%, so a near tie fails it. The evidence
    names the steps that are not shown."""
    yield from _growth_claims(runs)
    yield from _budget_claims(runs)


@ranking.figure("Figures 4 and 5. The first run of each policy, beside the baseline's.", (9, 4.2))
def single_runs(plot: Plot, runs: Runs) -> None:
    panels = plot.panels([*SINGLE.values(), *[""] * len(SINGLE)], len(SINGLE))
    for row, name, label, scale in (
        (panels[:5], "log_gdp", "Log GDP", 1),
        (panels[5:], "deficit", "Deficit (%)", 100),
    ):
        for axes, mix in zip(row, SINGLE, strict=True):
            plot.line(axes, scale * runs[BASELINE][name][0], label="No policy", colour="muted", linewidth=0.8)
            plot.line(axes, scale * runs[mix][name][0], colour=COLOURS[mix], linewidth=1)
            if axes is not row[0]:
                axes.sharey(row[0])
            axes.set(xlabel="Period" if name == "deficit" else "", ylabel=label if axes is row[0] else "")
        row[0].autoscale()


@ranking.figure("Figure 6. Means over runs.", (9, 3.8))
def figure_6(plot: Plot, runs: Runs) -> None:
    gdp, deficit = plot.panels(["Log GDP above the baseline", "Deficit (% of GDP)"], xlabel="Period")
    base = runs[BASELINE]["log_gdp"].mean(axis=0)
    for mix, colour in COLOURS.items():
        label = SINGLE.get(mix, "No policy")
        plot.line(gdp, runs[mix]["log_gdp"].mean(axis=0) - base, label=label, colour=colour)
        plot.line(deficit, 100 * runs[mix]["deficit"].mean(axis=0), colour=colour, linewidth=1)


@ranking.figure("Figure 7. The 400 periods' means over runs, as distributions.", (9, 3.2))
def figure_7(plot: Plot, runs: Runs) -> None:
    growth = [100 * np.diff(runs[mix]["log_gdp"].mean(axis=0)) for mix in COLOURS]
    deficit = [100 * runs[mix]["deficit"].mean(axis=0)[1:] for mix in COLOURS]
    panels = plot.panels(["GDP growth (%)", "Deficit (% of GDP)"], xlabel="Policy")
    for axes, samples in zip(panels, (growth, deficit), strict=True):
        for place, (sample, colour) in enumerate(zip(samples, COLOURS.values(), strict=True)):
            low, first, median, third, high = np.quantile(sample, [0.05, 0.25, 0.5, 0.75, 0.95])
            axes.vlines([place] * 2, [low, first], [high, third], plot.colour(colour), linewidth=[1.5, 16])
            plot.line(
                axes, [place], [median], label="Median, quartiles and 5-95%", colour="ink", marker="o", ls=""
            )
        axes.set_xticks(range(len(COLOURS)), ["None", *SINGLE])
        axes.set_xlim(-0.5, len(COLOURS) - 0.5)
