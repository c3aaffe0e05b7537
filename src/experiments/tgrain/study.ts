/** The paper's image experiment under the learnt models: their error, and whether they predict it. */
import { generateSettingsSchema } from '../../emulsion/settings.js';
import { xyChart } from '../../report/chart/xy.js';
import { formatEstimate } from '../scores.js';
import type { Study, StudyTable } from '../study.js';
import { contestSummary, runCondition, setRows, SUMMARY_HEADER, summaryCells } from './contest.js';
import type { ContestSummary } from './contest.js';
import type { PipelineSet } from './set.js';

const SIZE_PAIRS = [
  [5, 5],
  [6, 4],
];
const SETS = { quick: 200, full: 5000 };
/** Edges of the bins of predicted error; narrow at the low end, where most sets fall. */
const BIN_EDGES = [0, 0.001, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.25, 0.5];
/** Error bars reach this many standard errors either way. */
const BAR = 2;

export type Bin = ContestSummary & { from: number; to: number };

/** The sets binned by the error that a method predicted for them. Empty bins are left out. */
export function reliabilityBins(outcomes: readonly PipelineSet[], method: string): Bin[] {
  const binOf = ({ scores }: PipelineSet): number => {
    const predicted = scores[method]?.predictedError ?? NaN;
    return BIN_EDGES.slice(0, -1).findLastIndex((edge) => Math.max(0, predicted) >= edge);
  };
  return BIN_EDGES.slice(1)
    .map((to, bin) => ({
      from: BIN_EDGES[bin],
      to,
      ...contestSummary(
        outcomes.filter((set) => binOf(set) === bin),
        method,
      ),
    }))
    .filter(({ sets }) => sets > 0);
}

function reliabilityTable(method: string, bins: readonly Bin[]): StudyTable {
  return {
    title: `${method}: the sets of both size pairs, by predicted error`,
    header: ['Bin', 'Sets', 'Predicted error', 'Observed error'],
    rows: bins.map(({ from, to, sets, predictedError, error, standardError }) => [
      `${from} to ${to}`,
      `${sets}`,
      formatEstimate(predictedError),
      formatEstimate(error, standardError),
    ]),
  };
}

function reliabilityPlot(method: string, bins: readonly Bin[]): string {
  const points = bins.map(({ predictedError, error, standardError }) => ({
    x: predictedError ?? NaN,
    y: error,
    low: Math.max(0, error - BAR * (standardError ?? 0)),
    high: error + BAR * (standardError ?? 0),
  }));
  const most = Math.max(0, ...points.map(({ x }) => x));
  return xyChart({
    title: `Observed against predicted error of ${method}`,
    x: { label: 'Predicted error', min: 0 },
    y: { label: 'Observed error', min: 0 },
    plotHeight: 320,
    series: [
      { name: `${method}: mean of a bin ± ${BAR} standard errors`, mark: 'points', points },
      { name: 'Observed = predicted', mark: 'line', points: [0, most].map((x) => ({ x, y: x })) },
    ],
  });
}

export const tgrainStudy: Study = {
  methods: ['tgrain', 'tgrain-any-count'],
  async run(options) {
    const { methods } = options;
    const count = options.sets ?? (options.full ? SETS.full : SETS.quick);
    const recipe = generateSettingsSchema.parse({});
    const runs: { sizes: string; outcomes: PipelineSet[] }[] = [];
    for (const sizes of SIZE_PAIRS) {
      const outcomes = await runCondition(
        'tgrain',
        { name: `Sizes ${sizes.join(',')}`, recipe, sizes, count },
        options,
      );
      runs.push({ sizes: sizes.join(','), outcomes });
    }
    const summary = methods.flatMap((method) =>
      runs.map(({ sizes, outcomes }) => ({ sizes, ...contestSummary(outcomes, method) })),
    );
    const everySet = runs.flatMap(({ outcomes }) => outcomes);
    const bins = methods.map((method) => reliabilityBins(everySet, method));
    const overall = {
      title: 'Mean share of images misclustered, ± one standard error',
      header: ['Sizes', ...SUMMARY_HEADER],
      rows: summary.map((row) => [row.sizes, ...summaryCells(row, 4)]),
    };
    return {
      summary,
      sets: runs.flatMap(({ sizes, outcomes }) => setRows({ sizes }, outcomes)),
      tables: [overall, ...methods.map((method, m) => reliabilityTable(method, bins[m]))],
      notes: ["The paper's IBR errors are 0.1239 for sizes 5,5 and 0.1351 for 6,4."],
      figures: methods.map((method, m) => ({
        name: `${method}-reliability.svg`,
        svg: reliabilityPlot(method, bins[m]),
      })),
    };
  },
};
