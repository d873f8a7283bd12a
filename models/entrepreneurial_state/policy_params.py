"""The state's parameters: the five innovation policies of section 5.1, and the public finances."""

from typing import Literal

from ..core import BaseParams, Source, param

REFERENCE_BUDGET = 0.026
"""The share of GDP that the paper gives each policy (section 5.2)."""


class Policies(BaseParams):
    rd_subsidy: float = param(
        0.0,
        "I. R&D subsidy",
        "What the state adds to a machine maker's research, as a share of its sales. The paper uses 0.15.",
        symbol="q",
        valid=(0, 1),
        slider=(0, 0.3, 0.005),
        main=True,
    )
    investment_discount: float = param(
        0.0,
        "II. Investment discount",
        "The share of each new machine's price that the state pays. At 0.16 it costs about 2.6% of GDP.",
        symbol="d",
        valid=(0, 0.9),
        slider=(0, 0.5, 0.01),
        source=Source.FITTED,
        note="the presets' 0.16 is fitted to the paper's budget",
        main=True,
    )
    transfer_share: float = param(
        0.0,
        "III. Transfers",
        "The share of GDP handed to households to spend. The paper uses 0.026.",
        symbol="s_III",
        valid=(0, 0.2),
        slider=(0, 0.06, 0.001),
        main=True,
    )
    public_firm_share: float = param(
        0.0,
        "IV. Public firm",
        "Above 0, one machine maker is public and gets this share of GDP for research. The paper uses 0.026.",
        symbol="s_IV",
        valid=(0, 0.2),
        slider=(0, 0.06, 0.001),
        main=True,
    )
    lab_share: float = param(
        0.0,
        "V. National lab",
        "The share of GDP spent on the search for radical innovations. The paper uses 0.026.",
        symbol="s_V",
        valid=(0, 0.2),
        slider=(0, 0.06, 0.001),
        main=True,
    )
    public_projects: float = param(
        3.0,
        "Extra public projects",
        "Further designs a period that a grant of 2.6% of GDP buys the public firm. The paper has none.",
        symbol="n",
        valid=(0, 100),
        slider=(0, 10, 0.05),
        source=Source.ADDITION,
        note="fitted to the growth under policy IV",
        printed=0.0,
        group="Our two additions",
    )
    knowledge_scale: float = param(
        2.5,
        "Weight of knowledge",
        "Multiplies the stock of knowledge in the lab's chance of a discovery. The paper has 1.",
        symbol="κ",
        valid=(0, 100),
        slider=(1, 3, 0.1),
        source=Source.ADDITION,
        note="fitted to the growth under policy V",
        printed=1.0,
        group="Our two additions",
    )
    radical_shift: float = param(
        0.025,
        "Size of a radical innovation",
        "How far a discovery moves the whole range of technological opportunities.",
        symbol="χ_RI",
        valid=(0, 0.5),
        slider=(0, 0.05, 0.0025),
        group="Policy details",
    )
    radical_midpoint: float = param(
        6.0,
        "Knowledge for even odds",
        "The stock of knowledge, in periods of GDP, at which a discovery is as likely as not.",
        symbol="η₂",
        valid=(0, 100),
        slider=(4.5, 8, 0.1),
        group="Policy details",
    )
    radical_steepness: float = param(
        1.5,
        "Steepness of the odds",
        "How sharply the chance of a discovery falls when knowledge is short of even odds.",
        symbol="η₁",
        valid=(0, 100),
        slider=(1, 2, 0.1),
        group="Policy details",
    )
    private_radicals: bool = param(
        False,
        "Firms make radical finds too",
        "Equation 12. It gives two or three discoveries a run, where the paper reports one in 200 runs.",
        source=Source.ASSUMED,
        note="off, to agree with Table 1",
        printed=True,
        group="Policy details",
    )
    diffusion_threshold: float = param(
        0.02,
        "Reach of the public firm",
        "A firm copies the public firm for free if its share of all distances from it is below this.",
        symbol="φ",
        valid=(0, 1),
        slider=(0, 0.1, 0.005),
        source=Source.FITTED,
        note="Table 4's overall mean",
        group="Policy details",
    )
    subsidy_base: Literal["sales", "research"] = param(
        "sales",
        "The subsidy is a share of",
        "Equation 21 says past R&D, but only past sales give the costs in Table 2.",
        options={"sales": "Past sales", "research": "Past R&D (printed)"},
        source=Source.FITTED,
        note="Table 2's costs",
        printed="research",
        group="Policy details",
    )
    benefit_rate: float = param(
        0.5,
        "Unemployment benefit",
        "What the state pays the unemployed, as a share of the wage.",
        symbol="w_U",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        main=True,
        group="Public finances",
    )
    profit_tax: float = param(
        0.1,
        "Profit tax",
        "The tax on firms' profits.",
        symbol="tax_p",
        valid=(0, 1),
        slider=(0, 0.5, 0.01),
        group="Public finances",
    )
    wage_tax: float = param(
        0.0,
        "Income tax",
        "The tax on wages. Table 8 lists 0.1, but equation 16 has none.",
        symbol="tax_i",
        valid=(0, 1),
        slider=(0, 0.1, 0.01),
        group="Public finances",
    )
    debt_sensitivity: float = param(
        0.01,
        "Cost of debt",
        "The interest rate on public debt when it equals one period's GDP.",
        symbol="ϱ",
        valid=(0, 1),
        slider=(0, 0.1, 0.005),
        group="Public finances",
    )
    bond_rule: Literal["level", "cumulative"] = param(
        "level",
        "The bond rate follows",
        "Equation 19 adds to the rate in every period with debt, so the rate soon reaches its cap.",
        options={"level": "The level of debt", "cumulative": "Debt cumulated (printed)"},
        source=Source.ASSUMED,
        note="without a cap the printed form overflows",
        printed="cumulative",
        group="Public finances",
    )
    max_bond_rate: float = param(
        0.02,
        "Cap on the bond rate",
        "The highest interest rate on public debt. Above the growth rate, debt can snowball.",
        symbol="r_max",
        valid=(0, 1),
        slider=(0, 0.025, 0.001),
        source=Source.FITTED,
        note="the default is a guard below the growth rate; `closest` has 0.025, fitted to the deficit",
        group="Public finances",
    )

    @property
    def has_public_firm(self) -> bool:
        return self.public_firm_share > 0

    @property
    def extra_projects(self) -> float:
        return self.public_projects * self.public_firm_share / REFERENCE_BUDGET

    @property
    def subsidises_sales(self) -> bool:
        return self.subsidy_base == "sales"

    @property
    def bond_rate_cumulates(self) -> bool:
        return self.bond_rule == "cumulative"

    def unused(self) -> set[str]:
        needs = {
            "subsidy_base": self.rd_subsidy,
            "public_projects": self.public_firm_share,
            "diffusion_threshold": self.public_firm_share,
            "knowledge_scale": self.lab_share,
            "radical_shift": self.lab_share or self.private_radicals,
            "radical_midpoint": self.lab_share or self.private_radicals,
            "radical_steepness": self.lab_share or self.private_radicals,
        }
        return {name for name, switched_on in needs.items() if not switched_on}
