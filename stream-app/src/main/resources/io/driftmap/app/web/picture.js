// A small still map.

import {el} from './dom.js';
import {groundOf, wash} from './ground.js';
import {css} from './scale.js';

export function picture(field, colours, caption, outline) {
  const ground = groundOf(field);
  const {west, east, south, north} = ground.box;
  const zoom = 480 / Math.max(east - west, north - south);
  const size = {width: Math.round((east - west) * zoom), height: Math.round((north - south) * zoom)};
  const canvas = el('canvas', {class: 'picture', role: 'img', 'aria-label': caption, ...size});
  const pen = canvas.getContext('2d');
  const pixel = ([x, y]) => [(x - west) * zoom, (north - y) * zoom];
  pen.drawImage(wash(ground, colours), 0, 0, size.width, size.height);
  pen.strokeStyle = '#3d4959';
  ground.points.forEach((point, at) => {
    pen.beginPath();
    pen.arc(...pixel(point), Math.max(1.5, Math.min(9, 70 / Math.sqrt(colours.length))), 0, 2 * Math.PI);
    pen.fillStyle = css(colours[at]);
    pen.fill();
    if (colours.length < 1000) pen.stroke();
  });
  pen.lineWidth = 3;
  for (const ring of outline?.coordinates.flat() ?? []) {
    pen.beginPath();
    ring.forEach(corner => pen.lineTo(...pixel(ground.project(...corner))));
    pen.stroke();
  }
  return el('figure', {}, canvas, el('figcaption', {}, caption));
}
