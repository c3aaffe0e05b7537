import { join } from 'node:path';
import { describeAlternative } from '../clustering/alternative.js';
import type { Clustering } from '../clustering/schema.js';
import { countsOf, grouped } from '../collections.js';
import type { Lot, Qc } from '../qc/schema.js';
import { countDropped, type ImageResult, scaleBarText } from '../result/image.js';
import { describeRegions } from '../result/regions.js';
import type { Result } from '../result/schema.js';
import { counted, listed } from '../words.js';
import { firstOf } from './terminal.js';

/** The terminal shows this many of each list; the files hold them all. */
const SHOWN = { names: 6, lots: 10, images: 6, alike: 4, lotWarnings: 20 };

function figure(value: number): string {
  return value.toLocaleString('en', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

function percent(share: number): string {
  return share < 0.0005 ? 'under 0.1%' : `${(100 * share).toFixed(1)}%`;
}

function errorLine(clustering: Clustering): string[] {
  const { expectedError, expectedErrorStandardError, exact, labels, modelCheck } = clustering;
  if (expectedError === null) return [];
  const sampling = expectedErrorStandardError
    ? `, standard error ${percent(expectedErrorStandardError)}`
    : '';
  const caveat = modelCheck?.plausible === false ? ' Do not trust this figure.' : '';
  const items = `${(expectedError * labels.length).toFixed(1)} of ${labels.length} misplaced`;
  return [
    `Expected error: ${percent(expectedError)} (${items}; ${exact ? 'exact' : 'not exact'}${sampling}).${caveat}`,
  ];
}

export function clusteringLines(clustering: Clustering, namesShown = SHOWN.names): string[] {
  const { labels, items, sizes, model, method, modelCheck, clusterCounts, alternative } = clustering;
  const members = (cluster: number): string =>
    firstOf(
      items.filter((_, i) => labels[i] === cluster),
      namesShown,
    ).join(', ');
  const counts = clusterCounts?.filter(({ probability }) => probability >= 0.005);
  return [
    `${sizes.length === 1 ? 'One group' : `${sizes.length} clusters`} (method ${method}, model ${model}):`,
    ...sizes.map((size, i) => `  ${i + 1} (${size}): ${members(i + 1)}`),
    ...(counts
      ? [
          `Number of clusters: ${counts.map(({ count, probability }) => `${count} (${percent(probability)})`).join(', ')}.`,
        ]
      : []),
    ...(alternative
      ? [
          `Next most likely (${percent(alternative.probability)}): ${describeAlternative(clustering, alternative.labels)}.`,
        ]
      : []),
    ...(modelCheck?.plausible === false ? [`MODEL CHECK FAILED. ${modelCheck.message}`] : []),
    ...errorLine(clustering),
  ];
}

/** The model check stands in the summary itself, so it is not said twice. */
export function clusteringWarnings(clustering: Clustering | null, json: boolean): string[] {
  if (!clustering) return [];
  const check = clustering.modelCheck?.plausible === false ? clustering.modelCheck.message : null;
  const others = clustering.warnings.filter((warning) => check === null || !warning.includes(check));
  return [
    ...(check !== null && json ? [`Model check failed. ${check}`] : []),
    ...firstOf(others, SHOWN.images),
  ];
}

function lotLine({ name, verdict, reasons, quantities: { d50 }, unit, usedImageCount }: Lot): string {
  const interval =
    d50?.low != null && d50.high !== null ? ` (95%: ${figure(d50.low)} to ${figure(d50.high)})` : '';
  const size = d50 ? `, D50 by number ${figure(d50.value)} ${unit}${interval || ' (no interval)'}` : '';
  const head = `  ${name}: ${verdict ? `${verdict.toUpperCase()}, ` : ''}${counted(usedImageCount, 'image')}${size}`;
  return [head, ...reasons].join('\n    ');
}

function lotLines(qc: Qc): string[] {
  return [
    qc.verdict ? `Verdict: ${qc.verdict.toUpperCase()}` : 'Lots:',
    ...firstOf(qc.lots.map(lotLine), SHOWN.lots),
  ];
}

function measuredLine({ images, skippedFiles }: Result): string {
  const count = (status: string): number => images.filter((image) => image.status === status).length;
  const measured = images.filter(({ status }) => status === 'ok');
  const grains = measured.reduce((total, { grainCount }) => total + (grainCount ?? 0), 0);
  const dropped = images.reduce((total, image) => total + (countDropped(image) ?? 0), 0);
  const filtered = images.reduce((total, image) => total + (image.filteredCount ?? 0), 0);
  const notes = [
    grains > 0 && counted(grains, 'grain'),
    dropped > 0 && `${counted(dropped, 'object')} dropped`,
    filtered > 0 && `${filtered.toLocaleString('en')} more left out by measure.keep`,
    count('failed') > 0 && `${count('failed')} failed`,
    count('empty') > 0 && `${count('empty')} empty`,
    skippedFiles > 0 && `${counted(skippedFiles, 'other file')} passed over`,
  ].filter(Boolean);
  const unit =
    measured.length > 0 && measured.every(({ pixelSizeNm }) => pixelSizeNm === null)
      ? ' Sizes are in pixels: no pixel size is known.'
      : '';
  return `Measured ${measured.length.toLocaleString('en')} of ${counted(images.length, 'image')}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}.${unit}`;
}

function reviewLine({ review, images }: Result): string[] {
  if (!review) return [];
  const reviewed = counted(images.filter((image) => image.review).length, 'image');
  return [
    `Review: ${review.path}, for ${reviewed}${review.setup.length > 0 ? ', with its saved settings' : ''}.`,
  ];
}

function scaleBarLines(images: readonly ImageResult[]): string[] {
  const texts = countsOf(images.flatMap(({ scaleBar }) => (scaleBar ? scaleBarText(scaleBar) : [])));
  const each = Array.from(texts, ([text, count]) => `${text} in ${counted(count, 'image')}`);
  return each.length > 0 ? [`Scale bars: ${listed(each)}.`] : [];
}

export function resultLines(result: Result, out: string, hasReport: boolean): string[] {
  return [
    measuredLine(result),
    ...[describeRegions(result.images)].filter(Boolean),
    ...scaleBarLines(result.images),
    ...reviewLine(result),
    ...(result.clustering ? clusteringLines(result.clustering) : []),
    ...(result.qc ? lotLines(result.qc) : []),
    hasReport ? `Report: ${join(out, 'report.html')}` : `Measurements: ${join(out, 'images.csv')}`,
  ];
}

/** Each distinct message once, with the images that it is about. */
function byMessage(images: readonly ImageResult[], messagesOf: (image: ImageResult) => string[]): string[] {
  const names = grouped(images.flatMap((image) => messagesOf(image).map((text) => [text, image.name])));
  const lines = [...names].map(([message, about]) =>
    about.length === 1 && message.includes(about[0])
      ? message
      : `${firstOf(about, SHOWN.alike).join(', ')}: ${message}`,
  );
  return firstOf(lines, SHOWN.images);
}

/** Each distinct warning once, after the lots that it is about. */
function lotWarnings(lots: readonly Lot[]): string[] {
  const names = grouped(lots.flatMap(({ name, warnings }) => warnings.map((text) => [text, name])));
  const lines = Array.from(names, ([text, about]) => `${firstOf(about, SHOWN.alike).join(', ')}: ${text}`);
  return firstOf(lines, SHOWN.lotWarnings);
}

export function resultWarnings(result: Result, json: boolean): string[] {
  const images = result.images.filter(({ review }) => !review?.leftOut);
  return [
    ...byMessage(images, ({ message }) => (message ? [message] : [])),
    ...byMessage(images, ({ warnings }) => warnings),
    ...result.warnings,
    ...clusteringWarnings(result.clustering, json),
    ...(result.qc?.warnings ?? []),
    ...(result.qc?.reference?.warnings ?? []),
    ...lotWarnings(result.qc?.lots ?? []),
  ];
}
