// A panel's place on the canvas, its camera and its axes.

import { clamp, ticks, valueText } from "./dom.js";

/** @import { Look } from "./look.js" */
/** @import { Axis, Panel } from "./scenes.js" */

const GLIDE_MS = 260;

/** The part of a panel in view, as [low, high] for x and y; in powers of ten on a log axis. */
export class Camera {
  manual = false;
  /** @type {number[][]} */
  view = null;
  /** @type {number[][]} */
  target = null;

  /**
   * @param {Panel} panel
   * @param {{x: number, y: number}} [followed]
   */
  aim(panel, followed) {
    const range = (/** @type {Axis} */ axis) => [axis.low, axis.high].map((end) => (axis.log ? Math.log10(Math.max(end, 1e-300)) : end));
    if (!this.manual) this.target = [range(panel.x), range(panel.y)];
    if (followed && (panel.water || this.manual)) {
      const centre = [panel.x.log ? Math.log10(followed.x) : followed.x, panel.y.log ? Math.log10(followed.y) : followed.y];
      if (centre.every(Number.isFinite)) this.target = this.target.map(([low, high], i) => [centre[i] - (high - low) / 2, centre[i] + (high - low) / 2]);
    }
    this.view ??= structuredClone(this.target);
  }

  /**
   * Moves towards the target, faster when it is far off. Returns whether it is still moving.
   * @param {number} elapsed
   */
  glide(elapsed) {
    const gap = Math.max(...this.view.flatMap((range, i) =>
      range.map((end, j) => Math.abs((this.target[i][j] - end) / (range[1] - range[0])))));
    const still = !(gap > 0.002) || gap > 6 || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const share = still ? 1 : 1 - Math.exp((-elapsed / GLIDE_MS) * Math.max(1, gap * 5));
    this.view = this.view.map((range, i) => range.map((end, j) => end + (this.target[i][j] - end) * share));
    return !still;
  }

  /**
   * Zoom by `factor` about a point, and shift; both are given as shares of the view.
   * @param {number} factor
   */
  steer(factor, about = [0.5, 0.5], shift = [0, 0]) {
    const next = this.view.map(([low, high], i) => {
      const span = high - low;
      const start = low + span * (about[i] * (1 - factor) + shift[i]);
      return [start, start + span * factor];
    });
    if (!next.every(([low, high]) => Math.abs(high - low) > 1e-6 * Math.abs(high) && Math.abs(high - low) < 1e38)) return;
    this.manual = true;
    this.view = next;
    this.target = structuredClone(next);
  }
}

/** Maps a panel's data to pixels, within `cell`. */
export class PanelFrame {
  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {Panel} panel
   * @param {Camera} camera
   * @param {Record<"left" | "top" | "width" | "height", number>} cell
   * @param {Look} look
   * @param {number} markerScale
   */
  constructor(ctx, panel, camera, cell, look, markerScale) {
    this.panel = panel;
    this.camera = camera;
    this.markerScale = markerScale;
    this.boxed = !panel.water && Boolean(panel.axes || panel.x.label); // a sea or a network has no edges
    const widest = (/** @type {string[]} */ names) => Math.max(0, ...names.map((name) => textWidth(ctx, name) + 1));
    const labelRoom = (/** @type {Axis} */ axis) => (axis.label ? look.size * 1.5 : 0);
    this.nameRoom = Math.min(widest(panel.y.names), cell.width * 0.26);
    const slanted = widest(panel.x.names) * panel.x.names.length > cell.width * 0.72;
    this.slantRoom = slanted ? Math.min(widest(panel.x.names), cell.height * 0.24) : 0;
    const left = panel.axes ? labelRoom(panel.y) + (this.nameRoom ? this.nameRoom + 8 : look.size * 3.3) : 2;
    const bottom = panel.axes ? labelRoom(panel.x) + look.size * 1.6 + this.slantRoom * 0.72 : 2;
    const top = panel.title ? look.size * 1.9 : 4;
    this.cellEnd = cell.left + cell.width;
    this.left = cell.left + left;
    this.top = cell.top + top;
    this.width = Math.max(20, cell.width - left - (panel.axes ? 8 : 2));
    this.height = Math.max(20, cell.height - top - bottom);
    this.ranges = structuredClone(camera.view);
    if (panel.equal) this.equalise();
    const [[x0, x1], [y0, y1]] = this.ranges;
    const [xUnit, yUnit] = [this.width / (x1 - x0), this.height / (y1 - y0)];
    this.x = (/** @type {number} */ x) => this.left + ((panel.x.log ? Math.log10(x) : x) - x0) * xUnit;
    this.y = (/** @type {number} */ y) => this.top + this.height - ((panel.y.log ? Math.log10(y) : y) - y0) * yUnit;
  }

