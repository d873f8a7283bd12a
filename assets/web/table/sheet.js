// The sheet with what was read marked on it. Dragging over cells points at the flows, and a click at the output.

import { el, refill } from "../live/dom.js";

/** @import { Corrections, Preview, Request, State } from "./messages.js" */

const EDGE = 36; // pixels from its border within which a drag scrolls the sheet
const UNFOLDED = 20; // lines that a click on a gap shows at each of its ends

/** @param {string} letters a spreadsheet's name for a column */
const columnNumber = (letters) => [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

export class SheetView {
  /**
   * @param {(corrections: Corrections) => void} correct
   * @param {(request: Request) => void} ask
   */
  constructor(correct, ask) {
    this.correct = correct;
    this.ask = ask;
    /** @type {Preview | null} */
    this.preview = null;
    this.hasOutput = true;
    this.hint = el("span.muted");
    this.keys = el("div.io-buttons");
    this.cells = el("div.io-scroll", { tabIndex: 0, role: "region", "aria-label": "Cells of the sheet" });
    this.cells.onpointerdown = (/** @type {PointerEvent} */ event) => this.startDrag(event);
    this.cells.onclick = (/** @type {MouseEvent} */ event) => this.click(event);
    this.element = el("div.io-panel", { role: "tabpanel", "aria-label": "Sheet" }, el("div.io-tools", {}, this.hint, this.keys), this.cells);
  }

  /** @param {State} state */
  show({ preview, supplySheets }) {
    this.preview = preview;
    this.hasOutput = !supplySheets; // a supply table gives the output itself
    if (!preview) return;
    const how = this.hasOutput ? "drag over the flows, and click the row of output" : "drag over the products by industries";
    this.hint.textContent = `${preview.sheet ? `${preview.sheet}: to` : "To"} correct what was read, ${how}.`;
    const parts = new Set(preview.rows.flatMap((row) => row?.[1].map((content) => content?.[1]) ?? []));
    const keys = Object.entries({ flows: "Flows", output: "Output", imports: "Imports" }).filter(([part]) => parts.has(part));
    this.keys.replaceChildren(...keys.map(([part, label]) => el(`span.io-key.${part}`, {}, label)));
    const { scrollLeft, scrollTop } = this.cells;
    refill(this.cells, preview, () => [this.build(preview)]);
    this.cells.scrollTo(scrollLeft, scrollTop);
  }

  /** @param {Preview} preview */
  build({ columns, rows, size }) {
    const numbers = { row: rows.map((row) => row?.[0]), column: columns.map((name) => (name ? columnNumber(name) : undefined)) };
    const gap = (/** @type {"row" | "column"} */ axis, /** @type {number} */ place) => {
      const [first, end] = [numbers[axis][place - 1] ?? 0, (numbers[axis][place + 1] ?? size[Number(axis === "column")] + 1) - 1];
      const hidden = Array.from({ length: end - first }, (_, i) => first + i);
      const onclick = () => this.ask({ type: "unfold", axis, lines: [...hidden.slice(0, UNFOLDED), ...hidden.slice(-UNFOLDED)] });
      return el("button", { type: "button", "aria-label": `Show more ${axis}s`, title: `Show more of the ${hidden.length} ${axis}s here`, onclick }, axis === "row" ? "⋮" : "⋯");
    };
    const head = columns.map((name, i) => (name ? el("th", { scope: "col", "data-column": name }, name) : el("th", { scope: "col" }, gap("column", i))));
    const lines = rows.map((row, place) => {
      if (!row) return el("tr", {}, el("th", { scope: "row" }, gap("row", place)), el("td.skipped", { colSpan: columns.length }));
      const cells = row[1].map((content, i) => {
        if (!content) return el("td.skipped", {}, "⋯");
        const [text, part] = content;
        const className = `${part} ${/^[-−(]?[\d.,\s]+\)?$/.test(text) ? "number" : ""}`;
        return el("td", { className, title: text, "data-row": row[0], "data-column": columns[i] }, text);
      });
      return el("tr", {}, el("th", { scope: "row", "data-row": row[0] }, row[0]), cells);
    });
    return el("table.io-sheet", {}, el("thead", {}, el("tr", {}, el("td"), head)), el("tbody", {}, lines));
  }

  /** @param {Corrections} corrections */
  point(corrections) {
    this.correct({ ...this.preview?.corrections, ...corrections });
  }

  /** A drag ends in no click on a cell, as it begins in one and ends in another. @param {MouseEvent} event */
  click({ target }) {
    const cell = /** @type {HTMLElement} */ (target);
    const { row, column } = cell.dataset;
    const isInFlows = row && cell.parentElement.querySelector(".flows");
    if (this.hasOutput && (row || column) && !isInFlows) this.point({ output_row: row ? `row ${row}` : `column ${column}` });
  }

  /** A finger scrolls the sheet instead, and has the form for the range. @param {PointerEvent} start */
  startDrag(start) {
    const first = cellAt(start);
    if (!first || start.button || start.pointerType === "touch") return;
    let [last, pointer] = [first, start];
    const follow = () => {
      const next = cellAt(pointer);
      if (!next || next === last) return;
      last = next;
      const between = (/** @type {(cell: HTMLElement) => number} */ place, /** @type {HTMLElement} */ cell) => (place(cell) - place(first)) * (place(cell) - place(last)) <= 0;
      for (const cell of this.cells.querySelectorAll("td[data-row]")) {
        cell.classList.toggle("pointed", between((each) => Number(each.dataset.row), cell) && between((each) => columnNumber(each.dataset.column), cell));
      }
    };
    const scrolling = setInterval(() => {
      const { left, right, top, bottom } = this.cells.getBoundingClientRect();
      const push = (at = 0, low = 0, high = 0) => Math.min(at - low - EDGE, 0) + Math.max(at - high + EDGE, 0);
      if (last !== first) this.cells.scrollBy(push(pointer.clientX, left, right), push(pointer.clientY, top, bottom));
      follow();
    }, 50);
    const listening = new AbortController();
    const end = (/** @type {PointerEvent} */ event) => {
      clearInterval(scrolling);
      listening.abort();
      for (const cell of this.cells.querySelectorAll(".pointed")) cell.classList.remove("pointed");
      const block = [first, last].map(({ dataset }) => `${dataset.column}${dataset.row}`).join(":");
      if (event.type === "pointerup" && last !== first) this.point({ block });
    };
    const move = (/** @type {PointerEvent} */ event) => {
      pointer = event;
      follow();
    };
    window.addEventListener("pointermove", move, { signal: listening.signal });
    window.addEventListener("pointerup", end, { signal: listening.signal });
    window.addEventListener("pointercancel", end, { signal: listening.signal });
  }
}

/**
 * @param {PointerEvent} event
 * @returns {HTMLElement | null}
 */
function cellAt({ clientX, clientY }) {
  return document.elementFromPoint(clientX, clientY)?.closest("td[data-row]") ?? null;
}
