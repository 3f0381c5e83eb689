// Why the period that the charts show raised no alert.

import {visible} from './charts.js';
import {byId, el} from './dom.js';
import {facts} from './focus.js';
import {source} from './source.js';
import {figure, local, moment, ms, withUnit} from './words.js';

/** More would not fit an address. */
const MOST_NAMED = 200;

const iso = time => new Date(time).toISOString().replace('.000', '');

const quoted = word => `'${word.replaceAll("'", "'\\''")}'`;

let shown = null;

/** The steps that are in view, up to the end of the last. */
function period({series}) {
  const [first, last] = visible();
  const times = series.times.map(ms);
  const steps = [...times.keys()].filter(at => times[at] >= first && times[at] <= last);
  const length = times.reduce((least, time, at) => (at > 0 ? Math.min(least, time - times[at - 1]) : least), Infinity);
  return steps.length && length < Infinity ? {steps, from: times[steps[0]], to: times[steps.at(-1)] + length} : {steps, from: Math.floor(first), to: Math.ceil(last)};
}

/** A report has no detector, so it has only the first two figures. */
function fromSeries({series}, steps) {
  const both = steps.filter(at => series.expected[at] !== null);
  const mean = column => (both.length ? both.reduce((sum, at) => sum + column[at], 0) / both.length : null);
  return {observed: mean(series.observed), expected: mean(series.expected), evidence: null, detectable: null};
}

async function explain() {
  const asked = shown;
  const {network, sensors} = asked;
  const {steps, from, to} = period(asked);
  const title = el('h3', {}, `From ${moment(from)} to ${moment(to)}`);
  const options = [`--from ${iso(from)} --to ${iso(to)} --network=${quoted(network.name)} --response=${quoted(network.response)}`, sensors.length > 0 && `--sensors=${quoted(sensors.join(','))}`];
  const command = el('p', {class: 'none'}, source.live ? 'For the setting that would have reported it: ' : 'For the evidence, the cause and the setting: ',
    el('code', {}, `driftmap explain ${source.live ? '' : 'FILE '}-c CONFIG ${options.filter(Boolean).join(' ')}`));
  const show = (...parts) => shown?.key === asked.key && byId('why').replaceChildren(title, ...parts.filter(Boolean));
  byId('explain').disabled = true;
  try {
    if (source.live && sensors.length > MOST_NAMED) throw new Error('the page cannot name so many sensors');
    show(el('p', {}, 'Replaying the readings…'));
    const answer = source.live ? await source.explain(network, sensors, iso(from), iso(to)) : fromSeries(asked, steps);
    const value = (name, number) => number !== null && [name, withUnit(figure(number, name === 'Least step reported' ? 0 : Math.abs(answer.observed - answer.expected)))];
    show(facts([
      value('Observed', answer.observed), value('Expected', answer.expected),
      answer.evidence !== null && ['Evidence', `${figure(answer.evidence)} of ${figure(answer.needed)} needed`], value('Least step reported', answer.detectable),
    ]), answer.summary && el('p', {}, local(answer.summary)), !answer.alerted && command);
  } catch (error) {
    show(el('p', {}, `No answer: ${error.message}.`), command);
  } finally {
    byId('explain').disabled = false;
  }
}

/** Says whose series the charts show. An answer about others is taken away. */
export function offerExplanation(network, sensors, series) {
  const key = JSON.stringify([network.name, network.response, sensors]);
  if (key !== shown?.key) byId('why').replaceChildren();
  shown = {key, network, sensors, series};
}

byId('explain').onclick = explain;
