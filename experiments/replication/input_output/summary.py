"""What the paper finds, and the rows that decide each finding."""

from .. import Paper

PRINTED = "As printed"
NO_LUCK = "Without luck"

paper = Paper(
    "input_output",
    """Los finds that R&D drives long-run growth, that spillovers between industries add much to it, and
    that the best R&D intensity differs from one industry to the next. Every value is the appendix's, but
    Table 1's levels come out only if η is moved inside the power in eq. 10, a form that was chosen on that
    table: as printed, growth is too fast. The peaks of Figures 5-9 are so flat that 20 runs locate them
    only roughly, so neither a match nor a miss there means much.""",
)

paper.conclude(
    "A lasting rise in R&D raises growth for good.",
    rows=["s4b_permanent_gain", "s4b_permanent_npv"],
    live="permanent",
)
paper.conclude(
    "A temporary rise leaves consumption higher, but not its growth.",
    rows=["s4b_temporary_growth", "s4b_temporary_level"],
    note="The higher level is there without luck, but it is small enough for 20 runs to miss.",
    live="temporary",
)
paper.conclude(
    "Growth is slower without spillovers, and stops without R&D.",
    rows=["s4b_no_spillovers", "s4b_no_rd"],
    live="no_spillovers",
)
paper.conclude(
    "Growth slows as workers move to the industries that innovate least, and then settles.",
    rows=["f1_slowdown", "f2_straight", "f3_shift", "f3_vanish", "fn23_settles"],
    live="benchmark",
)
paper.conclude(
    "The best R&D intensity differs between industries, and falls with impatience.",
    rows=["f5_falls", "f6_falls", "f6_differs"],
    live="high_tech_rd",
)
paper.conclude(
    "The more others learn from an industry, the more R&D it should do.",
    rows=["f7_monotonic"],
    live="strong_spillovers",
)
paper.conclude(
    "An industry that receives more knowledge should at first do more R&D, and loses less by doing little.",
    rows=["f8_no_pattern", "f8_loss"],
    note="The paper is tentative here. Without luck its best intensity only falls.",
    live="medium_tech_rd",
)
paper.conclude(
    "A taste for high-tech goods raises growth, but hardly changes the best R&D intensity.",
    rows=["f9_flat", "f10_growth"],
    note="It lowers growth where the high-tech industry does little R&D.",
    live="high_tech_demand",
)
