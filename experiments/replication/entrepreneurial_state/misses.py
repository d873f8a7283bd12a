"""What it would take to get two published results: baseline volatility, and the lab's lower deficit."""

from dataclasses import replace
from typing import Any

from ....models.entrepreneurial_state.presets import TAXED, policy
from .. import Findings, Plot, Runs, Value
from .baseline import table_1_values
from .design import (
    BASELINE,
    RUNS,
    SINGLE,
    paper,
    slug,
)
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
    paper.cell(_name, means, runs=30, quick=5, values=_values)
paper.cell("taxed", means, runs=RUNS // 2, values=TAXED)
for _mix in TAXED_MIXES:
    paper.cell(f"taxed {_mix}", means, runs=RUNS // 2, values=TAXED | policy(_mix))


@paper.experiment("What moves baseline volatility", live={IN_UNITS: IN_UNITS})
def volatility(runs: Runs) -> Findings:
    """The paper's volatility and its crises are hard to square: normal growth with a mean of 2.7% and a
    deviation of 8.2% would put a quarter of periods in crisis, not one in twenty. None of our readings gives
    both, nor does any of these changes to the parts that the paper leaves out. Its volatility hardly varies
    between runs, which suggests a few large swings that all runs share, such as a start far from balance."""
    for name in ("gdp_volatility", "crisis_likelihood"):
        yield Value(f"t1_{name}", runs[IN_UNITS].mean(name), reading=IN_UNITS)


@volatility.figure("Baseline volatility and crises with one change at a time.", (9, 3.8))
def volatility_readings(plot: Plot, runs: Runs) -> None:
    cells = {"No change": BASELINE, **{name: name for name in VOLATILITY}}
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


@paper.experiment("What lets the lab lower the deficit", live={"No policy": "taxed", "Lab": "taxed V"})
def deficit(runs: Runs) -> Findings:
    """The lab cannot easily pay for itself: only profits are taxed, and there are few benefits left to save.
    Here Table 8's income tax is levied in an economy with many out of work, which comes from a weight of
    0.25 on missed sales and a start at A = B = 1. We picked this mix from about a dozen for its deficits
    under the default reading, where its unemployment is three times the paper's. So it shows that the result
    is possible, and does not replicate it. It stands beside ours in Tables 1 and 3, and is not counted."""
    base = runs["taxed"]
    yield from table_1_values(base, WITH_TAX)
    for mix in TAXED_MIXES:
        yield from against_baseline(f"t3_{slug(mix)}", runs[f"taxed {mix}"], base, WITH_TAX)
    deficits = {BASELINE: base["deficit_to_gdp"], "V": runs["taxed V"]["deficit_to_gdp"]}
    yield replace(
        ordering("c_v_deficit_below_baseline", deficits, [(BASELINE, "V")], "Deficit"), reading=WITH_TAX
    )


@deficit.figure("Deficits and unemployment without the income tax, and with it.")
def deficit_readings(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Deficit (% of GDP)", "Unemployment (%)"], xlabel="Policy")
    places = range(len(TAXED_MIXES) + 1)
    economies = {
        "No income tax": [BASELINE, *TAXED_MIXES],
        WITH_TAX: ["taxed", *(f"taxed {m}" for m in TAXED_MIXES)],
    }
    for axes, name in zip(panels, ("deficit_to_gdp", "unemployment"), strict=True):
        for (label, cells), side in zip(economies.items(), (-0.19, 0.19), strict=True):
            heights = [100 * runs[cell][name].mean() for cell in cells]
            axes.bar([place + side for place in places], heights, 0.36, label=label)
        level = 100 * plot.published[f"t1_{name}"].value
        plot.paper(axes, [0], [f"t1_{name}"], label="", scale=100)
        plot.paper(axes, places[1:], [f"t3_{slug(mix)}_{name}" for mix in TAXED_MIXES], scale=level)
        axes.set_xticks(places, ["None", *TAXED_MIXES])
