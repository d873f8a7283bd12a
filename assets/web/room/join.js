// The way in: a QR code, a short address and the head count. Also the downloads, and ending the room.

import { el, icon, option, refill, setText } from "../live/dom.js";

/** @import { Teacher } from "./teacher.js" */
/** @import { Connection, View } from "./connection.js" */

const CHOSEN = "innolab:address";

/**
 * A machine on several networks has an address on each.
 * @param {Connection} room
 * @returns {{url: string, qr: string}}
 */
function chosenAddress({ welcome }) {
  return welcome.addresses[Number(sessionStorage.getItem(CHOSEN))] ?? welcome.addresses[0];
}

/** @param {Connection} room */
export const shortAddress = (room) => chosenAddress(room).url.replace(/^http:\/\//, "");

export class JoinPanel {
  /** @param {Teacher} teacher */
  constructor(teacher) {
    this.teacher = teacher;
    this.way = el("div.way-in");
    this.count = el("b", { "data-testid": "joined" });
    this.away = el("span.muted");
    /** @type {(label: string, table: string) => HTMLElement} */
    const download = (label, table) => el("button.button", { onclick: () => this.download(table) }, icon("download"), label);
    const end = el("button.button", { onclick: () => this.confirm(true) }, "End the room…");
    this.usual = el("div.buttons", {}, download("Votes (CSV)", "votes"), download("Runs (CSV)", "runs"), download("Entries (CSV)", "entries"), end);
    this.ending = el("div.buttons", { hidden: true },
      "Votes and results that you have not downloaded will be lost.",
      el("button.button", { onclick: () => this.confirm(false) }, "Keep the room"),
      el("button.button.primary", { onclick: () => this.end() }, "End it"));
    this.element = el("div.join", {}, this.way, el("footer", {}, this.usual, this.ending));
  }

  /** @param {View} view */
  show({ joined, present }) {
    const { room } = this.teacher;
    const { url, qr } = chosenAddress(room);
    const { addresses, local } = room.welcome;
    refill(this.way, url, () => [
      el("img.qr", { src: qr, alt: `QR code for ${url}` }),
      el("div", {},
        el("p.muted", {}, "Scan the code, or open"),
        el("a.address", { href: url, target: "_blank" }, shortAddress(room).split(/(?=\/\w)/).flatMap((part) => [el("wbr"), part])),
        el("p.head-count", { role: "status" }, this.count, " joined", this.away),
        local && el("p.notice.caution", {},
          "Phones cannot join yet: this server listens only to this computer. To let them in, stop it, start it again with ",
          el("code", {}, "innolab serve --host 0.0.0.0"), ", and put the phones on the same network. Behind a proxy, open this page at its public address."),
        addresses.length > 1 && this.networks(url)),
    ]);
    setText(this.count, joined);
    setText(this.away, present < joined ? `, ${present} here now` : "");
  }

  /** @param {string} chosen */
  networks(chosen) {
    const { room } = this.teacher;
    const urls = room.welcome.addresses.map((/** @type {{url: string}} */ { url }) => url);
    const select = el("select.field", {}, urls.map((/** @type {string} */ url, /** @type {number} */ index) => option(index, new URL(url).hostname)));
    select.value = urls.indexOf(chosen);
    select.onchange = () => {
      sessionStorage.setItem(CHOSEN, select.value);
      this.show(room.view);
    };
    return el("label.networks", {}, "If phones cannot reach it, try this computer's other network: ", select);
  }

  /** @param {boolean} asking */
  confirm(asking) {
    this.usual.hidden = asking;
    this.ending.hidden = !asking;
    (asking ? this.ending : this.usual).querySelector("button").focus();
  }

  end() {
    this.confirm(false);
    this.teacher.ask("end");
  }

  /** @param {string} table */
  async download(table) {
    const file = await this.teacher.ask("download", { table });
    if (!file) return;
    const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(file.content), (byte) => byte.charCodeAt(0))], { type: "text/csv" }));
    el("a", { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
