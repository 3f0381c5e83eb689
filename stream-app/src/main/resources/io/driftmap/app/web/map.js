// The large map.

import {byId, el, figure} from './dom.js';
import {groundOf, neighbours, wash} from './ground.js';
import {css} from './scale.js';

/** Beyond this many, marks are painted and are no longer elements. */
const MOST_ELEMENTS = 3000;

let view = null;

function open(field, overview, key) {
  view?.map.remove();
  const crs = field.geographic ? L.CRS.EPSG3857 : L.CRS.Simple;
  const map = L.map(byId('map'), {crs, zoomSnap: 0, minZoom: field.geographic ? 0 : -2, maxZoom: 22, scrollWheelZoom: false, attributionControl: false, preferCanvas: true});
  const ground = groundOf(field);
  map.fitBounds(corners(ground), {animate: false});
  map.createPane('wash').style.zIndex = 300;
  map.createPane('marks').style.cssText = 'z-index: 450; pointer-events: none';
  if (field.geographic) L.control.scale({imperial: false}).addTo(map);
  if (field.geographic && overview.tiles) {
    L.control.attribution({prefix: false}).addTo(map);
    // Leaflet takes the credit as HTML.
    L.tileLayer(overview.tiles, {attribution: el('span', {}, overview.attribution).innerHTML}).addTo(map);
  }
  const group = () => L.layerGroup().addTo(map);
  view = {key, map, wash: group(), graph: group(), dots: group(), marks: group(), svg: L.svg({pane: 'marks'}), canvas: L.canvas({pane: 'marks'})};
}

const corners = ({box, latLng}) => [latLng([box.west, box.south]), latLng([box.east, box.north])];

const radius = count => Math.max(2, Math.min(8, 65 / Math.sqrt(count), byId('map').clientWidth / 80));

function place(field, graph, k) {
  const layout = JSON.stringify([field.sensors, graph]);
  if (view.layout === layout) return;
  view.layout = layout;
  view.ground = groundOf(field);
  view.places = view.ground.points.map(view.ground.latLng);
  view.graph.clearLayers();
  view.dots.clearLayers();
  if (graph) {
    const lines = neighbours(field, k).map(ends => ends.map(at => view.places[at]));
    view.graph.addLayer(L.polyline(lines, {color: '#566274', weight: 0.6, opacity: 0.45, interactive: false}));
  }
  const style = {radius: radius(view.places.length), color: '#3d4959', weight: view.places.length > 1000 ? 0.3 : 0.8, fillOpacity: 1};
  view.markers = view.places.map((at, index) =>
    L.circleMarker(at, style).bindTooltip(() => el('span', {}, view.describe(index))).addTo(view.dots));
}

function mark(field, event, suspects) {
  view.marks.clearLayers();
  const data = event?.data ?? {};
  const named = new Set(data.sensors ?? (data.sensor ? [data.sensor] : []));
  const size = radius(field.sensors.length);
  const base = {interactive: false, fill: false, renderer: named.size > MOST_ELEMENTS ? view.canvas : view.svg};
  field.sensors.forEach(([id], at) => {
    if (named.has(id)) {
      view.marks.addLayer(L.circleMarker(view.places[at], {...base, className: 'marked', radius: data.sensor ? size + 9 : 1.1 * size, color: '#17212f', weight: data.sensor ? 2 : Math.min(2, size / 3)}));
    }
    if (suspects.has(id)) {
      view.marks.addLayer(L.circleMarker(view.places[at], {...base, className: 'suspect', radius: size + 5, color: '#6b2180', weight: 2, dashArray: '3 3'}));
    }
  });
  if (data.outline) {
    const {project, latLng} = view.ground;
    const shape = data.outline.coordinates.map(rings => rings.map(ring => ring.map(corner => latLng(project(...corner)))));
    view.marks.addLayer(L.polygon(shape, {...base, className: 'outline', color: '#17212f', weight: 2, dashArray: '6 4'}));
  }
}

export function drawMap({network, overview, field, values, scale, graph, event, suspects}) {
  const key = JSON.stringify([network, field.geographic, byId('map').clientWidth]);
  if (view?.key !== key) open(field, overview, key);
  place(field, graph, overview.neighbours);
  const colours = values.map(scale.colour);
  view.describe = at => `${field.sensors[at][0]}: ${figure(values[at])}`;
  view.markers.forEach((marker, at) => marker.setStyle({fillColor: css(colours[at])}));
  const image = wash(view.ground, colours).toDataURL();
  view.wash.clearLayers().addLayer(L.imageOverlay(image, corners(view.ground), {pane: 'wash'}));
  mark(field, event, new Set(suspects.map(one => one.sensor)));
}
