// Pinned runs: their key above the charts, and the table of how they differ from the live run.

import { el, icon, iconButton, refill, setText } from "./dom.js";
import { swatch } from "./look.js";

/** @import { App } from "./app.js" */

/** The visitor's choice of a pin, which lasts until another run is pinned. @type {WeakMap<App, {key: number, newest: number}>} */
const choices = new WeakMap();

/**
 * The pin that the live run is measured against: in the split view, the figures, differences and bands.
 * @param {App} app
 */
export function referencePin(app) {
  const { pins } = app.store;
  const choice = choices.get(app);
  const holds = choice && pins.every((pin) => pin.key <= choice.newest);
  return (holds && pins.find((pin) => pin.key === choice.key)) || pins.at(-1);
}

export class PinKey {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.pins = el("div.pins");
    this.split = el("button.button.split", { title: "Play the two runs' maps together", onclick: () => app.stage.toggleSplit() }, icon("split"), "Side by side");
    this.bands = el("p.muted", { "data-testid": "bands" });
    this.element = el("div.card.pin-key", { hidden: true }, this.pins, this.split, this.bands);
  }

  show() {
    const { app } = this;
    const { store, look } = app;
    const { runs } = app.charts.bands;
    const reference = referencePin(app);
    this.element.hidden = !store.pins.length && !runs.length;
    this.split.hidden = !reference || !store.model.maps.length;
    this.split.setAttribute("aria-pressed", Boolean(app.stage.splitPin));
    refill(this.pins, [look.key, reference?.key, store.pins.map((pin) => [pin.key, pin.label])], () => store.pins.map((pin) => this.row(pin, pin === reference)));
    this.bands.hidden = !runs.length;
    const total = (/** @type {"done" | "of" | "stopped"} */ name) => runs.reduce((sum, band) => sum + band[name], 0);
    const progress = total("done") < total("of") ? ` (${total("done")} of ${total("of")} runs in)` : "";
    const stopped = total("stopped") ? ` ${total("stopped")} runs collapsed and count until then.` : "";
    setText(this.bands, `Shaded: 5–95% of ${runs[0]?.of} seeds, with their median${progress}.${stopped}`);
  }

  /**
   * @param {any} pin
   * @param {boolean} isReference
   */
  row(pin, isReference) {
    const { app } = this;
    const choose = el("input", {
      type: "radio", name: `${app.id}-pin`, checked: isReference, title: "Compare with this run", "aria-label": `Compare with ${pin.label}`,
      onchange: () => {
        choices.set(app, { key: pin.key, newest: Math.max(...app.store.pins.map(({ key }) => key)) });
        app.refresh();
      },
    });
    const label = el("input.name", {
      value: pin.label, maxLength: 60, title: pin.label, "aria-label": "Name of a pinned run", readOnly: Boolean(app.recording),
      onchange: () => app.act("rename", { key: pin.key, label: label.value }),
    });
    const remove = iconButton("close", `Remove ${pin.label}`, () => app.act("unpin", { key: pin.key }));
    return el("div.pin", { "data-testid": "pin" }, app.store.pins.length > 1 && choose, swatch(app.look.pin(pin.slot)), label, remove);
  }
}

export class Comparison {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.element = el("div.sheet.scroll", { tabIndex: 0, role: "group", "aria-label": "Comparison of runs" });
  }

  /** @param {{settings: string[][], outcomes: string[][]}} comparison */
  show({ settings, outcomes }) {
    const { store, look } = this.app;
    refill(this.element, [settings, outcomes, look.key, store.pins.map((pin) => pin.label)], () => {
      const section = (/** @type {string} */ title, /** @type {string[][]} */ rows) => rows.length && el("tbody", {},
        el("tr.section", {}, el("th", { colSpan: store.pins.length + 2, scope: "rowgroup" }, title)),
        rows.map(([label, ...cells]) => el("tr", {}, el("th", { scope: "row" }, label), cells.map((text) => el("td", {}, text)))));
      const heads = store.pins.map((pin) => el("th", { scope: "col" }, swatch(look.pin(pin.slot)), " ", pin.label));
      return [
        el("table.data.comparison", {},
          el("thead", {}, el("tr", {}, el("td"), el("th", { scope: "col" }, "This run"), heads)),
          section("Settings that differ", settings) || null, section("Outcomes", outcomes)),
        !store.pins.length && el("p.notice", {}, "Nothing to compare with yet. Press Pin to keep this run, or drag the timeline back, " +
          "move a slider and play on."),
      ];
    });
  }
}
