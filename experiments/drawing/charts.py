"""A chart of a run's series, with pinned runs and the bands of many seeds for comparison."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...models import Model
from ...models.core import Change, member_column
from ...models.core.views import Chart, Colour
from .palette import COLOURS, MEMBER_COLOURS, RUN_COLOURS, RUN_DASHES, THEME
from .style import (
    NORMAL,
    SMALL,
    Entry,
    add_legend,
    label_log_axis,
    new_figure,
    number_labels,
    set_title,
    shade,
)
from .text import shorten, show_setting

Other = tuple[str, int, ArrayLike]
"""Another run's label, the period of its first value, and its values."""
Band = tuple[ArrayLike, ArrayLike, ArrayLike]
"""The 5th, 50th and 95th percentiles of many seeds, from period 0."""

_MOST_IN_COLOUR = 8
_MOST_CHANGES_NAMED = 6
_BAND_NAMES = ("Median of many seeds", "5–95% of seeds")


class ShownRun(NamedTuple):
    """A run to compare: its series and their bands by column, from period 0. The live one has no `slot`."""

    label: str
    slot: int | None
    series: Mapping[str, ArrayLike]
    band: Mapping[str, Band] | None = None


class Trace(NamedTuple):
    """A line of the chart. It has several `columns` where it stands for the smaller members."""

    label: str
    colour: Colour
    values: np.ndarray
    dashed: bool = False
    columns: Sequence[str] = ()


def chart_figure(
    chart: Chart,
    model: Model[Any, Any],
    others: Sequence[Other] = (),
    band: Band | None = None,
    theme: str = "light",
    size: tuple[float, float] = (720, 420),
    *,
    runs: Sequence[ShownRun] = (),
) -> Figure:
    """The chart of the run so far. With `runs` to compare, each of its lines gets a panel of its own.

    `others` and `band` are a short way to give `runs` for the first line alone.
    """
    history = model.history
    traces = _member_traces(chart, model, history) if chart.members else _line_traces(chart, model, history)
    shown = [ShownRun(*run) for run in runs] + _of_first_line(traces[0].columns[0], others, band)
    compared = any(run.slot is not None or run.band for run in shown)
    count = len(traces) if compared and runs else 1
    columns = math.ceil(math.sqrt(count))
    rows = math.ceil(count / columns)
    figure = new_figure(size[0], max(size[1], 190 * rows), theme)
    panels = [figure.add_subplot(rows, columns, 1)]
    panels += [
        figure.add_subplot(rows, columns, n + 1, sharex=panels[0], sharey=panels[0]) for n in range(1, count)
    ]
    if chart.log:
        panels[0].set_yscale("log", nonpositive="mask")

    entries: list[Entry] = []
    if count == 1:
        entries = (_stack if chart.stacked else _lines)(panels[0], traces, theme)
        entries = entries if chart.legend and len(entries) > 1 else []
        set_title(panels[0], chart.title, theme)
    else:
        figure.suptitle(
            chart.title, x=0.01, ha="left", weight="bold", color=THEME[theme]["ink"], parse_math=False
        )
        for axes, trace in zip(panels, traces, strict=True):
            _lines(axes, [trace._replace(dashed=False)], theme)
            set_title(axes, shorten(trace.label, int(size[0] / columns / 9)), theme, NORMAL)
    if compared and not entries:
        name = next((run.label for run in shown if run.slot is None and run.label), "This run")
        entries = [(Line2D([], [], color=COLOURS[theme][traces[0].colour]), name)]
    beside: dict[str, Any] = {}
    for axes, trace in zip(panels, traces, strict=False):
        for run in shown:
            for mark, label in _compare(axes, trace, run, chart, theme):
                beside.setdefault(label, mark)
    entries += [
        (beside[label], label) for label in sorted(beside, key=lambda label: label not in _BAND_NAMES)
    ]
    for number, axes in enumerate(panels):
        if chart.events:
            label = model.Series.measures()[chart.events].label
            marked = _events(axes, np.flatnonzero(history[chart.events] > 0), label, theme)
            entries += marked if number == 0 else []
        _frame(axes, chart, max(panel.dataLim.x1 for panel in panels))
        axes.set_xlabel("Period" * (number >= count - columns))
        axes.set_ylabel(chart.axis * (number % columns == 0))
        _changes(axes, model, theme, named=count == 1)
    add_legend(figure, entries, theme)
    return figure


def _of_first_line(column: str, others: Sequence[Other], band: Band | None) -> list[ShownRun]:
    runs = [] if band is None else [ShownRun("", None, {}, {column: band})]
    for slot, (label, first, values) in enumerate(others):
        runs.append(ShownRun(label, slot, {column: np.append(np.full(first, np.nan), values)}))
    return runs


def _line_traces(chart: Chart, model: Model[Any, Any], history: dict[str, np.ndarray]) -> list[Trace]:
    labels = {name: measure.label for name, measure in model.Series.measures().items()}
    return [
        Trace(
            line.label or labels.get(line.series, line.series),
            line.colour,
            history[line.series],
            line.dashed,
            [line.series],
        )
        for line in chart.lines
    ]


