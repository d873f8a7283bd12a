"""Section 4.a and Figures 1-4: a typical run, the very long run, and starts away from equilibrium."""

from typing import Any

import numpy as np

from ....models.input_output.agents import arrival_rate
from ....models.input_output.model import InputOutput
from ....models.input_output.params import Params
from ...drawing.palette import MEMBER_COLOURS
from ...scenarios.scenario import Scenario
from ...studies.statistics import exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .summary import paper

APPENDIX = Params()
LOW_TECH = [0, 3, 4]
LONG = 2000


def measure_industries(model: InputOutput) -> dict[str, Any]:
    by_industry = {name: model.by_industry(name) for name in model.member_series if name != "price"}
    return {"consumption": model.history["consumption"], **by_industry}


def measure_long_run(model: InputOutput) -> dict[str, Any]:
    """Mean growth in each 100 periods that the run completed."""
    centuries = model.history["gdp_growth"][1 : 1 + model.period // 100 * 100].reshape(-1, 100)
    return {"growth": centuries.mean(axis=1), "lasted": model.period}


def shaken(scenario: Scenario, run: int) -> Scenario:
    """Every starting output, price and consumption share times its own factor from 2/3 to 3/2."""
    factors = 1.5 ** np.random.default_rng(run).uniform(-1, 1, (3, len(APPENDIX.industries)))
    names = ("output", "prices", "consumption_shares")
    return scenario.with_values({n: f * APPENDIX.value(n) for n, f in zip(names, factors, strict=True)})


def growth(levels: np.ndarray, first: int, last: int) -> np.ndarray:
    """Mean growth in periods `first` to `last`, of levels with a row a run."""
    return (levels[:, first : last + 1] / levels[:, first - 1 : last] - 1).mean(axis=1)


paper.cell("typical", measure_industries, runs=20, quick=20)
paper.cell("shaken", measure_industries, runs=20, quick=20, vary=shaken)
paper.cell("long", measure_long_run, runs=20, quick=5, values={"periods": LONG}, keep_collapsed=True)
paper.null(
    "Innovations save no labour",
    {"innovation_size": 0},
    cells=["typical", "shaken"],
    rows=["f1_slowdown", "f2_straight", "f3_shift", "f3_vanish", "f4_output_2", "s4_off_equilibrium"],
)


@paper.experiment("Section 4.a: each industry's own growth", live="benchmark", reading="Formula")
def own_growth(runs: Runs) -> Findings:
    """The rates in the text are those of eqs. 8-10 without spillovers, if R&D per unit of output equalled
    θ. Simulated rates differ, because spillovers add to them and R&D budgets are set in money.
    """
    p = APPENDIX
    rates = [
        p.innovation_size * arrival_rate(*industry, 0)
        for industry in zip(p.rd_productivity, p.rd_elasticity, p.rd_intensity, strict=True)
    ]
    simulated = [mean(column) for column in growth(runs["typical"]["productivity"], 1, 100).T]
    for j in LOW_TECH:
        yield Value(f"s4a_own_growth_{j + 1}", rates[j], f"Simulated, with spillovers: {simulated[j]:.2%}.")
    yield Claim("s4a_own_growth_2", rates[1] > 0.06, f"{rates[1]:.2%}.")
    yield Claim("s4a_own_growth_2", exceeds(simulated[1], 0.06), f"{simulated[1]:.2%}.", "Read as simulated")
    yield Claim("s4a_own_growth_3", 0.03 < rates[2] < 0.035, f"The formula gives {rates[2]:.2%}.")


@paper.experiment("Figures 1-4: a typical run", live="benchmark")
def typical_run(runs: Runs) -> Findings:
    """The paper shows one run. Its description of that run is tested here on the mean of many."""
    sample = runs["typical"]
    early, late = growth(sample["consumption"], 1, 20), growth(sample["consumption"], 81, 100)
    evidence = f"{mean(early):.2%} a period, then {mean(late):.2%}."
    yield Claim("f1_slowdown", exceeds(early - late) and exceeds(late), evidence)

    early, late = (growth(sample["productivity"], *span).mean(axis=0) for span in ((1, 20), (81, 100)))
    most = np.abs(late / early - 1).argmax()
    evidence = f"The largest change is in industry {most + 1}, from {early[most]:.2%} to {late[most]:.2%}."
    yield Claim("f2_straight", abs(late[most] / early[most] - 1) <= 0.2, evidence)

    jobs = sample["employment_share"]
    first, last = (jobs[:, period, LOW_TECH].sum(axis=1) for period in (0, -1))
    yield Claim("f3_shift", exceeds(last - first), f"From {first.mean():.1%} to {mean(last):.1%}.")
    high, medium = mean(jobs[:, -1, 1]), mean(jobs[:, -1, 2])
    yield Claim(
        "f3_vanish", max(high.value, medium.value) < 0.07, f"They end at {high:.1%} and {medium:.1%}."
    )

    tastes = sample["consumption_share"]
    gaps = np.abs(tastes - APPENDIX.asymptotic_shares).sum(axis=2)
    closed = mean(1 - gaps[:, 40] / gaps[:, 0])
    yield Claim("f4_adjustment", closed.value > 0.85, f"{closed:.1%} of it is closed by period 40.")
    moves = (tastes[:, -1] - tastes[:, 0]).mean(axis=0)
    evidence = f"They change by {', '.join(f'{100 * move:+.1f}' for move in moves)} percentage points."
    yield Claim("f4_shares", (moves[:2] < 0).all() and (moves[2:] > 0).all(), evidence)
    share = sample["output_share"][:, :, 1].mean(axis=0)
    evidence = f"It stays between {share.min():.1%} and {share.max():.1%}."
    yield Claim("f4_output_2", share.min() >= 0.18 and share.max() <= 0.22, evidence)


@typical_run.figure("Figures 1 and 2. Consumption and labour productivity: the median and 5-95% of runs.")
def figures_1_and_2(plot: Plot, runs: Runs) -> None:
    left, right = plot.panels(["Consumption", "Labour productivity"], xlabel="Period")
    plot.band(left, runs["typical"]["consumption"], colour="ink")
    left.set(ylabel="At starting prices", ylim=(0, None))
    for j, name in enumerate(APPENDIX.industries):
        plot.band(right, runs["typical"]["productivity"][:, :, j], label=name, colour=MEMBER_COLOURS[j])
    right.set(ylabel="Start = 1, log scale", yscale="log")
    right.set_yticks([1, 10, 100], ["1", "10", "100"])


@typical_run.figure("Figures 3 and 4. The industries' shares of employment and of gross output, in one run.")
def figures_3_and_4(plot: Plot, runs: Runs) -> None:
    settings: dict[str, Any] = {"xlabel": "Period", "ylabel": "Share, %", "xlim": (0, 100), "ylim": (0, 100)}
    panels = plot.panels(["Employment", "Gross output"], **settings)
    colours = [plot.colour(colour) for colour in MEMBER_COLOURS]
    for axes, name in zip(panels, ("employment_share", "output_share"), strict=True):
        shares = 100 * runs["typical"][name][0].T
        axes.stackplot(np.arange(shares.shape[1]), shares, labels=APPENDIX.industries, colors=colours)


@paper.experiment("Footnote 23: the very long run", live="long")
def long_run(runs: Runs) -> Findings:
    """We call growth settled if it is positive and periods 1,001-1,500 and 1,501-2,000 are within 5% of
    each other. The printed eq. 17 is unstable in so rich an economy, and lasts only if rounding has
    already closed the shares' gaps to exactly zero.
    """
    lasted = runs["long"]["lasted"]
    if (stopped := lasted < LONG).any():
        when = np.median(lasted[stopped])
        evidence = f"{stopped.sum()} of {len(lasted)} runs break down, around period {when:.0f}."
        yield Claim("fn23_settles", False, evidence)
        return
    before, after = (mean(runs["long"]["growth"][:, k : k + 5].mean(axis=1)) for k in (10, 15))
    settled = exceeds(after) and abs(after.value / before.value - 1) < 0.05
    yield Claim("fn23_settles", settled, f"{before:.3%} a period, then {after:.3%}.")


@long_run.figure("Mean GDP growth in each hundred periods, of the runs that last so long.", size=(9, 2.8))
def settling(plot: Plot, runs: Runs) -> None:
    axes = plot.axes(xlabel="Period", ylabel="GDP growth, %")
    rates = 100 * runs["long"]["growth"].T
    plot.curve(axes, 100 * np.arange(len(rates)) + 50, rates, label="")
    axes.set_ylim(0, None)


@paper.experiment("Section 4: starting away from equilibrium", live="benchmark")
def off_equilibrium(runs: Runs) -> Findings:
    """In each run, every starting output, price and consumption share is multiplied by its own random
    factor from 2/3 to 3/2. We ask for growth after period 20 within 10% of the benchmark's, and for the
    low-tech industries to end with the same share of jobs, within five points.
    """
    samples = runs["shaken"], runs["typical"]
    rate, usual = (mean(growth(sample["consumption"], 21, 100)) for sample in samples)
    jobs, usual_jobs = (mean(sample["employment_share"][:, -1, LOW_TECH].sum(axis=1)) for sample in samples)
    yield Claim(
        "s4_off_equilibrium",
        abs(rate.value - usual.value) < 0.1 * usual.value and abs(jobs.value - usual_jobs.value) < 0.05,
        f"Growth is {rate:.2%} against {usual:.2%}; "
        f"low-tech ends with {jobs:.1%} of jobs against {usual_jobs:.1%}.",
    )
