// The words above and below the charts: of an incident, of another event, or of the whole network.

import {actions, silencing} from './actions.js';
import {badge, byId, el, fill} from './dom.js';
import {picture} from './picture.js';
import {linkTo} from './route.js';
import {valuesOf} from './scale.js';
import {brief, count, figure, headline, kind, local, moment, ms, response, sensorName, span, stateOf} from './words.js';

const MOST_LINKS = 12;

export const facts = pairs => el('dl', {}, ...pairs.filter(Boolean).map(([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value))));

export const heading = (title, mark, ...links) =>
  el('div', {class: 'bar'}, el('h2', {class: 'headline'}, title), mark && badge(mark), el('span', {class: 'end links'}, ...links));

export const wholeNetwork = network => el('a', {href: linkTo(network.name, {view: 'network'}), 'data-key': 'close'}, 'Whole network');

export const sensorLinks = (title, network, ids, event) => ids.length > 0 && el('p', {class: 'links'},
  el('b', {}, title),
  ...ids.slice(0, MOST_LINKS).map(sensor => el('a', {href: linkTo(network.name, {event, sensor}), 'data-sensor': sensor, 'data-key': sensor}, sensorName(sensor))),
  ids.length > MOST_LINKS && el('small', {}, `and ${ids.length - MOST_LINKS} more`));

function outcome(incident, now) {
  const lasted = span(ms(incident.until ?? now) - ms(incident.onset));
  const noticed = incident.until === incident.closed ? '' : `; noticed ${brief(incident.closed)}`;
  const name = {ended: 'Ended', accepted: 'Accepted as normal', dismissed: 'Dismissed', dropped: 'No longer followed'}[incident.state];
  return incident.state === 'open' ? ['Still open', `after ${lasted}`] : name && [name, `${brief(incident.until)}, after ${lasted}${noticed}`];
}

function incidentActions(network, incident, now) {
  const {sensors, extent, sensorCount} = incident.regions.at(-1);
  const named = extent === 'network' ? [] : sensors;
  const about = action => ({action, incident: incident.id});
  return actions(network, !incident.acknowledged && about('acknowledge'), about('accept'), about('dismiss'),
    silencing(network, named, now, extent === 'network' ? 'Silence the network' : `Silence ${count(sensorCount, 'sensor')}`),
    named.length === 1 && {action: 'recalibrated', sensors: named});
}

export function drawIncident(shown, network, {incident, finding}, now) {
  const other = one => el('li', {}, el('a', {href: linkTo(network.name, {event: one.event}), 'data-key': one.event}, headline(one)), el('small', {}, ` ${brief(one.time)}`));
  fill(byId('focus'), shown, () => [
    heading(headline(finding), stateOf(incident), wholeNetwork(network)),
    el('p', {}, local(finding.summary)),
    incident.state === 'open' && incidentActions(network, incident, now),
    facts([['Began', moment(incident.onset)], ['Alert', `${moment(incident.detected)}, ${span(ms(incident.detected) - ms(incident.onset))} later`], outcome(incident, now), ['Severity', badge(incident.alertSeverity)],
      finding.evidence && ['Evidence', `${figure(finding.evidence.z)} standard errors; an alert needs ${figure(finding.evidence.needed)}`], incident.id && ['Id', incident.id]]),
    incident.commands.length > 0 && el('ul', {id: 'answers'}, ...incident.commands.map(one => el('li', {}, `${local(one.summary)} `, el('small', {}, `With readings up to ${moment(one.time)}`)))),
  ]);
  const own = network.events.filter(event => incident.id && event.data.incident === incident.id);
  const ids = finding.sensors;
  const wasOpen = byId('more').querySelector('details')?.open ?? false;
  fill(byId('more'), shown, () => [
    incident.findings.length > 1 && el('div', {}, el('h3', {}, 'Also in this incident'), el('ul', {}, ...incident.findings.filter(one => one !== finding).map(other))),
    incident.updated && incident.updated !== incident.detected && incident.latest !== incident.commands.at(-1)?.summary && el('p', {}, el('b', {}, `${brief(incident.updated)}: `), local(incident.latest)),
    sensorLinks('Sensors', network, ids.length ? ids : network.sensors.map(one => one.id), finding.event),
    own.length > 0 && el('details', {open: wasOpen}, el('summary', {'data-key': 'events'}, `Its ${count(own.length, 'event')}`),
      el('ul', {}, ...own.map(event => el('li', {}, el('small', {}, `${moment(event.time)} `), local(event.data.summary))))),
  ]);
}

/** A change of scope comes with the fields just before it and as it was raised. */
export function drawEvent(shown, network, event, turn) {
  const {data} = event;
  const drawn = (field, caption) => picture(field, valuesOf(field, data.term).map(turn.scale.colour), caption);
  fill(byId('focus'), shown, () => [
    heading(moment(event.time), kind(event), wholeNetwork(network)),
    el('p', {}, local(data.summary)),
    turn && el('div', {class: 'pair'}, drawn(turn.before, `Before: ${data.from}`), drawn(turn.after, `After: ${data.to}`)),
  ]);
  fill(byId('more'), shown, () => []);
}

export function drawNetwork(shown, network, readings, now) {
  const size = at => Math.abs(readings.departure[at]);
  const outside = readings ? [...readings.sensors.keys()].filter(at => size(at) > 1).sort((a, b) => size(b) - size(a)) : [];
  const judged = readings?.departure.filter(value => value !== null).length;
  fill(byId('focus'), [shown, readings?.time], () => [
    heading(`${response()} across the network`),
    readings && el('p', {}, `On ${moment(readings.time)}, ${count(readings.sensors.length, 'sensor')} reported. `,
      judged ? `${outside.length || 'None'} read outside the usual range, which holds about 19 readings in 20.` : 'What to expect of them is still being learned.'),
    actions(network, silencing(network, [], now, 'Silence the network')),
  ]);
  fill(byId('more'), [shown, readings?.time], () => [sensorLinks('Furthest from expected', network, outside.map(at => readings.sensors[at][0]))]);
}
