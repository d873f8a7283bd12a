"""The parameters of innovation and of its public funding. `params.py` adds the rest."""

from typing import Literal

from ..core import BaseParams, Names, Source, Spec, param

Policy = Literal["none", "all", "collaborative", "single", "single_and_collaborative"]
Classes = Literal["all", "single", "collaborative", "single_and_collaborative"]


class InnovationParams(BaseParams):
    rd_share: float = param(
        0.2,
        "Share of profit for R&D",
        "The part of a positive profit that a firm spends on R&D in the next period.",
        symbol="σ",
        valid=(0, 1),
        slider=(0, 0.5, 0.01),
        main=True,
    )
    policy: Policy = param(
        "none",
        "Who gets public funds",
        "The firms whose R&D the state adds to.",
        options={
            "none": "Nobody",
            "all": "All firms",
            "collaborative": "Collaborators",
            "single": "Single innovators",
            "single_and_collaborative": "Singles and collaborators",
        },
        main=True,
    )
    classes: Classes = param(
        "all",
        "Ways to innovate",
        "The classes open to firms. Those who would have joined a closed class join an open one.",
        options={
            "all": "All three",
            "single": "Only alone",
            "collaborative": "Only together",
            "single_and_collaborative": "No imitation",
        },
        main=True,
    )
    rd_effectiveness: float = param(
        2.0,
        "Effectiveness of R&D",
        "How fast the chance of success rises with R&D per unit of capital.",
        symbol="β",
        valid=(0, 1000),
        slider=(0, 5, 0.1),
        main=True,
    )

    single_band: float = param(
        0.02,
        "Band of single innovators",
        "A firm whose chance of success is within this share of the best one works alone.",
        symbol="γ₁",
        valid=(0, 1),
        slider=(0.01, 0.05, 0.01),
        group="Innovation",
    )
    collaborator_band: float = param(
        0.1,
        "Band of collaborators",
        "The other firms within this share of the best chance collaborate; the rest imitate.",
        symbol="γ₂",
        valid=(0, 1),
        slider=(0.05, 0.3, 0.01),
        group="Innovation",
    )
    group_size: int = param(
        2,
        "Firms in a group",
        "Collaborators are dealt into groups of this size; those left over do nothing.",
        valid=(2, 1000),
        slider=(2, 5, 1),
        note="footnote 5",
        group="Innovation",
    )
    grouping: Literal["fixed", "growing"] = param(
        "fixed",
        "How groups form",
        "Each group tries once on its own; or together with the groups dealt before it.",
        options={"fixed": "Separate groups", "growing": "Growing groups"},
        source=Source.FITTED,
        note="`growing` contradicts footnote 5, and was chosen on the spread of Table 1's collaborators",
        printed="fixed",
        group="Innovation",
    )
    largest_group: int = param(
        8,
        "Largest growing group",
        "The most firms that try together when groups grow.",
        valid=(2, 1000),
        slider=(2, 16, 1),
        source=Source.FITTED,
        note="to Figure 6",
        group="Innovation",
    )
    step_min: float = param(
        0.0,
        "Smallest innovation",
        "The least by which an innovation raises productivity, as a share of it.",
        symbol="δ₁",
        valid=(0, 1),
        group="Innovation",
    )
    step_max: float = param(
        0.02,
        "Largest innovation",
        "The most by which an innovation raises productivity, as a share of it.",
        symbol="δ₂",
        valid=(0, 1),
        slider=(0, 0.04, 0.002),
        group="Innovation",
    )
    pooling: Literal["summed", "joint", "unanimous"] = param(
        "summed",
        "How a group succeeds",
        "Section 3.2 says that a group pools its R&D; section 2.1, that every member must succeed.",
        options={
            "summed": "R&D intensities add up",
            "joint": "Joint R&D over joint capital",
            "unanimous": "Every member must succeed",
        },
        source=Source.FITTED,
        note="chosen on Table 1's share of successful collaborators",
        printed="unanimous",
        group="Innovation",
    )
    share_technology: bool = param(
        True,
        "Groups share technology",
        "A successful group builds on its best member's technology, rather than each on its own.",
        source=Source.ADDITION,
        note="not in the text; chosen on Figure 6",
        printed=False,
        group="Innovation",
    )

    funding_rule: Literal["matching_grant", "tax"] = param(
        "matching_grant",
        "How funds are raised",
        "The text shares out a tax on profits; the costs in Figure 10 are those of doubling firms' own R&D.",
        options={"matching_grant": "Matching grant, no tax", "tax": "Tax on profits, shared out"},
        source=Source.FITTED,
        note="chosen on Figure 10",
        printed="tax",
        group="Public funds",
    )
    tax_rate: float = param(
        0.1,
        "Tax on profits",
        "The share of a positive profit that the state collects.",
        symbol="τ",
        valid=(0, 1),
        slider=(0, 0.25, 0.01),
        group="Public funds",
    )
    eligibility: Literal["by_rule", "latest_success", "last_period", "this_period"] = param(
        "by_rule",
        "What qualifies a firm",
        "How the state tells a firm's class. By rule, a matching grant goes by the firm's latest "
        "innovation, and the tax by an innovation in the last period.",
        options={
            "by_rule": "As the funding rule has it",
            "latest_success": "Its latest innovation",
            "last_period": "Innovating last period",
            "this_period": "Its class this period",
        },
        source=Source.ASSUMED,
        note="the text is unclear; the other readings were tried against Figure 9",
        group="Public funds",
    )
    badge_rule: Literal["latest", "lasting"] = param(
        "latest",
        "Who counts as a collaborator",
        "A firm whose latest innovation was made in a group; or any that has ever innovated in one.",
        options={"latest": "By its latest innovation", "lasting": "Once a collaborator, always"},
        source=Source.FITTED,
        note="`lasting` is not in the text, and was chosen on Figure 10's costs",
        printed="latest",
        group="Public funds",
    )
    grant_effect: Literal["chance", "sorting", "binding"] = param(
        "chance",
        "Grants and classes",
        "Whether a grant only raises the chance of success, also counts when firms are sorted into "
        "classes, or keeps a firm in the class that it was funded for.",
        options={
            "chance": "Leave classes alone",
            "sorting": "Count in the sorting",
            "binding": "Keep a firm in its class",
        },
        source=Source.ASSUMED,
        note="not stated; the other readings were tried against Figure 9",
        group="Public funds",
    )

    @property
    def singles_allowed(self) -> bool:
        return self.classes != "collaborative"

    @property
    def groups_allowed(self) -> bool:
        return self.classes != "single"

    @property
    def imitation_allowed(self) -> bool:
        return self.classes == "all"

    @property
    def groups_grow(self) -> bool:
        return self.grouping == "growing"

    @property
    def badges_last(self) -> bool:
        return self.badge_rule == "lasting"

    @property
    def pools_capital(self) -> bool:
        return self.pooling == "joint"

    @property
    def needs_unanimity(self) -> bool:
        return self.pooling == "unanimous"

    @property
    def funds_everyone(self) -> bool:
        return self.policy == "all"

    @property
    def funds_singles(self) -> bool:
        return self.policy in ("single", "single_and_collaborative")

    @property
    def funds_collaborators(self) -> bool:
        return self.policy in ("collaborative", "single_and_collaborative")

    @property
    def funds_anyone(self) -> bool:
        return self.policy != "none"

    @property
    def levies_tax(self) -> bool:
        return self.funds_anyone and self.funding_rule == "tax"

    @property
    def funds_by_current_class(self) -> bool:
        return self.eligibility == "this_period"

    @property
    def needs_fresh_success(self) -> bool:
        return self.eligibility == "last_period" or (self.eligibility == "by_rule" and self.levies_tax)

    @property
    def grants_sort(self) -> bool:
        return self.grant_effect == "sorting"

    @property
    def grants_bind(self) -> bool:
        return self.grant_effect == "binding"

    def members(self) -> Names:
        return ("Single innovators", "Collaborators", "Imitators")

    def unused(self) -> set[str]:
        funds_a_class = self.funds_singles or self.funds_collaborators
        conditions = [
            (self.funds_anyone, {"funding_rule", "grant_effect"}),
            (self.levies_tax, {"tax_rate"}),
            (funds_a_class, {"eligibility"}),
            (funds_a_class and not self.funds_by_current_class, {"badge_rule"}),
            (self.groups_allowed, {"group_size", "grouping", "pooling", "share_technology"}),
            (self.groups_allowed and self.groups_grow, {"largest_group"}),
            (self.singles_allowed and self.groups_allowed, {"single_band"}),
            (self.imitation_allowed, {"collaborator_band"}),
        ]
        return {name for acts, names in conditions if not acts for name in names}

    def departures(self) -> list[Spec]:
        """Other readings of the policies are marked too: they were tried with Figure 9 in view."""
        readings = {"eligibility", "grant_effect"} & set(self.changed()) - self.unused()
        return [*super().departures(), *map(self.spec, sorted(readings))]
