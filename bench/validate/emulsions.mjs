/** Generated grey emulsions at four times the paper's scale, with grains at any angle, against what was drawn. */
import { renderEmulsion } from '../../dist/emulsion/render.js';
import { generateSettingsSchema } from '../../dist/emulsion/settings.js';
import { micrographOf } from '../../dist/imaging/micrograph.js';
import { weightedPercentiles } from '../../dist/numeric/quantiles.js';
import { randomStream } from '../../dist/numeric/random.js';
import { sum } from '../../dist/numeric/statistics.js';
import { measureImage } from '../../dist/pipeline/measure/image.js';
import { loadPipeline } from '../../dist/pipeline/settings/load.js';
import { percent } from './open.mjs';
import { matchLabels } from './score.mjs';

const IMAGES = 10;
const CLASSED_AREA = 200;
const STATE = { rho: 0.5, theta: 1.9 };
const RECIPE = { magnification: 4, rotation: 180, grey: {} };

function areaD50(grains) {
  const diameters = grains.map(({ area }) => 2 * Math.sqrt(area / Math.PI));
  return weightedPercentiles(
    diameters,
    grains.map(({ area, weight }) => area * weight),
    [0.5],
  )[0];
}

async function compare(emulsion, pipeline) {
  const { values, grains, segmentation } = await measureImage(
    micrographOf(emulsion.picture, pipeline.read),
    pipeline,
  );
  const truth = emulsion.truth();
  const matches = matchLabels(emulsion.labels().data, segmentation.labels().data);
  const shapes = new Map(grains.map(({ label, shape }) => [label, shape]));
  const large = truth.grains.filter(({ r }) => r * r > CLASSED_AREA);
  return {
    xError: Math.max(...values.x.map((value, i) => Math.abs(value / truth.x[i] - 1))),
    grains,
    trueGrains: truth.grains.map(({ r }) => ({ area: r * r, weight: 1 })),
    large: large.length,
    classed: large.filter(({ label, primitive }) => shapes.get(matches.get(label)) === primitive).length,
  };
}

async function figuresOf(name, changes, hasTargets) {
  const pipeline = await loadPipeline();
  const recipe = generateSettingsSchema.parse({ ...RECIPE, ...changes });
  const images = [];
  for (let image = 0; image < (hasTargets ? IMAGES : 2); image++) {
    images.push(
      await compare(renderEmulsion(recipe, image % 2, STATE, randomStream(1, 'validate', image)), pipeline),
    );
  }
  const all = (key) => images.flatMap((image) => image[key]);
  const d50ErrorOf = (grains, trueGrains) => Math.abs(areaD50(grains) / areaD50(trueGrains) - 1);
  const xError = Math.max(...all('xError'));
  const d50Error = d50ErrorOf(all('grains'), all('trueGrains'));
  const d50Errors = images.map(({ grains, trueGrains }) => d50ErrorOf(grains, trueGrains));
  const classed = sum(all('classed')) / sum(all('large'));
  const leastClassed = Math.min(...images.map((image) => image.classed / image.large));
  if (!hasTargets) {
    const value = [xError, d50Error, classed].map((share) => percent(share)).join(' / ');
    return [{ figure: `emulsions, ${name}: x error / D50 error / classed rightly`, value }];
  }
  // The generator keeps grains clear of the frame, so the weights that make up for cut grains only add error here.
  const unweighted = (grains) => grains.map(({ area }) => ({ area, weight: 1 }));
  const plainErrors = images.map(({ grains, trueGrains }) => d50ErrorOf(unweighted(grains), trueGrains));
  const worstD50Error = Math.max(...d50Errors);
  return [
    {
      figure: `emulsions: worst error of any x in any of ${IMAGES} images`,
      value: percent(xError),
      target: '≤ 5%',
      met: xError <= 0.05,
    },
    {
      figure: 'emulsions: area-weighted D50 error, pooled',
      value: percent(d50Error),
      target: '≤ 2%',
      met: d50Error <= 0.02,
    },
    {
      figure: 'emulsions: area-weighted D50 error, worst image',
      value: percent(worstD50Error),
      target: '≤ 2%',
      met: worstD50Error <= 0.02,
    },
    { figure: 'emulsions: the same without the edge correction', value: percent(Math.max(...plainErrors)) },
    {
      figure: `emulsions: grains over ${CLASSED_AREA} pixels classed rightly (worst image)`,
      value: `${percent(classed)} (${percent(leastClassed)})`,
      target: '≥ 95%',
      met: leastClassed >= 0.95,
    },
  ];
}

export default async function emulsions() {
  return [
    ...(await figuresOf('default', {}, true)),
    ...(await figuresOf('10% touching', { touching: 0.1 })),
    ...(await figuresOf('twice the blur and noise', { grey: { blur: 2, noise: 16 } })),
  ];
}
