// What a chart plots, worked out from the store: its own lines, then pinned runs and bands.
//
// A colour names a series. A pinned run has a colour and a dash that no series has. So that the two
// never have to be told apart in one tangle, a chart of several lines is compared in small multiples.

import { referencePin } from "./compare.js";
import { valueText } from "./dom.js";

/** @import { App } from "./app.js" */
/** @import { Band, Figure, Line, Panel } from "./plot.js" */

/** @typedef {{series: Record<string, ArrayLike<number | null>>, rows: number}} Run the store, or a pin */
/** @typedef {(period: number) => number} Reader NaN in a gap */

/**
 * One series of a chart, in any run.
 * @typedef {object} Strand
 * @property {string} label
 * @property {string} colour
 * @property {number[]} [dash]
 * @property {boolean} [faint] one of many, which share a colour and an entry in the legend
 * @property {string} name by which the server knows its band
 * @property {(run: Run) => Reader | null} read
 */

/**
 * @typedef {object} Options
 * @property {boolean} [log] in place of the chart's own choice
 * @property {boolean} [difference] from the pinned run; on a log scale, the ratio
 * @property {any} [against] the chart of a series to plot against, in place of time
 * @property {number[]} [zoom] the first and last period in view
 */

const MOST_COLOURED = 7;
const POOLED = {
  sum: (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value, 0),
  mean: (/** @type {number[]} */ values) => POOLED.sum(values) / values.length,
  max: (/** @type {number[]} */ values) => Math.max(...values),
};

/** @param {string} name */
function column(name) {
  return (/** @type {Run} */ run) => {
    const values = run.series[name];
    return values ? (/** @type {number} */ period) => values[period] ?? NaN : null;
  };
}

/**
 * The sum, mean or maximum of all members but those `leftOut`. `server/live/bands.py` reads the name.
 * @param {keyof typeof POOLED} how
 * @param {string} series
 * @param {(Strand & {number: number})[]} members
 * @param {number[]} leftOut
 */
function pooled(how, series, members, leftOut) {
  const read = (/** @type {Run} */ run) => {
    const readers = members.filter(({ number }) => !leftOut.includes(number)).map((member) => member.read(run));
    return readers.includes(null) ? null : (/** @type {number} */ period) => POOLED[how](readers.map((at) => at(period)));
  };
  return { name: `${how}:${series}:${leftOut}`, read };
}

/**
 * @param {any} chart
 * @param {App} app
 */
function memberStrands(chart, { store, look }) {
  return store.settings.members.map((/** @type {string} */ label, /** @type {number} */ i) => {
    const name = `${chart.members}_${i + 1}`;
    return { label, name, number: i + 1, colour: look.colours[look.members[i % MOST_COLOURED]], read: column(name) };
  });
}

/**
 * With many members, the largest get a colour and the rest share grey: as one line if they are `merged`.
 * @param {any} chart
 * @param {App} app
 * @param {"sum" | "mean" | ""} merged
 * @returns {Strand[]}
 */
function strandsOf(chart, app, merged) {
  const { store, look } = app;
  if (!chart.members) {
    return chart.lines.map((/** @type {any} */ line) => ({
      label: line.label, name: line.series, colour: look.colours[line.colour], dash: line.dashed ? [5, 4] : undefined, read: column(line.series),
    }));
  }
  /** @type {(Strand & {number: number})[]} */
  const members = memberStrands(chart, app);
  if (members.length <= MOST_COLOURED) return members;
  // Lines are ranked afresh only at periods 1, 4, 16, 64..., so that their colours stay calm.
  const period = chart.stacked || store.rows < 2 ? 0 : 4 ** Math.floor(Math.log2(store.rows - 1) / 2);
  members.sort((a, b) => store.series[b.name][period] - store.series[a.name][period]);
  const largest = members.slice(0, MOST_COLOURED).map((member, i) => ({ ...member, colour: look.colours[look.members[i]] }));
  const others = { label: `${members.length - MOST_COLOURED} more`, colour: look.colours.grey };
  if (!merged) return [...largest, ...members.slice(MOST_COLOURED).map((member) => ({ ...member, ...others, faint: true }))];
  const rest = pooled(merged, chart.members, members, largest.map(({ number }) => number));
  return [...largest, { ...others, ...rest, label: merged === "sum" ? others.label : `Mean of ${others.label}` }];
}

