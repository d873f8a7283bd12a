// The live view on a student's page: loaded when it is first wanted, and steered by the room.

import { el } from "../live/dom.js";
import { openSocket, pause } from "./connection.js";

/** @import { App } from "../live/app.js" */
/** @import { View } from "./connection.js" */

const SERVER_FULL = 1013;
const SETTLE_MS = 50;

/** Stands in for a widget's messages. `server/room/live_socket.py` is the other end. */
class LiveSocket {
  /** @type {(reply: any, buffers: DataView[]) => void} */
  listener = null;
  /** @type {object} The request with no reply yet. */
  request = null;
  failures = 0;
  timer = 0;

  /**
   * @param {string} path
   * @param {(text: string) => void} tell
   */
  constructor(path, tell) {
    this.path = path;
    this.tell = tell;
    this.connect();
  }

  connect() {
    this.socket = openSocket(this.path);
    this.socket.binaryType = "arraybuffer";
    this.socket.onopen = () => this.request && this.send(this.request);
    this.socket.onmessage = ({ data }) => {
      const length = new DataView(data).getUint32(0);
      this.failures = 0;
      this.request = null;
      this.listener?.(JSON.parse(new TextDecoder().decode(new DataView(data, 4, length))), [new DataView(data, 4 + length)]);
    };
    this.socket.onclose = ({ code }) => {
      if (code === SERVER_FULL) this.tell("The server has reached its limit on open tabs. Your run starts when a place is free.");
      this.timer = setTimeout(() => this.connect(), pause(this.failures++));
    };
  }

  /** @param {object} request */
  send(request) {
    this.request = request;
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(request));
  }

  /**
   * @param {string} _event
   * @param {LiveSocket["listener"]} listener
   */
  on(_event, listener) {
    this.listener = listener;
  }

  off() {
    clearTimeout(this.timer);
    this.listener = this.socket.onclose = null;
    this.socket.close();
  }
}

export class StudentRun {
  /** @type {App} */
  app = null;
  /** @type {View} What the room asks for, or null while it shows something else. */
  view = null;
  model = "";
  locks = "";
  arriving = false;
  /** @type {() => void} */
  unmount = null;
  /** @type {Promise<any>} */
  script = null;

  /**
   * @param {string} root the sub-path
   * @param {HTMLElement} underSliders
   * @param {() => void} changed
   * @param {(text: string) => void} tell
   */
  constructor(root, underSliders, changed, tell) {
    this.root = root;
    this.tell = tell;
    this.element = el("div.run", { hidden: true });
    /** @type {{key: string, state?: any}} The task that was last started, and how far it had got before a reload. */
    this.started = JSON.parse(sessionStorage.getItem(`innolab:run:${location.pathname}`)) ?? { key: "" };
    this.element.addEventListener("live:change", () => {
      if (!underSliders.isConnected) this.app?.settings.element.after(underSliders);
      this.checkArrival();
      changed();
    });
    this.element.addEventListener("live:ready", (/** @type {CustomEvent} */ { detail }) => {
      this.app = detail;
      this.locks = "";
      this.app.settings.element.after(underSliders);
      this.show(this.view);
    });
    window.addEventListener("pagehide", () => this.save());
    document.addEventListener("visibilitychange", () => this.save());
  }

  save() {
    const state = this.app ? { ...this.app.state(), playing: false } : this.started.state;
    sessionStorage.setItem(`innolab:run:${location.pathname}`, JSON.stringify({ key: this.started.key, state }));
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    this.arriving &&= view?.run.key === this.started.key;
    this.element.hidden = !view;
    if (!view) return this.app?.state().playing && this.app.restore({ playing: false });
    const model = view.link.slice(1).split("?")[0];
    if (model !== this.model) return this.mount(model);
    if (!this.app) return;
    const following = view.showing === "follow";
    const settings = { follow: [], pool: [], challenge: view.contest?.controls }[/** @type {string} */ (view.showing)] ?? null;
    const locks = { time: following, settings };
    if (JSON.stringify(locks) !== this.locks) this.app.lock(locks);
    this.locks = JSON.stringify(locks);
    this.element.dataset.showing = view.showing;
    if (following || view.run.key !== this.started.key) this.start();
    else if (this.started.state) this.app.restore(this.started.state);
    this.started = { key: view.run.key };
  }

  start() {
    this.app.restore({ period: 0, playing: false, ...this.view.run.state, link: this.view.link });
    this.arriving = ["follow", "pool"].includes(this.view.showing);
  }

  /** A move that overtook another may have looked needless while the first was still under way. */
  checkArrival() {
    if (!this.arriving || !this.view || this.app?.root.dataset.idle !== "true") return;
    const { link, period } = this.app.state();
    if (link !== this.view.link || period !== (this.view.run.state?.period ?? period)) this.start();
    this.arriving = false;
  }

  /** The state once the server has taken in what was last typed or dragged. */
  async settled() {
    while (this.app.root.dataset.idle !== "true" && !this.app.state().playing) await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    return this.app.state();
  }

  /** @param {string} model */
  async mount(model) {
    this.model = model;
    this.app = null;
    this.unmount?.();
    this.unmount = null;
    this.element.replaceChildren(el("p.muted.receipt", {}, "Loading the model…"));
    const live = await this.load();
    if (model !== this.model || this.unmount) return;
    this.element.replaceChildren();
    const socket = new LiveSocket(`${this.root}/_room/live?model=${model}`, this.tell);
    this.unmount = live.render({ model: socket, el: this.element });
  }

  /** A browser remembers a failed import, so each try has an address of its own. */
  load() {
    /** @type {(failures: number) => Promise<any>} */
    const attempt = async (failures) => {
      try {
        const address = `${location.origin}${this.root}/_room/live`;
        const sheet = el("link", { rel: "stylesheet", href: `${address}.css` });
        const styled = new Promise((onload, onerror) => Object.assign(sheet, { onload, onerror }));
        document.head.prepend(sheet);
        const [module] = await Promise.all([import(`${address}.js?try=${failures}`), styled]);
        return module.default;
      } catch {
        await new Promise((resolve) => setTimeout(resolve, pause(failures)));
        return attempt(failures + 1);
      }
    };
    return (this.script ??= attempt(0));
  }
}
