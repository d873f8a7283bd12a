// Lines against time, or against another series, in one panel or in small multiples on shared axes.
//
// While a run plays only the newest strip of each panel is painted, so a frame costs the same in
// period 10 and in period 10,000. All of it is painted again when a range moves by a notch.

import { clamp, el, ticks } from "./dom.js";
import { shorten } from "./frame.js";
import { paintPanel } from "./plot_lines.js";
import { Scales, gridColumns } from "./plot_scales.js";

/** @import { Look } from "./look.js" */

/**
 * @typedef {object} Line
 * @property {string} label
 * @property {string} colour
 * @property {number} rows the periods that it has, from 0
 * @property {(period: number) => number} value NaN in a gap
 * @property {(period: number) => number} y the value, or the top of its part of a stack
 * @property {(period: number) => number} [x] in place of the period
 * @property {number[]} [dash]
 * @property {boolean} [area]
 * @property {boolean} [faint]
 */

/**
 * Its three arrays hold every `every`th period.
 * @typedef {{label: string, colour: string, rows: number, every: number} & Record<"low" | "median" | "high", ArrayLike<number>>} Band
 */

/** @typedef {{title: string, live: Line[], pinned: Line[], bands: Band[]}} Panel */

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {boolean} log
 * @property {(value: number, digits: number) => string} text
 * @property {{value: number, colour: string, dash: number[]}} [level] a rule to draw across
 */

/**
 * @typedef {object} Figure
 * @property {string} key changes whenever anything does, but for `now` and the lines' growing
 * @property {Panel[]} panels
 * @property {Axis} [x] time, if there is none
 * @property {Axis} y
 * @property {number[]} [zoom] the first and last period in view
 * @property {number} now the period on screen
 * @property {number} reached the latest period played
 * @property {number} last the run's last period
 * @property {{period: number, colour: string, dash: number[]}[]} marks
 */

/**
 * A panel's place, in CSS pixels.
 * @typedef {Record<"left" | "top" | "width" | "height" | "stride" | "dot", number>
 *   & Record<"x" | "y", (value: number) => number> & {panel: Panel, time: number[], rules: number[]}} Cell
 */

/**
 * About `wanted` values to mark on an axis, and enough of them to show its scale.
 * @param {Axis} axis
 * @param {number[]} range
 * @param {number} wanted
 */
function marked({ log }, [low, high], wanted) {
  const few = ticks(low, high, wanted, log);
  return (few.length < 2 ? ticks(low, high, wanted * 1.9, log) : few).map((at) => (log ? 10 ** at : at));
}

export class Plot {
  /** @type {Cell[]} */
  cells = [];
  /** Where each line ended when it was last painted. @type {number[]} */
  ends = [];
  size = [0, 0];
  painted = "";

  constructor() {
    /** @type {HTMLCanvasElement} */
    this.canvas = el("canvas");
    this.element = el("div.plot", { role: "img" }, this.canvas);
    this.element.plot = this;
    this.resizer = new ResizeObserver(([entry]) => {
      this.size = [Math.floor(entry.contentRect.width), Math.floor(entry.contentRect.height)];
      if (this.figure) this.show(this.figure, this.look);
    });
    this.resizer.observe(this.element);
  }

  /** What is plotted, for a test to read back: the periods, the pinned lines, and the live ones last to first. */
  get data() {
    const { panels, y } = this.figure;
    const lines = [...panels.flatMap((panel) => panel.pinned), ...panels.flatMap((panel) => panel.live).reverse()];
    const rows = lines.map((line) => Array.from({ length: line.rows }, (_, t) => (y.log ? Math.log10(line.y(t)) : line.y(t))));
    return [Array.from({ length: this.ranges.time[1] + 1 }, (_, t) => t), ...rows];
  }

