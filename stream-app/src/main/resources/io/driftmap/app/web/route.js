// The chosen network, event and sensor live in the address, so that each has a link.

import {openIncidents, ranked} from './ranking.js';
import {source} from './source.js';
import {kind, lead} from './words.js';

export const chosen = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export const linkTo = (network, more = {}) =>
  `#${new URLSearchParams(Object.entries({network, ...more}).filter(([, value]) => value !== undefined))}`;

/** A shift of release 0.1.0, or one whose incident is no longer kept, is shown as an incident of its own. */
function standIn(event) {
  const {data} = event;
  const finding = {...data, kind: kind(event), event: event.id, time: event.time, sensors: data.sensors ?? []};
  return {id: null, state: null, alertSeverity: data.severity ?? 'page', onset: data.onset, detected: event.time, closed: null, until: null, commands: [], findings: [finding], regions: [finding]};
}

/**
 * What the address asks for; with nothing asked, the worst open incident, or in a report the worst of all.
 * An incident may hold a fall here and a rise there, whose medians would cancel, so one finding is shown at a time.
 */
export function subjectOf(network) {
  const asked = chosen();
  const event = network.events.find(one => one.id === asked.event);
  const fault = network.faults.find(one => one.event === asked.event);
  const sensor = asked.sensor ?? fault?.sensor ?? (event && kind(event) === 'sensor' ? event.data.sensor : undefined);
  const isAsked = finding => finding.event === asked.event;
  let incident = network.incidents.find(one => one.findings.some(isAsked) || one.id === (event?.data.incident ?? event?.data.command?.incident));
  if (!incident && event && ['coefficient', 'spread', 'coverage', 'threshold'].includes(kind(event))) incident = standIn(event);
  if (!asked.event && sensor === undefined && !asked.view) incident = source.live ? openIncidents(network)[0] : ranked(network)[0]?.worst;
  const finding = incident && (incident.findings.find(isAsked) ?? lead(incident));
  const lost = Boolean(asked.event) && !event && !incident && !fault;
  return {incident, finding, event, fault, sensor, lost, key: JSON.stringify([network.name, finding?.event ?? event?.id ?? fault?.event])};
}
