// A report's own copy of the data, which answers as the API does; see ReadingQueries.java.

import {ms} from './words.js';

const COLUMNS = ['observed', 'expected', 'lower', 'upper'];
const LARGEST_DEPARTURE = 4;

const known = value => (Number.isFinite(value) ? value : null);

function median(values) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

function departure(values, at) {
  const [observed, expected, lower, upper] = values.subarray(4 * at, 4 * at + 4);
  const half = observed < expected && expected > lower ? expected - lower : upper - expected;
  return half > 0 ? (observed - expected) / half : NaN;
}

function stepsOf(network) {
  let sensors = [];
  network.steps ??= network.readings.steps.map((step, at) => {
    sensors = step.sites?.map(number => network.readings.sites[number]) ?? sensors;
    const text = atob(step.values);
    const bytes = new Uint8Array(text.length).map((zero, place) => text.charCodeAt(place));
    const values = new Float32Array(bytes.buffer);
    return {time: network.readingTimes[at], sensors, values, departures: sensors.map((site, place) => departure(values, place))};
  });
  return network.steps;
}

function medians({sensors, values, departures}, isChosen) {
  const reporting = [...sensors.keys()].filter(at => isChosen(sensors[at][0]));
  const forecast = reporting.filter(at => !Number.isNaN(departures[at]));
  const own = forecast.map(at => departures[at]);
  const others = departures.filter((value, at) => !isChosen(sensors[at][0]));
  return {
    ...Object.fromEntries(COLUMNS.map((name, column) => [name, median((forecast.length ? forecast : reporting).map(at => values[4 * at + column]))])),
    departure: median(own),
    departureElsewhere: median(others),
    distance: median(own.map(Math.abs)),
    distanceElsewhere: median(others.map(Math.abs)),
    reporting: reporting.length,
  };
}

function readings(steps, from, time) {
  const last = Math.max(0, steps.findLastIndex(step => ms(step.time) <= time));
  const first = Math.min(last, steps.filter(step => ms(step.time) < from).length);
  const totals = new Map(steps[last].sensors.map(([id]) => [id, {departure: 0, change: 0, expected: 0, steps: 0}]));
  for (const step of steps.slice(first, last + 1)) {
    step.departures.forEach((value, at) => {
      const total = totals.get(step.sensors[at][0]);
      if (!total || Number.isNaN(value)) return;
      const kept = first === last ? 1 : Math.min(1, LARGEST_DEPARTURE / Math.abs(value));
      total.departure += kept * value;
      total.change += kept * (step.values[4 * at] - step.values[4 * at + 1]);
      total.expected += step.values[4 * at + 1];
      total.steps++;
    });
  }
  const {sensors, values} = steps[last];
  const ratios = (sum, base) => sensors.map(([id]) => known(totals.get(id)[sum] / totals.get(id)[base]));
  return {
    time: steps[last].time,
    from: steps[first].time,
    sensors,
    ...Object.fromEntries(COLUMNS.map((name, column) => [name, sensors.map((site, at) => known(values[4 * at + column]))])),
    departure: ratios('departure', 'steps'),
    change: ratios('change', 'steps'),
    relativeChange: ratios('change', 'expected'),
  };
}

export function stored(report) {
  const named = (name, response) => report.networks.find(network => network.name === name && (!response || network.response === response));
  return {
    live: false,
    overview: async () => report.overview,
    network: async (name, response) => named(name, response),
    basemap: async name => named(name).basemap,
    readings: async (network, from, time) => readings(stepsOf(network), from, time),
    async series(network, sensors) {
      const ids = new Set(sensors);
      const rows = stepsOf(network).map(step => medians(step, id => ids.size === 0 || ids.has(id)));
      return {times: network.readingTimes, ...Object.fromEntries(Object.keys(rows[0]).map(key => [key, rows.map(row => row[key])]))};
    },
    async field(network, quantile, time) {
      const frames = network.fields[network.quantiles.findIndex(one => one.quantile === quantile)];
      const at = Math.max(0, frames.findLastIndex(frame => ms(frame.time) <= time));
      return {...frames[at], sensors: frames.slice(0, at + 1).findLast(frame => frame.sensors).sensors};
    },
  };
}
