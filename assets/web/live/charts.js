// The column of charts, under the key of pinned runs.

import { ChartSlot } from "./chart.js";
import { PinKey } from "./compare.js";
import { el } from "./dom.js";

export class ChartColumn {
  constructor(app) {
    this.app = app;
    this.key = new PinKey(app);
    this.slots = [0, 1, 2].map((position) => new ChartSlot(app, position));
    this.element = el("div.charts", {}, this.key.element, this.slots.map((slot) => slot.element));
  }

  show() {
    this.app.store.bands ??= [];
    this.key.show();
    for (const slot of this.slots) slot.update();
  }

  pooled() {
    return {};
  }

  absorb() {}

  close() {
    for (const slot of this.slots) slot.close();
  }
}
