// The address bar, which always holds the run on screen, and the tab's memory of where the visitor was.

/** @import { App } from "./app.js" */

const INTERVAL_MS = 350; // browsers refuse a page that rewrites its address much more often
const KEPT = ["embed"]; // entries of the address that are about the page, not the run
const BARE = ["split", "map", "chart"]; // other entries of the view begin with "view.", as in `link.py`

/**
 * Adds entries to a link's query. Those that are undefined are left out.
 * @param {string} link
 * @param {Record<string, string | number | undefined>} entries
 */
export function withEntries(link, entries) {
  const [query, packed] = link.split("#");
  const added = Object.entries(entries)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `&${name}${value === "" ? "" : "="}${encodeURIComponent(value).replace(/%2C|%3A/g, decodeURIComponent)}`);
  return query + (query.includes("?") ? "" : "?") + added.join("") + (packed ? `#${packed}` : "");
}

/**
 * Whether the page has been reloaded at `link`, at any period. Chromium drops the state of a history entry that
 * is rewritten while a reload is under way, as happens in play.
 * @param {string} link
 */
function wasReloadedAt(link) {
  const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const [here, there] = [location.href, link].map((address) => {
    const { searchParams, hash } = new URL(address, location.href);
    for (const name of ["t", ...KEPT]) searchParams.delete(name);
    return `${searchParams}${hash}`;
  });
  return load?.type === "reload" && history.state === null && here === there;
}

export class Address {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.path = location.pathname;
    this.key = `innolab:play:${this.path.replace(/\/$/, "")}`;
    this.timer = 0;
    /** Names the entries of the browser's history that show one and the same run, as it goes on. */
    this.visit = "";
    /** A link that could not be opened stays in the bar, for the visitor to mend. */
    this.broken = false;
    /** @type {{visit?: string, link?: string, speed?: number, bands?: boolean, side?: string, lesson?: string}} */
    this.memory = JSON.parse(sessionStorage.getItem(this.key) ?? "{}");
    const { signal } = app.listeners;
    window.addEventListener("hashchange", () => location.hash.includes("=") && this.open(), { signal });
    window.addEventListener("innolab:leave", () => this.write(true), { signal });
    // Phones skip the first of these, and on a reload the second can come too late for the new page.
    for (const leaving of ["beforeunload", "pagehide"]) window.addEventListener(leaving, () => this.remember(), { signal });
  }

  /** Opens the address; but after Back, Forward or a reload, the run as the visitor left it. */
  open() {
    const { memory, app } = this;
    const bare = !location.hash && [...new URLSearchParams(location.search).keys()].every((name) => KEPT.includes(name));
    const returning = !this.visit && memory.link && (bare || history.state?.visit === memory.visit || wasReloadedAt(memory.link));
    this.visit = returning ? memory.visit : Math.random().toString(36).slice(2);
    if (!returning) this.memory = { speed: memory.speed };
    if (returning) app.player.act({ what: "resume", link: memory.link });
    else if (bare) app.player.refresh();
    else app.player.act({ what: "open_link", link: location.pathname + location.search + location.hash });
  }

  /**
   * The link to what is on screen, from the site's root; empty if the scenario is too large for one.
   * @param {number} period
   */
  link(period) {
    const { store, stage } = this.app;
    const pin = store.pins.find(({ key, link }) => link && key === stage.keepingPace());
    const view = { ...stage.address(), ...(pin ? { pin: pin.label, until: pin.rows - 1 } : { split: undefined, difference: undefined }) };
    const named = (/** @type {string} */ name) => (BARE.includes(name) && !(name in store.settings.values) ? name : `view.${name}`);
    const entries = Object.fromEntries(Object.entries(view).map(([name, value]) => [named(name), value]));
    const link = pin?.link ?? store.settings.link;
    return link && withEntries(link, { t: period || undefined, ...entries });
  }

  /** The whole address of what is on screen, for someone else to open. */
  shared() {
    const link = this.link(this.app.store.period);
    return link && location.origin + window.solara.rootPath + link;
  }

  update() {
    this.timer ||= setTimeout(() => {
      this.timer = 0;
      this.write(!this.app.playing);
    }, INTERVAL_MS);
  }

  /** @param {boolean} withPeriod during play it is left out, or the browser's history would fill up */
  write(withPeriod) {
    const { store } = this.app;
    if (!store.settings || this.broken || location.pathname !== this.path) return;
    this.remember();
    const query = new URLSearchParams(location.search);
    const kept = Object.fromEntries(KEPT.map((name) => [name, query.get(name) ?? undefined]));
    const link = this.link(withPeriod ? store.period : 0);
    const address = withEntries(link ? window.solara.rootPath + link : this.path, kept);
    if (address === location.pathname + location.search + location.hash && history.state?.visit === this.visit) return;
    history.replaceState({ ...history.state, visit: this.visit }, "", address);
  }

  remember() {
    const { app, visit } = this;
    if (!app.store.settings || this.broken) return;
    const link = this.link(app.store.period);
    this.memory = { visit, link, speed: app.playbar.chosenSpeed, bands: app.view.bands, side: app.side.shown, lesson: app.lessons.shown };
    sessionStorage.setItem(this.key, JSON.stringify(this.memory));
  }

  close() {
    clearTimeout(this.timer);
    this.remember();
  }
}
