import { BATCH_COLUMNS } from '../../../src/models/batches/model.js';
import { tableOf } from '../../clustering/helpers.js';

/** The core features of an image of well-outlined grains, `pixels` wide. */
export function imageRow(
  random,
  diameter,
  { aspect = 1.1, grains = 100, pixels = 30, fines = 0, scatter = 0.02, angularity = 0, doubt = 0.05 } = {},
) {
  const errors = [0.15, 0.7, 0.1, 0.1, 0.02, 0.01].map((sd) => sd / Math.sqrt(grains));
  const means = [
    Math.log(diameter) + scatter * random.normal(),
    -1.7,
    fines,
    Math.log(aspect),
    angularity,
    0.01,
  ];
  const traits = means.map((value, trait) => value + errors[trait] * random.normal());
  return [...traits, ...errors, grains, Math.log1p(20 / pixels), doubt, 0.1];
}

export function lotRows(random, count, diameter, options) {
  return Array.from({ length: count }, () => imageRow(random, diameter, options));
}

export const coreTable = (rows) => tableOf(rows, BATCH_COLUMNS);
