// What a chart plots, worked out from the store: its own lines, then pinned runs and bands.

const MOST_COLOURED = 7;

/** Each has a label, a colour and `values`; `plotted` is what is drawn, after stacking or logs. */
export function chartLines(chart, store, look) {
  const own = chart.members ? memberLines(chart, store, look) : chart.lines.map((line) => ({
    label: line.label,
    colour: look.colours[line.colour],
    dash: line.dashed ? [5, 4] : undefined,
    values: store.series[line.series],
  }));
  const scaled = (values) => (chart.log ? values.map((x) => (x > 0 ? Math.log10(x) : null)) : values);
  let floor = null;
  for (const line of own) {
    line.area = chart.stacked;
    line.plotted = chart.stacked ? line.values.map((x, t) => x + (floor?.[t] ?? 0)) : scaled(line.values);
    floor = line.plotted;
  }
  const lead = chart.lines[0]?.series;
  if (!lead || chart.stacked) return { own, pinned: [], bands: [] };
  const pinned = store.pins.map((pin) => {
    const values = pin.series[lead];
    return { label: pin.label, ...look.pin(pin.slot), values, plotted: scaled(values) };
  });
  const bands = store.bands.map((band) => {
    const pin = store.pins.find(({ key }) => key === band.pin);
    const [low, median, high] = [band.low, band.median, band.high].map((part) => part[lead]);
    return {
      label: pin ? `Median, ${pin.label}` : "Median of seeds",
      colour: pin ? look.pin(pin.slot).colour : own[0].colour,
      values: median,
      spread: [low, high],
      low: scaled(low),
      plotted: scaled(median),
      high: scaled(high),
    };
  });
  return { own, pinned, bands };
}

/** With many members, the largest get a colour and the rest share grey. */
function memberLines(chart, store, look) {
  const members = store.settings.members.map((label, i) => ({ label, values: store.series[`${chart.members}_${i + 1}`] }));
  if (members.length > MOST_COLOURED) {
    // Lines are ranked afresh only at periods 1, 4, 16, 64..., so that their colours stay calm.
    const period = chart.stacked || store.rows < 2 ? 0 : 4 ** Math.floor(Math.log2(store.rows - 1) / 2);
    members.sort((a, b) => b.values[period] - a.values[period]);
  }
  const lines = members.slice(0, MOST_COLOURED).map((line, i) => ({ ...line, colour: look.colours[look.members[i]] }));
  const rest = members.slice(MOST_COLOURED);
  const others = { label: `${rest.length} more`, colour: look.colours.grey };
  if (!rest.length) return lines;
  if (!chart.stacked) return [...lines, ...rest.map((line, i) => ({ ...others, values: line.values, faint: true, silent: i > 0 }))];
  return [...lines, { ...others, values: rest[0].values.map((_, t) => rest.reduce((sum, line) => sum + line.values[t], 0)) }];
}

/** The vertical range: all that is plotted, with a little air. */
export function chartRange(chart, { own, pinned, bands }) {
  let low = Infinity;
  let high = -Infinity;
  for (const values of [...own, ...pinned].map((line) => line.plotted).concat(bands.flatMap((band) => [band.low, band.high]))) {
    for (const value of values) {
      if (value !== null && value < low) low = value;
      if (value !== null && value > high) high = value;
    }
  }
  if (low > high) return [0, 1];
  if (chart.stacked) return [0, high || 1];
  const air = high - low > 1e-9 * Math.abs(high) ? (high - low) * 0.07 : (chart.log ? 0.2 : Math.abs(high) * 0.1) || 1;
  return [low >= 0 && !chart.log ? Math.max(0, low - air) : low - air, high + air];
}
