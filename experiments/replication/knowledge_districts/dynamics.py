"""What the paper says in words about prices and output (4.2 and 4.7)."""

import numpy as np

from ...studies.statistics import exceeds, mean
from .. import Claim, Findings, Plot, Runs
from .measures import measure, output_path
from .summary import paper

SHARPER = 1.1

paper.cell("no_innovation", measure, runs=10, quick=2, preset="no_innovation")
paper.cell("no_innovation_path", output_path, runs=1, fixed=True, preset="no_innovation")
paper.cell("typical_path", output_path, runs=1, fixed=True)
paper.null(
    "Nobody learns or copies",
    {"learning_rate": 0, "absorption_threshold": 0},
    cells=["patent_1", "typical_16"],
    rows=["c_output_declines"],
)


@paper.experiment("Prices and output", live={"No innovation": "no_innovation", "Typical": "typical"})
def prices_and_output(runs: Runs) -> Findings:
    """The paper gives no figures for these claims, so the statistics that test them are ours. Those of
    output leave out the first 20 cycles, and swings count as sharper if they are over a tenth larger.
    """
    markup = runs["no_innovation"].mean("markup")
    evidence = f"The price differs from that cost by {markup:.1%}."
    yield Claim("c_static_equilibrium", abs(markup.value) < 0.05, evidence)

    gain, falling = (
        np.concatenate([runs[cell][name] for cell in ("patent_1", "typical_16")])
        for name in ("output_gain", "falling_share")
    )
    evidence = f"It grows at least {gain.min():.1f}-fold, and falls in {falling.mean():.0%} of cycles."
    yield Claim("c_output_declines", (gain > 1).all() and (falling > 0).all(), evidence)

    short, long = (runs[f"patent_{duration}"]["volatility"] for duration in (1, 233))
    evidence = f"Its standard deviation is {mean(short):.2%} at 1 cycle and {mean(long):.2%} at 233."
    yield Claim("c_fluctuations_patent", exceeds(short, SHARPER * long), evidence)

    many, few = (runs[f"typical_{count}"] for count in (64, 4))
    for name, side in (("volatility", ""), ("deepest_fall", "By the deepest fall from a peak")):
        evidence = f"It is {many.mean(name):.2%} with 64 producers and {few.mean(name):.2%} with 4."
        yield Claim("c_fluctuations_regional", exceeds(many[name], SHARPER * few[name]), evidence, side)


@prices_and_output.figure("One run without innovation, and one of Typical. The paper draws neither.")
def paths(plot: Plot, runs: Runs) -> None:
    static, typical = plot.panels(["No innovation", "Typical"], xlabel="Cycle")
    plot.line(static, runs["no_innovation_path"]["price"][0], label="Price")
    plot.line(static, runs["no_innovation_path"]["lowest_unit_cost"][0], label="Lowest unit cost", colour=1)
    static.set_ylabel("Money a unit")
    plot.line(typical, runs["typical_path"]["output"][0], colour=2)
    typical.set_ylabel("Output")
