/** The task of the tgrain and robustness studies: render sets, and take each through whole pipelines. */
import { clusterTable } from '../../clustering/cluster.js';
import { mismatchError } from '../../clustering/cost.js';
import type { ClusterSettings } from '../../clustering/settings.js';
import type { Variables } from '../../emulsion/formula.js';
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { stateVariablesOf, valueAt } from '../../emulsion/variables.js';
import type { FeatureTable } from '../../features/types.js';
import { type ModelFile, modelFromFile } from '../../models/file/model-file.js';
import { builtInModel } from '../../models/registry.js';
import type { Model } from '../../models/types.js';
import { randomStream } from '../../numeric/random.js';
import type { ImageValues } from '../../pipeline/measure/records.js';
import { type ImagingStages, measuredSet } from '../measured-set.js';
import type { Score } from '../scores.js';

/** One way of going from pixels to clusters. */
export interface Contender {
  name: string;
  stages: Omit<ImagingStages, 'generate'>;
  cluster: ClusterSettings;
  /** Null when `cluster.model` is built in. */
  modelFile: ModelFile | null;
}

export interface PipelineSetsJob {
  seed: number;
  /** Names the random streams, so that no two conditions, and no fit, share an image. */
  condition: string;
  recipe: GenerateSettings;
  sizes: number[];
  contenders: Contender[];
  sets: number[];
  /** All the sets of the condition, over which the states are spread. */
  count: number;
}

export interface PipelineSet {
  state: Variables;
  /** By contender; absent where an image lacked a feature. `tripped` is null without a model check. */
  scores: Partial<Record<string, Score & { tripped: boolean | null }>>;
}

/** The paper's θ takes ten values, so with 5,000 sets each of its 500 × 10 states is visited once. */
const THETA_STRATA = 10;

/** Expanding a model file to its states takes longer than clustering a set, so each worker does it once. */
const fittedModels = new Map<string, Model>();

async function modelOf({ cluster, modelFile }: Contender): Promise<Model> {
  const key = JSON.stringify([cluster.model, modelFile]);
  const model =
    fittedModels.get(key) ??
    (modelFile ? modelFromFile(modelFile) : await builtInModel(cluster.model, cluster));
  if (!model) throw new Error(`"${cluster.model}" is not a built-in model.`);
  fittedModels.set(key, model);
  return model;
}

function stateOf({ seed, condition, recipe, count }: PipelineSetsJob, set: number): Variables {
  const random = randomStream(seed, condition, 'state', set);
  const [round, rounds] = [set, count].map((sets) => Math.floor(sets / THETA_STRATA));
  const strata = {
    theta: ((set % THETA_STRATA) + random.uniform()) / THETA_STRATA,
    rho: (round + random.uniform()) / rounds,
  };
  // Sets past the last whole round would favour the first strata, so their states are drawn freely.
  const shares: Partial<Variables> = round < rounds ? strata : {};
  return Object.fromEntries(
    stateVariablesOf(recipe).map(([name, variable]) => [
      name,
      valueAt(variable, shares[name] ?? random.uniform()),
    ]),
  );
}

function tableOf(images: ImageValues[]): FeatureTable | null {
  const columns = Object.keys(images[0].features);
  const rows = images.map(({ features }) => columns.map((column) => features[column] ?? NaN));
  if (columns.length === 0 || rows.flat().some(Number.isNaN)) return null;
  const wholeGrains = images.map(
    ({ grainCount, edgeGrainCount }) => (grainCount ?? NaN) - (edgeGrainCount ?? 0),
  );
  const grainCounts = wholeGrains.some(Number.isNaN) ? null : wholeGrains;
  return { items: images.map((_, i) => `${i + 1}`), columns, rows, lengthUnit: 'px', grainCounts };
}

async function scoreSet(job: PipelineSetsJob, set: number): Promise<PipelineSet> {
  const { seed, condition, recipe, sizes } = job;
  const state = stateOf(job, set);
  const measured = new Map<string, Awaited<ReturnType<typeof measuredSet>>>();
  const scores: PipelineSet['scores'] = {};
  for (const contender of job.contenders) {
    const key = JSON.stringify(contender.stages);
    const stages = { ...contender.stages, generate: recipe };
    // The stream starts afresh for each way of measuring, so all see the same pixels.
    const { images, truth } =
      measured.get(key) ??
      (await measuredSet(stages, state, sizes, randomStream(seed, condition, 'images', set)));
    measured.set(key, { images, truth });
    const table = tableOf(images);
    if (table === null) continue;
    const settings = { ...contender.cluster, sizes, clusters: undefined };
    const { labels, expectedError, modelCheck } = await clusterTable(
      table,
      await modelOf(contender),
      settings,
      seed + set,
    );
    const isBayes = settings.method === 'ibr';
    scores[contender.name] = {
      error: mismatchError(labels, truth),
      predictedError: isBayes ? expectedError : null,
      tripped: isBayes && modelCheck ? !modelCheck.plausible : null,
    };
  }
  return { state, scores };
}

export async function scorePipelineSets(job: PipelineSetsJob): Promise<PipelineSet[]> {
  const outcomes: PipelineSet[] = [];
  for (const set of job.sets) outcomes.push(await scoreSet(job, set));
  return outcomes;
}
