// The live picture: panels on one canvas, with zoom, pan, hover and a legend. Two runs share it side by side.

import { wheelZooms } from "./chart_stage.js";
import { clamp, el, iconButton, numberText, refill, setText } from "./dom.js";
import { Camera, PanelFrame } from "./frame.js";
import { LAYERS, drawMarker, haloText, layerSwatch, nth } from "./layers.js";
import { RAMP_STEPS } from "./look.js";
import { gridColumns } from "./plot_scales.js";

/** @import { App } from "./app.js" */
/** @import { Scene } from "./scenes.js" */
/** @typedef {{x: number, y: number, size: number}} Followed */

const DESIGN_SIZE = [620, 520]; // the canvas that markers' sizes are given for
const SIDE_GAP = 12;

export class MapView {
  /** The live run's, then any pinned run's. @type {Scene[]} */
  scenes = [];
  /** By side, then by panel. @type {Camera[][]} */
  cameras = [];
  /** @type {PanelFrame[]} */
  frames = [];
  /** @type {number[] | null} */
  pointer = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    /** @type {HTMLCanvasElement} */
    this.canvas = el("canvas", { tabIndex: 0, role: "img", "data-testid": "map" });
    this.tip = el("div.tip", { hidden: true });
    this.recentre = iconButton("centre", "Reset the camera", () => this.release());
    const zoom = (/** @type {number} */ factor) => () => this.steer(this.cameras.flat(), factor);
    const tools = el("div.map-tools", {}, iconButton("plus", "Zoom in", zoom(1 / 1.4)), iconButton("minus", "Zoom out", zoom(1.4)), this.recentre);
    this.box = el("div.map-box", {}, this.canvas, this.tip);
    this.keys = el("div.legend");
    this.bar = ["span", "span", "span.ramp", "span"].map((selector) => el(selector));
    this.scale = el("div.scale", {}, this.bar);
    this.element = el("div.map", {}, this.box, el("div.map-foot", {}, el("div.map-legend", {}, this.keys, this.scale), tools));
    this.resizer = new ResizeObserver(([entry]) => {
      this.size = [Math.floor(entry.contentRect.width), Math.floor(entry.contentRect.height)];
      this.draw();
    });
    this.resizer.observe(this.box);
    this.listen();
  }

  get scene() {
    return this.scenes[0];
  }

  /**
   * @param {Scene[]} scenes
   * @param {string} about
   */
  show(scenes, about) {
    const shape = (/** @type {Scene[]} */ some) => String(some.map((scene) => [scene.name, scene.panels.length]));
    if (shape(scenes) !== shape(this.scenes)) {
      this.cameras = scenes.map((scene) => scene.panels.map(() => new Camera()));
      this.canvas.setAttribute("aria-label", this.app.recording ? about : `${about} The Agents tab holds the same as a table.`);
    }
    this.scenes = scenes;
    this.aim();
    const { look } = this.app;
    const layers = scenes.flatMap((scene) => scene.panels).flatMap((panel) => panel.layers);
    const labelled = new Map(layers.filter((x) => x.label && x.type !== "Cells").map((x) => [x.label, x]));
    refill(this.keys, [look.key, ...labelled.keys()], () => [...labelled.values()].map((x) => el("span", {}, layerSwatch(x, look), x.label)));
    const { scale } = this.scene;
    this.scale.hidden = !scale;
    if (!scale) return;
    const [label, low, ramp, high] = this.bar;
    setText(label, scale.label);
    setText(low, numberText(scale.low, 3));
    setText(high, numberText(scale.high, 3));
    ramp.style.background = `linear-gradient(to right, ${look.ramp.filter((_, i) => i % 6 === 0 || i === RAMP_STEPS - 1)})`;
  }

  aim() {
    const { follow } = this.app.view;
    /** @type {(Followed | undefined)[][]} */
    this.followed = this.scenes.map((scene) => scene.panels.map((panel) => {
      for (const layer of follow ? panel.layers : []) {
        const i = layer.agents?.indexOf(follow) ?? -1;
        if (i >= 0) return { x: layer.x[i], y: layer.y[i], size: nth(layer.size, i) };
      }
    }));
    this.scenes.forEach((scene, side) => scene.panels.forEach((panel, i) => this.cameras[side][i].aim(panel, this.followed[side][i])));
    this.stale = true;
  }

  /**
   * Called once a display frame. Returns whether it needs another.
   * @param {number} elapsed
   */
  animate(elapsed) {
    if (!this.scene || this.element.hidden || !(this.stale || this.moving)) return false;
    /** @type {boolean} */
    this.moving = this.cameras.flat().map((camera) => camera.glide(elapsed)).some(Boolean);
    this.draw();
    return this.moving;
  }

  draw() {
    if (!this.scene || !this.size?.[0]) return;
    const { look } = this.app;
    const [whole, height] = this.size;
    const pixels = this.size.map((length) => Math.round(length * devicePixelRatio));
    if (this.canvas.width !== pixels[0] || this.canvas.height !== pixels[1]) [this.canvas.width, this.canvas.height] = pixels;
    const ctx = this.canvas.getContext("2d", { alpha: false });
    ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    ctx.fillStyle = look.surface;
    ctx.fillRect(0, 0, whole + 1, height + 1);
    ctx.font = look.font;
    ctx.textBaseline = "middle";
    const width = this.scenes.length > 1 ? (whole - SIDE_GAP) / 2 : whole;
    ctx.fillStyle = look.line;
    if (this.scenes.length > 1) ctx.fillRect(Math.round(whole / 2), 0, 1, height);
    const markerScale = clamp(Math.min(width / DESIGN_SIZE[0], height / DESIGN_SIZE[1]), this.scene.panels.length > 1 ? 0.55 : 0.8, 1.8);
    const count = Math.max(...this.scenes.map((scene) => scene.panels.length)); // both sides get the same grid
    const columns = gridColumns(count, width, height, 0, 1);
    const rows = Math.ceil(count / columns);
    // Square panels stay together, rather than each floating in a tall cell.
    const square = rows > 1 && this.scene.panels.every((panel) => panel.equal);
    const size = { width: width / columns, height: Math.min(height / rows, square ? width / columns + look.size * 2.6 : Infinity) };
    this.frames = this.scenes.flatMap((scene, side) => scene.panels.map((panel, i) => {
      const left = side * (width + SIDE_GAP) + (i % columns) * size.width;
      const top = (height - rows * size.height) / 2 + Math.floor(i / columns) * size.height;
      const frame = new PanelFrame(ctx, panel, this.cameras[side][i], { left, top, ...size }, look, markerScale);
      frame.drawAxes(ctx, look);
      this.drawLayers(ctx, frame, scene, this.followed[side][i]);
      return frame;
    }));
    this.recentre.disabled = !this.cameras.flat().some((camera) => camera.manual);
    this.stale = false;
    if (this.pointer) this.hover();
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {PanelFrame} frame
   * @param {Scene} scene
   * @param {Followed} [followed]
   */
  drawLayers(ctx, frame, scene, followed) {
    const { look } = this.app;
    ctx.save();
    ctx.beginPath();
    ctx.rect(Math.round(frame.left), Math.round(frame.top), Math.round(frame.width), Math.round(frame.height));
    ctx.clip();
    for (const layer of frame.panel.layers) {
      ctx.globalAlpha = layer.opacity ?? 1;
      LAYERS[layer.type](ctx, layer, frame, look, scene.scale);
    }
    ctx.globalAlpha = 1;
    if (followed) {
      const [x, y, radius] = [frame.x(followed.x), frame.y(followed.y), followed.size * frame.markerScale + 6];
      ctx.fillStyle = look.colours.red;
      for (const ring of [radius, radius + 1]) drawMarker(ctx, "ring", x, y, ring);
      haloText(ctx, this.nameOf(this.app.view.follow), x, y - radius - look.size, frame, look);
    }
    ctx.restore();
  }

  /** @param {number} [agent] */
  nameOf(agent) {
    return agent ? (this.app.store.names[agent] ?? `Agent ${agent}`) : "";
  }

  /**
   * What lies under a pixel: `text` for the tip, and `agent` if a click can inspect it.
   * @param {number} x
   * @param {number} y
   * @returns {{text: string, agent?: number} | null}
   */
  find(x, y) {
    const frame = this.frames.find((candidate) => candidate.holds(x, y, 0));
    let found = null;
    let nearest = 5;
    for (const layer of frame?.panel.layers ?? []) {
      if (layer.type === "Cells") {
        const [column, row] = frame.data(x, y).map(Math.round);
        const value = column >= 0 && column < layer.shape[1] ? layer.values[row * layer.shape[1] + column] : NaN;
        const place = `${frame.panel.y.names[row] ?? row} → ${frame.panel.x.names[column] ?? column}`;
        if (Number.isFinite(value)) found ??= { text: `${frame.panel.axes ? place : layer.label}: ${numberText(value, 3)}` };
      }
      const bar = layer.edges?.findLastIndex((/** @type {number} */ edge) => frame.x(edge) <= x);
      if (bar >= 0 && bar < layer.heights.length) return { text: layer.tip(bar) };
      for (let i = 0; (layer.agents || layer.values || layer.tips?.length) && i < layer.x?.length; i++) {
        const reach = Math.hypot(frame.x(layer.x[i]) - x, frame.y(layer.y[i]) - y) - nth(layer.size, i) * frame.markerScale;
        if (!(Math.max(reach, 0) <= nearest)) continue;
        const agent = layer.agents?.[i];
        const name = this.nameOf(agent);
        const tip = layer.tips?.[i] ?? "";
        nearest = Math.max(reach, 0);
        const title = tip.startsWith(name) && tip ? tip : [name, tip].filter(Boolean).join(": ") || layer.label;
        const value = layer.values ? ` · ${this.scene.scale?.label}: ${numberText(layer.values[i], 3)}` : "";
        found = { agent: this.app.recording ? undefined : agent, text: title + value };
      }
    }
    return found;
  }

  hover() {
    const [x, y] = this.pointer;
    const found = this.find(x, y);
    this.tip.hidden = !found;
    this.canvas.style.cursor = found?.agent ? "pointer" : "grab";
    if (!found) return;
    setText(this.tip, found.text);
    const flip = x > this.size[0] / 2;
    Object.assign(this.tip.style, { top: `${Math.max(0, y - 38)}px`, left: flip ? "auto" : `${x + 8}px`, right: flip ? `${this.size[0] - x + 8}px` : "auto" });
  }

  /**
   * @param {Camera[]} cameras
   * @param {Parameters<Camera["steer"]>} how
   */
  steer(cameras, ...how) {
    for (const camera of cameras) camera.steer(...how);
    this.stale = true;
    this.app.wake();
  }

  release() {
    for (const camera of this.cameras.flat()) camera.manual = false;
    this.aim();
    this.app.wake();
  }

  /**
   * The frame under a pointer, its camera on each side, and how much wider than their view it is on each axis.
   * @param {MouseEvent} event
   */
  under(event) {
    const frame = this.frames.find((candidate) => candidate.holds(event.offsetX, event.offsetY, 0));
    const stretch = frame?.ranges.map(([low, high], i) => (high - low) / (frame.camera.view[i][1] - frame.camera.view[i][0]));
    const panel = Math.max(...this.cameras.map((side) => side.indexOf(frame?.camera)));
    return { frame, stretch, cameras: this.cameras.map((side) => side[panel]).filter(Boolean) };
  }

  listen() {
    const { canvas } = this;
    /** @type {ReturnType<MapView["under"]> & {x: number, y: number, moved: boolean} | null} */
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { ...this.under(event), x: event.offsetX, y: event.offsetY, moved: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
      this.pointer = [x, y];
      if (!drag?.frame || (!drag.moved && Math.hypot(x - drag.x, y - drag.y) < 4)) return this.hover();
      const { frame, stretch, cameras } = drag;
      this.steer(cameras, 1, undefined, [((drag.x - x) / frame.width) * stretch[0], ((y - drag.y) / frame.height) * stretch[1]]);
      Object.assign(drag, { x, y, moved: true });
    };
    canvas.onpointerup = (event) => {
      const agent = drag && !drag.moved && this.find(event.offsetX, event.offsetY)?.agent;
      if (agent) this.app.setView({ follow: agent });
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => {
      this.pointer = null;
      this.tip.hidden = true;
    };
    canvas.ondblclick = () => this.release();
    canvas.addEventListener("wheel", (event) => {
      const { frame, stretch, cameras } = this.under(event);
      if (!frame || !wheelZooms(this.app, event)) return;
      event.preventDefault();
      const shares = [(event.offsetX - frame.left) / frame.width, 1 - (event.offsetY - frame.top) / frame.height];
      this.steer(cameras, 1.2 ** clamp(event.deltaY / 80, -2, 2), shares.map((share, i) => 0.5 + (share - 0.5) * stretch[i]));
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const shift = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] }[event.key];
      const factor = { "+": 1 / 1.4, "=": 1 / 1.4, "-": 1.4 }[event.key];
      if (!shift && !factor) return;
      event.preventDefault();
      this.steer(this.cameras.flat(), factor ?? 1, undefined, shift);
    };
  }

  close() {
    this.resizer.disconnect();
  }
}
