"""Two ways to read the paper: by its text, and by its results."""

from ..core import Reading

READINGS = (
    Reading(
        "default",
        "As printed",
        "The rules as the paper states them, with our own start, which it does not describe.",
        also=("printed",),
    ),
    Reading(
        "closest",
        "Closest to the results",
        "Fitted, and partly against the text: firms imitate by lottery on last period's news, explorers "
        "listen too, and new islands lie only beyond the known ones, in the positive quadrant.",
        {
            "discovery_rule": "frontier",
            "imitation_rule": "lottery",
            "explorers_listen": True,
            "last_periods_news": True,
            "positive_quadrant": True,
            "compare_total_output": True,
            "own_signal_by_chance": False,
            "torus_side": 14,
        },
    ),
)
