// The live picture: panels on one canvas, with zoom, pan, hover and a legend.

import { clamp, el, iconButton, numberText, refill, setText } from "./dom.js";
import { Camera, Frame } from "./frame.js";
import { LAYERS, drawMarker, haloText, layerSwatch, nth } from "./layers.js";
import { RAMP_STEPS } from "./look.js";

const DESIGN_SIZE = [620, 520]; // the canvas that markers' sizes are given for

export class MapView {
  constructor(app) {
    this.app = app;
    this.cameras = [];
    this.frames = [];
    this.canvas = el("canvas", { tabIndex: 0, role: "img", "data-testid": "map" });
    this.tip = el("div.tip", { hidden: true });
    this.recentre = iconButton("centre", "Reset the camera", () => this.release());
    const zoom = (factor) => () => this.steer(this.cameras, factor);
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

  show(scene, about) {
    const other = scene.name !== this.scene?.name || scene.panels.length !== this.cameras.length;
    if (other) {
      this.cameras = scene.panels.map(() => new Camera());
      this.canvas.setAttribute("aria-label", `${about} The Agents tab holds the same as a table.`);
    }
    this.scene = scene;
    this.aim();
    const { look } = this.app;
    const labelled = new Map(scene.panels.flatMap((panel) => panel.layers).filter((x) => x.label && x.type !== "Cells").map((x) => [x.label, x]));
    refill(this.keys, [look.key, ...labelled.keys()], () => [...labelled.values()].map((x) => el("span", {}, layerSwatch(x, look), x.label)));
    this.scale.hidden = !scene.scale;
    if (!scene.scale) return;
    const [label, low, ramp, high] = this.bar;
    setText(label, scene.scale.label);
    setText(low, numberText(scene.scale.low, 3));
    setText(high, numberText(scene.scale.high, 3));
    ramp.style.background = `linear-gradient(to right, ${look.ramp.filter((_, i) => i % 6 === 0 || i === RAMP_STEPS - 1)})`;
  }

  aim() {
    this.followed = this.scene.panels.map((panel) => {
      for (const layer of panel.layers) {
        const i = layer.agents?.indexOf(this.app.wishes.follow) ?? -1;
        if (i >= 0) return { x: layer.x[i], y: layer.y[i], size: nth(layer.size, i) };
      }
    });
    this.cameras.forEach((camera, i) => camera.aim(this.scene.panels[i], this.followed[i]));
    this.stale = true;
  }

  /** Called once a display frame. Returns whether it needs another. */
  animate(elapsed) {
    if (!this.scene || this.element.hidden || !(this.stale || this.moving)) return false;
    this.moving = this.cameras.map((camera) => camera.glide(elapsed)).some(Boolean);
    this.draw();
    return this.moving;
  }

  draw() {
    if (!this.scene || !this.size?.[0]) return;
    const { look } = this.app;
    const [width, height] = this.size;
    const pixels = this.size.map((length) => Math.round(length * devicePixelRatio));
    if (this.canvas.width !== pixels[0] || this.canvas.height !== pixels[1]) [this.canvas.width, this.canvas.height] = pixels;
    const ctx = this.canvas.getContext("2d", { alpha: false });
    ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    ctx.fillStyle = look.surface;
    ctx.fillRect(0, 0, width + 1, height + 1);
    ctx.font = look.font;
    ctx.textBaseline = "middle";
    const count = this.scene.panels.length;
    const side = (columns) => Math.min(width / columns, height / Math.ceil(count / columns));
    const columns = this.scene.panels.map((_, i) => i + 1).reduce((best, next) => (side(next) > side(best) ? next : best));
    const [cellWidth, cellHeight] = [width / columns, height / Math.ceil(count / columns)];
    const markerScale = clamp(Math.min(width / DESIGN_SIZE[0], height / DESIGN_SIZE[1]), 0.6, 1.8);
    this.frames = this.scene.panels.map((panel, i) => {
      const cell = { left: (i % columns) * cellWidth, top: Math.floor(i / columns) * cellHeight, width: cellWidth, height: cellHeight };
      const frame = new Frame(ctx, panel, this.cameras[i], cell, look, markerScale);
      frame.drawAxes(ctx, look);
      this.drawLayers(ctx, frame, this.followed[i]);
      return frame;
    });
    this.recentre.disabled = !this.cameras.some((camera) => camera.manual);
    this.stale = false;
    if (this.pointer) this.hover();
  }

  drawLayers(ctx, frame, followed) {
    const { look } = this.app;
    ctx.save();
    ctx.beginPath();
    ctx.rect(...[frame.left, frame.top, frame.width, frame.height].map(Math.round));
    ctx.clip();
    for (const layer of frame.panel.layers) {
      ctx.globalAlpha = layer.opacity ?? 1;
      LAYERS[layer.type](ctx, layer, frame, look, this.scene.scale);
    }
    ctx.globalAlpha = 1;
    if (followed) {
      const [x, y, radius] = [frame.x(followed.x), frame.y(followed.y), followed.size * frame.markerScale + 6];
      ctx.fillStyle = look.colours.red;
      for (const ring of [radius, radius + 1]) drawMarker(ctx, "ring", x, y, ring);
      haloText(ctx, this.app.store.names[this.app.wishes.follow] ?? "", x, y - radius - look.size, frame, look);
    }
    ctx.restore();
  }

  /** What lies under a pixel: `text` for the tip, and `agent` if a click can inspect it. */
  find(x, y) {
    const frame = this.frames.find((candidate) => candidate.holds(x, y, 0));
    let [found, nearest] = [null, 5];
    for (const layer of frame?.panel.layers ?? []) {
      if (layer.type === "Cells") {
        const [column, row] = frame.data(x, y).map(Math.round);
        const value = column >= 0 && column < layer.shape[1] ? layer.values[row * layer.shape[1] + column] : NaN;
        const place = `${frame.panel.y.names[row] ?? row} → ${frame.panel.x.names[column] ?? column}`;
        if (Number.isFinite(value)) found ??= { text: `${place}: ${numberText(value)}` };
      }
      for (let i = 0; (layer.agents || layer.tips?.length) && i < layer.x.length; i++) {
        const reach = Math.hypot(frame.x(layer.x[i]) - x, frame.y(layer.y[i]) - y) - nth(layer.size, i) * frame.markerScale;
        if (!(Math.max(reach, 0) <= nearest)) continue;
        const agent = layer.agents?.[i];
        const name = this.app.store.names[agent] ?? "";
        const tip = layer.tips[i] ?? "";
        nearest = Math.max(reach, 0);
        found = { agent, text: tip.startsWith(name) && tip ? tip : [name, tip].filter(Boolean).join(": ") };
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

  steer(cameras, ...how) {
    for (const camera of cameras) camera.steer(...how);
    this.stale = true;
    this.app.wake();
  }

  release() {
    for (const camera of this.cameras) camera.manual = false;
    this.aim();
    this.app.wake();
  }

  /** The frame under a pointer, and how much wider than its camera's view it is on each axis. */
  under(event) {
    const frame = this.frames.find((candidate) => candidate.holds(event.offsetX, event.offsetY, 0));
    const stretch = frame?.ranges.map(([low, high], i) => (high - low) / (frame.camera.view[i][1] - frame.camera.view[i][0]));
    return { frame, stretch };
  }

  listen() {
    const { canvas } = this;
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { ...this.under(event), x: event.offsetX, y: event.offsetY, moved: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
      this.pointer = [x, y];
      if (!drag?.frame || (!drag.moved && Math.hypot(x - drag.x, y - drag.y) < 4)) return this.hover();
      const { frame, stretch } = drag;
      this.steer([frame.camera], 1, undefined, [((drag.x - x) / frame.width) * stretch[0], ((y - drag.y) / frame.height) * stretch[1]]);
      Object.assign(drag, { x, y, moved: true });
    };
    canvas.onpointerup = (event) => {
      const agent = drag && !drag.moved && this.find(event.offsetX, event.offsetY)?.agent;
      if (agent) this.app.wish({ follow: agent });
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => {
      this.pointer = null;
      this.tip.hidden = true;
    };
    canvas.ondblclick = () => this.release();
    canvas.addEventListener("wheel", (event) => {
      const { frame, stretch } = this.under(event);
      const pageScrolls = !this.app.served || document.documentElement.scrollHeight > innerHeight + 2;
      if (!frame || (pageScrolls && !event.ctrlKey)) return;
      event.preventDefault();
      const shares = [(event.offsetX - frame.left) / frame.width, 1 - (event.offsetY - frame.top) / frame.height];
      this.steer([frame.camera], 1.2 ** clamp(event.deltaY / 80, -2, 2), shares.map((share, i) => 0.5 + (share - 0.5) * stretch[i]));
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const shift = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] }[event.key];
      const factor = { "+": 1 / 1.4, "=": 1 / 1.4, "-": 1.4 }[event.key];
      if (!shift && !factor) return;
      event.preventDefault();
      this.steer(this.cameras, factor ?? 1, undefined, shift);
    };
  }

  close() {
    this.resizer.disconnect();
  }
}
