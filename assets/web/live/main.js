// The live view: builds the parts, and runs the loop that asks the server for one frame at a time.

import { ChartSlot } from "./chart.js";
import { PinKey } from "./compare.js";
import { Tabs, el, iconButton, setText } from "./dom.js";
import { LessonPanel } from "./lessons.js";
import { Look } from "./look.js";
import { PlayBar } from "./playbar.js";
import { SettingsPanel } from "./settings.js";
import { Share } from "./share.js";
import { Stage } from "./stage.js";
import { Store } from "./store.js";
import { Transport } from "./transport.js";

const POLL_MS = 100;
const BAND_INTERVAL_MS = 600; // on a small machine, redrawing a band that is filling in slows its runs
const BRISK_FRAME_MS = 70; // when frames come faster, the charts take turns: together they cost more than the map
const ADDRESS_INTERVAL_MS = 350; // browsers refuse a page that rewrites its address much more often

class LiveApp {
  constructor(widget, host) {
    this.id = `live-${Math.random().toString(36).slice(2, 8)}`;
    this.served = window.solara?.rootPath !== undefined;
    this.store = new Store();
    this.wishes = { follow: null, bands: false, band_pin: null };
    Object.assign(this, { actions: [], playing: false, projecting: false, owed: 0, sentAt: 0, chartedAt: 0, chartTurn: 0, pace: 0 });
    this.waitingNote = el("p", { role: "status" }, "Loading the model…");
    this.toast = el("div.notice.toast", { role: "alert", hidden: true });
    this.root = el("div.live", { tabIndex: -1, "data-lm-suppress-shortcuts": true /* JupyterLab leaves our keys alone */ }, el("div.waiting", {}, el("div.spinner"), this.waitingNote));
    host.append(this.root);
    this.transport = new Transport(widget, (reply, request) => this.receive(reply, request));
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    (this.served ? document : this.root).addEventListener("keydown", (event) => this.playbar?.onKey(event), { signal });
    if (!this.served) return this.refresh();
    this.path = location.pathname;
    window.addEventListener("hashchange", () => this.openAddress(), { signal });
    this.openAddress();
  }

  build() {
    this.look = new Look(this.root, this.store.model.palette);
    this.settings = new SettingsPanel(this);
    this.lessons = new LessonPanel(this);
    this.sideTabs = new Tabs("Side panel", [["settings", "Settings"], ["lessons", "Lessons"]], (name) => this.showSide(name));
    this.stage = new Stage(this);
    this.pinKey = new PinKey(this);
    this.charts = [0, 1, 2].map((position) => new ChartSlot(this, position));
    this.playbar = new PlayBar(this);
    this.share = new Share(this);
    const side = el("div.side-body", { role: "tabpanel", "aria-label": "Settings and lessons" }, this.settings.element, this.lessons.element);
    this.root.replaceChildren(
      el("div.layout", {}, this.playbar.element, el("div.card.side", {}, this.sideTabs.element, side), this.stage.element,
        el("div.charts", {}, this.pinKey.element, this.charts.map((chart) => chart.element))),
      this.share.element, this.toast);
    this.showSide("settings");
    this.themeWatcher = new MutationObserver(() => this.restyle());
    this.themeWatcher.observe(this.root.closest(".v-application") ?? document.body, { attributes: true });
  }

  showSide(name) {
    this.sideTabs.show(name);
    this.settings.element.hidden = name !== "settings";
    this.lessons.element.hidden = name !== "lessons";
  }

  restyle() {
    this.look = new Look(this.root, this.store.model.palette);
    this.refresh();
  }

  // What the visitor does

  /** Queues an action. A newer value for the same slider, or the timeline, replaces one not yet sent. */
  act(what, details = {}) {
    const last = this.actions.at(-1);
    if (last?.what === what && (what === "seek" || (what === "set" && last.name === details.name))) this.actions.pop();
    this.actions.push({ what, ...details });
    this.refresh();
  }

  wish(wishes) {
    Object.assign(this.wishes, wishes);
    if (wishes.bands) this.wishes.band_pin = this.store.pins.at(-1)?.key ?? null;
    this.refresh();
  }

  setPlaying(playing) {
    this.playing = playing;
    this.owed = 0;
    this.playbar.show();
    this.refresh();
  }

  togglePlay() {
    if (!this.playing && this.store.ended && !this.seeking) this.act("seek", { period: 0 });
    this.setPlaying(!this.playing);
  }

  step(by) {
    this.playing = false;
    this.act("step", { by });
  }

  seek(period) {
    this.playing = false;
    this.seeking = true;
    this.act("seek", { period });
  }

  reset() {
    this.playing = false;
    this.act("reset");
  }

  toggleProjector() {
    this.projecting = this.root.classList.toggle("projector");
    this.restyle();
  }

  escape() {
    if (this.wishes.follow) this.wish({ follow: null });
    else if (this.projecting) this.toggleProjector();
  }

  tell(text, problem = false) {
    if (this.share?.element.open) return this.share.tell(text, problem);
    clearTimeout(this.toastTimer);
    this.toast.replaceChildren(el("span", {}, text), iconButton("close", "Dismiss", () => (this.toast.hidden = true)));
    this.toast.classList.toggle("problem", problem);
    this.toast.hidden = false;
    this.toastTimer = setTimeout(() => (this.toast.hidden = true), problem ? 30000 : 7000);
  }

