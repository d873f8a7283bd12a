// A diagram's marks as SVG, and its legend.

/** @import { Axes } from "./axes.js" */
/** @import { Diagram, Marks, Spot } from "./types.js" */
import { el, svg, valueText } from "../live/dom.js";
import { text } from "./axes.js";

const SYMBOLS = { line: "●", dots: "●", stars: "★", bars: "■", columns: "■", cells: "■", flags: "✕" };
const CELL_FOR_TEXT = [58, 32];

/** @param {number[]} values */
function ends(values) {
  const known = values.filter((value) => value !== null);
  return [Math.min(...known), Math.max(...known)];
}

/**
 * @param {string[]} ramp
 * @param {number} share from 0 to 1
 */
function shade(ramp, share) {
  const place = Math.min(Math.floor(share * (ramp.length - 1)), ramp.length - 2);
  const weight = 100 * (share * (ramp.length - 1) - place);
  return `color-mix(in srgb, ${ramp[place + 1]} ${weight.toFixed(1)}%, ${ramp[place]})`;
}

/**
 * The stretches of positions in which `values` has no gap.
 * @param {number[]} values
 */
function stretches(values) {
  /** @type {number[][]} */
  const found = [[]];
  values.forEach((value, i) => (value === null ? found.push([]) : found.at(-1).push(i)));
  return found.filter((stretch) => stretch.length);
}

export class Painter {
  /**
   * @param {Diagram} diagram
   * @param {Axes} axes
   */
  constructor(diagram, axes) {
    this.diagram = diagram;
    this.axes = axes;
    this.element = svg("g", {});
    /** @type {Spot[]} */
    this.spots = [];
    for (const marks of diagram.marks) {
      const colour = diagram.colours[marks.colour];
      if (marks.shape === "line") this.line(marks, colour);
      if (marks.shape === "bars") this.bars(marks, colour);
      else if (marks.shape === "cells") this.cells(marks);
      else this.points(marks, colour);
    }
  }

  /**
   * @param {string} name
   * @param {Record<string, any>} attributes
   */
  add(name, attributes) {
    return this.element.appendChild(svg(name, attributes));
  }

  /**
   * Makes mark `i` one that can be chosen.
   * @param {Marks} marks
   * @param {number} i
   * @param {SVGElement} element
   * @param {Omit<Spot, "pick" | "tip">} box
   */
  offer(marks, i, element, box) {
    if (i >= marks.picks.length) return;
    element.dataset.pick = String(marks.picks[i]);
    this.spots.push({ ...box, pick: marks.picks[i], tip: marks.tips[i] });
  }

  /**
   * @param {Marks} marks
   * @param {string} colour
   */
  line(marks, colour) {
    /** @type {(stretch: number[], values: number[]) => string[]} */
    const along = (stretch, values) => stretch.map((i) => `${this.axes.x(marks.x[i])},${this.axes.y(values[i])}`);
    for (const stretch of stretches(marks.low)) {
      const points = [...along(stretch, marks.low), ...along(stretch, marks.high).reverse()].join(" ");
      this.add("polygon", { points, fill: colour, opacity: 0.2, stroke: stretch.length > 1 ? "none" : colour, "stroke-width": 4 });
    }
    for (const stretch of stretches(marks.y)) {
      this.add("polyline", { points: along(stretch, marks.y).join(" "), fill: "none", stroke: colour, "stroke-width": 2 });
    }
  }

  /**
   * @param {Marks} marks
   * @param {string} colour
   */
  points(marks, colour) {
    const isCrowd = marks.x.length > 40 || marks.colour === "grey";
    const radius = { stars: 10, flags: 6 }[/** @type {string} */ (marks.shape)] ?? (isCrowd ? 3 : 5);
    marks.x.forEach((value, i) => {
      if (value === null || marks.y[i] === null) return;
      const [x, y] = [this.axes.x(value), marks.y.length ? this.axes.y(marks.y[i]) : this.axes.bottom - 7];
      if (marks.shape === "dots" && Number.isFinite(marks.low[i])) {
        this.add("line", { x1: x, x2: x, y1: this.axes.y(marks.low[i]), y2: this.axes.y(marks.high[i]), stroke: colour, "stroke-width": 2 });
      }
      const element = ["stars", "flags"].includes(marks.shape)
        ? this.element.appendChild(text(SYMBOLS[marks.shape], x, y - 1, { style: `fill: ${colour}; font: bold ${2.3 * radius}px sans-serif` }))
        : this.add("circle", { cx: x, cy: y, r: radius, fill: colour, opacity: isCrowd ? 0.75 : 1 });
      this.offer(marks, i, element, { x, y, rx: radius + 3, ry: radius + 3, round: true });
    });
  }

  /**
   * @param {Marks} marks
   * @param {string} colour
   */
  bars(marks, colour) {
    const { axes } = this;
    const zero = axes.x(0);
    const half = (Math.abs(axes.y(1) - axes.y(0)) * marks.width) / 2;
    this.add("line", { class: "zero", x1: zero, x2: zero, y1: axes.top, y2: axes.bottom });
    marks.x.forEach((value, i) => {
      if (value === null) return;
      const [end, y] = [axes.x(value), axes.y(marks.y[i])];
      const width = Math.max(Math.abs(end - zero), 2);
      const element = this.add("rect", { x: Math.min(zero, end), y: y - half, width, height: 2 * half, fill: colour });
      if (marks.low[i] !== null) this.add("line", { class: "whisker", x1: axes.x(marks.low[i]), x2: axes.x(marks.high[i]), y1: y, y2: y });
      this.offer(marks, i, element, { x: (zero + end) / 2, y, rx: width / 2 + 2, ry: half + 2, round: false });
    });
  }

  /** @param {Marks} marks */
  cells(marks) {
    const { axes } = this;
    const [width, height] = [axes.x(1) - axes.x(0), axes.y(0) - axes.y(1)];
    const [low, high] = ends(marks.values);
    const gap = Math.min(width, height) > 12 ? 1 : -0.5;
    marks.values.forEach((value, i) => {
      const [x, y] = [axes.x(marks.x[i]), axes.y(marks.y[i])];
      const share = high > low ? (value - low) / (high - low) : 0.5;
      const style = `fill: ${value === null ? "var(--raised)" : shade(this.diagram.ramp, share)}`;
      const element = this.add("rect", { x: x - width / 2, y: y - height / 2, width: width - gap, height: height - gap, style });
      if (value !== null && width > CELL_FOR_TEXT[0] && height > CELL_FOR_TEXT[1]) {
        this.element.append(text(marks.texts[i], x, y, { style: `fill: ${share < 0.5 ? "white" : "black"}; font-size: 11px` }));
      }
      this.offer(marks, i, element, { x, y, rx: width / 2, ry: height / 2, round: false });
    });
  }
}

/** @param {Diagram} diagram */
export function legend(diagram) {
  return diagram.marks.map((marks) => {
    if (marks.shape === "cells") {
      const [low, high] = ends(marks.values).map((value) => valueText(value, diagram.scale.percent, 3));
      return el("span", {}, low, el("span.ramp", { style: `background: linear-gradient(to right, ${diagram.ramp.join()})` }), high);
    }
    const symbol = el("span", { style: `color: ${diagram.colours[marks.colour]}`, "aria-hidden": true }, SYMBOLS[marks.shape]);
    return marks.label && marks.x.length ? el("span", {}, symbol, marks.label) : "";
  });
}