def _member_traces(chart: Chart, model: Model[Any, Any], history: dict[str, np.ndarray]) -> list[Trace]:
    """A colour for each member, or only for those that are now the largest if there are many."""
    names = model.members
    columns = [member_column(chart.members, i) for i in range(len(names))]
    order, rest = list(range(len(names))), []
    if len(names) > _MOST_IN_COLOUR:
        order.sort(key=lambda i: -history[columns[i]][-1])
        order, rest = order[: len(MEMBER_COLOURS)], [columns[i] for i in order[len(MEMBER_COLOURS) :]]
    colours: tuple[Colour, ...] = (*MEMBER_COLOURS, "grey")
    traces = [
        Trace(names[i], colour, history[columns[i]], columns=[columns[i]])
        for i, colour in zip(order, colours, strict=False)
    ]
    if rest:
        traces.append(Trace(f"The other {len(rest)}", "grey", _gathered(history, rest, chart), columns=rest))
    return traces


def _gathered(series: Mapping[str, ArrayLike], columns: Sequence[str], chart: Chart) -> np.ndarray:
    """These columns side by side, or their sum where the chart stacks them."""
    table = np.column_stack([series[column] for column in columns])
    return table.sum(axis=1) if chart.stacked or len(columns) == 1 else table


def _lines(axes: Axes, traces: list[Trace], theme: str) -> list[Entry]:
    entries: list[Entry] = []
    for number, trace in enumerate(traces):
        crowd = trace.values.ndim > 1
        line, *_ = axes.plot(
            trace.values,
            color=COLOURS[theme][trace.colour],
            linestyle="--" if trace.dashed else "-",
            linewidth=0.6 if crowd else 1.5,
            alpha=0.5 if crowd else 1,
            marker="o" if len(trace.values) == 1 else "",
            zorder=3 - number / 100,
        )
        entries.append((line, trace.label))
    return entries


def _stack(axes: Axes, traces: list[Trace], theme: str) -> list[Entry]:
    colours = [COLOURS[theme][trace.colour] for trace in traces]
    values = np.nan_to_num([trace.values for trace in traces])
    areas = axes.stackplot(np.arange(values.shape[1]), values, colors=colours, alpha=0.9, linewidth=0)
    axes.margins(y=0)
    return [(area, trace.label) for area, trace in zip(areas, traces, strict=True)]


def _compare(axes: Axes, trace: Trace, run: ShownRun, chart: Chart, theme: str) -> list[Entry]:
    """A pinned run's line and any run's band, as far as the run has this trace's series."""
    entries: list[Entry] = []
    colour = COLOURS[theme][trace.colour]
    if run.slot is not None:
        colour = RUN_COLOURS[theme][run.slot % len(RUN_DASHES)]
        if columns := [column for column in trace.columns if column in run.series]:
            values, dashes = _gathered(run.series, columns, chart), RUN_DASHES[run.slot % len(RUN_DASHES)]
            width = 0.5 if values.ndim > 1 else 1.2
            entries.append((axes.plot(values, color=colour, linewidth=width, dashes=dashes)[0], run.label))
    if run.band and len(trace.columns) == 1 and trace.columns[0] in run.band:
        low, median, high = (np.asarray(values, float) for values in run.band[trace.columns[0]])
        (line,) = axes.plot(median, ":", color=colour, linewidth=1.3)
        entries += zip((line, shade(axes, np.arange(len(low)), low, high, colour)), _BAND_NAMES, strict=True)
    return entries


def _events(axes: Axes, periods: np.ndarray, label: str, theme: str) -> list[Entry]:
    style: dict[str, Any] = {"marker": "^", "markersize": 6, "linestyle": "", "color": COLOURS[theme]["red"]}
    axes.plot(periods, np.full(len(periods), 0.02), transform=axes.get_xaxis_transform(), zorder=4, **style)
    return [(Line2D([], [], **style), label)] if len(periods) else []


def _frame(axes: Axes, chart: Chart, last_period: float) -> None:
    axes.set_xlim(0, max(1, last_period))
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if chart.log:
        label_log_axis(axes.yaxis, *axes.get_ylim())
    if chart.percent:
        axes.yaxis.set_major_formatter(number_labels(percent=True))


def _changes(axes: Axes, model: Model[Any, Any], theme: str, named: bool) -> None:
    """A line at each change so far, named unless it would run into the name before it."""
    muted, span = THEME[theme]["muted"], axes.get_xlim()[1]
    made = [change for change in model.changes if change.period <= model.period]
    named_at = -span
    for change in made:
        axes.axvline(change.period, color=muted, linestyle=(0, (3, 3)), linewidth=0.8, zorder=4)
        if named and len(made) <= _MOST_CHANGES_NAMED and change.period - named_at > 0.04 * span:
            named_at = change.period
            side = 1 if change.period < 0.05 * span else -1
            axes.annotate(
                _describe(change, model),
                (change.period, 0.98),
                (3 * side, 0),
                xycoords=axes.get_xaxis_transform(),
                textcoords="offset points",
                rotation=90,
                ha="left" if side > 0 else "right",
                va="top",
                fontsize=SMALL,
                color=muted,
                bbox={"facecolor": THEME[theme]["background"], "alpha": 0.8, "linewidth": 0, "pad": 1},
                parse_math=False,
                in_layout=False,
                zorder=1.8,  # over bands and areas, but never hiding a line
            )


def _describe(change: Change, model: Model[Any, Any]) -> str:
    parts = []
    for name, value in change.values.items():
        spec = model.Params.spec(name)
        is_list = isinstance(value, tuple | list)
        parts.append(spec.label if is_list else f"{spec.label}: {show_setting(value, spec.options)}")
    return shorten(", ".join(parts), 42)
