"""The paper's main results, and the rows that decide each."""

from .design import paper

paper.conclude(
    "With no policy the economy grows, with business cycles and firms like real ones.",
    rows=[f"c_sf{fact}" for fact in range(1, 13)],
    note="""Most of its twelve stylised facts hold. Only the closest reading nears its volatility, and has
    four times its crises.""",
    live="baseline",
)
paper.conclude(
    "An R&D subsidy raises GDP, and by more than an investment discount does.",
    rows=["c_indirect_level_shift"],
    live="subsidy",
)
paper.conclude(
    "A national lab raises growth by more than a subsidy of the same cost.",
    rows=["c_lab_beats_subsidy"],
    note="It takes our fitted addition; or, as printed, far more private discoveries than the paper reports.",
    live="lab",
)
paper.conclude(
    "A public firm raises growth by more than a subsidy of the same cost.",
    rows=["c_public_firm_beats_subsidy"],
    note="It takes our fitted addition: as printed, the grant buys one design a period, like any firm's.",
    live="public_firm",
)
paper.conclude(
    "The public firm's gain in growth builds up and then fades.",
    rows=["c_iv_temporary", "c_iv_imitation_hump"],
    live="public_firm",
)
paper.conclude(
    "A radical innovation raises growth for good; the few labs that make none are only a cost.",
    rows=["c_v_super_hysteresis", "c_v_risk"],
    live="lab",
)
paper.conclude(
    "The lab pays for itself: it lowers the deficit.",
    rows=["c_v_deficit_below_baseline"],
    note="Only profits are taxed, and there are few benefits to save.",
    live="lab",
)
paper.conclude(
    "Public research crowds private research in.",
    rows=["c_crowding_in"],
    note="Private R&D rises with GDP, but hardly as a share of it.",
    live="public_firm_and_lab",
)
