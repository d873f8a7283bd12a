// The Table tab. The server reads the file and holds the state: this shows it and passes on what the visitor does.

import { IndustryTable } from "./industries.js";
import { MEGABYTE } from "./messages.js";
import { ReadingCard } from "./reading.js";
import { SheetView } from "./sheet.js";
import { Tabs, el, refill, svg } from "../live/dom.js";

/** @import { Corrections, Reply, Request, State } from "./messages.js" */

class TableTab {
  /** @param {(request: Request, buffers: ArrayBuffer[]) => void} send */
  constructor(send) {
    this.send = send;
    /** @type {State | null} */
    this.state = null;
    this.unanswered = 0;
    this.pickingFor = "open";
    this.picker = el("input", { type: "file", hidden: true, multiple: true, "aria-label": "An input-output table", onchange: () => this.open([...this.picker.files], this.pickingFor) });
    this.status = el("div.io-status", { role: "status" });
    this.refusal = el("div.notice.problem", { role: "alert", hidden: true });
    this.welcome = el("div.io-welcome");
    this.heading = el("div.io-heading");
    this.runButton = el("button.button.primary", { type: "button", onclick: () => this.ask({ type: "run" }, "Starting…") }, "Run this economy");
    this.obstacle = el("div");
    this.reading = new ReadingCard((corrections) => this.correct(corrections));
    this.industries = new IndustryTable((request) => this.ask(request, ""));
    this.sheet = new SheetView((corrections) => this.correct(corrections), (request) => this.ask(request, ""));
    this.partner = this.chooseButton("Add the other table of the pair", "", "add");
    this.tabs = new Tabs("Views of the table", [["industries", "Industries and assumptions"], ["sheet", "The sheet as read"]], (/** @type {string} */ name) => this.showPanel(name));
    this.bar = el("div.card.io-bar", { hidden: true }, this.heading, el("div.io-buttons", {}, this.partner, this.chooseButton("Another file", ""), this.runButton));
    this.work = el("div.io-work", { hidden: true }, this.reading.element, el("section.card.io-views", {}, this.tabs.element, this.industries.element, this.sheet.element));
    this.element = el("div.page.io", {}, this.picker, this.bar, this.refusal, this.obstacle, this.welcome, this.work, this.status);
    this.acceptDrops();
    this.ask({ type: "hello" }, "");
  }

  /** @param {string} label */
  chooseButton(label, look = "", purpose = "open") {
    const onclick = () => {
      this.pickingFor = purpose;
      this.picker.multiple = purpose === "open";
      this.picker.click();
    };
    return el(`button.button${look}`, { type: "button", onclick }, label);
  }

  acceptDrops() {
    const over = (/** @type {boolean} */ is) => (/** @type {DragEvent} */ event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      this.element.classList.toggle("dragging", is);
      if (event.type === "drop") this.open([...event.dataTransfer.files], "open");
    };
    Object.assign(this.element, { ondragover: over(true), ondragleave: over(false), ondrop: over(false) });
  }

  /**
   * @param {File[]} files a table, or a supply and a use table
   * @param {string} type "open", or "add" to the file that is open
   */
  async open(files, type) {
    if (!files.length || !this.state) return;
    const megabytes = (bytes = 0) => (bytes / MEGABYTE).toLocaleString("en", { maximumFractionDigits: 1 });
    const limit = this.state.limits.bytes;
    const large = files.find((file) => file.size > limit);
    const names = files.map((file) => file.name);
    try {
      if (files.length > 2) this.refuse(`That is ${files.length} files: choose one table, or a supply table and a use table.`);
      else if (large) this.refuse(`${large.name} is too large: ${megabytes(large.size)} MB, and the limit is ${megabytes(limit)} MB. Copy the table alone into a new file.`);
      else this.ask({ type, name: names[0], second: names[1] ?? null }, `Reading ${names.join(" and ")}…`, await Promise.all(files.map((file) => file.arrayBuffer())));
    } catch {
      this.refuse(`${names.join(" or ")} cannot be read: choose a file, not a folder.`);
    }
    this.picker.value = ""; // so that the same file can be chosen again once it is mended
  }

  /** @param {Corrections} corrections */
  correct(corrections) {
    this.ask({ type: "correct", corrections: { ...this.state.corrections, ...corrections } }, "Reading again…");
  }

  /**
   * @param {Request} message
   * @param {string} waiting
   * @param {ArrayBuffer[]} buffers
   */
  ask(message, waiting, buffers = []) {
    this.unanswered += 1;
    this.element.dataset.idle = false;
    this.status.textContent = waiting;
    this.send(message, buffers);
  }

