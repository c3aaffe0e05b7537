/**
 * How small a grain can be and still be sized, classed and measured: the source of each quantity's least resolution.
 * Usage: node bench/resolution.mjs
 */
import { renderEmulsion } from '../dist/emulsion/render.js';
import { micrographOf } from '../dist/imaging/micrograph.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean } from '../dist/numeric/statistics.js';
import { measureImage } from '../dist/pipeline/measure/image.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { printTable } from './harness.mjs';

const GRAINS = 100;
const DIAMETERS = [3, 4, 5, 6, 8, 10, 12, 14, 16, 20];
/** Grains of this diameter give the values that the smaller ones should have. */
const LARGE = 60;
const CLASS_OF = { rod: 'rod', triangle: 'triangle', hexagon: 'hexagon', disc: 'round' };
const GREY = { background: 60, grain: 180, blur: 0.8, noise: 5, unevenLight: 0 };

/** Grains of one shape and size, cut at half their contrast, so that only the pixels and the blur limit them. */
async function measured(primitive, diameter) {
  const side = Math.ceil(40 * Math.max(diameter, 6) * (diameter === LARGE ? 0.4 : 1));
  const size = { law: 'log-normal', median: (diameter * Math.sqrt(Math.PI)) / 2, sigma: 0 };
  const pipeline = await loadPipeline(undefined, {
    generate: {
      width: side,
      height: side,
      grainCount: diameter === LARGE ? GRAINS / 5 : GRAINS,
      classes: [{ grains: [{ primitive, size }] }],
      rotation: 180,
      grey: GREY,
    },
    read: { infoBar: 0, annotations: false },
    segment: { method: 'mask', polarity: 'bright', level: (GREY.background + GREY.grain) / 2 },
    measure: { frame: 'image', features: ['paper'] },
  });
  const { picture } = renderEmulsion(pipeline.generate, 0, {}, randomStream(1, primitive, diameter));
  return (await measureImage(micrographOf(picture, pipeline.read), pipeline)).grains;
}

const meanOf = (grains, name) => mean(grains.map((grain) => grain[name]));
const percent = (share) => (100 * share).toFixed(0);
const primitives = Object.keys(CLASS_OF);
const large = {};
for (const primitive of primitives) large[primitive] = await measured(primitive, LARGE);

const rows = [];
for (const diameter of DIAMETERS) {
  const row = { diameter };
  const errors = { diameter: [], aspect: [], circularity: [], solidity: [] };
  for (const primitive of primitives) {
    const grains = await measured(primitive, diameter);
    row[CLASS_OF[primitive]] = percent(
      mean(grains.map(({ shape }) => Number(shape === CLASS_OF[primitive]))),
    );
    for (const [name, list] of Object.entries(errors)) {
      const truth = name === 'diameter' ? diameter : meanOf(large[primitive], name);
      list.push(Math.abs(meanOf(grains, name) / truth - 1));
    }
  }
  for (const [name, list] of Object.entries(errors)) row[`${name} error`] = percent(mean(list));
  rows.push(row);
}
printTable('Grains classed rightly (%), and the error of each mean, averaged over the four shapes (%)', rows);
