/** The tasks of the granular study. */
import { mismatchError } from '../../clustering/cost.js';
import { ROBUST_METHODS, type RobustMethod } from '../../clustering/methods.js';
import { chooseState, errorTable, type RobustOptions } from '../../clustering/robust/choose.js';
import type { State } from '../../clustering/robust/grid.js';
import { bayesPartition } from '../../clustering/solve.js';
import type { Variables } from '../../emulsion/formula.js';
import { discreteLikelihood } from '../../models/discrete/prior.js';
import { paperPrior } from '../../models/discrete/tgrain-paper.js';
import { type Random, randomStream } from '../../numeric/random.js';
import { type ImagingStages, measuredSet } from '../measured-set.js';
import { type LabelledSet, scoreRival, type StudyRival } from '../rival-scores.js';
import type { Score, SetScores } from '../scores.js';

export type GranularMethod = 'ibr' | RobustMethod | StudyRival;
export type RobustChoices = Partial<Record<RobustMethod, { state: State; message: string }>>;

export interface GranularJob {
  seed: number;
  /** Names the random streams, so that no two conditions share an image. */
  condition: string;
  stages: ImagingStages;
  sizes: number[];
  methods: readonly GranularMethod[];
  robust: RobustChoices;
  sets: { set: number; state: Variables }[];
}

export interface GranularSet extends LabelledSet {
  state: Variables;
  scores: SetScores;
}

/** The states that minimax and MCBR assume under the paper's prior. */
export function chooseRobustStates(options: RobustOptions): RobustChoices {
  const table = errorTable(paperPrior(), options);
  return Object.fromEntries(
    ROBUST_METHODS.map((method) => [method, chooseState(method, paperPrior(), table)]),
  );
}

async function score(
  method: GranularMethod,
  set: LabelledSet,
  { sizes, robust }: GranularJob,
  random: Random,
): Promise<Score> {
  if (method !== 'ibr' && method !== 'minimax' && method !== 'mcbr')
    return scoreRival(method, set, { random });
  const assumed = method === 'ibr' ? undefined : robust[method];
  const prior = assumed ? { ...paperPrior(), states: [assumed.state] } : paperPrior();
  const { labels, expectedError } = bayesPartition(discreteLikelihood(prior, set.rows), { sizes });
  return { error: mismatchError(labels, set.truth), predictedError: assumed ? null : expectedError };
}

/** Renders each set, measures x from its pixels, and clusters it by every method. */
export async function scoreGranularSets(job: GranularJob): Promise<GranularSet[]> {
  const { seed, condition, stages, sizes, methods } = job;
  const outcomes: GranularSet[] = [];
  for (const { set, state } of job.sets) {
    const streamFor = (use: string): Random => randomStream(seed, 'granular', condition, set, use);
    const { images, truth } = await measuredSet(stages, state, sizes, streamFor('images'));
    const rows = images.map(({ x }) => {
      if (x === null) throw new Error('A rendered image has no grains.');
      return x;
    });
    const scores: SetScores = {};
    for (const method of methods)
      scores[method] = await score(method, { rows, truth }, job, streamFor(method));
    outcomes.push({ state, rows, truth, scores });
  }
  return outcomes;
}
