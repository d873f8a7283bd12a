// See before you drag: above each main slider, a curve of the chosen outcome along its range.

import { el, icon, option, setText, svg, valueText } from "./dom.js";

/** @import { App } from "./app.js" */

/**
 * See `server/live/curves.py`.
 * @typedef {{at: (number | "inf")[], lost: number} & Record<"low" | "median" | "high", (number | null)[]>} CurvePoints
 * @typedef {{key: string, outcome: string, done: number, of: number, seeds: number, sliders: Record<string, CurvePoints>}} Curves
 */

/** One slider's curve. Across, it runs from 0 to 1 as the slider's thumb does. */
export class SliderCurve {
  /** @type {{share: number, at: number | "inf", low: number, median: number, high: number}[]} */
  points = [];
  range = "";

  /** @param {(value: number | "inf") => number} shareOf */
  constructor(shareOf) {
    this.shareOf = shareOf;
    this.band = svg("path", { class: "band" });
    this.line = svg("path", { class: "line" });
    const picture = svg("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true });
    picture.append(this.band, this.line);
    this.mark = el("i.mark");
    this.reading = el("span");
    this.plot = el("div", { role: "img" }, picture, this.mark);
    this.element = el("div.curve", { hidden: true, "data-testid": "curve" }, this.reading, this.plot);
    this.plot.onpointermove = (/** @type {PointerEvent} */ event) => {
      const { left, width } = this.plot.getBoundingClientRect();
      this.read((event.clientX - left) / width);
    };
    this.plot.onpointerleave = () => setText(this.reading, this.range);
  }

  /**
   * @param {CurvePoints | undefined} curve
   * @param {{label: string, percent: boolean}} outcome
   */
  show(curve, outcome) {
    const values = [...(curve?.low ?? []), ...(curve?.high ?? [])].filter((value) => value !== null);
    const [bottom, top] = [Math.min(...values), Math.max(...values)];
    this.outcome = outcome;
    const ends = new Set([bottom, top].map((end) => valueText(end, outcome.percent, 3)));
    this.range = !values.length ? (curve?.lost ? "No run gives a value" : "") : `${ends.size > 1 ? "From" : "Always"} ${[...ends].join(" to ")}`;
    setText(this.reading, this.range);
    this.height = (/** @type {number} */ value) => (top > bottom ? (value - bottom) / (top - bottom) : 0.5);
    const all = (curve?.at ?? []).map((at, i) => ({ at, share: this.shareOf(at), low: curve.low[i], median: curve.median[i], high: curve.high[i] }));
    this.points = all.filter((point) => point.median !== null);
    // Where every run collapsed, the curve breaks.
    /** @type {(typeof all)[]} */
    const pieces = [[]];
    for (const point of all) {
      if (point.median === null) pieces.push([]);
      else pieces.at(-1).push(point);
    }
    const path = (/** @type {any[]} */ piece, /** @type {string} */ edge) => piece.map((point) => `${point.share} ${1 - this.height(point[edge])}`).join("L");
    const whole = pieces.filter((piece) => piece.length);
    this.band.setAttribute("d", whole.map((piece) => `M${path(piece, "high")}L${path(piece.toReversed(), "low")}Z`).join(""));
    this.line.setAttribute("d", whole.map((piece) => `M${path(piece, "median")}h0`).join(""));
    const told = this.points.map(({ at, median }) => `${valueText(median, outcome.percent, 3)} at ${at}`);
    this.plot.setAttribute("aria-label", `${outcome.label}: ${told.join(", ") || "not known yet"}`);
    this.plot.title = curve?.lost ? `${curve.lost} runs collapsed or cannot be run, and are left out.` : "";
    this.showPresent(this.present);
  }

  /** @param {number} share where the slider stands */
  showPresent(share) {
    this.present = share;
    const after = this.points.find((point) => point.share >= share);
    const before = this.points.findLast((point) => point.share <= share);
    this.mark.hidden = !after || !before;
    if (this.mark.hidden) return;
    const median = before.median + (after.median - before.median) * ((share - before.share) / (after.share - before.share) || 0);
    Object.assign(this.mark.style, { left: `${100 * share}%`, bottom: `${100 * this.height(median)}%` });
  }

  /** @param {number} share */
  read(share) {
    const point = this.points.toSorted((a, b) => Math.abs(a.share - share) - Math.abs(b.share - share))[0];
    if (!point) return;
    const [low, median, high] = [point.low, point.median, point.high].map((value) => valueText(value, this.outcome.percent, 3));
    setText(this.reading, `${median} (${low} to ${high}) at ${point.at === "inf" ? "∞" : point.at}`);
  }
}

/** The switch, the choice of an outcome, and the curves that it governs. */
export class OutcomeCurves {
  on = false;
  member = 0;
  /** @type {Curves | null} */
  held = null;

  /**
   * @param {App} app
   * @param {Map<string, SliderCurve>} curves by parameter
   */
  constructor(app, curves) {
    this.app = app;
    this.curves = curves;
    /** @type {{name: string, label: string, percent: boolean}[]} */
    this.outcomes = app.store.model.outcomes;
    this.button = el("button.preview", { "aria-pressed": false, onclick: () => this.turn(!this.on) }, icon("curve"), "See before you drag");
    this.menu = el("select.field", { "aria-label": "Outcome along each slider", onchange: () => app.poll() },
      this.outcomes.map(({ name, label }) => option(name, label)));
    this.note = el("p.muted", { "data-testid": "curves" });
    this.details = el("div", { hidden: true }, this.menu, this.note);
    this.element = el("div.outcome-curves", { hidden: !this.outcomes.length || !curves.size }, this.button, this.details);
  }

  /** @param {boolean} on */
  turn(on) {
    this.on = on;
    this.button.setAttribute("aria-pressed", on);
    this.details.hidden = !on;
    for (const curve of this.curves.values()) curve.element.hidden = !on;
    this.app.poll();
  }

  wanted() {
    return this.on ? { outcome: this.menu.value, member: this.member, held_curves: this.held?.key ?? "" } : {};
  }

  /** @param {Curves} held */
  absorb(held) {
    this.held = held;
    const outcome = this.outcomes.find(({ name }) => name === held.outcome);
    for (const [name, curve] of this.curves) curve.show(held.sliders[name], outcome);
    const progress = held.done < held.of ? ` ${Math.floor((100 * held.done) / held.of)}% in.` : "";
    setText(this.note, `Whole runs along each slider: the median and 5–95% of ${held.seeds} seeds.${progress}`);
  }
}