  // The address bar

  openAddress() {
    if (location.search || location.hash) this.act("open_link", { link: location.pathname + location.search + location.hash });
    else this.refresh();
  }

  address() {
    const [path, packed] = this.store.settings.link.split("#");
    const period = this.store.period && !this.playing ? `&t=${this.store.period}` : "";
    return path && window.solara.rootPath + path + period + (packed ? `#${packed}` : "");
  }

  updateAddress() {
    if (!this.served || this.addressTimer || location.pathname !== this.path) return;
    const address = this.address() || this.path;
    if (address === location.pathname + location.search + location.hash) return;
    history.replaceState(history.state, "", address);
    this.addressTimer = setTimeout(() => {
      this.addressTimer = null;
      this.updateAddress();
    }, ADDRESS_INTERVAL_MS);
  }

  // The loop

  /** Asks for a new frame as soon as the one under way is in. */
  refresh() {
    this.outdated = true;
    this.root.dataset.idle = false;
    queueMicrotask(() => this.ask());
  }

  wake() {
    if (this.frame || this.closed) return;
    this.frame = requestAnimationFrame((now) => {
      const elapsed = this.tickedAt ? Math.min(now - this.tickedAt, 500) : 16;
      this.frame = null;
      if (this.playing) this.owed = Math.min(this.owed + (elapsed / 1000) * this.playbar.periodsPerSecond, 1 + this.playbar.periodsPerSecond / 2);
      this.ask();
      const moving = this.stage?.map.animate(elapsed);
      const active = moving || this.playing;
      this.tickedAt = active ? now : null;
      if (active) this.wake();
    });
  }

  ask() {
    if (this.transport.pending || this.closed) return;
    const since = performance.now() - this.sentAt;
    const steps = this.playing && since >= this.pace && !this.actions.length ? Math.floor(this.owed) : 0;
    if (!(steps || this.outdated || this.pollDue)) return;
    const view = steps || this.outdated || !this.stage ? this.stage?.wanted() : { same_view: true };
    this.owed -= steps;
    this.outdated = this.pollDue = false;
    this.sentAt = performance.now();
    this.transport.send({ actions: this.actions.splice(0, 100), steps, ...view, ...this.wishes, ...this.store.holdings() });
  }

  /** Asks again while the pool is at work for this tab. */
  poll() {
    this.pollDue = true;
    this.ask();
  }

  receive(reply, request) {
    clearTimeout(this.pollTimer);
    if (reply.compiling || reply.waiting) this.pollTimer = setTimeout(() => this.poll(), Math.max(POLL_MS, this.pace));
    this.wake();
    if (reply.compiling) {
      this.actions.unshift(...request.actions); // not carried out yet
      this.waitingSince ??= performance.now();
      const long = performance.now() - this.waitingSince > 1500;
      if (long) setText(this.waitingNote, "Compiling this model for your computer. It can take a minute the first time; after that it opens at once.");
      return;
    }
    if (reply.failure) {
      this.playing = false;
      if (!this.playbar) return setText(this.waitingNote, reply.failure);
      this.playbar.show();
      return this.tell(reply.failure, true);
    }
    this.store.absorb(reply);
    if (!this.playbar) this.build();
    this.pace = reply.pace;
    this.outdated ||= reply.busy || this.actions.length > 0;
    this.seeking &&= this.outdated;
    if (reply.ended && !this.actions.length) this.playing = false;
    if (reply.noBands) this.wishes.bands = false;
    this.show(reply, request.same_view);
    this.root.dataset.idle = !this.outdated && !this.playing;
    if (this.outdated) this.ask();
  }

  show(reply, sameView) {
    if (reply.goTo && this.served) location.assign(window.solara.rootPath + reply.goTo);
    this.settingsStale ||= Boolean(reply.settings);
    if (this.settingsStale && !this.actions.length) {
      this.settings.show();
      this.settingsStale = false;
    }
    if (!sameView) this.stage.show(reply);
    this.playbar.show();
    this.pinKey.show();
    this.share.show(reply);
    this.showCharts(reply, sameView);
    if (reply.lesson) {
      this.showSide("lessons");
      this.lessons.open(reply.lesson);
    }
    if (reply.error || (reply.news && !reply.file)) this.tell(reply.error ?? reply.news, Boolean(reply.error));
    else if (reply.settings) this.toast.hidden ||= this.toast.classList.contains("problem");
    if (!reply.error && !reply.goTo) this.updateAddress();
  }

  showCharts(reply, sameView) {
    const since = reply.settings ? Infinity : performance.now() - this.chartedAt;
    if (!this.playing && sameView && reply.waiting && since < BAND_INTERVAL_MS) return;
    this.chartedAt = performance.now();
    const brisk = this.playing && since < BRISK_FRAME_MS;
    for (const chart of brisk ? [this.charts[this.chartTurn++ % this.charts.length]] : this.charts) chart.update();
  }

  close() {
    this.closed = true;
    cancelAnimationFrame(this.frame);
    clearTimeout(this.addressTimer);
    clearTimeout(this.pollTimer);
    this.listeners.abort();
    this.transport.close();
    this.themeWatcher?.disconnect();
    this.stage?.map.close();
    this.charts?.forEach((chart) => chart.close());
  }
}

export default {
  render({ model, el: host }) {
    const app = new LiveApp(model, host);
    return () => app.close();
  },
};
