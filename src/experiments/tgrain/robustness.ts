/** What becomes of each pipeline's error, predicted error and model check when the images depart from the model. */
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { generateSettingsSchema } from '../../emulsion/settings.js';
import type { Study, StudyOptions, StudyReport } from '../study.js';
import {
  CONTENDER_NAMES,
  contestSummary,
  runCondition,
  setRows,
  SUMMARY_HEADER,
  summaryCells,
} from './contest.js';
import type { PipelineSet } from './set.js';

const SIZES = [5, 5];
const SETS = { quick: 10, full: 200 };
/** `general` outlines a grey image some fifty times more slowly than a mask is measured, so it gets fewer sets. */
const SLOW_SHARE = 0.25;
const PAPER = generateSettingsSchema.parse({});

type SizeLaw = GenerateSettings['classes'][number]['grains'][number]['size'];

/** The log-normal law with the mean αβ and the variance αβ² of a gamma law of fixed shape. */
export function logNormalLike(size: SizeLaw): SizeLaw {
  if (size.law !== 'gamma' || typeof size.shape !== 'number') return size;
  const spread = 1 + 1 / size.shape;
  const factor = size.shape / Math.sqrt(spread);
  // A formula has no brackets, so each of its terms takes the factor.
  const median = `${size.scale}`.replace(/(^|\s[-+]\s)/g, `$1${factor} * `);
  return { law: 'log-normal', median, sigma: Math.sqrt(Math.log(spread)) };
}

const DEPARTURES: Record<string, Partial<GenerateSettings>> = {
  None: {},
  'Log-normal sizes': {
    classes: PAPER.classes.map(({ grains }) => ({
      grains: grains.map((kind) => ({ ...kind, size: logNormalLike(kind.size) })),
    })),
  },
  'Grain count −20%': { grainCount: 800 },
  'Grain count +20%': { grainCount: 1200 },
  'Count ±20% by image': { perImage: { count: { from: 800, to: 1200 } }, grainCount: 'count' },
  '10% touching': { touching: 0.1 },
  Rotation: { rotation: 180 },
  'Grey noise': { grey: { background: 60, grain: 180, blur: 0, noise: 15, unevenLight: 0 } },
  'Grey, blurred': { grey: { background: 60, grain: 180, blur: 1, noise: 8, unevenLight: 0.2 } },
};

/** The sets of each method under one departure. */
async function runDeparture(
  name: string,
  count: number,
  options: StudyOptions,
): Promise<Map<string, PipelineSet[]>> {
  const recipe = { ...PAPER, ...DEPARTURES[name] };
  const isSlow = (method: string): boolean => method === 'general' && recipe.grey !== null;
  const byMethod = new Map(options.methods.map((method): [string, PipelineSet[]] => [method, []]));
  for (const slow of [false, true]) {
    const methods = options.methods.filter((method) => isSlow(method) === slow);
    if (methods.length === 0) continue;
    const condition = { name, recipe, sizes: SIZES, count: slow ? Math.ceil(SLOW_SHARE * count) : count };
    const outcomes = await runCondition('robustness', condition, { ...options, methods });
    for (const method of methods) byMethod.set(method, outcomes);
  }
  return byMethod;
}

export const robustnessStudy: Study = {
  methods: CONTENDER_NAMES,
  async run(options) {
    const count = options.sets ?? (options.full ? SETS.full : SETS.quick);
    const title = `Mean share of images misclustered, ± one standard error, for sizes ${SIZES.join(',')}`;
    const table = { title, header: ['Departure', ...SUMMARY_HEADER], rows: [] as string[][] };
    const report: StudyReport = { summary: [], sets: [], tables: [table], notes: [], figures: [] };
    for (const departure of Object.keys(DEPARTURES)) {
      const byMethod = await runDeparture(departure, count, options);
      report.sets.push(
        ...[...new Set(byMethod.values())].flatMap((outcomes) => setRows({ departure }, outcomes)),
      );
      for (const [method, outcomes] of byMethod) {
        const summary = contestSummary(outcomes, method);
        report.summary.push({ departure, ...summary });
        table.rows.push([method === options.methods[0] ? departure : '', ...summaryCells(summary, 3)]);
        const lost = outcomes.length - summary.sets;
        if (lost > 0)
          report.notes.push(
            `${departure}: ${method} could not measure every image of ${lost} sets, which are left out.`,
          );
      }
    }
    report.notes.push(
      "Every method is told the sizes. kmeans is on the paper's four features. Splitting at random gives 0.357.",
    );
    return report;
  },
};
