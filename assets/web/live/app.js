// The live view: its parts, what they may ask for, and what they are shown. `Player` keeps the time.

import { Address, withEntries } from "./address.js";
import { ChartColumn } from "./charts.js";
import { el, setText } from "./dom.js";
import { onKey } from "./keys.js";
import { LessonPanel } from "./lessons.js";
import { Look } from "./look.js";
import { PlayBar } from "./playbar.js";
import { Player } from "./player.js";
import { SettingsPanel } from "./settings.js";
import { Share } from "./share.js";
import { Side } from "./side.js";
import { Stage } from "./stage.js";
import { Store } from "./store.js";
import { CodeNotes, Toast } from "./toast.js";

/** @import { Frame, Reply, Source, Wanted } from "./messages.js" */

/**
 * Enough to put another page in the same place.
 * @typedef {object} State
 * @property {string} link
 * @property {number} period
 * @property {boolean} playing
 * @property {number} speed
 * @property {Record<string, string>} view
 * @property {string} lesson
 * @property {Record<string, any>} values
 */

/** @typedef {{vary?: {name: string, values: any[]}}} RecordingNotes */

const SETTING_ACTIONS = ["seed", "preset", "reading", "lesson", "open_file", "clear_changes"];

export class App {
  id = `live-${Math.random().toString(36).slice(2, 8)}`;
  store = new Store();
  /** What the visitor has switched on. @type {{follow: number | null, bands: boolean, [other: string]: any}} */
  view = { follow: null, bands: false, curves: "" };
  /** `settings` lists the only parameters on offer. @type {{time: boolean, settings: string[] | null}} */
  locked = { time: false, settings: null };
  projecting = false;
  listeners = new AbortController();
  toast = new Toast();
  codeNotes = new CodeNotes();
  /** @type {HTMLElement[]} */
  buttons = [];
  /** @type {object | null} the settings that the panel shows */
  shownSettings = null;

