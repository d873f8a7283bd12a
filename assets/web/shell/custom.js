// Solara puts this script in every page. It mends what its template and router leave out.
(() => {
  const root = window.solara.rootPath;
  document.documentElement.lang = "en";
  document.querySelector("meta[name=viewport]").setAttribute("content", "width=device-width, initial-scale=1"); // allow zooming
  window.theme.variant = "auto"; // follow the system until the visitor chooses; Solara's own setting for this breaks its page

  // Solara's router drops the sub-path when it writes the address.
  const pushState = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    pushState(state, title, `${address}/`.startsWith(`${root}/`) ? address : root + address);
  };

  // It also rewrites the entry at every scroll, which would wipe the live view's mark and is never read.
  const replaceState = history.replaceState.bind(history);
  history.replaceState = (state, title, address) => {
    if (state?.top === undefined || Object.keys(state).length > 1) replaceState(state, title, address);
  };

  // A live view gets a Teach button, unless it is part of another site's page.
  document.addEventListener("live:ready", async (event) => {
    if (document.documentElement.classList.contains("embed")) return;
    const { default: offerTeaching } = await import(`${root}/_room/teacher.js`);
    offerTeaching(/** @type {CustomEvent} */ (event).detail);
  });

  document.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (target.closest("[data-theme-switch]")) {
      const next = document.querySelector(".v-application.theme--dark") ? "light" : "dark";
      localStorage.setItem(":solara:theme.variant", JSON.stringify(next));
    }
    const link = target.closest("a[data-page]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    // The address decides, as the page may not have caught up with Back or Forward yet.
    if (link.getAttribute("href") === location.pathname) return;
    window.dispatchEvent(new Event("innolab:leave"));
    pushState({}, "", link.getAttribute("href"));
    window.dispatchEvent(new PopStateEvent("popstate")); // how the router learns of a new address
    window.scrollTo(0, 0);
  });
})();
