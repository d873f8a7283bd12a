// The control of one declared parameter: a switch, a menu, or a box with or without a slider.

import { SliderCurve } from "./curves.js";
import { clamp, el, fillTrack, iconButton, option, refill } from "./dom.js";

/** @import { App } from "./app.js" */
/** @import { Settings } from "./messages.js" */

const DRAG_INTERVAL_MS = 200; // a drag during play is recorded as a few changes, not one a frame

/** Every digit that was set, so that the box shows what was understood. @param {number | "inf"} value */
const boxText = (value) => (value === "inf" ? "∞" : String(Number(value.toPrecision(12))));

/**
 * "s_IV" with its subscript. The space before it keeps it on the line of the label's last word.
 * @param {string} text
 */
function symbol(text) {
  return el("i", {}, "\u00a0", text.split(/_([\p{L}\d]+)/u).map((part, i) => (i % 2 ? el("sub", {}, part) : part)));
}

export class Control {
  member = 0;
  sentAt = 0;

  /**
   * @param {App} app
   * @param {any} spec see `_control` in `server/live/describe.py`
   */
  constructor(app, spec) {
    this.app = app;
    this.spec = spec;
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
    this.element = el("div.control", { "data-name": spec.name }, el("div.control-head", {}, label, explain, beside), this.members, this.curve?.element, below, help);
  }

  helpText() {
    const { help, source, note, live } = this.spec;
    const origin = `Source: ${source}${note ? ` (${note.replaceAll("`", "")})` : ""}.`;
    return `${help} ${origin} ${live ? "It acts from the next period." : "Changing it restarts the run."}`;
  }

  /**
   * What goes beside the label, and what goes under it. The first input takes the label.
   * @param {Record<string, string>} labelled
   */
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
      inputMode: "decimal", autocomplete: "off", maxLength: 30, readOnly: Boolean(this.app.recording),
      oninput: () => (this.typing = true),
      onblur: () => (this.typing = false),
      onchange: () => {
        this.typing = false;
        this.send(this.box.value); // as typed: the server reads it, and says what it understood
      },
    });
    if (!hasSlider) return [this.box, null];
    const [min, max, step] = spec.slider ?? [0, spec.stops.length - 1, 1];
    this.slider = el("input", { ...labelled, type: "range", min, max, step, oninput: () => this.slide(false), onchange: () => this.slide(true) });
    if (spec.main) this.curve = new SliderCurve((value) => (this.position(value) - min) / (max - min || 1));
    if (spec.kind === "vector") {
      this.members = el("select.field.member", { "aria-label": `${spec.label}: for which`, onchange: () => this.app.settings.selectMember(Number(this.members.value)) });
    }
    return [this.box, this.slider];
  }

  /**
   * Where a value lies on the slider.
   * @param {number | "inf"} value
   */
  position(value) {
    const { slider, stops } = this.spec;
    if (slider) return clamp(value === "inf" ? Infinity : value, slider[0], slider[1]);
    if (stops.includes(value)) return stops.indexOf(value);
    const above = stops.findIndex((/** @type {number | "inf"} */ stop) => stop === "inf" || (value !== "inf" && stop >= value));
    return above < 0 ? stops.length - 1 : above;
  }

  /** @param {boolean} released */
  slide(released) {
    const value = this.spec.slider ? this.slider.valueAsNumber : this.spec.stops[this.slider.valueAsNumber];
    this.showNumber(value);
    this.dragging = !released;
    clearTimeout(this.timer);
    const wait = released || (this.spec.live && !this.app.playing) ? 0 : this.sentAt + DRAG_INTERVAL_MS - performance.now();
    if (wait > 0) this.timer = setTimeout(() => this.send(value), wait);
    else this.send(value);
  }

  /** @param {unknown} value */
  send(value) {
    this.sentAt = performance.now();
    this.app.act("set", { name: this.spec.kind === "vector" ? `${this.spec.name}[${this.member + 1}]` : this.spec.name, value });
  }

  /** @param {Settings} settings */
  show({ values, unused, members }) {
    let value = values[this.spec.name];
    this.element.classList.toggle("unused", unused.includes(this.spec.name));
    this.element.title = unused.includes(this.spec.name) ? "This has no effect with the present settings." : "";
    if (this.check) this.check.checked = value;
    if (this.choice) this.choice.value = value;
    if (this.members) {
      refill(this.members, members, () => members.map((/** @type {string} */ name, /** @type {number} */ i) => option(i, name)));
      this.members.value = this.member = this.member < value.length ? this.member : 0;
      value = value[this.member] ?? 0;
    }
    if (!this.box || this.dragging || this.typing) return;
    if (this.slider) this.slider.value = this.position(value);
    this.showNumber(value);
  }

  /** @param {number | "inf"} value */
  showNumber(value) {
    this.box.value = boxText(value);
    this.box.style.width = this.box.value.length > 6 ? `${Math.min(this.box.value.length, 12) + 2}ch` : "";
    if (!this.slider) return;
    this.curve?.showPresent(this.curve.shareOf(value));
    this.slider.setAttribute("aria-valuetext", this.box.value);
    fillTrack(this.slider);
  }
}
