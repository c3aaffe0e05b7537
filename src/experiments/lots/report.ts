/** The tables of the lots study. */
import { mean } from '../../numeric/statistics.js';
import { xyChart } from '../../report/chart/xy.js';
import { formatEstimate, scoreRows, summarise } from '../scores.js';
import type { StudyReport, StudyTable } from '../study.js';
import type { ContestOutcome } from './contest.js';

/** Edges of the bins of stated error. */
const BIN_EDGES = [0, 0.02, 0.05, 0.1, 0.2, 1];
/** A set is said to be sure below the first stated error, and is badly wrong above the second observed one. */
const [SURE, BADLY_WRONG] = [0.05, 0.2];

export interface ScoredSet extends ContestOutcome {
  family: string;
  lotCount: number;
  imageCount: number;
}

/** One kind of material: its sets of several lots, of one lot, and of two lots to which a ruined field was added. */
export interface ScoredMaterial {
  name: string;
  sets: ScoredSet[];
  singles: ScoredSet[];
  pairs: ScoredSet[];
}

function shareOf(sets: readonly ScoredSet[], holds: (set: ScoredSet) => boolean | undefined): string {
  if (sets.length === 0) return '–';
  return `${(100 * mean(sets.map((set) => Number(holds(set) === true)))).toFixed(1)}% of ${sets.length}`;
}

function summaryOf(sets: readonly ScoredSet[], method = 'batches'): ReturnType<typeof summarise> {
  return summarise(
    sets.map(({ scores }) => scores),
    method,
  );
}

const stated = ({ scores }: ScoredSet): number => scores.batches?.predictedError ?? NaN;

function binsOf({ sets }: ScoredMaterial): { name: string; sets: ScoredSet[] }[] {
  return BIN_EDGES.slice(1).flatMap((to, bin) => {
    const own = sets.filter((set) => Math.max(0, stated(set)) >= BIN_EDGES[bin] && stated(set) < to);
    return own.length > 0 ? { name: `${BIN_EDGES[bin]} to ${to}`, sets: own } : [];
  });
}

function partsTable(
  title: string,
  heading: string,
  materials: readonly ScoredMaterial[],
  partsOf: typeof binsOf,
): StudyTable {
  const rows = materials.flatMap((material) =>
    partsOf(material).map(({ name, sets }) => {
      const { predictedError, error, standardError } = summaryOf(sets);
      return [
        material.name,
        name,
        `${sets.length}`,
        formatEstimate(predictedError, null, 3),
        formatEstimate(error, standardError, 3),
      ];
    }),
  );
  return { title, header: ['Material', heading, 'Sets', 'Stated error', 'Observed error'], rows };
}

function familiesOf({ sets }: ScoredMaterial): ReturnType<typeof binsOf> {
  const names = [...new Set(sets.map(({ family }) => family))].sort();
  return names.map((name) => ({ name, sets: sets.filter(({ family }) => family === name) }));
}

function batchesTables(materials: readonly ScoredMaterial[]): StudyTable[] {
  const lines: [string, (material: ScoredMaterial) => string][] = [
    ['Mean stated error', ({ sets }) => formatEstimate(summaryOf(sets).predictedError, null, 3)],
    ['Number of groups right', ({ sets }) => shareOf(sets, (set) => set.clusterCount === set.lotCount)],
    [
      'Over 20% wrong, of sets that state under 5%',
      ({ sets }) =>
        shareOf(
          sets.filter((set) => stated(set) < SURE),
          ({ scores }) => (scores.batches?.error ?? 0) > BADLY_WRONG,
        ),
    ],
    ['One lot alone left whole', ({ singles }) => shareOf(singles, (set) => set.clusterCount === 1)],
    ['A ruined image changes no other label', ({ pairs }) => shareOf(pairs, (set) => set.unmoved)],
    ['Model check trips on the answer', ({ sets }) => shareOf(sets, (set) => set.tripped)],
    ['Model check trips on all lots merged', ({ sets }) => shareOf(sets, (set) => set.trippedMerged)],
  ];
  return [
    {
      title: 'The batches model, with no flags',
      header: ['Figure', ...materials.map(({ name }) => name)],
      rows: lines.map(([name, cell]) => [name, ...materials.map(cell)]),
    },
    partsTable('Its sets, by the error that it stated', 'Bin', materials, binsOf),
    partsTable('Its sets, by their source', 'Source', materials, familiesOf),
  ];
}

function reliabilityPlot(materials: readonly ScoredMaterial[]): string {
  const series = materials.map((material) => ({
    name: material.name,
    mark: 'points' as const,
    points: binsOf(material).map(({ sets }) => {
      const { predictedError, error, standardError } = summaryOf(sets);
      const reach = 2 * (standardError ?? 0);
      return { x: predictedError ?? NaN, y: error, low: Math.max(0, error - reach), high: error + reach };
    }),
  }));
  const most = Math.max(0, ...series.flatMap(({ points }) => points.map(({ x }) => x)));
  return xyChart({
    title: 'Observed against stated error of the batches model',
    x: { label: 'Stated error', min: 0 },
    y: { label: 'Observed error, ± 2 standard errors', min: 0 },
    plotHeight: 320,
    series: [
      ...series,
      { name: 'Observed = stated', mark: 'line', points: [0, most].map((x) => ({ x, y: x })) },
    ],
  });
}

export function lotsReport(materials: readonly ScoredMaterial[], notes: string[]): StudyReport {
  const methods = [
    ...new Set(materials.flatMap(({ sets }) => sets.flatMap(({ scores }) => Object.keys(scores)))),
  ].sort();
  const hasBatches = methods.includes('batches');
  const errors = {
    title: 'Mean share of images misclustered, ± one standard error',
    header: ['Method', ...materials.map(({ name }) => name)],
    rows: [
      ['Sets', ...materials.map(({ sets }) => `${sets.length}`)],
      [
        'Mean lots in a set',
        ...materials.map(({ sets }) => mean(sets.map(({ lotCount }) => lotCount)).toFixed(1)),
      ],
      ...methods.map((method) => [
        method,
        ...materials.map(({ sets }) => {
          const { error, standardError } = summaryOf(sets, method);
          return formatEstimate(error, standardError, 3);
        }),
      ]),
    ],
  };
  return {
    summary: materials.flatMap(({ name, sets }) =>
      methods.map((method) => {
        const { sets: count, error, standardError, predictedError } = summaryOf(sets, method);
        return { material: name, method, sets: count, error, standardError, predictedError };
      }),
    ),
    sets: materials.flatMap(({ name, sets }) =>
      sets.flatMap(({ family, lotCount, imageCount, scores }, set) =>
        scoreRows({ material: name, set, source: family, lots: lotCount, images: imageCount }, scores),
      ),
    ),
    tables: [errors, ...(hasBatches ? batchesTables(materials) : [])],
    notes,
    figures: hasBatches ? [{ name: 'lots-calibration.svg', svg: reliabilityPlot(materials) }] : [],
  };
}
