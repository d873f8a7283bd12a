"""The paper, its conclusions, and the runs without public funds that several sections share."""

from .. import Paper
from .measures import accounts

RUNS = 100
RD_SHARES = (10, 20, 30, 40, 50)
"""σ in per cent. The paper's figures take a finer step over the same range."""
CLASS_LOOKS = {"Single innovators": "orange", "Collaborators": "purple", "Imitators": "sky"}

NOBODY_INNOVATES = "Nobody innovates", {"rd_effectiveness": 0}
"""The null model. Firms still pay for R&D, but it never succeeds."""

paper = Paper(
    "innovator_classes",
    """The printed equations do not run, so every reading mends four of them. With a few fitted values the
    model gives most of Table 1, though nearly all of that table was in view when they were chosen. The
    paper's advice, to fund collaborators rather than single innovators, comes out only under rules that
    were chosen for it and are not in the text. Its growth rate of about 2% is that of firms' equity, and is
    mostly volatility: it is much the same if nobody innovates.""",
)
paper.conclude(
    "More R&D brings faster growth of equity, and more fragile firms.",
    rows=["t1_growth_trend", "t1_bankruptcy_trend", "t1_equity_ratio_trend"],
    note="Spending on R&D drains equity, and this growth rate mostly measures the volatility that follows.",
    live="high_rd",
)
paper.conclude(
    "Collaborators succeed most often, and raise technology far more than singles do.",
    rows=["t1_collaborators_dominate", "f6_order", "fn12_robust"],
    note="It needs groups to pool their R&D (section 3.2), not every member to succeed (section 2.1).",
    live="only_collaborative",
)
paper.conclude("Firm sizes have a power-law tail.", rows=["f4_size_skewed", "f4_size_exponent"])
paper.conclude(
    "Growth rates are tent-shaped, Kaldor's ratios are constant, and crises follow large failures.",
    rows=["f4_tent_shape", "kaldor_capital_output", "kaldor_wage_productivity", "f5_crises"],
    note="Firms dwindle before they fail, and wages decay by eq. 2.",
)
paper.conclude(
    "The bank earns most from single innovators, but collaborators are its safest borrowers.",
    rows=["f7_loans", "f7_revenue", "f8_failures", "f8_bad_debt"],
)
paper.conclude(
    "Every policy raises growth and technology, and funding all firms does most.",
    rows=["f9_growth_up", "f9_technology_up", "f9_all_best"],
    live="fund_all",
)
paper.conclude(
    "Funding collaborators gives more growth than funding singles, and costs more.",
    rows=["f9_collaborative_beats_single", "f10_single_cheapest"],
    note="It depends on whether a collaborator that goes on to innovate alone keeps its funds.",
    live="fund_collaborators",
)


def seed_at(rd_share: int) -> int:
    """Cells at one σ share their seeds, and so their prices: their differences are taken run by run."""
    return 2013_00 + rd_share


UNFUNDED = {
    share: paper.cell(
        f"σ = {share}%", accounts, runs=RUNS, values={"rd_share": share / 100}, seed=seed_at(share)
    )
    for share in sorted((0, 5, 15, *RD_SHARES))
}
