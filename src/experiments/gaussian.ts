/** The paper's section 4: two Gaussian clusters whose means and covariances are drawn anew for each set. */
import { errorChart } from './error-chart.js';
import type { GaussianMethod } from './gaussian-set.js';
import { runSets } from './run-sets.js';
import { formatEstimate, scoreRows, summarise, type SetScores } from './scores.js';
import type { Study, StudyOptions, StudyReport, TextTable } from './study.js';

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
/** By the number of points: the quick and the full number of sets for each dimension, and the sets for each task. */
const PLANS = [
  { items: 10, quick: 40, full: 1000, batch: 10 },
  { items: 100, quick: 2, full: 1000, batch: 1 },
];
const DIGITS = 3;

interface Cell {
  items: number;
  dimension: number;
  sets: SetScores[];
}

function errorTable(cells: readonly Cell[], methods: readonly string[]): TextTable {
  const rows = methods.map((method) => [
    method,
    ...cells.map(({ sets }) => {
      const { error, standardError } = summarise(sets, method);
      return formatEstimate(error, standardError, DIGITS);
    }),
  ]);
  if (methods[0] === 'ibr') {
    const predicted = cells.map(({ sets }) =>
      formatEstimate(summarise(sets, 'ibr').predictedError, null, DIGITS),
    );
    rows.splice(1, 0, ['ibr, as it predicted', ...predicted]);
  }
  return {
    title: `n = ${cells[0].items}: mean cluster mismatch error ± standard error, over ${cells[0].sets.length} sets for each d`,
    header: ['Method', ...cells.map(({ dimension }) => `d = ${dimension}`)],
    rows,
  };
}

async function runCell(
  plan: (typeof PLANS)[number],
  dimension: number,
  options: StudyOptions,
): Promise<Cell> {
  const { items, batch } = plan;
  const methods = METHODS.filter((method) => options.methods.includes(method));
  const sets = await runSets(options, {
    stage: `Sets of n = ${items}, d = ${dimension}`,
    task: 'scoreGaussianSets',
    count: options.sets ?? (options.full ? plan.full : plan.quick),
    batch,
    input: (numbers) => ({ seed: options.seed, items, dimension, methods, sets: numbers }),
  });
  return { items, dimension, sets };
}

async function run(options: StudyOptions): Promise<StudyReport> {
  const { methods } = options;
  const cells: Cell[] = [];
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
    notes: [],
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
