// Line charts with a band. Those over time share their zoom and their cursor.

import {el} from './dom.js';
import {figure, moment, zone} from './words.js';

export const INK = '#17212f';
export const BLUE = '#2166ac';
export const ORANGE = '#b85c00';

const AXIS = {stroke: '#566274', font: '11px system-ui, sans-serif', grid: {stroke: '#eef1f5', width: 1}, ticks: {show: false}};
const plots = new Map();

/** In milliseconds: all that there is, and the part that is shown, whose end may be Infinity. */
const view = {whole: [0, 1], shown: [-Infinity, Infinity], cursor: null, onPick: () => {}};

export const visible = () => [Math.max(view.whole[0], view.shown[0]), Math.min(view.whole[1], view.shown[1])];

const overTime = () => [...plots.values()].filter(chart => chart.scales.x.time);

export function zoomTo(from, until) {
  view.shown = [from, until >= view.whole[1] ? Infinity : until];
  const [min, max] = visible();
  overTime().forEach(chart => chart.setScale('x', {min, max}));
}

/** Widens or narrows the view, about the map's time if that is in it. */
export function zoomBy(factor) {
  const [from, until] = visible();
  const centre = view.cursor > from && view.cursor <= until ? view.cursor : (from + until) / 2;
  zoomTo(centre - factor * (centre - from), centre + factor * (until - centre));
}

export const setExtent = (from, until) => (view.whole = [from, until]);

export const onPick = listener => (view.onPick = listener);

export function markMapTime(time) {
  view.cursor = time;
  overTime().forEach(chart => chart.redraw(false));
}

function drawMarks(chart, marks) {
  const {ctx, bbox} = chart;
  const unit = devicePixelRatio;
  const place = time => Math.max(bbox.left - 1, Math.min(bbox.left + bbox.width + 1, chart.valToPos(time, 'x', true)));
  ctx.save();
  Object.assign(ctx, {font: `600 ${11 * unit}px system-ui, sans-serif`, textBaseline: 'bottom'});
  const written = [];
  for (const {time, until, label, colour = ORANGE, left} of [...marks, {time: view.cursor, colour: '#56627480'}]) {
    const x = place(time);
    ctx.fillStyle = `${colour.slice(0, 7)}70`;
    if (until) ctx.fillRect(x, bbox.top, place(until) - x, 4 * unit);
    if (x < bbox.left || x > bbox.left + bbox.width) continue;
    ctx.fillStyle = colour;
    ctx.fillRect(x - unit / 2, bbox.top - (label ? 12 * unit : 0), unit, bbox.height + (label ? 12 * unit : 0));
    const width = ctx.measureText(label ?? '').width + 3 * unit;
    const start = left || x + width > ctx.canvas.width ? x - width : x + 3 * unit;
    if (label && written.every(([from, to]) => start > to || start + width < from)) {
      written.push([start, start + width - 3 * unit]);
      ctx.textAlign = 'left';
      ctx.fillText(label, start, bbox.top);
    }
  }
  ctx.restore();
}

/** Arrows move the cursor, + and − zoom, and Enter moves the map. */
function steer(chart, event) {
  const [first, last] = chart.series[0].idxs;
  const move = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  const factor = {'+': 0.5, '=': 0.5, '-': 2}[event.key];
  if (move) {
    const at = Math.max(first, Math.min(last, (chart.cursor.idx ?? (first + last) >> 1) + move * (event.shiftKey ? 10 : 1)));
    chart.setCursor({left: chart.valToPos(chart.data[0][at], 'x'), top: 0});
    event.preventDefault();
  } else if (factor) {
    zoomBy(factor);
  } else if (event.key === 'Enter' && chart.cursor.idx !== null) {
    view.onPick(chart.data[0][chart.cursor.idx]);
  }
}

