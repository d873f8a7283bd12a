// One chart: its legend, its plot and the values under the pointer. And the menu that picks one.

import { chartFigure } from "./chart_lines.js";
import { el, option, refill, setText } from "./dom.js";
import { swatch } from "./look.js";
import { Plot } from "./plot.js";

/** @import { App } from "./app.js" */
/** @import { Options } from "./chart_lines.js" */

/**
 * The model's charts that apply to the present settings. If they are under three, series that they leave out follow.
 * @param {App} app
 * @returns {any[]}
 */
export function offeredCharts({ store }) {
  const own = store.model.charts.filter((chart) => store.settings.charts.includes(chart.name));
  if (own.length >= 3) return own;
  const drawn = own.flatMap((chart) => [`members:${chart.members}`, ...chart.lines.map((/** @type {any} */ line) => `series:${line.series}`)]);
  return [...own, ...store.model.series.filter((/** @type {any} */ chart) => !drawn.includes(chart.name))].slice(0, 3);
}

/**
 * One of those, or the chart of a single series.
 * @param {App} app
 * @param {string | null} name
 */
export function findChart(app, name) {
  return [...offeredCharts(app), ...app.store.model.series].find((chart) => chart.name === name);
}

/**
 * Fills a menu with the model's charts and every series, then `more()`.
 * @param {HTMLSelectElement} menu
 * @param {App} app
 * @param {string} chosen
 * @param {() => any[]} more
 */
export function showChartMenu(menu, app, chosen, more) {
  const { model, settings } = app.store;
  const options = (/** @type {any[]} */ charts) => charts.map((chart) => option(chart.name, chart.title));
  refill(menu, [settings.charts, settings.spreads?.length], () => [
    ...options(model.charts.filter((chart) => settings.charts.includes(chart.name))),
    ...more(),
    el("optgroup", { label: "Any series" }, options(model.series)),
  ]);
  if (menu.value !== chosen) menu.value = chosen;
}

export class ChartView {
  /** The bands that it would draw. @type {string[]} */
  wanted = [];
  /** @type {number[] | null} */
  pointer = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.plot = new Plot();
    this.legend = el("div.legend");
    this.tip = el("div.tip", { hidden: true });
    this.cursor = el("div.cursor", { hidden: true });
    this.hint = el("p.hint");
    this.box = this.plot.element;
    this.box.append(this.cursor, this.hint, this.tip);
    this.plot.canvas.addEventListener("pointermove", (event) => this.hover([event.offsetX, event.offsetY]));
    this.plot.canvas.addEventListener("pointerleave", () => this.hover(null));
  }

  /**
   * @param {any} chart
   * @param {Options} options
   */
  show(chart, options = {}) {
    const { app, plot } = this;
    const figure = chartFigure(chart, options, app);
    this.chart = chart;
    this.wanted = figure.wanted;
    plot.show(figure, app.look);
    const lines = figure.panels.length === 1 && chart.legend ? figure.panels[0].live : [];
    const note = figure.leftOut ? "A pinned run with other members is left out." : plot.scales.y.lost ? "A log scale leaves out zero and below." : "";
    const marked = figure.marks.some((mark) => !mark.dash.length);
    refill(this.legend, [figure.key, app.look.key, note, marked], () => {
      this.box.setAttribute("aria-label", `${chart.title}: ${figure.y.label} against ${figure.x?.label ?? "period"}`);
      const entries = lines.length > 1 || marked ? [...new Map(lines.map((line) => [line.label, line])).values()] : [];
      const events = marked ? [{ label: chart.events.label, colour: app.look.colours.orange }] : [];
      const keys = [...entries, ...events].map((line) => el("span", { title: line.label }, swatch(line), el("span", {}, line.label)));
      return [...keys, note && el("i", {}, note)];
    });
    const empty = figure.panels.every((panel) => !panel.pinned.length && !panel.bands.length);
    const unplayed = figure.reached === 0 && empty && !app.store.ended;
    setText(this.hint, unplayed ? "Press Play" : plot.scales.y.low > plot.scales.y.high ? "No values here" : "");
    if (this.pointer) this.hover(this.pointer);
  }

  /** @param {number[] | null} pointer */
  hover(pointer) {
    this.pointer = pointer;
    const found = pointer && this.plot.find(pointer[0], pointer[1]);
    this.tip.hidden = this.cursor.hidden = !found;
    if (!found) return;
    const { cell, period } = found;
    const { live, pinned, bands, title } = cell.panel;
    const { x, y } = this.plot.figure;
    const row = (/** @type {{label: string, colour: string}} */ line, /** @type {string} */ text) =>
      el("div", {}, swatch(line), el("span", {}, line.label), el("b", {}, text));
    const lines = [...live, ...pinned].filter((line) => {
      const value = period < line.rows ? line.value(period) : NaN;
      return !line.faint && !Number.isNaN(value) && (this.chart.legend || value);
    });
    const named = (/** @type {any} */ line) => {
      if (!this.chart.legend) return { ...line, label: this.chart.axis };
      return line.label === title ? { ...line, label: "This run" } : line;
    };
    const near = (/** @type {{period: number}} */ change) => !x && Math.abs(cell.x(change.period) - pointer[0]) < 6;
    this.tip.replaceChildren(
      el("strong", {}, title ? `${title}, period ${period}` : `Period ${period}`),
      ...lines.map((line) => row(named(line), y.text(line.value(period), 5) + (x ? ` at ${x.text(line.x(period), 5)}` : ""))),
      ...bands.filter((band) => period < band.rows).map((band) => {
        const [low, median, high] = [band.low, band.median, band.high].map((edge) => edge[Math.round(period / band.every)]);
        return row(band, `${y.text(median, 4)} (${y.text(low, 3)} to ${y.text(high, 3)})`);
      }),
      ...this.app.store.settings.changes.filter(near).slice(-3).map((change) => el("p", {}, `${change.period}: ${change.text}`)),
    );
    this.tip.classList.toggle("right", pointer[0] < this.plot.size[0] / 2);
    const at = x ? live[0]?.x(period) : period;
    Object.assign(this.cursor.style, { left: `${cell.x(at)}px`, top: `${cell.top}px`, height: `${cell.height}px` });
  }

  close() {
    this.plot.close();
  }
}
