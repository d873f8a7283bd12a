// The first script of every page. It gives the tab storage that always works, and a name that outlasts a reload.
(() => {
  const MARK = "\ninnolab:";
  const SERVER_FULL = 1013;

  /**
   * @param {Map<string, string>} items
   * @param {() => void} changed
   */
  const storageOf = (items, changed = () => {}) => ({
    getItem: (/** @type {string} */ key) => items.get(key) ?? null,
    setItem(/** @type {string} */ key, /** @type {unknown} */ value) {
      items.set(key, String(value));
      changed();
    },
    removeItem(/** @type {string} */ key) {
      items.delete(key);
      changed();
    },
  });

  /** Rides out a reload in the window's name, which is put back afterwards: the site around us may use it. */
  function storageInName() {
    const [name, saved] = window.name.split(MARK);
    const items = new Map(saved ? JSON.parse(saved) : []);
    let leaving = false;
    const save = () => {
      if (leaving) window.name = name + MARK + JSON.stringify([...items]);
    };
    window.name = name;
    for (const event of ["beforeunload", "pagehide"]) {
      window.addEventListener(event, () => {
        leaving = true;
        save();
      });
    }
    return storageOf(items, save);
  }

  /** @param {"localStorage" | "sessionStorage"} kind */
  function works(kind) {
    try {
      window[kind].setItem("innolab:probe", "");
      window[kind].removeItem("innolab:probe");
      return true;
    } catch {
      return false;
    }
  }

  // Frames on one page would share their session's storage, and so their runs.
  if (window.top !== window || !works("sessionStorage")) Object.defineProperty(window, "sessionStorage", { value: storageInName() });
  if (!works("localStorage")) Object.defineProperty(window, "localStorage", { value: sessionStorage });

  // A duplicated tab starts with a copy of the storage, in which the original is still open.
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const resumed = navigation?.type === "reload" || Reflect.get(document, "wasDiscarded");
  if (!sessionStorage.getItem("innolab:tab") || (sessionStorage.getItem("innolab:open") && !resumed)) {
    sessionStorage.setItem("innolab:tab", crypto.getRandomValues(new Uint32Array(4)).join("-"));
  }
  sessionStorage.setItem("innolab:open", "yes");
  window.addEventListener("pagehide", () => sessionStorage.removeItem("innolab:open"));

  // The server knows a tab by this name rather than by a cookie, which tabs share and frames may lack.
  window.WebSocket = class extends WebSocket {
    /**
     * @param {string | URL} address
     * @param {string | string[]} [protocols]
     */
    constructor(address, protocols) {
      const named = new URL(address);
      named.searchParams.set("tab", sessionStorage.getItem("innolab:tab") ?? "");
      super(named, protocols);
      if (!named.pathname.includes("/jupyter/")) return;
      this.addEventListener("close", ({ code }) => code === SERVER_FULL && location.reload()); // to the page that says so
    }
  };

  document.documentElement.classList.toggle("embed", new URLSearchParams(location.search).has("embed"));
})();