  /**
   * @param {Figure} figure
   * @param {Look} look
   */
  show(figure, look) {
    /** @type {Figure} */
    this.figure = figure;
    /** @type {Look} */
    this.look = look;
    if (this.scales?.key !== figure.key) this.scales = new Scales(figure);
    this.ranges = this.scales.ranges(figure);
    if (!this.size[0] || !this.size[1]) return;
    const lines = figure.panels.flatMap((panel) => [...panel.live, ...panel.pinned]);
    const ends = [figure.now, figure.reached, ...lines.map((line) => line.rows - 1)];
    const moved = ends.flatMap((end, i) => (end === this.ends[i] ? [] : [end, this.ends[i]]));
    const painted = JSON.stringify([figure.key, look.key, this.ranges, this.size, devicePixelRatio, figure.now < figure.reached]);
    if (painted !== this.painted || (figure.x && moved.length)) this.paintAll();
    else if (moved.length) this.paintPanels(Math.min(...moved), Math.max(...moved));
    this.ends = ends;
    this.painted = painted;
  }

  paintAll() {
    const { canvas, look } = this;
    const pixels = this.size.map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    [canvas.style.width, canvas.style.height] = this.size.map((length) => `${length}px`);
    const ctx = canvas.getContext("2d", { alpha: false });
    ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    ctx.fillStyle = look.surface;
    ctx.fillRect(0, 0, this.size[0] + 1, this.size[1] + 1);
    ctx.font = look.font;
    ctx.textBaseline = "middle";
    this.layOut(ctx);
    this.paintPanels(-Infinity, Infinity);
  }

