// The settings panel: presets, the seed, and a control for each declared parameter.

import { el, iconButton, option, refill, setText } from "./dom.js";

const DRAG_INTERVAL_MS = 200; // a drag during play is recorded as a few changes, not one a frame

const valueText = (value) => (value === "inf" ? "∞" : String(Number(value.toPrecision(6))));

/** "s_IV" with its subscript. The space before it keeps it on the line of the label's last word. */
function symbol(text) {
  return el("i", {}, "\u00a0", text.split(/_([\p{L}\d]+)/u).map((part, i) => (i % 2 ? el("sub", {}, part) : part)));
}

class Control {
  constructor(app, spec) {
    Object.assign(this, { app, spec, member: 0 });
    const id = `${app.id}-${spec.name}`;
    const help = el("p.help", { id: `${id}-help`, hidden: true }, this.helpText());
    const explain = iconButton("help", `About ${spec.label}`, () => explain.setAttribute("aria-expanded", !(help.hidden = !help.hidden)));
    explain.setAttribute("aria-expanded", false);
    explain.title = help.textContent;
    const marked = ["fitted", "our addition"].includes(spec.source);
    const label = el("label", { htmlFor: id, title: spec.help },
      spec.label, spec.symbol && symbol(spec.symbol),
      marked && " ", marked && el("span.badge.caution", {}, spec.source),
      !spec.live && " ", !spec.live && el("span.badge", {}, "restarts"));
    const [beside, below] = this.inputs({ id, "aria-describedby": help.id });
    this.element = el("div.control", { "data-name": spec.name }, el("div.control-head", {}, label, explain, beside), below, help);
  }

  helpText() {
    const { help, source, note, live } = this.spec;
    const origin = `Source: ${source}${note ? ` (${note.replaceAll("`", "")})` : ""}.`;
    return `${help} ${origin} ${live ? "It acts from the next period." : "Changing it restarts the run."}`;
  }

  /** What goes beside the label, and what goes under it. The first input takes the label. */
  inputs(labelled) {
    const { spec } = this;
    if (spec.kind === "bool") {
      this.check = el("input.switch", { ...labelled, type: "checkbox", role: "switch", onchange: () => this.send(this.check.checked) });
      return [this.check, null];
    }
    if (spec.kind === "choice") {
      this.choice = el("select.field", { ...labelled, onchange: () => this.send(this.choice.value) }, Object.entries(spec.options).map((pair) => option(...pair)));
      return [null, this.choice];
    }
    const hasSlider = spec.slider || spec.stops.length;
    this.box = el("input.value", {
      ...(hasSlider ? { "aria-label": `Value of ${spec.label}` } : labelled),
      inputMode: "decimal", autocomplete: "off", maxLength: 30,
      oninput: () => (this.typing = true),
      onblur: () => (this.typing = false),
      onchange: () => {
        this.typing = false;
        // A decimal comma is read as one; "1,000" could be either, so the server refuses it.
        this.send(/^\s*-?[1-9]\d{0,2},\d{3}\s*$/.test(this.box.value) ? this.box.value : this.box.value.replace(",", "."));
      },
    });
    if (!hasSlider) return [this.box, null];
    const [min, max, step] = spec.slider ?? [0, spec.stops.length - 1, 1];
    this.slider = el("input", { ...labelled, type: "range", min, max, step, oninput: () => this.slide(false), onchange: () => this.slide(true) });
    if (spec.kind !== "vector") return [this.box, this.slider];
    this.members = el("select.field", { "aria-label": `${spec.label}: for which`, onchange: () => this.app.settings.selectMember(Number(this.members.value)) });
    return [this.box, el("div.member", {}, this.members, this.slider)];
  }

  slide(released) {
    const value = this.spec.slider ? this.slider.valueAsNumber : this.spec.stops[this.slider.valueAsNumber];
    this.showNumber(value);
    this.dragging = !released;
    clearTimeout(this.timer);
    const wait = released || (this.spec.live && !this.app.playing) ? 0 : this.sentAt + DRAG_INTERVAL_MS - performance.now();
    if (wait > 0) this.timer = setTimeout(() => this.send(value), wait);
    else this.send(value);
  }

