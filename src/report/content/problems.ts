import type { Clustering } from '../../clustering/schema.js';
import { grouped } from '../../collections.js';
import { isCounted } from '../../qc/quantities.js';
import type { Lot } from '../../qc/schema.js';
import { listed } from '../../qc/verdict/wording.js';
import type { ImageResult } from '../../result/image.js';
import { counted } from '../../words.js';
import { type Context, firstFew, paragraph, section, SHORT_TABLE, statusOf } from './blocks.js';
import { modelCheckNotice } from './model-check.js';
import type { Section } from './types.js';

const MOST_WARNINGS = 40;
const UNCALIBRATED =
  'Sizes in px have no calibration, and can be pooled or compared only at one magnification.';

/** Each warning once, after the names of the lots that it concerns. */
function lotWarnings(lots: readonly Lot[]): string[] {
  const lotsOfWarning = grouped(lots.flatMap(({ name, warnings }) => warnings.map((text) => [text, name])));
  return Array.from(lotsOfWarning, ([warning, names]) =>
    lots.length > 1 ? `${listed(names, 3)}: ${warning}` : warning,
  );
}

/** Less the model check's, which has a notice of its own. */
export function clusteringWarnings(clustering: Clustering | null): string[] {
  return clustering?.warnings.filter((warning) => warning !== clustering.modelCheck?.message) ?? [];
}

/** What concerns the figures of the whole run or of these lots, weightiest first. */
export function runWarnings({ result, lots }: Pick<Context, 'result' | 'lots'>): string[] {
  const all = [
    ...result.warnings,
    ...(result.qc?.warnings ?? []),
    ...(result.clusteringMessage ? [`The images were not clustered. ${result.clusteringMessage}`] : []),
    ...(result.qc?.reference?.warnings ?? []),
    ...(lots.some((lot) => lot.unit === 'px' && lot.usedImageCount > 0) ? [UNCALIBRATED] : []),
    ...lotWarnings(lots),
  ];
  return [...new Set(all)];
}

/** A row an image, but one row for many with the same warnings. The table of images marks each of them. */
function doubtfulRows(images: readonly ImageResult[]): string[][] {
  const namesOfWhy = new Map<string, string[]>();
  for (const { name, status, warnings } of images) {
    if (status !== 'ok' || warnings.length === 0) continue;
    const why = warnings.join(' ');
    if (!namesOfWhy.get(why)?.push(name)) namesOfWhy.set(why, [name]);
  }
  return [...namesOfWhy].flatMap(([why, names]) =>
    (names.length > SHORT_TABLE ? [listed(names, 3)] : names).map((name) => [name, 'doubtful', why]),
  );
}

export function problemSection(context: Context): Section {
  const { clustering } = context.result;
  const images = context.result.images.filter(isCounted);
  const warnings = [...runWarnings(context), ...(images.length > 1 ? clusteringWarnings(clustering) : [])];
  const rows = [
    ...images
      .filter(({ status }) => status !== 'ok')
      .map((image) => [image.name, image.status, [image.message ?? '', ...image.warnings].join(' ')]),
    ...doubtfulRows(images),
  ];
  return section('problems', 'Failures and warnings', [
    modelCheckNotice(clustering),
    { type: 'list', items: firstFew(warnings, MOST_WARNINGS, 'result.json') },
    rows.length === 0 &&
      paragraph(
        `Every image ${images.length < context.result.images.length ? 'that counts ' : ''}was measured, and none carries a warning of its own.`,
      ),
    {
      type: 'table',
      caption: `${counted(images.filter((image) => statusOf(image) !== 'ok').length, 'flagged image')}`,
      fullCopy: rows.length > SHORT_TABLE ? 'images.csv' : undefined,
      columns: [{ title: 'Image' }, { title: 'Status' }, { title: 'Why', kind: 'prose' }],
      rows,
    },
  ]);
}
