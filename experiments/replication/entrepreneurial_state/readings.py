"""Other readings of the model, tried on two misses: baseline volatility, and the lab's lower deficit."""

from dataclasses import replace
from typing import Any

from ....models.entrepreneurial_state.presets import TAXED, policy
from .. import Findings, Plot, Runs, Value
from .baseline import table_1_values
from .design import BASELINE, RUNS, SINGLE, paper, slug
from .measures import means
from .ranking import ordering
from .tables import against_baseline

WITH_TAX = "With the income tax (fitted)"
IN_UNITS = "GDP as goods plus machines"
TAXED_MIXES = (*SINGLE, "IV+V")
VOLATILITY: dict[str, dict[str, Any]] = {
    IN_UNITS: {"real_gdp": "units"},
    "Missed sales are ignored": {"unfilled_weight": 0},
    "Missed sales count in full": {"unfilled_weight": 1},
    "Spare capacity cuts orders": {"spare_cuts_replacement": True},
    "No spare capacity is planned": {"utilisation": 1},
    "No limit on expansion": {"max_expansion": 100},
    "No credit": {"credit_multiple": 0},
    "Machines last twice as long": {"machine_life": 40},
    "A start at a sixth of the size": {"initial_demand": 0.1},
}

for _name, _values in VOLATILITY.items():
    paper.cell(_name, means, runs=RUNS if _name == IN_UNITS else 50, quick=5, values=_values)
paper.cell("taxed", means, runs=RUNS, values=TAXED)
for _mix in TAXED_MIXES:
    paper.cell(f"taxed {_mix}", means, runs=RUNS, values=TAXED | policy(_mix))


@paper.experiment("A miss pursued: baseline volatility", live={IN_UNITS: IN_UNITS})
def volatility(runs: Runs) -> Findings:
    """None of these readings reaches the paper's volatility. Three lift ours to nearly 6%, among them
    counting GDP as goods plus machines, as equation 20 writes it; all three leave crises too common. The
    paper's own figures are hard to square: normal growth with a mean of 2.7% and a deviation of 8.2% would
    put a quarter of periods in crisis, not one in twenty. Its volatility also hardly varies between runs,
    which suggests a few large swings that all runs share, such as a start far from balance."""
    for name in ("gdp_volatility", "crisis_likelihood"):
        yield Value(f"t1_{name}", runs[IN_UNITS].mean(name), reading=IN_UNITS)


@volatility.figure("Baseline volatility and crises under other readings, one at a time.", (9, 3.8))
def volatility_readings(plot: Plot, runs: Runs) -> None:
    cells = {"Our defaults": BASELINE, **{name: name for name in VOLATILITY}}
    shown = {
        "gdp_volatility": "Volatility (%)",
        "crisis_likelihood": "Periods in crisis (%)",
        "unemployment": "Unemployment (%)",
    }
    panels = plot.panels(list(shown.values()))
    for axes, name in zip(panels, shown, strict=True):
        axes.barh(
            range(len(cells)), [100 * runs[cell][name].mean() for cell in cells.values()], 0.6, label="Ours"
        )
        published = 100 * plot.published[f"t1_{name}"].value
        axes.axvline(published, color=plot.colour("ink"), linestyle="--", label="Paper")
        axes.set_yticks(range(len(cells)), list(cells))
        axes.invert_yaxis()
        axes.tick_params(labelleft=axes is panels[0])


@paper.experiment("A miss pursued: the lab's lower deficit", live={"No policy": "taxed", "Lab": "taxed_lab"})
def deficit(runs: Runs) -> Findings:
    """Under our defaults the lab cannot pay for itself: only profits are taxed, and there are few benefits
    left to save. It does once Table 8's income tax is levied in an economy with many out of work (LSD's
    weight of missed sales, and a start at A = B = 1), and the baseline's deficit then comes out too. But
    unemployment is nearly three times the paper's, and the subsidy and the public firm also cut the
    deficit, which in the paper they raise. We picked this mix from about a dozen for its deficits, so it
    shows that the result is possible and does not replicate it. It stands beside ours in Tables 1 and 3."""
    base = runs["taxed"]
    yield from table_1_values(base, WITH_TAX)
    for mix in TAXED_MIXES:
        yield from against_baseline(f"t3_{slug(mix)}", runs[f"taxed {mix}"], base, WITH_TAX)
    deficits = {BASELINE: base["deficit_to_gdp"], "V": runs["taxed V"]["deficit_to_gdp"]}
    yield replace(
        ordering("c_v_deficit_below_baseline", deficits, [(BASELINE, "V")], "Deficit"), reading=WITH_TAX
    )


@deficit.figure("Deficits and unemployment under our defaults, and with the income tax.")
def deficit_readings(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Deficit (% of GDP)", "Unemployment (%)"], xlabel="Policy")
    places = range(len(TAXED_MIXES) + 1)
    readings = {
        "Our defaults": [BASELINE, *TAXED_MIXES],
        WITH_TAX: ["taxed", *(f"taxed {m}" for m in TAXED_MIXES)],
    }
    for axes, name in zip(panels, ("deficit_to_gdp", "unemployment"), strict=True):
        for (label, cells), side in zip(readings.items(), (-0.19, 0.19), strict=True):
            heights = [100 * runs[cell][name].mean() for cell in cells]
            axes.bar([place + side for place in places], heights, 0.36, label=label)
        level = 100 * plot.published[f"t1_{name}"].value
        plot.paper(axes, [0], [f"t1_{name}"], label="", scale=100)
        plot.paper(axes, places[1:], [f"t3_{slug(mix)}_{name}" for mix in TAXED_MIXES], scale=level)
        axes.set_xticks(places, ["None", *TAXED_MIXES])
