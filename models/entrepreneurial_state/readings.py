"""Three ways to read the paper. It prints about half of its model, so all three borrow the rest."""

from ..core import Reading
from .presets import WITHOUT_ADDITIONS

READINGS = (
    Reading(
        "printed",
        "As printed",
        "Every equation as printed, bar the sign in the lab's odds and a cap on the bond rate; what the "
        "paper leaves out is filled in as in the default.",
        {
            **WITHOUT_ADDITIONS,
            "private_radicals": True,  # eq. 12
            "bond_rule": "cumulative",  # eq. 19
            "real_gdp": "units",  # eq. 20
            "subsidy_base": "research",  # eq. 21
        },
    ),
    Reading(
        "default",
        "Default",
        "Two fitted additions make the public firm and the lab work, the subsidy is a share of sales, "
        "private firms make no radical finds, and the bond rate follows the level of debt.",
    ),
    Reading(
        "closest",
        "Closest to the results",
        "The default, refitted to the paper's baseline: entrants draw their technology, new designs vary by "
        "15% (Table 8 says 10%), the best machines run first, and GDP and the bond rate are as printed.",
        {
            "entrant_technology": "drawn",
            "draw_low": -0.15,
            "draw_high": 0.15,
            "best_machines_first": True,
            "real_gdp": "units",
            "bond_rule": "cumulative",
            "max_bond_rate": 0.025,
            "unfilled_weight": 0.07,
            "public_projects": 1.35,
            "diffusion_threshold": 0.01,
        },
    ),
)
