"""The ways to read Vitali, Tedeschi and Gallegati (2013). Each mends eqs. 6, 8, 14 and 15, so as to run."""

from ..core import Reading

READINGS = (
    Reading(
        "printed",
        "As printed",
        "Only eqs. 6, 8, 14 and 15 are mended and the entrants' size is fitted: the bank has no margin, "
        "every member of a pair must succeed, and a tax pays for the funds.",
        {
            "deposit_markdown": 0,
            "exit_equity": 0,
            "pooling": "unanimous",
            "share_technology": False,
            "funding_rule": "tax",
        },
    ),
    Reading(
        "default",
        "Default",
        "The bank earns a margin, pairs pool their R&D and share technology, and the state matches firms' "
        "R&D with no tax: all fitted, as are exit and entry.",
    ),
    Reading(
        "closest",
        "Closest",
        "As the default, but pairs grow into groups of up to eight that share no technology, and a "
        "collaborator is funded as one for life: both fitted, and neither in the text.",
        {"grouping": "growing", "pooling": "joint", "share_technology": False, "badge_rule": "lasting"},
    ),
)
