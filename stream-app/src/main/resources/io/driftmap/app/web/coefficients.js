// The fitted terms over time, or as a table where there is one fit.

import {BLUE, holderOf, ORANGE, plot} from './charts.js';
import {badge, byId, el, fill} from './dom.js';
import {figure, kind, meaning, ms} from './words.js';

function table(track) {
  const row = term =>
    el('figure', {},
      el('h3', {}, meaning(term.name), badge(term.scope)),
      el('div', {}, `${figure(term.value[0])} ± ${figure(1.96 * term.standardError[0])}`),
      term.scope === 'local' && el('small', {}, `${figure(term.low[0])} to ${figure(term.high[0])} at 90% of the sensors`));
  return [el('h2', {}, 'Coefficients, with 95% intervals'), el('div', {class: 'tiles'}, ...track.terms.map(row))];
}

function chart(term, times, events) {
  const local = values => values.map((value, row) => (term.low[row] === term.high[row] ? null : value));
  const spread = (label, values) => ({label, values: local(values), stroke: ORANGE, dash: [4, 3], width: 1});
  const varies = local(term.low).some(value => value !== null);
  return {
    x: times.map(ms),
    lines: [{label: 'Fitted', values: term.value, stroke: BLUE, width: 2}, ...(varies ? [spread('Low', term.low), spread('High', term.high)] : [])],
    band: {label: '95% interval', lower: term.lower, upper: term.upper},
    marks: events
      .filter(event => event.data.term === term.name && event.data.from !== 'unknown' && kind(event) !== 'incident')
      .map(event => (kind(event) === 'selection' ? {time: ms(event.time), colour: BLUE, label: `Turned ${event.data.to}`} : {time: ms(event.time), label: event.data.recovery ? 'Recovery' : 'Shift'})),
  };
}

export function drawCoefficients(shown, track, events) {
  const card = byId('charts');
  const pending = [];
  const tile = term => {
    const holder = holderOf(meaning(term.name));
    pending.push(() => plot(holder, chart(term, track.times, events)));
    return el('figure', {}, el('h3', {}, meaning(term.name), badge(term.scope)), holder);
  };
  fill(card, [shown, track.quantile, card.clientWidth], () => (track.times.length < 2 ? table(track) : [
    el('h2', {}, 'Coefficients over time'),
    el('div', {class: 'tiles'}, ...track.terms.map(tile)),
    el('small', {}, 'Each point is fitted to a whole window, so these lag a change, and a change at a few sensors hardly moves them. A global term has one value everywhere; a local one varies, with 90% of the sensors between Low and High.'),
  ]));
  pending.forEach(draw => draw());
}
