// Play, pause, step, reset, the timeline and the speed; then the switches for the whole view.

import { el, icon, iconButton, option, refill, setText } from "./dom.js";
import { fillTrack } from "./settings.js";

const SPEEDS = [1, 2, 5, 10, 20, 30, 60, 120, 300, 1000];
const SHORTCUTS = [
  ["Space", "Play or pause", (app) => app.togglePlay()],
  ["→", "Step", (app) => app.step(1)],
  ["←", "Step back", (app) => app.step(-1)],
  ["E", "Run to the end", (app) => app.seek(app.store.settings.lastPeriod)],
  ["R", "Reset", (app) => app.reset()],
  ["N", "Try another seed", (app) => app.settings.reseed()],
  ["K", "Pin this run", (app) => app.act("pin")],
  ["L", "Luck or law?", (app) => app.wish({ bands: !app.wishes.bands })],
  ["V", "Next view", (app) => app.stage.next()],
  ["P", "Projector mode", (app) => app.toggleProjector()],
  ["S", "Share and export", (app) => app.share.open()],
  ["Escape", "Stop following, or leave projector mode", (app) => app.escape()],
  ["?", "This help", (app) => app.playbar.help.showModal()],
];
const KEY_NAMES = { " ": "Space", ArrowRight: "→", ArrowLeft: "←" };

export function dialog(title, ...content) {
  const element = el("dialog.card", { "aria-label": title },
    el("header", {}, el("h2", {}, title), iconButton("close", "Close", () => element.close())), content);
  element.onpointerdown = (event) => event.target === element && element.close();
  return element;
}

export class PlayBar {
  constructor(app) {
    this.app = app;
    this.play = el("button.button.primary.play", { title: "Space", onclick: () => app.togglePlay() });
    this.timeline = el("input", {
      type: "range", min: 0, step: 1, "aria-label": "Timeline", title: "Drag back, change something, and play on",
      oninput: () => {
        fillTrack(this.timeline);
        app.seek(this.timeline.valueAsNumber);
      },
    });
    this.period = el("b", { "data-testid": "period" });
    this.last = el("span");
    this.speed = el("select.field", { "aria-label": "Speed", title: "Periods a second", onchange: () => (this.chosen = true) },
      SPEEDS.map((speed) => option(speed, `${speed} / s`)));
    const labelled = (name, label, title, onclick) =>
      el("button.button", { title, "aria-label": label, onclick }, icon(name), el("span.wide", {}, label));
    this.bands = labelled("band", "Luck or law?", "Draw the median and the 5–95% band of 50 other seeds (L)", () => app.wish({ bands: !app.wishes.bands }));
    this.projector = iconButton("projector", "Projector mode", () => app.toggleProjector(), "P");
    this.help = dialog("Keys and tips", el("div.dialog-body", {},
      el("p", {}, "To ask “what if?”, drag the timeline back, move a slider and play on: the old history stays beside the new one. " +
        "Click an agent to follow it. Drag the map to pan it and scroll to zoom."),
      el("table.data", {}, el("tbody", {}, SHORTCUTS.map(([key, what]) => el("tr", {}, el("th", { scope: "row" }, el("kbd", {}, key)), el("td", {}, what)))))));
    this.element = el("div.card.playbar", { role: "group", "aria-label": "Run controls" },
      el("div.transport", {}, this.play,
        iconButton("step", "Step", () => app.step(1), "→"),
        iconButton("end", "Run to the end", () => app.seek(app.store.settings.lastPeriod), "E"),
        iconButton("reset", "Reset", () => app.reset(), "R"),
        this.speed),
      el("div.time", {}, this.timeline, el("span.clock", {}, "Period ", this.period, this.last)),
      el("div.extras", {}, this.bands,
        labelled("pin", "Pin", "Keep this run on the charts, to compare (K)", () => app.act("pin")),
        labelled("share", "Share", "Link, files, pictures and code (S)", () => app.share.open()),
        this.projector,
        iconButton("help", "Keys and tips", () => this.help.showModal(), "?")),
      this.help);
  }

  get periodsPerSecond() {
    return Number(this.speed.value);
  }

  show() {
    const { store, playing, wishes } = this.app;
    const { lastPeriod } = store.settings;
    refill(this.play, playing, () => [icon(playing ? "pause" : "play"), playing ? "Pause" : "Play"]);
    this.play.setAttribute("aria-label", playing ? "Pause" : "Play");
    setText(this.period, store.period);
    if (Number(this.timeline.max) !== lastPeriod || !this.last.textContent) {
      this.timeline.max = lastPeriod;
      setText(this.last, ` of ${lastPeriod}`);
      this.period.style.minWidth = `${String(lastPeriod).length + 0.3}ch`;
      if (!this.chosen) this.speed.value = SPEEDS.find((speed) => lastPeriod / speed <= 35) ?? SPEEDS.at(-1);
    }
    if (!this.app.seeking) this.timeline.value = store.period;
    fillTrack(this.timeline);
    this.bands.setAttribute("aria-pressed", wishes.bands);
    this.projector.setAttribute("aria-pressed", this.app.projecting);
  }

  /** Keys that the focused element has a use for are left to it. */
  onKey(event) {
    const key = KEY_NAMES[event.key] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
    const owners = { Space: "button, summary, a, [type=checkbox], [type=radio]", "→": "input, [role=tab], .scroll", "←": "input, [role=tab], .scroll" };
    const typing = "dialog, select, textarea, input:not([type=range], [type=checkbox], [type=radio])";
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.closest(typing) || (key in owners && event.target.closest(owners[key]))) return;
    const shortcut = SHORTCUTS.find(([name]) => name === key);
    if (!shortcut) return;
    event.preventDefault();
    event.stopPropagation();
    shortcut[2](this.app);
  }
}
