// What was understood of the file, the form that corrects it, and the sheet with the reading marked on it.

import { el, option } from "../live/dom.js";

const ENCODINGS = [["utf-8", "Unicode"], ["cp1252", "Western"], ["cp1250", "Central European"], ["cp1251", "Cyrillic"], ["cp1253", "Greek"], ["cp1254", "Turkish"],
  ["cp1257", "Baltic"], ["cp932", "Japanese"], ["gb18030", "Simplified Chinese"], ["big5", "Traditional Chinese"], ["cp949", "Korean"], ["cp850", "DOS"], ["mac_roman", "Old Mac"]];

export class ReadingCard {
  constructor(oncorrect) {
    this.oncorrect = oncorrect;
    this.found = el("div.io-found");
    this.form = el("div.io-form");
    this.details = el("details", { ontoggle: () => this.details.open && this.element.scrollTo({ top: this.element.scrollHeight }) }, el("summary", {}, "Correct the reading"), this.form);
    this.element = el("section.card.io-reading", { tabIndex: 0, "aria-label": "What was read" }, el("h2", {}, "What was read"), this.found, this.details);
  }

  show(state) {
    const { summary, warnings, problem, corrections } = state;
    this.found.replaceChildren(
      summary.length ? el("dl", {}, summary.flatMap(([heading, text]) => [el("dt", {}, heading), el("dd", { title: text }, text)])) : el("p.muted", {}, "Nothing yet."),
      el("ul.io-warnings", { "aria-label": "Warnings", hidden: !warnings.length }, warnings.map((text) => el("li.notice.caution", {}, text))));
    this.details.open ||= Boolean(problem);
    const focused = this.form.contains(document.activeElement) && document.activeElement.name;
    // A focused box reports its text once more as it is removed, unless it is silenced first.
    for (const control of this.form.querySelectorAll(".field")) control.onchange = null;
    const undo = el("button.button", { type: "button", disabled: !Object.keys(corrections).length, onclick: () => this.oncorrect(Object.fromEntries(Object.keys(corrections).map((name) => [name, ""]))) }, "Undo corrections");
    this.form.replaceChildren(...this.fields(state), undo);
    if (focused) this.form.querySelector(`[name=${focused}]`)?.focus();
  }

  fields({ sheets, lines, corrections }) {
    const field = (name, label, choices, placeholder = "") => {
      const value = corrections[name] ?? "";
      // Places on one sheet mean nothing on another.
      const reset = name === "sheet" && { block: "", output_row: "", imports: "", leave_out: "" };
      const properties = { name, "aria-label": label, onchange: () => this.oncorrect({ ...reset, [name]: control.value.trim() }) };
      const options = choices && [["", "Automatic"], ...choices, ...(value && !choices.some(([key]) => key === value) ? [[value, value]] : [])];
      const control = options ? el("select.field", properties, options.map((pair) => option(...pair))) : el("input.field", { ...properties, type: "text", placeholder });
      control.value = value;
      return el("label", {}, el("span", {}, label), control);
    };
    const known = lines.length > 0;
    return [
      ...(sheets.length > 1 ? [field("sheet", "Sheet", sheets.map((name) => [name, name]))] : []),
      field("block", "Block of flows", null, "such as C5:H10"),
      field("output_row", "Output", known && [...lines, ["uses", "the sum of uses"], ["costs", "the sum of costs"]], "a label, row 17 or column Q"),
      field("imports", "Imports", known && [["none", "none: the flows are domestic"], ...lines], "none, row 18 or column R"),
      field("leave_out", "Leave out", null, "such as Mining; Fishing"),
      field("decimal", "Decimal mark", [["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]]),
      field("encoding", "Encoding", ENCODINGS),
    ];
  }
}

export function sheetPreview({ sheet, columns, rows }) {
  const cell = (content) => {
    if (!content) return el("td.skipped", {}, "⋯");
    const [text, part] = content;
    return el("td", { className: `${part} ${/^[-−(]?[\d.,\s]+\)?$/.test(text) ? "number" : ""}`, title: text }, text);
  };
  const line = (row) => (row ? el("tr", {}, el("th", { scope: "row" }, row[0]), row[1].map(cell)) : el("tr", {}, el("th", { scope: "row" }, "⋮"), el("td.skipped", { colSpan: columns.length })));
  const parts = new Set(rows.flatMap((row) => (row ? row[1].map((content) => content?.[1]) : [])));
  const keys = Object.entries({ flows: "Flows", output: "Output", imports: "Imports" }).filter(([part]) => parts.has(part));
  return [
    el("div.io-tools", {}, el("span.muted", {}, `${sheet ? `${sheet}: the` : "The"} corners and margins of the table`),
      el("div.io-buttons", {}, keys.map(([part, label]) => el(`span.io-key.${part}`, {}, label)))),
    el("div.io-scroll", { tabIndex: 0, role: "region", "aria-label": "Cells of the sheet" },
      el("table.io-sheet", {}, el("thead", {}, el("tr", {}, el("td"), columns.map((name) => el("th", { scope: "col" }, name ?? "⋯")))), el("tbody", {}, rows.map(line)))),
  ];
}
