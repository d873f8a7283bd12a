// Pool the class: deal out seeds or a slider's values, and chart the runs as students play them.

import { el, option, refill, setText } from "../live/dom.js";
import { ClassChart } from "./class_chart.js";
import { ActivityPanel, button, labelled } from "./panel.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { Menu } from "./board.js" */
/** @import { View } from "./connection.js" */

export class PoolPanel extends ActivityPanel {
  /** @param {Teacher} teacher */
  constructor(teacher) {
    super(teacher, "deal");
    this.chart = new ClassChart((seat) => teacher.borrow("pool", seat));
    this.measure = el("select.field", { onchange: () => teacher.ask("measure", { name: this.measure.value }) });
    this.students = el("select.field", { onchange: () => this.openChosen() });
    this.count = el("p", { role: "status", "data-testid": "pooled" });
    this.failure = el("p.notice.problem", { hidden: true });
    const tools = el("div.buttons", {}, labelled("Show", this.measure), labelled("Open a run", this.students), button("Deal again", () => this.choose(true)));
    this.results.append(this.failure, this.chart.element, el("footer", {}, this.count, tools));
  }

  /** @param {Menu} menu */
  form({ sliders }) {
    const [low, high] = [0, 1].map(() => el("input.field", { autocomplete: "off", size: 7 }));
    const slider = el("select.field", {}, sliders.map(({ name, label }) => option(name, label)));
    slider.onchange = () => ([low.value, high.value] = sliders[slider.selectedIndex]?.range ?? ["", ""]);
    slider.onchange();
    const dealValues = () => this.start("deal", { link: this.menu.link, slider: slider.value, low: low.value, high: high.value });
    return [
      el("h2", {}, "Luck or law? One seed each"),
      el("p", {}, "Everyone plays your present scenario under a seed of their own. The runs form a fan."),
      el("div.buttons", {}, button("Deal seeds", () => this.start("deal", { link: this.menu.link }), true)),
      ...(sliders.length ? [
        el("h2", {}, "What does a slider do? One value each"),
        el("p", {}, "Everyone plays your scenario and seed with a value of their own. The runs form a sweep."),
        el("div.buttons", {}, labelled("Slider", slider), labelled("From", low), labelled("To", high), button("Deal values", dealValues, true)),
      ] : []),
    ];
  }

  /** @param {View} view */
  showResults(view) {
    const { deal, progress } = view;
    const runs = Object.entries(progress).map(([seat, period]) => ({ ...view[`run:${seat}`], seat: Number(seat), period }));
    refill(this.measure, deal.measures, () => ["series", "outcome"].map((kind) =>
      el("optgroup", { label: kind === "series" ? "In each period" : "Over the run so far" },
        Object.entries(deal.measures).filter(([name]) => name.startsWith(kind)).map(([name, { label }]) => option(name, label)))));
    if (this.measure.value !== deal.measure && document.activeElement !== this.measure) this.measure.value = deal.measure;
    refill(this.students, [deal.key, runs.length], () => [
      option("", "Choose…"),
      ...runs.map(({ seat, seed, value }) => option(seat, `Student ${seat}: ${deal.slider ? value : `seed ${seed}`}`)),
    ]);
    const finished = runs.filter(({ period, periods }) => period >= (periods.at(-1) ?? deal.periods)).length;
    setText(this.count, `${runs.filter(({ period }) => period).length} of ${runs.length} started, ${finished} finished`);
    const failed = runs.find(({ error }) => error);
    this.failure.hidden = !failed;
    setText(this.failure, failed ? `Student ${failed.seat}'s run failed: ${failed.error}` : "");
    this.chart.draw(deal, runs);
  }

  openChosen() {
    this.teacher.borrow("pool", Number(this.students.value));
    this.students.value = "";
  }
}
