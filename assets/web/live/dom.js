// Building elements and writing numbers. Text always goes in as text, never as markup.

/**
 * `el("button.primary", {onclick}, "Play")`. A dashed name is an attribute, any other a property.
 * @param {string} selector
 * @param {Record<string, any>} [properties]
 * @param {...any} children
 * @returns {any}
 */
export function el(selector, properties = {}, ...children) {
  const [name, ...classes] = selector.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-") || key === "role") element.setAttribute(key, value);
    else Reflect.set(element, key, value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

/**
 * Writes only on a change: an equal text would still cost a layout in every frame.
 * @param {Node} element
 * @param {string | number} text
 */
export function setText(element, text) {
  if (element.textContent === String(text)) return;
  // A new text node would have the browser check the whole page's styles again.
  if (element.firstChild instanceof Text && element.childNodes.length === 1 && text !== "") element.firstChild.data = String(text);
  else element.textContent = String(text);
}

/**
 * Fills `element` with `build()`, unless it was last filled for the same `key`.
 * @param {Element & {filledFor?: string}} element
 * @param {unknown} key
 * @param {() => any[]} build
 */
export function refill(element, key, build) {
  const text = JSON.stringify(key);
  if (element.filledFor === text) return;
  element.filledFor = text;
  element.replaceChildren(...build().filter(Boolean));
}

/**
 * @param {string | number} value
 * @param {string} label
 */
export function option(value, label) {
  return el("option", { value }, label);
}

/**
 * @param {string} name
 * @param {Record<string, any>} attributes
 * @returns {SVGElement}
 */
export function svg(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

/** @type {Record<string, string>} */
const ICONS = {
  play: "M8 5.5v13l10.5-6.5z",
  pause: "M7.5 5.5h2v13h-2zM14.5 5.5h2v13h-2z",
  step: "M7 6.5v11l7.5-5.5zM17.5 6v12",
  end: "M4 7v10l6-5zM11.5 7v10l6-5zM20 6.5v11",
  reset: "M5.5 9.5a7 7 0 1 1-.3 4.5M5 5v4.8h4.8",
  pin: "M9 4h6M10 4v6l-3.5 4h11L14 10V4M12 14v6",
  share: "M12 15V4M8 7.5l4-4 4 4M5 12v7.5h14V12",
  download: "M12 4v11M8 11.5l4 4 4-4M5 19.5h14",
  projector: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  help: "M9.2 9.3a2.9 2.9 0 1 1 4.3 2.6c-1 .6-1.5 1.1-1.5 2.1M12 17.2v.1M12 2.5a9.5 9.5 0 1 0 .01 0",
  close: "M6.5 6.5l11 11M17.5 6.5l-11 11",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  centre: "M12 3v4M12 17v4M3 12h4M17 12h4M12 7a5 5 0 1 0 .01 0",
  dice: "M5 5h14v14H5zM9 9v.1M15 9v.1M12 12v.1M9 15v.1M15 15v.1",
  band: "M3 15c6 0 9-9 18-10M3 19c7 0 11-3 18-4",
  enlarge: "M14 5h5v5M19 5l-5.5 5.5M10 19H5v-5M5 19l5.5-5.5",
  split: "M3.5 6h7v12h-7zM13.5 6h7v12h-7z",
  curve: "M3 17c4 0 5-10 9-10s5 7 9 7",
};

/** @param {string} name */
export function icon(name) {
  const solid = ["play", "pause", "step", "end"].includes(name);
  const picture = svg("svg", { viewBox: "0 0 24 24", class: solid ? "icon solid" : "icon", "aria-hidden": true });
  picture.append(svg("path", { d: ICONS[name] }));
  return picture;
}

/**
 * @param {string} name
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {string} [key] its keyboard shortcut
 */
export function iconButton(name, label, onclick, key = "") {
  const title = key ? `${label} (${key})` : label;
  return el("button.icon-button", { type: "button", "aria-label": label, title, onclick }, icon(name));
}

/** A row of tabs, as `[name, title]` pairs, that the arrow keys move along. */
export class Tabs {
  /**
   * @param {string} label
   * @param {string[][]} tabs
   * @param {(name: string) => void} onselect
   */
  constructor(label, tabs, onselect) {
    this.buttons = new Map();
    this.element = el("div.tabs", { role: "tablist", "aria-label": label });
    for (const [name, title] of tabs) {
      const button = el("button", { type: "button", role: "tab", onclick: () => onselect(name) }, title);
      this.buttons.set(name, button);
      this.element.append(button);
    }
    this.element.onkeydown = (/** @type {KeyboardEvent & {target: any}} */ event) => {
      const next = { ArrowLeft: event.target.previousSibling, ArrowRight: event.target.nextSibling }[event.key];
      next?.focus();
      next?.click();
    };
  }

  /** @param {string} selected */
  show(selected) {
    for (const [name, button] of this.buttons) {
      button.setAttribute("aria-selected", name === selected);
      button.tabIndex = name === selected ? 0 : -1;
    }
  }
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
/** @type {Record<string, any>} */
const SUPERSCRIPTS = { "-": "⁻", ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"] };

/**
 * A number to `digits` significant figures: 0.25, 1200, 34k, 2.5×10¹².
 * @param {number | null | undefined} value
 * @returns {string}
 */
export function numberText(value, digits = 4) {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  const rounded = (/** @type {number} */ x) => String(Number(x.toPrecision(digits))).replace("-", "−");
  if (size >= 1e9 || (size < 1e-4 && size > 0)) {
    const [mantissa, exponent] = value.toExponential(Math.min(digits, 3) - 1).split("e");
    const power = `10${[...String(Number(exponent))].map((digit) => SUPERSCRIPTS[digit]).join("")}`;
    return Number(mantissa) === 1 ? power : `${rounded(Number(mantissa))}×${power}`;
  }
  if (size >= 1e6) return `${rounded(value / 1e6)}M`;
  return size >= 1e4 ? `${rounded(value / 1e3)}k` : rounded(value);
}

/**
 * As `numberText`, or with `percent` 0.25 as 25%.
 * @param {number | null | undefined} value
 * @param {boolean} percent
 */
export function valueText(value, percent, digits = 4) {
  return percent && Number.isFinite(value) ? `${numberText(100 * value, digits)}%` : numberText(value, digits);
}

/**
 * A round step, of 1, 2 or 5 times a power of ten, near `rough`.
 * @param {number} rough
 */
export function roundStep(rough) {
  const unit = 10 ** Math.floor(Math.log10(rough));
  return unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= rough * 0.8);
}

/**
 * About `count` round numbers from `low` to `high`; with `log`, all three are powers of ten.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 * @returns {number[]}
 */
export function ticks(low, high, count, log = false) {
  if (log && high - low < 1) return ticks(10 ** low, 10 ** high, count).map(Math.log10);
  let step = roundStep((high - low) / Math.max(count, 1));
  if (log) step = Math.max(1, Math.round(step));
  const found = [];
  for (let i = Math.ceil(low / step - 1e-9); i * step <= high + step * 1e-9 && found.length < 50; i++) found.push(i * step);
  if (!log || high - low > count / 2) return found;
  const decades = [Math.floor(low) - 1e-12, ...found];
  const fine = decades.flatMap((decade) => [1, 2, 5].map((multiple) => Math.round(decade) + Math.log10(multiple)));
  return [...new Set(fine)].filter((tick) => tick >= low && tick <= high);
}

/**
 * CSS colours a slider's track up to `--filled`.
 * @param {HTMLInputElement} slider
 */
export function fillTrack(slider) {
  const [value, min, max] = [slider.value, slider.min, slider.max].map(Number);
  slider.style.setProperty("--filled", `${(100 * (value - min)) / (max - min || 1)}%`);
}
