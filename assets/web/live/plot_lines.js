// Paints the inside of one panel of a plot, from one period to another.

import { drawMarker } from "./layers.js";

/** @import { Look } from "./look.js" */
/** @import { Band, Cell, Figure, Line } from "./plot.js" */

/**
 * Adds a line to the path. Where periods outnumber pixels, each few give only their lowest and highest.
 * @param {CanvasRenderingContext2D} ctx
 * @param {Line} line
 * @param {Cell} cell
 * @param {number[]} periods the first and the last
 * @returns {number} how long the line is before the first, for its dashes to carry on from
 */
function trace(ctx, line, cell, [from, to]) {
  const { stride } = cell;
  const last = Math.min(to, line.rows - 1);
  const start = line.dash ? cell.time[0] : from;
  let [before, penX, penY, down] = [0, NaN, NaN, false];
  const visit = (/** @type {number} */ t, /** @type {number} */ x, /** @type {number} */ y) => {
    const known = Number.isFinite(x + y);
    if (known && t + stride > from) {
      if (!down) ctx.moveTo(x - 0.6, y); // a value between two gaps still shows
      ctx.lineTo(x, y);
    }
    if (!down) before = known ? before + (Math.hypot(x - penX, y - penY) || 0) : before;
    down = known && t + stride > from;
    [penX, penY] = [x, y];
  };
  for (let t = start - (start % stride); t <= last; t += stride) {
    let low = line.y(t);
    let high = low;
    for (let next = t + 1; next < t + stride && next < line.rows; next++) {
      const value = line.y(next);
      if (value < low || Number.isNaN(low)) low = value;
      if (value > high || Number.isNaN(high)) high = value;
    }
    const x = cell.x(line.x ? line.x(t) : t);
    if (high !== low && !line.area) visit(t, x, cell.y(low));
    visit(t, x, cell.y(high));
  }
  return before;
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Line} line
 * @param {Cell} cell
 * @param {number[]} periods
 * @param {number} width
 */
function paintLine(ctx, line, cell, periods, width) {
  ctx.beginPath();
  ctx.lineDashOffset = trace(ctx, line, cell, periods);
  ctx.strokeStyle = ctx.fillStyle = line.colour;
  if (line.area) {
    const first = periods[0] - (periods[0] % cell.stride);
    if (first >= line.rows) return;
    ctx.lineTo(cell.x(Math.min(periods[1], line.rows - 1)), cell.top + cell.height);
    ctx.lineTo(cell.x(first) - 0.6, cell.top + cell.height);
    ctx.fill();
    return;
  }
  ctx.lineWidth = line.faint ? 0.5 : width;
  ctx.setLineDash((line.dash ?? []).map((length) => length * Math.max(1, width / 1.5)));
  ctx.stroke();
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Band} band
 * @param {Cell} cell
 * @param {number[]} periods
 */
function paintBand(ctx, band, cell, [from, to]) {
  const step = Math.ceil(cell.stride / band.every);
  const last = Math.floor(Math.min(to + step * band.every, band.rows - 1) / band.every);
  const points = (/** @type {ArrayLike<number>} */ values) => {
    const found = [];
    for (let i = Math.floor(from / band.every / step) * step; i <= last; i += step) {
      const y = cell.y(values[i]);
      // On a log scale, an edge at zero or below is off the bottom.
      if (!Number.isNaN(values[i])) found.push([cell.x(i * band.every), Number.isFinite(y) ? y : cell.top + cell.height]);
    }
    return found;
  };
  const path = (/** @type {number[][]} */ corners) => {
    ctx.beginPath();
    for (const [x, y] of corners) ctx.lineTo(x, y);
  };
  ctx.fillStyle = ctx.strokeStyle = band.colour;
  ctx.globalAlpha = 0.16;
  path([...points(band.high), ...points(band.low).reverse()]);
  ctx.fill();
  ctx.globalAlpha = 0.55;
  ctx.lineWidth = 1;
  path(points(band.median));
  ctx.stroke();
  ctx.globalAlpha = 1;
}

/**
 * A rule across the panel, with a notch above it.
 * @param {CanvasRenderingContext2D} ctx
 * @param {Figure["marks"][number]} mark
 * @param {Cell} cell
 */
function paintMark(ctx, { period, colour, dash }, { x: place, top, height }) {
  const x = Math.round(place(period)) + 0.5;
  ctx.strokeStyle = ctx.fillStyle = colour;
  ctx.lineWidth = 1;
  ctx.lineDashOffset = 0;
  ctx.setLineDash(dash);
  ctx.beginPath();
  ctx.moveTo(x, top);
  ctx.lineTo(x, top + height);
  ctx.stroke();
  ctx.beginPath();
  for (const [dx, dy] of [[-3, -4], [3, -4], [0, 1]]) ctx.lineTo(x + dx, top + dy);
  ctx.fill();
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Figure} figure
 * @param {Cell} cell
 * @param {number[]} periods
 * @param {Look} look
 */
export function paintPanel(ctx, figure, cell, periods, look) {
  const { panel, left, top, width, height } = cell;
  const within = (/** @type {number} */ period) => period >= periods[0] && period <= periods[1];
  const crowded = figure.x || cell.time[1] - cell.time[0] > 1.5 * width;
  const thickness = look.size / (crowded ? 9.5 : 7);
  ctx.fillStyle = look.line;
  for (const y of cell.rules) ctx.fillRect(left, Math.round(y), width, 1);
  ctx.lineJoin = "bevel";
  for (const band of panel.bands) paintBand(ctx, band, cell, periods);
  const { level } = figure.y;
  if (level) {
    ctx.strokeStyle = level.colour;
    ctx.lineWidth = 1.2;
    ctx.setLineDash(level.dash);
    ctx.beginPath();
    for (const x of [left, left + width]) ctx.lineTo(x, cell.y(level.value));
    ctx.stroke();
  }
  for (const line of panel.pinned) {
    ctx.globalAlpha = 0.3; // under the dashes, so that a jagged line still reads as one
    paintLine(ctx, { ...line, dash: undefined }, cell, periods, thickness * 0.9);
    ctx.globalAlpha = 1;
    paintLine(ctx, line, cell, periods, thickness * 0.9);
  }
  // The first line goes on top, and the top of a stack at the back.
  for (const line of panel.live.toReversed()) paintLine(ctx, line, cell, periods, thickness);
  for (const mark of figure.marks) if (within(mark.period)) paintMark(ctx, mark, cell);
  if (figure.now < figure.reached && !figure.x) { // after a rewind, a veil over what has not happened yet
    const x = Math.max(left, cell.x(figure.now));
    ctx.globalAlpha = 0.55;
    ctx.fillStyle = look.surface;
    ctx.fillRect(x, top, Math.max(0, left + width - x) + 2, height);
    ctx.globalAlpha = 1;
    if (within(figure.now)) paintMark(ctx, { period: figure.now, colour: look.accent, dash: [] }, cell);
  }
  for (const line of [...(figure.x ? panel.pinned : []), ...panel.live]) {
    if (line.area || line.faint || figure.now >= line.rows || !within(figure.now)) continue;
    ctx.fillStyle = line.colour;
    drawMarker(ctx, "circle", cell.x(line.x ? line.x(figure.now) : figure.now), cell.y(line.y(figure.now)), cell.dot);
  }
}
