// A diagram whose marks can be hovered, tapped, or reached with the arrow keys.

/** @import { Diagram, Model, Spot } from "./types.js" */
import { clamp, el, setText, svg } from "../live/dom.js";
import { Axes, text } from "./axes.js";
import { legend, Painter } from "./marks.js";

const REACH = 40; // how many pixels from a mark the pointer may be
/** @type {Record<string, number[]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {Spot[]} spots
 * @param {(spot: Spot) => number} cost Infinity rules a spot out
 */
function cheapest(spots, cost) {
  let [best, least] = [/** @type {Spot} */ (null), Infinity];
  for (const spot of spots) {
    if (cost(spot) < least) [best, least] = [spot, cost(spot)];
  }
  return best;
}

/**
 * @param {Spot} spot
 * @param {string} kind
 */
function outline({ x, y, rx, ry, round }, kind) {
  return svg("rect", { class: `outline ${kind}`, x: x - rx, y: y - ry, width: 2 * rx, height: 2 * ry, rx: round ? rx : 2 });
}

class DiagramView {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    /** @type {Spot[]} */
    this.spots = [];
    /** @type {Spot | null} */
    this.pointed = null;
    this.width = 0;
    this.picture = svg("svg", { "aria-hidden": true });
    this.outlines = svg("g", {});
    this.tip = el("div.tip", { role: "status" });
    this.plot = el("div.plot", { tabIndex: 0, role: "application" }, this.picture, this.tip);
    this.caption = el("figcaption");
    this.legend = el("div.legend");
    this.element = el("figure.diagram", {}, this.caption, this.plot, this.legend);

    this.plot.onpointermove = (/** @type {PointerEvent} */ event) => this.point(this.under(event));
    this.plot.onpointerleave = (/** @type {PointerEvent} */ event) => event.pointerType === "mouse" && this.point(null);
    this.plot.onblur = () => this.point(null);
    this.plot.onclick = (/** @type {PointerEvent} */ event) => this.choose(this.under(event));
    this.plot.onkeydown = (/** @type {KeyboardEvent} */ event) => this.press(event);
  }

  draw() {
    /** @type {Diagram} */
    const diagram = this.model.get("diagram");
    const width = (this.width = this.plot.clientWidth);
    if (!width) return;
    const about = [diagram.about, diagram.remark, diagram.isEmpty ? "" : diagram.hint].filter(Boolean).join(" ");
    this.caption.replaceChildren(el("h2", {}, diagram.title), el("p", {}, about));
    this.plot.setAttribute("aria-label", `${diagram.title}. The arrow keys move between the marks, and Enter chooses one.`);
    this.picture.setAttribute("height", String(diagram.height));
    this.spots = [];
    if (diagram.isEmpty) {
      this.picture.replaceChildren(text("Too few runs have a result", width / 2, diagram.height / 2));
      this.legend.replaceChildren();
    } else {
      const axes = new Axes(diagram, width);
      const painter = new Painter(diagram, axes);
      this.spots = painter.spots;
      this.picture.replaceChildren(...axes.draw(), painter.element, this.outlines);
      this.legend.replaceChildren(...legend(diagram));
    }
    const { pointed } = this;
    this.point(pointed && cheapest(this.spots, (spot) => (spot.pick === pointed.pick ? Math.abs(spot.y - pointed.y) : Infinity)));
  }

  /**
   * Outlines the chosen marks and `spot`, and shows the tip of `spot`.
   * @param {Spot | null} spot
   */
  point(spot) {
    this.pointed = spot;
    const chosen = this.spots.filter(({ pick }) => pick === this.model.get("chosen"));
    const outlines = chosen.flatMap((each) => [outline(each, "halo"), outline(each, "chosen")]);
    this.outlines.replaceChildren(...outlines, ...(spot ? [outline(spot, "")] : []));
    this.plot.style.cursor = spot ? "pointer" : "";
    setText(this.tip, spot?.tip ?? "");
    if (!spot) return;
    const above = spot.y - spot.ry - this.tip.offsetHeight - 6;
    this.tip.style.left = `${clamp(spot.x - this.tip.offsetWidth / 2, 0, this.plot.clientWidth - this.tip.offsetWidth)}px`;
    this.tip.style.top = `${above > -50 ? above : spot.y + spot.ry + 6}px`;
  }

  /** @param {PointerEvent} event */
  under(event) {
    const { left, top } = this.picture.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    return cheapest(this.spots, (spot) => {
      const [dx, dy] = [Math.abs(spot.x - x), Math.abs(spot.y - y)];
      const outside = Math.hypot(Math.max(dx - spot.rx, 0), Math.max(dy - spot.ry, 0));
      return outside > REACH ? Infinity : outside + Math.hypot(dx, dy) / 1000;
    });
  }

  /** @param {Spot | null} spot */
  choose(spot) {
    this.point(spot);
    if (spot) this.model.send({ pick: spot.pick });
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in DIRECTIONS) this.point(this.next(DIRECTIONS[event.key]));
    else if (event.key === "Enter" || event.key === " ") this.choose(this.pointed);
    else if (event.key === "Escape") this.point(null);
    else return;
    event.preventDefault();
  }

  /**
   * The nearest spot in a direction, preferring one that is straight ahead.
   * @param {number[]} direction
   */
  next([across, down]) {
    const from = this.pointed;
    if (!from) return this.spots.find(({ pick }) => pick === this.model.get("chosen")) ?? this.spots[0];
    // Left and right go to the very next mark, however far aside it lies, so that every one can be reached.
    const weight = across || this.model.get("diagram").hasRows ? 0.001 : 3;
    const found = cheapest(this.spots, (spot) => {
      const ahead = (spot.x - from.x) * across + (spot.y - from.y) * down;
      const aside = Math.abs((spot.x - from.x) * down + (spot.y - from.y) * across);
      return ahead > 0.01 ? ahead + weight * aside : Infinity;
    });
    return found ?? from;
  }
}

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el: root }) {
  const view = new DiagramView(model);
  const draw = () => view.draw();
  const mark = () => view.point(view.pointed);
  root.append(view.element);
  const observer = new ResizeObserver(() => requestAnimationFrame(() => view.width === view.plot.clientWidth || draw()));
  observer.observe(view.plot);
  model.on("change:diagram", draw);
  model.on("change:chosen", mark);
  return () => {
    observer.disconnect();
    model.off("change:diagram", draw);
    model.off("change:chosen", mark);
  };
}

export default { render };
