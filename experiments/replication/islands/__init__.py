"""Fagiolo and Dosi (2003), section by section. Importing a section declares its cells and experiments."""

from . import bounded, diffusion, econometrics, exploration, growth, rationality, volatility  # noqa: F401
from .design import paper

__all__ = ["paper"]

paper.conclude(
    "Without exploring, a head start can lock everyone in to the worse technology.",
    rows=["s41_threshold", "s41_lock_in"],
    note="As printed it takes strong returns to scale: at α = 1.1 even 97 agents in 100 are too few.",
    live="lock_in",
)
paper.conclude(
    "Exploring an open sea gives self-sustained growth, with a unit root.",
    rows=["f3_growth", "s7_unit_root"],
    live="baseline",
)
paper.conclude(
    "Growth rises with opportunities, path dependence and the reach of news.",
    rows=["f5_lambda", "f5_pi", "f5_phi", "f5_rho"],
    live="high_opportunities",
)
paper.conclude(
    "Without news, or without path dependence, growth is fastest with some exploring but not too much.",
    rows=["f6d_shape", "s5_interior_global", "f7b_shape"],
    note="As printed, growth in a rich sea with no news rises all the way with exploring.",
    live="rich_seas",
)
paper.conclude(
    "In other regimes it is best to explore never, always, or either rarely or very often.",
    rows=["f6a_shape", "f6b_shape", "f6c_shape"],
    note="Only the first comes out: elsewhere we find that too much exploring is harmful.",
    live="poor_seas",
)
paper.conclude(
    "Shocks persist, and more so with global news, large breakthroughs and few islands.",
    rows=["f11a_acf", "t1_above_one", "t1_global", "t1_lambda", "t1_pi"],
    note="Not in every setting, and not reliably more with few islands.",
)
paper.conclude(
    "Larger economies do not grow faster.",
    rows=["f12_no_scale"],
    note="True of the growth of log GDP, which Figure 12 plots. By eq. 9, 950 agents clearly outgrow 50.",
)
paper.conclude(
    "Naive explorers earn more than a fully informed individual, who stays at home.",
    rows=["f13_naive_wins"],
    live="rationality",
)
