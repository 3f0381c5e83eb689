// What was read, against what was expected.

import {BLUE, holderOf, INK, plot} from './charts.js';
import {saveLink} from './csv.js';
import {byId, el, fill} from './dom.js';
import {ms, responseAndUnit} from './words.js';

const GREY = '#7b8798';
const PURPLE = '#6b2180';

export function incidentMarks({incident, finding}) {
  if (!incident) return [];
  const closing = {ended: 'Ended', accepted: 'Accepted', dismissed: 'Dismissed', dropped: 'Dropped'}[incident.state];
  return [
    {time: ms(incident.onset), until: incident.until ? ms(incident.until) : incident.id ? Infinity : null, label: 'Began', left: true},
    {time: ms(incident.detected), label: 'Alert', colour: '#b2182b'},
    ...(finding.time === incident.detected ? [] : [{time: ms(finding.time), label: 'This alert', colour: '#b2182b'}]),
    ...(closing ? [{time: ms(incident.until), label: closing}] : []),
    ...incident.commands.filter(one => one.action === 'acknowledge').map(one => ({time: ms(one.time), label: 'Acknowledged', colour: GREY})),
  ];
}

export const faultMark = fault => ({time: ms(fault.from), until: fault.until ? ms(fault.until) : Infinity, label: 'Suspect', colour: PURPLE});

export const muteMark = rule => ({time: rule.from ? ms(rule.from) : -Infinity, until: rule.until ? ms(rule.until) : Infinity, label: 'Muted', colour: '#566274'});

const observed = (series, of) => ({
  title: `${responseAndUnit()}, ${of}`,
  height: 220,
  lines: [{label: 'Expected', values: series.expected, stroke: BLUE, dash: [5, 3], width: 1.2}, {label: 'Observed', values: series.observed, stroke: INK}],
  band: {label: 'Usual range', lower: series.lower, upper: series.upper},
});

/** A shift that is small for one sensor, and so inside the band, still shows in the median of many. */
function contrast(series, finding, own, others) {
  if (finding?.kind === 'coverage') {
    return {title: 'How many of these sensors reported', include: [0], lines: [{label: 'Reporting', values: series.reporting, stroke: INK}]};
  }
  const signed = !finding || (finding.term === 'intercept' && finding.quantile === 0.5);
  const column = signed ? 'departure' : 'distance';
  const elsewhere = others?.values ?? series[`${column}Elsewhere`];
  return {
    title: signed ? 'Departure from expected; ±1 is the edge of the usual range' : 'Distance from expected, up or down; 1 is the edge of the usual range',
    include: [0],
    lines: [
      ...(elsewhere.some(value => value !== null) ? [{label: others?.label ?? 'Elsewhere', values: elsewhere, stroke: GREY, dash: [2, 2]}] : []),
      {label: own, values: series[column], stroke: INK},
    ],
  };
}

/** `of` says whose readings they are. `neighbours` is given for one sensor. */
export function drawReadings(shown, {series, of, finding, neighbours, marks}) {
  const card = byId('readings');
  byId('zoom').hidden = !series;
  const pending = [];
  fill(card, [shown, card.clientWidth], () => {
    if (!series) return [];
    const around = neighbours && new Map(neighbours.times.map((time, at) => [time, neighbours.departure[at]]));
    const second = around
      ? contrast(series, null, 'This sensor', {label: 'Its neighbours', values: series.times.map(time => around.get(time) ?? null)})
      : contrast(series, finding, finding ? 'These sensors' : 'All sensors');
    const rows = series.times.map((time, at) => [time, ...['observed', 'expected', 'lower', 'upper'].map(column => series[column][at])]);
    return [observed(series, of), second].map(chart => {
      const holder = holderOf(chart.title);
      pending.push(() => plot(holder, {x: series.times.map(ms), marks, ...chart}));
      return el('figure', {}, el('h3', {}, chart.title), holder);
    }).concat(saveLink('readings', [['time', 'observed', 'expected', 'low', 'high'], ...rows]));
  });
  pending.forEach(draw => draw());
}
