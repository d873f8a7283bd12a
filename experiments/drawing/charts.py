"""A chart of a run's series, with other runs and the band of many seeds for comparison."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...models import Model
from ...models.core import Change, member_column
from ...models.core.views import Chart, Colour
from .palette import COLOURS, MEMBER_COLOURS, THEME
from .style import SMALL, Entry, add_legend, label_log_axis, new_figure, set_title, shorten

Other = tuple[str, int, ArrayLike]
"""Another run's label, the period of its first value, and its values."""
Band = tuple[ArrayLike, ArrayLike, ArrayLike]
"""The 5th, 50th and 95th percentiles of many seeds, from period 0."""

_MOST_IN_COLOUR = 8
_MOST_CHANGES_NAMED = 6


class Trace(NamedTuple):
    label: str
    colour: Colour
    values: np.ndarray
    dashed: bool = False


def chart_figure(
    chart: Chart,
    model: Model[Any, Any],
    others: Sequence[Other] = (),
    band: Band | None = None,
    theme: str = "light",
    size: tuple[float, float] = (720, 420),
) -> Figure:
    """The chart of the run so far. `others` and `band` are compared with its first line."""
    figure = new_figure(*size, theme)
    axes = figure.add_subplot()
    if chart.log:
        axes.set_yscale("log", nonpositive="mask")
    history = model.history
    traces = _member_traces(chart, model, history) if chart.members else _line_traces(chart, model, history)
    entries = (_stack if chart.stacked else _lines)(axes, traces, theme)
    if not chart.legend or (len(entries) == 1 and not others and band is None):
        entries = []
    elif len(entries) == 1 and (others or band is not None):
        entries = [(entries[0][0], "This run")]
    if band is not None:
        entries += _band(axes, band, COLOURS[theme][traces[0].colour])
    entries += _others(axes, others, {trace.colour for trace in traces}, theme)
    if chart.events:
        label = model.Series.measures()[chart.events].label
        entries += _events(axes, np.flatnonzero(history[chart.events] > 0), label, theme)
    _frame(axes, chart, theme)
    _changes(axes, model, theme)
    add_legend(figure, entries, theme)
    return figure


def _line_traces(chart: Chart, model: Model[Any, Any], history: dict[str, np.ndarray]) -> list[Trace]:
    labels = {name: measure.label for name, measure in model.Series.measures().items()}
    return [
        Trace(
            line.label or labels.get(line.series, line.series), line.colour, history[line.series], line.dashed
        )
        for line in chart.lines
    ]


def _member_traces(chart: Chart, model: Model[Any, Any], history: dict[str, np.ndarray]) -> list[Trace]:
    """A colour for each member, or only for those that are now the largest if there are many."""
    names = model.members
    columns = [history[member_column(chart.members, i)] for i in range(len(names))]
    colours: tuple[Colour, ...] = (*MEMBER_COLOURS, "grey")
    if len(names) <= _MOST_IN_COLOUR:
        return [Trace(*trace) for trace in zip(names, colours, columns, strict=False)]
    order = np.argsort([-column[-1] for column in columns], kind="stable")
    largest, rest = order[: len(MEMBER_COLOURS)], order[len(MEMBER_COLOURS) :]
    traces = [Trace(names[i], colour, columns[i]) for i, colour in zip(largest, MEMBER_COLOURS, strict=True)]
    table = np.column_stack([columns[i] for i in rest])
    return [*traces, Trace(f"The other {len(rest)}", "grey", table.sum(axis=1) if chart.stacked else table)]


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


def _band(axes: Axes, band: Band, colour: str) -> list[Entry]:
    low, median, high = (np.asarray(values, float) for values in band)
    axes.fill_between(np.arange(len(low)), low, high, color=colour, alpha=0.16, linewidth=0)
    (line,) = axes.plot(median, ":", color=colour, linewidth=1.3)
    return [(line, "Median of many seeds"), (Patch(color=colour, alpha=0.16, linewidth=0), "5–95% of seeds")]


def _others(axes: Axes, others: Sequence[Other], taken: Iterable[Colour], theme: str) -> list[Entry]:
    free: list[Colour] = [*(colour for colour in MEMBER_COLOURS if colour not in taken), "ink"]
    entries: list[Entry] = []
    for (label, first, values), colour in zip(others, cycle(free)):
        y = np.asarray(values, float)
        (line,) = axes.plot(first + np.arange(len(y)), y, color=COLOURS[theme][colour], linewidth=1.2)
        entries.append((line, label))
    return entries


def _events(axes: Axes, periods: np.ndarray, label: str, theme: str) -> list[Entry]:
    style: dict[str, Any] = {"marker": "^", "markersize": 6, "linestyle": "", "color": COLOURS[theme]["red"]}
    axes.plot(periods, np.full(len(periods), 0.02), transform=axes.get_xaxis_transform(), zorder=4, **style)
    return [(Line2D([], [], **style), label)] if len(periods) else []


def _frame(axes: Axes, chart: Chart, theme: str) -> None:
    set_title(axes, chart.title, theme)
    axes.xaxis.set_label_text("Period")
    axes.yaxis.set_label_text(chart.axis)
    axes.set_xlim(0, max(1, axes.dataLim.x1))
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if chart.log:
        label_log_axis(axes.yaxis, *axes.get_ylim())
    if chart.percent:
        axes.yaxis.set_major_formatter(lambda share, _: f"{round(100 * share, 8):,g}%")


def _changes(axes: Axes, model: Model[Any, Any], theme: str) -> None:
    """A line at each change so far, named unless it would run into the name before it."""
    muted, span = THEME[theme]["muted"], axes.get_xlim()[1]
    made = [change for change in model.changes if change.period <= model.period]
    named_at = -span
    for change in made:
        axes.axvline(change.period, color=muted, linestyle=(0, (3, 3)), linewidth=0.8, zorder=4)
        if len(made) <= _MOST_CHANGES_NAMED and change.period - named_at > 0.04 * span:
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
        if isinstance(value, bool):
            value = "on" if value else "off"
        elif isinstance(value, float):
            value = f"{value:.4g}".replace("inf", "∞")
        elif spec.options:
            value = spec.options[value]
        parts.append(spec.label if isinstance(value, tuple | list) else f"{spec.label}: {value}")
    return shorten(", ".join(parts), 42)
