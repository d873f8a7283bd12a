// What the projector shows of a room: a tab for each activity, under the address and the head count.

import { Tabs, el, iconButton, refill, setText } from "../live/dom.js";
import { ChallengePanel } from "./challenge.js";
import { JoinPanel, shortAddress } from "./join.js";
import { PoolPanel } from "./pool.js";
import { PredictPanel } from "./predict.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { View } from "./connection.js" */

/**
 * What the teacher can choose from for the run on her screen.
 * @typedef {object} Menu
 * @property {string} link
 * @property {string} lesson the one that she has open
 * @property {{name: string, title: string, question: string}[]} lessons
 * @property {{name: string, label: string, range: string[]}[]} sliders
 * @property {{name: string, label: string, percent: boolean}[]} outcomes
 * @property {{title: string, task: string} | null} challenge
 */

/** @type {[string, string][]} */
const TABS = [["join", "Join"], ["predict", "Predict"], ["follow", "Follow me"], ["pool", "Pool the class"], ["challenge", "Challenge"]];

class FollowPanel {
  /** @param {Teacher} teacher */
  constructor(teacher) {
    this.teacher = teacher;
    this.element = el("div.form");
  }

  /** @param {View} view */
  show({ showing }) {
    const following = showing === "follow";
    refill(this.element, following, () => [
      el("h2", {}, following ? "The class follows you" : "Take the class along"),
      el("p", {}, "Students' pages show your scenario, view and period as you play, rewind and move sliders. When you let go, each carries on from there."),
      el("div.buttons", {}, following
        ? el("button.button.primary", { onclick: () => this.teacher.letGo() }, "Let go")
        : el("button.button.primary", { onclick: () => this.teacher.follow() }, "Start leading")),
    ]);
  }
}

export class Board {
  /** @type {Menu} */
  menu = null;
  /** @type {string} */
  tab = null;

  /** @param {Teacher} teacher */
  constructor(teacher) {
    this.teacher = teacher;
    /** @type {Record<string, {element: HTMLElement, show: (view: View, menu: Menu) => void}>} */
    this.panels = {
      join: new JoinPanel(teacher),
      predict: new PredictPanel(teacher),
      follow: new FollowPanel(teacher),
      pool: new PoolPanel(teacher),
      challenge: new ChallengePanel(teacher),
    };
    this.tabs = new Tabs("Activities", TABS, (/** @type {string} */ name) => this.select(name));
    this.address = el("b");
    this.count = el("span", { "data-testid": "present" });
    this.offline = el("span.badge.caution", { role: "status" }, "Reconnecting…");
    this.notice = el("p.notice", { role: "alert", hidden: true });
    this.recall = el("button.button", { onclick: () => teacher.ask("show", { activity: this.tab }) }, "Show it on the phones again");
    this.elsewhere = el("p.notice.elsewhere", {}, "The phones have moved on. ", this.recall);
    this.message = el("div.form");
    this.body = el("div.board-body", { role: "tabpanel", "aria-label": "Activity", tabIndex: 0 }, Object.values(this.panels).map((panel) => panel.element));
    this.element = el("dialog.card.room.board", { "aria-label": "Teach" },
      el("header", {}, this.tabs.element, el("div.whereabouts", {}, this.offline, this.address, this.count), iconButton("close", "Back to the model", () => this.element.close(), "Escape")),
      this.notice, this.elsewhere, this.message, this.body);
  }

  async open() {
    const { view } = this.teacher.room;
    const { link, lesson } = this.teacher.app.state();
    this.element.showModal();
    this.select(this.tab ?? (view.showing in this.panels ? view.showing : "join"));
    const menu = await this.teacher.ask("menu", { link });
    this.menu = { lessons: [], sliders: [], outcomes: [], ...menu, link, lesson };
    this.show();
  }

  /** @param {string} name */
  select(name) {
    this.tab = name;
    this.tabs.show(name);
    this.notice.hidden = true;
    this.show();
  }

  show() {
    if (!this.element.open) return;
    const { view, online, gone } = this.teacher.room;
    const ready = !gone && Boolean(view.showing);
    this.offline.hidden = online || !ready;
    this.message.hidden = ready;
    this.body.hidden = !ready;
    const started = { predict: view.question, pool: view.deal, challenge: view.contest }[this.tab];
    this.elsewhere.hidden = !ready || !started || view.showing === this.tab;
    setText(this.address, ready && this.tab !== "join" ? shortAddress(this.teacher.room) : "");
    setText(this.count, ready && this.tab !== "join" ? `${view.present} here` : "");
    if (!ready) return this.showMessage(gone);
    for (const [name, panel] of Object.entries(this.panels)) panel.element.hidden = name !== this.tab;
    if (this.menu || this.tab === "join") this.panels[this.tab].show(view, this.menu);
  }

  /** @param {string} gone */
  showMessage(gone) {
    const reopen = () => {
      this.tab = "join";
      this.teacher.openBoard();
    };
    this.notice.hidden = true;
    refill(this.message, gone, () => [el("p", {}, gone || "Opening the room…"), gone && el("div.buttons", {}, el("button.button.primary", { onclick: reopen }, "Open a new room"))]);
  }

  /**
   * @param {string} text
   * @param {boolean} problem
   */
  tell(text, problem) {
    if (text && !this.element.open) this.teacher.app.tell(text, problem);
    this.notice.hidden = !text || Boolean(this.teacher.room.gone);
    this.notice.classList.toggle("problem", problem);
    setText(this.notice, text);
  }
}
