// Solara puts this script in every page. It mends what its template and router leave out.
(() => {
  document.documentElement.lang = "en";
  document.querySelector("meta[name=viewport]").content = "width=device-width, initial-scale=1"; // allow zooming
  theme.variant = "auto"; // follow the system until the visitor chooses; Solara's own setting for this breaks its page

  // Solara's router drops the sub-path when it writes the address.
  const pushState = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const root = solara.rootPath;
    pushState(state, title, `${address}/`.startsWith(`${root}/`) ? address : root + address);
  };

  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-theme-switch]")) {
      const next = document.querySelector(".v-application.theme--dark") ? "light" : "dark";
      localStorage.setItem(":solara:theme.variant", JSON.stringify(next));
    }
    const link = event.target.closest("a[data-page]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (link.getAttribute("aria-current") === "page") return;
    window.dispatchEvent(new Event("innolab:leave"));
    pushState({}, "", link.href);
    window.dispatchEvent(new PopStateEvent("popstate")); // how the router learns of a new address
    window.scrollTo(0, 0);
  });
})();
