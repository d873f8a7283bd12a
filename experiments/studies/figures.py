"""The figures of ensembles, sweeps, comparisons and sensitivity analyses."""

import math
import textwrap
import warnings
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..drawing.palette import COLOURS, MEMBER_COLOURS, RAMP, THEME
from ..drawing.style import NORMAL, SMALL, Entry, add_legend, new_figure, shorten
from .comparison import Comparison
from .ensemble import Ensemble
from .factors import Factor
from .findings import show_number
from .sensitivity import SEED, Sensitivity
from .study import COLLAPSED, Status, Study, mean_interval
from .sweep import Sweep

_PIXELS_A_LETTER = 6.2
_LOST = {Status.COLLAPSED: "collapsed", Status.INVALID: "invalid", Status.FAILED: "failed"}


class _Sheet:
    """A figure with one plot, a title, and under the title what the marks mean and what was fitted."""

    def __init__(
        self, study: Study, title: str, about: str, theme: str = "light", width: int = 860, height: int = 480
    ) -> None:
        self.figure = new_figure(width, height, theme)
        self.axes: Axes = self.figure.add_subplot()
        self.theme, self.width = theme, width
        self._empty = "Too few runs so far" if study.count(Status.WAITING) else "Too few runs gave a result"
        self.colours, self.tones = COLOURS[theme], THEME[theme]
        letters = int((width - 24) / _PIXELS_A_LETTER)
        heading = textwrap.wrap(shorten(title, 130), int(letters * 0.7))
        lines = [line for text in (about, study.marks()) for line in textwrap.wrap(text, letters)]
        # Figure texts take no part in the layout, so the plot is told to leave room for them.
        top = 10 + 20 * len(heading)
        self._write(heading, 10, fontsize=11.5, weight="bold", color=self.tones["ink"])
        self._write(lines, top + 2, fontsize=SMALL, color=self.tones["muted"])
        room = 1 - (top + 15 * len(lines) + 12) / height
        self.figure.get_layout_engine().set(rect=(0.005, 0, 0.985, room))  # type: ignore[union-attr, call-arg]

    def _write(self, lines: list[str], down: float, **style: Any) -> None:
        x, y = 10 / self.width, 1 - down / self.figure.bbox.height
        self.figure.text(x, y, "\n".join(lines), va="top", linespacing=1.35, parse_math=False, **style)

    def names(self, axis: Any, labels: Sequence[str], letters: int, most: int = 1000) -> None:
        """Text at positions 0, 1, 2..., thinned out to at most `most`."""
        places = range(0, len(labels), math.ceil(len(labels) / most))
        shown = [textwrap.fill(shorten(labels[i], 3 * letters - 6), letters) for i in places]
        axis.set_ticks(places, shown, parse_math=False)

    def rows(self, labels: Sequence[str]) -> None:
        """A row for each label, from the top down."""
        self.names(self.axes.yaxis, labels, int(self.width * 0.3 / _PIXELS_A_LETTER))
        self.axes.tick_params(axis="y", labelcolor=self.tones["ink"], labelsize=NORMAL - (self.width < 500))
        self.axes.set_ylim(len(labels) - 0.4, -0.6)
        self.axes.grid(False, axis="y")
        self.axes.xaxis.set_major_locator(MaxNLocator(max(3, self.width // 120), steps=[1, 2, 5, 10]))

    def bars(self, rows: Any, value: Any, low: Any, high: Any, colour: Any, thickness: float) -> Any:
        bars = self.axes.barh(rows, np.nan_to_num(value), thickness, color=colour)
        self.axes.hlines(rows, low, high, color=self.tones["ink"], linewidth=1.3)
        self.axes.use_sticky_edges = False
        return bars

    def finish(self, shown: Any, entries: Sequence[Entry] = ()) -> Figure:
        if not np.isfinite(shown).any():
            self.axes.set_axis_off()
            middle = {
                "ha": "center",
                "va": "center",
                "backgroundcolor": self.tones["background"],
                "transform": self.axes.transAxes,
            }
            self.axes.text(0.5, 0.5, self._empty, color=self.tones["muted"], **middle)  # type: ignore[arg-type]
            for line in self.axes.lines:
                line.set_visible(False)
        else:
            add_legend(self.figure, entries, self.theme)
        return self.figure


def _numbers(percent: bool) -> FuncFormatter:
    return FuncFormatter(lambda value, _: show_number(round(value, 14), percent, digits=6, zeros=False))


def _axis_title(factor: Factor) -> str:
    return shorten(factor.label, 60) + (f" ({factor.spec.symbol})" if factor.spec.symbol else "")


def _runs_each(study: Study) -> str:
    done = (study.status != Status.WAITING).sum(axis=1)
    low, high = done.min(), done.max()
    return f"{low:,} run{'s' * int(low != 1)}" if low == high else f"{low:,} to {high:,} runs"


def _left_out(study: Study, outcome: str) -> str:
    collapsed = study.count(Status.COLLAPSED) if outcome != COLLAPSED else 0
    return f" Collapsed runs ({collapsed:,}) are left out." if collapsed else ""


def band_figure(study: Ensemble, **style: Any) -> Figure:
    measure = study.scenario.model_class.Series.measures()[study.band]
    paths, periods = study.paths, np.arange(study.paths.shape[1])
    about = f"The median and the 5-95% band of {len(paths):,} runs, among those that reach each period."
    sheet = _Sheet(study, measure.label, about if len(paths) > 1 else f"Seed {study.scenario.seed}.", **style)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # periods that no run reaches
        low, median, high = np.nanquantile(paths, [0.05, 0.5, 0.95], axis=0)
    sheet.axes.fill_between(periods, low, high, color=sheet.colours["blue"], alpha=0.2, linewidth=0)
    sheet.axes.plot(periods, median, color=sheet.colours["blue"], linewidth=1.6)
    sheet.axes.set(xlabel="Period", ylabel=measure.label, xmargin=0)
    sheet.axes.yaxis.set_major_formatter(_numbers(measure.percent))
    return sheet.finish(median)


def histogram_figure(study: Ensemble, outcome: str, **style: Any) -> Figure:
    label, percent = study.outcomes[outcome]
    values = study.values(outcome)[0]
    sheet = _Sheet(study, label, f"{_runs_each(study)}.{_left_out(study, outcome)}", **style)
    sheet.axes.hist(values[np.isfinite(values)], "sturges", color=sheet.colours["blue"], rwidth=0.94)
    sheet.axes.set(xlabel=label, ylabel="Runs")
    sheet.axes.xaxis.set_major_formatter(_numbers(percent))
    sheet.axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return sheet.finish(values)


def curve_figure(study: Sweep, outcome: str, **style: Any) -> Figure:
    label, percent = study.outcomes[outcome]
    along, *by = sorted(study.factors, key=lambda f: (len(f.values) == 1, f.spec.kind in ("bool", "choice")))
    about = f"Means of {_runs_each(study)} a point, with 95% intervals.{_left_out(study, outcome)}"
    sheet = _Sheet(study, label, about, **style)
    axes = sheet.axes

    def by_curve(values: np.ndarray) -> np.ndarray:
        grid = values.reshape(study.shape[0], -1)
        return grid.T if along is study.factors[0] else grid

    found = mean_interval(study.values(outcome), outcome == COLLAPSED)
    x = _positions(sheet, along)
    order, entries = np.argsort(x), list[Entry]()
    curves = zip(*(by_curve(found[key])[:, order] for key in ("mean", "low", "high")), strict=True)
    for number, ((mean, low, high), name) in enumerate(zip(curves, cycle(MEMBER_COLOURS))):
        colour = sheet.colours[name]
        if along.spec.kind in ("bool", "choice") or len(x) == 1:
            shifted = x[order] + 0.08 * (number - (study.points / len(x) - 1) / 2) * (len(x) > 1)
            axes.vlines(shifted, low, high, color=colour, linewidth=2)
            (line,) = axes.plot(shifted, mean, "o", color=colour, markersize=8)
            axes.margins(x=0.25)
        else:
            axes.fill_between(x[order], low, high, color=colour, alpha=0.2, linewidth=0)
            if np.isnan(mean).any():  # a point between gaps has no band
                axes.vlines(x[order], low, high, color=colour, alpha=0.5)
            (line,) = axes.plot(x[order], mean, "o-", color=colour, markersize=5 if len(x) < 60 else 0)
        entries += [(line, f"{other.label}: {other.show(other.values[number])}") for other in by]
    for (status, word), marker in zip(_LOST.items(), "vXs", strict=True):
        if (struck := by_curve((study.status == status).any(axis=1)).any(axis=0)).any():
            look = {"color": sheet.colours["red"], "transform": axes.get_xaxis_transform(), "clip_on": False}
            (line,) = axes.plot(x[struck], np.full(struck.sum(), 0.02), marker, **look)  # type: ignore[arg-type]
            entries.append((line, "Invalid settings" if status == Status.INVALID else f"Runs {word} here"))
    axes.update_datalim([(x.min(), 0), (x.max(), 0)], updatey=False)
    axes.set(xlabel=_axis_title(along), ylabel=label)
    axes.yaxis.set_major_formatter(_numbers(percent))
    return sheet.finish(found["mean"], entries)


def _positions(sheet: _Sheet, factor: Factor) -> np.ndarray:
    """Where the values lie along the axis. Choices, and the uneven stops of a slider, are evenly spaced."""
    values = factor.values
    if factor.spec.kind in ("bool", "choice") or values == factor.spec.stops or np.isinf(values).any():
        sheet.names(sheet.axes.xaxis, [factor.show(value) for value in values], 16, sheet.width // 45)
        return np.arange(len(values), dtype=float)
    if factor.spec.kind == "int":
        sheet.axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return np.array(values, float)


def heat_figure(study: Sweep, outcome: str, **style: Any) -> Figure:
    label, percent = study.outcomes[outcome]
    found = mean_interval(study.values(outcome), outcome == COLLAPSED)
    mean, half = (v.reshape(study.shape).T for v in (found["mean"], (found["high"] - found["low"]) / 2))
    across, up = study.factors
    roomy = (
        style.get("width", 860) / len(across.values) > 66 and style.get("height", 480) / len(up.values) > 42
    )
    widths = half[np.isfinite(half)]
    typical = (
        f"; a typical 95% interval is ± {show_number(np.median(widths), percent, 2)}" if len(widths) else ""
    )
    about = f"Means of {_runs_each(study)} a cell{', ± 95% intervals' if roomy else typical}."
    sheet = _Sheet(study, label, about + _left_out(study, outcome), **style)
    axes = sheet.axes
    axes.grid(False)
    ramp = LinearSegmentedColormap.from_list("ramp", RAMP)
    edges = [np.arange(count + 1) - 0.5 for count in study.shape]
    cells = axes.pcolormesh(*edges, mean, cmap=ramp, edgecolors=sheet.tones["background"], linewidth=roomy)
    sheet.names(axes.xaxis, [across.show(value) for value in across.values], 12, sheet.width // 60)
    sheet.names(axes.yaxis, [up.show(value) for value in up.values], 12, 15)
    axes.set(xlabel=_axis_title(across), ylabel=_axis_title(up))
    if np.isfinite(mean).any():
        bar = sheet.figure.colorbar(cells, aspect=30, pad=0.02, format=_numbers(percent))
        bar.outline.set_visible(False)  # type: ignore[operator]
        bar.ax.tick_params(length=0, labelsize=SMALL, labelcolor=sheet.tones["muted"])
    status = study.status.reshape(*study.shape, -1)
    if roomy:
        _write_cells(sheet, mean, half, status, percent)
    entries: list[Entry] = []
    # A cell whose text already says so needs no marker.
    struck = np.isin(status, list(_LOST)).any(axis=2) & (np.isfinite(mean.T) | (not roomy))
    if struck.any():
        x, y = np.add(np.nonzero(struck), 0.33 * roomy)
        (line,) = axes.plot(
            x, y, "X", color=sheet.colours["red"], markeredgecolor="white", markeredgewidth=0.5
        )
        entries.append((line, "Runs " + " or ".join(w for s, w in _LOST.items() if study.count(s)) + " here"))
    return sheet.finish(mean, entries)


def _write_cells(
    sheet: _Sheet, mean: np.ndarray, half: np.ndarray, status: np.ndarray, percent: bool
) -> None:
    """Each cell's mean and interval, or why it has none."""
    for row, column in np.ndindex(mean.shape):
        value, ink = float(mean[row, column]), sheet.tones["muted"]
        text = next((word for lost, word in _LOST.items() if lost in status[column, row]), "")
        if math.isfinite(value):
            text = show_number(value, percent)
            if np.isfinite(half[row, column]):
                text += f"\n± {show_number(float(half[row, column]), percent, 2)}"
            ink = "black" if 2 * value >= np.nanmin(mean) + np.nanmax(mean) else "white"
        sheet.axes.text(column, row, text, ha="center", va="center", fontsize=SMALL - 0.5, color=ink)


def difference_figure(study: Comparison, outcome: str, **style: Any) -> Figure:
    label, percent = study.outcomes[outcome]
    table = study.summary().query("outcome == @outcome")
    level = f", which gives {show_number(table['mean'].iloc[0], percent)}" * bool(table["runs"].iloc[0])
    about = (
        f"Against “{shorten(study.names[0], 60)}”{level}. Means of {_runs_each(study)} each, under the "
        f"same seeds, with 95% intervals.{_left_out(study, outcome)}"
    )
    sheet = _Sheet(study, f"{label}: difference from the baseline", about, **style)
    value, low, high = (table[f"difference{end}"].to_numpy()[1:] for end in ("", "_low", "_high"))
    kinds = {"Higher": (low > 0, "blue"), "Lower": (high < 0, "orange")}
    kinds["No clear difference"] = (~(low > 0) & ~(high < 0) & np.isfinite(value), "grey")
    entries: list[Entry] = []
    for name, (rows, colour) in kinds.items():
        if rows.any():
            shown = value[rows], low[rows], high[rows]
            thickness = min(0.6, 0.14 * (len(value) + 1))
            entries.append((sheet.bars(np.flatnonzero(rows), *shown, sheet.colours[colour], thickness), name))  # type: ignore[index]
    sheet.axes.axvline(0, color=sheet.tones["muted"], linewidth=1)
    sheet.rows(study.names[1:])
    sheet.axes.set_xlabel("Difference, percentage points" if percent else "Difference")
    scale = 100 if percent else 1
    sheet.axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _numbers(False)(scale * value)))
    return sheet.finish(value, entries)


def index_figure(study: Sensitivity, outcome: str, **style: Any) -> Figure:
    label, percent = study.outcomes[outcome]
    key = "mu_star" if study.method == "morris" else "total"
    table = study.indices(outcome).sort_values(key, ascending=False, kind="stable")
    used = f"{table['samples'].iloc[0]:,} of {study.samples:,} samples"
    about = f"{study.method.capitalize()}'s method on {used}, with 95% intervals.{_left_out(study, outcome)}"
    sheet = _Sheet(study, f"{label}: what matters most", about, **style)
    rows = np.arange(len(table))

    def bars(name: str, shift: float, colour: Any, thickness: float) -> Any:
        value, low, high = (table[name + end].to_numpy() for end in ("", "_low", "_high"))
        return sheet.bars(rows + shift, value, low, high, colour, thickness)

    entries: list[Entry] = []
    if study.method == "morris":
        bars(key, 0, [sheet.colours["grey" if name == SEED else "blue"] for name in table["parameter"]], 0.6)
        sheet.axes.set_xlabel("Mean absolute effect (μ*)")
    else:
        entries.append((bars("total", -0.18, sheet.colours["blue"], 0.34), "With interactions (total)"))
        entries.append((bars("first", 0.18, sheet.colours["orange"], 0.34), "Alone (first order)"))
        sheet.axes.set_xlabel("Share of the variance")
    sheet.axes.axvline(0, color=sheet.tones["muted"], linewidth=1)
    sheet.rows([study.labels[position] for position in table.index])
    sheet.axes.xaxis.set_major_formatter(_numbers(percent or study.method == "sobol"))
    return sheet.finish(table[key].to_numpy(), entries)
