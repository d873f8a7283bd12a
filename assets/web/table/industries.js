// The industries with their multipliers, and the R&D assumptions that the visitor can edit.

import { el, option, refill } from "../live/dom.js";

export class IndustryTable {
  constructor(onassume) {
    this.onassume = onassume;
    this.element = el("div.io-panel", { role: "tabpanel", "aria-label": "Industries" });
  }

  show({ industries, parameters, profiles, typed, alsoAssumed }) {
    Object.assign(this, { parameters, profiles });
    refill(this.element, industries, () => (industries.length ? this.build(industries, alsoAssumed) : [el("p.muted", {}, "The industries appear here once the table is read.")]));
    if (!industries.length) return;
    const ordinary = Object.values(profiles)[0];
    for (const row of this.rows) this.fill(row, { ...ordinary, ...(Object.hasOwn(typed, row.name) && typed[row.name]) });
    this.count();
  }

  build(industries, alsoAssumed) {
    const largest = Math.max(...industries.map(({ multiplier }) => multiplier));
    this.rows = industries.map((industry) => this.buildRow(industry, largest));
    this.tally = el("span.muted", { role: "status" });
    this.markLabel = el("span.muted", {}, "Mark all as");
    const search = el("input.field", { type: "search", placeholder: "Find industries", "aria-label": "Find industries", oninput: () => this.filter(search.value) });
    const markAll = Object.keys(this.profiles).map((kind) => el("button.button", { type: "button", onclick: () => this.mark(this.rows.filter((row) => !row.element.hidden), kind) }, kind));
    const heading = (text, title, look = ".number") => el(`th${look}`, { scope: "col", title }, text);
    const head = el("thead", {},
      el("tr.io-groups", {}, el("th", { colSpan: 3, scope: "colgroup" }, "From the table"),
        el("th.assumed", { colSpan: this.parameters.length + 1, scope: "colgroup" }, el("span.badge.caution", {}, "Assumptions"), " not in the table")),
      el("tr", {}, heading("Industry", "", ""), heading("Output", "In the table's unit"),
        heading("Multiplier", "The output of all industries that a unit of final demand for this one calls for"),
        heading("Kind", "Fills in the numbers beside it", ".assumed"),
        this.parameters.map(({ label, symbol, help }) => heading(`${label}\u00a0${symbol}`, help))));
    return [
      el("div.io-tools", {}, search, el("div.io-buttons", { role: "group", "aria-label": "Mark the industries shown" }, this.markLabel, markAll)),
      el("div.io-scroll", {}, el("table.data.io-industries", {}, head, el("tbody", {}, this.rows.map((row) => row.element)))),
      el("p.io-foot", {}, this.tally, el("span.muted", {}, ` Also assumed, and set on the Play tab: ${alsoAssumed.join("; ")}.`)),
    ];
  }

  buildRow({ name, output, multiplier }, largest) {
    const row = { name };
    const kinds = Object.keys(this.profiles).map((kind) => option(kind, kind));
    row.kind = el("select.field", { "aria-label": `Kind of ${name}`, onchange: () => this.mark([row], row.kind.value) }, kinds, el("option", { value: "", hidden: true }, "Your own"));
    const edited = () => {
      this.fill(row, this.values(row));
      this.report([row]);
    };
    row.inputs = this.parameters.map(({ label }) => el("input.field", { type: "text", inputMode: "decimal", maxLength: 40, "aria-label": `${label} of ${name}`, onchange: edited }));
    const bar = el("span.io-meter", { "aria-hidden": true });
    bar.style.setProperty("--share", (multiplier - 1) / (largest - 1 || 1));
    row.element = el("tr", {}, el("th", { scope: "row", title: name }, el("span", {}, name)), el("td.number", {}, output), el("td.number", {}, bar, multiplier.toFixed(4)),
      el("td.assumed", {}, row.kind), row.inputs.map((input) => el("td.number", {}, input)));
    return row;
  }

  values(row) {
    return Object.fromEntries(this.parameters.map(({ name }, i) => [name, row.inputs[i].value]));
  }

  fill(row, values) {
    const number = (name) => Number(String(values[name]).trim().replace(",", ".") || NaN);
    this.parameters.forEach(({ name, valid: [low, high] }, i) => {
      const input = row.inputs[i];
      const fits = number(name) >= low && number(name) <= high;
      input.value = values[name];
      input.setAttribute("aria-invalid", !fits);
      input.title = `A number from ${low} to ${high}`;
    });
    const kinds = Object.keys(this.profiles);
    row.kind.value = kinds.find((kind) => this.parameters.every(({ name }) => this.profiles[kind][name] === number(name))) ?? "";
    row.element.classList.toggle("marked", row.kind.value !== kinds[0]);
  }

  mark(rows, kind) {
    for (const row of rows) this.fill(row, this.profiles[kind]);
    this.report(rows);
  }

  report(rows) {
    this.count();
    this.onassume(Object.fromEntries(rows.map((row) => [row.name, this.values(row)])));
  }

  count() {
    const counts = [...Object.keys(this.profiles), ""].map((kind) => [this.rows.filter((row) => row.kind.value === kind).length, kind.toLowerCase() || "your own"]);
    this.tally.textContent = `${counts.filter(([count]) => count).map((pair) => pair.join(" ")).join(", ")}.`;
  }

  /** Several searches may be given at once, separated by commas. */
  filter(text) {
    const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
    const wanted = text.split(",").map(plain).filter(Boolean);
    for (const row of this.rows) row.element.hidden = wanted.length > 0 && !wanted.some((part) => plain(row.name).includes(part));
    this.markLabel.textContent = wanted.length ? `Mark the ${this.rows.filter((row) => !row.element.hidden).length} found as` : "Mark all as";
  }
}
