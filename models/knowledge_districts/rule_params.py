"""The parameters that choose between readings of a rule. `readings.py` names three sets of them."""

from typing import Literal

from ..core import BaseParams, Source, param


class RuleParams(BaseParams):
    learning_rule: Literal["text", "equation"] = param(
        "text",
        "Learning among neighbours",
        "Faster the better the neighbours are, as the text says; or slowest at 0.5, as eq. 22 is printed.",
        options={"text": "As the text says", "equation": "As eq. 22 is printed"},
        source=Source.FITTED,
        note="the sign that agrees with the text and with Table 5",
        printed="equation",
        group="Readings of the paper",
    )
    closed_sites_visible: bool = param(
        True,
        "Closed firms can be copied",
        "A closed firm's public technology stays on show until a new firm opens on its site.",
        source=Source.FITTED,
        note="Appendix C says that the firm disappears, which fits Tables 3 and 5 less well",
        printed=False,
        group="Readings of the paper",
    )
    research_price: Literal["unit", "wage"] = param(
        "unit",
        "Price of research",
        "What a step of technology or a cell of travel costs: one unit of money, or one researcher's wage.",
        options={"unit": "One unit of money", "wage": "One wage"},
        source=Source.FITTED,
        note="`wage` rests on 3.5, and was chosen with Table 2 in view",
        printed="unit",
        group="Readings of the paper",
    )
    move_rule: Literal["nothing_copied", "out_of_reach", "no_equal"] = param(
        "nothing_copied",
        "When a firm moves",
        "Whenever it copies nothing; or not if the neighbour that it looks at is in reach; or not if that "
        "neighbour is in reach and at its own level.",
        options={
            "nothing_copied": "When it copies nothing",
            "out_of_reach": "When nothing is in reach",
            "no_equal": "Unless it sees an equal",
        },
        source=Source.FITTED,
        note="`out_of_reach` rests on the text after eq. 26, `no_equal` is ours; both had Table 2 in view",
        printed="nothing_copied",
        group="Readings of the paper",
    )
    incentive_rule: Literal["pseudo_code", "equation"] = param(
        "pseudo_code",
        "Whom patents encourage",
        "Content firms, up to 100 cycles (Appendix A and 4.12); or restless ones, to copy only (eq. 26).",
        options={"pseudo_code": "Content firms (Appendix A)", "equation": "Restless firms (eq. 26)"},
        note="the paper prints both",
        group="Readings of the paper",
    )
    far_rule: Literal["distance", "band", "printed"] = param(
        "distance",
        "When a profit is far",
        "Beyond ε times the size of the neighbours' mean; outside 1 − ε to 1 + ε times that mean, even "
        "a negative one; or always, as eq. 20 and 21 are printed.",
        options={"distance": "By its distance", "band": "Outside a band", "printed": "Always, as printed"},
        source=Source.FITTED,
        note="both mend a misprint, and `band` was chosen with Table 2 in view",
        printed="printed",
        group="Readings of the paper",
    )
    move_cost: Literal["distance", "unit"] = param(
        "distance",
        "Cost of a move",
        "One unit of research for each cell travelled (3.15c), or one for the whole move (Appendix C).",
        options={"distance": "Its distance", "unit": "One unit"},
        source=Source.FITTED,
        note="`unit` was chosen with Table 2 in view",
        printed="distance",
        group="Readings of the paper",
    )
    initial_technology: Literal["coordinates", "level"] = param(
        "coordinates",
        "First technologies",
        "What is drawn evenly from its lowest or highest quarter: tX and tY each, or their sum.",
        options={"coordinates": "tX and tY each", "level": "Their sum"},
        source=Source.FITTED,
        note="3.21 allows both, and `level` was chosen with Table 2 in view",
        printed="coordinates",
        live=False,
        group="Readings of the paper",
    )

    @property
    def learning_offset(self) -> float:
        return 0.5 if self.learning_rule == "text" else -0.5

    @property
    def research_paid_in_wages(self) -> bool:
        return self.research_price == "wage"

    @property
    def stays_among_peers(self) -> bool:
        return self.move_rule == "out_of_reach"

    @property
    def patents_spur_the_restless(self) -> bool:
        return self.incentive_rule == "equation"

    @property
    def stays_among_equals(self) -> bool:
        return self.move_rule == "no_equal"

    @property
    def far_is_a_distance(self) -> bool:
        return self.far_rule == "distance"

    @property
    def far_is_outside_a_band(self) -> bool:
        return self.far_rule == "band"

    @property
    def moves_cost_one_unit(self) -> bool:
        return self.move_cost == "unit"
