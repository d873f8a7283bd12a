// The Teach button, and the teacher's side of a room. The room lasts while she moves between models.

import { el, setText, svg } from "../live/dom.js";
import { Board } from "./board.js";
import { Connection, paced } from "./connection.js";

/** @import { App } from "../live/app.js" */

const LEAD_MS = 300;
const PEOPLE = "M9 11a3 3 0 1 0-.01 0M3.5 19.5c0-3 2.5-5 5.5-5s5.5 2 5.5 5M15.5 5.3a3 3 0 0 1 0 5.4M17.5 14.8c1.8.7 3 2.4 3 4.7";
const STORED = "innolab:teacher"; // the secret stays in this tab's storage: it is in no address and on no screen

export class Teacher {
  /** @type {App} */
  app = null;
  /** @type {Connection} */
  room = null;
  /** @type {Board} */
  board = null;
  /** @type {{name: string, hers: any}} Another's run that is on her screen, and her own to go back to. */
  borrowed = null;
  led = { link: "", state: "" };
  lead = paced(() => this.sendState(), LEAD_MS);

  constructor() {
    const picture = svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": true });
    picture.append(svg("path", { d: PEOPLE }));
    this.count = el("span.badge", { hidden: true });
    const about = { "aria-label": "Teach", title: "Open a room that a class joins by phone", onclick: () => this.openBoard() };
    this.button = el("button.button.teach", about, picture, el("span.label", {}, "Teach"), this.count);
    this.following = el("span", {}, "The class follows you ", el("button.button", { onclick: () => this.letGo() }, "Let go"));
    this.owner = el("span");
    this.borrowing = el("span", {}, this.owner, el("button.button", { onclick: () => this.giveBack() }, "Back to my run"));
    this.strip = el("div.card.room-strip", { role: "status", hidden: true }, this.following, this.borrowing);
    document.addEventListener("live:change", () => {
      if (this.board && !this.strip.isConnected) this.attach(this.app); // a saved model file rebuilds the view
      this.lead();
    });
    document.addEventListener("live:close", (event) => /** @type {CustomEvent} */ (event).detail === this.app && this.detach());
    const stored = JSON.parse(sessionStorage.getItem(STORED));
    if (stored) this.connect(stored);
  }

  /** @param {App} app */
  attach(app) {
    if (app !== this.app) app.addButton(this.button);
    this.app = app;
    this.borrowed = null;
    this.board = new Board(this);
    app.root.append(this.board.element, this.strip);
    this.show();
  }

  detach() {
    if (this.room?.view.showing === "follow") this.room.ask("lead", { state: { ...JSON.parse(this.led.state || "{}"), playing: false } });
    this.led.state = "";
    this.app = this.board = null;
  }

  /** @param {{code?: string, secret?: string}} known nothing for a new room */
  connect(known) {
    this.room = new Connection(window.solara.rootPath, { role: "teacher", ...known }, () => this.show());
  }

  openBoard() {
    if (!this.room || this.room.gone) this.connect({});
    this.board.open();
  }

  show() {
    const { view = {}, hello, gone } = this.room ?? /** @type {Partial<Connection>} */ ({});
    if (gone) sessionStorage.removeItem(STORED);
    else if (hello?.secret) sessionStorage.setItem(STORED, JSON.stringify(hello));
    this.count.hidden = Boolean(gone) || !view.showing;
    setText(this.count, view.present ?? "");
    this.following.hidden = Boolean(gone) || view.showing !== "follow";
    this.borrowing.hidden = !this.borrowed;
    this.strip.hidden = this.following.hidden && this.borrowing.hidden;
    this.board?.show();
    this.lead();
  }

  /**
   * Shows a refusal or any news, and gives the reply unless it was refused.
   * @param {string} what
   * @param {object} details
   */
  async ask(what, details = {}) {
    const reply = await this.room.ask(what, details);
    this.board?.tell(reply.error ?? reply.news ?? "", Boolean(reply.error));
    return reply.error ? null : reply;
  }

  // Follow me

  shared() {
    const { link, period, playing, speed, view } = this.app.state();
    return { link, state: { period, playing, speed, view } };
  }

  async follow() {
    this.led = { link: null, state: "" };
    if (await this.ask("follow", this.shared())) this.board?.element.close();
  }

  letGo() {
    this.sendState(); // her last move may still be waiting its turn
    this.ask("let_go");
  }

  async sendState() {
    if (!this.app || this.room?.view.showing !== "follow" || this.room.gone) return;
    const { link, state } = this.shared();
    const before = this.led;
    this.led = { link, state: JSON.stringify(state) };
    if (link === before.link && this.led.state === before.state) return;
    await this.ask("lead", link === before.link && link ? { state } : { link, state });
  }

  // A student's run on the projector

  /**
   * @param {"pool" | "challenge"} activity
   * @param {number} seat 0 for the fit's
   */
  async borrow(activity, seat) {
    const run = await this.ask("open_run", { activity, seat });
    if (!run || !this.app) return;
    const hers = this.borrowed?.hers ?? { ...this.app.state(), playing: false };
    if (run.link.split("?")[0] !== hers.link.split("?")[0]) {
      const [path, ...packed] = run.link.split("#");
      return location.assign([`${window.solara.rootPath}${path}&t=${run.period}`, ...packed].join("#"));
    }
    this.borrowed = { name: seat ? `Student ${seat}` : "Fit", hers };
    setText(this.owner, `${this.borrowed.name}'s run `);
    this.app.restore({ link: run.link, period: run.period, playing: false });
    this.board.element.close();
    this.show();
  }

  giveBack() {
    this.app.restore(this.borrowed.hers);
    this.borrowed = null;
    this.show();
  }
}

/** @type {Promise<Teacher>} */
const teacher = new Promise((resolve) => {
  const href = `${window.solara.rootPath}/_room/teacher.css`;
  document.head.append(el("link", { rel: "stylesheet", href, onload: () => resolve(new Teacher()) }));
});

/** @param {App} app */
export default async function offerTeaching(app) {
  const ready = await teacher;
  if (app.root.isConnected) ready.attach(app);
}
