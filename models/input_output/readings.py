"""The ways to read Los (2000)."""

from ..core import Reading

READINGS = (
    Reading(
        "printed",
        "As printed",
        "Eqs. 10 and 17 are as printed; as in every reading, an innovation saves labour at once.",
        {"spillover_form": "printed", "cap_adjustment": False},
    ),
    Reading(
        "default",
        "Default",
        "Eq. 10 has η inside the power, which is fitted to Table 1, and tastes never overshoot.",
        also=("closest",),
    ),
)
