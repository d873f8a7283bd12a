// Share and export: the link, scenario files, data, pictures, and the Python for a run.

import { el, icon, option, setText } from "./dom.js";
import { dialog } from "./playbar.js";

const MAX_SCENARIO_BYTES = 20e6; // the server checks too; this spares the upload

function saveFile({ name, type, data }) {
  const href = URL.createObjectURL(new Blob([data], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export class Share {
  constructor(app) {
    this.app = app;
    this.link = el("input.field", { readOnly: true, "aria-label": "Link to this run" });
    this.code = el("textarea.field", { readOnly: true, rows: 10, wrap: "off", "aria-label": "Python that reproduces this run" });
    this.figure = el("select.field", { "aria-label": "Picture to download" });
    this.status = el("p.notice", { role: "status", hidden: true });
    this.file = el("input", { type: "file", accept: ".toml,.txt", hidden: true, onchange: () => this.upload() });
    const download = (label, what, more = () => ({})) => el("button.button", { onclick: () => app.act(what, more()) }, icon("download"), label);
    const picture = (format) => download(format.toUpperCase(), "picture", () => ({ figure: this.figure.value, format, theme: app.root.dataset.theme }));
    const copy = (label, field) => el("button.button", { onclick: () => this.copy(field) }, label);
    const row = (title, ...content) => el("div.share-row", {}, el("h3", {}, title), el("div", {}, content));
    this.element = dialog("Share and export", el("div.dialog-body", {},
      app.served && row("Link", this.link, copy("Copy link", this.link)),
      row("Scenario", download("Save as TOML", "scenario_file"), el("button.button", { onclick: () => this.file.click() }, "Open a file…"), this.file),
      row("Data", download("Series (CSV)", "series_csv"), download("Agents (CSV)", "agents_csv")),
      row("Picture", this.figure, picture("png"), picture("svg")),
      row("Animation", download("The run so far (GIF)", "gif", () => ({ map: app.stage.map.scene?.name ?? "", theme: app.root.dataset.theme }))),
      row("Python", this.code, copy("Copy Python", this.code)),
      this.status));
  }

  open(figure) {
    const { model, settings } = this.app.store;
    const charts = model.charts.filter((chart) => settings.charts.includes(chart.name));
    this.figure.replaceChildren(
      ...charts.map((chart) => option(`chart:${chart.name}`, `Chart: ${chart.title}`)),
      ...model.maps.map((map) => option(`map:${map.name}`, `View: ${map.title}`)));
    if (figure) this.figure.value = figure;
    this.status.hidden = true;
    this.app.setPlaying(false);
    this.app.act("python");
    this.element.showModal();
    if (figure) this.figure.focus();
  }

  show(reply) {
    if (reply.python) this.code.value = reply.python;
    if (reply.file) saveFile(reply.file);
    if (reply.file) this.tell(`Saved ${reply.file.name}.`);
    if (reply.opened) this.element.close();
    if (this.element.open) this.link.value = this.app.address() ? location.origin + this.app.address() : "Too large for a link: save the scenario instead.";
  }

  tell(text, problem = false) {
    this.status.hidden = false;
    this.status.classList.toggle("problem", problem);
    setText(this.status, text);
  }

  /** The clipboard API exists only on https and localhost, and a class server is usually neither. */
  async copy(field) {
    field.select();
    const copied = await (navigator.clipboard?.writeText(field.value).then(() => true, () => false) ?? false);
    this.tell(copied || document.execCommand("copy") ? "Copied." : "Press Ctrl-C to copy the selected text.");
  }

  upload() {
    const [file] = this.file.files;
    if (file?.size > MAX_SCENARIO_BYTES) this.tell(`That file is too large for a scenario: the limit is ${MAX_SCENARIO_BYTES / 1e6} MB.`, true);
    else if (file) {
      const reader = new FileReader();
      reader.onload = () => this.app.act("open_file", { content: reader.result.split("base64,")[1] ?? "" });
      reader.onerror = () => this.tell("The browser could not read that file.", true);
      reader.readAsDataURL(file);
    }
    this.file.value = "";
  }
}
