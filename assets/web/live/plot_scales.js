// A plot's ranges, and the grid of its panels. Ranges move in notches: calm to watch, and cheap to draw.

import { roundStep } from "./dom.js";

/** @import { Axis, Figure } from "./plot.js" */

const TIME_NOTCHES = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];
const PANEL_SHAPE = 1.4; // the best width of a small multiple, over its height

/** The least and the greatest of some values; on a log axis, of their powers of ten. */
class Extent {
  low = Infinity;
  high = -Infinity;
  /** Whether a log axis had to leave a value out. */
  lost = false;

  /** @param {Axis} axis */
  constructor(axis) {
    this.log = axis.log;
    if (axis.level) this.add(axis.level.value);
  }

  /** @param {number} value */
  add(value) {
    this.lost ||= this.log && value <= 0;
    const at = this.log ? Math.log10(value) : value;
    if (!Number.isFinite(at)) return;
    if (at < this.low) this.low = at;
    if (at > this.high) this.high = at;
  }

  /** With a little air, out to round numbers. */
  range() {
    const { low, high, log } = this;
    if (low > high) return [0, 1];
    const varies = high - low > 1e-9 * Math.max(Math.abs(high), 1e-3);
    const air = varies ? (high - low) * 0.04 : (log ? 0.2 : Math.abs(high) * 0.1) || 1;
    const step = roundStep((high - low + 2 * air) / 14);
    const bottom = Math.floor((low - air) / step) * step;
    const top = Math.ceil((high + air) / step) * step;
    if (log || low < 0 || !varies) return [low > 0 && !log ? Math.max(0, bottom) : bottom, top];
    return [Math.max(0, bottom), high <= 1 ? Math.min(1, top) : top]; // a share stays within 0 and 1
  }
}

/** Keeps up with a figure's lines as they grow, looking at each value once. */
export class Scales {
  /** @param {Figure} figure */
  constructor(figure) {
    this.key = figure.key;
    this.x = figure.x && new Extent(figure.x);
    this.y = new Extent(figure.y);
    /** The rows looked at, for each line. @type {number[]} */
    this.seen = [];
    const [first, last] = figure.zoom ?? [0, Infinity];
    for (const band of figure.panels.flatMap((panel) => panel.bands)) {
      for (let i = Math.ceil(first / band.every); i * band.every <= Math.min(last, band.rows - 1); i++) {
        this.y.add(band.low[i]);
        this.y.add(band.high[i]);
      }
    }
  }

  /**
   * @param {Figure} figure
   * @returns {{time: number[], x: number[], y: number[]}} each as [low, high]
   */
  ranges(figure) {
    const [first, last] = figure.zoom ?? [0, Infinity];
    const lines = figure.panels.flatMap((panel) => [...panel.live, ...panel.pinned]);
    lines.forEach((line, i) => {
      for (let t = this.seen[i] ?? first; t < line.rows && t <= last; t++) {
        this.y.add(line.y(t));
        this.x?.add(line.x(t));
      }
      this.seen[i] = Math.max(first, line.rows);
    });
    const rows = [...lines, ...figure.panels.flatMap((panel) => panel.bands)].map((line) => line.rows);
    const time = figure.zoom ?? [0, timeEnd(Math.max(figure.now + 1, ...rows) - 1, figure.last)];
    const stacked = lines.some((line) => line.area);
    const y = stacked ? [Math.min(0, this.y.low), stackTop(this.y.high)] : this.y.range();
    return { time, x: this.x?.range() ?? time, y };
  }
}

/**
 * Shares that add up to 1 fill the plot, whatever their rounding.
 * @param {number} high
 */
function stackTop(high) {
  if (!(high > 0)) return 1;
  const step = roundStep(high / 14);
  return Math.ceil(high / step - 1e-6) * step;
}

/**
 * The time axis ends a little after `reached`, so the lines always fill three quarters of it.
 * @param {number} reached
 * @param {number} last the run's last period
 */
export function timeEnd(reached, last) {
  const least = Math.max(reached, 10);
  const unit = 10 ** Math.floor(Math.log10(least));
  const end = Math.round(unit * TIME_NOTCHES.find((notch) => notch * unit >= least));
  return Math.max(1, reached, Math.min(end, last));
}

/**
 * The number of columns that gives `count` panels the best shape.
 * @param {number} count
 * @param {number} width
 * @param {number} height
 * @param {number} titleRoom
 */
export function gridColumns(count, width, height, titleRoom, shape = PANEL_SHAPE) {
  const size = (/** @type {number} */ columns) => Math.min(width / columns / shape, height / Math.ceil(count / columns) - titleRoom);
  const choices = Array.from({ length: Math.max(count, 1) }, (_, i) => i + 1);
  return choices.reduce((best, next) => (size(next) > size(best) ? next : best));
}
