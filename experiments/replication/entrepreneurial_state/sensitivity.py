"""Table 9: the direct policies, one parameter at a time."""

import numpy as np

from ....models.entrepreneurial_state.params import Params
from ...studies.statistics import Estimate, exceeds, slope
from .. import Claim, Findings, Plot, Runs, Sample, Value
from .design import (
    declare,
    paper,
    without_policy,
)
from .measures import means

RUNS = 50
SETTINGS: dict[str, tuple[float, ...]] = {
    "radical_steepness": (1, 1.2, 2),
    "radical_midpoint": (4.5, 5, 7),
    "debt_sensitivity": (0.005, 0.05, 0.1),
    "radical_shift": (0.0125, 0.05),
}
STATISTICS = ("radicals_per_run", "gdp_growth", "unemployment", "deficit_to_gdp")
DIRECT = ("IV", "V")

_CELLS = {
    mix: [declare(mix, means, RUNS, 5, {name: value}) for name in SETTINGS for value in SETTINGS[name]]
    for mix in DIRECT
}
without_policy(["V", *_CELLS["V"]], "t9_v_", "c_radical_sensitivity")
without_policy([name for name in _CELLS["IV"] if "debt" in name], "t9_iv_debt")


def _along(runs: Runs, mix: str, parameter: str) -> dict[float, tuple[str, Sample]]:
    """The start of the ids and the sample for each value of a parameter, the benchmark's included."""
    found = {v: (f"{parameter}_{v}", runs[f"{mix} {parameter}={v}"]) for v in SETTINGS[parameter]}
    found[Params.spec(parameter).default] = "benchmark", runs[mix]
    return {value: (f"t9_{mix.lower()}_{found[value][0]}", found[value][1]) for value in sorted(found)}


def _trend(runs: Runs, parameter: str, statistic: str) -> Estimate:
    points = [(value, y) for value, (_, s) in _along(runs, "V", parameter).items() for y in s[statistic]]
    return slope(*np.transpose(points))


@paper.experiment("Table 9: sensitivity", live={"Public firm": "public_firm", "National lab": "lab"})
def table_9(runs: Runs) -> Findings:
    """Settings share their seeds with the benchmark, which is Table 3's sample. Most of the table repeats
    that benchmark, and is counted apart. A value is close if it is within 10% of its distance from Table 1's,
    which has no policy. A run that collapses counts up to its collapse."""
    for mix in DIRECT:
        rows = dict(row for parameter in SETTINGS for row in _along(runs, mix, parameter).values())
        for prefix, sample in rows.items():
            ids = {f"{prefix}_{name}": name for name in STATISTICS}
            yield from (Value(id, sample.mean(name)) for id, name in ids.items() if id in paper.published)

    pairs = [[runs[f"{mix} debt_sensitivity={value}"] for value in (0.005, 0.1)] for mix in DIRECT]
    same = all(np.array_equal(a[name], b[name]) for a, b in pairs for name in ("gdp_growth", "unemployment"))
    dearer = [high["deficit_to_gdp"] - low["deficit_to_gdp"] for low, high in pairs]
    yield Claim(
        "c_debt_no_feedback",
        same and all(exceeds(rise, 0.001) for rise in dearer),
        f"From ϱ = 0.005 to 0.1 the deficit rises by {dearer[0].mean():.1%} of GDP under IV and "
        f"{dearer[1].mean():.1%} under V. We ask for 0.1%. The rest holds by construction.",
    )
    falling = [_trend(runs, p, s) for p in ("radical_steepness", "radical_midpoint") for s in STATISTICS[:2]]
    rising = _trend(runs, "radical_shift", "gdp_growth")
    yield Claim(
        "c_radical_sensitivity",
        all(exceeds(0.0, trend) for trend in falling) and exceeds(rising),
        f"Discoveries change by {falling[0]:.1f} for each unit of η₁ and {falling[2]:.1f} for each of η₂; "
        f"growth by {rising * 0.01:.2%} for each 0.01 of χ.",
    )


@table_9.figure("Table 9. Growth under the national lab.", (9, 3.2))
def growth_curves(plot: Plot, runs: Runs) -> None:
    specs = [Params.spec(name) for name in SETTINGS if name.startswith("radical")]
    panels = plot.panels([""] * len(specs), sharey=True)
    for axes, spec in zip(panels, specs, strict=True):
        along = _along(runs, "V", spec.name)
        plot.curve(axes, list(along), [100 * sample["gdp_growth"] for _, sample in along.values()])
        plot.paper(axes, list(along), [f"{prefix}_gdp_growth" for prefix, _ in along.values()], scale=100)
        axes.set_xlabel(f"{spec.label}, {spec.symbol.removesuffix('_RI')}")
    panels[0].set_ylabel("GDP growth (%)")