  /**
   * Places the panels, and writes all the text: none of it lies inside one.
   * @param {CanvasRenderingContext2D} ctx
   */
  layOut(ctx) {
    const { figure, look, ranges } = this;
    const { size } = look;
    const count = figure.panels.length;
    const titleRoom = figure.panels.some((panel) => panel.title) ? size * 1.25 + 6 : 6;
    const [gap, below] = [size * 1.3, size * (figure.x ? 3 : 1.5) + 2];
    const columns = gridColumns(count, this.size[0] - size * 4.4, this.size[1] - below, titleRoom);
    const rows = Math.max(1, Math.ceil(count / columns));
    const rowHeight = (this.size[1] - below) / rows;
    const height = Math.max(8, Math.floor(rowHeight - titleRoom - (rows > 1 ? 5 : 0)));
    const yTicks = marked(figure.y, ranges.y, clamp(height / size / 2.8, 2, 7));
    const left = Math.round(size * 1.4 + 7 + Math.max(size * 2.2, ...yTicks.map((y) => ctx.measureText(figure.y.text(y, 5)).width)));
    const width = Math.max(8, Math.floor((this.size[0] - left - 8 - gap * (columns - 1)) / columns));
    const xAxis = figure.x ?? { label: "", log: false, text: String };
    const xTicks = marked(xAxis, ranges.x, clamp(width / size / (figure.x ? 8 : 5.5), 1.6, 9)).filter((x) => figure.x || Number.isInteger(x));
    const scale = (/** @type {Axis} */ axis, /** @type {number[]} */ [low, high], /** @type {number} */ start, /** @type {number} */ length) =>
      (/** @type {number} */ value) => start + (((axis.log ? Math.log10(value) : value) - low) / (high - low)) * length;

    this.cells = figure.panels.map((panel, i) => {
      const [x, y] = [Math.round(left + (i % columns) * (width + gap)), Math.round(Math.floor(i / columns) * rowHeight + titleRoom)];
      const place = { x: scale(xAxis, ranges.x, x, width), y: scale(figure.y, ranges.y, y + height, -height) };
      const stride = figure.x ? 1 : Math.max(1, Math.floor((ranges.time[1] - ranges.time[0]) / width / 1.5));
      const dot = Math.min(size * 0.28, 4);
      return { panel, left: x, top: y, width, height, ...place, stride, dot, time: ranges.time, rules: yTicks.map(place.y) };
    });
    this.cells.forEach((cell, i) => {
      ctx.textAlign = "left";
      ctx.fillStyle = look.ink;
      ctx.fillText(shorten(ctx, cell.panel.title, width + gap - 3), cell.left, cell.top - 5 - size * 0.55);
      ctx.fillStyle = look.muted;
      ctx.textAlign = "right";
      if (i % columns === 0) for (const y of yTicks) ctx.fillText(figure.y.text(y, 5), left - 7, Math.max(cell.y(y), size / 2));
      if (i < (rows - 1) * columns) return;
      ctx.textAlign = "center";
      let clear = -Infinity;
      for (const x of xTicks) {
        const text = xAxis.text(x, 5);
        const half = ctx.measureText(text).width / 2;
        const middle = clamp(cell.x(x), cell.left + half - 4, cell.left + width - half + (columns > 1 ? 0 : 6));
        if (middle - half < clear) continue; // it would run into its neighbour
        ctx.fillText(text, middle, cell.top + height + 5 + size * 0.55);
        clear = middle + half + size * 0.7;
      }
    });
    const bottom = Math.round((rows - 1) * rowHeight + titleRoom) + height;
    ctx.fillStyle = look.muted;
    ctx.textAlign = figure.x ? "center" : "right";
    if (figure.x) ctx.fillText(figure.x.label, (left + this.size[0]) / 2, bottom + size * 2.3);
    else ctx.fillText("Period", left - 10, bottom + 5 + size * 0.8);
    ctx.save();
    ctx.textAlign = "center";
    ctx.translate(size * 0.7, bottom / 2);
    ctx.rotate(-Math.PI / 2);
    ctx.fillText(shorten(ctx, figure.y.label, bottom), 0, 0);
    ctx.restore();
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  paintPanels(from, to) {
    const { figure, look } = this;
    const ctx = this.canvas.getContext("2d");
    const snap = (/** @type {number} */ at) => Math.round(at * devicePixelRatio) / devicePixelRatio;
    this.cells.forEach((cell, i) => {
      cell.panel = figure.panels[i];
      const [first, last] = cell.time;
      const left = figure.x ? cell.left - 5 : snap(Math.max(cell.left, cell.x(from) - 2) - 5);
      const right = figure.x ? cell.left + cell.width + 5 : snap(Math.min(cell.left + cell.width, cell.x(to) + 2) + 5);
      if (right <= left) return;
      const margin = Math.ceil((12 * (last - first)) / cell.width) + 2 * cell.stride;
      const periods = [Math.max(first, from - margin), Math.min(figure.x ? figure.now : last, last, to + margin)];
      ctx.save();
      ctx.beginPath();
      ctx.rect(left, snap(cell.top - 4), right - left, snap(cell.height + 8));
      ctx.clip();
      ctx.fillStyle = look.surface;
      ctx.fill();
      paintPanel(ctx, figure, cell, periods, look);
      ctx.restore();
    });
  }

  /**
   * The panel under a pixel, and the period there.
   * @param {number} x
   * @param {number} y
   */
  find(x, y) {
    const away = (/** @type {Cell} */ cell) => Math.hypot(x - clamp(x, cell.left, cell.left + cell.width), y - clamp(y, cell.top, cell.top + cell.height));
    const cell = this.cells.toSorted((a, b) => away(a) - away(b))[0];
    if (!cell) return null;
    const [first, last] = cell.time;
    if (!this.figure.x) return { cell, period: Math.round(first + clamp((x - cell.left) / cell.width, 0, 1) * (last - first)) };
    let [period, nearest] = [first, Infinity];
    for (const line of cell.panel.live) {
      for (let t = first; t <= Math.min(last, this.figure.now); t++) {
        const distance = Math.hypot(cell.x(line.x(t)) - x, cell.y(line.y(t)) - y);
        if (distance < nearest) [period, nearest] = [t, distance];
      }
    }
    return { cell, period };
  }

  close() {
    this.resizer.disconnect();
  }
}
