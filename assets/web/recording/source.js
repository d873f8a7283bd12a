// The source of a recorded run: it answers as a session does, from what `server/live/recording.py` put in the page.

import { unpack } from "../live/wire.js";

/** @import { Action, Ahead, Frame, News, PinRows, Reply, Request, Rows, Settings } from "../live/messages.js" */

/**
 * @typedef {object} RecordedRun
 * @property {Settings[]} settings each with the period that it holds `from`
 * @property {number} last
 * @property {string | null} stopReason
 * @property {boolean} collapsed
 * @property {string[]} columns
 * @property {Float64Array} values
 * @property {Record<number, string>} names
 * @property {{live: string, pin: string}[]} differs from each run
 * @property {string} toml
 * @property {string} python
 * @property {string} fileName
 */

/**
 * Runs are named by their place in `runs`.
 * @typedef {object} Contents
 * @property {import("../live/messages.js").Model} model
 * @property {RecordedRun[]} runs
 * @property {number} start
 * @property {{label: string, run: number}[]} pins
 * @property {{name: string, runs: {label: string, run: number}[]} | null} lesson
 * @property {{name: string, values: any[], runs: number[]} | null} vary
 * @property {Record<string, string>} view
 */

/** @typedef {{frames: {period: number, scene: any}[]}} Track */

const MAX_PINS = 4;
const TRACKS_HELD = 6;

/**
 * The reverse of `compressed` in `server/live/tracks.py`.
 * @param {Element} element
 */
export async function unpackElement(element) {
  const text = atob(element.textContent);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const bytes = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const end = 4 + new DataView(bytes).getUint32(0, true);
  return unpack(JSON.parse(new TextDecoder().decode(bytes.slice(4, end))), bytes.slice(end));
}

/**
 * The latest scene that was recorded by `period`.
 * @param {Track | undefined} track
 * @param {number} period
 */
function sceneAt(track, period) {
  return track?.frames.findLast((frame) => frame.period <= period).scene;
}

