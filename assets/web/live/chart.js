// One chart slot: a menu of the model's charts, a legend, and a uPlot with hover values.

import { chartLines, chartRange } from "./chart_lines.js";
import { clamp, el, iconButton, numberText, option, refill, ticks } from "./dom.js";
import { shorten } from "./frame.js";
import { drawMarker } from "./layers.js";
import { swatch } from "./look.js";

export class ChartSlot {
  constructor(app, position) {
    this.app = app;
    this.name = null; // null until chosen: then the slot shows the chart at its position
    this.position = position;
    this.menu = el("select.chart-menu", {
      "aria-label": `Chart ${position + 1}`,
      onchange: () => {
        this.name = this.menu.value;
        this.update();
      },
    });
    this.legend = el("div.legend");
    this.tip = el("div.tip", { hidden: true });
    this.hint = el("p.hint", {}, "Press Play");
    this.box = el("div.plot", { role: "img" }, this.tip, this.hint);
    this.download = iconButton("download", `Download chart ${position + 1}`, () => app.share.open(`chart:${this.chart.name}`));
    this.element = el("section.card.chart", { "data-testid": "chart" }, el("header", {}, this.menu, this.download), this.legend, this.box);
    this.resizer = new ResizeObserver(([entry]) => {
      this.size = { width: Math.floor(entry.contentRect.width), height: Math.floor(entry.contentRect.height) };
      this.plot?.setSize(this.size);
    });
    this.resizer.observe(this.box);
  }

  update() {
    const { store, look } = this.app;
    const offered = store.model.charts.filter((chart) => store.settings.charts.includes(chart.name));
    refill(this.menu, store.settings.charts, () => [...offered.map((c) => option(c.name, c.title)), option("", "No chart")]);
    this.chart = this.name === "" ? null : (offered.find((chart) => chart.name === this.name) ?? offered[this.position]);
    if (this.menu.value !== (this.chart?.name ?? "")) this.menu.value = this.chart?.name ?? "";
    this.element.classList.toggle("empty", !this.chart);
    if (!this.chart) return;

    this.lines = chartLines(this.chart, store, look);
    const { own, pinned, bands } = this.lines;
    // uPlot paints in order: the top of a stack must come first, and the live lines over the faint ones.
    const faint = own.filter((line) => line.faint);
    const drawn = this.chart.stacked ? own.toReversed() : [...faint, ...pinned, ...own.filter((line) => !line.faint).reverse()];
    const length = Math.max(...[...drawn, ...bands].map((line) => line.plotted.length));
    this.xRange = [0, Math.max(store.settings.lastPeriod, length - 1)];
    this.yRange = chartRange(this.chart, this.lines);
    const data = [Array.from({ length }, (_, t) => t), ...drawn.map((line) => line.plotted)];
    const structure = JSON.stringify([this.chart.name, look.key, drawn.map((line) => [line.colour, line.dash])]);
    if (structure === this.structure) this.plot.setData(data);
    else this.createPlot(drawn, data);
    this.structure = structure;
    const listed = this.chart.legend && (own.length > 1 || this.chart.events) ? own.filter((line) => !line.silent) : [];
    const entries = [...listed, ...(this.chart.events ? [{ label: this.chart.events.label, colour: look.colours.orange }] : [])];
    const compared = own.length > 1 && pinned.length + bands.length ? `Compared: ${own[0].label}` : "";
    refill(this.legend, [structure, compared, entries.map((line) => line.label)], () => [
      ...entries.map((line) => el("span", { title: line.label }, swatch(line), el("span", {}, line.label))),
      compared && el("i", {}, compared),
    ]);
    this.hint.hidden = length > 1 || store.ended;
  }

  createPlot(drawn, data) {
    const { look } = this.app;
    const { chart } = this;
    const axis = {
      stroke: look.muted, font: look.font, labelFont: look.font, labelSize: look.size + 4, gap: 3,
      ticks: { show: false }, grid: { stroke: look.line, width: 1 },
    };
    this.plot?.destroy();
    this.plot = new uPlot({
      ...(this.size ?? { width: 300, height: 150 }),
      padding: [7, look.size * 1.4, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: { x: { time: false, range: () => this.xRange }, y: { range: () => this.yRange } },
      axes: [
        { ...axis, label: "Period", size: look.size + 5, grid: { show: false }, space: look.size * 5, values: (_, at) => at.map((t) => (Number.isInteger(t) ? t : "")) },
        {
          ...axis, label: chart.axis, size: look.size * 3.9,
          splits: (plot, _, low, high) => ticks(low, high, clamp(plot.height / look.size / 3.4, 2.5, 7), chart.log),
          values: (_, at) => at.map((y) => this.text(chart.log ? 10 ** y : y, 5)),
        },
      ],
      series: [{}, ...drawn.map((line) => ({
        stroke: line.colour, dash: line.dash?.map((x) => x * devicePixelRatio), points: { show: false },
        width: line.area ? 0 : line.faint ? 0.5 : look.size / 7, fill: line.area ? line.colour : undefined,
      }))],
      hooks: {
        drawAxes: [() => this.paint(() => this.drawBands())],
        draw: [() => this.paint(() => this.drawMarks()), () => this.paint(() => this.drawEnds())],
        setCursor: [() => this.showTip()],
      },
    }, data, this.box);
    this.box.plot = this.plot; // lets a test read back what is plotted
    this.box.setAttribute("aria-label", `${chart.title}: ${chart.axis} against period`);
  }

  text(value, digits) {
    return this.chart.percent && value != null ? `${numberText(100 * value, digits)}%` : numberText(value, digits);
  }

  paint(draw) {
    const { ctx, bbox } = this.plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - 4, 0, bbox.width + 8, bbox.top + bbox.height);
    ctx.clip();
    ctx.setLineDash([]);
    draw();
    ctx.restore();
  }

