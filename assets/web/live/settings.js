// The settings panel: the preset, the reading, the seed, and a control for each declared parameter.

import { Control } from "./control.js";
import { OutcomeCurves } from "./curves.js";
import { el, iconButton, option, refill, setText } from "./dom.js";

/** @import { App } from "./app.js" */
/** @typedef {{name: string, title: string, about: string}} Named a preset or a reading */

/**
 * A parameter's declaration, cut down to some of its values.
 * @param {any} spec
 * @param {any[]} values
 * @returns {any}
 */
function overValues(spec, values) {
  const options = spec.options && Object.fromEntries(values.map((value) => [value, spec.options[value]]));
  return { ...spec, main: true, live: true, slider: null, stops: values, options };
}

/** A menu of presets or of readings, over a sentence on the one in force. */
class Chooser {
  /**
   * @param {string} id
   * @param {string} label
   * @param {Named[]} choices
   * @param {Omit<Named, "name">} none what to say when the settings match no choice
   * @param {(name: string) => void} choose
   */
  constructor(id, label, choices, none, choose) {
    this.choices = choices;
    this.none = none;
    this.menu = el("select.field", { id, "aria-describedby": `${id}-about`, onchange: () => choose(this.menu.value) },
      el("option", { value: "", hidden: true }, none.title), choices.map(({ name, title }) => option(name, title)));
    this.label = el("label", { htmlFor: id }, label);
    this.about = el("p.muted.about", { id: `${id}-about` });
  }

  /** @param {string} name */
  show(name) {
    const chosen = this.choices.find((choice) => choice.name === name);
    this.menu.value = chosen?.name ?? "";
    // The sentence keeps its height when a slider ends the choice, or the sliders would move under the pointer.
    this.about.style.minHeight = chosen ? "" : `${this.about.offsetHeight}px`;
    setText(this.about, (chosen ?? this.none).about);
  }
}

export class SettingsPanel {
  /** The only parameters on offer, or null for all. @type {string[] | null} */
  offered = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    const { params, presets, readings } = app.store.model;
    const { vary } = app.recording ?? {};
    const varied = vary?.name.replace(/\[\d+\]$/, "");
    // In a recording, one slider at most can move, and only over the values that were recorded.
    this.controls = params.map((spec) => new Control(app, spec.name === varied ? overValues(spec, vary.values) : spec));
    this.preset = new Chooser(`${app.id}:preset`, "Preset", presets, { title: "Your own settings", about: app.recording ? "" : "Pick a preset to go back to its settings." },
      (name) => app.act("preset", { name }));
    this.reading = new Chooser(`${app.id}:reading`, "Reading", readings, { title: "Your own mix", about: "These rules are a mix of the readings." },
      (name) => app.act("reading", { name }));
    this.seed = el("input.field", {
      id: `${app.id}:seed`, inputMode: "numeric", maxLength: 24,
      oninput: () => (this.seed.dataset.typing = "yes"),
      onchange: () => {
        delete this.seed.dataset.typing;
        app.act("seed", { seed: this.seed.value });
      },
    });
    const dice = iconButton("dice", "Try another seed", () => this.reseed(), "N");
    const seed = el("div.seed", {}, el("label", { htmlFor: this.seed.id }, "Seed"), this.seed, !app.recording && dice);
    this.start = el("div.start", {},
      el("div.start-row", {}, presets.length > 0 && this.preset.label, seed),
      presets.length > 0 && [this.preset.menu, this.preset.about],
      readings.length > 1 && [el("div.start-row", {}, this.reading.label, this.reading.menu), this.reading.about]);
    const curves = this.controls.filter(({ curve }) => curve && !app.recording);
    this.curves = new OutcomeCurves(app, new Map(curves.map(({ spec, curve }) => [spec.name, curve])));
    this.tools = el("div", {}, this.curves.element);
    this.list = el("div");
    this.changes = el("div.changes");
    this.element = el("div.settings", {}, this.start, this.tools, this.list, this.changes);
    this.arrange();
    if (!app.recording) return;
    for (const input of this.element.querySelectorAll("input, select")) input.disabled = !input.closest(`[data-name="${varied}"]`);
    const member = /\[(\d+)\]$/.exec(vary?.name ?? "");
    for (const control of this.controls) {
      control.member = member ? Number(member[1]) - 1 : 0;
      if (control.members) control.members.disabled = Boolean(member);
      if (control.spec.name === varied) this.list.prepend(control.element);
    }
  }

  /**
   * Offers just these parameters, ungrouped, as in a class's challenge. Null offers all again.
   * @param {string[] | null} names
   */
  only(names) {
    if (JSON.stringify(names) === JSON.stringify(this.offered)) return;
    this.offered = names;
    if (names && this.curves.on) this.curves.turn(false);
    this.arrange();
  }

  arrange() {
    const { offered } = this;
    const elements = (/** @type {(spec: any) => boolean} */ keep) => this.controls.filter(({ spec }) => keep(spec)).map((control) => control.element);
    this.start.hidden = this.tools.hidden = this.changes.hidden = Boolean(offered);
    if (offered) return this.list.replaceChildren(...elements((spec) => offered.some((name) => name.split("[")[0] === spec.name)));
    const groups = new Set(this.controls.filter(({ spec }) => !spec.main).map(({ spec }) => spec.group));
    this.list.replaceChildren(...elements((spec) => spec.main),
      ...[...groups].map((group) => el("details", {}, el("summary", {}, group), elements((spec) => !spec.main && spec.group === group))));
  }

  reseed() {
    this.app.act("seed", { seed: String(1 + Math.floor(Math.random() * 9999)) });
  }

  /**
   * Shows one member's values on every per-member slider.
   * @param {number} member
   */
  selectMember(member) {
    for (const control of this.controls) control.member = member;
    this.curves.member = member;
    this.show();
    if (this.curves.on) this.app.poll();
  }

  show() {
    const { app } = this;
    const { settings } = app.store;
    for (const control of this.controls) control.show(settings);
    this.preset.show(settings.preset);
    this.reading.show(settings.reading);
    if (!this.seed.matches("[data-typing]:focus")) this.seed.value = settings.seed;
    refill(this.changes, settings.changes, () => settings.changes.length ? [
      el("h2", {}, "Changes during the run"),
      el("ol", {}, settings.changes.map((change) => el("li", {}, el("b", {}, change.period), change.text))),
      !app.recording && el("button.button", { onclick: () => app.act("clear_changes") }, "Restart without them"),
    ] : []);
  }
}
