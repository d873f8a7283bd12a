// Play, pause, step, reset, the timeline and the speed; then the switches for the whole view.

import { el, fillTrack, icon, iconButton, option, refill, setText } from "./dom.js";
import { helpDialog } from "./keys.js";

/** @import { App } from "./app.js" */

const SPEEDS = [1, 2, 5, 10, 20, 30, 60, 120, 300, 1000];
const USUAL_SECONDS = 35; // the longest that a whole run takes, until the visitor chooses a speed

/**
 * @param {string} name of the icon
 * @param {string} label
 * @param {string} title
 * @param {() => void} onclick
 */
function labelled(name, label, title, onclick) {
  return el("button.button", { title, "aria-label": label, onclick }, icon(name), el("span.wide", {}, label));
}

export class PlayBar {
  chosenSpeed = 0;
  shownSwitches = "";

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.play = el("button.button.primary.play", { title: "Space", onclick: () => app.togglePlay() });
    this.timeline = el("input", {
      type: "range", min: 0, step: 1, "aria-label": "Timeline", title: app.recording ? "" : "Drag back, change something, and play on",
      oninput: () => {
        fillTrack(this.timeline);
        app.move("seek", { period: this.timeline.valueAsNumber });
      },
    });
    this.period = el("b", { "data-testid": "period" });
    this.last = el("span");
    this.speed = el("select.field", { "aria-label": "Speed", title: "Periods a second", onchange: () => this.chooseSpeed(Number(this.speed.value)) },
      SPEEDS.map((speed) => option(String(speed), `${speed} / s`)));
    this.bands = labelled("band", "Luck or law?", "Draw the median and the 5–95% band of 50 other seeds (L)", () => app.setView({ bands: !app.view.bands }));
    this.share = labelled("share", "Share", "Link, files, pictures and code (S)", () => app.share.open());
    this.projector = iconButton("projector", "Projector mode", () => app.toggleProjector(), "P");
    this.help = helpDialog(app);
    this.transport = el("div.transport", {}, this.play,
      iconButton("step", "Step", () => app.move("step", { by: 1 }), "→"),
      iconButton("end", "Run to the end", () => app.move("seek", { period: app.store.settings.lastPeriod }), "E"),
      iconButton("reset", "Reset", () => app.move("reset"), "R"),
      this.speed);
    this.element = el("div.card.playbar", { role: "group", "aria-label": "Run controls" },
      this.transport,
      el("div.time", {}, this.timeline, el("span.clock", {}, "Period ", this.period, this.last)),
      el("div.extras", {}, !app.recording && this.bands,
        labelled("pin", "Pin", "Keep this run on the charts, to compare (K)", () => app.act("pin")),
        this.share, this.projector,
        iconButton("help", "Keys and tips", () => this.help.showModal(), "?")),
      this.help);
  }

  /** @param {HTMLElement} button */
  add(button) {
    this.share.after(button);
  }

  /** @param {number} speed */
  chooseSpeed(speed) {
    this.chosenSpeed = SPEEDS.find((offered) => offered >= speed) ?? SPEEDS.at(-1);
    this.setSpeed(this.chosenSpeed);
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed.value = speed;
    this.app.player.setSpeed(speed);
  }

  show() {
    const { store, player } = this.app;
    const { lastPeriod } = store.settings;
    if (Number(this.timeline.max) !== lastPeriod || !this.last.textContent) {
      this.timeline.max = lastPeriod;
      setText(this.last, ` of ${lastPeriod}`);
      this.period.style.minWidth = `${String(lastPeriod).length + 0.3}ch`;
      this.setSpeed(this.chosenSpeed || (SPEEDS.find((speed) => lastPeriod / speed <= USUAL_SECONDS) ?? SPEEDS.at(-1)));
    }
    setText(this.period, store.period);
    if (player.playing || player.idle) this.timeline.value = store.period; // else it may be under the pointer
    fillTrack(this.timeline);
    this.showSwitches();
  }

  showSwitches() {
    const { playing, view, projecting, locked } = this.app;
    const switches = [playing, view.bands, projecting, locked.time].join();
    if (switches === this.shownSwitches) return;
    this.shownSwitches = switches;
    refill(this.play, playing, () => [icon(playing ? "pause" : "play"), playing ? "Pause" : "Play"]);
    this.play.setAttribute("aria-label", playing ? "Pause" : "Play");
    this.bands.setAttribute("aria-pressed", view.bands);
    this.projector.setAttribute("aria-pressed", projecting);
    for (const control of [...this.transport.children, this.timeline]) control.disabled = locked.time;
  }
}
