// One sensor: its state, neighbours, coefficients and faults.

import {actions, silencing} from './actions.js';
import {byId, el, fill} from './dom.js';
import {facts, heading, sensorLinks, wholeNetwork} from './focus.js';
import {linkTo} from './route.js';
import {valuesOf} from './scale.js';
import {brief, figure, headline, local, meaning, moment, mutes, mutesAt, muteText, sensorName} from './words.js';

const MOST_OFFERED = 20;
const MOST_LISTED = 12;

/** The k nearest, by great circle or in the plane. */
export function neighboursOf(id, sensors, geographic, k) {
  const own = sensors.find(site => site[0] === id);
  if (!own) return [];
  const half = degrees => Math.sin(degrees * Math.PI / 360) ** 2;
  const cosine = degrees => Math.cos(degrees * Math.PI / 180);
  const distance = ([, x, y]) => (geographic ? half(y - own[2]) + cosine(y) * cosine(own[2]) * half(x - own[1]) : Math.hypot(x - own[1], y - own[2]));
  return sensors.filter(site => site !== own).map(site => [distance(site), site[0]]).sort((a, b) => a[0] - b[0]).slice(0, k).map(([, other]) => other);
}

/** The sensors whose id or name holds the text, an exact match first. */
export function search(sensors, text) {
  const wanted = text.trim().toLowerCase();
  const words = id => [id.toLowerCase(), sensorName(id).toLowerCase()];
  const found = sensors.map(([id]) => id).filter(id => words(id).some(word => word.includes(wanted)));
  return found.sort((a, b) => words(b).includes(wanted) - words(a).includes(wanted)).slice(0, MOST_OFFERED);
}

export function drawSensor(shown, network, {sensor, finding, event}, neighbours, field, now) {
  const known = network.sensors.find(one => one.id === sensor);
  const faults = network.faults.filter(one => one.sensor === sensor);
  const rules = mutesAt(network.name, null).filter(rule => mutes(rule, sensor));
  const state = faults.some(one => !one.until) ? 'suspect' : mutesAt(network.name, now).some(rule => mutes(rule, sensor)) && 'muted';
  const back = finding && el('a', {href: linkTo(network.name, {event: finding.event}), 'data-key': 'back'}, 'Back to the incident');
  fill(byId('focus'), shown, () => [
    heading(`Sensor ${sensorName(sensor)}`, state, back || wholeNetwork(network)),
    event?.data.sensor === sensor && el('p', {}, local(event.data.summary)),
    actions(network, silencing(network, [sensor], now), {action: 'recalibrated', sensors: [sensor]}),
    known && facts([sensorName(sensor) !== sensor && ['Id', sensor], ['Place', known.coordinates.join(', ')], ['Last reading', moment(known.last)]]),
    ...rules.map(rule => el('p', {}, `It is ${muteText(rule)}.`)),
  ]);
  const at = field.sensors.findIndex(([id]) => id === sensor);
  const list = (title, lines) => lines.length > 0 && el('div', {}, el('h3', {}, title), el('ul', {}, ...lines.slice(-MOST_LISTED).reverse()));
  const line = (id, time, text) => el('li', {}, el('a', {href: linkTo(network.name, {event: id}), 'data-key': id}, brief(time)), ` ${text}`);
  fill(byId('more'), [shown, field.time], () => [
    sensorLinks('Neighbours', network, neighbours, finding?.event),
    at >= 0 && el('div', {}, el('h3', {}, `Its coefficients, in the window up to ${moment(field.time)}`),
      facts(field.terms.map(term => [meaning(term.name), `${figure(valuesOf(field, term.name)[at])} (${term.scope})`]))),
    list('Faults', faults.map(one => line(one.event, one.from, `${local(one.summary)}${one.until ? ` Until ${brief(one.until)}.` : ''}`))),
    list('Incidents', network.incidents.flatMap(one => one.findings).filter(one => one.sensors.includes(sensor)).map(one => line(one.event, one.onset, headline(one)))),
  ]);
}
