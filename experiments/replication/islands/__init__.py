"""Fagiolo and Dosi (2003), section by section. Importing a section declares its cells and experiments."""

from . import bounded, diffusion, econometrics, exploration, growth, rationality, volatility  # noqa: F401
from .design import paper

__all__ = ["paper"]

paper.conclude(
    "Without new islands there is no lasting growth, and a head start can lock in the worse technology.",
    agrees=["s41_lock_in", "s41_threshold", "s42_no_growth"],
)
paper.conclude(
    "Growth rises with opportunities, path dependence and the reach of news, and then has a unit root.",
    agrees=["f5_lambda", "f5_pi", "f5_phi", "f5_rho", "f5c_threshold", "s7_unit_root"],
)
paper.conclude(
    """Steady exponential growth at the baseline comes out under the printed rules, but slows down under the
    frontier rule that fits the later figures.""",
    misses=["f3_growth", "f3_q1000"],
)
paper.conclude(
    """Two of the four regimes of exploration come out, including the one with a best middle level. Growth
    that rises with exploration throughout (Figure 6b) and the U shape (Figure 6c) do not.""",
    agrees=["f6a_shape", "f6d_shape"],
    misses=["f6b_shape", "f6c_shape"],
)
paper.conclude(
    """Growth is autocorrelated, and shocks last longer with global news and larger breakthroughs. But
    persistence rises with the density of islands instead of falling, and is not above 1 in every setting.""",
    agrees=["f11a_acf", "t1_global", "t1_lambda"],
    misses=["t1_pi", "t1_above_one"],
)
paper.conclude(
    """Larger economies do not grow faster by the paper's plotted measure, the growth of log GDP. By eq. 9,
    350 agents do outgrow 50.""",
    agrees=["f12_no_scale"],
)
paper.conclude(
    "Naive explorers earn more than the fully informed individual who stays at home.",
    agrees=["eq14_stays", "f13_naive_wins"],
)
