"""The paper's experiments."""

from ..core import Preset

PRESETS = (
    Preset("baseline", "Baseline", "Three classes of innovator and no public funds (Figures 1 to 5).", {}),
    Preset("low_rd", "Little R&D", "Firms spend 5% of profit on R&D (Table 1).", {"rd_share": 0.05}),
    Preset(
        "high_rd",
        "Heavy R&D, no funds",
        "Firms spend half of their profit on R&D: the yardstick for the policies (Figure 9).",
        {"rd_share": 0.5},
    ),
    Preset(
        "wide_band",
        "More collaborators",
        "The widest band of collaborators in the paper's grid (Figure 3).",
        {"single_band": 0.01, "collaborator_band": 0.15},
    ),
    Preset("only_single", "Only alone", "Every firm does its R&D alone (Figure 6).", {"classes": "single"}),
    Preset(
        "only_collaborative",
        "Only together",
        "Every firm does its R&D in a group (Figure 6).",
        {"classes": "collaborative"},
    ),
    Preset(
        "no_imitation",
        "No imitation",
        "The best-placed firms work alone and all the others in groups (Figure 6).",
        {"classes": "single_and_collaborative"},
    ),
    Preset(
        "fund_all",
        "Fund all firms",
        "The state adds to every firm's R&D (Figures 9 and 10).",
        {"rd_share": 0.5, "policy": "all"},
    ),
    Preset(
        "fund_collaborators",
        "Fund collaborators",
        "The state adds to the R&D of firms that have innovated in a group (Figure 9).",
        {"rd_share": 0.5, "policy": "collaborative"},
    ),
    Preset(
        "fund_singles",
        "Fund single innovators",
        "The state adds to the R&D of firms that have innovated alone (Figure 9).",
        {"rd_share": 0.5, "policy": "single"},
    ),
    Preset(
        "fund_both",
        "Fund both classes",
        "The state adds to the R&D of firms that have innovated, either way (Figures 9 and 10).",
        {"rd_share": 0.5, "policy": "single_and_collaborative"},
    ),
    Preset(
        "tax",
        "Tax and share out",
        "The policy as the text words it: a 10% tax on profits, shared equally among all firms.",
        {"policy": "all", "funding_rule": "tax"},
        listed=False,
    ),
    Preset(
        "tax_for_collaborators",
        "Tax for collaborators",
        "The tax goes to this period's collaborators: a reading under which they beat singles.",
        {"rd_share": 0.5, "policy": "collaborative", "funding_rule": "tax", "eligibility": "this_period"},
        listed=False,
    ),
    Preset(
        "tax_keeps_class",
        "Tax, funded firms stay",
        "Last period's successful collaborators share the tax and collaborate again: they beat singles.",
        {"rd_share": 0.5, "policy": "collaborative", "funding_rule": "tax", "grant_effect": "binding"},
        listed=False,
    ),
)
