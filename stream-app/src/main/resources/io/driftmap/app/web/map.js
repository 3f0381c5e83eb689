// The large map.

import {byId, el} from './dom.js';
import {groundOf, neighbours, wash} from './ground.js';
import {NOTABLE, paint} from './marks.js';
import {linkTo} from './route.js';
import {fade, gradient} from './scale.js';
import {count, figure, sensorName} from './words.js';

const REACH_PIXELS = 18;

let view = null;

const corners = ({box, latLng}) => [latLng([box.west, box.south]), latLng([box.east, box.north])];

const where = ({lat, lng}, within) =>
  `${within ? `${within}, ` : ''}${Math.abs(lat).toFixed(2)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lng).toFixed(2)}°${lng < 0 ? 'W' : 'E'}`;

function drawBasemap(map, ground, basemap, geographic) {
  const [west, , east] = basemap.box ?? [0, 0, 0];
  // The server counts longitudes from the network's middle too, but perhaps a turn apart.
  const turns = geographic ? ground.project((west + east) / 2, 0)[0] - (west + east) / 2 : 0;
  const place = ([x, y]) => (geographic ? [y, x + turns] : ground.latLng([x, y]));
  const style = {interactive: false, renderer: L.canvas({pane: 'land', padding: 0.5}), weight: 0.8, smoothFactor: 0.5};
  basemap.land?.forEach(ring => L.polygon(ring.map(place), {...style, color: '#9aa6b5', fillColor: '#f7f6f1', fillOpacity: 1}).addTo(map));
  L.polyline((basemap.lines ?? []).map(line => line.map(place)), {...style, color: '#a79f8e'}).addTo(map);
  return (basemap.labels ?? []).map(([name, ...at]) => ({name, at: place(at)}));
}

function open(key, {sensors, geographic, overview, basemap}) {
  view?.map.remove();
  const crs = geographic ? L.CRS.EPSG3857 : L.CRS.Simple;
  const map = L.map(byId('map'), {crs, zoomSnap: 0, minZoom: geographic ? 0 : -2, maxZoom: 22, scrollWheelZoom: false, attributionControl: false, preferCanvas: true, zoomAnimation: false});
  const ground = groundOf({geographic, sensors});
  map.fitBounds(corners(ground), {animate: false});
  map.setMinZoom(Math.max(map.getMinZoom(), map.getZoom() - 1));
  map.createPane('land').style.zIndex = 150;
  map.createPane('wash').style.zIndex = 300;
  byId('map').classList.toggle('sea', geographic);
  if (geographic) {
    L.control.scale({imperial: false}).addTo(map);
    Object.assign(L.control({position: 'topright'}), {onAdd: () => el('small', {class: 'where'}, where(map.getCenter().wrap(), basemap.within))}).addTo(map);
  }
  if (geographic && overview.tiles) {
    L.control.attribution({prefix: false}).addTo(map);
    // Leaflet takes the credit as HTML.
    L.tileLayer(overview.tiles, {attribution: el('span', {}, overview.attribution).innerHTML}).addTo(map);
  }
  const canvas = map.createPane('marks').appendChild(el('canvas', {}));
  map.getPane('marks').style.cssText = 'z-index: 450; pointer-events: none';
  view = {key, map, ground, canvas, places: drawBasemap(map, ground, basemap, geographic), shapes: L.layerGroup().addTo(map), tip: L.tooltip({direction: 'top', offset: [0, -8]}), marks: [], shown: []};
  map.on('moveend', repaint);
  map.on('mousemove mouseout', hover);
  map.on('click', event => {
    const mark = nearest(event.containerPoint);
    if (mark) location.hash = view.link(mark.id);
  });
}

function repaint() {
  const {map, canvas} = view;
  const {x: width, y: height} = map.getSize();
  Object.assign(canvas, {width: width * devicePixelRatio, height: height * devicePixelRatio});
  canvas.style.cssText = `position: absolute; width: ${width}px; height: ${height}px`;
  L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
  const inView = list => list.map(one => ({...one, ...map.latLngToContainerPoint(one.at)})).filter(({x, y}) => x > 0 && y > 0 && x < width && y < height);
  view.shown = inView(view.marks);
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  paint(pen, view.shown, inView(view.places), Math.max(1.5, Math.min(7, Math.sqrt(width * height / view.shown.length) / 9)));
}

function nearest(point) {
  const distance = mark => Math.hypot(mark.x - point.x, mark.y - point.y);
  return view.shown.reduce((best, mark) => (distance(mark) < (best ? distance(best) : REACH_PIXELS) ? mark : best), null);
}

