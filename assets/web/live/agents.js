// The card of the agent being followed, and the sortable table of all agents.

import { el, iconButton, option, refill, setText, svg } from "./dom.js";

/** @import { App } from "./app.js" */

/** @param {(number | null)[]} values */
function sparklinePath(values) {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const point = (/** @type {number} */ value, /** @type {number} */ i) => `${((100 * i) / Math.max(values.length - 1, 1)).toFixed(1)} ${(high > low ? 19 - (18 * (value - low)) / (high - low) : 10).toFixed(1)}`;
  return values.map((value, i) => (value === null ? "" : `${i && values[i - 1] !== null ? "L" : "M"}${point(value, i)}`)).join("");
}

export class AgentCard {
  /** @param {App} app */
  constructor(app) {
    this.title = el("h2");
    this.about = el("p");
    this.rows = el("tbody");
    const head = el("thead", {}, el("tr", {}, ["State", "Now", "So far"].map((text) => el("th", { scope: "col" }, text))));
    this.element = el("section.card.agent-card", { hidden: true, tabIndex: 0, "aria-label": "The agent being followed" },
      el("header", {}, this.title, iconButton("close", "Stop following", () => app.setView({ follow: null }), "Escape")),
      this.about, el("table", {}, head, this.rows));
  }

  /** @param {{name: string, about: string, fields: {label: string, text: string, past: number[]}[]}} [agent] */
  show(agent) {
    this.element.hidden = !agent;
    if (!agent) return;
    setText(this.title, agent.name);
    setText(this.about, agent.about);
    this.rows.parentNode.hidden = !agent.fields.length;
    refill(this.rows, agent.fields.map((field) => field.label), () => agent.fields.map((field) => {
      const line = svg("svg", { viewBox: "0 0 100 20", preserveAspectRatio: "none", role: "img", "aria-label": `History of ${field.label}` });
      line.append(svg("path", {}));
      return el("tr", {}, el("th", { scope: "row" }, field.label), el("td"), el("td", {}, line));
    }));
    agent.fields.forEach((field, i) => {
      const row = this.rows.children[i];
      setText(row.children[1], field.text);
      row.querySelector("path").setAttribute("d", sparklinePath(field.past));
    });
  }
}

/** Cells are rewritten in place, so that the keyboard's focus survives play. */
export class AgentTable {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.query = { kind: 0, column: 0, descending: false, page: 0 };
    this.kind = el("select.field", { "aria-label": "Kind of agent", onchange: () => this.ask({ kind: this.kind.selectedIndex, column: 0, descending: false, page: 0 }) });
    this.page = el("span.muted");
    this.previous = el("button.button", { onclick: () => this.ask({ page: this.query.page - 1 }) }, "Previous");
    this.following = el("button.button", { onclick: () => this.ask({ page: this.query.page + 1 }) }, "Next");
    this.head = el("tr");
    this.body = el("tbody");
    this.element = el("div.sheet", {},
      el("div.sheet-tools", {}, this.kind, this.page, this.previous, this.following),
      el("div.scroll", {}, el("table.data.agents", { "aria-label": "Agents" }, el("thead", {}, this.head), this.body)));
  }

  /** @param {Partial<AgentTable["query"]>} change */
  ask(change) {
    Object.assign(this.query, change);
    this.app.refresh();
  }

  /** @param {{kinds: string[], columns: string[], rows: any[][], page: number, pages: number}} table */
  show({ kinds, columns, rows, page, pages }) {
    const { query } = this;
    refill(this.kind, kinds, () => kinds.map((kind, i) => option(i, kind)));
    this.kind.selectedIndex = query.kind % kinds.length;
    query.page = page;
    setText(this.page, rows.length ? `Page ${page + 1} of ${pages}` : "None is left");
    this.previous.disabled = page === 0;
    this.following.disabled = page === pages - 1;
    const sort = (/** @type {number} */ column) => this.ask({ column, descending: query.column === column ? !query.descending : column > 0, page: 0 });
    refill(this.head, columns, () => columns.map((label, i) => el("th", { scope: "col" }, el("button", { onclick: () => sort(i) }, label))));
    [...this.head.children].forEach((cell, i) => cell.setAttribute("aria-sort", i !== query.column ? "none" : query.descending ? "descending" : "ascending"));
    refill(this.body, [columns, rows.length], () => rows.map(() => {
      /** @type {{agent: number}} */
      const name = el("button", { onclick: () => this.app.setView({ follow: name.agent }) });
      return el("tr", {}, el("th", { scope: "row" }, name), columns.slice(1).map(() => el("td")));
    }));
    rows.forEach(([id, ...texts], i) => {
      const [first, ...cells] = this.body.children[i].children;
      first.firstChild.agent = id;
      first.parentNode.classList.toggle("followed", id === this.app.view.follow);
      [first.firstChild, ...cells].forEach((cell, column) => setText(cell, texts[column]));
    });
  }
}