/** Works out one figure. */
class FigureMaker {
  /**
   * @param {any} chart
   * @param {Options} options
   * @param {App} app
   */
  constructor(chart, options, app) {
    const { store } = app;
    this.chart = chart;
    this.options = options;
    this.app = app;
    this.log = options.log ?? chart.log;
    /** Another table's industries are not ours. @type {any[]} */
    this.pins = store.pins.filter((pin) => !chart.members || String(pin.members) === String(store.settings.members));
    this.base = options.difference ? this.pins.find((pin) => pin === referencePin(app)) : undefined;
    this.banded = Boolean(app.view.bands) && !options.against;
    this.compared = this.banded || (this.pins.length > 0 && !this.base);
    this.stacked = chart.stacked && !this.compared && !this.base && !this.log && !options.against;
    /** The names of the bands that this figure would draw. @type {string[]} */
    this.wanted = [];
  }

  /**
   * @param {Strand} strand
   * @param {Run} run
   * @returns {Line[]} none if the run lacks the series
   */
  line(strand, run) {
    const value = strand.read(run);
    const x = this.options.against ? column(this.options.against.lines[0].series)(run) : undefined;
    return value && x !== null ? [{ ...strand, rows: run.rows, value, y: value, x }] : [];
  }

  /** @param {Strand} strand */
  live(strand) {
    const [line] = this.line(strand, this.app.store);
    if (!line || !this.base) return line ? [line] : [];
    const theirs = strand.read(this.base) ?? (() => NaN);
    const value = (/** @type {number} */ t) => (this.log ? line.value(t) / theirs(t) : line.value(t) - theirs(t));
    return [{ ...line, value, y: value, rows: Math.min(line.rows, this.base.rows) }];
  }

  /**
   * @param {Strand} strand
   * @param {any[]} pins
   * @returns {Line[]}
   */
  pinned(strand, pins = this.base ? [] : this.pins) {
    return pins.flatMap((pin) => this.line({ ...strand, label: pin.label, ...this.app.look.pin(pin.slot) }, pin));
  }

  /**
   * @param {Pick<Strand, "name" | "colour">} strand
   * @returns {(Band & {pin: number})[]}
   */
  bands(strand) {
    if (!this.banded) return [];
    const { store, look, charts } = this.app;
    const name = this.base ? `${this.log ? "over" : "minus"} ${strand.name}` : strand.name;
    this.wanted.push(name);
    return charts.bands.runs.flatMap((run) => {
      const pin = this.pins.find(({ key }) => key === run.pin);
      const values = run.lines.find((line) => line.name === name)?.values;
      if (!values || (run.pin && !pin)) return [];
      const length = values.length / 3;
      const [low, median, high] = [0, 1, 2].map((i) => values.subarray(i * length, (i + 1) * length));
      const label = pin ? `Median, ${pin.label}` : "Median of seeds";
      const rows = Math.min((length - 1) * run.every, store.settings.lastPeriod) + 1;
      return [{ pin: run.pin, label, colour: pin ? look.pin(pin.slot).colour : strand.colour, every: run.every, rows, low, median, high }];
    });
  }

