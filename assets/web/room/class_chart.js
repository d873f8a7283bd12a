// The class's runs as far as they have been played: a fan over time, or a sweep over a slider's values.

import { el, numberText, svg, ticks } from "../live/dom.js";

/**
 * @typedef {{label: string, percent: boolean, log: boolean}} Measure
 * @typedef {{periods: number, slider: {label: string, low: number, high: number} | null, measure: string, measures: Record<string, Measure>}} Deal
 * @typedef {{seat: number, seed: number, value: number, period: number, error: string, periods: number[], values: (number | null)[]}} Run
 * @typedef {{run: Run, points: number[][]}} Mark
 * @typedef {(value: number) => number} Scale
 */

/**
 * @param {string} words
 * @param {Record<string, string | number>} attributes
 */
function text(words, attributes) {
  const element = svg("text", attributes);
  element.textContent = words;
  return element;
}

/**
 * The run's points up to the period that its student has reached.
 * @param {Run} run
 * @param {boolean} log
 */
function played({ periods, values, period }, log) {
  const points = periods.map((at, index) => [at, log ? Math.log10(values[index]) : values[index]]);
  return points.filter(([at, value]) => period > 0 && at <= period && Number.isFinite(value));
}

/**
 * Of the runs that have got that far, while at least half of them have.
 * @param {Mark[]} marks
 */
function median(marks) {
  /** @type {Map<number, number[]>} */
  const byPeriod = new Map();
  for (const [at, value] of marks.flatMap(({ points }) => points)) {
    if (!byPeriod.has(at)) byPeriod.set(at, []);
    byPeriod.get(at).push(value);
  }
  const shared = [...byPeriod].filter(([, values]) => values.length >= Math.max(3, marks.length / 2)).sort(([a], [b]) => a - b);
  return shared.map(([at, values]) => {
    values.sort((a, b) => a - b);
    return [at, (values[values.length >> 1] + values[(values.length - 1) >> 1]) / 2];
  });
}

/** @param {number[]} values */
function span(values) {
  if (!values.length) return [0, 1];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = (high - low || Math.abs(high) || 1) * 0.06;
  return [low - margin, high + margin];
}

export class ClassChart {
  /** @type {[Deal, Run[]]} */
  shown = null;

  /** @param {(seat: number) => void} open */
  constructor(open) {
    this.picture = svg("svg", { role: "img" });
    this.tip = el("p.hint");
    this.element = el("div.class-chart", {}, this.picture, this.tip);
    /** @param {Event} event */
    const markAt = (event) => /** @type {SVGElement} */ (/** @type {Element} */ (event.target).closest("[data-seat]"));
    // Marks are redrawn while a button is down, which would swallow a click.
    this.picture.onpointerdown = (event) => markAt(event) && open(Number(markAt(event).dataset.seat));
    this.picture.onpointermove = (event) => (this.tip.textContent = markAt(event)?.dataset.about ?? "");
    this.picture.onpointerleave = () => (this.tip.textContent = "");
    new ResizeObserver(() => this.shown && this.draw(...this.shown)).observe(this.element);
  }

  /**
   * @param {Deal} deal
   * @param {Run[]} runs
   */
  draw(deal, runs) {
    this.shown = [deal, runs];
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width) return;
    const { slider } = deal;
    const measure = deal.measures[deal.measure];
    const lines = runs.map((run) => ({ run, points: played(run, measure.log) })).filter(({ points }) => points.length);
    const marks = slider ? lines.map(({ run, points }) => ({ run, points: [[run.value, points.at(-1)[1]]] })) : lines;
    const em = parseFloat(getComputedStyle(this.element).fontSize);
    const box = { left: 4 * em, right: width - 1.5 * em, top: 2.2 * em, bottom: height - 3 * em };
    const [first, last] = slider ? span([slider.low, slider.high]) : [0, deal.periods];
    const [low, high] = span(marks.flatMap(({ points }) => points.map(([, value]) => value)));
    /** @type {Scale} */
    const x = (value) => box.left + ((value - first) / (last - first)) * (box.right - box.left);
    /** @type {Scale} */
    const y = (value) => box.bottom - ((value - low) / (high - low)) * (box.bottom - box.top);
    /** @param {number} value */
    const written = (value) => numberText((measure.log ? 10 ** value : value) * (measure.percent ? 100 : 1), 4) + (measure.percent ? "%" : "");
    /** @param {number[][]} points */
    const path = (points) => points.map(([at, value], index) => `${index ? "L" : "M"}${x(at).toFixed(1)} ${y(value).toFixed(1)}`).join("");

    const isAwaited = runs.some((run) => run.period && !run.periods.length && !run.error);
    const middle = slider ? [] : median(marks);
    const key = slider ? "Hollow: still playing" : middle.length ? "Thick line: the median" : "";
    this.picture.setAttribute("aria-label", `${measure.label} in ${marks.length} students' runs`);
    this.picture.replaceChildren(
      text(measure.label + (measure.log ? " (log scale)" : ""), { x: 0, y: em, class: "measure" }),
      text(slider?.label ?? "Period", { x: (box.left + box.right) / 2, y: height - 0.4 * em, class: "across" }),
      text(key, { x: box.right, y: height - 0.4 * em, class: "up" }),
      svg("path", { d: `M${box.left} ${box.bottom}H${box.right}`, class: "axis" }),
      ...ticks(first, last, width / (7 * em)).map((tick) => text(numberText(tick), { x: x(tick), y: box.bottom + 1.2 * em, class: "across" })),
      ...(marks.length ? ticks(low, high, height / (4 * em), measure.log) : []).flatMap((tick) => [
        svg("path", { d: `M${box.left} ${y(tick)}H${box.right}`, class: "grid" }),
        text(written(tick), { x: box.left - 0.5 * em, y: y(tick) + 0.3 * em, class: "up" }),
      ]),
      marks.length ? "" : text(isAwaited ? "Working out the runs…" : "Runs appear here as students press Play.", { x: width / 2, y: height / 2, class: "across" }),
      ...marks.map(({ run, points }) => {
        const [at, value] = points.at(-1);
        const about = `Student ${run.seat}, ${slider ? `at ${run.value}` : `seed ${run.seed}`}: ${written(value)} by period ${run.period}. Click to open.`;
        const mark = svg("g", { "data-seat": run.seat, "data-about": about, class: run.period < run.periods.at(-1) ? "playing" : "" });
        if (!slider) mark.append(svg("path", { d: path(points), class: "reach" }), svg("path", { d: path(points), class: "trace" }));
        mark.append(svg("circle", { cx: x(at), cy: y(value), r: (slider ? 0.38 : 0.17) * em }));
        return mark;
      }),
      svg("path", { d: path(middle), class: "median" }));
  }
}
