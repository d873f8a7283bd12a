// What Predict, Pool and Challenge share: a form that starts the activity, and then its results.

import { el, refill } from "../live/dom.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { Menu } from "./board.js" */
/** @import { View } from "./connection.js" */

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {boolean} primary
 */
export const button = (label, onclick, primary = false) => el(primary ? "button.button.primary" : "button.button", { onclick }, label);

/**
 * @param {string} label
 * @param {HTMLElement} field
 */
export function labelled(label, field) {
  field.setAttribute("aria-label", label); // or a menu's options would become part of its name
  return el("label", {}, el("span", {}, label), field);
}

export class ActivityPanel {
  /** Whether she has asked for the form although an activity is under way. */
  choosing = false;
  starting = false;
  /** @type {Menu} */
  menu = null;

  /**
   * @param {Teacher} teacher
   * @param {string} key of the activity in the view
   */
  constructor(teacher, key) {
    this.teacher = teacher;
    this.key = key;
    this.fields = el("div.form");
    this.back = el("div.buttons", {}, button("← Back to the results", () => this.choose(false)));
    this.setup = el("div", {}, this.back, this.fields);
    this.results = el("div.outcome");
    this.element = el("div.activity", {}, this.setup, this.results);
  }

  /**
   * @param {View} view
   * @param {Menu} menu
   */
  show(view, menu) {
    const underWay = Boolean(view[this.key]);
    this.menu = menu;
    this.back.hidden = !underWay;
    this.setup.hidden = underWay && !this.choosing;
    this.results.hidden = !this.setup.hidden;
    // What she has typed stays unless the choices themselves change.
    if (this.results.hidden) refill(this.fields, { ...menu, link: "" }, () => this.form(menu));
    else this.showResults(view);
  }

  /** @param {boolean} choosing */
  choose(choosing) {
    this.choosing = choosing;
    this.teacher.show();
  }

  /**
   * @param {string} what
   * @param {object} details
   */
  async start(what, details) {
    if (this.starting) return; // a double click
    this.starting = true;
    const started = await this.teacher.ask(what, details);
    this.starting = false;
    if (started) this.choose(false);
  }

  /** @type {(menu: Menu) => (Node | false)[]} */
  form() {
    return [];
  }

  /** @type {(view: View) => void} */
  showResults() {}
}
