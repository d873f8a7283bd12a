// Scenes made ready to draw: two runs put on the same scales, and agents' values counted into bars.

import { roundStep, valueText } from "./dom.js";

/** @typedef {{label: string, low: number, high: number, log: boolean, names: string[], percent?: boolean}} Axis */
/** @typedef {{x: Axis, y: Axis, layers: any[], title?: string, equal?: boolean, axes: boolean, water?: boolean}} Panel */
/** @typedef {{label: string, low: number, high: number}} Scale */
/** @typedef {{name: string, panels: Panel[], scale: Scale | null}} Scene see `models/core/views.py` */

const BARS = 24;

/**
 * An axis that also covers the other run's. On an endless sea two economies drift far apart, so there
 * it keeps its own centre and shares only its length.
 * @param {Axis} ours
 * @param {Axis} theirs
 * @param {boolean} endless
 */
function sharedAxis(ours, theirs, endless) {
  if (ours.label !== theirs.label || ours.log !== theirs.log || String(ours.names) !== String(theirs.names)) return ours;
  if (endless) {
    const more = Math.max(0, theirs.high - theirs.low - (ours.high - ours.low)) / 2;
    return { ...ours, low: ours.low - more, high: ours.high + more };
  }
  const [outer, inner] = ours.low < ours.high ? [Math.min, Math.max] : [Math.max, Math.min];
  return { ...ours, low: outer(ours.low, theirs.low), high: inner(ours.high, theirs.high) };
}

/**
 * @param {Scene[]} scenes of one run or of two
 * @returns {Scene[]}
 */
export function onSameScales(scenes) {
  if (scenes.length < 2) return scenes;
  return scenes.map((ours, side) => {
    const theirs = scenes[1 - side];
    const panels = ours.panels.map((panel, i) => {
      const other = theirs.panels[i] ?? panel;
      return { ...panel, x: sharedAxis(panel.x, other.x, panel.water), y: sharedAxis(panel.y, other.y, panel.water) };
    });
    const [a, b] = [ours.scale, theirs.scale];
    const scale = a && a.label === b?.label ? { ...a, low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) } : a;
    return { ...ours, panels, scale };
  });
}

/**
 * Round bins that cover `values`. Whole numbers are never split, and each sits in the middle of its bar.
 * @param {number[]} values
 * @param {number} words how many the field has, if it is coded
 */
function bins(values, words) {
  if (words || !values.length) return { start: -0.5, step: 1, count: words || 1 };
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const rough = roundStep(Math.max(high - low, Math.abs(high) * 0.01, 1e-12) / BARS);
  const step = values.every(Number.isInteger) ? Math.max(1, rough) : rough;
  const start = step === 1 && values.every(Number.isInteger) ? low - 0.5 : Math.floor(low / step) * step;
  const count = Math.floor((high - start) / step) + 1;
  const spare = Math.max(0, Math.ceil((7 - count) / 2)); // one value alone is a bar, not a wall
  return { start: start - spare * step, step, count: count + 2 * spare };
}

/**
 * Histograms of the values that `draw_spread` in `server/live/inspector.py` sends, on the same bins.
 * @param {Scene[]} scenes
 * @param {{log: boolean, percent: boolean, colours: string[]}} style a colour for each scene
 * @returns {Scene[]}
 */
export function histograms(scenes, { log: wantsLog, percent, colours }) {
  const { label, names } = scenes[0].panels[0].x;
  const log = wantsLog && !names.length;
  const all = scenes.map((scene) => Array.from(scene.panels[0].layers[0].x, (x) => (log ? Math.log10(x) : Number(x))));
  const samples = all.map((values) => values.filter(Number.isFinite));
  const { start, step, count } = bins(samples.flat(), names.length);
  const edge = (/** @type {number} */ i) => (log ? 10 ** (start + i * step) : start + i * step);
  const counts = samples.map((values) => {
    const found = Array(count).fill(0);
    for (const value of values) found[Math.min(count - 1, Math.max(0, Math.floor((value - start) / step)))]++;
    return found;
  });
  const most = Math.max(1, ...counts.flat());
  const notch = Math.max(1, roundStep(most / 3));
  const x = { label, names, log, percent, low: edge(0), high: edge(count) };
  const y = { label: "Agents", names: /** @type {string[]} */ ([]), log: false, low: 0, high: (Math.floor(most / notch) + 1) * notch };
  const range = (/** @type {number} */ i) => names[i] ?? `${valueText(edge(i), percent)} to ${valueText(edge(i + 1), percent)}`;
  const lost = all.map((values, side) => values.length - samples[side].length);
  return scenes.map(({ name }, side) => {
    const bars = {
      type: "Bars", colour: colours[side], edges: Array.from({ length: count + 1 }, (_, i) => edge(i)), heights: counts[side],
      tip: (/** @type {number} */ i) => `${range(i)}: ${counts[side][i]} of ${all[side].length}`,
    };
    const title = lost.some(Boolean) ? `${lost[side] || "None"} left out as ${log ? "not positive" : "undefined"}` : "";
    return { name: `${name} ${log}`, scale: /** @type {Scale} */ (null), panels: [{ x, y, layers: [bars], axes: true, title }] };
  });
}
