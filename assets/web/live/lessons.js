// Guided lessons beside the run: predict, run, explain, discuss.

import { el, icon, setText } from "./dom.js";

/** @import { App } from "./app.js" */
/** @import { Lesson } from "./messages.js" */

/** @param {string} html the server renders a lesson's Markdown with raw HTML switched off */
const prose = (html) => el("div.prose", { innerHTML: html });

export class LessonPanel {
  /** The name of the lesson that is open, if any. */
  shown = "";

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.lessons = app.store.model.lessons;
    this.element = el("div.lessons");
    this.list();
  }

  /** @param {string} name */
  has(name) {
    return this.lessons.some((lesson) => lesson.name === name);
  }

  list() {
    this.shown = "";
    this.element.replaceChildren(
      el("p.muted", {}, "Each lesson asks for a prediction, sets up the runs, and explains what you saw."),
      ...this.lessons.map((lesson) => el("button.lesson-link", { onclick: () => this.open(lesson.name) },
        el("b", {}, lesson.title), el("span", {}, lesson.question), el("span.muted", {}, `${lesson.minutes} minutes`))));
  }

  /** @param {string} name */
  open(name) {
    const lesson = this.lessons.find((candidate) => candidate.name === name);
    if (!lesson) return this.app.tell(`There is no lesson called “${name.slice(0, 60)}” for this model.`, true);
    this.shown = name;
    let guess = "";
    const choices = lesson.options.map((text) =>
      el("label.choice", {}, el("input", { type: "radio", name: `${this.app.id}-guess`, onchange: () => (guess = text) }), text));
    const runs = lesson.runs.map((label, run) => el("button.button", { onclick: () => this.start(lesson, run) }, icon("play"), label));
    const verdict = el("p.notice", { tabIndex: -1 });
    const ending = el("div", { hidden: true },
      el("h3", {}, "3. Explain"), verdict, prose(lesson.explain), lesson.robustness && el("p.robustness", {}, lesson.robustness),
      el("h3", {}, "4. Discuss"), prose(lesson.discuss));
    const reveal = el("button.button.primary", {
      onclick: () => {
        const opening = guess === lesson.answer ? "You were right" : guess ? `You said “${guess}”. The model says` : "The model says";
        setText(verdict, `${opening}: ${lesson.answer}${/[.!?]$/.test(lesson.answer) ? "" : "."}`);
        reveal.hidden = true;
        ending.hidden = false;
        verdict.focus({ preventScroll: true });
        ending.scrollIntoView({ block: "nearest" });
      },
    }, "Show the explanation");
    const title = el("h2", { tabIndex: -1 }, lesson.title);
    this.element.replaceChildren(
      el("button.back", { hidden: Boolean(this.app.recording), onclick: () => this.list() }, "← All lessons"), title, prose(lesson.intro),
      el("h3", {}, "1. Predict"), el("fieldset", {}, el("legend", {}, lesson.question), choices),
      el("h3", {}, "2. Run"), prose(lesson.watch), el("div.lesson-runs", {}, runs), reveal, ending);
    title.focus({ preventScroll: true });
    this.app.updateAddress();
  }

  /**
   * @param {Lesson} lesson
   * @param {number} run
   */
  start(lesson, run) {
    const { app } = this;
    app.act("lesson", { name: lesson.name, run });
    app.stage.showLesson(lesson, run);
    app.player.setPlaying(true);
    app.stage.element.scrollIntoView({ block: "nearest" });
  }
}