  /** @param {string} text */
  refuse(text) {
    this.refusal.textContent = text;
    this.refusal.hidden = !text;
    if (text) this.refusal.scrollIntoView({ block: "nearest" });
  }

  /** @param {Reply} reply */
  receive({ state, refusal, note }) {
    this.unanswered = Math.max(0, this.unanswered - 1);
    const wasReady = this.state?.industries.length > 0;
    const ready = state.industries.length > 0;
    this.state = state;
    this.status.textContent = "";
    this.welcome.hidden = Boolean(state.name);
    this.bar.hidden = this.work.hidden = !state.name;
    this.runButton.disabled = !ready;
    this.partner.hidden = !state.wantsPartner;
    refill(this.welcome, state.limits, () => this.welcomeCards(state.limits));
    this.heading.replaceChildren(el("h2", {}, state.name), el("p.muted", {}, ready ? `${state.industries.length} industries with an output of ${state.total}` : "Not ready to run"));
    this.obstacle.replaceChildren(...this.obstacleNotices(state));
    this.obstacle.hidden = !this.obstacle.children.length;
    this.reading.show(state);
    this.industries.show(state, note);
    this.sheet.show(state);
    if (!ready || !wasReady) this.showPanel(ready ? "industries" : "sheet");
    this.refuse(refusal);
    this.element.dataset.idle = !this.unanswered;
  }

  /** @param {string} name */
  showPanel(name) {
    this.tabs.show(name);
    this.industries.element.hidden = name !== "industries";
    this.sheet.element.hidden = name !== "sheet";
  }

  /** @param {State} state */
  obstacleNotices({ problem, question }) {
    if (problem) return [el("div.notice.problem", { role: "alert" }, problem)];
    if (!question) return [];
    const choices = question.choices.map(({ about, corrections }) => el("button.button", { type: "button", onclick: () => this.correct(corrections) }, about[0].toUpperCase() + about.slice(1)));
    return [el("div.notice.caution.io-question", { role: "alert" }, el("strong", {}, `${question.text} Choose one:`), el("div", {}, choices))];
  }

  /** @param {State["limits"]} limits */
  welcomeCards({ bytes, industries }) {
    const picture = svg("svg", { viewBox: "0 0 76 64", "aria-hidden": true });
    for (let row = 0; row < 5; row++) {
      for (let column = 0; column < 6; column++) {
        const part = column < 4 ? (row < 4 ? "flows" : "output") : "other";
        const opacity = part === "flows" && row !== column ? 0.25 + ((row * 7 + column * 3) % 5) / 10 : 1;
        if (row < 4 || column < 4) picture.append(svg("rect", { x: column * 12 + (column > 3 ? 4 : 0), y: row * 12 + (row > 3 ? 4 : 0), width: 10, height: 10, rx: 2, class: part, opacity }));
      }
    }
    const note = (title = "", text = "") => el("section.card", {}, el("h3", {}, title), el("p.muted", {}, text));
    return [
      el("section.io-drop", {}, picture,
        el("h2", {}, "Run the model on a real economy"),
        el("p", {}, "Drop a national input-output table here, just as the statistical office publishes it."),
        el("div.io-buttons", {}, this.chooseButton("Choose a file", ".primary"),
          el("button.button", { type: "button", onclick: () => this.ask({ type: "example" }, "Reading…") }, "Try a made-up table")),
        el("p.muted", {}, `CSV, xlsx, xls or ods, up to ${bytes / MEGABYTE} MB and ${industries} industries`)),
      note("Which table", "A symmetric table in money, product by product or industry by industry. Or a supply and a use table, in one workbook or as two files. Domestic flows are best."),
      note("What is read", "The flows between industries, each industry's output, and imports if the flows include them. You see the reading, and can correct it, before anything runs."),
      note("What is assumed", "A table says nothing of R&D. Every industry starts as an ordinary one. One click gives each the profile of its group in the OECD's taxonomy, or you mark them yourself."),
    ];
  }
}

export default {
  /** @param {{model: any, el: HTMLElement}} widget */
  render({ model, el: host }) {
    const tab = new TableTab((message, buffers) => model.send(message, undefined, buffers));
    const receive = (/** @type {Reply} */ message) => tab.receive(message);
    model.on("msg:custom", receive);
    host.append(tab.element);
    return () => model.off("msg:custom", receive);
  },
};
