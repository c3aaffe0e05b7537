import type { InferredOptionTypes, Options } from 'yargs';
import { GranuloError } from '../errors.js';
import type { PipelineSettings } from '../pipeline/settings/schema.js';
import { OPTIONS, parsedFlag, textFlag } from './options.js';

/** Flags that override a stage of the pipeline. Their values are checked with the pipeline's own schema. */

function switchFlag(describe: string): { type: 'boolean'; describe: string } {
  return { type: 'boolean', describe };
}

export const MEASURE_FLAGS = {
  'pixel-size': textFlag(
    'The width of a pixel, such as 2.5nm, where the file gives none. For a scan, 600dpi, or dpi for its own',
  ),
  'scale-bar': textFlag('The length of the printed scale bar, such as 200nm, or read to read its label'),
  'pixel-sizes': textFlag('A CSV or .xlsx file of pixel sizes or scale bars by file'),
  'sample-sheet': textFlag(
    'A CSV or .xlsx file that gives the lot of each image. By default, each subfolder is a lot',
  ),
  labels: switchFlag('Write a 16-bit label image for each image'),
  grains: switchFlag('With --no-grains, skip per-grain measures where the features need none'),
  overlays: switchFlag('With --no-overlays, write no pictures of the outlines'),
  'csv-dialect': textFlag('decimal-point (the default), or decimal-comma with semicolons between cells'),
} as const satisfies Record<string, Options>;

export const CLUSTER_FLAGS = {
  sizes: { ...OPTIONS.sizes, conflicts: 'clusters' },
  clusters: parsedFlag('The number of clusters, or auto to weigh each number, one included', (text) => {
    if (text === 'auto') return text;
    if (/^\d+$/.test(text)) return Number(text);
    throw new GranuloError(`--clusters takes a whole number or auto, not "${text}".`);
  }),
  model: textFlag(
    'batches (the default for images), general (for other tables), tgrain, tgrain-paper, gaussian-paper, or a file from `granulo fit`',
  ),
  method: textFlag(
    'ibr (the default), map, pseed, minimax, mcbr, kmeans, fcm, single, average, complete, em, em-informed, gibbs, gibbs-informed or random',
  ),
  exact: switchFlag('Insist on the exact answer; with --no-exact, sample even a small set'),
  columns: parsedFlag('The features to cluster on, separated by commas', (text) =>
    text.split(',').map((name) => name.trim()),
  ),
} as const satisfies Record<string, Options>;

export const REPORT_FLAGS = {
  pdf: switchFlag('Also write report.pdf'),
  svg: switchFlag('Also write each chart as an SVG file'),
  title: textFlag("The report's heading"),
  lab: textFlag('The laboratory'),
  customer: textFlag('The customer'),
  operator: textFlag('The operator'),
  sample: textFlag('The sample'),
  date: textFlag('The date to print'),
  'csv-dialect': MEASURE_FLAGS['csv-dialect'],
} as const satisfies Record<string, Options>;

export type StageFlags = Partial<
  InferredOptionTypes<typeof MEASURE_FLAGS & typeof CLUSTER_FLAGS & typeof REPORT_FLAGS> & {
    seed: number;
    reference: string[];
  }
>;

export function settingsOf(flags: StageFlags): PipelineSettings {
  const {
    sizes,
    clusters,
    model,
    method,
    exact,
    columns,
    pdf,
    svg,
    title,
    lab,
    customer,
    operator,
    sample,
    date,
  } = flags;
  return {
    seed: flags.seed,
    read: { pixelSize: flags['pixel-size'], scaleBar: flags['scale-bar'], pixelSizes: flags['pixel-sizes'] },
    measure: { grains: flags.grains },
    cluster: { sizes, clusters, model, method, exact, columns },
    qc: { sampleSheet: flags['sample-sheet'], references: flags.reference },
    report: { pdf, svg, title, lab, customer, operator, sample, date, csvDialect: flags['csv-dialect'] },
    output: { labels: flags.labels, overlays: flags.overlays },
  } as PipelineSettings;
}