export class Recording {
  period = 0;
  reached = 0;
  keys = 0;
  /** @type {{key: number, label: string, slot: number, run: number}[]} */
  pins = [];
  /** @type {Map<string, Promise<Track>>} those used last come last */
  tracks = new Map();
  /** @type {News} */
  news = {};

  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.load(contents.start, 0);
    for (const { label, run } of contents.pins) this.pin(label, run);
    for (const settings of contents.runs.flatMap((run) => run.settings)) settings.key = ++this.keys;
  }

  get run() {
    return this.contents.runs[this.number];
  }

  /**
   * @param {Request} request
   * @returns {Promise<Reply>}
   */
  async ask(request) {
    const { contents } = this;
    const news = (this.news = request.has_model ? {} : { lesson: contents.lesson?.name, view: contents.view });
    if (request.at !== null) this.seek(request.at);
    for (const action of request.actions) this.perform(action);
    const beside = this.pins.find(({ key }) => key === request.split)?.run;
    const [track, pinTrack] = await Promise.all([this.number, beside].map((run) => this.track(run, request.map)));
    const { run } = this;
    /** @type {(period: number) => Frame} */
    const frame = (period) => ({
      period,
      ended: period === run.last,
      stopReason: period === run.last ? run.stopReason : null,
      collapsed: period === run.last && run.collapsed,
      settings: run.settings.findLast((settings) => settings.from <= period),
      scene: sceneAt(track, period),
      pinScene: sceneAt(pinTrack, period),
      pinPeriod: beside === undefined ? undefined : Math.min(period, contents.runs[beside].last),
    });
    const { periods, pace } = request.ahead ? this.plan(request.ahead) : { periods: [], pace: 0 };
    const held = request.history_key === this.historyKey ? request.rows : 0;
    return {
      ...news,
      ...(request.same_view ? {} : frame(this.period)),
      frames: periods.map(frame),
      pace,
      busy: false,
      model: request.has_model ? undefined : contents.model,
      names: run.names,
      series: { key: this.historyKey, ...this.rows(run, held, this.reached) },
      pins: this.pins.map((pin) => this.describePin(pin, request.pin_rows[pin.key] ?? 0)),
    };
  }

  close() {}

  /** @param {Ahead} ahead */
  plan({ after, speed, rate, seconds }) {
    const stride = Math.max(1, speed / rate);
    const first = after ?? this.period;
    /** @type {number[]} */
    const periods = [];
    while (periods.length * stride < speed * seconds && periods.at(-1) !== this.run.last) {
      periods.push(Math.min(first + Math.round((periods.length + 1) * stride), this.run.last));
    }
    return { periods, pace: (1000 * stride) / speed };
  }

  /**
   * @param {number | undefined} run
   * @param {string | null} map
   */
  track(run, map) {
    if (run === undefined || map === null) return undefined;
    const key = `${run} ${map}`;
    const recorded = [...document.querySelectorAll(`script[data-run="${run}"]`)];
    const track = this.tracks.get(key) ?? unpackElement(recorded.find((element) => element.getAttribute("data-map") === map) ?? recorded[0]);
    this.tracks.delete(key);
    this.tracks.set(key, track);
    if (this.tracks.size > TRACKS_HELD) this.tracks.delete(this.tracks.keys().next().value);
    return track;
  }

  /**
   * @param {RecordedRun} run
   * @param {number} first
   * @param {number} reached
   * @returns {Rows}
   */
  rows({ columns, values }, first, reached) {
    return { first, reached, values: values.subarray(first * columns.length), columns: first ? undefined : columns };
  }

  /**
   * @param {Recording["pins"][0]} pin
   * @param {number} held
   * @returns {PinRows}
   */
  describePin({ key, label, slot, run: number }, held) {
    const run = this.contents.runs[number];
    const details = { members: run.settings[0].members, differs: this.run.differs[number], link: "" };
    return { key, label, slot, details, ...this.rows(run, held, run.last) };
  }

  /** @param {Action} action */
  perform(action) {
    const { lesson, vary } = this.contents;
    const pin = this.pins.find(({ key }) => key === action.key);
    /** @type {Record<string, () => unknown>} */
    const actions = {
      seek: () => this.seek(action.period),
      step: () => this.seek(this.period + action.by),
      reset: () => this.load(this.number, 0),
      set: () => this.load(vary.runs[vary.values.findIndex((value) => String(value) === String(action.value))] ?? this.number, this.period),
      lesson: () => {
        this.pins = [];
        for (const { label, run } of lesson.runs.slice(0, action.run)) this.pin(label, run);
        this.load(lesson.runs[action.run].run, 0);
      },
      pin: () => this.pin("", this.number),
      unpin: () => (this.pins = this.pins.filter((other) => other !== pin)),
      rename: () => pin && (pin.label = action.label.trim() || pin.label),
      python: () => (this.news.python = this.run.python),
      scenario_file: () => this.save(".toml", "application/toml", this.run.toml),
      series_csv: () => this.save("-series.csv", "text/csv", this.seriesText()),
    };
    if (action.what in actions) actions[action.what]();
    else this.news.error = "A recording cannot do that. Open its scenario in innolab.";
  }

  /**
   * @param {number} number
   * @param {number} period
   */
  load(number, period) {
    this.number = number;
    this.historyKey = ++this.keys;
    this.reached = 0;
    this.seek(period);
  }

  /** @param {number} period */
  seek(period) {
    this.period = Math.max(0, Math.min(period, this.run.last));
    this.reached = Math.max(this.reached, this.period);
  }

  /**
   * @param {string} label
   * @param {number} run
   */
  pin(label, run) {
    const slot = [...Array(MAX_PINS).keys()].find((free) => this.pins.every((pin) => pin.slot !== free));
    if (slot === undefined) this.news.error = `${MAX_PINS} runs are pinned already: remove one first.`;
    else this.pins.push({ key: ++this.keys, label: label || `Run ${"ABCD"[slot]}`, slot, run });
  }

  /** As `series_csv` in `server/live/exports.py` writes it. */
  seriesText() {
    const { columns, values, settings } = this.run;
    const lines = [["run", "seed", "period", ...columns].join()];
    for (let period = 0; period <= this.reached; period++) {
      const row = values.subarray(period * columns.length, (period + 1) * columns.length);
      lines.push([0, settings[0].seed, period, ...Array.from(row, (value) => (Number.isNaN(value) ? "" : value))].join());
    }
    const mark = /[^ -~]/.test(lines[0]) ? "\ufeff" : "";
    return `${mark}${lines.join("\n")}\n`;
  }

  /**
   * @param {string} ending
   * @param {string} type
   * @param {string} text
   */
  save(ending, type, text) {
    this.news.file = { name: this.run.fileName + ending, type, data: new TextEncoder().encode(text) };
  }
}
