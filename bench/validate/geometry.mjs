/** Discs and rectangles at least 30 pixels wide, at any angle and offset, against their exact measures. */
import { fileURLToPath } from 'node:url';
import { measureGrains } from '../../dist/grains/measure.js';
import { quantile } from '../../dist/numeric/quantiles.js';
import { randomStream } from '../../dist/numeric/random.js';
import { mean } from '../../dist/numeric/statistics.js';
import { printTable } from '../harness.mjs';

const SHAPES_OF_EACH_KIND = 2000;
/** For the 99th percentile. The worst shapes lie along the pixel grid, where a mask cannot show a width to within a pixel. */
const TOLERANCES = { area: 0.01, perimeter: 0.02, feretMax: 0.02, feretMin: 0.02 };
const LABELS = { area: 'area', perimeter: 'perimeter', feretMax: 'greatest Feret', feretMin: 'least Feret' };

/** From 30 to 120 pixels, evenly in the logarithm, so that the hard narrow shapes are well represented. */
const drawWidth = (random) => 30 * 4 ** random.uniform();

function disc(random) {
  const width = drawWidth(random);
  return {
    inside: (x, y) => x * x + y * y <= width ** 2 / 4,
    exact: { area: (Math.PI * width ** 2) / 4, perimeter: Math.PI * width, feretMax: width, feretMin: width },
  };
}

function rectangle(random) {
  const width = drawWidth(random);
  const length = width * 5 ** random.uniform();
  const angle = Math.PI * random.uniform();
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    inside: (x, y) => Math.abs(x * cos + y * sin) <= width / 2 && Math.abs(y * cos - x * sin) <= length / 2,
    exact: {
      area: width * length,
      perimeter: 2 * (width + length),
      feretMax: Math.hypot(width, length),
      feretMin: width,
    },
  };
}

/** A pixel belongs to the shape when its centre does. */
function measure({ inside, exact }, random) {
  const side = Math.ceil(exact.feretMax) + 4;
  const [centreX, centreY] = [side / 2 - random.uniform(), side / 2 - random.uniform()];
  const data = new Uint16Array(side * side);
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) data[y * side + x] = inside(x - centreX, y - centreY);
  }
  const field = { x: 0, y: 0, width: side, height: side };
  return measureGrains({ width: side, height: side, data, count: 1 }, { field, excluded: [] }).grains[0];
}

const percent = (share) => `${(100 * share).toFixed(2)}%`;

function figuresOf(kind, drawShape) {
  const random = randomStream(1, 'geometry', kind);
  const shapes = Array.from({ length: SHAPES_OF_EACH_KIND }, () => drawShape(random));
  const grains = shapes.map((shape) => measure(shape, random));
  const errorFigures = Object.entries(TOLERANCES).map(([key, tolerance]) => {
    const errors = grains.map((grain, i) => Math.abs(grain[key] / shapes[i].exact[key] - 1));
    const over = errors.filter((error) => error > tolerance).length;
    return {
      figure: `${kind}: ${LABELS[key]} error, mean / 99th percentile / worst`,
      value:
        [mean(errors), quantile(errors, 0.99), Math.max(...errors)].map(percent).join(' / ') +
        (over > 0 ? ` (${over} of ${errors.length} over)` : ''),
      target: `99% ≤ ${100 * tolerance}%`,
      met: quantile(errors, 0.99) <= tolerance,
    };
  });
  const roundest = Math.max(...grains.map(({ circularity }) => circularity));
  return [
    ...errorFigures,
    { figure: `${kind}: highest circularity`, value: roundest.toFixed(5), target: '≤ 1', met: roundest <= 1 },
  ];
}

export default async function geometry() {
  return [...figuresOf('discs', disc), ...figuresOf('rectangles', rectangle)];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) printTable('Geometry', await geometry());
