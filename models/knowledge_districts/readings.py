"""The ways to read Antonelli and Ferraris (2011). The values that they leave unstated are ours in each."""

from ..core import Reading
from .params import CLOSEST_PATENT_THRESHOLD

READINGS = (
    Reading(
        "printed",
        "As printed",
        "Eq. 20 to 22 are as printed and closed firms vanish; only the unstated values are fitted.",
        {"learning_rule": "equation", "far_rule": "printed", "closed_sites_visible": False},
    ),
    Reading(
        "default",
        "Default",
        "Eq. 20 to 22 are mended, closed firms can still be copied, and the unstated values are fitted.",
    ),
    Reading(
        "closest",
        "Closest",
        "Research is paid at the wage, a move costs one unit and a firm stays beside its equals: with three "
        "smaller rules and three values, all fitted to Tables 2, 3 and 5.",
        {
            "research_price": "wage",
            "move_cost": "unit",
            "far_rule": "band",
            "closed_sites_visible": False,
            "move_rule": "no_equal",
            "initial_technology": "level",
            "max_loss": 8000,
            "motivation_threshold": 15,
        },
        presets={
            name: {"absorption_threshold": CLOSEST_PATENT_THRESHOLD} for name in ("patent", "long_patent")
        },
    ),
)
