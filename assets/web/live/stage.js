// The main card: the model's maps, the table of agents and the comparison, under one row of tabs.

import { AgentCard, AgentTable } from "./agents.js";
import { Comparison } from "./compare.js";
import { Tabs, el, refill, setText } from "./dom.js";
import { MapView } from "./map.js";

export class Stage {
  constructor(app) {
    this.app = app;
    this.maps = app.store.model.maps;
    this.map = new MapView(app);
    this.table = new AgentTable(app);
    this.comparison = new Comparison(app);
    this.card = new AgentCard(app);
    const tabs = [...this.maps.map((map) => [map.name, map.title]), [":agents", "Agents"], [":compare", "Compare"]];
    this.tabs = new Tabs("Views", tabs, (name) => this.select(name));
    this.about = el("p.muted.stage-about");
    this.departures = el("p.muted.departures");
    this.ending = el("p.notice.ending", { role: "status", hidden: true, "data-testid": "stop-reason" });
    const body = el("div.stage-body", { role: "tabpanel", "aria-label": "Main view" },
      this.map.element, this.table.element, this.comparison.element, this.card.element, this.ending);
    this.element = el("section.card.stage", {}, this.tabs.element, this.about, body, this.departures);
    this.select(this.maps[0].name);
  }

  select(name) {
    this.selected = name;
    this.tabs.show(name);
    const map = this.maps.find((candidate) => candidate.name === name);
    this.map.element.hidden = this.about.hidden = !map;
    this.table.element.hidden = name !== ":agents";
    this.comparison.element.hidden = name !== ":compare";
    setText(this.about, map?.about ?? "");
    this.app.refresh();
  }

  next() {
    const at = this.maps.findIndex((map) => map.name === this.selected);
    this.select(this.maps[(at + 1) % this.maps.length].name);
  }

  /** The part of a request that says which view to draw. */
  wanted() {
    if (this.selected === ":agents") return { table: { ...this.table.query } };
    return this.selected === ":compare" ? { compare: true } : { map: this.selected };
  }

  splitPin = null;

  animate(elapsed) {
    return this.map.animate(elapsed);
  }

  showLesson(lesson) {
    if (lesson.map) this.select(lesson.map);
  }

  address() {
    return {};
  }

  restore() {}

  close() {
    this.map.close();
  }

  show(reply) {
    const { store } = this.app;
    if (reply.scene) this.map.show(reply.scene, this.maps.find((map) => map.name === reply.scene.name).about);
    if (reply.table) this.table.show(reply.table);
    if (reply.comparison) this.comparison.show(reply.comparison);
    this.card.show(reply.agent);
    this.ending.hidden = !store.stopReason;
    this.ending.classList.toggle("problem", store.collapsed);
    setText(this.ending, store.stopReason ? `Stopped at period ${store.period}. ${store.stopReason}` : "");
    const { departures } = store.settings;
    this.departures.hidden = !Object.keys(departures).length;
    refill(this.departures, departures, () => ["Not in the paper: ", ...Object.entries(departures).map(([source, labels]) =>
      el("span", {}, el("span.badge.caution", {}, source), ` ${labels.join(", ")}. `))]);
  }
}
