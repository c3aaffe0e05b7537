/** The paper's section 4: two Gaussian clusters whose means and covariances are drawn anew for each set. */
import { errorChart } from '../error-chart.js';
import { runSets } from '../run-sets.js';
import { formatEstimate, scoreRows, type SetScores, summarise } from '../scores.js';
import type { Study, StudyOptions, StudyReport, StudyTable } from '../study.js';
import type { GaussianMethod } from './set.js';

const METHODS: readonly GaussianMethod[] = [
  'ibr',
  'pseed',
  'kmeans',
  'fcm',
  'complete',
  'average',
  'single',
  'em',
  'em-informed',
  'gibbs',
  'gibbs-informed',
  'random',
  'coin-flips',
];
const DIMENSIONS = [1, 2, 10, 100, 1000];
/**
 * By the number of points: the sets for each dimension in a quick run and in a full one, how many of the latter the
 * costly methods cluster, and the sets for each task.
 */
const PLANS = [
  { items: 10, quick: 50, full: 1000, costly: 1000, batch: 10 },
  { items: 100, quick: 2, full: 1000, costly: 200, batch: 1 },
];
type Plan = (typeof PLANS)[number];
/** Each takes from some hundredths of a second to a second for a set of 100 points. */
const COSTLY_METHODS: readonly string[] = ['ibr', 'pseed', 'em', 'em-informed', 'gibbs', 'gibbs-informed'];
const DIGITS = 3;

interface GaussianCondition {
  items: number;
  dimension: number;
  sets: SetScores[];
}

function errorTable(cells: readonly GaussianCondition[], methods: readonly string[]): StudyTable {
  const rows = methods.flatMap((method) => {
    const summaries = cells.map(({ sets }) => summarise(sets, method));
    const count = String(summaries[0].sets);
    const observed = summaries.map(({ error, standardError }) =>
      formatEstimate(error, standardError, DIGITS),
    );
    const predicted = summaries.map(({ predictedError }) => formatEstimate(predictedError, null, DIGITS));
    return [
      [method, count, ...observed],
      ...(method === 'ibr' ? [['ibr, as it predicted', count, ...predicted]] : []),
    ];
  });
  return {
    title: `Mean cluster mismatch error ± standard error for n = ${cells[0].items}`,
    header: ['Method', 'Sets', ...cells.map(({ dimension }) => `d = ${dimension}`)],
    rows,
  };
}

function setCount(plan: Plan, method: string, { sets, full }: StudyOptions): number {
  if (sets !== undefined) return sets;
  if (!full) return plan.quick;
  return COSTLY_METHODS.includes(method) ? plan.costly : plan.full;
}

async function runCell(plan: Plan, dimension: number, options: StudyOptions): Promise<GaussianCondition> {
  const { items, batch } = plan;
  const methodsFor = (set: number): GaussianMethod[] =>
    METHODS.filter((method) => options.methods.includes(method) && set < setCount(plan, method, options));
  const sets = await runSets(options, {
    stage: `Sets of n = ${items}, d = ${dimension}`,
    task: 'scoreGaussianSets',
    count: Math.max(...options.methods.map((method) => setCount(plan, method, options))),
    batch,
    input: (numbers) => ({
      seed: options.seed,
      items,
      dimension,
      sets: numbers.map((set) => ({ set, methods: methodsFor(set) })),
    }),
  });
  return { items, dimension, sets };
}

function notesFor(options: StudyOptions): string[] {
  const fewer = PLANS.flatMap((plan) => {
    const methods = options.methods.filter(
      (method) => options.full && options.sets === undefined && setCount(plan, method, options) < plan.full,
    );
    if (methods.length === 0) return [];
    return `At n = ${plan.items}, ${methods.join(', ')} clustered only the first ${plan.costly} sets. Add --sets ${plan.full} to give them all.`;
  });
  const sampled =
    "ibr is exact at n = 10. At n = 100 it samples the posterior, for a tenth of the sampler's usual run.";
  return [...(options.methods.includes('ibr') ? [sampled] : []), ...fewer];
}

async function run(options: StudyOptions): Promise<StudyReport> {
  const { methods } = options;
  const cells: GaussianCondition[] = [];
  for (const plan of PLANS)
    for (const dimension of DIMENSIONS) cells.push(await runCell(plan, dimension, options));
  const panels = PLANS.map(({ items }) => cells.filter((cell) => cell.items === items));
  return {
    summary: cells.flatMap(({ items, dimension, sets }) =>
      methods.map((method) => ({ items, dimension, ...summarise(sets, method) })),
    ),
    sets: cells.flatMap(({ items, dimension, sets }) =>
      sets.flatMap((scores, set) => scoreRows({ items, dimension, set }, scores)),
    ),
    tables: panels.map((panel) => errorTable(panel, methods)),
    notes: notesFor(options),
    figures: panels.map((panel) => {
      const { items } = panel[0];
      const axis = { label: `Dimension d (n = ${items})`, log: true };
      const groups = panel.map(({ dimension, sets }) => ({ x: dimension, sets }));
      return {
        name: `gaussian-${items}.svg`,
        svg: errorChart(`Error against d for n = ${items}`, axis, groups, methods),
      };
    }),
  };
}

export const gaussianStudy: Study = { methods: METHODS, run };
