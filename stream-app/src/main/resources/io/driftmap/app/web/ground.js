// The sensors' places on a flat map, in any coordinates.

const RADIANS = Math.PI / 180;
const mercator = lat => Math.asinh(Math.tan(Math.max(-85, Math.min(85, lat)) * RADIANS)) / RADIANS;

/** A projection of a field's sensors, with its margin: the usual distance between them. */
export function groundOf({geographic, sensors}) {
  const total = part => sensors.reduce((sum, [, x]) => sum + part(x * RADIANS), 0);
  const meridian = Math.atan2(total(Math.sin), total(Math.cos)) / RADIANS;
  // Longitudes are counted from the network's middle, so that it may lie across the date line.
  const project = (x, y) => (geographic ? [x - 360 * Math.round((x - meridian) / 360), mercator(y)] : [x, y]);
  const points = sensors.map(([, x, y]) => project(x, y));
  const edge = (axis, pick) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]);
  const [west, east, south, north] = [edge(0, Math.min), edge(0, Math.max), edge(1, Math.min), edge(1, Math.max)];
  const extent = Math.max(east - west, north - south) || 0.01;
  const margin = extent * Math.max(0.012, Math.min(0.12, 0.8 / Math.sqrt(points.length)));
  const box = {west: west - margin, east: east + margin, south: south - margin, north: north + margin};
  const latLng = ([x, y]) =>
    geographic
      ? [Math.atan(Math.sinh(y * RADIANS)) / RADIANS, x]
      : [(y - south) / extent * 256, (x - west) / extent * 256];
  return {project, points, margin, box, latLng};
}

/** A soft wash of the sensors' colours over the ground near them. */
export function wash({points, margin, box}, colours) {
  const cell = Math.max(box.east - box.west, box.north - box.south) / 240;
  const [width, height] = [box.east - box.west, box.north - box.south].map(side => Math.ceil(side / cell));
  const sums = new Float32Array(4 * width * height);
  const nearest = new Float32Array(width * height).fill(1);
  const reach = 1.9 * margin / cell;
  points.forEach(([x, y], at) => {
    const [column, row] = [(x - box.west) / cell, (box.north - y) / cell];
    for (let r = Math.max(0, Math.ceil(row - reach)); r < Math.min(height, row + reach); r++) {
      for (let c = Math.max(0, Math.ceil(column - reach)); c < Math.min(width, column + reach); c++) {
        const far = ((r - row) ** 2 + (c - column) ** 2) / reach ** 2;
        const weight = far < 1 ? (1 - far) ** 6 : 0;
        const pixel = r * width + c;
        for (let part = 0; part < 3; part++) sums[4 * pixel + part] += weight * colours[at][part];
        sums[4 * pixel + 3] += weight;
        nearest[pixel] = Math.min(nearest[pixel], far);
      }
    }
  });
  const image = new ImageData(width, height);
  nearest.forEach((far, pixel) => {
    const border = Math.min(pixel % width, width - 1 - pixel % width, pixel / width, height - pixel / width);
    for (let part = 0; part < 3; part++) image.data[4 * pixel + part] = sums[4 * pixel + part] / sums[4 * pixel + 3];
    image.data[4 * pixel + 3] = 190 * Math.min(1, 2.2 * (1 - Math.sqrt(far)) ** 1.5) * Math.min(1, 2.2 * border / reach);
  });
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

/** Each sensor's links to its k nearest, as pairs of indices. */
export function neighbours({geographic, sensors}, k) {
  const sphere = (x, y) => [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
  const sorted = sensors
    .map(([, x, y], index) => ({index, at: geographic ? sphere(x * RADIANS, y * RADIANS) : [x, y, 0]}))
    .sort((a, b) => a.at[0] - b.at[0]);
  return sorted.flatMap(({index, at}, place) => {
    const best = [];
    for (const step of [1, -1]) {
      for (let next = place + step; sorted[next]; next += step) {
        const other = sorted[next];
        const bound = best.length < k ? Infinity : best[k - 1].distance;
        if ((other.at[0] - at[0]) ** 2 >= bound) break;
        const distance = (other.at[0] - at[0]) ** 2 + (other.at[1] - at[1]) ** 2 + (other.at[2] - at[2]) ** 2;
        if (distance > 0 && distance < bound) {
          best.push({distance, index: other.index});
          best.sort((a, b) => a.distance - b.distance).splice(k);
        }
      }
    }
    return best.map(other => [index, other.index]);
  });
}
