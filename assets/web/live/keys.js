// The keyboard's shortcuts, and the dialog that lists them.

import { el, iconButton } from "./dom.js";

/** @import { App } from "./app.js" */

/** @type {{key: string, does: string, act: (app: App) => void, live?: boolean}[]} `live` ones need a server */
const SHORTCUTS = [
  { key: "Space", does: "Play or pause", act: (app) => app.togglePlay() },
  { key: "→", does: "Step", act: (app) => app.move("step", { by: 1 }) },
  { key: "←", does: "Step back", act: (app) => app.move("step", { by: -1 }) },
  { key: "E", does: "Run to the end", act: (app) => app.move("seek", { period: app.store.settings.lastPeriod }) },
  { key: "R", does: "Reset", act: (app) => app.move("reset") },
  { key: "N", does: "Try another seed", act: (app) => app.settings.reseed(), live: true },
  { key: "K", does: "Pin this run", act: (app) => app.act("pin") },
  { key: "L", does: "Luck or law?", act: (app) => app.setView({ bands: !app.view.bands }), live: true },
  { key: "V", does: "Next view", act: (app) => app.stage.next() },
  { key: "P", does: "Projector mode", act: (app) => app.toggleProjector() },
  { key: "S", does: "Share and export", act: (app) => app.share.open() },
  { key: "Escape", does: "Stop following, or leave projector mode", act: (app) => app.escape() },
  { key: "?", does: "This help", act: (app) => app.playbar.help.showModal() },
];
/** @type {Record<string, string>} */
const KEY_NAMES = { " ": "Space", ArrowRight: "→", ArrowLeft: "←" };
/** @type {Record<string, string>} elements that have their own use for a key */
const OWNERS = {
  Space: "button, summary, a, [type=checkbox], [type=radio]",
  "→": "input, [role=tab], .scroll",
  "←": "input, [role=tab], .scroll",
};
const TYPING = "dialog, select, textarea, input:not([type=range], [type=checkbox], [type=radio])";

/** @param {App} app */
const offered = (app) => SHORTCUTS.filter(({ live }) => !(live && app.recording));

/**
 * @param {string} title
 * @param {HTMLElement} content
 * @returns {HTMLDialogElement}
 */
export function dialog(title, content) {
  const element = el("dialog.card", { "aria-label": title },
    el("header", {}, el("h2", {}, title), iconButton("close", "Close", () => element.close())), content);
  element.onpointerdown = (/** @type {Event} */ event) => event.target === element && element.close();
  return element;
}

/** @param {App} app */
export function helpDialog(app) {
  const whatIf = "To ask “what if?”, drag the timeline back, move a slider and play on: the old history stays beside the new one. " +
    "Click an agent to follow it. ";
  const rows = offered(app).map(({ key, does }) => el("tr", {}, el("th", { scope: "row" }, el("kbd", {}, key)), el("td", {}, does)));
  return dialog("Keys and tips", el("div.dialog-body", {},
    el("p", {}, !app.recording && whatIf, "Drag the map to pan it and scroll to zoom."),
    el("table.data", {}, el("tbody", {}, rows))));
}

/**
 * @param {App} app
 * @param {KeyboardEvent} event
 */
export function onKey(app, event) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !event.key) return;
  const key = KEY_NAMES[event.key] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const target = /** @type {Element} */ (event.target);
  if (target.closest(TYPING) || (key in OWNERS && target.closest(OWNERS[key]))) return;
  const shortcut = offered(app).find((candidate) => candidate.key === key);
  if (!shortcut) return;
  event.preventDefault();
  event.stopPropagation();
  shortcut.act(app);
}
