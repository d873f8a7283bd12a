// A diagram's frame: how much room the labels take, where values fall, and the grid.

/** @import { Diagram, Ruler } from "./types.js" */
import { svg, ticks, valueText } from "../live/dom.js";

const LETTER = 6.6; // pixels, about
const LINE = 14;

/**
 * @param {string} content lines, which are centred on `y`
 * @param {number} x
 * @param {number} y
 * @param {Record<string, any>} attributes
 */
export function text(content, x, y, attributes = {}) {
  const element = svg("text", { "text-anchor": "middle", ...attributes });
  const lines = content.split("\n");
  lines.forEach((line, number) => {
    const span = svg("tspan", { x, y: y + LINE * (number - (lines.length - 1) / 2) });
    span.textContent = line;
    element.append(span);
  });
  return element;
}

/**
 * `name` in at most two lines of `pixels`.
 * @param {string} name
 * @param {number} pixels
 */
function wrapped(name, pixels) {
  const letters = Math.max(4, Math.floor(pixels / LETTER));
  if (name.length <= letters) return name;
  const space = name.lastIndexOf(" ", letters);
  const cut = space > 0 ? space : letters;
  const rest = name.slice(cut).trim();
  return `${name.slice(0, cut)}\n${rest.length > letters ? `${rest.slice(0, letters - 1)}…` : rest}`;
}

/**
 * The values that an axis must show, with a margin.
 * @param {Diagram} diagram
 * @param {"x" | "y"} side
 */
function extent(diagram, side) {
  if (diagram[side].names.length) return [-0.5, diagram[side].names.length - 0.5];
  let [low, high] = [Infinity, -Infinity];
  for (const marks of diagram.marks) {
    const isBars = marks.shape === "bars";
    const hasWhiskers = side === (isBars ? "x" : "y");
    for (const value of hasWhiskers ? [...marks[side], ...marks.low, ...marks.high, isBars ? 0 : null] : marks[side]) {
      if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  const margin = high > low ? 0.04 * (high - low) : 0.1 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/**
 * @param {Ruler} ruler
 * @param {number[]} range
 * @param {number} most
 * @returns {[number, string][]} positions and their labels
 */
function labelled(ruler, [low, high], most) {
  if (ruler.names.length) {
    const every = Math.ceil(ruler.names.length / Math.max(most, 1));
    return ruler.names.flatMap((name, place) => (place % every ? [] : [[place, name]]));
  }
  const values = ticks(low, high, most).filter((value) => !ruler.whole || Number.isInteger(value));
  return values.map((value) => [value, valueText(value, ruler.percent, 10)]);
}

export class Axes {
  /**
   * @param {Diagram} diagram
   * @param {number} width
   */
  constructor(diagram, width) {
    this.diagram = diagram;
    this.across = extent(diagram, "x");
    this.up = extent(diagram, "y");
    this.top = 10;
    this.bottom = diagram.height - 44;
    this.right = width - 14;
    const rows = (this.bottom - this.top) / (diagram.y.names.length ? 18 : 50);
    this.yLabels = labelled(diagram.y, this.up, diagram.hasRows ? diagram.y.names.length : rows);
    const longest = Math.max(0, ...this.yLabels.map(([, label]) => label.length));
    this.nameRoom = Math.min(LETTER * (longest + 0.5), 0.38 * width);
    this.left = this.nameRoom + (diagram.y.label ? 28 : 10);
    this.xLabels = labelled(diagram.x, this.across, (this.right - this.left) / (diagram.x.names.length ? 46 : 80));
  }

  /** @param {number} value */
  x(value) {
    const [low, high] = this.across;
    return this.left + ((value - low) / (high - low)) * (this.right - this.left);
  }

  /** @param {number} value */
  y(value) {
    const [low, high] = this.up;
    const distance = ((value - low) / (high - low)) * (this.bottom - this.top);
    return this.diagram.hasRows ? this.top + distance : this.bottom - distance;
  }

  /** The grid, the labels and the titles. */
  draw() {
    const { diagram, left, right, top, bottom } = this;
    const parts = [];
    const room = (right - left) / this.xLabels.length;
    for (const [value, label] of this.xLabels) {
      const x = this.x(value);
      if (!diagram.scale) parts.push(svg("line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom }));
      parts.push(text(diagram.x.names.length ? wrapped(label, room) : label, x, bottom + 14));
    }
    for (const [value, label] of this.yLabels) {
      const y = this.y(value);
      if (!diagram.scale && !diagram.hasRows) parts.push(svg("line", { class: "grid", x1: left, x2: right, y1: y, y2: y }));
      parts.push(text(wrapped(label, this.nameRoom), left - 8, y, { "text-anchor": "end", class: diagram.hasRows ? "name" : "" }));
    }
    const middle = (top + bottom) / 2;
    parts.push(text(diagram.x.label, (left + right) / 2, bottom + 35, { class: "name" }));
    parts.push(text(diagram.y.label, 8, middle, { class: "name", transform: `rotate(-90 8 ${middle})` }));
    return parts;
  }
}
