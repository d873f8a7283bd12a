"""What the paper finds, and the rows that decide each finding."""

from .. import Paper

paper = Paper(
    "knowledge_districts",
    """Antonelli and Ferraris find that productivity grows faster when patents are short and, unless
    knowledge travels freely, when its producers are scattered. The paper leaves many values unstated, so
    ours are fitted under every reading, and most of its tables were in view when we chose them: Table 4 is
    the main blind test. A region's level is often within 10% of the paper's even with no districts at all,
    so the leads of one region over another say more.""",
)

paper.conclude(
    "The longer patents last, the lower productivity ends.",
    rows=["c_patent_monotone", "c_patent_every_run", "t6_correlation"],
    live="long_patent",
)
paper.conclude(
    "When firms see and copy little, scattered knowledge producers beat clustered ones.",
    rows=["c_typical_dissemination_wins", "c_typical_ordering", "c_typical_gap_grows"],
    live="typical",
)
paper.conclude(
    "Scattering also wins, by less, when conditions are drawn at random.",
    rows=["c_mixed_dissemination_wins", "c_mixed_ordering", "c_mixed_gap_grows", "c_mixed_weaker"],
    note="The paper's 50 runs are few for the smallest of these leads.",
    live="mixed",
)
paper.conclude(
    "When firms can copy anything, districts win, most of all with few producers.",
    rows=["c_optimum4_district_wins", "c_optimum_concentration_wins", "c_optimum_advantage_shrinks"],
    note="A district leads only if research is paid at the wage, and then by under half the paper's margin.",
    live="optimum",
)
paper.conclude(
    "Without innovation the market drives the price down to the lowest unit cost.",
    rows=["c_static_equilibrium"],
    live="no_innovation",
)
paper.conclude(
    "Faster technical progress makes output swing more.",
    rows=["c_fluctuations_patent", "c_fluctuations_regional"],
    live="patent",
)
