// The networks, what is open, what is past, and what is wrong with the input.

import {saveLink} from './csv.js';
import {badge, byId, el, fill, setText} from './dom.js';
import {openIncidents, ranked, recurrences} from './ranking.js';
import {linkTo} from './route.js';
import {source} from './source.js';
import {timeline} from './timeline.js';
import {brief, count, date, faultText, headline, kind, largest, lead, local, ms, mutesAt, muteText, sensorName, span, stateOf} from './words.js';

const MOST_LISTED = 200;

const item = (attributes, ...children) => el('li', {}, el('a', attributes, ...children));

export function drawNetworks(networks, chosen) {
  const open = one => [[one.openIncidents, 'open incident'], [one.suspects, 'suspect sensor']].filter(([number]) => number > 0).map(parts => count(...parts)).join(', ');
  const worstFirst = [...networks].sort((a, b) => Math.sign(b.openIncidents) - Math.sign(a.openIncidents));
  fill(byId('networks'), [networks, chosen], () => worstFirst.map(one =>
    item({href: linkTo(one.name), 'data-key': one.name, 'aria-current': networks.length > 1 && one.name === chosen && 'true'},
      el('h3', {}, one.name, one.state && badge(one.state)),
      el('small', {}, `${count(one.sensors, 'sensor')}${one.lastFit && one.state ? `, up to ${brief(one.lastFit)}` : ''}`),
      one.state && one.warmth < 1 && el('progress', {value: one.warmth, 'aria-label': 'Warm-up'}),
      networks.length > 1 && open(one) && el('small', {class: 'alarm'}, open(one)))));
}

const start = (from, until) => (brief(from) === date(from) && brief(until) !== date(until) ? `${date(from)}, 00:00` : brief(from));

const period = (from, until) => (until ? `${start(from, until)} to ${brief(until)}, ${span(ms(until) - ms(from))}` : `since ${brief(from)}`);

const reach = incident => (largest(incident).sensorCount > lead(incident).sensorCount ? `; ${largest(incident).sensorCount} sensors in all` : '');

const isRoutine = event => event.data.from === 'unknown' || ['warming', 'monitoring', 'normal', 'restored', 'cleared'].includes(event.data.state);

/** Incidents, faults and other events in one form. `text` is what the filter searches. */
function entriesOf(network, current) {
  const entry = (id, own) => ({id, href: linkTo(network.name, {event: id}), current: id === current, ...own});
  const ofIncident = one => entry(lead(one).event, {
    kind: lead(one).kind, group: lead(one).kind === 'coverage' ? 'coverage' : 'change', title: headline(lead(one)), state: stateOf(one), severity: one.alertSeverity, from: ms(one.onset), until: one.until && ms(one.until),
    when: period(one.onset, one.until) + reach(one), text: `${one.id} ${one.findings.map(finding => finding.summary).join(' ')} ${largest(one).sensors.map(id => `${id} ${sensorName(id)}`).join(' ')}`,
  });
  const ofGroup = (incidents, shown = incidents.at(-1)) => {
    const parts = incidents.map(ofIncident);
    const when = `${parts.length} times, from ${date(parts[0].from)} to ${date(parts.at(-1).from)}`;
    return parts.length === 1 ? parts[0] : {...ofIncident(shown), parts, when, state: incidents.every(one => one.closed) ? 'recurring' : 'open', text: parts.map(one => `${one.when} ${one.text}`).join(' ')};
  };
  const ofFault = one => entry(one.event, {
    kind: 'sensor', group: 'sensor', title: `Sensor ${sensorName(one.sensor)} ${one.until ? 'was' : 'is'} ${faultText(one)}`, state: one.until ? 'ended' : 'suspect',
    from: ms(one.from), until: one.until && ms(one.until), when: period(one.from, one.until), text: one.sensor,
  });
  const ofEvent = one => entry(one.id, {kind: kind(one), group: 'other', title: local(one.data.summary), from: ms(one.time), until: ms(one.time), when: brief(one.time), text: kind(one)});
  const single = network.events.filter(one => !one.data.incident && kind(one) !== 'sensor' && !(one.data.command?.incident && !one.data.reason));
  const latestFirst = (a, b) => b.from - a.from;
  return {
    open: [...(source.live ? openIncidents(network).map(ofIncident) : ranked(network).map(one => ofGroup(one.incidents, one.worst))), ...network.faults.filter(one => !one.until).map(ofFault)],
    past: [
      ...recurrences(network.incidents.filter(one => one.closed)).map(group => ofGroup(group)),
      ...network.faults.filter(one => one.until).map(ofFault),
      ...single.filter(one => !isRoutine(one)).map(ofEvent),
    ].sort(latestFirst),
    routine: single.filter(isRoutine).map(ofEvent).reverse(),
  };
}

