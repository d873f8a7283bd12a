// What was understood of the file, and the form that corrects it.

import { el, option } from "../live/dom.js";

/** @import { Corrections, State } from "./messages.js" */

const ENCODINGS = [["utf-8", "Unicode"], ["cp1252", "Western"], ["cp1250", "Central European"], ["cp1251", "Cyrillic"], ["cp1253", "Greek"], ["cp1254", "Turkish"],
  ["cp1257", "Baltic"], ["cp932", "Japanese"], ["gb18030", "Simplified Chinese"], ["big5", "Traditional Chinese"], ["cp949", "Korean"], ["cp850", "DOS"], ["mac_roman", "Old Mac"]];

export class ReadingCard {
  /** @param {(corrections: Corrections) => void} oncorrect */
  constructor(oncorrect) {
    this.oncorrect = oncorrect;
    this.found = el("div.io-found");
    this.form = el("div.io-form");
    this.details = el("details", { ontoggle: () => this.details.open && this.element.scrollTo({ top: this.element.scrollHeight }) }, el("summary", {}, "Correct the reading"), this.form);
    this.element = el("section.card.io-reading", { tabIndex: 0, "aria-label": "What was read" }, el("h2", {}, "What was read"), this.found, this.details);
  }

  /** @param {State} state */
  show(state) {
    const { summary, warnings, problem, corrections } = state;
    this.found.replaceChildren(
      summary.length ? el("dl", {}, summary.flatMap(([heading, text]) => [el("dt", {}, heading), el("dd", { title: text }, text)])) : el("p.muted", {}, "Nothing yet."),
      el("ul.io-warnings", { "aria-label": "Warnings", hidden: !warnings.length }, warnings.map((text) => el("li.notice.caution", {}, text))));
    this.details.open ||= Boolean(problem);
    if (this.form.querySelector("[data-typing]:focus")) return; // its text will bring another state
    const focused = this.form.contains(document.activeElement) && document.activeElement.getAttribute("name");
    // A focused box reports its text once more as it is removed, unless it is silenced first.
    for (const control of this.form.querySelectorAll(".field")) control.onchange = null;
    const undo = el("button.button", { type: "button", disabled: !Object.keys(corrections).length, onclick: () => this.oncorrect(Object.fromEntries(Object.keys(corrections).map((name) => [name, ""]))) }, "Undo corrections");
    this.form.replaceChildren(...this.fields(state), undo);
    if (focused) this.form.querySelector(`[name=${focused}]`)?.focus();
  }

  /** @param {State} state */
  fields({ sheets, supplySheets, lines, corrections }) {
    /** @type {(name: string, label: string, choices: string[][] | null, placeholder?: string) => HTMLElement} */
    const field = (name, label, choices, placeholder = "") => {
      const value = corrections[name] ?? "";
      // Places on one sheet mean nothing on another.
      const reset = name === "sheet" && { block: "", output_row: "", imports: "", leave_out: "" };
      const onchange = () => {
        delete control.dataset.typing;
        this.oncorrect({ ...reset, [name]: control.value.trim() });
      };
      const properties = { name, "aria-label": label, onchange, oninput: () => (control.dataset.typing = "yes") };
      const options = choices && [["", "Automatic"], ...choices, ...(value && !choices.some(([key]) => key === value) ? [[value, value]] : [])];
      const control = options ? el("select.field", properties, options.map(([key, text]) => option(key, text))) : el("input.field", { ...properties, type: "text", placeholder });
      control.value = value;
      return el("label", {}, el("span", {}, label), control);
    };
    const known = lines.length > 0;
    const named = (/** @type {string[]} */ names) => names.map((name) => [name, name]);
    const ofPair = supplySheets && [
      ...(supplySheets.length > 1 ? [field("supply_sheet", "Supply sheet", named(supplySheets))] : []),
      field("supply_block", "Supply block", null, "such as C5:H12"),
      field("margins", "Margins, taxes", [["keep", "Keep them in the products"], ["move", "Move them out"]]),
    ];
    return [
      ...(sheets.length > 1 ? [field("sheet", "Sheet", named(sheets))] : []),
      field("block", "Block of flows", null, "such as C5:H10"),
      ...(ofPair ?? [field("output_row", "Output", known ? [...lines, ["uses", "the sum of uses"], ["costs", "the sum of costs"]] : null, "a label, row 17 or column Q")]),
      field("imports", "Imports", known ? [["none", "none: the flows are domestic"], ...lines] : null, "none, row 18 or column R"),
      field("leave_out", "Leave out", null, "such as Mining; Fishing"),
      field("decimal", "Decimal mark", [["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]]),
      field("encoding", "Encoding", ENCODINGS),
    ];
  }
}
