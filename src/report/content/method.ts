import { countsOf } from '../../collections.js';
import { findFeature } from '../../features/registry.js';
import { MOST_WEIGHT } from '../../grains/edges.js';
import { MEAN_NAMES, MEANS } from '../../grains/measures/registry.js';
import { MIN_IMAGES_TO_RESAMPLE, RESAMPLES } from '../../qc/estimates/estimate.js';
import { describeFiltering } from '../../qc/filter.js';
import { listed } from '../../qc/verdict/wording.js';
import type { ImageResult } from '../../result/image.js';
import { describeRegions } from '../../result/regions.js';
import type { Result } from '../../result/schema.js';
import { counted, formatCount } from '../../words.js';
import { type Context, firstFew, NOT_MEASURED, section, weighsUnmeasured } from './blocks.js';
import type { Section, Table } from './types.js';

type Fact = [string, string];

const GRAIN_FORMULAS: Fact[] = [
  ['Diameter', 'd = 2·√(A/π), for a grain of area A.'],
  [
    'Edge treatment',
    'A grain cut by the frame or an excluded area is left out. The others weigh W·H / ((W − w)(H − h)), for a w × h bounding box in a W × H field (Miles–Lantuéjoul), with allowance for excluded areas.',
  ],
  [
    'D10, D50, D90',
    'The diameters below which lie 10%, 50% and 90% of the weighted sum of 1 (by number), d² (by area) or d³ (by volume), over all grains of a lot. Span = (D90 − D10) / D50.',
  ],
  ['Shape', MEAN_NAMES.map((name) => MEANS[name].formula).join(' ')],
  [
    'Grain density',
    'The sum of grain weights over the area examined. An empty image counts as a field with no grains.',
  ],
];
const REGION_FORMULA: Fact = [
  'Region',
  'Where the field is not a rectangle, a grain weighs the field’s area over the area in which that grain could lie whole. Density and cover are per area of the region.',
];
const CLASS_FORMULA: Fact = [
  'Class masks',
  'A grain is its interior alone. Boundary pixels belong to no grain, so sizes and cover fall short of those to the outside of the boundary.',
];
const BOUNDS_FORMULA: Fact = [
  'Bounds',
  `No grain weighs more than ${MOST_WEIGHT}. An empty image only widens the intervals of density and cover. The range “with unmeasured objects” takes dropped objects as grains, each weighing its chance of being one, and gives grains too small for a quantity its extreme values.`,
];
const INTERVAL_FORMULA: Fact = [
  'Intervals',
  `The standard error σ comes from ${formatCount(RESAMPLES)} resamples of whole images (of grains, with fewer than ${MIN_IMAGES_TO_RESAMPLE} images, raised where two images disagree), times √(n / (n − 1)) for n effective images; that of a diameter includes the rounding of areas to whole pixels. The 95% interval is value × exp(±t·σ / value), with Student’s t on n − 1 degrees of freedom; for shares it is Wilson’s. It covers sampling only: errors of calibration, preparation and outlining are not in it.`,
];
const REFERENCE_FORMULA: Fact = [
  'Reference',
  'Differences have Welch’s interval. T² is an image’s squared Mahalanobis distance from the mean of m reference images, on the logarithms of p measures. Its limit is p(m + 1)(m − 1) / (m(m − p)) × F(p, m − p).',
];
/** Stages that play no part in a run's figures. */
const UNUSED_STAGES = new Set([
  'generate',
  'fit',
  'report',
  'output',
  'formatVersion',
  'name',
  'seed',
  'description',
]);
const MOST_CALIBRATIONS = 8;

/** How many images give each value, commonest first. */
function tallied(values: readonly string[]): [string, number][] {
  return [...countsOf(values)].sort((a, b) => b[1] - a[1]);
}

function calibration(images: readonly ImageResult[]): string {
  const each = images.map(({ pixelSizeNm, pixelSizeSource }) =>
    pixelSizeNm === null
      ? 'None, so lengths are in pixels'
      : `${Number(pixelSizeNm.toPrecision(6))} nm a pixel; source: ${pixelSizeSource}`,
  );
  const lines = tallied(each).map(([text, count]) => `${text} (${counted(count, 'image')}).`);
  return firstFew(lines, MOST_CALIBRATIONS, 'images.csv').join(' ') || NOT_MEASURED;
}

/** Each choice made in outlining: its values, or their range where they are numbers. */
function outlining(images: readonly ImageResult[]): string {
  const keys = new Set(images.flatMap((image) => Object.keys(image.segmentation ?? {})));
  const choices = Array.from(keys, (key) => {
    const values = [...new Set(images.flatMap((image) => image.segmentation?.[key] ?? []))];
    const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
    const ends = [...new Set([numbers.at(0), numbers.at(-1)].map((end) => end?.toPrecision(4)))].filter(
      Boolean,
    );
    const words = values
      .filter((value) => typeof value !== 'number')
      .slice(0, 4)
      .map(String);
    return `${key}: ${[...words, ends.map(Number).join(' to ')].filter(Boolean).join(' or ')}`;
  });
  const weights = new Set(images.flatMap(({ weightsSha256 }) => weightsSha256 ?? []));
  return (
    [...choices, ...Array.from(weights, (sha256) => `SHA-256 of the weights: ${sha256.slice(0, 16)}…`)].join(
      '; ',
    ) || NOT_MEASURED
  );
}

