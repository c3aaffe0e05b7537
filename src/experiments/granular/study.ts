/** The paper's section 5.3: ten T-grain images at a time, from pixels to clusters. */
import type { Variables } from '../../emulsion/formula.js';
import { valuesOf } from '../../emulsion/variables.js';
import { loadPipeline } from '../../pipeline/settings/load.js';
import type { ImagingStages } from '../measured-set.js';
import { runSets } from '../run-sets.js';
import { scoreRows } from '../scores.js';
import type { Study, StudyOptions, StudyReport } from '../study.js';
import { granularFigures, granularTable, type SizePair, summariseSets } from './report.js';
import type { GranularMethod, GranularSet, RobustChoices } from './set.js';

const METHODS: readonly GranularMethod[] = [
  'ibr',
  'mcbr',
  'minimax',
  'kmeans',
  'fcm',
  'complete',
  'average',
  'single',
  'em',
  'gibbs',
  'random',
  'coin-flips',
];
const SIZE_PAIRS = [
  [5, 5],
  [6, 4],
];
/** For each pair of sizes: sets of images, and simulated sets for each state of the minimax and MCBR table. */
const QUICK = { sets: 200, tableSets: 100 };
const FULL = { sets: 5000, tableSets: 500 };
const SETS_PER_TASK = 10;
/** Shares no factor with the 500 values of ρ and is near their golden section, so any run of steps covers them evenly. */
const RHO_STRIDE = 309;
/** The paper's scatter plot has a set for each of the smallest values of ρ, at the smallest θ. */
const SCATTER_SETS = 10;

interface Setting {
  stages: ImagingStages;
  rhos: readonly number[];
  thetas: readonly number[];
}

async function paperSetting(): Promise<Setting> {
  const { generate, read, segment, measure } = await loadPipeline('tgrain-paper');
  const [rhos, thetas] = ['rho', 'theta'].map((name) => generate && valuesOf(generate.state[name]));
  if (!generate || !rhos || !thetas)
    throw new Error('The tgrain-paper pipeline has lost its grid of states.');
  return { stages: { generate, read, segment, measure: { ...measure, grains: false } }, rhos, thetas };
}

/** The sets take the values of θ in turn, and 5,000 of them visit each state once. */
export function stateOfSet(set: number, { rhos, thetas }: Omit<Setting, 'stages'>): Variables {
  const round = Math.floor(set / thetas.length);
  return { rho: rhos[(round * RHO_STRIDE) % rhos.length], theta: thetas[set % thetas.length] };
}

async function runPair(
  sizes: number[],
  setting: Setting,
  options: StudyOptions,
): Promise<SizePair & { notes: string[] }> {
  const { seed, executor, onProgress } = options;
  const scale = options.full ? FULL : QUICK;
  const condition = sizes.join();
  const methods = METHODS.filter((method) => options.methods.includes(method));
  const robustMethods = methods.filter((method) => method === 'mcbr' || method === 'minimax');
  let robust: RobustChoices = {};
  if (robustMethods.length > 0) {
    const stage = `Error table, sizes ${condition}`;
    onProgress({ stage, done: 0, total: 1 });
    robust = await executor.run('chooseRobustStates', {
      items: sizes[0] + sizes[1],
      sizes,
      seed,
      sets: scale.tableSets,
    });
    onProgress({ stage, done: 1, total: 1 });
  }
  const job = { seed, condition, stages: setting.stages, sizes, methods, robust };
  const sets = await runSets(options, {
    stage: `Sets of sizes ${condition}`,
    task: 'scoreGranularSets',
    count: options.sets ?? scale.sets,
    batch: SETS_PER_TASK,
    input: (numbers) => ({ ...job, sets: numbers.map((set) => ({ set, state: stateOfSet(set, setting) })) }),
  });
  return { sizes, sets, notes: robustMethods.flatMap((method) => robust[method]?.message ?? []) };
}

function scatterSets(
  { stages, rhos, thetas }: Setting,
  { seed, executor }: StudyOptions,
): Promise<GranularSet[]> {
  const sets = rhos.slice(0, SCATTER_SETS).map((rho, set) => ({ set, state: { rho, theta: thetas[0] } }));
  return executor.run('scoreGranularSets', {
    seed,
    condition: 'scatter',
    stages,
    sizes: SIZE_PAIRS[0],
    methods: [],
    robust: {},
    sets,
  });
}

async function run(options: StudyOptions): Promise<StudyReport> {
  const setting = await paperSetting();
  const { methods } = options;
  const pairs = [];
  for (const sizes of SIZE_PAIRS) pairs.push(await runPair(sizes, setting, options));
  return {
    summary: pairs.flatMap(({ sizes: [size1, size2], sets }) =>
      methods.map((method) => ({ size1, size2, ...summariseSets(sets, method) })),
    ),
    sets: pairs.flatMap(({ sizes: [size1, size2], sets }) =>
      sets.flatMap(({ state, scores }, set) => scoreRows({ size1, size2, set, ...state }, scores)),
    ),
    tables: [granularTable(pairs, methods)],
    notes: pairs.flatMap((pair) => pair.notes),
    figures: granularFigures(pairs, methods, await scatterSets(setting, options)),
  };
}

export const granularStudy: Study = { methods: METHODS, run };
