"""Section 3.2's four policies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ...studies.statistics import correlation, exceeds, mean, slope
from .. import Claim, Findings, Plot, Runs, Value
from .design import NOBODY_INNOVATES, RD_SHARES, RUNS, UNFUNDED, paper, seed_at
from .measures import averages

BOTH = "single_and_collaborative"
POLICIES = {
    "all": ("All firms", "blue"),
    "collaborative": ("Collaborators", "purple"),
    "single": ("Singles", "orange"),
    BOTH: ("Both classes", "green"),
}
LOOKS = {"none": ("No funds", "grey"), **POLICIES}
SHARES = (0, *RD_SHARES)
TAX_RATES = (5, 10, 15, 20, 25)


def funded(policy: str, share: int, values: Mapping[str, Any], runs: int = RUNS) -> str:
    """The name of a policy's cell, which is declared if it is new."""
    if policy == "none":
        return UNFUNDED[share]
    details = [f"{name} = {value}" for name, value in values.items()]
    name = ", ".join([f"{POLICIES[policy][0]} funded", f"σ = {share}%", *details])
    if name not in paper.cells:  # a run that collapses is kept, so that runs stay paired by seed
        values = {"policy": policy, "rd_share": share / 100, **values}
        paper.cell(name, averages, runs=runs, values=values, seed=seed_at(share), keep_collapsed=True)
    return name


@dataclass(frozen=True)
class Funding:
    """The cells of every policy at every σ. With a `name`, its findings are side results."""

    name: str
    cells: Mapping[tuple[str, int], str]

    @classmethod
    def of(cls, name: str, **values: str) -> "Funding":
        return cls(name, {(policy, s): funded(policy, s, values) for policy, s in product(LOOKS, SHARES)})

    def at(self, runs: Runs, policy: str, share: int, measure: str) -> np.ndarray:
        return runs[self.cells[policy, share]][measure]

    def overall(self, runs: Runs, measure: str) -> dict[str, np.ndarray]:
        """By policy, each run's mean over σ from 10% to 50%."""
        return {p: np.mean([self.at(runs, p, s, measure) for s in RD_SHARES], axis=0) for p in LOOKS}


FUNDING = Funding.of("")
SINGLES_AT_15 = funded("single", 15, {})
TAXED = [UNFUNDED[20], *(funded("all", 20, {"funding_rule": "tax", "tax_rate": t / 100}) for t in TAX_RATES)]
paper.null(
    *NOBODY_INNOVATES,
    cells=[*FUNDING.cells.values(), SINGLES_AT_15, *TAXED],
    rows=[id for id in paper.published if id.startswith(("f9_", "fn16_")) and id != "f9_none_growth_s00"],
)


