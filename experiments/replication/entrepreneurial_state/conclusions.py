"""The paper's main results, and how each fares."""

from .design import paper

paper.conclude(
    """Without policy the economy shows ten of the paper's twelve stylised facts, and about its growth and
    unemployment, both of which guided our choices.""",
    agrees=[
        "t1_gdp_growth",
        "t1_unemployment",
        *(f"c_sf{fact}" for fact in (1, 2, 3, 4, 5, 6, 8, 9, 10, 11)),
    ],
)
paper.conclude(
    """The public firm and the national lab beat subsidies on growth only with our two fitted additions, and
    the lab still makes fewer discoveries than the paper's. As printed the public firm adds nothing, and
    most labs discover nothing.""",
    agrees=["c_ranking", "t3_iv_gdp_growth", "t3_v_gdp_growth", "t3_iv_plus_v_gdp_growth"],
    misses=["t9_v_benchmark_radicals_per_run"],
)
paper.conclude(
    "A radical innovation raises the rate of growth for good, and a lab that makes none is only a cost.",
    agrees=["c_v_super_hysteresis", "c_v_risk"],
)
paper.conclude(
    """The national lab more than doubles the deficit, where the paper has it fall. It falls only under a
    fitted reading with an income tax and three times the paper's unemployment.""",
    misses=["c_v_deficit_below_baseline", "t3_v_deficit_to_gdp"],
)
paper.conclude(
    "GDP is half as volatile as in the paper, and the direct policies add far less to its volatility.",
    misses=["t1_gdp_volatility", "t3_iv_gdp_volatility", "t3_v_gdp_volatility"],
)
paper.conclude(
    "The public firm's gain in growth comes at once and lasts, where the paper has it build up and fade.",
    misses=["c_iv_temporary", "c_iv_imitation_hump"],
)
paper.conclude(
    """Innovation policies raise private R&D, as they raise GDP, but the paper's crowding-in elasticities do
    not come out, and its regression is not identified where the budget is a fixed share of GDP.""",
    agrees=["c_crowding_in"],
    misses=["t5_i_crowding_in_beta1", "t5_ii_crowding_in_beta1"],
)