  /**
   * @param {Source} source
   * @param {HTMLElement} host
   * @param {RecordingNotes | null} recording
   */
  constructor(source, host, recording = null) {
    this.recording = recording;
    this.served = window.solara?.rootPath !== undefined;
    this.waitingNote = el("p", { role: "status" }, "Loading the model…");
    this.root = el("div.live", { tabIndex: -1, "data-lm-suppress-shortcuts": true /* JupyterLab leaves our keys alone */ },
      el("div.waiting", {}, el("div.spinner"), this.waitingNote));
    host.append(this.root);
    this.player = new Player(source, this.store, this);
    const keys = this.served || recording ? document : this.root;
    keys.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.stage && onKey(this, event), { signal: this.listeners.signal });
    this.themeWatcher = new MutationObserver(() => this.look && this.restyle());
    this.address = this.served ? new Address(this) : null;
    if (this.address) this.address.open();
    else this.refresh();
  }

  /** Builds the parts for the model, and again when a saved file changes it. */
  build() {
    const before = this.stage && { view: this.stage.address(), side: this.side.shown, speed: this.playbar.chosenSpeed, lesson: "" };
    this.closeParts();
    this.look = new Look(this.root, this.store.model.palette);
    this.settings = new SettingsPanel(this);
    this.lessons = new LessonPanel(this);
    this.side = new Side(this.settings.element, this.lessons.element);
    this.stage = new Stage(this);
    this.charts = new ChartColumn(this);
    this.playbar = new PlayBar(this);
    this.share = new Share(this);
    const layout = el("div.layout", {}, this.playbar.element, this.side.element, this.stage.element, this.charts.element);
    this.root.replaceChildren(layout, this.codeNotes.element, this.share.element, this.toast.element);
    this.themeWatcher.observe(this.root.closest(".v-application") ?? document.body, { attributes: true });
    for (const button of this.buttons) this.playbar.add(button);
    const { speed, side, lesson } = before ?? this.address?.memory ?? {};
    if (speed) this.playbar.chooseSpeed(speed);
    if (this.lessons.has(lesson)) this.lessons.open(lesson);
    if (side) this.side.show(side);
    if (before) this.stage.restore(before.view);
    else this.view.bands = Boolean(this.address?.memory.bands);
    this.lock(this.locked);
    this.refresh();
    if (!before) queueMicrotask(() => this.emit("ready"));
  }

  restyle() {
    this.look = new Look(this.root, this.store.model.palette);
    this.refresh();
  }

  // What the visitor does

  get playing() {
    return this.player.playing;
  }

  /**
   * @param {string} what
   * @param {Record<string, any>} details
   */
  act(what, details = {}) {
    if (this.address) this.address.broken = false;
    if (this.locked.settings && SETTING_ACTIONS.includes(what)) this.tell("The teacher has fixed the settings for now.");
    else this.player.act({ what, ...details });
  }

  /** @param {Partial<App["view"]>} changes */
  setView(changes) {
    Object.assign(this.view, changes);
    this.refresh();
  }

  refresh() {
    this.player.refresh();
  }

  poll() {
    this.player.poll();
  }

  wake() {
    this.player.wake();
  }

  togglePlay() {
    if (this.locked.time) return;
    if (!this.playing && this.store.ended && !this.player.acting) this.act("seek", { period: 0 });
    this.player.setPlaying(!this.playing);
  }

  /**
   * Pauses, and moves in time.
   * @param {"seek" | "step" | "reset"} what
   * @param {{period?: number, by?: number}} [details]
   */
  move(what, details) {
    if (this.locked.time) return;
    this.player.setPlaying(false);
    this.act(what, details);
  }

  toggleProjector() {
    this.projecting = this.root.classList.toggle("projector");
    this.restyle();
  }

  escape() {
    if (this.view.follow) this.setView({ follow: null });
    else if (this.projecting) this.toggleProjector();
  }

  /** @param {string} text */
  tell(text, problem = false) {
    if (this.share?.element.open) this.share.tell(text, problem);
    else this.toast.tell(text, problem);
  }

  updateAddress() {
    this.address?.update();
    this.emit("change");
  }

  // What a classroom does

  /** @param {"ready" | "change"} name */
  emit(name) {
    this.root.dispatchEvent(new CustomEvent(`live:${name}`, { bubbles: true, detail: this }));
  }

  /** @returns {State} */
  state() {
    const { playing, store: { period, settings: { link, values } } } = this;
    return { link, period, playing, speed: this.player.speed, view: this.stage.address(), lesson: this.lessons.shown, values };
  }

  /**
   * Goes where another page is. During play, a second's difference is let be.
   * @param {Partial<State>} state
   */
  restore({ link, period, playing, speed, view }) {
    const { player, store } = this;
    if (speed) this.playbar.chooseSpeed(speed);
    if (view) this.stage.restore(view);
    const slack = playing && !player.acting ? player.speed : 0;
    const moving = playing && player.acting;
    if (link && link !== store.settings.link && !moving) player.act({ what: "open_link", link: withEntries(link, { t: period || undefined }), keep_view: true });
    else if (period !== undefined && Math.abs(period - store.period) > slack && !moving) player.act({ what: "seek", period });
    if (playing !== undefined) player.setPlaying(playing && (player.acting || !store.ended));
  }

  /** @param {HTMLElement} button */
  addButton(button) {
    this.buttons.push(button);
    this.playbar.add(button);
  }

  /** @param {Partial<App["locked"]>} locked */
  lock({ time = false, settings = null }) {
    this.locked = { time, settings };
    this.settings.only(settings);
    this.side.offerLessons(!settings && this.store.model.lessons.length > 0);
    this.playbar.show();
  }

  // What the player shows

  /** @returns {Wanted} */
  wanted() {
    return { map: null, ...this.stage?.wanted(), follow: this.view.follow, pooled: this.charts?.pooled() };
  }

  /** @param {Reply} reply */
  absorb(reply) {
    if (reply.model) this.build();
    if (reply.view) this.stage.restore(reply.view);
    if (reply.pooled) this.charts.absorb(reply.pooled);
    this.codeNotes.show(reply.code);
    if (!("period" in reply) && !this.playing) this.charts.show();
    if (reply.settings && !reply.error) this.toast.dismissProblem();
  }

  /** @param {Frame} frame */
  showFrame(frame) {
    if (this.shownSettings !== this.store.settings && !this.player.actions.length) {
      this.shownSettings = this.store.settings;
      this.settings.show();
    }
    this.stage.show(frame);
    this.playbar.show();
    this.charts.show();
    this.updateAddress();
  }

  /** @param {Reply} reply */
  announce(reply) {
    if (!this.stage) return setText(this.waitingNote, reply.failure);
    if (reply.goTo && this.served) location.assign(window.solara.rootPath + reply.goTo);
    if (this.address && reply.error && reply.model) this.address.broken = true;
    else if (this.address && reply.period) this.address.broken = false;
    this.share.show(reply);
    if (reply.lesson) {
      this.side.show("lessons");
      this.lessons.open(reply.lesson);
    }
    const problem = reply.failure ?? reply.error;
    if (problem || (reply.news && !reply.file)) this.tell(problem ?? reply.news, Boolean(problem));
  }

  showState() {
    const idle = String(this.player.idle);
    if (this.root.dataset.idle !== idle) this.root.dataset.idle = idle;
    if (!this.playbar) return;
    this.playbar.show();
    this.updateAddress();
  }

  /** @param {number} elapsed */
  animate(elapsed) {
    return Boolean(this.stage?.animate(elapsed));
  }

  closeParts() {
    this.stage?.close();
    this.charts?.close();
    this.shownSettings = null;
  }

  close() {
    this.address?.close();
    this.player.close();
    this.listeners.abort();
    this.themeWatcher.disconnect();
    this.closeParts();
    document.dispatchEvent(new CustomEvent("live:close", { detail: this }));
  }
}
