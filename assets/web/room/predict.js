// Predict: ask, watch the count, reveal the votes, ask again, reveal the answer.

import { el, refill, setText } from "../live/dom.js";
import { ActivityPanel, button, labelled } from "./panel.js";
import { roundName, tally } from "./tally.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { Menu } from "./board.js" */
/** @import { View } from "./connection.js" */
/** @import { Question } from "./tally.js" */

export class PredictPanel extends ActivityPanel {
  /** @param {Teacher} teacher */
  constructor(teacher) {
    super(teacher, "question");
    this.text = el("input.field", { autocomplete: "off" });
    this.options = el("textarea.field", { rows: 3 });
    this.question = el("div.question");
    this.voted = el("b", { "data-testid": "voted" });
    this.of = el("span");
    this.steps = el("div.buttons");
    this.results.append(this.question, el("footer", {}, el("p.head-count", { role: "status" }, this.voted, this.of), this.steps));
  }

  /** @param {Menu} menu */
  form({ lessons, lesson }) {
    const ordered = [...lessons.filter(({ name }) => name === lesson), ...lessons.filter(({ name }) => name !== lesson)];
    /** @param {Menu["lessons"][0]} each */
    const offer = ({ name, title, question }) =>
      el("button.offer", { onclick: () => this.start("ask_lesson", { link: this.menu.link, name }) },
        el("b", {}, title, name === lesson && " ", name === lesson && el("span.badge", {}, "this lesson")), el("span", {}, question));
    return [
      lessons.length > 0 && el("h2", {}, "Ask a lesson's question"),
      el("div.offers", {}, ordered.map(offer)),
      el("h2", {}, "Ask your own"),
      labelled("Question", this.text),
      labelled("Choices, one a line", this.options),
      el("div.buttons", {}, button("Ask", () => this.start("ask", { text: this.text.value, options: this.options.value.split("\n") }), true)),
    ];
  }

  /** @param {View} view */
  showResults({ question, voted, joined }) {
    const { teacher } = this;
    /** @type {Question} */
    const { open, answer, hasAnswer, text } = question;
    /** @param {number} option */
    const mark = (option) => !open && !hasAnswer && button("This is the answer", () => teacher.ask("reveal_answer", { option }));
    refill(this.question, question, () => [roundName(question) && el("p.round", {}, roundName(question)), el("h2", {}, text), tally(question, mark)]);
    refill(this.steps, question, () => [
      open && button("Reveal the votes", () => teacher.ask("reveal_votes"), true),
      !open && hasAnswer && answer === null && button("Reveal the answer", () => teacher.ask("reveal_answer"), true),
      button("Ask again", () => this.start("ask_again", {})),
      button("Another question", () => this.choose(true)),
    ]);
    setText(this.voted, voted);
    setText(this.of, ` of ${joined} voted`);
  }
}