const row = one => el('li', {},
  el('a', {href: one.href, 'data-key': one.id, 'data-kind': one.kind, class: one.group, 'aria-current': (one.parts ?? [one]).some(part => part.current) && 'true'},
    el('span', {class: 'title'}, one.title),
    el('small', {}, one.state && badge(one.state), one.severity && ' ', one.severity && badge(one.severity), ` ${one.when}`)),
  one.parts && el('div', {class: 'links dates'}, ...one.parts.map(part => el('a', {href: part.href, 'data-key': `date ${part.id}`}, date(part.from)))));

const rows = (entries, ifNone) => [
  ...entries.slice(0, MOST_LISTED).map(row),
  entries.length === 0 && el('li', {class: 'none'}, ifNone),
  entries.length > MOST_LISTED && el('li', {class: 'none'}, `And ${entries.length - MOST_LISTED} more.`),
];

export function drawEvents(shown, network, current, extent) {
  const words = byId('filter').value.toLowerCase().split(/\s+/);
  const group = byId('kind').value;
  let all = null;
  const entries = () => (all ??= entriesOf(network, current));
  const passes = one => (!group || one.group === group) && words.every(word => `${one.title} ${one.severity ?? ''} ${one.when} ${one.text}`.toLowerCase().includes(word));
  const spells = one => one.parts ?? [one];
  const key = [shown, current, words, group];
  fill(byId('open'), [shown, current], () => rows(entries().open, source.live ? 'Nothing is open.' : 'There was no incident.'));
  fill(byId('timeline'), key, () => timeline([...entries().open.flatMap(spells).filter(one => !one.until), ...entries().past.flatMap(spells)].filter(passes), extent));
  fill(byId('events'), key, () => [
    ...rows(entries().past.filter(passes), entries().past.length ? 'Nothing matches.' : 'Nothing so far.'),
    network.eventsDropped > 0 && el('li', {class: 'none'}, `${network.eventsDropped} earlier events are not kept.`),
  ]);
  fill(byId('saved'), key, () => {
    const listed = new Map([...entries().open, ...entries().past].flatMap(spells).filter(passes).map(one => [one.id, one]));
    const time = at => (Number.isFinite(at) ? new Date(at).toISOString() : null);
    return [saveLink('events', [['from', 'until', 'state', 'severity', 'title'], ...[...listed.values()].map(one => [time(one.from), time(one.until), one.state || null, one.severity || null, one.title])])];
  });
  fill(byId('routine'), key, () => {
    setText(byId('folded').firstChild, count(entries().routine.length, 'routine event'));
    return rows(entries().routine.filter(passes), 'None.');
  });
}

export function drawHealth(network, rejected, now) {
  const card = byId('health');
  const muted = mutesAt(network, null).filter(rule => !rule.until || ms(rule.until) > now);
  card.hidden = muted.length + rejected.length === 0;
  const list = (title, lines) => (lines.length ? [el('h2', {}, title), el('ul', {}, ...lines)] : []);
  fill(card, [muted, rejected], () => [
    ...list('Muted', muted.map(rule => el('li', {}, `${rule.sensors.map(sensorName).join(', ') || 'All sensors'}: ${muteText(rule)}`))),
    ...list('Rejected records, all networks', rejected.map(one => el('li', {}, `${one.count} ${one.reason} `, el('small', {}, `(the last: ${one.latest})`)))),
  ]);
}
