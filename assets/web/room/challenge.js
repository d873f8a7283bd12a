// A challenge: set an outcome, a limit and the free sliders, and show the entries beside what `fit` finds.

import { el, option, refill, setText } from "../live/dom.js";
import { ActivityPanel, button, labelled } from "./panel.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { Menu } from "./board.js" */
/** @import { View } from "./connection.js" */
/** @typedef {{seat: number, scores: string[], within: boolean, problem: string, settings: string[]}} Line */

export class ChallengePanel extends ActivityPanel {
  /** @param {Teacher} teacher */
  constructor(teacher) {
    super(teacher, "contest");
    this.heading = el("div");
    this.fit = el("p.notice", { role: "status", "data-testid": "fit" });
    this.table = el("table.data");
    this.count = el("p", { role: "status" });
    this.steps = el("div.buttons");
    const standings = el("div.standings", { tabIndex: 0, role: "group", "aria-label": "The board" }, this.table);
    this.results.append(this.heading, this.fit, standings, el("footer", {}, this.count, this.steps));
  }

  /** @param {Menu} menu */
  form({ challenge, outcomes, sliders }) {
    const outcomeOptions = () => outcomes.map(({ name, label }) => option(name, label));
    const aim = el("select.field", {}, option("max", "The highest"), option("min", "The lowest"));
    const outcome = el("select.field", {}, outcomeOptions());
    const limited = el("select.field", {}, option("", "No limit"), outcomeOptions());
    const relation = el("select.field", {}, option("<=", "at most"), option(">=", "at least"));
    const bound = el("input.field", { size: 6, autocomplete: "off" });
    const unit = el("span.unit");
    const limit = el("span.buttons", { hidden: true }, labelled("Must be", relation), labelled("Bound", bound), unit);
    limited.onchange = () => {
      limit.hidden = !limited.value;
      setText(unit, outcomes.find(({ name }) => name === limited.value)?.percent ? "%" : "");
    };
    const boxes = sliders.map(({ name }) => el("input", { type: "checkbox", value: name }));
    const startOwn = () => {
      const free = boxes.filter((box) => box.checked).map((box) => box.value);
      const goals = { aim: aim.value, outcome: outcome.value, limited: limited.value, relation: relation.value, bound: bound.value };
      this.start("challenge", { link: this.menu.link, free, ...goals });
    };
    return [
      challenge && el("h2", {}, "This model's challenge, from its own scenario"),
      challenge && el("button.offer", { onclick: () => this.start("shipped_challenge", { link: this.menu.link }) }, el("b", {}, challenge.title), el("span", {}, challenge.task)),
      el("h2", {}, "Your own, from your present scenario"),
      el("div.buttons", {}, labelled("Aim for", aim), labelled("Outcome", outcome), labelled("Limit", limited), limit),
      el("fieldset", {}, el("legend", {}, "Free sliders"), el("div.free", {}, sliders.map(({ label }, index) => el("label", {}, boxes[index], label)))),
      el("div.buttons", {}, button("Start the challenge", startOwn, true)),
    ];
  }

  /** @param {View} view */
  showResults({ contest, board, scoring }) {
    refill(this.heading, contest, () => [el("h2", {}, contest.title || contest.task), contest.title && el("p", {}, contest.task)]);
    refill(this.table, [contest, board], () => this.standings(contest, board));
    refill(this.steps, contest.open, () => [
      contest.open && button("Close it and show the settings", () => this.teacher.ask("close_entries"), true),
      button("Another challenge", () => this.choose(true)),
    ]);
    /** @type {Line} */
    const fit = board.find((/** @type {Line} */ { seat }) => !seat);
    const found = fit?.scores.map((score, index) => `${contest.outcomes[index]} ${score}`).join(", ");
    setText(this.fit, fit ? `Fit finds: ${fit.problem || found}${fit.within || fit.problem ? "" : ", which breaks the limit"}` : `Fit is searching for the best settings: ${scoring.searching}%`);
    const waiting = scoring.waiting ? `, ${scoring.waiting} being scored` : "";
    setText(this.count, `${scoring.entries} ${scoring.entries === 1 ? "entry" : "entries"}${waiting}. Means over the same ${contest.seeds} unseen seeds.`);
  }

  /**
   * Each student's best entry, and the fit's.
   * @param {{open: boolean, outcomes: string[], labels: string[]}} contest
   * @param {Line[]} board
   */
  standings({ open, outcomes, labels }, board) {
    const titles = [...outcomes, ...(open ? [] : labels)];
    let place = 0;
    /** @param {Line} line */
    const row = ({ seat, scores, within, problem, settings }) => {
      const name = el("button.who", { title: "Open this run", onclick: () => this.teacher.borrow("challenge", seat) }, seat ? `Student ${seat}` : "Fit");
      return el(seat ? "tr" : "tr.fit", {},
        el("td", {}, seat && within ? String(++place) : ""),
        el("th", { scope: "row" }, name, !within && !problem && el("span.badge.problem", {}, "Breaks the limit")),
        problem ? el("td.muted", { colSpan: outcomes.length }, problem) : scores.map((score) => el("td.number", {}, score)),
        settings.map((value) => el("td.number.muted", {}, value)));
    };
    return [
      el("thead", {}, el("tr", {}, el("th", {}, "Place"), el("th", {}, "Best entry of"), titles.map((title) => el("th.number", {}, title)))),
      el("tbody", {}, board.map(row)),
    ];
  }
}
