import { z } from 'zod';
import { isCovariance } from '../../numeric/dense.js';

const matrixSchema = z.array(z.array(z.number()));

function fits(matrix: number[][], size: number): boolean {
  return [matrix, ...matrix].every(({ length }) => length === size) && isCovariance(matrix);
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
  .refine(({ mean, within, between }) => [within, between].every((matrix) => fits(matrix, mean.length)), {
    error: 'within and between must be symmetric, positive definite and as wide as mean is long',
  })
  .refine(({ lotCount, imageCount }) => imageCount > lotCount, { error: 'imageCount must exceed lotCount' });
export type LotStatistics = z.infer<typeof lotStatisticsSchema>;
