// The column of charts, under the key of pinned runs; and what they and the sliders want of the pool.

import { ChartView, findChart, offeredCharts, showChartMenu } from "./chart.js";
import { PinKey, referencePin } from "./compare.js";
import { el, iconButton, option } from "./dom.js";

/** @import { App } from "./app.js" */

/**
 * See `server/live/pooled.py`. A line's `values` are its low edge, its median and its high edge in turn.
 * @typedef {Record<"pin" | "done" | "stopped" | "of" | "every", number> & {lines: {name: string, values: Float32Array}[]}} RunBands
 */

class ChartSlot {
  /** Null until chosen: then the slot shows the chart at its position. Empty for none. @type {string | null} */
  name = null;

  /**
   * @param {App} app
   * @param {number} position
   */
  constructor(app, position) {
    this.app = app;
    this.position = position;
    this.view = new ChartView(app);
    this.menu = el("select.chart-menu", {
      "aria-label": `Chart ${position + 1}`,
      onchange: () => {
        this.name = this.menu.value;
        app.charts.show();
        app.updateAddress();
      },
    });
    const enlarge = iconButton("enlarge", `Enlarge chart ${position + 1}`, () => app.stage.enlarge(this.chart.name));
    const download = iconButton("download", `Download chart ${position + 1}`, () => app.share.open(`chart:${this.chart.name}`));
    download.classList.add("download");
    this.element = el("section.card.chart", { "data-testid": "chart" },
      el("header", {}, this.menu, !app.recording && download, enlarge), this.view.legend, this.view.box);
  }

  show() {
    const { app } = this;
    this.chart = this.name === "" ? null : (findChart(app, this.name) ?? offeredCharts(app)[this.position]);
    showChartMenu(this.menu, app, this.chart?.name ?? "", () => [option("", "No chart")]);
    this.element.classList.toggle("empty", !this.chart);
    if (this.chart) this.view.show(this.chart);
  }
}

export class ChartColumn {
  /** @type {{key: string, runs: RunBands[]}} */
  bands = { key: "", runs: [] };
  /** The bands last asked for. */
  asked = "";

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.key = new PinKey(app);
    this.slots = [0, 1, 2].map((position) => new ChartSlot(app, position));
    this.element = el("div.charts", {}, this.key.element, this.slots.map((slot) => slot.element));
  }

  /** @returns {(string | null)[]} */
  get chosen() {
    return this.slots.map((slot) => slot.name);
  }

  set chosen(names) {
    this.slots.forEach((slot, i) => (slot.name = names[i] ?? null));
  }

  show() {
    const { app } = this;
    if (!app.view.bands) this.bands = { key: "", runs: [] };
    this.key.show();
    for (const slot of this.slots) slot.show();
    app.stage.showFigures();
    if (app.view.bands && JSON.stringify(this.wantedBands()) !== this.asked) app.poll();
  }

  wantedBands() {
    const { app } = this;
    const views = [...this.slots.filter((slot) => slot.chart).map((slot) => slot.view), app.stage.chartInView];
    const lines = [...new Set(views.flatMap((view) => view?.wanted ?? []))];
    return { lines: app.view.bands ? lines : null, pin: referencePin(app)?.key ?? null };
  }

  /** The part of a request that `server/live/pooled.py` answers. */
  pooled() {
    const wanted = this.wantedBands();
    this.asked = JSON.stringify(wanted);
    return { ...wanted, held_bands: this.bands.key, ...this.app.settings.curves.wanted() };
  }

  /** @param {any} [reply] */
  absorb(reply) {
    const { app } = this;
    if (reply?.bands) this.bands = reply.bands;
    if (reply?.curves) app.settings.curves.absorb(reply.curves);
    if (!reply?.error) return;
    app.settings.curves.turn(false);
    app.setView({ bands: false });
    app.tell(reply.error, true);
  }

  close() {
    for (const slot of this.slots) slot.view.close();
  }
}
