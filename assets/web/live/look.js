// Colours and type size for the canvases, which cannot use CSS.

import { clamp, svg } from "./dom.js";

export const RAMP_STEPS = 48;

/** @param {HTMLElement} root */
function isDark(root) {
  return Boolean(root.closest(".theme--dark, [data-jp-theme-light='false'], .vscode-dark"));
}

export class Look {
  /**
   * @param {HTMLElement} root
   * @param {any} palette see `experiments/drawing/palette.py`
   */
  constructor(root, palette) {
    const theme = isDark(root) ? "dark" : "light";
    root.dataset.theme = theme;
    const style = getComputedStyle(root);
    const variable = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
    this.surface = variable("surface");
    this.ink = variable("ink");
    this.muted = variable("muted");
    this.line = variable("line");
    this.accent = variable("accent");
    this.size = Math.round(parseFloat(style.fontSize || "14") * 0.8);
    this.family = style.fontFamily || "sans-serif";
    this.font = `${this.size}px ${this.family}`;
    this.key = `${theme} ${this.font}`;
    this.colours = palette.colours[theme];
    this.members = palette.members;
    this.runs = palette.runs[theme];
    this.dashes = palette.dashes;
    this.water = palette.theme[theme].water;
    /** @type {number[][]} */
    const stops = palette.ramp.map((/** @type {string} */ hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)));
    // The darkest end of the ramp would vanish on a dark page.
    const start = theme === "dark" ? 0.16 : 0;
    this.rampRgb = Array.from({ length: RAMP_STEPS }, (_, step) => {
      const position = (start + ((1 - start) * step) / (RAMP_STEPS - 1)) * (stops.length - 1);
      const below = Math.min(Math.floor(position), stops.length - 2);
      return stops[below].map((channel, i) => Math.round(channel + (stops[below + 1][i] - channel) * (position - below)));
    });
    this.ramp = this.rampRgb.map((rgb) => `rgb(${rgb})`);
  }

  /**
   * Which step of the ramp a value falls on.
   * @param {number} value
   * @param {{low: number, high: number}} scale
   */
  step(value, { low, high }) {
    return clamp(Math.round(((value - low) / (high - low || 1)) * (RAMP_STEPS - 1)), 0, RAMP_STEPS - 1) || 0;
  }

  /**
   * A pinned run's colour and dash, which no series has.
   * @param {number} slot
   * @returns {{colour: string, dash: number[]}}
   */
  pin(slot) {
    return { colour: this.runs[slot], dash: this.dashes[slot] };
  }
}

/**
 * A short stroke or a filled square, for a legend.
 * @param {{colour: string, dash?: number[], area?: boolean}} line
 */
export function swatch({ colour, dash, area }) {
  const picture = svg("svg", { viewBox: `0 0 ${area ? 10 : 20} 10`, class: area ? "swatch area" : "swatch", "aria-hidden": true });
  picture.append(svg("path", { d: "M0 5h20", stroke: colour, "stroke-width": area ? 10 : 2.5, "stroke-dasharray": dash ?? "" }));
  return picture;
}