  /** @returns {Panel[]} */
  panels() {
    const { chart, app } = this;
    // In a panel of its own, the sum of the rest would dwarf the others on their shared axis.
    const strands = strandsOf(chart, app, this.compared ? "mean" : chart.stacked ? "sum" : "");
    if (this.compared && chart.members && !chart.legend && !this.base) return this.panelsByRun(strands);
    if (this.compared) {
      return strands.map((strand) => ({
        title: strands.length > 1 ? strand.label : "",
        live: this.live({ ...strand, dash: undefined }),
        pinned: this.pinned(strand),
        bands: this.bands(strand),
      }));
    }
    const live = strands.flatMap((strand) => this.live(strand));
    if (this.stacked) {
      live.forEach((line, i) => {
        const below = live[i - 1];
        line.area = true;
        line.y = (t) => (line.value(t) || 0) + (below?.y(t) ?? 0);
      });
    }
    return [{ title: "", live, pinned: [], bands: [] }];
  }

  /**
   * Members with no legend have no identity from run to run, so each run gets a panel. The band is of the highest.
   * @param {Strand[]} strands
   * @returns {Panel[]}
   */
  panelsByRun(strands) {
    const { chart, app } = this;
    const bands = this.bands({ ...pooled("max", chart.members, memberStrands(chart, app), []), colour: app.look.colours.grey });
    const bandOf = (/** @type {number} */ key) => bands.filter((band) => band.pin === key);
    return [
      { title: this.pins.length ? "This run" : "", live: strands.flatMap((strand) => this.live(strand)), pinned: [], bands: bandOf(0) },
      ...this.pins.map((pin) => ({ title: pin.label, live: /** @type {Line[]} */ ([]), pinned: strands.flatMap((strand) => this.pinned(strand, [pin])), bands: bandOf(pin.key) })),
    ];
  }

  yAxis() {
    const { chart, base, log } = this;
    if (!base) return { label: chart.axis, log, text: textOf(chart.percent) };
    const level = { value: log ? 1 : 0, ...this.app.look.pin(base.slot) };
    if (log) return { label: `${chart.axis}: ratio to the pinned run`, log, level, text: textOf(false) };
    const text = (/** @type {number} */ value, /** @type {number} */ digits) => (value > 0 ? "+" : "") + textOf(false)(chart.percent ? 100 * value : value, digits);
    return { label: `${chart.axis}: difference${chart.percent ? ", in points" : ""}`, log, level, text };
  }

  marks() {
    const { store, look } = this.app;
    if (this.options.against) return [];
    const marks = store.settings.changes.map(({ period }) => ({ period, colour: look.muted, dash: [3, 3] }));
    const events = this.chart.events ? store.series[this.chart.events.series] : [];
    for (let period = 0; period < Math.min(events.length, store.rows); period++) {
      if (events[period] > 0) marks.push({ period, colour: look.colours.orange, dash: [] });
    }
    return marks;
  }
}

/** @param {boolean} percent */
function textOf(percent) {
  return (/** @type {number} */ value, /** @type {number} */ digits) => valueText(value, percent, digits);
}

/**
 * @param {any} chart
 * @param {Options} options
 * @param {App} app
 * @returns {Figure & {wanted: string[], leftOut: number}} `leftOut` counts the pins that cannot be drawn
 */
export function chartFigure(chart, options, app) {
  const { store, charts } = app;
  const maker = new FigureMaker(chart, options, app);
  const panels = maker.panels();
  const { against, zoom } = options;
  const key = JSON.stringify([
    chart.name, maker.log, maker.base?.key, against?.name, zoom, store.historyKey, maker.banded && charts.bands.key,
    maker.pins.map((pin) => pin.key), store.settings.changes.map((change) => change.period),
    panels.map((panel) => [panel.title, panel.live.map((line) => line.faint || line.label), panel.pinned.length]),
  ]);
  return {
    key, panels, zoom, now: store.period, reached: store.rows - 1, last: store.settings.lastPeriod,
    x: against && { label: against.axis, log: false, text: textOf(against.percent) },
    y: maker.yAxis(), marks: maker.marks(), wanted: maker.wanted, leftOut: store.pins.length - maker.pins.length,
  };
}
