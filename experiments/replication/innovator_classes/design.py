"""The paper, its conclusions, and the runs without public funds that several sections share."""

from .. import Paper
from .measures import accounts

RUNS = 100
RD_SHARES = (10, 20, 30, 40, 50)
"""σ in per cent. The paper's figures take a finer step over the same range."""
CLASS_LOOKS = {"Single innovators": "orange", "Collaborators": "purple", "Imitators": "sky"}

paper = Paper(
    "innovator_classes",
    """The printed equations do not run, so this is a mended model with a few fitted values. It gives most of
    Table 1, the power law of firm sizes, and collaboration's lead over working alone. It does not give the
    paper's advice: under the main reading, funding single innovators beats funding collaborators. Two other
    readings of the policy restore the paper's order, but not its costs. The paper's growth rate of about 2%
    is that of firms' equity, and is mostly volatility: output grows about 0.1% a period.""",
)
paper.conclude(
    "More R&D brings faster growth of equity, and more fragile firms. Our growth is about a tenth higher.",
    agrees=["t1_growth_trend", "t1_bankruptcy_trend", "t1_equity_ratio_trend"],
)
paper.conclude(
    "Collaborators succeed most often, and technology rises far more with them than with singles alone.",
    agrees=["t1_collaborators_dominate", "f6_order", "fn12_robust"],
)
paper.conclude(
    """Firm sizes have a power-law tail with the published exponent. But growth rates are not tent-shaped,
    capital over output is not stationary, and crises do not follow large failures.""",
    agrees=["f4_size_skewed", "f4_size_exponent"],
    misses=["f4_tent_shape", "kaldor_capital_output", "f5_crises"],
)
paper.conclude(
    "The bank earns most from single innovators, but collaborators are not its safest borrowers.",
    agrees=["f7_loans", "f7_revenue"],
    misses=["f8_failures", "f8_bad_debt"],
)
paper.conclude(
    "Every policy raises growth and technology, and funding all firms beats funding one class.",
    agrees=["f9_growth_up", "f9_technology_up", "f9_all_best"],
)
paper.conclude(
    """Funding collaborators does not beat funding singles, and singles are not the cheapest to fund. Both
    come out if a tax pays for the grants and a funded firm stays in its class, a reading that we found by
    trial; funding all firms is then no longer best.""",
    misses=["f9_collaborative_beats_single", "f10_single_cheapest"],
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
