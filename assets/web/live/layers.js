// Draws a scene's layers (see `models/core/views.py`) on a canvas, through a `PanelFrame`.

import { clamp, el, numberText } from "./dom.js";
import { RAMP_STEPS, swatch } from "./look.js";

/** @import { PanelFrame } from "./frame.js" */
/** @import { Look } from "./look.js" */
/** @import { Scale } from "./scenes.js" */

/** One value for all, or one each. @type {(values: ArrayLike<number>, i: number) => number} */
export const nth = (values, i) => values[values.length === 1 ? 0 : i];

/** @param {number} corners */
function polygon(corners, inner = 1) {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, reach] = [(2 * Math.PI * i) / corners, i % 2 ? inner : 1];
    return [1.25 * reach * Math.sin(angle), -1.25 * reach * Math.cos(angle)];
  });
}

/** @type {Record<string, number[][]>} */
const OUTLINES = { triangle: polygon(3), diamond: polygon(4), star: polygon(10, 0.45) };

/**
 * One marker, in the context's fill colour.
 * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} ctx
 * @param {string} shape
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function drawMarker(ctx, shape, x, y, radius) {
  if (shape === "square") return ctx.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  ctx.beginPath();
  if (shape in OUTLINES) for (const [dx, dy] of OUTLINES[shape]) ctx.lineTo(x + dx * radius, y + dy * radius);
  else if (shape !== "cross") ctx.arc(x, y, radius, 0, 2 * Math.PI);
  else for (const side of [-radius, radius]) ctx.moveTo(x - radius, y + side), ctx.lineTo(x + radius, y - side);
  if (shape !== "ring" && shape !== "cross") return ctx.fill();
  ctx.strokeStyle = ctx.fillStyle;
  ctx.lineWidth = 1.5;
  ctx.stroke();
}

/** Small markers are stamped from cached pictures: a thousand paths a frame are too slow without a GPU. */
const stampSets = new Map();

/**
 * Returns `stamp(colour, x, y, radius)` for one shape. It draws in device pixels.
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} shape
 * @returns {(colour: string, x: number, y: number, radius: number) => void}
 */
function stamper(ctx, shape) {
  const ratio = devicePixelRatio;
  const key = `${shape} ${ratio}`;
  if (!stampSets.has(key)) stampSets.set(key, {});
  const byColour = stampSets.get(key);
  const cut = (/** @type {string} */ colour, /** @type {number} */ radius) => {
    const side = 2 * Math.ceil((radius * 1.25 + 1) * ratio);
    const pen = new OffscreenCanvas(side, side).getContext("2d");
    pen.scale(ratio, ratio);
    pen.fillStyle = colour;
    drawMarker(pen, shape, side / 2 / ratio, side / 2 / ratio, radius);
    return { picture: pen.canvas.transferToImageBitmap(), half: side / 2 };
  };
  return (colour, x, y, radius) => {
    const quarters = Math.round(radius * 4);
    const { picture, half } = ((byColour[colour] ??= [])[quarters] ??= cut(colour, quarters / 4));
    ctx.drawImage(picture, Math.round(x * ratio) - half, Math.round(y * ratio) - half);
  };
}

