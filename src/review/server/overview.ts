/** The lots and their images, as the page lists them. */
import { basename } from 'node:path';
import { summariseReview } from '../../pipeline/review/summary.js';
import { setupPathOf } from '../../pipeline/review/file.js';
import { isCounted, lengthUnitOf, type QuantityName } from '../../qc/quantities.js';
import type { Lot } from '../../qc/schema.js';
import { displayFor, formatLimits, labelOf } from '../../qc/verdict/wording.js';
import { estimateCell, markKeys, statusOf, unitFor } from '../../report/content/blocks.js';
import type { ImageResult } from '../../result/image.js';
import { correctionsOf, editsOf } from '../edits/history.js';
import type { Review } from '../edits/schema.js';
import type { ImageStanding, ListedImage, LotFigures, Overview, ShownSettings } from '../protocol/answers.js';
import type { ReviewDesk } from './desk.js';
import type { Entry, MeasuredReview } from './measured.js';

const HEADLINES: QuantityName[] = ['d10', 'd50', 'd90'];
const WORST_FIRST = ['failed', 'empty', 'doubtful', 'ok'];

function mostDoubtfulFirst({ foundRow: a }: Entry, { foundRow: b }: Entry): number {
  return (
    WORST_FIRST.indexOf(statusOf(a)) - WORST_FIRST.indexOf(statusOf(b)) ||
    (a.outlineConfidence ?? 1) - (b.outlineConfidence ?? 1) ||
    b.warnings.length - a.warnings.length
  );
}

function standingOf(row: ImageResult, lot: Lot | undefined): ImageStanding {
  const status = statusOf(row) as ImageStanding;
  if (row.status === 'ok' && isCounted(row) && lot && lengthUnitOf(row) !== lot.unit) return 'other unit';
  if (status !== 'ok') return status;
  if (row.sameFieldAs !== undefined) return 'repeat';
  return row.review?.checkedBy ? 'checked' : 'ok';
}

function listedImage({ row, applied }: Entry, review: Review, lot: Lot | undefined): ListedImage {
  const { name, sha256, page } = row;
  const corrections = correctionsOf(review, row);
  const state = [row.sameFieldAs, ...applied.map(({ revision }) => revision)].join();
  return {
    name,
    sha256,
    page,
    standing: standingOf(row, lot),
    editCount: editsOf(corrections).length,
    state,
  };
}

function figuresOf(lot: Lot, before: Lot | undefined): LotFigures {
  const display = displayFor([lot]);
  const names = new Set([...HEADLINES, ...lot.checks.map(({ quantity }) => quantity)]);
  const figures = Array.from(names, (name) => {
    const unit = unitFor(display, name, lot.unit);
    const check = lot.checks.find(({ quantity }) => quantity === name);
    const limits = check && [check.min, check.max];
    const { text, note } = estimateCell(lot.quantities[name], unit, limits);
    const earlier =
      before && estimateCell(before.quantities[name], unitFor(display, name, before.unit), limits).text;
    return {
      label: HEADLINES.includes(name) ? name.toUpperCase() : labelOf(name, lot.quantities[name]),
      value: lot.quantities[name]?.value ?? null,
      text,
      interval: note,
      before: earlier === text ? undefined : earlier,
      limit: check && { text: formatLimits(check, unit), verdict: check.verdict },
    };
  });
  const { verdict, reasons, warnings, grainCount, distribution } = lot;
  const unit = display('length', lot.unit);
  return {
    verdict,
    verdictBefore: before && before.verdict !== verdict ? before.verdict : undefined,
    reasons,
    warnings,
    grainCount: grainCount ?? 0,
    figures,
    marks: markKeys(figures),
    unit,
    curve: distribution && {
      diameters: distribution.diameters.map((diameter) => diameter * unit.factor),
      density: distribution.density.number,
    },
  };
}

function settingsOf({ pipeline, entries, set }: MeasuredReview): ShownSettings {
  const { segment, qc, read } = pipeline;
  const { title, sample, customer, lab } = pipeline.report;
  const sources = Array.from(entries.values(), ({ row }) => row.pixelSizeSource);
  return {
    segment,
    keep: pipeline.measure.keep ?? {},
    qc,
    report: { title, sample, customer, lab },
    file: set.review?.setups.includes(set.review.value.setup?.file ?? '')
      ? (setupPathOf(set.review) ?? null)
      : null,
    hasOwnScale: read.metadata && sources.some((source) => source !== null && source !== 'set by the user'),
  };
}

function noticesOf({ set, lots }: MeasuredReview): string[] {
  const faults = Array.from(lots.values(), ({ now }) => now?.fault).filter((fault) => fault !== undefined);
  return [
    ...faults.slice(0, 1).map((fault) => `The lots cannot be judged. ${fault}`),
    ...summariseReview(set.review, set.pages).warnings,
    ...set.inputs.warnings,
    ...set.sheets.warnings,
  ];
}

export function overviewOf(desk: ReviewDesk): Overview {
  const { version, measuring, readings, isWorking, progress, measured, fault, report, review } = desk;
  const behind = new Set(measured?.behind(review).map(({ row }) => row.lot));
  const ordered = Array.from(measured?.lots ?? [], ([name, lot]) => ({
    ...lot,
    name,
    entries: lot.entries.toSorted(mostDoubtfulFirst),
  }));
  ordered.sort((a, b) => mostDoubtfulFirst(a.entries[0], b.entries[0]));
  const lots = ordered.map(({ name, entries, now, before, isStale }) => ({
    name,
    images: entries.map((entry) => listedImage(entry, review, now?.lot)),
    figures: now ? figuresOf(now.lot, before?.lot) : null,
    isStale: isStale || behind.has(name),
  }));
  return {
    version,
    measuring,
    readings,
    isWorking,
    out: basename(desk.options.out),
    progress,
    notices: [...(fault ? [fault] : []), ...(measured ? noticesOf(measured) : [])],
    operator: desk.options.settings?.report?.operator ?? null,
    lots,
    settings: measured ? settingsOf(measured) : null,
    report,
  };
}
