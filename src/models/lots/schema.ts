import { z } from 'zod';
import { choleskyOf } from '../../numeric/dense.js';

const matrixSchema = z.array(z.array(z.number()));

function isCovariance(matrix: number[][], size: number): boolean {
  if (matrix.length !== size || matrix.some((row) => row.length !== size)) return false;
  const isSymmetric = matrix.every((row, i) =>
    row.every((value, j) => Math.abs(value - matrix[j][i]) <= 1e-6 * Math.sqrt(matrix[i][i] * matrix[j][j])),
  );
  return isSymmetric && Number.isFinite(choleskyOf(matrix).logDeterminant);
}

/** What is learnt from reference lots. Vectors and matrices are in the order of the model's features. */
export const lotStatisticsSchema = z
  .strictObject({
    lotCount: z.int().min(1).describe('The reference lots.'),
    imageCount: z.int().min(2).describe('Their images, in all.'),
    mean: z.array(z.number()).min(1).describe("The mean of the lots' means."),
    within: matrixSchema.describe(
      'The covariance between images of one lot that hold `typicalGrains` grains.',
    ),
    between: matrixSchema.describe("The covariance of a new lot's mean about `mean`."),
    typicalGrains: z
      .number()
      .min(1)
      .nullable()
      .describe("The median image's whole grains; null when unknown."),
    countingShare: z
      .number()
      .min(0)
      .max(1)
      .describe('The share of `within` that is inversely proportional to the number of grains.'),
  })
  .refine(
    ({ mean, within, between }) => isCovariance(within, mean.length) && isCovariance(between, mean.length),
    {
      error: 'within and between must be symmetric, positive definite and as wide as mean is long',
    },
  )
  .refine(({ lotCount, imageCount }) => imageCount > lotCount, { error: 'imageCount must exceed lotCount' });
export type LotStatistics = z.infer<typeof lotStatisticsSchema>;
