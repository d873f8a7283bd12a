// Keeps an experiment's design in the address, and leaves for the Play tab when the server says so.

/** @import { Model } from "./types.js" */
import { el } from "../live/dom.js";

/** Whether the visitor asked for this address, rather than came back to it. True only once. */
function wasTyped() {
  const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const marks = document.documentElement.dataset;
  const isFirst = !marks.experimentOpened;
  marks.experimentOpened = "yes";
  return isFirst && load?.type === "navigate" && new URL(load.name).pathname === location.pathname;
}

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el: root }) {
  const prefix = window.solara?.rootPath ?? "";
  const path = location.pathname;

  function write() {
    // Rewriting the entry keeps Back for leaving the page.
    if (model.get("address") && location.pathname === path) history.replaceState(history.state, "", prefix + model.get("address"));
  }

  function leave() {
    const link = el("a", { href: model.get("leave_for"), "data-page": "" });
    root.replaceChildren(link);
    link.click();
  }

  model.on("change:address", write);
  model.on("change:leave_for", leave);
  model.send({ opened: path.slice(prefix.length) + location.search + location.hash, typed: wasTyped() });
  write();
  return () => {
    model.off("change:address", write);
    model.off("change:leave_for", leave);
  };
}

export default { render };
