// What the browser holds of a run. Each reply adds only what is missing.

/** Cuts one flat array into a row for each name. Gaps become null, which is what uPlot expects. */
function namedRows(names, values) {
  const length = values.length / names.length;
  const row = (i) => Array.from(values.subarray(i * length, (i + 1) * length), (x) => (Number.isFinite(x) ? x : null));
  return Object.fromEntries(names.map((name, i) => [name, row(i)]));
}

export class Store {
  model = null;
  settings = null;
  period = 0;
  historyKey = 0;
  rows = 0;
  series = {};
  names = {};
  pins = [];
  bands = [];

  /** The part of a request that says what need not be sent again. */
  holdings() {
    return {
      has_model: Boolean(this.model),
      settings_key: this.settings?.key ?? 0,
      history_key: this.historyKey,
      rows: this.rows,
      pin_keys: this.pins.map((pin) => pin.key),
      band_keys: this.bands.map((band) => band.key),
    };
  }

  absorb(reply) {
    for (const key of ["model", "settings", "names", "period", "ended", "stopReason", "collapsed"]) {
      if (key in reply) this[key] = reply[key];
    }
    this.absorbSeries(reply.series);
    const leads = this.model.leads;
    const known = (list, key) => list.find((item) => item.key === key);
    this.pins = reply.pins.map((pin) => ({
      ...pin,
      series: pin.values ? namedRows(leads, pin.values) : known(this.pins, pin.key).series,
    }));
    this.bands = reply.bands.map((band) => {
      if (!band.values) return known(this.bands, band.key);
      const third = band.values.length / 3;
      const [low, median, high] = [0, 1, 2].map((i) => namedRows(leads, band.values.subarray(i * third, (i + 1) * third)));
      return { ...band, low, median, high };
    });
  }

  absorbSeries({ key, first, values }) {
    const columns = this.settings.columns;
    if (key !== this.historyKey) this.series = Object.fromEntries(columns.map((name) => [name, []]));
    this.historyKey = key;
    this.rows = first + values.length / columns.length;
    columns.forEach((name, column) => {
      const series = this.series[name];
      series.length = first;
      for (let i = column; i < values.length; i += columns.length) series.push(Number.isFinite(values[i]) ? values[i] : null);
    });
  }
}
