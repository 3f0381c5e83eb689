// Ties the views to the data and to the user's choices.

import {allowActions} from './actions.js';
import {drawAnalyses} from './analyses.js';
import {markMapTime, onPick, setExtent, zoomBy, zoomTo} from './charts.js';
import {drawCoefficients} from './coefficients.js';
import {byId, el, fill, setText} from './dom.js';
import {offerExplanation} from './explain.js';
import {drawEvent, drawIncident, drawNetwork} from './focus.js';
import {alertLayer, departureLayer, isPainted, layersOf, readingLayer, termLayer} from './layers.js';
import {drawEvents, drawHealth, drawNetworks} from './lists.js';
import {drawMap} from './map.js';
import {drawReadings, faultMark, incidentMarks, muteMark} from './readings.js';
import {chosen, linkTo, subjectOf} from './route.js';
import {scaleOf} from './scale.js';
import {drawSensor, neighboursOf, search} from './sensor.js';
import {drawSlope} from './slope.js';
import {source} from './source.js';
import {brief, configure, count, kind, label, lead, moment, ms, mutes, mutesAt, nameSensors, noteSilences, sensorName, zone} from './words.js';

const NO_NETWORK = {events: [], incidents: [], faults: [], silences: [], sensors: [], quantiles: [], readingTimes: []};

/** A sensor that has been silent for this many windows leaves the map. */
const SILENT_WINDOWS = 3;

/** What the user chose; a time of null follows the latest. */
const choice = {response: null, layer: null, quantile: null, time: null, subject: null, sensor: undefined};
const loaded = {monitor: null, overview: null, network: NO_NETWORK, shown: null, version: null, stale: true, trouble: '', times: [], sensors: []};
const answers = new Map();

/** Asks again only when the question, or the data under it, has changed. */
async function cached(slot, question, ask) {
  const key = JSON.stringify(question);
  if (answers.get(slot)?.key !== key) answers.set(slot, {key, value: await ask()});
  return answers.get(slot).value;
}

function notify(text) {
  byId('notice').hidden = !(loaded.trouble || text);
  setText(byId('notice'), loaded.trouble || text);
}

function situation(summary, subject) {
  if (!loaded.overview.caughtUp) return 'Reading the history from Kafka…';
  if (!summary) return 'No network has closed a hop yet. Publish some readings, for example with driftmap send.';
  if (subject.lost) return 'That event is not among those that are kept here.';
  return summary.state && summary.state !== 'monitoring' ? `${summary.name} is ${summary.state}: ${summary.reason}.` : '';
}

/** Sets the map and the zoom to where the subject shows best. */
function turnTo({incident, finding, event, fault}, now) {
  const [window, hop] = [1000 * loaded.overview.windowSeconds, 1000 * loaded.overview.hopSeconds];
  Object.assign(choice, {layer: null, time: null, quantile: (finding ?? event?.data)?.quantile ?? choice.quantile});
  if (incident) {
    const [onset, end] = [ms(incident.onset), ms(incident.until ?? (incident.id ? now : incident.detected))];
    const raised = ms(finding.time) - 1;
    choice.layer = finding.kind === 'threshold' ? 'reading' : isPainted(finding) ? 'alert' : 'departure';
    if (incident.state !== 'open') choice.time = ['coverage', 'threshold'].includes(finding.kind) ? raised : Math.max(raised, Math.min(ms(finding.onset) + window, (ms(finding.onset) + end) / 2));
    zoomTo(onset - Math.max(window, 0.6 * (end - onset)), end + Math.max(window / 2, (end - onset) / 3));
  } else if (event || fault) {
    choice.time = ms(event?.time ?? fault.from);
    choice.layer = event?.data.term ? `term ${event.data.term}` : null;
    zoomTo(choice.time - 2 * window, Math.max(choice.time, ms(fault?.until ?? 0)) + window);
  } else {
    zoomTo(now - Math.max(3 * window, 100 * hop), Infinity);
  }
}

function offer(id, options, value) {
  fill(byId(id), options, () => options.map(([key, name]) => el('option', {value: key}, name)));
  byId(id).value = value;
}

