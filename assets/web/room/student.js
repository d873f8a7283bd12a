// A student's page. It stays small until the teacher asks for a run, and only then loads the live view.

import { el, refill, setText } from "../live/dom.js";
import { Connection, paced, randomName } from "./connection.js";
import { StudentRun } from "./student_run.js";
import { letter, roundName, tally } from "./tally.js";

/** @import { View } from "./connection.js" */

const PROGRESS_MS = 300;
const NOTICE_MS = 10000;

class StudentPage {
  /** @type {{ballot: string, option: number}} A vote on its way. */
  sending = null;
  reported = "";
  noticeTimer = 0;

  /** @param {HTMLElement} page */
  constructor(page) {
    const { root } = page.dataset;
    this.code = location.pathname.split("/").filter(Boolean).at(-1);
    this.name = el("span.muted");
    this.task = el("p.task", { role: "status" });
    this.notice = el("p.notice.problem", { role: "alert", hidden: true });
    this.offline = el("span.badge.caution", { role: "status", hidden: true }, "Reconnecting…");
    this.card = el("section.prompt", {}, el("p.muted", {}, "Joining…"));
    this.receipt = el("p.muted.receipt", { role: "status" });
    this.entries = el("div.entries");
    this.run = new StudentRun(root, this.entries, paced(() => this.report(), PROGRESS_MS), (text) => this.tell(text));
    const header = el("header", {}, el("h1", {}, `Room ${this.code}`), this.name, this.offline, this.task);
    page.replaceChildren(header, el("main", {}, this.card, this.receipt, this.run.element, this.notice));
    new ResizeObserver(() => page.style.setProperty("--bar", `${header.offsetHeight}px`)).observe(header);

    // One browser is one student, however often it scans the code.
    const secret = localStorage.getItem("innolab:student") ?? randomName();
    localStorage.setItem("innolab:student", secret);
    this.room = new Connection(root, { role: "student", code: this.code, secret }, () => this.show());
  }

  show() {
    const { view, gone, online } = this.room;
    const showing = gone ? "gone" : view.showing;
    this.offline.hidden = online || Boolean(gone);
    if (!showing) return;
    setText(this.name, view.seat ? `Student ${view.seat}` : "");
    setText(this.task, gone || this.taskText(view));
    this.receipt.hidden = showing !== "predict";
    const hasRun = Boolean(view.link);
    this.card.hidden = hasRun;
    this.entries.hidden = showing !== "challenge";
    this.run.show(hasRun ? { ...view, showing } : null);
    if (showing === "predict") this.showQuestion(view);
    else if (showing === "challenge") this.showEntries(view);
    else if (showing === "wait") refill(this.card, showing, () => [el("h2", {}, "You are in"), el("p.muted", {}, "Keep this page open. It changes when your teacher begins.")]);
    else if (gone) this.card.hidden = true;
  }

  /** @param {View} view */
  taskText({ showing, task, contest }) {
    if (showing === "challenge") return contest.task;
    if (showing === "pool") return `${task} Press Play: your run appears on the class's chart.`;
    if (showing === "follow") return "Following your teacher.";
    return showing === "play" ? "Over to you: carry on from here." : "";
  }

  /** @param {string} text */
  tell(text) {
    clearTimeout(this.noticeTimer);
    this.notice.hidden = !text;
    setText(this.notice, text);
    this.noticeTimer = setTimeout(() => (this.notice.hidden = true), NOTICE_MS);
  }

  // Predict

  /** @param {View} view */
  showQuestion({ question, vote }) {
    const sending = this.sending?.ballot === question.ballot;
    const chosen = sending ? this.sending.option : (vote ?? null);
    /** @type {(text: string, option: number) => HTMLElement} */
    const choice = (text, option) => el("button.option", { onclick: () => this.vote(question.ballot, option) }, letter(option), el("span.words", {}, text));
    refill(this.card, question, () => [
      question.open && roundName(question) && el("p.round", {}, roundName(question)),
      el("h2", {}, question.text),
      question.open
        ? el("div.ballot", { role: "group", "aria-label": "Your prediction" }, question.options.map(choice))
        : tally(question, (option) => option === vote && el("span.badge", {}, "Your vote")),
    ]);
    for (const [option, button] of this.card.querySelectorAll("button").entries()) button.setAttribute("aria-pressed", option === chosen);
    let receipt = chosen === null ? "Tap your prediction." : "Your vote is in. You can still change it.";
    if (sending) receipt = "Sending your vote…";
    if (!question.open) receipt = question.answer !== null && question.answer === vote ? "You were right." : "";
    setText(this.receipt, receipt);
  }

  /**
   * @param {string} ballot
   * @param {number} option
   */
  async vote(ballot, option) {
    const vote = (this.sending = { ballot, option });
    this.show();
    const { error } = await this.room.ask("vote", vote);
    if (this.sending === vote) this.sending = null;
    this.tell(error ?? "");
    this.show();
  }

  // Pool the class

  async report() {
    const { showing, link, run } = this.room.view;
    const state = this.run.app?.state();
    if (showing !== "pool" || state?.link !== link || this.reported === `${run.key} ${state.period}`) return;
    this.reported = `${run.key} ${state.period}`;
    await this.room.ask("progress", { key: run.key, period: state.period });
  }

  // A challenge

  /** @param {View} view */
  showEntries({ contest, entries, place }) {
    /** @type {(entry: any, index: number) => HTMLElement} */
    const line = ({ scores, within, problem, settings }, index) =>
      el("li", {},
        el("b", {}, `Entry ${index + 1} `),
        scores.length > 0 && !within && el("span.badge.problem", {}, "Breaks the limit"),
        scores.length ? scores.map((/** @type {string} */ score, /** @type {number} */ i) => el("div", {}, `${contest.outcomes[i]}: `, el("b", {}, score))) : problem || "is being scored…",
        el("div.muted", {}, settings.map((/** @type {string} */ value, /** @type {number} */ i) => `${contest.labels[i]} ${value}`).join(" · ")));
    const left = contest.allowed - entries.length;
    refill(this.entries, [contest, entries, place], () => [
      el("div.buttons", {},
        el("button.button.primary", { disabled: !contest.open || !left, onclick: () => this.enter(contest) }, "Enter these settings"),
        el("button.button", { onclick: () => this.run.start() }, "Start again")),
      place && el("p.notice", { role: "status" }, `Your best entry is number ${place[0]} of ${place[1]}.`),
      el("ol", {}, entries.map(line).reverse()),
      el("p.muted", {}, contest.open ? `${left} of ${contest.allowed} entries left. Each is run from the start under ${contest.seeds} unseen seeds.` : "The challenge has closed."),
    ]);
  }

  /** @param {{key: string, controls: string[]}} contest */
  async enter({ key, controls }) {
    const { values } = await this.run.settled();
    const { error } = await this.room.ask("enter", { key, values: Object.fromEntries(controls.map((name) => [name, values[name]])) });
    this.tell(error ?? "");
  }
}

/** @param {HTMLElement} page */
export default function join(page) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => document.body.classList.toggle("theme--dark", dark.matches);
  document.body.classList.toggle("theme--dark", dark.matches);
  return new StudentPage(page);
}
