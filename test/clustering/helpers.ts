import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clusterTable } from '../../src/clustering/cluster.js';
import type { Clustering } from '../../src/clustering/schema.js';
import { clusterSettingsSchema } from '../../src/clustering/settings.js';
import type { FeatureTable } from '../../src/features/types.js';
import { builtInModel } from '../../src/models/registry.js';
import type { GaussianLaw, Model } from '../../src/models/types.js';
import type { Random } from '../../src/numeric/random.js';

export function tableOf(
  rows: number[][],
  columns = rows[0].map((_, i) => `f${i + 1}`),
  grainCounts: number[] | null = null,
): FeatureTable {
  return { items: rows.map((_, i) => `row ${i + 1}`), columns, rows, lengthUnit: null, grainCounts };
}

export async function cluster(table: FeatureTable, options: object = {}, given?: Model): Promise<Clustering> {
  const settings = clusterSettingsSchema.parse(options);
  const model = given ?? (await builtInModel(settings.model, settings));
  if (!model) throw new Error(`No model ${settings.model}`);
  return clusterTable(table, model, settings, 1);
}

/** `count` points about a centre, with independent Gaussian noise. */
export function blob(random: Random, count: number, centre: number[], sd = 1): number[][] {
  return Array.from({ length: count }, () => centre.map((value) => value + sd * random.normal()));
}

export function drawFrom({ mean, covariance }: GaussianLaw, random: Random): number[] {
  const factor = new CholeskyDecomposition(symmetric(covariance)).lowerTriangularMatrix;
  const noise = factor.mmul(Matrix.columnVector(mean.map(() => random.normal())));
  return mean.map((value, i) => value + noise.get(i, 0));
}

function symmetric(covariance: GaussianLaw['covariance']): number[][] {
  return covariance.map((row, i) => row.map((value, j) => (value + covariance[j][i]) / 2));
}

/** Labels for blocks of the given sizes, one after another. */
export function blocks(...sizes: number[]): number[] {
  return sizes.flatMap((size, index) => Array<number>(size).fill(index + 1));
}