function drawControls(network, track, layers, key, layer, incident) {
  offer('term', layers, key);
  offer('quantile', network.quantiles.map(one => [one.quantile, String(one.quantile)]), track.quantile);
  byId('level').hidden = network.quantiles.length < 2;
  loaded.times = (key.startsWith('term') ? track.fieldTimes : network.readingTimes).map(ms);
  Object.assign(byId('time'), {max: loaded.times.length - 1, value: loaded.times.indexOf(ms(layer.time)), ariaValueText: moment(layer.time)});
  byId('clock').hidden = loaded.times.length < 2;
  setText(byId('when'), moment(layer.time));
  byId('latest').disabled = choice.time === null;
  const regions = incident?.regions.length > 1 ? incident.regions : [];
  fill(byId('growth'), [incident?.id, regions.map(region => region.time)], () => [
    regions.length > 0 && el('small', {}, 'Its region:'),
    ...regions.map(region => el('button', {type: 'button', value: ms(region.time) - 1, 'data-key': region.time}, `${brief(region.time)}: ${count(region.sensorCount, 'sensor')}`)),
  ]);
}

/** Draws the map at the chosen time, and gives the readings that it shows. */
async function drawAtlas(network, {incident, finding, sensor}, track, field, time) {
  const {overview, shown, sensors} = loaded;
  const hasReadings = network.readingTimes.length > 0;
  const layers = layersOf(track, hasReadings, finding);
  const usual = hasReadings ? 'reading' : `term ${(track.terms.findLast(term => term.scope === 'local') ?? track.terms[0]).name}`;
  const key = layers.some(([one]) => one === choice.layer) ? choice.layer : usual;
  const from = incident && finding.kind !== 'coverage' && time < ms(incident.closed ?? Infinity) ? ms(finding.onset) : time;
  const readings = hasReadings && await cached('readings', [shown, from, time], () => source.readings(network, from, time));
  const regions = incident?.regions.filter((region, at) => at === 0 || ms(region.time) <= time + 1) ?? [];
  const members = regions.at(-1)?.sensors.length && regions.at(-1).extent !== 'network' ? new Set(regions.at(-1).sensors) : null;
  const layer = {
    alert: () => alertLayer(readings, finding),
    departure: () => departureLayer(readings, members),
    reading: () => readingLayer(readings),
  }[key]?.() ?? termLayer(field, track.terms.find(term => `term ${term.name}` === key));
  const present = new Set(layer.sensors.map(([id]) => id));
  const awaited = one => members?.has(one.id) || one.id === sensor || (ms(one.first) <= time && ms(one.last) > time - SILENT_WINDOWS * 1000 * overview.windowSeconds);
  const rules = mutesAt(network.name, time);
  drawControls(network, track, layers, key, layer, incident);
  drawMap({
    network: network.name, overview, sensors, geographic: field.geographic, layer, regions, members, chosen: sensor, event: finding?.event, graph: byId('graph').checked,
    basemap: await cached('basemap', [network.name, Math.round(4 * Math.log2(sensors.length))], () => source.basemap(network.name)),
    silent: network.sensors.filter(one => !present.has(one.id) && awaited(one)).map(one => [one.id, ...one.coordinates]),
    suspects: new Set(network.faults.filter(one => ms(one.from) <= time + 1 && time < ms(one.until ?? Infinity)).map(one => one.sensor)),
    isMuted: id => rules.some(rule => mutes(rule, id)),
  });
  markMapTime(ms(layer.time));
  return readings || null;
}

