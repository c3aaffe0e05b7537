import { grouped } from '../collections.js';
import { VERSION } from '../package.js';
import { isCounted } from '../qc/quantities.js';
import { withRepeats } from '../qc/repeats/find.js';
import type { ImageResult } from '../result/image.js';
import type { Result } from '../result/schema.js';
import type { Analysis } from './analyse.js';
import { sha256Of } from './inputs/content.js';
import type { Inputs } from './inputs/find.js';
import { pageName, uniqueNames } from './inputs/naming.js';
import type { Sheets } from './inputs/sheets.js';
import { measuresGrains } from './measure/needs.js';
import type { MeasuredPage } from './measure/set.js';
import { scaleWarnings } from './scale-warnings.js';
import { type AppliedReview, summariseReview } from './review/summary.js';
import type { Pipeline } from './settings/schema.js';

const ID_LENGTH = 12;

/** Images that have been measured, with the sheets as they applied to them. */
export interface MeasuredSet {
  inputs: Inputs;
  sheets: Sheets;
  pages: MeasuredPage[];
  review?: AppliedReview;
}

export function rowsOf(pages: readonly MeasuredPage[], lotOf: Sheets['lotOf']): ImageResult[] {
  const names = uniqueNames([...new Set(pages.map(({ input }) => input))]);
  return pages.map(({ input, page, sha256, values }) => {
    const name = pageName(names.get(input) ?? input.file, page);
    const row = { file: input.file, page, name, lot: lotOf(input), sha256, ...values, cluster: null };
    if (row.message === undefined) delete row.message;
    return row;
  });
}

function firstAndMore(cases: readonly string[], advice: string): string[] {
  if (cases.length === 0) return [];
  return [`${cases[0]}${cases.length > 1 ? `, and ${cases.length - 1} more like it` : ''}. ${advice}`];
}

function repeatWarnings(images: readonly ImageResult[]): string[] {
  const repeats = images.flatMap(({ name, sameFieldAs }) =>
    sameFieldAs === undefined ? [] : `${name} shows the same field as ${sameFieldAs}`,
  );
  return firstAndMore(repeats, 'A lot counts each field once, from its best image. Remove the others.');
}

/** One file in two lots cannot be of both. */
function sharedFileWarnings(images: readonly ImageResult[]): string[] {
  const measured = images.filter(({ status }) => status === 'ok');
  const byContent = grouped(measured.map((image) => [`${image.sha256}/${image.page}`, image]));
  const copies = [...byContent.values()].flatMap(([first, ...rest]) =>
    rest.filter(({ lot }) => lot !== first.lot).map(({ name }) => `${name} is a copy of ${first.name}`),
  );
  return firstAndMore(copies, 'They count in different lots; remove the one that is misfiled.');
}

function setWarnings(images: readonly ImageResult[], { read, measure }: Pipeline): string[] {
  const warnings = [
    ...scaleWarnings(images, read.scaleBar),
    ...repeatWarnings(images),
    ...sharedFileWarnings(images),
  ];
  const measured = images.filter(({ status }) => status === 'ok');
  const uncalibrated = measured.filter(({ pixelSizeNm }) => pixelSizeNm === null).length;
  if (uncalibrated > 0 && uncalibrated < measured.length) {
    warnings.push(
      `${uncalibrated} of ${measured.length} images have no pixel size, so they are not pooled with the others. Give them one with --pixel-size or --scale-bar.`,
    );
  }
  if (!measure.grains && measuresGrains(measure)) {
    warnings.push(
      "Grains were measured all the same, since this pipeline's frame, filter or features need them. Only grains.csv and the overlays were left out.",
    );
  }
  return warnings;
}

/** The result of measuring alone. Later stages fill in the rest. */
export function assembleResult(
  { inputs, sheets, pages, review }: MeasuredSet,
  pipeline: Pipeline,
  named: readonly string[],
  analysis: Analysis | null,
): Result {
  const samples = pages.map(({ sample }) => sample);
  const images = withRepeats(rowsOf(pages, sheets.lotOf), samples);
  const reviewed = summariseReview(review, pages);
  const support = [
    ...sheets.files,
    ...(analysis?.file ? [analysis.file] : []),
    ...(analysis?.references ?? []),
    ...(review && reviewed.summary ? [review] : []),
  ];
  const supportFiles = support.map(({ path, sha256 }) => ({ path, sha256 }));
  const identity = [
    VERSION,
    pipeline,
    supportFiles,
    images.map(({ name, lot, sha256, pixelSizeNm }) => [name, lot, sha256, pixelSizeNm]),
  ];
  return {
    formatVersion: 1,
    granuloVersion: VERSION,
    id: sha256Of(JSON.stringify(identity)).slice(0, ID_LENGTH),
    createdAt: new Date().toISOString(),
    seed: pipeline.seed,
    inputs: [...named],
    supportFiles,
    pipeline,
    skippedFiles: inputs.skipped,
    warnings: [
      ...inputs.warnings,
      ...sheets.warnings,
      ...reviewed.warnings,
      ...setWarnings(images.filter(isCounted), pipeline),
    ],
    images,
    clustering: null,
    qc: null,
    spectra: [],
    previews: [],
    ...(reviewed.summary && { review: reviewed.summary }),
  };
}
