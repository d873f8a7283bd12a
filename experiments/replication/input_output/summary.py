"""What the paper finds, and how it fares."""

from .. import Paper

PRINTED = "As printed"
NO_LUCK = "Without luck"

paper = Paper(
    "input_output",
    """Los finds that R&D drives long-run growth, that spillovers between industries add much to it, and
    that the best R&D intensity differs from one industry to the next. All three come out from the
    appendix's values, with no parameter fitted. The size of the effects comes out only if η is moved
    inside the power in eq. 10, a reading that was chosen on Table 1: as printed, growth is too fast.
    The peaks of Figures 5-9 are so flat that 20 runs locate them only
    roughly, so neither a match nor a miss there means much. Without R&D, our runs vary about twice as
    much as the paper's.""",
    reading="η inside the power",
)

paper.conclude(
    """A lasting rise in R&D raises growth for good, and a temporary one does not. The higher level that the
    temporary one leaves behind is there without luck, but half of it fades, and by period 100 our 20 runs
    cannot tell it from chance.""",
    agrees=["s4b_permanent_gain", "s4b_permanent_npv", "s4b_temporary_growth"],
    misses=["s4b_temporary_level"],
)
paper.conclude(
    "Growth is slower without spillovers, and stops without R&D.",
    agrees=["s4b_no_spillovers", "s4b_no_rd"],
)
paper.conclude(
    "Growth slows because workers move to the industries that innovate least.",
    agrees=["f1_slowdown", "f2_straight", "f3_shift", "f3_vanish"],
)
paper.conclude(
    """The best R&D intensity differs between industries, falls with impatience, and rises with the
    knowledge that an industry gives away. Where it gives none away, our sweep of 20 runs a point puts the
    best below the paper's; without luck the two agree.""",
    agrees=["f5_falls", "f6_falls", "f6_differs", "f7_monotonic"],
    misses=["f7_opt_x0"],
)
paper.conclude(
    """The paper sees the best intensity of a receiving industry rise at first with spillovers. With the
    luck taken out, it only falls.""",
    misses=["f8_no_pattern"],
)
paper.conclude(
    "A taste for high-tech goods raises growth, but hardly changes the best R&D intensity.",
    agrees=["f9_flat", "f10_growth"],
)