async function drawSubject(network, subject, track, field, readings, now) {
  const {incident, finding, event, sensor} = subject;
  const shown = [loaded.shown, subject.key, sensor];
  const series = (slot, ids, id) => readings && cached(slot, shown, () => source.series(network, ids, id));
  const muted = applies => mutesAt(network.name, null).filter(applies).map(muteMark);
  if (sensor !== undefined) {
    const around = neighboursOf(sensor, loaded.sensors, field.geographic, loaded.overview.neighbours);
    const marks = [...incidentMarks(subject), ...network.faults.filter(one => one.sensor === sensor).map(faultMark), ...muted(rule => mutes(rule, sensor))];
    const charts = {series: await series('series', [sensor]), neighbours: around.length > 0 && await series('neighbours', around), of: `at ${sensorName(sensor)}`, marks};
    drawSensor(shown, network, subject, around, field, now);
    drawSlope({});
    offerExplanation(network, [sensor], charts.series);
    return drawReadings(shown, charts);
  }
  const marks = [...incidentMarks(subject), ...muted(rule => rule.sensors.length === 0)];
  const ids = finding?.sensors ?? [];
  const of = ids.length === 1 ? `at ${sensorName(ids[0])}` : `median of ${ids.length ? `the ${ids.length}` : 'all'} sensors`;
  const charts = {series: await series('series', ids, incident?.id && finding.event), of, finding, marks};
  if (incident) {
    drawIncident(shown, network, subject, now);
  } else if (event) {
    const at = time => source.field(network, track.quantile, time);
    const raised = track.fieldTimes.map(ms).find(time => time >= ms(event.time)) ?? now;
    const term = kind(event) === 'selection' && track.terms.find(one => one.name === event.data.term);
    marks.push({time: ms(event.time), label: 'Event'});
    drawEvent(shown, network, event, term && {before: await at(ms(event.time) - 1), after: await at(raised), scale: scaleOf(term)});
  } else {
    drawNetwork(shown, network, readings, now);
  }
  drawSlope(subject);
  offerExplanation(network, finding?.extent === 'network' ? [] : ids, charts.series);
  drawReadings(shown, charts);
}

async function load() {
  if (loaded.stale) {
    loaded.stale = false;
    loaded.monitor = await source.overview();
  }
  const {networks} = loaded.monitor;
  const summary = networks.find(one => one.name === chosen().network) ?? networks.find(one => one.openIncidents > 0) ?? networks[0];
  const {responses, windowSeconds, hopSeconds, timeZone} = summary ?? loaded.monitor;
  const open = async wanted => {
    const own = responses.find(one => one.response === wanted) ?? responses[0];
    configure(loaded.overview = {...loaded.monitor, responses, windowSeconds, hopSeconds, timeZone, ...own});
    loaded.shown = [summary?.name, summary?.version, summary?.lastFit, own.response];
    loaded.network = summary ? await cached('network', loaded.shown, () => source.network(summary.name, own.response)) : NO_NETWORK;
  };
  await open(choice.response);
  // A new subject brings its own response with it.
  const {key, finding, fault, event} = subjectOf(loaded.network);
  const about = (finding ?? fault ?? event?.data)?.response;
  if (key !== choice.subject && about) await open(choice.response = about);
  nameSensors(loaded.network.sensors);
  noteSilences(loaded.network.silences);
  allowActions(loaded.monitor, summary);
  return summary;
}

async function draw() {
  const summary = await load();
  const {overview, network, shown} = loaded;
  const subject = subjectOf(network);
  const track = network.quantiles.find(one => one.quantile === choice.quantile) ?? network.quantiles[(network.quantiles.length - 1) >> 1];
  const now = ms(track?.times.at(-1) ?? 0);
  const extent = [Math.min(ms(network.readingTimes[0] ?? now), ms(track?.times[0] ?? now)), now];
  setText(byId('monitor'), overview.monitor === 'driftmap' ? '' : overview.monitor);
  setText(byId('zone'), `Times in ${zone}`);
  byId('page').hidden = !summary && overview.rejected.length === 0;
  byId('now').hidden = byId('history').hidden = overview.hopSeconds === 0;
  offer('response', overview.responses.map(one => [one.response, label(one.response)]), overview.response);
  byId('responses').hidden = overview.responses.length < 2;
  byId('atlas').hidden = byId('charts').hidden = !track;
  // Before the map is drawn, whose width depends on it.
  byId('subject').hidden = !track || (network.readingTimes.length === 0 && !subject.event && subject.sensor === undefined);
  notify(situation(summary, subject));
  drawNetworks(overview.networks, network.name);
  drawEvents(shown, network, subject.incident ? lead(subject.incident).event : chosen().event, extent);
  drawHealth(network.name, overview.rejected, now);
  if (!track) return;
  setExtent(...extent);
  const moved = choice.subject !== subject.key || choice.sensor !== subject.sensor;
  if (choice.subject !== subject.key) turnTo(subject, now);
  Object.assign(choice, {subject: subject.key, sensor: subject.sensor});
  const time = choice.time ?? now;
  const field = await cached('field', [shown, track.quantile, time], () => source.field(network, track.quantile, time));
  loaded.sensors = network.sensors.length ? network.sensors.map(one => [one.id, ...one.coordinates]) : field.sensors;
  await drawSubject(network, subject, track, field, await drawAtlas(network, subject, track, field, time), now);
  drawCoefficients(shown, track, network.events.filter(({data}) => (data.response ?? overview.response) === overview.response));
  drawAnalyses(network.analyses, field);
  if (moved && (chosen().event || chosen().sensor)) byId('subject').focus();
}

