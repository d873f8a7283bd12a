// The Table tab. The server reads the file and holds the state: this shows it and passes on what the visitor does.

import { IndustryTable } from "./industries.js";
import { ReadingCard, sheetPreview } from "./reading.js";
import { Tabs, el, refill, svg } from "../live/dom.js";

class TableTab {
  constructor(send) {
    this.send = send;
    this.picker = el("input", { type: "file", hidden: true, "aria-label": "An input-output table", onchange: () => this.open(this.picker.files[0]) });
    this.status = el("div.io-status", { role: "status" });
    this.refusal = el("div.notice.problem", { role: "alert", hidden: true });
    this.welcome = el("div.io-welcome");
    this.heading = el("div.io-heading");
    this.runButton = el("button.button.primary", { type: "button", onclick: () => this.ask({ type: "run" }, "Starting…") }, "Run this economy");
    this.obstacle = el("div");
    this.reading = new ReadingCard((corrections) => this.correct(corrections));
    this.industries = new IndustryTable((typed) => this.send({ type: "assume", typed }));
    this.sheet = el("div.io-panel", { role: "tabpanel", "aria-label": "Sheet" });
    this.tabs = new Tabs("Views of the table", [["industries", "Industries and assumptions"], ["sheet", "The sheet as read"]], (name) => this.showPanel(name));
    this.bar = el("div.card.io-bar", { hidden: true }, this.heading, el("div.io-buttons", {}, this.chooseButton("Another file", ""), this.runButton));
    this.work = el("div.io-work", { hidden: true }, this.reading.element, el("section.card.io-views", {}, this.tabs.element, this.industries.element, this.sheet));
    this.element = el("div.page.io", {}, this.picker, this.bar, this.refusal, this.obstacle, this.welcome, this.work, this.status);
    this.acceptDrops();
    this.ask({ type: "hello" }, "");
  }

  chooseButton(label, look) {
    return el(`button.button${look}`, { type: "button", onclick: () => this.picker.click() }, label);
  }

  acceptDrops() {
    const over = (is) => (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      this.element.classList.toggle("dragging", is);
      if (event.type === "drop") this.open(event.dataTransfer.files[0]);
    };
    Object.assign(this.element, { ondragover: over(true), ondragleave: over(false), ondrop: over(false) });
  }

  async open(file) {
    if (!file || !this.state) return;
    const megabytes = (bytes) => (bytes / 1e6).toLocaleString("en", { maximumFractionDigits: 1 });
    const limit = this.state.limits.bytes;
    try {
      if (file.size > limit) this.refuse(`${file.name} is too large: ${megabytes(file.size)} MB, and the limit is ${megabytes(limit)} MB. Copy the table alone into a new file.`);
      else this.ask({ type: "open", name: file.name }, `Reading ${file.name}…`, [await file.arrayBuffer()]);
    } catch {
      this.refuse(`${file.name} cannot be read: choose a file, not a folder.`);
    }
    this.picker.value = ""; // so that the same file can be chosen again once it is mended
  }

  correct(corrections) {
    this.ask({ type: "correct", corrections: { ...this.state.corrections, ...corrections } }, "Reading again…");
  }

  ask(message, waiting, buffers = []) {
    this.element.dataset.idle = false;
    this.status.textContent = waiting;
    this.send(message, buffers);
  }

  refuse(text) {
    this.refusal.textContent = text;
    this.refusal.hidden = !text;
    if (text) this.refusal.scrollIntoView({ block: "nearest" });
  }

  receive({ state, refusal }) {
    if (!state) return;
    const wasReady = this.state?.industries.length > 0;
    const ready = state.industries.length > 0;
    this.state = state;
    this.status.textContent = "";
    this.welcome.hidden = Boolean(state.name);
    this.bar.hidden = this.work.hidden = !state.name;
    this.runButton.disabled = !ready;
    refill(this.welcome, state.limits, () => this.welcomeCards(state.limits));
    this.heading.replaceChildren(el("h2", {}, state.name), el("p.muted", {}, ready ? `${state.industries.length} industries with an output of ${state.total}` : "Not ready to run"));
    this.obstacle.replaceChildren(...this.obstacleNotices(state));
    this.obstacle.hidden = !this.obstacle.children.length;
    this.reading.show(state);
    this.industries.show(state);
    refill(this.sheet, state.preview, () => (state.preview ? sheetPreview(state.preview) : []));
    if (!ready || !wasReady) this.showPanel(ready ? "industries" : "sheet");
    this.refuse(refusal);
    this.element.dataset.idle = true;
  }

  showPanel(name) {
    this.tabs.show(name);
    this.industries.element.hidden = name !== "industries";
    this.sheet.hidden = name !== "sheet";
  }

  obstacleNotices({ problem, question }) {
    if (problem) return [el("div.notice.problem", { role: "alert" }, problem)];
    if (!question) return [];
    const choice = ({ about, corrections }) => el("button.button", { type: "button", onclick: () => this.correct(corrections) }, about[0].toUpperCase() + about.slice(1));
    return [el("div.notice.caution.io-question", { role: "alert" }, el("strong", {}, `${question.text} Choose one:`), el("div", {}, question.choices.map(choice)))];
  }

  welcomeCards({ bytes, industries }) {
    const picture = svg("svg", { viewBox: "0 0 76 64", "aria-hidden": true });
    for (let row = 0; row < 5; row++) {
      for (let column = 0; column < 6; column++) {
        const part = column < 4 ? (row < 4 ? "flows" : "output") : "other";
        const opacity = part === "flows" && row !== column ? 0.25 + ((row * 7 + column * 3) % 5) / 10 : 1;
        if (row < 4 || column < 4) picture.append(svg("rect", { x: column * 12 + (column > 3) * 4, y: row * 12 + (row > 3) * 4, width: 10, height: 10, rx: 2, class: part, opacity }));
      }
    }
    const note = (title, text) => el("section.card", {}, el("h3", {}, title), el("p.muted", {}, text));
    return [
      el("section.io-drop", {}, picture,
        el("h2", {}, "Run the model on a real economy"),
        el("p", {}, "Drop a national input-output table here, just as the statistical office publishes it."),
        el("div.io-buttons", {}, this.chooseButton("Choose a file", ".primary"),
          el("button.button", { type: "button", onclick: () => this.ask({ type: "example" }, "Reading…") }, "Try a made-up table")),
        el("p.muted", {}, `CSV, xlsx, xls or ods, up to ${bytes / 1e6} MB and ${industries} industries`)),
      note("Which table", "The symmetric one, product by product or industry by industry, in money. Eurostat, the OECD and most national offices publish it. Domestic flows are best."),
      note("What is read", "The flows between industries, each industry's output, and imports if the flows include them. You see the reading, and can correct it, before anything runs."),
      note("What is assumed", "A table says nothing of R&D. Every industry starts as an ordinary one, and you mark those that are high-tech or medium-tech."),
    ];
  }
}

export default {
  render({ model, el: host }) {
    const tab = new TableTab((message, buffers) => model.send(message, undefined, buffers));
    const receive = (message) => tab.receive(message);
    model.on("msg:custom", receive);
    host.append(tab.element);
    return () => model.off("msg:custom", receive);
  },
};