const UNMEASURED: [string, (image: ImageResult) => number | undefined][] = [
  ['Dropped as specks', ({ dropped }) => dropped?.small],
  ['Dropped as too faint', ({ dropped }) => dropped?.faint],
  ['Dropped as unlikely to be grains', ({ dropped }) => dropped?.unlikely],
  ['Lying within other grains', ({ dropped }) => dropped?.within],
  ['Under the floor set in the pipeline', ({ dropped }) => dropped?.setting],
  ['Too large for the field', (image) => image.oversizeCount],
  ['Too small to size', (image) => image.unsizedCount],
  ['Too small to class', (image) => image.unclassedCount],
];

function unmeasuredFact(images: readonly ImageResult[]): Fact {
  const lines = UNMEASURED.flatMap(([label, countOf]) => {
    const count = images.reduce((sum, image) => sum + (countOf(image) ?? 0), 0);
    return count > 0 ? `${label}: ${formatCount(count)}.` : [];
  });
  return ['Objects not fully measured', lines.join(' ') || 'None.'];
}

function counts(result: Result): Fact[] {
  const { images, skippedFiles } = result;
  const statuses = tallied(images.map(({ status }) => (status === 'ok' ? 'measured' : status)));
  const total = (count: (image: ImageResult) => number | null): number =>
    images.reduce((sum, image) => sum + (count(image) ?? 0), 0);
  const [grains, cut] = [total((image) => image.grainCount), total((image) => image.edgeGrainCount)];
  const [bars, boxes] = [
    total((image) => Math.sign(image.infoBarRows)),
    total((image) => image.excluded.length),
  ];
  const filtering = describeFiltering(images, result.pipeline);
  const skipped = skippedFiles > 0 ? ` Passed over as not images: ${counted(skippedFiles, 'file')}.` : '';
  return [
    ['Images', `${listed(statuses.map(([status, count]) => `${formatCount(count)} ${status}`))}.${skipped}`],
    [
      'Grains',
      grains > 0
        ? `${formatCount(grains)} ${filtering ? 'kept' : 'found'}, of which ${formatCount(cut)} cut by an edge and left out.`
        : 'None measured one by one.',
    ],
    ...(filtering ? [['Filter', `${filtering}. They are in no figure.`] satisfies Fact] : []),
    ...(weighsUnmeasured(result) ? [unmeasuredFact(images)] : []),
    [
      'Areas left out',
      `Info bars: ${formatCount(bars)}. Scale bars, lettering and other excluded boxes: ${formatCount(boxes)}. ${describeRegions(images)}`.trim(),
    ],
  ];
}

function settingText(value: unknown, nested = false): string {
  if (Array.isArray(value)) return `[${value.map((item) => settingText(item, true)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${key}: ${settingText(item, true)}`);
  return nested ? `{${entries.join(', ')}}` : entries.join('; ');
}

function leavesBoundary({ segmentation }: ImageResult): boolean {
  return (segmentation?.boundaryClass ?? 'none') !== 'none' && !segmentation?.growIntoBoundary;
}

function formulas({ result, lots }: Context): Fact[] {
  const features = (result.clustering?.features ?? []).flatMap((name): Fact[] => {
    const feature = findFeature(name);
    return feature ? [[name, `${feature.label}: ${feature.formula}`]] : [];
  });
  return [
    ...(lots.some((lot) => lot.grainCount !== null) ? GRAIN_FORMULAS : []),
    ...(result.images.some(({ region }) => region) ? [REGION_FORMULA] : []),
    ...(result.images.some(leavesBoundary) ? [CLASS_FORMULA] : []),
    INTERVAL_FORMULA,
    ...(weighsUnmeasured(result) ? [BOUNDS_FORMULA] : []),
    ...(result.qc?.reference ? [REFERENCE_FORMULA] : []),
    ...features,
  ];
}

function hashTable({ images, supportFiles }: Result): Table {
  return {
    type: 'table',
    caption: 'SHA-256 of each input',
    fullCopy: 'images.csv',
    folded: true,
    routine: true,
    columns: [{ title: 'File' }, { title: 'SHA-256', kind: 'hash' }],
    rows: [
      ...supportFiles.map(({ path, sha256 }) => [path, sha256]),
      ...images
        .filter(({ page }) => (page ?? 1) === 1)
        .map(({ name, sha256 }) => [name, sha256 ?? 'not read']),
    ],
  };
}

export function methodSection(context: Context): Section {
  const { result } = context;
  const read = result.images.filter((image) => image.status !== 'failed');
  const settings = Object.entries(result.pipeline).filter(([stage]) => !UNUSED_STAGES.has(stage));
  const provenance: Fact[] = [
    ['Inputs', listed(result.inputs, 10)],
    ...counts(result),
    ['Calibration', calibration(read)],
    ['Outlining, as applied', outlining(read)],
    [
      'Software',
      `granulo ${result.granuloVersion}; pipeline ${String(result.pipeline.name)}; seed ${result.seed}`,
    ],
    ['Analysed', `${result.createdAt.slice(0, 16).replace('T', ' ')} UTC`],
  ];
  return section('method', 'Method', [
    { type: 'facts', title: 'What was measured', facts: provenance },
    { type: 'facts', title: 'Formulas', facts: formulas(context) },
    {
      type: 'facts',
      title: 'Settings',
      facts: settings.map(([stage, value]) => [stage, settingText(value)]),
    },
    hashTable(result),
  ]);
}
