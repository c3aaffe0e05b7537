import { scatterMatrix } from '../../report/chart/matrix.js';
import { errorChart } from '../error-chart.js';
import { formatEstimate, summarise, type ScoreSummary } from '../scores.js';
import type { StudyReport, StudyTable } from '../study.js';
import type { GranularSet } from './set.js';

export interface SizePair {
  sizes: readonly number[];
  sets: GranularSet[];
}

/** The paper's Table 1, for sizes 5,5 and 6,4. It has one Random column, shown beside both of ours. */
const PAPER: Partial<Record<string, number[]>> = {
  ibr: [0.1239, 0.1351],
  fcm: [0.2899, 0.2924],
  kmeans: [0.2938, 0.2952],
  gibbs: [0.4858, 0.3956],
  em: [0.289, 0.2904],
  complete: [0.3086, 0.3079],
  average: [0.3223, 0.3224],
  single: [0.3477, 0.3488],
  random: [0.3786, 0.3799],
  'coin-flips': [0.3786, 0.3799],
};

export function summariseSets(sets: readonly GranularSet[], method: string): ScoreSummary {
  const outcomes = sets.map((set) => set.scores);
  return summarise(outcomes, method);
}

export function granularTable(pairs: readonly SizePair[], methods: readonly string[]): StudyTable {
  const rows = methods.map((method) => [
    method,
    ...pairs.flatMap(({ sets }, pair) => {
      const { error, standardError } = summariseSets(sets, method);
      return [formatEstimate(error, standardError), formatEstimate(PAPER[method]?.[pair])];
    }),
  ]);
  if (methods[0] === 'ibr') {
    const predicted = pairs.flatMap(({ sets }) => [
      formatEstimate(summariseSets(sets, 'ibr').predictedError),
      '–',
    ]);
    rows.splice(1, 0, ['ibr, as it predicted', ...predicted]);
  }
  return {
    title: `Mean cluster mismatch error ± standard error, over ${pairs[0].sets.length} sets of images for each pair of sizes`,
    header: ['Method', ...pairs.flatMap(({ sizes }) => [`Sizes ${sizes.join()}`, 'Paper'])],
    rows,
  };
}

function thetaChart({ sizes, sets }: SizePair, methods: readonly string[]): string {
  const groups = [...new Set(sets.map(({ state }) => state.theta))].map((theta) => ({
    x: theta,
    sets: sets.filter(({ state }) => state.theta === theta).map((set) => set.scores),
  }));
  return errorChart(
    `Error against θ for sizes ${sizes.join()}`,
    { label: `State θ (sizes ${sizes.join()})` },
    groups,
    methods,
  );
}

export function granularFigures(
  pairs: readonly SizePair[],
  methods: readonly string[],
  scattered: readonly GranularSet[],
): StudyReport['figures'] {
  const groups = [0, 1].map((label) => ({
    name: `Class ${label + 1}`,
    rows: scattered.flatMap(({ rows, truth }) => rows.filter((_, item) => truth[item] === label)),
  }));
  const features = scatterMatrix({
    title: 'The features of 100 images',
    columns: ['x11', 'x21', 'x12', 'x22'],
    groups,
  });
  return [
    ...pairs.map((pair) => ({
      name: `granular-${pair.sizes.join('-')}.svg`,
      svg: thetaChart(pair, methods),
    })),
    { name: 'granular-features.svg', svg: features },
  ];
}
