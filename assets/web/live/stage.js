// The main card: headline figures, then the maps, a chart, the agents or the comparison, under one row of tabs.

import { AgentCard, AgentTable } from "./agents.js";
import { findChart, offeredCharts } from "./chart.js";
import { StageChart } from "./chart_stage.js";
import { Comparison, referencePin } from "./compare.js";
import { Tabs, el, refill, setText } from "./dom.js";
import { Headlines } from "./headlines.js";
import { swatch } from "./look.js";
import { MapView } from "./map.js";
import { histograms, onSameScales } from "./scenes.js";

/** @import { App } from "./app.js" */
/** @import { Frame, Lesson } from "./messages.js" */

const [CHART, AGENTS, COMPARE] = [":chart", ":agents", ":compare"];
const NO_CHART = "none";

export class Stage {
  split = false;
  /** The key of the pin last asked for. @type {number | null} */
  askedPin = null;
  /** The lesson's name for the live run, which holds until its settings change. @type {{label: string, link?: string} | null} */
  lessonRun = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.maps = app.store.model.maps;
    this.map = new MapView(app);
    this.chart = new StageChart(app, () => this.changed());
    this.table = new AgentTable(app);
    this.comparison = new Comparison(app);
    this.card = new AgentCard(app);
    this.headlines = new Headlines(app);
    const others = [[CHART, "Chart"], ...(app.recording ? [] : [[AGENTS, "Agents"], [COMPARE, "Compare"]])];
    this.tabs = new Tabs("Views", [...this.maps.map((map) => [map.name, map.title]), ...others], (name) => this.select(name));
    this.tabs.buttons.get(CHART).classList.toggle("apart", this.maps.length > 0);
    this.about = el("p.muted.stage-about");
    this.sides = el("div.sides", { hidden: true, "data-testid": "sides" });
    this.departures = el("button.muted.departures", {
      "aria-expanded": false, title: "Show all, or one line",
      onclick: () => this.departures.setAttribute("aria-expanded", this.departures.getAttribute("aria-expanded") === "false"),
    });
    this.ending = el("p.notice.ending", { role: "status", hidden: true, "data-testid": "stop-reason" });
    const body = el("div.stage-body", { role: "tabpanel", "aria-label": "Main view" },
      this.map.element, this.table.element, this.comparison.element, this.card.element);
    this.element = el("section.card.stage", {},
      this.headlines.element, this.tabs.element, this.about, this.chart.tools, this.ending, this.sides, body, this.departures);
    this.first = this.selected = this.maps[0]?.name ?? CHART;
    this.arrange();
  }

  /** The name of the map or the distribution in view, if one is. */
  get mapName() {
    if (this.selected === CHART) return this.chart.spread?.name;
    return this.maps.find((map) => map.name === this.selected)?.name;
  }

  get chartInView() {
    return this.selected === CHART && !this.chart.spread ? this.chart.view : null;
  }

  get splitPin() {
    return (this.split && referencePin(this.app)) || null;
  }

  /** @param {string} name */
  select(name) {
    this.selected = name;
    this.changed();
  }

  next() {
    const at = this.maps.findIndex((map) => map.name === this.selected);
    if (this.maps.length) this.select(this.maps[(at + 1) % this.maps.length].name);
  }

  /** @param {string} name of a chart */
  enlarge(name) {
    this.selected = CHART;
    this.chart.set({ name, log: null });
  }

  toggleSplit() {
    this.split = !this.split || !this.mapName;
    this.select(this.mapName ? this.selected : this.first);
  }

  /**
   * From a lesson's second run on, the one before plays beside it.
   * @param {Lesson} lesson
   * @param {number} run
   */
  showLesson(lesson, run) {
    const others = offeredCharts(this.app).map((chart) => chart.name).filter((name) => !lesson.charts.includes(name));
    this.app.charts.chosen = lesson.charts.length ? [...lesson.charts, ...others] : [];
    this.split = run > 0;
    this.lessonRun = { label: lesson.runs[run] };
    this.select(this.tabs.buttons.has(lesson.map) ? lesson.map : this.selected);
  }

  /** Shows a choice of the visitor's. Only a new map or table needs the server. */
  changed() {
    this.arrange();
    this.app.charts.show();
    if (this.asked !== JSON.stringify(this.wish())) this.app.refresh();
    else if (this.frame) this.showScenes(this.frame);
    this.app.updateAddress();
  }

  arrange() {
    const map = this.maps.find(({ name }) => name === this.selected);
    this.tabs.show(this.selected);
    this.map.element.hidden = !this.mapName;
    this.sides.hidden ||= !this.mapName;
    this.about.hidden = !map;
    this.chart.tools.hidden = this.selected !== CHART;
    if (!this.chartInView) this.chart.element.remove();
    else if (!this.chart.element.parentNode) this.map.element.after(this.chart.element);
    this.table.element.hidden = this.selected !== AGENTS;
    this.comparison.element.hidden = this.selected !== COMPARE;
    setText(this.about, map?.about ?? "");
  }

  /** The key of the pin that should play on with the live run, if any. */
  keepingPace() {
    const pin = this.splitPin ?? (this.chartInView && this.chart.difference ? referencePin(this.app) : null);
    return pin?.key ?? null;
  }

  wish() {
    const split = this.keepingPace();
    if (this.selected === AGENTS) return { table: { ...this.table.query }, split };
    return this.selected === COMPARE ? { compare: true, split } : { map: this.mapName ?? null, split };
  }

  /** The part of a request that says which view to draw. */
  wanted() {
    const wish = this.wish();
    this.asked = JSON.stringify(wish);
    this.askedPin = wish.split;
    return wish;
  }

  /** What differs from the first screen, in words for a link. */
  address() {
    const { chart } = this;
    const slots = this.app.charts.chosen.map((name) => (name === "" ? NO_CHART : (name ?? "")));
    const entries = {
      map: this.selected === this.first ? "" : this.selected.replace(":", "_"),
      split: this.splitPin ? "1" : "",
      chart: slots.join(",").replace(/,+$/, ""),
      ...(this.selected === CHART && {
        main: chart.name,
        against: chart.against,
        log: chart.log === null ? "" : String(Number(chart.log)),
        difference: chart.difference ? "1" : "",
        zoom: chart.zoom?.join("-") ?? "",
      }),
    };
    return Object.fromEntries(Object.entries(entries).filter(([, text]) => text));
  }

  /**
   * The reverse of `address`. What cannot be shown is named.
   * @param {Record<string, string>} view
   */
  restore(view) {
    const { app, chart } = this;
    const before = JSON.stringify(this.address());
    /** @type {string[]} */
    const unknown = [];
    const checked = (/** @type {string} */ name, /** @type {unknown} */ found) => {
      if (name && !found) unknown.push(`“${name.slice(0, 40)}”`);
      return found ? name : "";
    };
    const isChart = (/** @type {string} */ name) => [...app.store.model.charts, ...app.store.model.series].some((one) => one.name === name);
    const tab = this.tabs.buttons.has(view.map) ? view.map : view.map?.replace(/^_/, ":");
    this.selected = checked(tab, this.tabs.buttons.has(tab)) || this.first;
    this.split = "split" in view && view.split !== "0";
    app.charts.chosen = (view.chart ?? "").split(",").map((name) => (name === NO_CHART ? "" : checked(name, isChart(name)) || null));
    if (this.selected === CHART) {
      const zoom = /^(\d{1,7})-(\d{1,7})$/.exec(view.zoom ?? "")?.slice(1).map(Number);
      chart.name = view.main ?? "";
      chart.name = checked(chart.name, chart.spread || isChart(chart.name));
      chart.against = checked(view.against, findChart(app, view.against)?.name.startsWith("series:"));
      chart.log = view.log ? view.log !== "0" : null;
      chart.difference = "difference" in view && view.difference !== "0";
      chart.zoom = checked(view.zoom, zoom && zoom[0] < zoom[1]) ? zoom : null;
    }
    if (unknown.length) app.tell(`This model has no view ${unknown.join(" or ")}, so its usual one is shown.`, true);
    if (JSON.stringify(this.address()) !== before) this.changed();
  }

  /** @param {Partial<Frame>} frame */
  show(frame) {
    const { store } = this.app;
    this.frame = frame;
    if (this.lessonRun && !this.app.player.acting) this.lessonRun.link ??= store.settings.link;
    this.showScenes(frame);
    if (frame.table) this.table.show(frame.table);
    if (frame.comparison) this.comparison.show(frame.comparison);
    this.card.show(frame.agent);
    this.ending.hidden = !store.stopReason;
    this.ending.classList.toggle("problem", store.collapsed);
    setText(this.ending, store.stopReason ? `Stopped at period ${store.period}. ${store.stopReason}` : "");
    const { departures } = store.settings;
    this.departures.hidden = !Object.keys(departures).length;
    refill(this.departures, departures, () => ["Not in the paper: ", ...Object.entries(departures).map(([source, labels]) =>
      el("span", {}, el("span.badge.caution", {}, source), ` ${labels.join(", ")}. `))]);
  }

  /** @param {Partial<Frame>} frame */
  showScenes({ scene, pinScene, pinPeriod }) {
    const { app, chart } = this;
    if (!scene || scene.name !== this.mapName) return;
    const pin = pinScene && this.splitPin;
    const scenes = pin ? [scene, pinScene] : [scene];
    const style = pin && app.look.pin(pin.slot);
    if (this.selected === CHART) {
      const colours = [app.look.colours.blue, style?.colour];
      this.map.show(histograms(scenes, { log: chart.isLog, percent: chart.spread.percent, colours }), `The distribution of ${chart.spread.title}.`);
    } else this.map.show(onSameScales(scenes), this.about.textContent);
    app.wake();
    this.sides.hidden = !pin;
    if (!pin) return;
    const name = pinPeriod < app.store.period ? `${pin.label} (ended in period ${pinPeriod})` : pin.label;
    const live = this.lessonRun?.link === app.store.settings.link ? `This run: ${this.lessonRun.label}` : "This run";
    refill(this.sides, [live, name, pin.differs, style], () => [
      el("div", {}, el("b", { title: live }, live), el("span", { title: pin.differs?.live }, pin.differs?.live)),
      el("div", {}, el("b", { title: name }, swatch(style), " ", name), el("span", { title: pin.differs?.pin }, pin.differs?.pin)),
    ]);
  }

  /** What is drawn from the series alone, and so changes without a new frame too. */
  showFigures() {
    this.headlines.show();
    if (this.selected === CHART) this.chart.show();
    if (this.keepingPace() === this.askedPin) return;
    this.askedPin = this.keepingPace();
    this.app.refresh();
  }

  /** @param {number} elapsed */
  animate(elapsed) {
    return this.map.animate(elapsed);
  }

  close() {
    this.map.close();
    this.chart.view.close();
  }
}
