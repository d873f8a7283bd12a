// The few figures above the main view, each with its change against the pinned run at the same period.

import { offeredCharts } from "./chart.js";
import { referencePin } from "./compare.js";
import { el, numberText, refill, setText, valueText } from "./dom.js";

/** @import { App } from "./app.js" */
/** @typedef {{label: string, series: string, how: string, percent: boolean}} Headline see `models/core/views.py` */

const MOST = 4;
const READABLE_MS = 200; // figures that change faster cannot be read

/**
 * @param {Headline} headline
 * @param {ArrayLike<number | null>} values
 * @param {number} period
 * @returns {number} NaN where it is undefined
 */
function figure({ how }, values, period) {
  if (how === "now") return values[period] ?? NaN;
  let [sum, count, latest] = [0, 0, values[0] ?? NaN];
  for (let t = 1; t <= period; t++) {
    if (!Number.isFinite(values[t])) continue;
    [sum, count, latest] = [sum + values[t], count + 1, values[t]];
  }
  const first = values[0] ?? NaN;
  if (how === "mean") return sum / count;
  if (how === "gain") return latest / first - 1;
  if (!period) return NaN;
  return how === "growth" ? (latest / first) ** (1 / period) - 1 : (latest - first) / period;
}

/**
 * A count is not rounded.
 * @param {number} value
 * @param {number} usual
 */
function digits(value, usual) {
  return Number.isInteger(value) && Math.abs(value) < 1e4 ? 4 : usual;
}

/**
 * @param {number} change
 * @param {boolean} percent
 */
function changeText(change, percent) {
  if (!Number.isFinite(change)) return "–";
  if (change === 0) return "same";
  return `${change > 0 ? "+" : ""}${numberText(percent ? 100 * change : change, digits(change, 2))}${percent ? " pts" : ""}`;
}

export class Headlines {
  shownAt = 0;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.element = el("dl.headlines", { "data-testid": "headlines" });
  }

  /** @returns {Headline[]} */
  declared() {
    const { headlines } = this.app.store.model;
    if (headlines.length) return headlines.slice(0, MOST);
    const charts = offeredCharts(this.app).filter((chart) => chart.lines.length);
    const firsts = charts.map(({ lines: [line], percent }) => ({ label: line.label, series: line.series, how: "now", percent }));
    return firsts.filter((one, i) => firsts.findIndex((other) => other.series === one.series) === i).slice(0, 3);
  }

  show() {
    const { app } = this;
    const { store } = app;
    if (app.playing && performance.now() - this.shownAt < READABLE_MS) return;
    this.shownAt = performance.now();
    const headlines = this.declared();
    const pin = referencePin(app);
    const colour = pin ? app.look.pin(pin.slot).colour : "inherit";
    this.element.hidden = !headlines.length;
    refill(this.element, [headlines, pin?.label, colour], () => [
      ...headlines.map(({ label }) => el("div", {}, el("dt", { title: label }, label), el("dd", {}, el("b"), el("span", { style: `color: ${colour}` })))),
      pin && el("div.against", {}, el("dt", {}, "against"), el("dd", { title: pin.label, style: `color: ${colour}` }, pin.label)),
    ]);
    headlines.forEach((headline, i) => {
      const [value, change] = this.element.children[i].lastChild.children;
      const ours = figure(headline, store.series[headline.series], store.period);
      setText(value, valueText(ours, headline.percent, digits(ours, 3)));
      const theirs = pin?.series[headline.series] && store.period < pin.rows ? figure(headline, pin.series[headline.series], store.period) : NaN;
      setText(change, pin ? changeText(ours - theirs, headline.percent) : "");
      if (!pin) return;
      change.title = store.period < pin.rows ? `${pin.label}: ${valueText(theirs, headline.percent, 3)}` : `${pin.label} ends at period ${pin.rows - 1}`;
    });
  }
}
