// Figures, times and names, as the monitor's settings would have them.

const DAY = 86400000;
const ISO = /\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?Z/g;

let settings = {labels: {}, transform: 'none'};
let clock = null;
let names = new Map();
let silences = [];

export let zone = 'UTC';

const format = timeZone => new Intl.DateTimeFormat('en-US', {timeZone, year: 'numeric', month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23'});

export function configure(overview) {
  settings = overview;
  try {
    clock = format(zone = overview.timeZone);
  } catch {
    // This browser does not know the zone. The header names the one in use.
    clock = format(zone = 'UTC');
  }
}

export const nameSensors = sensors => (names = new Map(sensors.map(one => [one.id, one.name])));

export const noteSilences = rules => (silences = rules.map(rule => ({...rule, word: 'silenced'})));

export const sensorName = id => names.get(id) ?? id;

export const ms = time => (typeof time === 'number' ? time : Date.parse(time));

/** The time of day is left out at midnight. */
export function moment(time) {
  const {year, month, day, hour, minute, second} = Object.fromEntries(clock.formatToParts(ms(time)).map(part => [part.type, part.value]));
  const clockTime = `, ${hour}:${minute}${second === '00' ? '' : `:${second}`}`;
  return `${day} ${month} ${year}${clockTime === ', 00:00' ? '' : clockTime}`;
}

export const date = time => moment(time).split(',')[0];

/** A date is enough in a list, unless hops are shorter than a day. */
export const brief = time => (1000 * settings.hopSeconds < DAY ? moment(time) : date(time));

export const local = summary => summary.replace(/^Incident \S+/, 'The incident').replace(ISO, time => (Number.isNaN(ms(time)) ? time : moment(time)));

export const count = (number, noun) => `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;

export function span(millis) {
  const units = [[365.25 * DAY, 'year'], [DAY, 'day'], [3600000, 'hour'], [60000, 'minute'], [1000, 'second']];
  const [size, name] = units.find(([length]) => millis >= 2 * length || millis === length) ?? units.at(-1);
  return count(Math.max(0, Math.round(millis / size)), name);
}

/** Three digits, or as many more as it takes to show a difference of `detail`. */
export function figure(value, detail = 0) {
  if (!Number.isFinite(value)) return '?';
  const needed = detail > 0 && value !== 0 ? 2 + Math.ceil(Math.log10(Math.abs(value) / detail)) - 1 : 3;
  return String(Number(value.toPrecision(Math.max(3, Math.min(7, needed))))).replace('-', '−');
}

const entry = column => (Object.hasOwn(settings.labels, column) ? settings.labels[column] : {name: column, unit: ''});

export const label = column => entry(column).name;

export const response = () => label(settings.response);

export const withUnit = text => (entry(settings.response).unit ? `${text} ${entry(settings.response).unit}` : text);

export const responseAndUnit = () => (entry(settings.response).unit ? `${response()} (${entry(settings.response).unit})` : response());

export const kind = event => event.type.split('.')[1];

/** The level is in the response's own unit, and a slope is on the scale that was fitted. */
export const meaning = term =>
  term === 'intercept' ? `Level of ${responseAndUnit()}` : `Effect of ${label(term)} on ${settings.transform === 'none' ? response() : `${settings.transform}(${response()})`}`;

/** A response on the scale that was fitted. */
export function modelled(column) {
  const {response: own, transform} = settings.responses.find(one => one.response === column) ?? settings;
  return transform === 'none' ? `${label(own)}${entry(own).unit ? ` (${entry(own).unit})` : ''}` : `${transform}(${label(own)})`;
}

export const isLog = () => settings.transform === 'log';

export const stateOf = incident => (incident.state === 'open' && incident.acknowledged ? 'acknowledged' : incident.state);

export const largest = incident => incident.regions.reduce((best, region) => (region.sensorCount >= best.sensorCount ? region : best));

/** The finding that weighs the most. */
export const lead = incident => incident.findings.reduce((best, finding) => (finding.weight > best.weight ? finding : best));

export function headline(finding) {
  const who = finding.sensors.length === 1 ? `sensor ${sensorName(finding.sensors[0])}` : count(finding.sensorCount, 'sensor');
  const where = finding.extent === 'network' ? 'across the network' : `at ${who}`;
  const name = finding.response ? label(finding.response) : response();
  const up = finding.after > finding.before;
  return {
    coverage: () => `${finding.extent === 'network' ? 'The whole network' : who.replace(/^s/, 'S')} ${finding.value ? `stopped sending ${label(finding.value)}` : 'fell silent'}`,
    threshold: () => `${name} passed the limit ${finding.name} ${where}`,
    spread: () => `${name} became ${up ? 'more' : 'less'} variable ${where}`,
    coefficient: () => `${finding.term === 'intercept' ? name : `The effect of ${label(finding.term)}${finding.response ? ` on ${name}` : ''}`} ${up ? 'rose' : 'fell'} ${where}`,
  }[finding.kind]?.() ?? `An incident ${where}`;
}

export const faultText = fault => `${fault.reason}${fault.value && (fault.response || fault.value !== settings.response) ? ` in ${label(fault.value)}` : ''}`;

/** The rules that mute something in a network at a time. */
export const mutesAt = (network, time) => [...settings.mutes, ...silences].filter(rule =>
  (rule.networks.length === 0 || rule.networks.includes(network)) && (time === null || ((!rule.from || ms(rule.from) <= time) && (!rule.until || time < ms(rule.until)))));

export const mutes = (rule, sensor) => rule.sensors.length === 0 || rule.sensors.includes(sensor);

export const muteText = rule => `${rule.word ?? 'muted'}${rule.from ? ` from ${moment(rule.from)}` : ''}${rule.until ? ` until ${moment(rule.until)}` : ''}${rule.reason ? `: ${rule.reason}` : ''}`;
