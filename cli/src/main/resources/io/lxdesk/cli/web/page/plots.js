// The latency plots.

import uPlot from './lib/uplot.js';
import { el, fill } from './dom.js';
import { watch } from './feed.js';
import { clock, duration } from './format.js';
import { card } from './parts.js';

const HEIGHT = 170;
const SHORTEST_SPAN_S = 60;

const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(name);

const timeOf = (seconds) => clock(new Date(seconds * 1000).toISOString());

const decade = (round, value) => 10 ** round(Math.log10(value));

const decades = (low, high) => Array.from({ length: Math.round(Math.log10(high / low)) + 1 }, (_, i) => low * 10 ** i);

function options(width, onCursor) {
  const axis = {
    stroke: colour('--muted'),
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    ticks: { show: false },
  };
  const line = (name, more) => ({ stroke: colour(name), width: 1.75, points: { show: false }, ...more });
  return {
    width,
    height: HEIGHT,
    padding: [12, 28, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false } },
    hooks: { setCursor: [(plot) => onCursor(plot.cursor.idx)] },
    scales: {
      x: { time: false, range: (_, from, to) => [Math.min(from, to - SHORTEST_SPAN_S), to] },
      // Logarithmic, or one slow moment would flatten the next quarter of an hour.
      y: {
        distr: 3,
        range: (_, low, high) => (high > 0 ? [decade(Math.floor, low), decade(Math.ceil, high * 1.01)] : [0.001, 0.1]),
      },
    },
    axes: [
      {
        ...axis,
        size: 30,
        space: 90,
        incrs: [15, 30, 60, 120, 300, 600],
        grid: { show: false },
        values: (_, ticks) => ticks.map(timeOf),
      },
      {
        ...axis,
        size: 64,
        splits: (_, axisIndex, low, high) => decades(low, high),
        filter: (_, ticks) => ticks,
        grid: { stroke: colour('--line'), width: 1 },
        values: (_, ticks) => ticks.map(duration),
      },
    ],
    series: [{}, line('--accent', { fill: colour('--accent-wash') }), line('--second')],
  };
}

function latencyCard(signal, title, key, hint) {
  const legend = el('div.legend');
  const area = el('div.plot', { role: 'img', 'aria-label': `${title}: the median and the 99th percentile over time` });
  let columns = [[], [], []];

  function describe(pointed) {
    const at = pointed ?? columns[0].length - 1;
    const figure = (column) =>
      el('strong', typeof columns[column][at] === 'number' ? duration(columns[column][at]) : '–');
    fill(legend, el('span.median', 'median ', figure(1)), el('span.tail', '99% ', figure(2)));
  }

  const plot = new uPlot(options(300, describe), columns, area);
  const blank = el('p.blank', 'Nothing has been timed yet');
  area.append(blank);
  const resizing = new ResizeObserver(() => plot.setSize({ width: area.clientWidth, height: HEIGHT }));
  resizing.observe(area);
  signal.addEventListener('abort', () => {
    resizing.disconnect();
    plot.destroy();
  });
  watch(signal, 'latency', ({ data, error }) => {
    columns = data?.[key] ?? columns;
    area.classList.toggle('stale', Boolean(error));
    blank.hidden = columns[1].some((value) => value !== null);
    plot.setData(columns);
    describe(plot.cursor.idx);
  });
  return card(el('span', { title: hint }, title), legend, area);
}

export const latencyCards = (signal) =>
  el(
    'div.columns',
    latencyCard(signal, 'Round trip', 'roundTrip', 'From a request’s hand-over to the venue’s reply'),
    latencyCard(signal, 'Signing', 'signing', 'From asking the wallet to its answer'),
  );