/** @type {Record<string, (ctx: CanvasRenderingContext2D, layer: any, frame: PanelFrame, look: Look, scale: Scale) => void>} */
export const LAYERS = {
  Points(ctx, layer, frame, look, scale) {
    /** @type {[string, number, number, number][]} */
    const small = [];
    for (let i = 0; i < layer.x.length; i++) {
      const [x, y, radius] = [frame.x(layer.x[i]), frame.y(layer.y[i]), nth(layer.size, i) * frame.markerScale];
      if (!frame.holds(x, y, radius * 1.3) || !(radius > 0)) continue;
      const colour = layer.values ? look.ramp[look.step(layer.values[i], scale)] : look.colours[layer.colour];
      if (radius < (layer.shape === "ring" ? 12 : 5)) {
        small.push([colour, x, y, radius]);
        continue;
      }
      ctx.fillStyle = colour;
      drawMarker(ctx, layer.shape, x, y, radius);
      if (["square", "ring", "cross"].includes(layer.shape)) continue;
      ctx.strokeStyle = layer.values ? look.muted : look.surface;
      ctx.lineWidth = 1;
      ctx.stroke();
    }
    const stamp = stamper(ctx, layer.shape);
    ctx.save();
    ctx.resetTransform();
    for (const marker of small) stamp(...marker);
    ctx.restore();
    ctx.globalAlpha = 1;
    if (layer.texts?.length) drawNames(ctx, layer, frame, look);
  },

  Links(ctx, layer, frame, look) {
    ctx.strokeStyle = ctx.fillStyle = look.colours[layer.colour];
    for (let i = 0; i < layer.x.length; i++) {
      const [x, y, x2, y2] = [frame.x(layer.x[i]), frame.y(layer.y[i]), frame.x(layer.x2[i]), frame.y(layer.y2[i])];
      const width = nth(layer.width, i);
      if (!(width > 0)) continue;
      ctx.lineWidth = width;
      ctx.beginPath();
      ctx.moveTo(x, y);
      ctx.lineTo(x2, y2);
      ctx.stroke();
      if (!layer.arrows) continue;
      // The head sits short of the end, which a marker usually covers.
      const [angle, size] = [Math.atan2(y2 - y, x2 - x), 6 + width * 1.6];
      const [tipX, tipY] = [x + (x2 - x) * 0.68, y + (y2 - y) * 0.68];
      ctx.beginPath();
      ctx.moveTo(tipX, tipY);
      for (const turn of [-0.45, 0.45]) ctx.lineTo(tipX - size * Math.cos(angle + turn), tipY - size * Math.sin(angle + turn));
      ctx.fill();
    }
  },

  Curve(ctx, layer, frame, look) {
    const points = Array.from(layer.x, (x, i) => [frame.x(x), frame.y(layer.y[i])]).filter(([x, y]) => Number.isFinite(x + y));
    if (!points.length) return;
    ctx.strokeStyle = ctx.fillStyle = look.colours[layer.colour];
    ctx.lineWidth = layer.dashed ? 1.3 : 2;
    ctx.setLineDash(layer.dashed ? [6, 4] : []);
    ctx.beginPath();
    for (const [x, y] of points) ctx.lineTo(x, y);
    ctx.stroke();
    ctx.setLineDash([]);
    if (!layer.filled) return;
    for (const [x] of [points.at(-1), points[0]]) ctx.lineTo(x, frame.top + frame.height);
    ctx.globalAlpha = 0.2;
    ctx.fill();
  },

  /** Made in the browser, by `histograms`. */
  Bars(ctx, layer, frame) {
    ctx.fillStyle = layer.colour;
    ctx.globalAlpha = 0.85;
    for (let i = 0; i < layer.heights.length; i++) {
      const [left, right, top] = [frame.x(layer.edges[i]), frame.x(layer.edges[i + 1]), frame.y(layer.heights[i])];
      ctx.fillRect(Math.round(left), top, Math.max(1, Math.round(right) - Math.round(left) - 1), frame.y(0) - top);
    }
  },

  Cells(ctx, layer, frame, look, scale) {
    const [rows, columns] = layer.shape;
    const painted = `${look.key} ${scale.low} ${scale.high}`;
    if (layer.painted !== painted) {
      layer.painted = painted;
      const image = new ImageData(columns, rows);
      layer.values.forEach((/** @type {number} */ value, /** @type {number} */ i) => {
        if (Number.isNaN(value)) return;
        image.data.set(look.rampRgb[look.step(value, scale)], 4 * i);
        image.data[4 * i + 3] = 255;
      });
      layer.picture = el("canvas", { width: columns, height: rows });
      layer.picture.getContext("2d").putImageData(image, 0, 0);
    }
    const [width, height] = [frame.x(1) - frame.x(0), frame.y(1) - frame.y(0)];
    ctx.save();
    ctx.imageSmoothingEnabled = false;
    ctx.transform(width, 0, 0, height, frame.x(-0.5), frame.y(-0.5));
    ctx.drawImage(layer.picture, 0, 0);
    ctx.restore();
    if (Math.abs(width) < look.size * 3.6 || Math.abs(height) < look.size * 1.6) return;
    ctx.textAlign = "center";
    layer.values.forEach((/** @type {number} */ value, /** @type {number} */ i) => {
      const [x, y] = [frame.x(i % columns), frame.y(Math.floor(i / columns))];
      if (Number.isNaN(value) || !frame.holds(x, y, 0)) return;
      const [red, green] = look.rampRgb[look.step(value, scale)];
      ctx.fillStyle = red + 2 * green > 370 ? "#000" : "#fff";
      ctx.fillText(numberText(value, 3), x, y);
    });
  },
};

/**
 * Names go on the outer side of their markers, away from the links and the other markers.
 * @param {CanvasRenderingContext2D} ctx
 * @param {any} layer
 * @param {PanelFrame} frame
 * @param {Look} look
 */
function drawNames(ctx, layer, frame, look) {
  const mean = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value) / values.length;
  const [middleX, middleY] = [frame.x(mean(layer.x)), frame.y(mean(layer.y))];
  layer.texts.forEach((/** @type {string} */ text, /** @type {number} */ i) => {
    if (!text) return;
    const [x, y, radius] = [frame.x(layer.x[i]), frame.y(layer.y[i]), nth(layer.size, i) * frame.markerScale];
    const half = ctx.measureText(text).width / 2;
    const beside = x + Math.sign(x - middleX) * (radius + half + 6);
    const fits = beside - half > frame.left && beside + half < frame.left + frame.width;
    if (fits && Math.abs(x - middleX) > 0.8 * Math.abs(y - middleY)) haloText(ctx, text, beside, y, frame, look);
    else haloText(ctx, text, x, y + (y > middleY + 1 ? 1 : -1) * (radius + look.size * 0.8), frame, look);
  });
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {PanelFrame} frame
 * @param {Look} look
 */
export function haloText(ctx, text, x, y, frame, look) {
  if (!frame.holds(x, y, look.size * 2)) return;
  const half = ctx.measureText(text).width / 2 + 2;
  const [across, down] = [clamp(x, frame.left + half, frame.left + frame.width - half), Math.max(y, frame.top + look.size * 0.7)];
  ctx.textAlign = "center";
  ctx.lineJoin = "round";
  ctx.lineWidth = 3;
  ctx.strokeStyle = look.surface;
  ctx.fillStyle = look.ink;
  ctx.strokeText(text, across, down);
  ctx.fillText(text, across, down);
}

/**
 * The legend's picture of a layer.
 * @param {any} layer
 * @param {Look} look
 */
export function layerSwatch(layer, look) {
  const colour = layer.values ? look.ramp[Math.floor(RAMP_STEPS * 0.6)] : look.colours[layer.colour];
  if (layer.type !== "Points") return swatch({ colour, dash: layer.dashed ? [5, 3] : undefined });
  const canvas = el("canvas.marker", { width: 48, height: 48 });
  const ctx = canvas.getContext("2d");
  ctx.scale(3, 3);
  ctx.fillStyle = colour;
  ctx.globalAlpha = Math.max(layer.opacity, 0.5);
  drawMarker(ctx, layer.shape, 8, 8, layer.size.length === 1 ? clamp(layer.size[0], 2.5, 6) : 6);
  return canvas;
}
