// Pinned runs: their key above the charts, and the table of how they differ from the live run.

import { el, iconButton, refill, setText } from "./dom.js";
import { swatch } from "./look.js";

export class PinKey {
  constructor(app) {
    this.app = app;
    this.pins = el("div.pins");
    this.bands = el("p.muted", { "data-testid": "bands" });
    this.element = el("div.card.pin-key", { hidden: true }, this.pins, this.bands);
  }

  show() {
    const { app } = this;
    const { store, look, wishes } = app;
    this.element.hidden = !store.pins.length && !store.bands.length;
    refill(this.pins, [look.key, wishes.bands, wishes.band_pin, store.pins.map((pin) => [pin.key, pin.label])], () => store.pins.map((pin) => {
      const banded = wishes.band_pin === pin.key;
      const band = iconButton("band", `Band for ${pin.label}`, () => app.wish({ band_pin: banded ? null : pin.key }));
      band.setAttribute("aria-pressed", banded);
      const label = el("input", {
        value: pin.label, maxLength: 60, title: "Rename", "aria-label": "Name of a pinned run",
        onchange: () => app.act("rename", { key: pin.key, label: label.value }),
      });
      return el("div.pin", { "data-testid": "pin" }, swatch(look.pin(pin.slot)), label, wishes.bands && band,
        iconButton("close", `Remove ${pin.label}`, () => app.act("unpin", { key: pin.key })));
    }));
    this.bands.hidden = !store.bands.length;
    const total = (name) => store.bands.reduce((sum, band) => sum + band[name], 0);
    const seeds = store.bands[0]?.of;
    const progress = total("done") < total("of") ? ` (${total("done")} of ${total("of")} runs in)` : "";
    const stopped = total("stopped") ? ` ${total("stopped")} runs collapsed and count until then.` : "";
    setText(this.bands, `Shaded: 5–95% of ${seeds} seeds, with their median${progress}.${stopped}`);
  }
}

export class Comparison {
  constructor(app) {
    this.app = app;
    this.element = el("div.sheet.scroll", { tabIndex: 0, role: "group", "aria-label": "Comparison of runs" });
  }

  show({ settings, outcomes }) {
    const { store, look } = this.app;
    refill(this.element, [settings, outcomes, look.key, store.pins.map((pin) => pin.label)], () => {
      const section = (title, rows) => rows.length && el("tbody", {},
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
