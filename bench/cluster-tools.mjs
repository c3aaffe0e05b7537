/** What the clustering benchmarks share. */
import { clusterTable } from '../dist/clustering/cluster.js';
import { clusterSettingsSchema } from '../dist/clustering/settings.js';
import { builtInModel } from '../dist/models/registry.js';
import { paperPrior } from '../dist/models/discrete/tgrain-paper.js';
import { dot, factorInPlace } from '../dist/numeric/dense.js';
import { pythonPeer, rPeer } from './harness.mjs';

export function tableOf(rows, columns = rows[0].map((_, i) => `f${i + 1}`), grainCounts = null) {
  return { items: rows.map((_, i) => `row ${i + 1}`), columns, rows, lengthUnit: null, grainCounts };
}

export async function cluster(table, options = {}) {
  const settings = clusterSettingsSchema.parse(options);
  return clusterTable(table, await builtInModel(settings.model, settings), settings, 1);
}

/** Each gives `{labels, seconds}` for each list of rows, or null when the peer is not installed. */
export const PEERS = {
  'k-means': (input, clusters) =>
    pythonPeer('clustering.py', {
      modules: ['sklearn'],
      packages: 'python3-sklearn',
      args: [`${clusters}`],
      input,
    }),
  mclust: (input, clusters) =>
    rPeer('clustering.R', { libraries: ['mclust'], packages: 'r-cran-mclust', args: [`${clusters}`], input }),
};

/** Features drawn from the paper's Gaussian laws, in one random state. */
export function paperSet(sizes, random) {
  const { states } = paperPrior();
  const { classes } = states[random.integer(states.length)];
  const factors = classes.map(({ covariance }) => {
    const factor = Float64Array.from(covariance.flat());
    factorInPlace(factor, covariance.length);
    return factor;
  });
  const truth = sizes.flatMap((size, label) => Array(size).fill(label));
  const rows = truth.map((label) => {
    const noise = classes[label].mean.map(() => random.normal());
    return classes[label].mean.map((mean, i) => mean + dot(factors[label].subarray(4 * i, 5 * i + 1), noise));
  });
  return { table: tableOf(rows, ['x11', 'x21', 'x12', 'x22']), truth };
}