  /** One unit is as long on both axes. A grid keeps its edges; anything else spreads out to fill the cell. */
  equalise() {
    const spans = this.ranges.map(([low, high]) => Math.abs(high - low));
    const unit = Math.min(this.width / spans[0], this.height / spans[1]);
    if (!this.boxed) {
      const stretch = [this.width / unit / spans[0], this.height / unit / spans[1]];
      this.ranges = this.ranges.map(([low, high], i) => [-1, 1].map((side) => (low + high + side * (high - low) * stretch[i]) / 2));
      return;
    }
    this.left += (this.width - spans[0] * unit) / 2;
    this.top += (this.height - spans[1] * unit) / 2;
    [this.width, this.height] = [spans[0] * unit, spans[1] * unit];
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} margin
   */
  holds(x, y, margin) {
    return x >= this.left - margin && x <= this.left + this.width + margin && y >= this.top - margin && y <= this.top + this.height + margin;
  }

  /**
   * A pixel as data, for an axis that is not logarithmic.
   * @param {number} x
   * @param {number} y
   */
  data(x, y) {
    const [[x0, x1], [y0, y1]] = this.ranges;
    return [x0 + ((x - this.left) / this.width) * (x1 - x0), y1 - ((y - this.top) / this.height) * (y1 - y0)];
  }

  /**
   * [position in data, text] for each tick of axis 0 (x) or 1 (y).
   * @param {number} which
   * @param {Look} look
   * @returns {[number, string][]}
   */
  ticksOf(which, look) {
    const axis = which ? this.panel.y : this.panel.x;
    const [low, high] = this.ranges[which].toSorted((a, b) => a - b);
    const pixels = which ? this.height : this.width;
    if (!axis.names.length) {
      const values = ticks(low, high, clamp(pixels / look.size / (which ? 5 : 7), 2, 10), axis.log).map((at) => (axis.log ? 10 ** at : at));
      return values.map((value) => [value, valueText(value, axis.percent, 5)]);
    }
    const every = Math.ceil((look.size * (which ? 1.15 : 1.5) * (high - low)) / pixels);
    return [...axis.names.entries()].filter(([i]) => i >= low && i <= high && i % every === 0);
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {Look} look
   */
  drawAxes(ctx, look) {
    const { panel, left, top, width, height } = this;
    ctx.fillStyle = panel.water ? look.water : look.surface;
    ctx.fillRect(left, top, width, height);
    if (panel.title) {
      ctx.font = `600 ${look.font}`;
      ctx.fillStyle = look.ink;
      ctx.textAlign = "left";
      ctx.fillText(shorten(ctx, panel.title, this.cellEnd - left), left, top - look.size * 0.8);
      ctx.font = look.font;
    }
    ctx.strokeStyle = look.line;
    ctx.lineWidth = 1;
    if (this.boxed) ctx.strokeRect(Math.round(left) - 0.5, Math.round(top) - 0.5, Math.round(width) + 1, Math.round(height) + 1);
    if (!panel.axes) return;
    /** @type {(axis: Axis, x: number, y: number, across: number, down: number) => void} */
    const gridLine = (axis, x, y, across, down) => {
      ctx.fillStyle = panel.water ? look.surface : look.line;
      ctx.globalAlpha = axis.names.length ? 0 : 0.55;
      ctx.fillRect(Math.round(x), Math.round(y), Math.round(across), Math.round(down));
      ctx.globalAlpha = 1;
      ctx.fillStyle = look.muted;
    };
    /** @type {(text: string, x: number, y: number, angle: number) => void} */
    const turned = (text, x, y, angle) => {
      ctx.save();
      ctx.translate(x, y);
      ctx.rotate(angle);
      ctx.fillText(text, 0, 0);
      ctx.restore();
    };
    ctx.textAlign = "right";
    for (const [value, text] of this.ticksOf(1, look)) {
      gridLine(panel.y, left, this.y(value), width, 1);
      ctx.fillText(shorten(ctx, text, this.nameRoom || Infinity), left - 5, clamp(this.y(value), look.size / 2, Infinity));
    }
    ctx.textAlign = this.slantRoom ? "right" : "center";
    for (const [value, text] of this.ticksOf(0, look)) {
      gridLine(panel.x, this.x(value), top, 1, height);
      const x = this.slantRoom ? this.x(value) : Math.min(this.x(value), left + width + 7 - ctx.measureText(text).width / 2);
      turned(shorten(ctx, text, this.slantRoom || Infinity), x, top + height + look.size * 0.9, this.slantRoom ? -Math.PI / 4 : 0);
    }
    ctx.textAlign = "center";
    ctx.fillStyle = look.muted;
    ctx.fillText(shorten(ctx, panel.x.label, width + 16), left + width / 2, top + height + look.size * 2.3 + this.slantRoom * 0.72);
    turned(shorten(ctx, panel.y.label, height + 16), left - (this.nameRoom ? this.nameRoom + 8 : look.size * 3.3) - look.size * 0.7, top + height / 2, -Math.PI / 2);
  }
}

const widths = new Map();

/**
 * Measuring a hundred labels in every frame would be slow.
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} text
 */
function textWidth(ctx, text) {
  const key = `${ctx.font} ${text}`;
  if (widths.size > 5000) widths.clear();
  if (!widths.has(key)) widths.set(key, ctx.measureText(text).width);
  return widths.get(key);
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} text
 * @param {number} room
 */
export function shorten(ctx, text, room) {
  if (room === Infinity) return text;
  const width = textWidth(ctx, text);
  return width <= room ? text : `${text.slice(0, Math.max(1, Math.floor((text.length * room) / width) - 2))}…`;
}