let drawing = false;
let again = false;

/** One drawing at a time; what is asked meanwhile makes one more. */
async function redraw() {
  again = true;
  if (drawing) return;
  drawing = true;
  try {
    while (again) {
      again = false;
      await draw();
    }
  } catch (error) {
    loaded.stale = true;
    notify(`The page could not be brought up to date: ${error.message}.`);
    console.error(error);
  } finally {
    drawing = false;
  }
}

function connection(state, word, trouble) {
  byId('link').className = state;
  setText(byId('link'), word);
  const changed = loaded.trouble !== trouble;
  loaded.trouble = trouble;
  return changed;
}

/** The page is live only if the readings are: a replay of last year's is merely connected. */
function isCurrent() {
  const lastFit = loaded.overview?.networks.find(one => one.name === loaded.network.name)?.lastFit;
  return Date.now() - ms(lastFit ?? 0) < 1000 * Math.max(300, 3 * loaded.overview?.hopSeconds);
}

function onTick({version, ready}) {
  const trouble = ready ? '' : 'The monitor is starting, or cannot reach Kafka. What is shown may be out of date.';
  if (connection(ready ? 'live' : 'lost', ready ? (isCurrent() ? 'Live' : 'Connected') : 'Not ready', trouble) || version !== loaded.version || loaded.stale) {
    Object.assign(loaded, {version, stale: true});
    redraw();
  }
}

function onLoss() {
  connection('lost', 'Disconnected', 'The monitor does not answer. This is what it last said; the page keeps trying.');
  notify('');
}

function on(target, type, change = () => {}) {
  target.addEventListener(type, event => {
    change(event.target);
    redraw();
  });
}

on(byId('response'), 'change', select => (choice.response = select.value));
on(byId('term'), 'change', select => (choice.layer = select.value));
on(byId('quantile'), 'change', select => (choice.quantile = Number(select.value)));
on(byId('time'), 'input', slider => (choice.time = slider.value === slider.max ? null : loaded.times[slider.value]));
on(byId('latest'), 'click', () => (choice.time = null));
on(byId('growth'), 'click', button => (choice.time = button.value ? Number(button.value) : choice.time));
on(byId('graph'), 'change');
on(byId('filter'), 'input');
on(byId('kind'), 'change');
on(window, 'hashchange');
on(window, 'resize');
onPick(time => {
  choice.time = Math.round(time);
  redraw();
});
byId('in').onclick = () => zoomBy(0.5);
byId('out').onclick = () => zoomBy(2);
byId('all').onclick = () => zoomTo(-Infinity, Infinity);
byId('search').oninput = ({target}) => {
  target.setCustomValidity('');
  byId('names').replaceChildren(...search(loaded.sensors, target.value).map(id => el('option', {value: sensorName(id)})));
};
byId('search').onchange = ({target}) => {
  if (!target.value.trim()) return;
  const [sensor] = search(loaded.sensors, target.value);
  if (sensor !== undefined) location.hash = linkTo(loaded.network.name, {event: subjectOf(loaded.network).finding?.event, sensor});
  target.setCustomValidity(sensor === undefined ? 'No sensor has that in its name.' : '');
  target.reportValidity();
};

if (source.live) {
  source.follow(onTick, onLoss);
} else {
  connection('', 'Report', '');
  byId('now').classList.add('ranked');
  setText(byId('heading'), 'Incidents, the worst first');
}
redraw();