  send(value) {
    this.sentAt = performance.now();
    this.app.act("set", { name: this.spec.kind === "vector" ? `${this.spec.name}[${this.member + 1}]` : this.spec.name, value });
  }

  show({ values, unused, members }) {
    let value = values[this.spec.name];
    this.element.classList.toggle("unused", unused.includes(this.spec.name));
    this.element.title = unused.includes(this.spec.name) ? "This has no effect with the present settings." : "";
    if (this.check) this.check.checked = value;
    if (this.choice) this.choice.value = value;
    if (this.members) {
      refill(this.members, members, () => members.map((name, i) => option(i, name)));
      this.members.value = this.member = this.member < value.length ? this.member : 0;
      value = value[this.member] ?? 0;
    }
    if (!this.box || this.dragging || this.typing) return;
    const above = this.spec.stops.findIndex((stop) => stop === "inf" || stop >= value);
    if (this.slider) this.slider.value = this.spec.slider ? value : above < 0 ? this.slider.max : above;
    this.showNumber(value);
  }

  showNumber(value) {
    this.box.value = valueText(value);
    if (!this.slider) return;
    this.slider.setAttribute("aria-valuetext", this.box.value);
    fillTrack(this.slider);
  }
}

/** CSS colours the track up to `--filled`. */
export function fillTrack(slider) {
  slider.style.setProperty("--filled", `${(100 * (slider.value - slider.min)) / (slider.max - slider.min || 1)}%`);
}

export class SettingsPanel {
  constructor(app) {
    this.app = app;
    const { params, presets } = app.store.model;
    this.controls = params.map((spec) => new Control(app, spec));
    this.preset = el("select.field", { onchange: () => app.act("preset", { name: this.preset.value }) },
      el("option", { value: "", hidden: true }, "Your own settings"), presets.map((preset) => option(preset.name, preset.title)));
    this.seed = el("input.field", { inputMode: "numeric", maxLength: 20, onchange: () => app.act("seed", { seed: this.seed.value }) });
    this.about = el("p.muted.preset-about");
    this.changes = el("div.changes");
    const elements = (keep) => this.controls.filter(({ spec }) => keep(spec)).map((control) => control.element);
    const groups = [...new Set(params.filter((spec) => !spec.main).map((spec) => spec.group))];
    this.element = el("div.settings", {},
      el("div.start", {},
        el("label", {}, el("span", {}, "Preset"), this.preset),
        el("label", {}, el("span", {}, "Seed"), this.seed),
        iconButton("dice", "Try another seed", () => this.reseed(), "N")),
      this.about,
      elements((spec) => spec.main),
      groups.map((group) => el("details", {}, el("summary", {}, group), elements((spec) => !spec.main && spec.group === group))),
      this.changes);
    this.preset.setAttribute("aria-label", "Preset");
  }

  only() {}

  reseed() {
    this.app.act("seed", { seed: String(1 + Math.floor(Math.random() * 9999)) });
  }

  /** Shows one member's values on every per-member slider. */
  selectMember(member) {
    for (const control of this.controls) control.member = member;
    this.show();
  }

  show() {
    const { settings, model } = this.app.store;
    for (const control of this.controls) control.show(settings);
    this.preset.value = settings.preset;
    this.seed.value = settings.seed;
    const preset = model.presets.find(({ name }) => name === settings.preset);
    // The note keeps its height when a slider ends the preset, or the sliders would move under the pointer.
    this.about.style.minHeight = preset ? "" : `${this.about.offsetHeight}px`;
    setText(this.about, preset?.about ?? "Pick a preset to go back to the paper's.");
    refill(this.changes, settings.changes, () => settings.changes.length ? [
      el("h2", {}, "Changes during the run"),
      el("ol", {}, settings.changes.map((change) => el("li", {}, el("b", {}, change.period), change.text))),
      el("button.button", { onclick: () => this.app.act("clear_changes") }, "Restart without them"),
    ] : []);
  }
}
