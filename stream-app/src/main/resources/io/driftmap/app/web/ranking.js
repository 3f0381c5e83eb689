// Which incidents matter most, and which are one happening that recurs.

import {largest, lead, ms} from './words.js';

/** A happening recurs from this many times. */
const LEAST_RECURRENCES = 3;

const paged = incident => Number(incident.alertSeverity === 'page');

export const openIncidents = network => network.incidents.filter(one => !one.closed).sort((a, b) => paged(b) - paged(a) || b.severity - a.severity);

/** The same thing moved the same way, at mostly the same sensors. What befalls the whole network is an event each time. */
function isAlike(one, other) {
  const [a, b] = [lead(one), lead(other)];
  const [ours, theirs] = [new Set(largest(one).sensors), largest(other).sensors];
  const shared = theirs.filter(id => ours.has(id)).length;
  return ['kind', 'term', 'response', 'name', 'value'].every(key => a[key] === b[key]) && a.after > a.before === b.after > b.before
    && [one, other].every(incident => largest(incident).extent === 'region') && 2 * shared >= Math.max(ours.size, theirs.length);
}

/** Lists of incidents in the order of time, each of one incident or of one that recurs. */
export function recurrences(incidents) {
  const groups = [];
  for (const incident of [...incidents].sort((a, b) => ms(a.onset) - ms(b.onset))) {
    const own = groups.find(group => group.some(one => isAlike(one, incident)));
    if (own) own.push(incident);
    else groups.push([incident]);
  }
  return groups.flatMap(group => (group.length >= LEAST_RECURRENCES ? [group] : group.map(one => [one])));
}

/** Pages first; then by effect times sensors times length. Each group is {incidents, worst}. */
export function ranked(network) {
  const now = ms(network.quantiles[0]?.times.at(-1) ?? 0);
  const weight = one => one.severity * Math.max(1, ms(one.until ?? now) - ms(one.onset));
  const order = (a, b) => paged(b) - paged(a) || weight(b) - weight(a);
  network.ranked ??= recurrences(network.incidents).map(incidents => ({incidents, worst: [...incidents].sort(order)[0]})).sort((a, b) => order(a.worst, b.worst));
  return network.ranked;
}
