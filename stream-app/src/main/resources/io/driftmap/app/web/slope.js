// A change of slope, which charts over time hardly show: the response against the term, before and after.

import {BLUE, holderOf, ORANGE, plot} from './charts.js';
import {byId, el, fill} from './dom.js';
import {label, modelled} from './words.js';

function chart(finding, before) {
  const {pivot, level, after} = finding.evidence.scatter;
  const points = [...before.map(([x, y]) => [x, y, null]), ...after.map(([x, y]) => [x, null, y])].sort((a, b) => a[0] - b[0]);
  const dots = (name, column, colour) => ({label: name, values: points.map(point => point[column]), stroke: colour, paths: () => null, points: {show: true, size: 5, width: 0, fill: `${colour}90`}});
  const line = (name, slope, colour, dash) => ({label: name, values: points.map(([x]) => level + slope * (x - pivot)), stroke: colour, width: 2, dash});
  return {
    x: points.map(([x]) => x), xLabel: label(finding.term), height: 240,
    lines: [...(before.length ? [dots('Before', 1, BLUE)] : []), dots('After', 2, ORANGE), line('Expected slope', finding.before, BLUE, [5, 3]), line('New slope', finding.after, ORANGE)],
  };
}

/** A late revision has no readings from before the onset any more, so it borrows those of an earlier finding. */
export function drawSlope({incident, finding}) {
  const card = byId('slope');
  const scatter = finding?.evidence?.scatter;
  const pending = [];
  fill(card, [finding?.event, Boolean(scatter), card.clientWidth], () => {
    if (!scatter?.after.length) return [];
    const earlier = [finding, ...incident.findings].find(one => one.term === finding.term && one.response === finding.response && one.evidence?.scatter?.before.length);
    const own = earlier?.evidence.scatter;
    const shift = own && scatter.level - own.level - finding.before * (scatter.pivot - own.pivot);
    const title = `${modelled(finding.response)} against ${label(finding.term)}, with the other terms taken out`;
    const holder = holderOf(title);
    pending.push(() => plot(holder, chart(finding, own?.before.map(([x, y]) => [x, y + shift]) ?? [])));
    return [el('figure', {}, el('h3', {}, title), holder)];
  });
  pending.forEach(draw => draw());
}
