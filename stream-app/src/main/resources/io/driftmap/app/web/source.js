// Where the data comes from: the API, or a report's own copy.
// A field is {time, geographic, sensors: [[id, x, y]], terms: [{name, scope, value, values}]}.

async function get(path, parameters = {}) {
  const response = await fetch(`api/${path}?${new URLSearchParams(parameters)}`);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.json();
}

const live = {
  live: true,
  overview: () => get('networks'),
  network: name => get('network', {name}),
  async field(network, quantile, time) {
    const {features, terms, ...rest} = await get('field', {network, quantile, time});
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

function stored(report) {
  const named = name => report.networks.find(network => network.name === name);
  return {
    live: false,
    overview: async () => report.overview,
    network: async name => named(name),
    async field(name, quantile, time) {
      const network = named(name);
      const frames = network.fields[network.quantiles.findIndex(one => one.quantile === quantile)];
      const at = Math.max(0, frames.findLastIndex(frame => Date.parse(frame.time) <= Date.parse(time)));
      return {...frames[at], sensors: frames.slice(0, at + 1).findLast(frame => frame.sensors).sensors};
    },
  };
}

const report = document.getElementById('report');

export const source = report ? stored(JSON.parse(report.textContent)) : live;
