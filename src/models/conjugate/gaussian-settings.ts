import { z } from 'zod';

const matrixSchema = z.union([
  z.number().positive(),
  z.array(z.number().positive()),
  z.array(z.array(z.number())),
]);

const classSchema = z
  .strictObject({
    mean: z
      .union([z.number(), z.array(z.number())])
      .optional()
      .describe('The mean, or its prior mean m: a number for each column, or one for all. 0 when left out.'),
    covariance: matrixSchema
      .optional()
      .describe(
        'The covariance Σ, when it is known: a multiple of the identity, a diagonal, or a full matrix. ' +
          'When left out, Σ is inverse-Wishart.',
      ),
    nu: z
      .number()
      .positive()
      .optional()
      .describe(
        'ν: the mean is random, with covariance Σ/ν. When left out, the mean is known if `covariance` is given; ' +
          'otherwise ν = 1.',
      ),
    kappa: z
      .number()
      .positive()
      .optional()
      .describe(
        'κ, the degrees of freedom of the inverse-Wishart law: above d − 1, and d + 2 when left out.',
      ),
    psi: matrixSchema
      .optional()
      .describe(
        'Ψ, the scale of the inverse-Wishart law, written like `covariance`. The identity when left out.',
      ),
  })
  .refine(({ covariance, kappa, psi }) => covariance === undefined || (kappa ?? psi) === undefined, {
    error: 'kappa and psi describe an unknown covariance, so they cannot stand beside covariance',
  });

export const gaussianSettingsSchema = z.array(classSchema).min(1);
export type GaussianSettings = z.infer<typeof gaussianSettingsSchema>;
