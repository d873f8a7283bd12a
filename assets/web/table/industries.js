// The industries with their multipliers, and the R&D assumptions that the visitor can edit. The server reads what is typed.

import { el, option, refill } from "../live/dom.js";

/** @import { Assumed, Industry, Request, State } from "./messages.js" */
/** @typedef {{name: string, element: HTMLElement, kind: HTMLSelectElement, basis: HTMLElement, inputs: HTMLInputElement[]}} Row */

const OWN = "Your own";
const SOURCE = "The OECD's five groups of R&D intensity (Galindo-Rueda and Verger 2016), matched by code or else by name";

export class IndustryTable {
  /** @param {(request: Request) => void} ask */
  constructor(ask) {
    this.ask = ask;
    /** @type {Row[]} */
    this.rows = [];
    this.search = el("input.field", { type: "search", placeholder: "Find industries", "aria-label": "Find industries", oninput: () => this.filter() });
    const toggle = () => ask({ type: "profiles", profiles: this.oecd.checked ? "oecd" : "none" });
    this.oecd = el("input", { type: "checkbox", onchange: toggle });
    this.markLabel = el("span.muted");
    this.marks = el("div.io-buttons", { role: "group", "aria-label": "Mark the industries shown" });
    this.tools = el("div.io-tools", {}, el("label.io-oecd", { title: SOURCE }, this.oecd, "OECD R&D profiles"), this.search, this.marks);
    this.table = el("div.io-scroll");
    this.tally = el("span", { role: "status" });
    this.rest = el("span.muted");
    this.element = el("div.io-panel", { role: "tabpanel", "aria-label": "Industries" }, this.tools, this.table, el("p.io-foot", {}, this.tally, this.rest));
  }

  /**
   * @param {State} state
   * @param {string} note what was understood of the last number typed
   */
  show(state, note) {
    const { industries, kinds, assumed } = state;
    const ready = industries.length > 0;
    this.tools.hidden = !ready;
    this.oecd.checked = state.profiles === "oecd";
    this.rows = ready ? this.rows : [];
    refill(this.marks, kinds, () => [this.markLabel, ...kinds.map((kind) => el("button.button", { type: "button", onclick: () => this.mark(this.found(), kind) }, kind))]);
    refill(this.table, [industries, kinds], () => [ready ? this.build(state) : el("p.muted", {}, "The industries appear here once the table is read.")]);
    assumed.forEach((each, i) => fill(this.rows[i], each, state));
    const counts = [...kinds, "Mixed", "No match", ""].map((kind) => ({ kind, count: assumed.filter((each) => each.kind === kind).length }));
    const tally = counts.filter(({ count }) => count).map(({ kind, count }) => `${count} ${(kind || OWN).toLowerCase()}`).join(", ");
    this.tally.textContent = ready ? `${note} ${tally}.` : "";
    this.rest.textContent = ready ? ` Also assumed, and set on the Play tab: ${state.alsoAssumed.join("; ")}.` : "";
    this.filter();
  }

  /** @param {State} state */
  build(state) {
    const { industries, parameters } = state;
    const largest = Math.max(...industries.map(({ multiplier }) => multiplier));
    this.rows = industries.map((industry) => this.buildRow(industry, largest, state));
    const heading = (text = "", title = "", look = ".number") => el(`th${look}`, { scope: "col", title }, text);
    const head = el("thead", {},
      el("tr.io-groups", {}, el("th", { colSpan: 3, scope: "colgroup" }, "From the table"),
        el("th.assumed", { colSpan: parameters.length + 1, scope: "colgroup" }, el("span.badge.caution", {}, "Assumptions"), " not in the table")),
      el("tr", {}, heading("Industry", "", ""), heading("Output", "In the table's unit"),
        heading("Multiplier", "The output of all industries that a unit of final demand for this one calls for"),
        heading(state.profiles === "oecd" ? "OECD group" : "Kind", "Fills in the numbers beside it", ".assumed"),
        parameters.map(({ label, symbol, help }) => heading(`${label}\u00a0${symbol}`, help))));
    return el("table.data.io-industries", {}, head, el("tbody", {}, this.rows.map((row) => row.element)));
  }

  /**
   * @param {Industry} industry
   * @param {number} largest multiplier
   * @param {State} state
   * @returns {Row}
   */
  buildRow({ name, output, multiplier }, largest, { kinds, parameters }) {
    const others = ["Mixed", "No match", ""].map((kind) => el("option", { value: kind, hidden: true }, kind || OWN));
    const kind = el("select.field", { "aria-label": `Kind of ${name}`, onchange: () => this.mark([name], kind.value) }, kinds.map((each) => option(each, each)), others);
    const inputs = parameters.map((parameter) => {
      const input = el("input.field", { type: "text", inputMode: "decimal", maxLength: 40, "aria-label": `${parameter.label} of ${name}` });
      input.oninput = () => (input.dataset.typing = "true");
      input.onchange = () => {
        delete input.dataset.typing;
        this.ask({ type: "assume", typed: { [name]: { [parameter.name]: input.value } } });
      };
      return input;
    });
    const bar = el("span.io-meter", { "aria-hidden": true });
    bar.style.setProperty("--share", (multiplier - 1) / (largest - 1 || 1));
    const basis = el("small.muted");
    const element = el("tr", {}, el("th", { scope: "row" }, el("span", { title: name }, name), basis), el("td.number", {}, output),
      el("td.number", {}, bar, multiplier.toFixed(4)), el("td.assumed", {}, kind), inputs.map((input) => el("td.number", {}, input)));
    return { name, element, kind, basis, inputs };
  }

  /**
   * @param {string[]} industries
   * @param {string} kind
   */
  mark(industries, kind) {
    this.ask({ type: "mark", industries, kind });
  }

  found() {
    return this.rows.filter((row) => !row.element.hidden).map((row) => row.name);
  }

  /** Several searches may be given at once, separated by commas. */
  filter() {
    const plain = (words = "") => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
    /** @type {string[]} */
    const wanted = this.search.value.split(",").map(plain).filter(Boolean);
    for (const row of this.rows) row.element.hidden = wanted.length > 0 && !wanted.some((part) => plain(`${row.name} ${row.basis.textContent}`).includes(part));
    this.markLabel.textContent = wanted.length ? `Mark the ${this.found().length} found as` : "Mark all as";
  }
}

/**
 * @param {Row} row
 * @param {Assumed} assumed
 * @param {State} state
 */
function fill(row, { kind, match, boxes }, { kinds }) {
  const [group, basis] = match ?? ["", ""];
  const matched = !group ? "No match" : kinds.includes(group) ? group : "Mixed";
  for (const each of row.kind.options) each.hidden = !kinds.includes(each.value) && !(match && each.value === matched);
  row.kind.value = kind;
  row.kind.title = group;
  row.basis.textContent = matched === "Mixed" ? `${basis.split(":")[0]}: ${group}` : basis;
  row.basis.title = basis;
  row.element.classList.toggle("marked", kind !== (match ? matched : kinds[0]));
  boxes.forEach(([text, problem], i) => {
    const input = row.inputs[i];
    if (!input.dataset.typing && input.value !== text) input.value = text;
    input.setAttribute("aria-invalid", String(Boolean(problem)));
    input.title = problem;
  });
}
