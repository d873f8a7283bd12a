// A diagram as `experiment_widgets.for_browser` sends it. `experiments/drawing/diagram.py` explains the fields.
// A number that is not known is null.

/** @typedef {{label: string, percent: boolean, names: string[], whole: boolean}} Ruler */

/**
 * @typedef {object} Marks
 * @property {"line" | "dots" | "stars" | "bars" | "columns" | "cells" | "flags"} shape
 * @property {string} label
 * @property {number[]} x
 * @property {number[]} y
 * @property {string} colour
 * @property {number[]} low
 * @property {number[]} high
 * @property {number} width
 * @property {number[]} values
 * @property {string[]} texts
 * @property {number[]} picks
 * @property {string[]} tips
 */

/**
 * @typedef {object} Diagram
 * @property {string} title
 * @property {string} about
 * @property {string} remark the fitted values and additions
 * @property {string} hint what a click does
 * @property {Ruler} x
 * @property {Ruler} y
 * @property {Ruler | null} scale
 * @property {Marks[]} marks
 * @property {boolean} hasRows
 * @property {boolean} isEmpty
 * @property {number} height
 * @property {Record<string, string>} colours
 * @property {string[]} ramp
 */

/**
 * A mark that can be chosen: the middle and half the size of its box, in pixels.
 * @typedef {{pick: number, tip: string, x: number, y: number, rx: number, ry: number, round: boolean}} Spot
 */

/**
 * The part of anywidget's model that we use.
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(message: object) => void} send
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 */

export {};
