// Colours and type size for the canvases, which cannot use CSS.

import { clamp, svg } from "./dom.js";

const PIN_STYLES = [
  { colour: "grey" },
  { colour: "red", dash: [7, 3] },
  { colour: "green", dash: [2, 3] },
  { colour: "purple", dash: [4, 4] },
];
export const RAMP_STEPS = 48;

function isDark(root) {
  return Boolean(root.closest(".theme--dark, [data-jp-theme-light='false'], .vscode-dark"));
}

export class Look {
  constructor(root, palette) {
    const theme = isDark(root) ? "dark" : "light";
    root.dataset.theme = theme;
    const style = getComputedStyle(root);
    for (const name of ["surface", "ink", "muted", "line", "accent"]) this[name] = style.getPropertyValue(`--${name}`).trim();
    this.size = Math.round(parseFloat(style.fontSize || 14) * 0.8);
    this.family = style.fontFamily || "sans-serif";
    this.font = `${this.size}px ${this.family}`;
    this.key = `${theme} ${this.font}`;
    this.colours = palette.colours[theme];
    this.members = palette.members;
    this.water = palette.theme[theme].water;
    const stops = palette.ramp.map((hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)));
    // The darkest end of the ramp would vanish on a dark page.
    const start = theme === "dark" ? 0.16 : 0;
    this.rampRgb = Array.from({ length: RAMP_STEPS }, (_, step) => {
      const position = (start + ((1 - start) * step) / (RAMP_STEPS - 1)) * (stops.length - 1);
      const below = Math.min(Math.floor(position), stops.length - 2);
      return stops[below].map((channel, i) => Math.round(channel + (stops[below + 1][i] - channel) * (position - below)));
    });
    this.ramp = this.rampRgb.map((rgb) => `rgb(${rgb})`);
  }

  /** Which step of the ramp a value falls on. */
  step(value, { low, high }) {
    return clamp(Math.round(((value - low) / (high - low || 1)) * (RAMP_STEPS - 1)), 0, RAMP_STEPS - 1) || 0;
  }

  pin(slot) {
    return { colour: this.colours[PIN_STYLES[slot].colour], dash: PIN_STYLES[slot].dash };
  }
}

/** A short stroke or a filled square, for a legend. */
export function swatch({ colour, dash, area }) {
  const picture = svg("svg", { viewBox: `0 0 ${area ? 10 : 20} 10`, class: area ? "swatch area" : "swatch", "aria-hidden": true });
  picture.append(svg("path", { d: "M0 5h20", stroke: colour, "stroke-width": area ? 10 : 2.5, "stroke-dasharray": dash ?? "" }));
  return picture;
}
