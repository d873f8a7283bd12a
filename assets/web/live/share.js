// Share and export: the link, one page to hand out, scenario files, data, pictures, and the Python for a run.

import { withEntries } from "./address.js";
import { referencePin } from "./compare.js";
import { el, icon, option, setText } from "./dom.js";
import { dialog } from "./keys.js";

/** @import { App } from "./app.js" */
/** @import { Reply } from "./messages.js" */

const MAX_SCENARIO_BYTES = 20e6; // the server checks too; this spares the upload
const MAIN_CHART = "main";
const TOO_LARGE = "Too large for a link: save the scenario instead.";

/** @param {Reply["file"]} file */
function saveFile({ name, type, data }) {
  const href = URL.createObjectURL(new Blob([data], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * @param {string} title
 * @param {...any} content
 */
function row(title, ...content) {
  return el("div.share-row", {}, el("h3", {}, title), el("div", {}, content));
}

/**
 * @param {string} address
 * @param {string} title
 */
function embedSnippet(address, title) {
  const frame = document.createElement("iframe"); // it loads nothing while it is in no page
  const src = withEntries(address, { embed: "" });
  const attributes = { src, title, width: "100%", height: "620", style: "border:0", allow: "fullscreen; clipboard-write" };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
  return frame.outerHTML;
}

export class Share {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.link = el("input.field", { readOnly: true, "aria-label": "Link to this run" });
    this.embed = el("input.field", { readOnly: true, "aria-label": "HTML that embeds this run" });
    this.code = el("textarea.field", { readOnly: true, rows: 6, wrap: "off", "aria-label": "Python that reproduces this run" });
    this.figure = el("select.field", { "aria-label": "Picture to download" });
    this.recorded = el("select.field", { "aria-label": "What the page holds" });
    this.varied = el("select.field", { "aria-label": "Slider to record" });
    this.status = el("p.notice", { role: "status", hidden: true });
    this.file = el("input", { type: "file", accept: ".toml,.txt", hidden: true, onchange: () => this.upload() });
    this.opener = el("button.button", { onclick: () => this.file.click() }, "Open a file…");
    const live = !app.recording;
    const theme = () => app.root.dataset.theme;
    const picture = (/** @type {string} */ format) =>
      this.download(format.toUpperCase(), "picture", () => ({ ...this.picture(), format, theme: theme() }));
    const page = this.download("Save as one page", "recording", () => ({ lesson: this.recorded.value, vary: this.varied.value, view: app.stage.address() }));
    page.title = "A recording with this player, which needs no server, Python or network";
    this.element = dialog("Share and export", el("div.dialog-body", {},
      app.served && row("Link", this.link, this.copier("Copy link", this.link)),
      app.served && row("Embed", this.embed, this.copier("Copy HTML", this.embed)),
      live && row("Offline", this.recorded, this.varied, page),
      row("Scenario", this.download("Save as TOML", "scenario_file"), live && this.opener, live && this.file),
      row("Data", this.download("Series (CSV)", "series_csv"), live && this.download("Agents (CSV)", "agents_csv")),
      live && row("Picture", this.figure, picture("png"), picture("svg")),
      live && row("Animation", this.download("The run so far (GIF)", "gif", () => ({ map: app.stage.map.scene?.name ?? "", theme: theme() }))),
      row("Python", this.code, this.copier("Copy Python", this.code)),
      this.status));
  }

  /**
   * @param {string} label
   * @param {string} what
   * @param {() => object} details
   */
  download(label, what, details = () => ({})) {
    return el("button.button", { onclick: () => this.app.act(what, details()) }, icon("download"), label);
  }

  /**
   * @param {string} label
   * @param {HTMLInputElement} field
   */
  copier(label, field) {
    return el("button.button", { onclick: () => this.copy(field) }, label);
  }

  /** The picture that is chosen. */
  picture() {
    if (this.figure.value !== MAIN_CHART) return { figure: this.figure.value };
    const { chart, log, against, zoom, difference } = this.app.stage.chart;
    return { figure: `chart:${chart.name}`, shown: { log, against, zoom, base: difference ? referencePin(this.app)?.key : null } };
  }

  /** @param {string} [figure] the picture to offer, as `chart:NAME` or `map:NAME` */
  open(figure) {
    const { app } = this;
    const { model, settings, pins } = app.store;
    const charts = [...model.charts, ...model.series].filter(({ name }) => settings.charts.includes(name) || figure === `chart:${name}`);
    this.figure.replaceChildren(
      ...(app.stage.chartInView ? [option(MAIN_CHART, "The main chart, as shown")] : []),
      ...charts.map((chart) => option(`chart:${chart.name}`, `Chart: ${chart.title}`)),
      ...model.maps.map((map) => option(`map:${map.name}`, `View: ${map.title}`)));
    if (figure) this.figure.value = figure;
    this.recorded.replaceChildren(
      option("", pins.length ? "This run and its pins" : "This run"),
      ...model.lessons.map((lesson) => option(lesson.name, `Lesson: ${lesson.title}`)));
    this.recorded.value = app.side.shown === "lessons" ? app.lessons.shown : "";
    const sliders = model.params.filter((spec) => spec.main && spec.kind !== "vector" && (spec.slider || spec.stops.length));
    this.varied.replaceChildren(option("", "No slider"), ...sliders.map((spec) => option(spec.name, `Slider: ${spec.label}`)));
    this.opener.disabled = Boolean(app.locked.settings);
    this.status.hidden = true;
    app.player.setPlaying(false);
    app.act("python");
    this.element.showModal();
    if (figure) this.figure.focus();
  }

  /** @param {Reply} reply */
  show(reply) {
    if (reply.python) this.code.value = reply.python;
    if (reply.file) saveFile(reply.file);
    if (reply.file) this.app.tell(`Saved ${reply.file.name}.`);
    if (reply.opened) this.element.close();
    if (!this.element.open || !this.app.address) return;
    const address = this.app.address.shared();
    this.link.value = address || TOO_LARGE;
    this.embed.value = address ? embedSnippet(address, this.app.store.model.title) : TOO_LARGE;
  }

  /** @param {string} text */
  tell(text, problem = false) {
    this.status.hidden = false;
    this.status.classList.toggle("problem", problem);
    setText(this.status, text);
  }

  /**
   * The clipboard API exists only on https and localhost, and a class server is usually neither.
   * @param {HTMLInputElement} field
   */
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
      reader.onload = () => this.app.act("open_file", { content: String(reader.result).split("base64,")[1] ?? "" });
      reader.onerror = () => this.tell("The browser could not read that file.", true);
      reader.readAsDataURL(file);
    }
    this.file.value = "";
  }
}
