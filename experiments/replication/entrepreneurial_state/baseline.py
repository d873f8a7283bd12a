"""The economy without innovation policy: Table 1 and Figure 2."""

import numpy as np

from ...studies.statistics import exceeds
from .. import Claim, Findings, Plot, Runs, Sample, Value
from .design import (
    BASELINE,
    paper,
)
from .measures import SETTLED, cycle, whole_run

TABLE_1 = (
    "gdp_growth",
    "unemployment",
    "gdp_volatility",
    "productivity_growth",
    "deficit_to_gdp",
    "hhi_capital",
    "crisis_likelihood",
    "hhi_consumer_normalised",
    "innovation_likelihood",
    "imitation_likelihood",
    "innovation_and_imitation_likelihood",
)

paper.cell("one run", whole_run, runs=1, seed=1, fixed=True)


def table_1_values(sample: Sample, reading: str = "") -> Findings:
    for name in TABLE_1:
        yield Value(f"t1_{name}", sample.mean(name), reading=reading)
    yield Value("t2_baseline_full_employment", sample.mean("full_employment_share"), reading=reading)


@paper.experiment("Table 1 and Figure 2: no innovation policy", live="baseline")
def table_1(runs: Runs) -> Findings:
    """Each statistic is a mean over a run's 400 periods, and then over runs. Our two additions play no
    part here. A crisis is a fall in GDP of over 3%, or a fourth fall in a row. We take surpluses to be
    common if they come in over a quarter of periods."""
    base = runs[BASELINE]
    yield from table_1_values(base)
    switched_off = "" if base["radicals_per_run"].any() else "Zero because equation 12 is switched off."
    yield Value(
        "t1_private_radical_likelihood_per_period", base.mean("radicals_per_run") * (1 / 400), switched_off
    )
    surplus, together = base.mean("surplus_share"), base.mean("deficit_and_unemployment")
    yield Claim(
        "c_surplus_often",
        exceeds(surplus, 0.25) and exceeds(together),
        f"A surplus in {surplus:.0%} of periods. "
        f"The deficit's correlation with unemployment is {together:.2f}.",
    )


@table_1.figure(
    "Figure 2. One run. Cycles are band-pass filtered (6 to 32 periods), from period 101.", (9, 5.4)
)
def figure_2(plot: Plot, runs: Runs) -> None:
    trends = {"log_gdp": "GDP", "log_productivity": "Productivity", "log_real_wage": "Real wage"}
    rates = {"unemployment": "Unemployment", "deficit": "Deficit to GDP"}
    run = {name: runs["one run"][name][0] for name in (*trends, *rates, "gdp", "consumption", "investment")}
    periods = np.arange(len(run["gdp"]))
    filtered = periods[SETTLED + 12 : -12]
    panels = {
        "Log gain since the start": (periods, {label: run[n] - run[n][0] for n, label in trends.items()}),
        "Unemployment and deficit (%)": (periods, {label: 100 * run[n] for n, label in rates.items()}),
    }
    for name in ("consumption", "investment"):
        cycles = {"GDP": 100 * cycle(run, "gdp"), name.capitalize(): 100 * cycle(run, name)}
        panels[f"The cycle of {name} (%)"] = filtered, cycles
    for axes, (x, lines) in zip(plot.panels(list(panels), 2, xlabel="Period"), panels.values(), strict=True):
        for colour, (label, y) in enumerate(lines.items()):
            plot.line(axes, x, y, label=label, colour=colour, linewidth=1.1)
        axes.margins(y=0.18)
        axes.legend(loc="upper left", ncols=3)
