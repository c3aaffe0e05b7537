/** How often the 95% intervals of `estimatePrimitives` cover the lot that rendered images were drawn from. */
import { fileURLToPath } from 'node:url';
import { renderEmulsion } from '../../dist/emulsion/render.js';
import { generateSettingsSchema } from '../../dist/emulsion/settings.js';
import { estimatePrimitives } from '../../dist/grains/primitive-estimate.js';
import { randomStream } from '../../dist/numeric/random.js';
import { printTable } from '../harness.mjs';

const IMAGES = 500;
const GRAINS = 150;
const SIDE = 1100;
const LOT = [
  { primitive: 'triangle', share: 0.3, median: 22, sigma: 0.25 },
  { primitive: 'hexagon', share: 0.2, median: 26, sigma: 0.2 },
  { primitive: 'rod', share: 0.5, median: 20, sigma: 0.2 },
];

function truthOf({ share, median, sigma }) {
  const meanDiameter = (2 / Math.sqrt(Math.PI)) * median * Math.exp(sigma ** 2 / 2);
  return { share, meanDiameter, sdDiameter: meanDiameter * Math.sqrt(Math.expm1(sigma ** 2)) };
}

/** The generator gives exact shares, so the counts are drawn here, as a field of view would draw them. */
function drawMask(random) {
  const counts = LOT.map(() => 0);
  for (let grain = 0; grain < GRAINS; grain++) {
    let left = random.uniform();
    counts[LOT.findIndex(({ share }) => (left -= share) < 0)]++;
  }
  const grains = LOT.map(({ primitive, median, sigma }, i) => ({
    primitive,
    share: counts[i] / GRAINS,
    size: { law: 'log-normal', median, sigma },
  }));
  const recipe = { width: SIDE, height: SIDE, grainCount: GRAINS, rotation: 180, classes: [{ grains }] };
  return renderEmulsion(generateSettingsSchema.parse(recipe), 0, {}, random).mask;
}

export default async function primitives() {
  const options = { primitives: LOT.map(({ primitive }) => primitive) };
  const results = Array.from({ length: IMAGES }, (_, image) =>
    estimatePrimitives(drawMask(randomStream(1, 'primitives', image)), options),
  );
  return ['share', 'meanDiameter', 'sdDiameter'].map((key) => {
    const coverages = LOT.map((kind, i) => {
      const truth = truthOf(kind)[key];
      const estimates = results.map((result) => result.primitives[i][key]);
      return estimates.filter(({ low, high }) => low <= truth && truth <= high).length / IMAGES;
    });
    return {
      figure: `coverage of ${key}: triangle / hexagon / rod`,
      value: coverages.map((coverage) => `${(100 * coverage).toFixed(1)}%`).join(' / '),
      target: '92% to 98%',
      met: coverages.every((coverage) => coverage >= 0.92 && coverage <= 0.98),
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) printTable('Primitives', await primitives());