function hover(event) {
  const mark = event.type === 'mousemove' && nearest(event.containerPoint);
  byId('map').style.cursor = mark ? 'pointer' : '';
  if (mark) view.tip.setLatLng(mark.at).setContent(el('span', {}, el('b', {}, mark.name), ` ${mark.text()}`)).addTo(view.map);
  else view.tip.remove();
}

function colourOf(layer, index) {
  const colour = layer.values[index] !== null && layer.scale.colour(layer.values[index]);
  return layer.faded?.(index) ? fade(colour) : colour;
}

function drawShapes({layer, geographic, overview, graph, regions}, at) {
  view.shapes.clearLayers();
  const valued = layer.sensors.filter((site, index) => layer.values[index] !== null);
  if (valued.length > 0) {
    const ground = {...view.ground, points: valued.map(([, x, y]) => view.ground.project(x, y))};
    const image = wash(ground, layer.sensors.map((site, index) => colourOf(layer, index)).filter(Boolean));
    view.shapes.addLayer(L.imageOverlay(image.toDataURL(), corners(ground), {pane: 'wash', opacity: geographic ? 0.5 : 0.9}));
  }
  if (graph) {
    const lines = neighbours({geographic, sensors: layer.sensors}, overview.neighbours).map(ends => ends.map(end => at(layer.sensors[end].slice(1))));
    view.shapes.addLayer(L.polyline(lines, {color: '#566274', weight: 0.6, opacity: 0.45, interactive: false}));
  }
  regions.filter(region => region.outline).forEach(region => {
    const style = region === regions.at(-1) ? {className: 'outline', weight: 2, dashArray: '6 4'} : {weight: 1, dashArray: '1 4'};
    const shape = region.outline.coordinates.map(rings => rings.map(ring => ring.map(at)));
    view.shapes.addLayer(L.polygon(shape, {interactive: false, fill: false, color: '#17212f', renderer: (view.svg ??= L.svg()), ...style}));
  });
}

function drawLegend({layer, basemap}, marks) {
  const {scale} = layer;
  const ramp = el('i', {});
  ramp.style.background = gradient;
  const detail = scale.high - scale.low;
  const amount = layer.amount ?? (value => figure(value, detail));
  const [low, high] = [scale.low, scale.high].map(amount);
  const [above, below] = layer.sides ?? [`over ${amount(scale.centre + NOTABLE * (scale.high - scale.centre))}`, `under ${amount(scale.centre - NOTABLE * (scale.centre - scale.low))}`];
  const keys = [
    ['▲', above, mark => mark.share > NOTABLE],
    ['▼', below, mark => mark.share < -NOTABLE],
    ['∘', 'faded: not clearly unlike the global value', mark => mark.faded],
    ['◎', 'in the incident', mark => mark.member],
    ['✕', 'silent', mark => mark.silent],
    ['◌', 'suspect', mark => mark.suspect],
    ['□', 'muted', mark => mark.muted],
  ].filter(([, , applies]) => marks.some(applies));
  byId('legend').replaceChildren(
    el('b', {}, layer.title),
    el('span', {class: 'ramp'}, low, ramp, high),
    ...keys.map(([sign, words, applies]) => el('small', {}, `${sign} ${marks.filter(applies).length} ${words}`)),
    ...(basemap.overlayAway ? [el('small', {}, 'The overlay lies elsewhere. It needs the sensors’ own coordinates: longitude, then latitude.')] : []));
  byId('map').ariaLabel = `Map of ${count(marks.length, 'sensor')}. The search box finds any of them.`;
}

/** `sensors` are all that the map must hold, and `silent` those without a value in the layer. */
export function drawMap(scene) {
  const {network, geographic, layer, silent, members, suspects, isMuted, chosen, event} = scene;
  const key = JSON.stringify([network, geographic, byId('map').clientWidth, scene.basemap.box]);
  if (view?.key !== key) open(key, scene);
  const at = ([x, y]) => view.ground.latLng(view.ground.project(x, y));
  const mark = ([id, ...place]) => ({id, at: at(place), name: sensorName(id), member: members?.has(id), suspect: suspects.has(id), muted: isMuted(id), chosen: id === chosen});
  view.link = sensor => linkTo(network, {event, sensor});
  view.marks = [
    ...layer.sensors.map((site, index) => {
      const value = layer.values[index];
      const faded = layer.faded?.(index);
      return {...mark(site), faded, share: value === null || faded ? null : layer.scale.share(value), colour: colourOf(layer, index), text: () => layer.text(index)};
    }),
    ...silent.map(site => ({...mark(site), silent: true, text: () => 'gave no reading'})),
  ];
  drawShapes(scene, at);
  drawLegend(scene, view.marks);
  repaint();
}
