"""The paper's experiments (section 5.1). Each costs about 2.6% of GDP, which a pair splits equally."""

from ..core import Change, Preset
from .policy_params import REFERENCE_BUDGET

POLICIES = {
    "I": ("rd_subsidy", 0.15),
    "II": ("investment_discount", 0.16),
    "III": ("transfer_share", REFERENCE_BUDGET),
    "IV": ("public_firm_share", REFERENCE_BUDGET),
    "V": ("lab_share", REFERENCE_BUDGET),
}
WITHOUT_ADDITIONS = {"public_projects": 0.0, "knowledge_scale": 1.0}
TAXED = {"wage_tax": 0.1, "unfilled_weight": 0.25, "initial_b": 1.0}
"""Table 8's income tax, LSD's expectations and a start at A = B = 1. We chose the mix for its deficits."""


def policy(mix: str) -> dict[str, float]:
    """The parameters of an experiment, named as in Table 3: "V", or "IV+I"."""
    parts = [POLICIES[numeral] for numeral in mix.split("+")]
    return {name: value / len(parts) for name, value in parts}


def _pair(name: str, mix: str, title: str) -> Preset:
    return Preset(name, f"{mix}. {title}", "Two policies, each on half the budget (Table 3).", policy(mix))


PRESETS = (
    Preset("baseline", "No innovation policy", "The state only taxes and pays benefits (Figure 2).", {}),
    Preset("subsidy", "I. R&D subsidy", "The state tops up every machine maker's research.", policy("I")),
    Preset("discount", "II. Investment discount", "The state pays part of every new machine.", policy("II")),
    Preset("transfers", "III. Transfers", "The same money goes to households instead.", policy("III")),
    Preset(
        "public_firm",
        "IV. Public firm",
        "A state-owned machine maker does research and shares it. It lifts growth only with our addition.",
        policy("IV"),
    ),
    Preset(
        "lab",
        "V. National lab",
        "A public laboratory looks for radical innovations. It succeeds often only with our addition.",
        policy("V"),
    ),
    Preset(
        "public_firm_and_lab",
        "IV+V. Public firm and lab",
        "The public firm and the lab share the budget: the paper's best policy. It needs our two additions.",
        policy("IV+V"),
    ),
    Preset(
        "as_printed",
        "IV+V without our additions",
        "The same two policies without our two additions: most of the gain is gone.",
        policy("IV+V") | WITHOUT_ADDITIONS,
        listed=False,
    ),
    _pair("subsidy_and_discount", "I+II", "Subsidy and discount"),
    _pair("public_firm_and_subsidy", "IV+I", "Public firm, subsidy"),
    _pair("public_firm_and_discount", "IV+II", "Public firm, discount"),
    _pair("lab_and_subsidy", "V+I", "Lab and subsidy"),
    _pair("lab_and_discount", "V+II", "Lab and discount"),
    Preset(
        "taxed",
        "Income tax, no policy",
        "A mix that we fitted to the paper's deficits. Its unemployment is far too high.",
        TAXED,
        listed=False,
    ),
    Preset(
        "taxed_lab",
        "Income tax, national lab",
        "With so many out of work, the lab lowers the deficit, as in the paper. A fitted mix.",
        TAXED | policy("V"),
        listed=False,
    ),
    Preset(
        "change_of_government",
        "The state steps in at 150",
        "No policy at first; then the public firm and the lab.",
        {},
        (Change(150, policy("IV+V")),),
    ),
)
