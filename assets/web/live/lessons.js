// Guided lessons beside the live run: predict, run, explain, discuss.

import { el, icon, setText } from "./dom.js";

/** The server renders a lesson's Markdown with raw HTML switched off. */
const prose = (html) => el("div.prose", { innerHTML: html });

export class LessonPanel {
  constructor(app) {
    this.app = app;
    this.lessons = app.store.model.lessons;
    this.element = el("div.lessons");
    this.list();
  }

  list() {
    this.element.replaceChildren(
      el("p.muted", {}, "Each lesson asks for a prediction, sets up the runs, and explains what you saw."),
      ...this.lessons.map((lesson) => el("button.lesson-link", { onclick: () => this.open(lesson.name) },
        el("b", {}, lesson.title), el("span", {}, lesson.question), el("span.muted", {}, `${lesson.minutes} minutes`))));
  }

  open(name) {
    const lesson = this.lessons.find((candidate) => candidate.name === name);
    if (!lesson) return this.app.tell(`There is no lesson called “${name.slice(0, 60)}” for this model.`, true);
    let guess = null;
    const choices = lesson.options.map((text) =>
      el("label.choice", {}, el("input", { type: "radio", name: `${this.app.id}-guess`, onchange: () => (guess = text) }), text));
    const runs = lesson.runs.map((label, run) => el("button.button", { onclick: () => this.start(lesson, run) }, icon("play"), label));
    const verdict = el("p.notice", { tabIndex: -1 });
    const ending = el("div", { hidden: true }, el("h3", {}, "3. Explain"), verdict, prose(lesson.explain), el("h3", {}, "4. Discuss"), prose(lesson.discuss));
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
      el("button.back", { onclick: () => this.list() }, "← All lessons"), title, prose(lesson.intro),
      el("h3", {}, "1. Predict"), el("fieldset", {}, el("legend", {}, lesson.question), choices),
      el("h3", {}, "2. Run"), prose(lesson.watch), el("div.lesson-runs", {}, runs), reveal, ending);
    title.focus({ preventScroll: true });
  }

  start(lesson, run) {
    const { app } = this;
    if (lesson.map) app.stage.select(lesson.map);
    const others = app.store.model.charts.map((chart) => chart.name).filter((name) => !lesson.charts.includes(name));
    const names = lesson.charts.length ? [...lesson.charts, ...others.filter((name) => app.store.settings.charts.includes(name))] : [];
    app.charts.forEach((slot, i) => (slot.name = names[i] ?? null));
    app.act("lesson", { name: lesson.name, run });
    app.setPlaying(true);
    app.stage.element.scrollIntoView({ block: "nearest" });
  }
}
