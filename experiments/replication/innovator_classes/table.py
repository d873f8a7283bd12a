"""Table 1: what a larger R&D share does."""

from itertools import pairwise

from ...studies.statistics import exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import NOBODY_INNOVATES, RUNS, UNFUNDED, paper
from .measures import SUCCESSES, accounts

SHARES = (5, 10, 15, 20)
ROWS = ("growth", "bankruptcy", "equity_ratio", "technology", *SUCCESSES)
_FINANCIAL = ("t1_bankruptcy", "t1_equity_ratio")  # these test credit and exit, not innovation
UNANIMOUS = paper.cell(
    "Every member must succeed", accounts, runs=RUNS, values={"pooling": "unanimous"}, readings=["default"]
)
paper.null(
    *NOBODY_INNOVATES,
    cells=[UNFUNDED[share] for share in SHARES],
    rows=[id for id in paper.published if id.startswith("t1_") and not id.startswith(_FINANCIAL)],
)


@paper.experiment(
    "Table 1: the share of profit spent on R&D", live={"σ = 5%": "low_rd", "σ = 20%": "baseline"}
)
def table_1(runs: Runs) -> Findings:
    """Each statistic is worked out within a run, over all 1,000 periods, and then averaged over runs.
    "Growth" is that of firms' total equity, as the axis of Figure 9 says; its mean is high because it
    is so volatile. Technology is judged by its gain over the first period's 0.1. The last three
    blocks count successes a period, as a share of all firms.
    """
    for share in SHARES:
        for name in (f"{row}_{moment}" for row in ROWS for moment in ("mean", "sd", "cv")):
            yield Value(f"t1_{name}_s{share:02}", runs[UNFUNDED[share]].mean(name))
    yield Value("t1_growth_mean_s20", runs[UNFUNDED[20]].mean("output_growth"), reading="Growth of output")
    if runs.reading == "default":
        printed = runs[UNANIMOUS].mean("collaborators_mean")
        yield Value("t1_collaborators_mean_s20", printed, reading="Every member must succeed")

    cells = [runs[UNFUNDED[share]] for share in SHARES]
    for row, sign in [("growth", 1), ("bankruptcy", 1), ("equity_ratio", -1)]:
        levels = [cell[f"{row}_mean"] for cell in cells]
        holds = all(exceeds(sign * higher, sign * lower) for lower, higher in pairwise(levels))
        path = ", ".join(f"{level.mean():.4f} at {s}%" for s, level in zip(SHARES, levels, strict=True))
        yield Claim(f"t1_{row}_trend", holds, f"By σ: {path}.")
    leads = [
        c["collaborators_mean"] - c[f"{rival}_mean"] for c in cells for rival in ("singles", "imitators")
    ]
    singles, collaborators, imitators = cells[-1]["successes"].mean(axis=0)
    yield Claim(
        "t1_collaborators_dominate",
        all(map(exceeds, leads)),
        f"At σ = 20%, {collaborators:.2f} collaborators succeed a period, against {singles:.2f} singles "
        f"and {imitators:.2f} imitators.",
    )
    for name, shares in zip(("single", "collaborative", "imitator"), cells[-1]["membership"].T, strict=True):
        yield Value(f"membership_{name}", mean(shares))


@table_1.figure("Table 1's means against the R&D share.", size=(9, 5.2))
def table_1_means(plot: Plot, runs: Runs) -> None:
    titles = {
        "growth": "Growth of equity",
        "bankruptcy": "Bankruptcy ratio",
        "equity_ratio": "Equity ratio",
        "singles": "Successful singles",
        "collaborators": "Successful collaborators",
        "imitators": "Successful imitators",
    }
    panels = plot.panels(list(titles.values()), 3, xlabel="R&D share σ, %", ylabel="%", xticks=SHARES)
    for axes, row in zip(panels, titles, strict=True):
        plot.curve(axes, SHARES, [100 * runs[UNFUNDED[share]][f"{row}_mean"] for share in SHARES])
        plot.paper(axes, SHARES, [f"t1_{row}_mean_s{share:02}" for share in SHARES], scale=100)