function timeOptions(marks) {
  const tzDate = time => uPlot.tzDate(new Date(time), zone === 'UTC' ? 'Etc/UTC' : zone);
  const select = chart => {
    const {left, width} = chart.select;
    if (width < 4) return;
    chart.setSelect({left: 0, width: 0}, false);
    zoomTo(chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x'));
  };
  return {
    ms: 1,
    tzDate,
    fmtDate: format => uPlot.fmtDate(format.replace('{M}/{D}', '{D} {MMM}').replace('/{YY}', ' {YYYY}').replace(/\{h\}(:\{mm\})?(:\{ss\})?\{aa\}/, '{HH}:{mm}$2')),
    cursor: {y: false, drag: {setScale: false, dist: 4}, sync: {key: 'time', filters: {pub: type => type.startsWith('mousemove') || type === 'mouseleave'}}},
    hooks: {draw: [chart => drawMarks(chart, marks)], setSelect: [select]},
  };
}

/** The range of what is in view. A band is very wide while little is known, so its extremes may run off the chart. */
function rangeOf(lines, edges, include) {
  return chart => {
    const [first, last] = chart.series[0].idxs ?? [];
    const inView = columns => Float64Array.from(columns.flatMap(values => values.slice(first, (last ?? Infinity) + 1)).filter(Number.isFinite)).sort();
    const [all, limits] = [inView(lines), inView(edges)];
    const cut = limits.length >> 5;
    const ends = [all[0], all.at(-1), limits[cut], limits.at(-1 - cut), ...include].filter(Number.isFinite);
    const [low, high] = ends.length ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
    const pad = (high - low) / 12 || 1;
    return [low >= 0 ? Math.max(0, low - pad) : low - pad, high + pad];
  };
}

/** A reading with a gap on both sides makes no line. */
const alone = (chart, series) => [...chart.data[series].keys()].filter(at => {
  const values = chart.data[series];
  return values[at] !== null && (values[at - 1] ?? null) === null && (values[at + 1] ?? null) === null;
});

/**
 * Draws in a holder that is in the page. A line is {label, values} with uPlot's styles, and a band is
 * {label, lower, upper}. With `marks`, x is time.
 */
export function plot(holder, {x, lines, band, marks, height = 150, include = [], xLabel = 'At'}) {
  for (const [other, old] of plots) {
    if (other === holder || !other.isConnected) {
      old.destroy();
      plots.delete(other);
    }
  }
  const columns = [...lines.map(line => line.values), ...(band ? [band.lower, band.upper] : [])];
  const width = at => (band && band.upper[at] !== null ? band.upper[at] - band.lower[at] : 0);
  const value = (chart, number, series, at) => (at === null ? '' : number === null ? 'none' : figure(number, width(at)));
  const limits = (chart, number, series, at) => (at === null || number === null ? '' : `${figure(number, width(at))} to ${figure(band.upper[at], width(at))}`);
  const edge = {width: 0, points: {show: false}};
  const chart = new uPlot({
    width: holder.clientWidth,
    height,
    padding: [marks ? 16 : 8, 14, 0, 0],
    series: [
      {label: marks ? ' ' : xLabel, class: 'across', value: (own, number) => (number === null ? '' : marks ? moment(number) : figure(number))},
      ...lines.map(({values, ...style}) => ({width: 1.5, value, points: {show: false, filter: alone, size: 3}, ...style})),
      ...(band ? [{...edge, label: band.label, class: 'band', value: limits}, {...edge, class: 'unlisted'}] : []),
    ],
    legend: {markers: {width: 0}},
    bands: band ? [{series: [columns.length, columns.length - 1], fill: `${BLUE}2b`}] : [],
    axes: [{...AXIS, size: 36, space: 48}, {...AXIS, size: 50, space: 22, values: (own, ticks) => ticks.map(tick => String(Number(tick.toPrecision(7))).replace('-', '−'))}],
    scales: {x: {time: Boolean(marks)}, y: {range: rangeOf(columns.slice(0, lines.length), columns.slice(lines.length), include)}},
    ...(marks ? timeOptions(marks) : {cursor: {y: false}}),
  }, [x, ...columns], holder);
  plots.set(holder, chart);
  chart.root.querySelectorAll('.u-marker').forEach((marker, at) => {
    const line = lines[at - 1];
    if (line) marker.style.borderTop = `${line.paths ? '4px dotted' : `2px ${line.dash ? 'dashed' : 'solid'}`} ${line.stroke}`;
  });
  if (!marks) return;
  const [min, max] = visible();
  chart.setScale('x', {min, max});
  chart.over.onclick = event => view.onPick(chart.posToVal(event.offsetX, 'x'));
  chart.over.ondblclick = () => zoomTo(-Infinity, Infinity);
  holder.onkeydown = event => steer(chart, event);
}

export const holderOf = title => el('div', {class: 'plot', tabindex: 0, role: 'group', 'aria-label': `Chart: ${title}. Arrow keys read its values.`, 'data-key': title});
