// Where the data comes from: the API, or a report's own copy. openapi.yaml has the fields.
// A field is {time, geographic, sensors: [[id, x, y]], terms: [{name, scope, value, values}]}.

import {stored} from './stored.js';

/** More would not fit an address. */
const MOST_NAMED = 60;

const iso = time => new Date(time).toISOString();

async function ask(address, options = {}) {
  // Without the page's own user and password, which fetch refuses in an address.
  const response = await fetch(new URL(address, location.origin + location.pathname), {...options, headers: {Accept: 'application/json', ...options.headers}});
  if (response.ok) return response.json();
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.data?.reason ?? problem.title ?? `the server answered ${response.status}`);
}

const get = (path, parameters = {}) => ask(`${path}?${new URLSearchParams(parameters)}`);

const live = {
  live: true,
  overview: () => get('api/networks'),
  network: (name, response) => get('api/network', {name, response}),
  basemap: network => get('basemap.json', {network}),
  readings: ({name, response}, from, time) => get('api/readings', {network: name, response, from: iso(from), time: iso(time)}),
  series: ({name, response}, sensors, event) =>
    get('api/series', [['network', name], ['response', response], ...(event ? [['event', event]] : sensors.slice(0, MOST_NAMED).map(id => ['sensor', id]))]),
  explain: ({name, response}, sensors, from, to) => get('api/explain', [...Object.entries({network: name, response, from, to}), ...sensors.map(id => ['sensor', id])]),
  command: command => ask('api/commands', {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(command)}),
  async field({name, response}, quantile, time) {
    const {features, terms, ...rest} = await get('api/field', {network: name, response, quantile, time: iso(time)});
    const filled = term =>
      term.scope === 'local' ? {...term, values: features.map(one => one.properties[term.name])} : term;
    return {...rest, terms: terms.map(filled), sensors: features.map(one => [one.id, ...one.geometry.coordinates])};
  },
  follow(onTick, onLoss) {
    const updates = new EventSource('api/updates');
    updates.addEventListener('tick', tick => onTick(JSON.parse(tick.data)));
    updates.onerror = () => {
      // The browser gives up for good on an error status, such as a proxy sends during a restart.
      updates.close();
      onLoss();
      setTimeout(() => this.follow(onTick, onLoss), 3000);
    };
  },
};

const report = document.getElementById('report');

export const source = report ? stored(JSON.parse(report.textContent)) : live;