def variant(rule: str, eligibility: str, effect: str) -> tuple[str, str]:
    """The cells that fund collaborators and singles at σ = 50%."""
    values = {"funding_rule": rule, "eligibility": eligibility, "grant_effect": effect}
    return funded("collaborative", 50, values, RUNS // 2), funded("single", 50, values, RUNS // 2)


RULES = {"matching_grant": "Matching grant", "tax": "Tax"}
QUALIFIES = {
    "latest_success": "Latest innovation",
    "last_period": "Last period's",
    "this_period": "Current class",
}
EFFECTS = {"chance": "", "sorting": ", grant sorts", "binding": ", stays in class"}
VARIANTS = {
    rule: {
        QUALIFIES[eligibility] + EFFECTS[effect]: variant(rule, eligibility, effect)
        for eligibility, effect in product(QUALIFIES, EFFECTS)
        if (eligibility, effect) != ("this_period", "binding")  # it is in that class already
    }
    for rule in RULES
}


def listed(values: Mapping[str, float], spec: str) -> str:
    return ", ".join(f"{LOOKS[policy][0].lower()} {value:{spec}}" for policy, value in values.items())


def rankings(runs: Runs, reading: Funding) -> Findings:
    """The claims that put policies in order, and the values at σ = 50% that they rest on."""
    growth, technology, cost = (reading.overall(runs, name) for name in ("growth", "technology", "cost"))

    def claim(id: str, leads: Sequence[np.ndarray], evidence: str) -> Claim:
        return Claim(id, all(map(exceeds, leads)), evidence, reading.name)

    def gains(measured: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        return {policy: measured[policy] - measured["none"] for policy in POLICIES}

    for id, gain, spec in [
        ("f9_growth_up", gains(growth), "+.4f"),
        ("f9_technology_up", gains(technology), "+.5f"),
    ]:
        yield claim(
            id, list(gain.values()), f"Gains: {listed({p: g.mean() for p, g in gain.items()}, spec)}."
        )
    lead = growth["collaborative"] - growth["single"]
    yield claim("f9_collaborative_beats_single", [lead], f"Collaborators' lead is {mean(lead):.4f}.")
    leads = [growth["all"] - growth[policy] for policy in ("collaborative", "single")]
    evidence = f"Its lead is {mean(leads[0]):.4f} over collaborators and {mean(leads[1]):.4f} over singles."
    yield claim("f9_all_best", leads, evidence)
    costs = f"Costs: {listed({policy: cost[policy].mean() for policy in POLICIES}, '.3f')}."
    yield claim(
        "f10_costliest",
        [cost[a] - cost[b] for a in ("all", BOTH) for b in ("collaborative", "single")],
        costs,
    )
    dearer = [cost[policy] - cost["single"] for policy in POLICIES if policy != "single"]
    near_baseline = abs(growth["single"].mean() / growth["none"].mean() - 1) < 0.1
    yield Claim("f10_single_cheapest", all(map(exceeds, dearer)) and near_baseline, costs, reading.name)
    for policy in LOOKS:
        for measure in ("growth", "technology"):
            found = mean(reading.at(runs, policy, 50, measure))
            yield Value(f"f9_{policy}_{measure}_s50", found, reading=reading.name)


def shapes(runs: Runs) -> Findings:
    """The claims about how the curves bend."""

    def rise(policy: str, measure: str, low: int, high: int) -> np.ndarray:
        return FUNDING.at(runs, policy, high, measure) - FUNDING.at(runs, policy, low, measure)

    def bends(measure: str, policies: Sequence[str]) -> tuple[list[np.ndarray], str]:
        early, late = ({p: rise(p, measure, low, low + 20) for p in policies} for low in (0, 30))
        ratios = listed({p: late[p].mean() / early[p].mean() for p in policies}, ".2f")
        return [
            late[p] - early[p] for p in policies
        ], f"The rise from σ = 30% to 50% over that from 0 to 20%: {ratios}."

    bend, evidence = bends("growth", list(LOOKS))
    rises = all(exceeds(rise(policy, "growth", 0, 50)) for policy in LOOKS)
    yield Claim("f9_concave", rises and all(exceeds(-b) for b in bend), evidence)
    bend, evidence = bends("technology", ["all", BOTH])
    yield Claim("f9_technology_convex", all(map(exceeds, bend)), evidence)
    gains = {policy: rise(policy, "technology", 10, 50) for policy in POLICIES}
    evidence = f"From σ = 10% to 50%: {listed({p: gain.mean() for p, gain in gains.items()}, '+.5f')}."
    yield Claim("f9_technology_rises", all(map(exceeds, gains.values())), evidence)

    x = np.array(SHARES) / 100
    costs = {p: [FUNDING.at(runs, p, share, "cost").mean() for share in SHARES] for p in POLICIES}
    slopes = {policy: slope(x, cost).value for policy, cost in costs.items()}
    fit = min(correlation(x, cost) ** 2 for cost in costs.values())
    holds = fit > 0.9 and all(0 < value < 1 for value in slopes.values())
    yield Claim("f10_linear", holds, f"Slopes: {listed(slopes, '.2f')}. The lowest R² is {fit:.2f}.")


@paper.experiment(
    "Figures 9 and 10: whom should the state fund?",
    live={
        "All firms": "fund_all",
        "Collaborators": "fund_collaborators",
        "Singles": "fund_singles",
        "Both classes": "fund_both",
    },
)
def funding(runs: Runs) -> Findings:
    """The text describes a 10% tax on profits, which the printed reading follows. Figure 10's costs are
    those of a grant that doubles firms' own R&D, which the other readings use. Policies share their seeds,
    and are ranked on the mean over σ from 10% to 50%. Technology is judged by its gain over 0.1.
    """
    yield from rankings(runs, FUNDING)
    yield from shapes(runs)
    gains = [mean(FUNDING.at(runs, p, 50, "growth") - runs[UNFUNDED[50]]["growth"]) for p in POLICIES]
    best = max(gains, key=lambda gain: gain.value)
    within = not exceeds(0.01, best) and not exceeds(best, 0.02)
    yield Claim("f9_growth_gap", within, f"The largest gain at σ = 50% is {best:.4f}.")
    trend = mean(np.polyfit([0, *TAX_RATES], [runs[cell]["growth"] for cell in TAXED], 1)[0]) * 10
    evidence = f"With all firms funded, ten more points of tax add {trend:.4f}."
    yield Claim("fn16_tax_sweep", exceeds(trend), evidence)
    yield Value("f9_none_growth_s00", runs[UNFUNDED[0]].mean("growth"))
    yield Value("f9_single_growth_s15", runs[SINGLES_AT_15].mean("growth"))
    yield Value("f9_single_growth_s20", mean(FUNDING.at(runs, "single", 20, "growth")))
    for policy, share in product(POLICIES, (20, 50)):
        yield Value(f"f10_{policy}_cost_s{share}", mean(FUNDING.at(runs, policy, share, "cost")))


@funding.figure("Figures 9 and 10. Diamonds are the paper's values, model-read.")
def figures_9_and_10(plot: Plot, runs: Runs) -> None:
    titles = {
        "growth": "Mean growth of equity",
        "technology": "Mean technology",
        "cost": "Cost over output",
    }
    for axes, measure in zip(
        plot.panels(list(titles.values()), xlabel="R&D share σ, %"), titles, strict=True
    ):
        axes.ticklabel_format(useOffset=False)
        for policy, (label, colour) in LOOKS.items():
            plot.curve(axes, SHARES, [FUNDING.at(runs, policy, s, measure) for s in SHARES], label, colour)
            ids = {s: f"f{10 if measure == 'cost' else 9}_{policy}_{measure}_s{s:02}" for s in SHARES}
            ids = {share: id for share, id in ids.items() if id in plot.published}
            plot.paper(axes, list(ids), ids.values(), "", colour)


@funding.figure(
    "Sixteen ways to raise and target the funds, at σ = 50%: growth with collaborators funded, less growth "
    "with singles funded, in points. The scale is linear within ±1 and logarithmic beyond.",
    size=(9, 3.8),
)
def every_reading(plot: Plot, runs: Runs) -> None:
    theirs = (
        plot.published["f9_collaborative_growth_s50"].value - plot.published["f9_single_growth_s50"].value
    )
    panels = plot.panels(list(RULES.values()), sharey=True, xlabel="Collaborators' lead")
    for axes, variants in zip(panels, VARIANTS.values(), strict=True):
        leads = [100 * mean(runs[a]["growth"] - runs[b]["growth"]) for a, b in variants.values()]
        x, reach, y = [lead.value for lead in leads], [2 * lead.se for lead in leads], range(len(leads))
        axes.axvline(0, color=plot.colour("muted"), linewidth=0.8)
        axes.axvline(100 * theirs, color=plot.colour("ink"), linestyle=":", label="Paper")
        axes.errorbar(x, y, xerr=reach, fmt="o", markersize=5, color=plot.colour(0), label="Ours")
        axes.set_xscale("symlog", linthresh=1, linscale=2)
        axes.set_xticks([-0.5, 0, 0.5, 1, 5, 20], ["−0.5", "0", "0.5", "1", "5", "20"])
        axes.set_yticks(y, list(variants))
        axes.set(xlim=(-0.8, 30), ylim=(len(leads) - 0.5, -0.5))
        axes.label_outer()
