// Messages for the visitor: passing ones, and the standing ones about an own model's file.

import { el, iconButton, refill } from "./dom.js";

const SHOWN_MS = { news: 7000, problem: 30000 };

export class Toast {
  element = el("div.notice.toast", { role: "alert", hidden: true });
  timer = 0;

  /**
   * @param {string} text
   * @param {boolean} problem
   */
  tell(text, problem) {
    clearTimeout(this.timer);
    this.element.replaceChildren(el("span", {}, text), iconButton("close", "Dismiss", () => (this.element.hidden = true)));
    this.element.classList.toggle("problem", problem);
    this.element.hidden = false;
    this.timer = setTimeout(() => (this.element.hidden = true), problem ? SHOWN_MS.problem : SHOWN_MS.news);
  }

  dismissProblem() {
    if (this.element.classList.contains("problem")) this.element.hidden = true;
  }
}

export class CodeNotes {
  element = el("div.code-notes", { role: "status", "data-testid": "code-notes" });
  dismissed = "";

  /** @param {{mistake: string, note: string}} [code] */
  show({ mistake, note } = { mistake: "", note: "" }) {
    refill(this.element, [mistake, note], () => [
      mistake && el("p.notice.problem", {}, el("b", {}, "The last good version is still running. "), mistake),
      note && note !== this.dismissed && el("p.notice.caution", {}, el("b", {}, "Running as plain Python, which is slower. "), note,
        iconButton("close", "Dismiss the note", () => {
          this.dismissed = note;
          this.element.lastChild.remove();
        })),
    ]);
  }
}
