"""A chart of a run's series, with pinned runs and the bands of many seeds for comparison."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...models import Model
from ...models.core import Change, member_column
from ...models.core.views import Chart, Colour
from .palette import COLOURS, MEMBER_COLOURS, THEME
from .staging import Staging, gap
from .style import (
    NORMAL,
    SMALL,
    Entry,
    add_legend,
    label_log_axis,
    new_figure,
    number_labels,
    set_title,
)
from .text import shorten, show_setting
from .traces import BAND_NAMES, Band, Pen, Pool, ShownRun, Trace

Other = tuple[str, int, ArrayLike]
"""Another run's label, the period of its first value, and its values."""

_MOST_IN_COLOUR = 8
_MOST_CHANGES_NAMED = 6


def chart_figure(
    chart: Chart,
    model: Model[Any, Any],
    others: Sequence[Other] = (),
    band: Band | None = None,
    theme: str = "light",
    size: tuple[float, float] = (720, 420),
    *,
    runs: Sequence[ShownRun] = (),
    staging: Staging | None = None,
) -> Figure:
    """The chart of the run so far. With `runs` to compare, each of its lines gets a panel of its own.

    `others` and `band` are a short way to give `runs` for the first line alone.
    """
    history, staging = model.history, staging or Staging()
    shown = [ShownRun(*run) for run in runs]
    rest = np.mean if _is_compared(shown) else np.sum if chart.stacked else None
    traces = _member_traces(chart, model, rest) if chart.members else _line_traces(chart, model)
    chart = staging.restyle(chart)
    if base := staging.base:
        traces = [t._replace(values=gap(t.values, t.of(base), ratio=chart.log)) for t in traces]
    shown += _of_first_line(traces[0].columns[0], others, band)
    compared, pen = _is_compared(shown), Pen(theme, staging, history)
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
        entries = (pen.stack if chart.stacked else pen.lines)(panels[0], traces)
        entries = entries if chart.legend and len(entries) > 1 else []
        set_title(panels[0], chart.title, theme)
    else:
        figure.suptitle(
            chart.title, x=0.01, ha="left", weight="bold", color=THEME[theme]["ink"], parse_math=False
        )
        for axes, trace in zip(panels, traces, strict=True):
            pen.lines(axes, [trace._replace(dashed=False)])
            set_title(axes, shorten(trace.label, int(size[0] / columns / 9)), theme, NORMAL)
    if compared and not entries:
        name = next((run.label for run in shown if run.slot is None and run.label), "This run")
        entries = [(Line2D([], [], color=COLOURS[theme][traces[0].colour]), name)]
    beside: dict[str, Any] = {}
    for axes, trace in zip(panels, traces, strict=False):
        for run in shown:
            for mark, label in pen.compare(axes, trace, run):
                beside.setdefault(label, mark)
    entries += [(beside[label], label) for label in sorted(beside, key=lambda label: label not in BAND_NAMES)]
    for number, axes in enumerate(panels):
        if chart.events:
            label = model.Series.measures()[chart.events].label
            marked = _events(axes, np.flatnonzero(history[chart.events] > 0), label, theme)
            entries += marked if number == 0 else []
        if staging.base:
            axes.axhline(chart.log, color=THEME[theme]["muted"], linewidth=0.8)
        _y_axis(axes, chart)
        across = model.Series.measures()[staging.against] if staging.against else None
        axes.set_xlabel((across.label if across else "Period") * (number >= count - columns))
        if across:
            axes.xaxis.set_major_locator(MaxNLocator(8 // columns))
            axes.xaxis.set_major_formatter(number_labels(percent=across.percent))
        else:
            axes.set_xlim(staging.zoom or (0, max(1, *(panel.dataLim.x1 for panel in panels))))
            axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
            _changes(axes, model, theme, named=count == 1)
    if rows == 1:
        panels[0].set_ylabel(chart.axis)
    else:
        figure.supylabel(chart.axis, color=THEME[theme]["muted"], fontsize=NORMAL, parse_math=False)
    add_legend(figure, entries, theme)
    return figure


def _is_compared(runs: list[ShownRun]) -> bool:
    return any(run.slot is not None or run.band for run in runs)


def _of_first_line(column: str, others: Sequence[Other], band: Band | None) -> list[ShownRun]:
    runs = [] if band is None else [ShownRun("", None, {}, {column: band})]
    for slot, (label, first, values) in enumerate(others):
        runs.append(ShownRun(label, slot, {column: np.append(np.full(first, np.nan), values)}))
    return runs


def _line_traces(chart: Chart, model: Model[Any, Any]) -> list[Trace]:
    history = model.history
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


def _member_traces(chart: Chart, model: Model[Any, Any], pool: Pool | None) -> list[Trace]:
    """A colour for each member; if there are many, for those now the largest, and `pool` joins the rest."""
    history = model.history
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
        label = f"{'Mean of the' if pool is np.mean else 'The'} other {len(rest)}"
        others = Trace(label, "grey", np.empty(0), columns=rest, pool=pool)
        traces.append(others._replace(values=others.of(history)))
    return traces


def _events(axes: Axes, periods: np.ndarray, label: str, theme: str) -> list[Entry]:
    style: dict[str, Any] = {"marker": "^", "markersize": 6, "linestyle": "", "color": COLOURS[theme]["red"]}
    axes.plot(periods, np.full(len(periods), 0.02), transform=axes.get_xaxis_transform(), zorder=4, **style)
    return [(Line2D([], [], **style), label)] if len(periods) else []


def _y_axis(axes: Axes, chart: Chart) -> None:
    if chart.log:
        label_log_axis(axes.yaxis, *axes.get_ylim())
    if chart.percent:
        axes.yaxis.set_major_formatter(number_labels(percent=True))


def _changes(axes: Axes, model: Model[Any, Any], theme: str, named: bool) -> None:
    """A line at each change so far, named unless it would run into the name before it."""
    muted, (first, last) = THEME[theme]["muted"], axes.get_xlim()
    made = [change for change in model.changes if first <= change.period <= min(last, model.period)]
    span = last - first
    named_at = -span
    for change in made:
        axes.axvline(change.period, color=muted, linestyle=(0, (3, 3)), linewidth=0.8, zorder=4)
        if named and len(made) <= _MOST_CHANGES_NAMED and change.period - named_at > 0.04 * span:
            named_at = change.period
            side = 1 if change.period - first < 0.05 * span else -1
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
