// The side card: settings or lessons.

import { Tabs, el } from "./dom.js";

export class Side {
  /**
   * @param {HTMLElement} settings
   * @param {HTMLElement} lessons
   */
  constructor(settings, lessons) {
    this.panels = { settings, lessons };
    this.shown = "settings";
    this.tabs = new Tabs("Side panel", [["settings", "Settings"], ["lessons", "Lessons"]], (/** @type {string} */ name) => this.show(name));
    const body = el("div.side-body", { role: "tabpanel", "aria-label": "Settings and lessons" }, settings, lessons);
    this.element = el("div.card.side", {}, this.tabs.element, body);
    this.show("settings");
  }

  /** @param {string} name */
  show(name) {
    this.shown = name;
    this.tabs.show(name);
    for (const [other, panel] of Object.entries(this.panels)) panel.hidden = other !== name;
  }

  /** @param {boolean} offered */
  offerLessons(offered) {
    this.tabs.element.hidden = !offered;
    if (!offered) this.show("settings");
  }
}
