// What the map can show. A layer is {title, time, sensors: [[id, x, y]], values, scale, text(at)}, and may have faded(at) and amount(value).

import {between, diverging, scaleOf, valuesOf} from './scale.js';
import {figure, isLog, meaning, moment, response, responseAndUnit, withUnit} from './words.js';

const percentile = (values, level) => {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted[Math.floor(level * (sorted.length - 1))] ?? 0;
};

const signed = value => `${value > 0 ? '+' : ''}${figure(Number(value.toPrecision(2)))}`;

/** Whether the readings' departures would not show it, since they go both ways. */
export const isPainted = finding => finding?.kind === 'spread' || (finding?.kind === 'coefficient' && (finding.term !== 'intercept' || finding.quantile !== 0.5));

/** The layers on offer, as [key, name]. */
export const layersOf = (track, hasReadings, finding) => [
  ...(hasReadings && isPainted(finding) ? [['alert', 'The alert’s change']] : []),
  ...(hasReadings ? [['departure', 'Departure from expected'], ['reading', `Readings of ${response()}`]] : []),
  ...track.terms.map(term => [`term ${term.name}`, meaning(term.name)]),
];

function readingText(readings, at) {
  const width = readings.upper[at] - readings.lower[at];
  const expected = readings.expected[at] === null ? 'nothing expected yet' : `expected ${figure(readings.expected[at], width)}`;
  return `${withUnit(figure(readings.observed[at], width))}, ${expected}`;
}

export function readingLayer(readings) {
  const [low, middle, high] = [0.03, 0.5, 0.97].map(level => percentile(readings.observed, level));
  return {...readings, title: responseAndUnit(), values: readings.observed, scale: between(low, middle, high), text: at => readingText(readings, at)};
}

export function departureLayer(readings, members) {
  const averaged = readings.from !== readings.time;
  const sizes = readings.departure.filter((value, at) => !members || members.has(readings.sensors[at][0])).map(value => (value === null ? NaN : Math.abs(value)));
  // A mean is steadier than one reading, so its scale may be finer.
  const bands = averaged ? Math.max(0.6, Math.min(2, 1.3 * percentile(sizes, 0.5))) : 2;
  const half = percentile(readings.expected.map((value, at) => (value === null ? NaN : isLog() ? Math.log(readings.upper[at] / value) : readings.upper[at] - value)), 0.5);
  const values = isLog() ? readings.relativeChange.map(share => (share === null ? null : Math.log(Math.max(0.001, 1 + share)))) : readings.change;
  const amount = value => (isLog() ? `${signed(100 * Math.expm1(value))}%` : withUnit(signed(value)));
  return {
    ...readings,
    title: averaged ? `Mean departure from expected since ${moment(readings.from)}` : 'Departure from expected',
    values,
    amount,
    scale: diverging(0, [bands * half]),
    text: at => `${averaged && values[at] !== null ? `${amount(values[at])} on average; lately ` : ''}${readingText(readings, at)}`,
  };
}

/** A fit takes a window to follow a change, and may be global, so this comes from the alert's own figures. */
export function alertLayer(readings, finding) {
  const members = new Set(finding.sensors);
  const change = finding.after - finding.before;
  const inside = at => members.size === 0 || members.has(readings.sensors[at][0]);
  const what = finding.kind === 'spread' ? `Scatter of ${response()}` : meaning(finding.term);
  const figures = finding.size === undefined ? `${figure(finding.before)} → ${figure(finding.after)}`
    : finding.kind === 'spread' ? `${figure(finding.size)} times the expected` : `${figure(Math.abs(finding.size))} ${finding.size < 0 ? 'below' : 'above'} the expected`;
  return {
    ...readings,
    title: `${what}: ${figures} where marked`,
    values: readings.sensors.map((site, at) => (inside(at) ? change : 0)),
    scale: diverging(0, [1.3 * change]),
    amount: value => (finding.term === 'intercept' ? withUnit(signed(value)) : signed(value)),
    sides: ['rose', 'fell'],
    text: at => `${inside(at) ? 'changed' : 'no change found'}; ${readingText(readings, at)}`,
  };
}

export function termLayer(field, series) {
  const values = valuesOf(field, series.name);
  const global = field.terms.find(term => term.name === series.name)?.scope !== 'local';
  const title = `${meaning(series.name)}${global ? `: one value, ${figure(values[0])}, was fitted to this window` : ''}`;
  const differing = field.differing?.[series.name] && new Set(field.differing[series.name]);
  const faded = at => Boolean(differing) && !differing.has(field.sensors[at][0]);
  return {...field, title, values, faded, scale: scaleOf(series), text: at => `${figure(values[at])}${faded(at) ? ', not clearly unlike the global value' : ''}`};
}
