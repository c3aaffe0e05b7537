/** The model file that `granulo fit` writes. */
import { z } from 'zod';
import { LIMITS } from '../../limits.js';
import { BATCH_COLUMNS, batchesModel } from '../batches/model.js';
import { batchPriorSchema } from '../batches/prior.js';
import { discretePriorModel } from '../discrete/prior.js';
import { learntLawSchema, learntPrior, type Polynomials } from '../learnt/law.js';
import { lotsModel } from '../lots/model.js';
import { lotStatisticsSchema } from '../lots/schema.js';
import type { Model } from '../types.js';
import { checkTable, headerSchema, unitFaults } from './header.js';

const recipeModelSchema = headerSchema.extend({
  kind: z.literal('recipe').describe('Learnt from images rendered by a recipe.'),
  origin: z.object({
    seed: z.int(),
    images: z.int().describe('Images rendered of each class.'),
    recipe: z.record(z.string(), z.unknown()).describe('The generate stage.'),
  }),
  parameters: z
    .array(z.object({ name: z.string(), values: z.array(z.number()).min(1) }))
    .describe(
      'The uncertainty class: every combination of these values is a state, and all are equally likely.',
    ),
  classes: z.array(learntLawSchema.extend({ name: z.string() })).min(1),
});
type RecipeModel = z.infer<typeof recipeModelSchema>;

const lotsModelSchema = headerSchema.extend({
  kind: z.literal('lots').describe('Learnt from images of reference lots.'),
  origin: z.object({
    images: z.array(z.object({ name: z.string(), lot: z.string(), sha256: z.string().nullable() })),
  }),
  statistics: lotStatisticsSchema,
  prior: batchPriorSchema.optional().describe('Of the batches model, when that is what was learnt.'),
});

function lotsFaults({ features, statistics, prior }: z.infer<typeof lotsModelSchema>): string[] {
  if (prior && features.some(({ name }, i) => name !== BATCH_COLUMNS[i]))
    return ['the prior does not match the features'];
  return statistics.mean.length === features.length ? [] : ['the statistics do not match the features'];
}

function recipeFaults({ features, parameters, classes }: RecipeModel): string[] {
  const isTable = (rows: number[][], height: number, width: number): boolean =>
    rows.length === height && rows.every((row) => row.length === width);
  const fits = ({ terms, coefficients }: Polynomials): boolean =>
    isTable(terms, terms.length, parameters.length) && isTable(coefficients, features.length, terms.length);
  const faults = classes
    .filter(
      ({ mean, logSd, correlation }) =>
        !(fits(mean) && fits(logSd) && isTable(correlation, features.length, features.length)),
    )
    .map(({ name }) => `the numbers of ${name} do not match the features and parameters`);
  const states = parameters.reduce((count, { values }) => count * values.length, 1);
  return states > LIMITS.modelStates ? [`it has more than ${LIMITS.modelStates} states`] : faults;
}

export const modelFileSchema = z
  .discriminatedUnion('kind', [recipeModelSchema, lotsModelSchema])
  .superRefine((file, context) => {
    for (const message of [
      ...unitFaults(file),
      ...(file.kind === 'recipe' ? recipeFaults(file) : lotsFaults(file)),
    ]) {
      context.addIssue({ code: 'custom', message });
    }
  });
export type ModelFile = z.infer<typeof modelFileSchema>;

export function modelFromFile(file: ModelFile): Model {
  const { name } = file;
  const columns = file.features.map((feature) => feature.name);
  const accept: Model['accept'] = (table) => checkTable(file, table);
  if (file.kind === 'lots' && file.prior) return { ...batchesModel(name, file.prior), accept };
  if (file.kind === 'lots') return lotsModel({ name, columns, statistics: file.statistics, accept });
  return discretePriorModel({ name, columns, prior: learntPrior(file.parameters, file.classes), accept });
}

/** Far finer than any fit, and coarse enough that machines which round differently mostly write the same file. */
const SIGNIFICANT_DIGITS = 9;

/** Indented JSON, with each list of numbers on one line. */
export function modelFileText(file: ModelFile): string {
  const round = (_: string, value: unknown): unknown =>
    Array.isArray(value)
      ? value.map((cell: unknown) =>
          typeof cell === 'number' ? Number(cell.toPrecision(SIGNIFICANT_DIGITS)) : cell,
        )
      : value;
  const text = JSON.stringify(file, round, 2).replace(/\[\n[-+.,e\d\s]+\]/g, (list) =>
    list.replace(/\s/g, '').replaceAll(',', ', '),
  );
  return `${text}\n`;
}
