"""What the paper finds, and how much of it comes out."""

from .. import Paper

WAGE_READING = "Research at the wage"

paper = Paper(
    "knowledge_districts",
    """Antonelli and Ferraris find that productivity grows faster when patents are short and when
    knowledge producers are scattered. Both results come out. The paper leaves many values unstated, so ours
    are fitted to six of its numbers, and our readings were chosen with Tables 3, 5 and 6 in view: only
    Table 4 and the last two rows of Table 2 are blind tests. The advantage of a district when knowledge
    travels freely does not come out under our main reading. A second one, in which research is paid at the
    wage, gives about half of it, but overshoots Table 3.""",
    reading="Main reading",
)

paper.conclude(
    "The longer patents last, the lower productivity ends, in every replication.",
    agrees=["c_patent_benchmark", "c_patent_monotone", "c_patent_every_run", "c_patent_negative_correlation"],
)
paper.conclude(
    """When firms see and copy little, scattered knowledge producers beat clustered ones, and by more when
    there are many. Our gap is wider than the paper's.""",
    agrees=["c_typical_dissemination_wins", "c_typical_ordering", "c_typical_gap_grows"],
    misses=["n_typical64_gap"],
)
paper.conclude(
    """Scattering also wins, by less, when conditions are drawn at random. But 50 runs cannot tell its lead
    from chance with 4 producers, nor its lead over four districts with 16.""",
    agrees=["c_mixed_gap_grows", "c_mixed_weaker", "c_mixed_more_producers"],
    misses=["c_mixed_dissemination_wins", "c_mixed_ordering"],
)
paper.conclude(
    """When firms can copy anything, the paper's districts beat scattered producers, but our regions end
    alike. With research paid at the wage, a reading fitted to that table, one district leads with 4 and
    with 16 producers by about half the paper's margin, and not with 64.""",
    misses=["c_optimum_concentration_wins", "c_optimum_advantage_shrinks", "c_optimum64_each_run"],
)
paper.conclude(
    "Without innovation the market drives the price down to the lowest unit cost.",
    agrees=["c_static_equilibrium"],
)
paper.conclude(
    """Output grows in fits and starts, but short patents make it steadier, not more volatile as the paper
    says.""",
    agrees=["c_output_declines", "c_fluctuations_regional"],
    misses=["c_fluctuations_patent"],
)