  drawBands() {
    const { ctx, bbox } = this.plot;
    for (const band of this.lines.bands) {
      const stride = Math.ceil(band.plotted.length / bbox.width);
      const points = (values) => values.flatMap((y, t) =>
        (y === null || (t % stride && t < values.length - 1) ? [] : [[this.plot.valToPos(t, "x", true), this.plot.valToPos(y, "y", true)]]));
      const trace = (path) => {
        ctx.beginPath();
        for (const [x, y] of path) ctx.lineTo(x, y);
      };
      ctx.fillStyle = ctx.strokeStyle = band.colour;
      ctx.globalAlpha = 0.17;
      trace([...points(band.high), ...points(band.low).reverse()]);
      ctx.fill();
      ctx.globalAlpha = 0.7;
      ctx.lineWidth = devicePixelRatio;
      trace(points(band.plotted));
      ctx.stroke();
    }
  }

  /** Events, parameter changes, and after a rewind a veil over what has not happened yet. */
  drawMarks() {
    const { store, look } = this.app;
    const { ctx, bbox } = this.plot;
    const ratio = devicePixelRatio;
    const mark = (period, colour, dash) => {
      const x = Math.round(this.plot.valToPos(period, "x", true));
      ctx.strokeStyle = ctx.fillStyle = colour;
      ctx.lineWidth = ratio;
      ctx.setLineDash(dash.map((length) => length * ratio));
      ctx.beginPath();
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
      ctx.beginPath();
      for (const [dx, dy] of [[-4, -6], [4, -6], [0, 1]]) ctx.lineTo(x + dx * ratio, bbox.top + dy * ratio);
      ctx.fill();
      return x;
    };
    ctx.globalAlpha = 0.9;
    if (this.chart.events) store.series[this.chart.events.series].forEach((count, t) => count > 0 && mark(t, look.colours.orange, []));
    for (const change of store.settings.changes) mark(change.period, look.ink, [3, 3]);
    if (store.period < store.rows - 1) {
      const x = mark(store.period, look.accent, []) + ratio;
      ctx.globalAlpha = 0.6;
      ctx.fillStyle = look.surface;
      ctx.fillRect(x, bbox.top, bbox.left + bbox.width - x, bbox.height);
    }
  }

  /** A dot where each live line has got to; and on the first chart, each pinned run's name at its end. */
  drawEnds() {
    const { store, look } = this.app;
    const { ctx, bbox } = this.plot;
    const at = (line, t) => [this.plot.valToPos(t, "x", true), this.plot.valToPos(line.plotted[t], "y", true)];
    for (const line of this.lines.own.filter((own) => !own.area && !own.faint && own.plotted[store.period] != null)) {
      ctx.fillStyle = line.colour;
      drawMarker(ctx, "circle", ...at(line, store.period), look.size * 0.26 * devicePixelRatio);
    }
    if (this.position > 0) return;
    const height = look.size * devicePixelRatio;
    Object.assign(ctx, { font: `600 ${height}px ${look.family}`, textAlign: "right", textBaseline: "middle", lineJoin: "round", lineWidth: height / 3 });
    const live = this.lines.own[0]?.plotted;
    const names = this.lines.pinned.map((line) => {
      const text = shorten(ctx, line.label, bbox.width * 0.7);
      const width = ctx.measureText(text).width + 4;
      const last = line.plotted.findLastIndex((y) => y !== null);
      const [x, y] = at(line, last);
      const under = Math.max(y, at(line, Math.max(0, Math.round(this.plot.posToVal(x - width, "x", true))))[1]) + height * 0.8;
      const now = Math.min(last, live.length - 1);
      const clearOfLive = live[now] > line.plotted[now] && under < bbox.top + bbox.height - height / 2;
      return { line, text, x: Math.max(x, bbox.left + width), y: clearOfLive ? under : y - height };
    });
    let floor = bbox.top - height / 2;
    for (const { line, text, x, y } of names.filter((name) => Number.isFinite(name.y)).sort((a, b) => a.y - b.y)) {
      floor = Math.max(y, floor + height * 1.1);
      Object.assign(ctx, { strokeStyle: look.surface, fillStyle: line.dash ? line.colour : look.muted });
      ctx.strokeText(text, x, floor);
      ctx.fillText(text, x, floor);
    }
  }

  showTip() {
    const { idx: t, left } = this.plot.cursor;
    this.tip.hidden = t === null || t === undefined || left < 0;
    if (this.tip.hidden) return;
    const { own, pinned, bands } = this.lines;
    const near = (change) => Math.abs(this.plot.valToPos(change.period, "x") - left) < 6;
    const shown = (line) => !line.faint && line.values[t] != null && (this.chart.legend || line.values[t]);
    const row = (line) => {
      const spread = line.spread ? ` (${line.spread.map((edge) => this.text(edge[t], 3)).join(" to ")})` : "";
      const label = this.chart.legend ? line.label : this.chart.axis;
      return el("div", {}, swatch(line), el("span", {}, label), el("b", {}, this.text(line.values[t], 5) + spread));
    };
    this.tip.replaceChildren(
      el("strong", {}, `Period ${t}`),
      ...[...own, ...pinned, ...bands].filter(shown).map(row),
      ...this.app.store.settings.changes.filter(near).slice(-3).map((change) => el("p", {}, `${change.period}: ${change.text}`)),
    );
  }

  close() {
    this.resizer.disconnect();
    this.plot?.destroy();
  }
}
