// What the browser holds of a run. Each reply adds only what is missing.

/** @import { Frame, Holdings, Model, PinRows, Reply, Rows, Settings } from "./messages.js" */

/** A run's series. Rows that were read ahead wait here until their period has been shown. */
class History {
  /** @type {string[]} */
  columns = [];
  /** @type {Record<string, (number | null)[]>} by column; a gap is null */
  series = {};
  rows = 0;
  /** @type {ArrayLike<number>[]} */
  unseen = [];

  get held() {
    return this.rows + this.unseen.length;
  }

  /** @param {Rows} rows */
  add({ first, reached, values, columns }) {
    if (columns) {
      this.columns = columns;
      this.series = Object.fromEntries(columns.map((name) => [name, /** @type {number[]} */ ([])]));
      this.rows = 0;
    }
    const width = this.columns.length;
    this.unseen.length = Math.max(0, first - this.rows);
    for (let start = Math.max(0, this.rows - first) * width; start < values.length; start += width) {
      this.unseen.push(values.subarray(start, start + width));
    }
    this.reveal(reached);
  }

  /** @param {number} period */
  reveal(period) {
    if (period < this.rows) return;
    const rows = this.unseen.splice(0, period + 1 - this.rows);
    this.rows += rows.length;
    this.columns.forEach((name, column) => {
      const series = this.series[name];
      for (const row of rows) series.push(Number.isFinite(row[column]) ? row[column] : null);
    });
  }
}

export class Pin extends History {
  key = 0;
  label = "";
  slot = 0;
  /** @type {string[]} */
  members = [];
  differs = { live: "", pin: "" };
  link = "";

  /** @param {PinRows} pin */
  update(pin) {
    Object.assign(this, { key: pin.key, label: pin.label, slot: pin.slot }, pin.details);
    this.add(pin);
    return this;
  }
}

export class Store extends History {
  /** @type {Model} */
  model = null;
  /** @type {Settings} those on screen */
  settings = null;
  period = 0;
  ended = false;
  /** @type {string | null} */
  stopReason = null;
  collapsed = false;
  historyKey = 0;
  /** @type {Record<number, string>} */
  names = {};
  /** @type {Pin[]} */
  pins = [];
  keys = { model: 0, settings: 0, names: "", pins: "" };

  /** @returns {Holdings} the part of a request that says what need not be sent again */
  holdings() {
    return {
      has_model: Boolean(this.model),
      model_key: this.keys.model,
      settings_key: this.keys.settings,
      history_key: this.historyKey,
      rows: this.held,
      names_key: this.keys.names,
      pins_key: this.keys.pins,
      pin_rows: Object.fromEntries(this.pins.map((pin) => [pin.key, pin.held])),
    };
  }

  /** @param {Reply} reply */
  absorb(reply) {
    const { keys } = this;
    this.model = reply.model ?? this.model;
    Object.assign(this.names, reply.names); // one who has left may still be on screen
    keys.model = reply.modelKey ?? keys.model;
    keys.names = reply.namesKey ?? keys.names;
    keys.pins = reply.pinsKey ?? keys.pins;
    for (const frame of [reply, ...reply.frames]) keys.settings = frame.settings?.key ?? keys.settings;
    this.historyKey = reply.series.key;
    this.add(reply.series);
    this.pins = reply.pins.map((pin) => (this.pins.find(({ key }) => key === pin.key) ?? new Pin()).update(pin));
  }

  /**
   * Moves on to a frame.
   * @param {Frame} frame
   */
  enter(frame) {
    const { period, ended, stopReason, collapsed } = frame;
    Object.assign(this, { period, ended, stopReason, collapsed, settings: frame.settings ?? this.settings });
    this.reveal(period);
    for (const pin of this.pins) pin.reveal(frame.pinPeriod ?? -1);
  }

  /** What was read ahead may not come true. */
  forgetUnseen() {
    this.unseen = [];
    this.keys.settings = this.settings?.key ?? 0;
  }
}
