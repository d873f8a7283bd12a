// A chart on the main stage, with its controls: against what, log scale, difference, and zoom on time.

import { ChartView, findChart, offeredCharts, showChartMenu } from "./chart.js";
import { referencePin } from "./compare.js";
import { clamp, el, iconButton, option, refill } from "./dom.js";
import { timeEnd } from "./plot_scales.js";

/** @import { App } from "./app.js" */

const LEAST_ZOOM = 4; // periods

export class StageChart {
  /** Of a chart, a series, or an agent field's distribution, which the stage draws as a map. */
  name = "";
  against = "";
  /** Null leaves the choice to the chart. @type {boolean | null} */
  log = null;
  difference = false;
  /** @type {number[] | null} */
  zoom = null;

  /**
   * @param {App} app
   * @param {() => void} onchange
   */
  constructor(app, onchange) {
    this.app = app;
    this.onchange = onchange;
    this.view = new ChartView(app);
    this.menu = el("select.field", { "aria-label": "Main chart", onchange: () => this.set({ name: this.menu.value, log: null }) });
    this.across = el("select.field", { "aria-label": "Plot against", onchange: () => this.set({ against: this.across.value }) });
    this.logButton = el("button.button", { title: "Logarithmic scale", onclick: () => this.set({ log: !this.isLog }) }, "Log");
    this.differenceButton = el("button.button", { onclick: () => this.set({ difference: !this.difference }) }, "Difference");
    this.whole = iconButton("centre", "Show all periods", () => this.set({ zoom: null }));
    this.zoomTools = el("div.map-tools", {},
      iconButton("plus", "Zoom in on time", () => this.zoomBy(0.5)), iconButton("minus", "Zoom out on time", () => this.zoomBy(2)), this.whole);
    this.versus = el("label.versus", {}, el("span.muted", {}, "against"), this.across);
    this.tools = el("div.chart-tools", {}, this.menu, this.versus, this.logButton, this.differenceButton);
    this.selection = el("div.selection", { hidden: true });
    this.view.box.append(this.selection);
    this.element = el("div.big-chart", {}, this.view.box, el("div.map-foot", {}, el("div.map-legend", {}, this.view.legend), this.zoomTools));
    this.listen();
  }

  /** The distribution chosen, if it is one. */
  get spread() {
    return this.app.store.settings.spreads?.find((/** @type {any} */ spread) => spread.name === this.name);
  }

  get chart() {
    return findChart(this.app, this.name) ?? offeredCharts(this.app)[0];
  }

  get isLog() {
    return this.log ?? (!this.spread && Boolean(this.chart?.log));
  }

  /** @param {Partial<Pick<StageChart, "name" | "against" | "log" | "difference" | "zoom">>} choices */
  set(choices) {
    Object.assign(this, choices);
    this.onchange();
  }

  show() {
    const { app, spread, chart } = this;
    const { model, settings } = app.store;
    const pin = referencePin(app);
    const fields = app.recording ? [] : settings.spreads;
    showChartMenu(this.menu, app, spread?.name ?? chart?.name ?? "", () => [
      fields.length && el("optgroup", { label: "Distribution over agents" }, fields.map((/** @type {any} */ field) => option(field.name, field.title))),
    ]);
    const plain = model.series.filter((/** @type {any} */ series) => !series.members);
    refill(this.across, plain.length, () => [option("", "Period"), ...plain.map((/** @type {any} */ series) => option(series.name, series.title))]);
    if (this.across.value !== this.against) this.across.value = this.against;
    this.versus.hidden = this.differenceButton.hidden = Boolean(spread);
    this.logButton.setAttribute("aria-pressed", this.isLog);
    this.differenceButton.setAttribute("aria-pressed", Boolean(pin) && this.difference);
    this.differenceButton.disabled = !pin;
    this.differenceButton.title = pin ? `Difference from the pinned run, ${pin.label}` : "Pin a run to see the difference from it";
    this.whole.disabled = !this.zoom;
    if (spread || !chart) return;
    const against = plain.find((/** @type {any} */ series) => series.name === this.against);
    this.view.show(chart, { log: this.isLog, difference: this.difference, against, zoom: this.zoom ?? undefined });
  }

  /**
   * @param {number} factor of the periods in view
   * @param {number} [about] the period that stays where it is
   */
  zoomBy(factor, about) {
    const [first, last] = this.view.plot.ranges.time;
    const fixed = about ?? clamp(this.app.store.period, first, last);
    this.zoomTo(fixed - (fixed - first) * factor, fixed + (last - fixed) * factor);
  }

  /**
   * @param {number} first
   * @param {number} last
   */
  zoomTo(first, last) {
    const { store } = this.app;
    const longest = Math.max(store.rows, ...store.pins.map((pin) => pin.rows)) - 1;
    const end = this.app.view.bands ? store.settings.lastPeriod : timeEnd(longest, store.settings.lastPeriod);
    const span = Math.max(LEAST_ZOOM, Math.ceil(last - first));
    const start = clamp(Math.round(first), 0, Math.max(0, end - span));
    this.set({ zoom: span >= end ? null : [start, start + span] });
  }

  /** Drag across the periods to look at; the wheel zooms; a double click shows them all. */
  listen() {
    const { plot } = this.view;
    const { canvas } = plot;
    /** @type {{x: number, y: number} | null} */
    let start = null;
    const stop = () => {
      start = null;
      this.selection.hidden = true;
    };
    canvas.onpointerdown = (event) => {
      start = this.against ? null : { x: event.offsetX, y: event.offsetY };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ offsetX }) => {
      this.selection.hidden = !start;
      if (start) Object.assign(this.selection.style, { left: `${Math.min(start.x, offsetX)}px`, width: `${Math.abs(start.x - offsetX)}px` });
    };
    canvas.onpointerup = ({ offsetX }) => {
      const from = start && Math.abs(start.x - offsetX) > 5 && plot.find(start.x, start.y);
      if (from) {
        const { cell, period } = from;
        const other = plot.find(clamp(offsetX, cell.left, cell.left + cell.width), cell.top).period;
        this.zoomTo(Math.min(period, other), Math.max(period, other));
      }
      stop();
    };
    canvas.onpointercancel = stop;
    canvas.ondblclick = () => this.set({ zoom: null });
    canvas.addEventListener("wheel", (event) => {
      if (!wheelZooms(this.app, event)) return;
      event.preventDefault();
      this.zoomBy(event.deltaY > 0 ? 1.3 : 1 / 1.3, plot.find(event.offsetX, event.offsetY)?.period);
    }, { passive: false });
  }
}

/**
 * Where the page itself scrolls, the wheel is left to it unless Ctrl is held.
 * @param {App} app
 * @param {WheelEvent} event
 */
export function wheelZooms(app, event) {
  return event.ctrlKey || (app.served && window.top === window && document.documentElement.scrollHeight <= innerHeight + 2);
}
