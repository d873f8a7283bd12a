"""Figures 6 and 7 and footnote 9: the balance between exploring and exploiting."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from ...studies.statistics import exceeds, mean
from .. import Claim, Findings, Plot, Runs, Value
from .design import (
    FEW,
    HIGH,
    LOW,
    cell,
    draw_curve,
    falls,
    listed,
    means,
    named,
    on_curve,
    paper,
    peaks_inside,
    rises,
)
from .growth import AGR
from .measures import SHORT, short_run

EPSILONS = (0.01, 0.1, 0.2, 0.5, 0.9)
MUS = (0, 0.5, 0.9, 1)
ALPHAS = (1, 1.4, 1.7, 2)
COMMON: dict[str, Any] = {"alpha": 1.4, "T": SHORT}
POOR_AND_SILENT = {**LOW, "rho": math.inf, "phi": 0.1}
RICH_AND_GLOBAL = {**HIGH, "rho": 0, "phi": 0.5}
RICH_AND_SILENT = {**HIGH, "rho": math.inf, "phi": 0.5}
FORGETFUL: dict[str, Any] = {"lam": 2, "pi": 0.2, "rho": 0, "phi": 0}


def _curve(symbol: str, values: tuple[float, ...], regime: dict[str, Any]) -> dict[float, str]:
    return {value: cell(short_run, **{**COMMON, **regime, symbol: value}) for value in values}


REGIMES = {
    "a": POOR_AND_SILENT,
    "b": RICH_AND_GLOBAL,
    "c": {**LOW, "rho": 0.1, "phi": 0.5},
    "d": RICH_AND_SILENT,
}
FIGURE_6 = {panel: _curve("eps", EPSILONS, regime) for panel, regime in REGIMES.items()}
SAILING_AT_ONCE = {
    panel: {eps: cell(short_run, FEW, eps=eps, sail_at_once=True, **COMMON, **regime) for eps in EPSILONS}
    for panel, regime in REGIMES.items()
}
_SIDE_RESULTS = {
    "Sailing at once": (SAILING_AT_ONCE, "agr"),
    "Growth from period 1": (FIGURE_6, "agr_from_1"),
}
WITHOUT_MEMORY = _curve("eps", (0, 0.03, 0.1, 0.5, 0.9), FORGETFUL)
SHAPES: dict[str, Callable[[list[Any]], bool]] = {
    "a": falls,
    "b": lambda points: rises(points) and means(points).argmax() == len(points) - 1,
    "c": lambda points: peaks_inside([-point for point in points]),
    "d": peaks_inside,
}
TITLES = {
    "a": "a. Poor sea, no news",
    "b": "b. Rich sea, global news",
    "c": "c. Poor sea, local news",
    "d": "d. Rich sea, no news",
}


def _figure_6(rates: Mapping[str, list[Any]], numbers: bool = True) -> Findings:
    for panel, points in rates.items():
        evidence = f"g′ is {listed(points, '.2f')} at ε = {listed(EPSILONS, 'g')}."
        yield Claim(f"f6{panel}_shape", SHAPES[panel](points), evidence)
        if numbers:
            yield from (Value(f"f6{panel}_eps{e}", mean(p)) for e, p in zip(EPSILONS, points, strict=True))


def _trade_off(runs: Runs) -> Findings:
    yield from _figure_6({panel: on_curve(runs, curve, "agr") for panel, curve in FIGURE_6.items()})
    points = on_curve(runs, WITHOUT_MEMORY, "agr")
    evidence = f"g′ is {listed(points)} at ε = {listed(WITHOUT_MEMORY, 'g')}."
    yield Claim("s5_interior_global", peaks_inside(points), evidence)


@paper.experiment(
    "Figure 6: how much to explore",
    live={
        "6a": "poor_seas",
        "6b": FIGURE_6["b"][0.1],
        "6c": FIGURE_6["c"][0.1],
        "6d": "rich_seas",
    },
)
def figure_6(runs: Runs) -> Findings:
    """The paper gives no run length; 150 periods gives the levels of panels a and d. Two side results are
    tried on the four shapes. In one, explorers sail in the period that they leave. In the other, growth is
    measured from period 1, where section 3.5 starts the series: by then the first explorers have left, which
    flatters a high ε.
    """
    yield from _trade_off(runs)
    for label, (curves, name) in _SIDE_RESULTS.items():
        rates = {panel: on_curve(runs, curve, name) for panel, curve in curves.items()}
        yield from named(label, _figure_6(rates, numbers=False))


@figure_6.figure("Figure 6. Growth against the willingness to explore, in four regimes.", (9, 6))
def draw_figure_6(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(list(TITLES.values()), 2, xlabel="Willingness to explore, ε", ylabel=AGR)
    for axes, (panel, curve) in zip(panels, FIGURE_6.items(), strict=True):
        draw_curve(plot, axes, runs, curve, "agr")
        for colour, (label, (curves, name)) in enumerate(_SIDE_RESULTS.items(), 1):
            rates = means(on_curve(runs, curves[panel], name))
            plot.line(axes, EPSILONS, rates, label=label, colour=colour, linewidth=1, linestyle="--")
        plot.paper(axes, EPSILONS, [f"f6{panel}_eps{eps}" for eps in EPSILONS])


SILENT_POOR = _curve("alpha", ALPHAS, POOR_AND_SILENT)
SILENT_RICH = _curve("alpha", ALPHAS, RICH_AND_SILENT)
GLOBAL = {
    "in a rich sea with φ = 0.5": _curve("alpha", ALPHAS, RICH_AND_GLOBAL),
    "in a middling one with φ = 0": _curve("alpha", ALPHAS, FORGETFUL),
}


@paper.experiment("Footnote 9: returns to scale", live="high_opportunities")
def footnote_9(runs: Runs) -> Findings:
    """The footnote has no settings. We use those of Figures 6a, 6d, 6b and 7b at α = 1, 1.4, 1.7, 2."""
    poor, rich = on_curve(runs, SILENT_POOR, "agr"), on_curve(runs, SILENT_RICH, "agr")
    yield Claim("fn9_alpha_local_low", falls(poor), f"g′ is {listed(poor)}.")
    yield Claim("fn9_alpha_local_high", rises(rich[1:]), f"g′ is {listed(rich)}.")
    curves = {where: on_curve(runs, curve, "agr") for where, curve in GLOBAL.items()}
    evidence = ", and ".join(f"{listed(points)} {where}" for where, points in curves.items())
    yield Claim("fn9_alpha_global", all(map(rises, curves.values())), f"g′ is {evidence}.")


FIGURE_7 = {
    "a": _curve("mu", MUS, POOR_AND_SILENT),
    "b": _curve("mu", MUS, FORGETFUL),
    "c_top": _curve("mu", MUS, RICH_AND_GLOBAL),
    "c_mid": _curve("mu", MUS, {**RICH_AND_GLOBAL, "phi": 0.1}),
    "c_low": _curve("mu", MUS, RICH_AND_SILENT),
}
TITLES_7 = (
    "a. Poor sea, no news",
    "b. Global news, φ = 0",
    "c. Rich, global, φ = 0.5",
    "c. Rich, global, φ = 0.1",
    "c. Rich sea, no news",
)


def _ends_at_zero(points: list[Any]) -> bool:
    return abs(mean(points[-1]).value) < 1e-9


def _collapses(points: list[Any]) -> bool:
    """Never above its start, and most of the whole fall comes in the last step."""
    first, *_, before, last = means(points)
    return (
        not any(exceeds(point, points[0]) for point in points[1:]) and before - last > (first - last) / 2 > 0
    )


SHAPES_7: dict[str, Callable[[list[Any]], bool]] = {
    "a": lambda points: rises(points) and _ends_at_zero(points),
    "b": peaks_inside,
    "c_top": _collapses,
    "c_mid": _collapses,
    "c_low": lambda points: falls(points) and _ends_at_zero(points),
}


@paper.experiment("Figure 7: agents who never explore", live="half_sedentary")
def figure_7(runs: Runs) -> Findings:
    """The captions say 500 periods, but the levels are those of 150. Panel c's caption repeats the poor sea's
    λ and π, and its curves' labels do not fit their levels: we give each curve the setting that fits it.
    """
    for panel, curve in FIGURE_7.items():
        points = on_curve(runs, curve, "agr")
        yield Claim(
            f"f7{panel}_shape", SHAPES_7[panel](points), f"g′ is {listed(points)} at μ = {listed(MUS, 'g')}."
        )
        yield from (Value(f"f7{panel}_mu{mu}", mean(point)) for mu, point in zip(MUS, points, strict=True))


@figure_7.figure("Figure 7. Growth against the share of sedentary agents.", (9, 5.4))
def draw_figure_7(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(TITLES_7, 3, xlabel="Sedentary share, μ", ylabel=AGR)
    for axes, (panel, curve) in zip(panels, FIGURE_7.items(), strict=True):
        draw_curve(plot, axes, runs, curve, "agr")
        plot.paper(axes, MUS, [f"f7{panel}_mu{mu}" for mu in MUS])
