import { z } from 'zod';

export const modelCheckSchema = z.object({
  plausible: z
    .boolean()
    .describe('False when the items do not fit the model, so the expected error is not to be trusted.'),
  pValue: z.number(),
  message: z.string(),
  outliers: z
    .array(z.object({ item: z.string(), pValue: z.number(), features: z.array(z.string()) }))
    .describe('The items at fault, worst first, each with the features at fault.'),
});
export type ModelCheck = z.infer<typeof modelCheckSchema>;

export const parameterPosteriorSchema = z.object({
  name: z.string(),
  mean: z.number(),
  sd: z.number(),
  low: z.number().describe('The 2.5% quantile.'),
  high: z.number().describe('The 97.5% quantile.'),
  values: z.array(z.number()),
  probabilities: z.array(z.number()),
});
export type ParameterPosterior = z.infer<typeof parameterPosteriorSchema>;

export const clusteringSchema = z.object({
  labels: z
    .array(z.int())
    .describe('The clustered rows in order; clusters are numbered from 1 by first appearance.'),
  expectedError: z
    .number()
    .nullable()
    .describe('Posterior expected share of misclustered items; null when it was not computed.'),
  exact: z.boolean(),
  warnings: z.array(z.string()),
  method: z.string(),
  model: z.string(),
  items: z.array(z.string()).describe('The name of each clustered row.'),
  features: z.array(z.string()),
  sizes: z.array(z.int()).describe('How many items each cluster of `labels` holds.'),
  expectedErrorStandardError: z.number().optional().describe('Monte Carlo standard error, when not exact.'),
  misplacedProbabilities: z
    .array(z.number())
    .optional()
    .describe('For each item, the probability that it is misplaced.'),
  coClustering: z
    .object({
      rows: z.array(z.int()).describe('Indices into `labels`: all of them, or a spread when there are many.'),
      probabilities: z.array(z.array(z.number())),
    })
    .optional()
    .describe('For each pair of items, the probability that they share a cluster.'),
  clusterCounts: z
    .array(z.object({ count: z.int(), probability: z.number() }))
    .optional()
    .describe('The posterior of the number of clusters, when it was not given.'),
  map: z
    .object({ labels: z.array(z.int()), probability: z.number().nullable(), expectedError: z.number() })
    .optional()
    .describe('The most probable partition.'),
  parameters: z
    .array(parameterPosteriorSchema)
    .optional()
    .describe("The posterior of the model's parameters."),
  modelCheck: modelCheckSchema.optional(),
  outliers: z
    .array(z.object({ item: z.string(), probability: z.number(), features: z.array(z.string()) }))
    .optional()
    .describe(
      'The items that probably belong to no group, with the features at fault. Each still has a label. Absent for a model that has no place for them.',
    ),
  alternative: z
    .object({
      labels: z.array(z.int()),
      probability: z.number().describe('Of its number of clusters.'),
      expectedError: z.number(),
    })
    .optional()
    .describe('The best grouping into the next most likely number of clusters, when the number is unsure.'),
});
export type Clustering = z.infer<typeof clusteringSchema>;
