/** Brings a measured set into step with the review, a piece at a time, by the code that a run uses. */
import { pageRecordOf } from '../../pipeline/measure/files.js';
import { measureOutlines } from '../../pipeline/measure/image.js';
import { failedPage, type PageRecord } from '../../pipeline/measure/records.js';
import { judgeLots } from '../../pipeline/review/before.js';
import { correctedPage, type EditedRecord } from '../../pipeline/review/correct.js';
import { type RepeatMemory, withRepeats } from '../../qc/repeats/find.js';
import { correctionsOf, editsOf, standing } from '../edits/history.js';
import { editOutlines, reportOn } from '../edits/outlines.js';
import type { Correction, Review } from '../edits/schema.js';
import { type Entry, type LotEntries, type MeasuredReview, rowWith, textOf } from './measured.js';

const repeats: RepeatMemory = new WeakMap();

/** Does the most pressing piece of work, that of the lot in `focus` first. False when there is none. */
export function advance(measured: MeasuredReview, review: Review, focus: string): boolean {
  const [entry] = measured.behind(review);
  const lots = [measured.lots.get(focus) ?? [], ...measured.lots.values()].flat();
  const lot = lots.find(({ isStale }) => isStale) ?? lots.find(({ before }) => !before);
  if (entry) correct(measured, entry, review);
  else if (lot) judge(measured, lot);
  return (entry ?? lot) !== undefined;
}

function correct(measured: MeasuredReview, entry: Entry, review: Review): void {
  const corrections = standing(correctionsOf(review, entry.found));
  const needsRecord = entry.found.values.status !== 'failed' && corrections.length > 0;
  entry.page = correctedPage(
    entry.found,
    corrections,
    needsRecord ? measureEdits(measured, entry, corrections) : null,
  );
  entry.row = rowWith(entry.row, entry.page);
  entry.applied = corrections;
  const lot = measured.lots.get(entry.row.lot);
  if (lot) lot.isStale = true;
}

/** Works out a lot's figures, first with its corrections and on the next call without. */
function judge(measured: MeasuredReview, lot: LotEntries): void {
  const { entries, isStale } = lot;
  const samples = entries.map(({ page, found }) => (isStale ? page : found).sample);
  const rows = withRepeats(
    entries.map((entry) => (isStale ? rowWith(entry.row, entry.page) : entry.foundRow)),
    samples,
    repeats,
  );
  const { qc, fault } = judgeLots(rows, samples, measured.pipeline);
  const judged = { lot: qc.lots[0], fault };
  if (!isStale || entries.every(({ page }) => !page.unreviewed)) lot.before = judged;
  if (!isStale) return;
  rows.forEach((row, i) => (entries[i].row = row));
  Object.assign(lot, { now: judged, isStale: false });
}

function measureEdits(
  measured: MeasuredReview,
  entry: Entry,
  corrections: readonly Correction[],
): EditedRecord {
  const { values, sample, stored, input } = entry.found;
  const edits = editsOf(corrections);
  if (entry.edited?.edits === textOf(edits)) return entry.edited.record;
  const outlines = measured.outlinesOf(entry);
  if (edits.length === 0) return { values, sample: sample ?? undefined, stored, edits: reportOn(outlines) };
  let record: PageRecord;
  try {
    const { frame, segmentation, report } = editOutlines(outlines, edits);
    const { measure } = measured.pipeline;
    record = { ...pageRecordOf(measureOutlines(frame, segmentation, measure), measure), edits: report };
    // It follows from the file, and not from the outlines.
    if (values.exposure) record.values.exposure = values.exposure;
  } catch (error) {
    record = failedPage(input.file, error);
  }
  entry.edited = { edits: textOf(edits), record: { ...record, stored: null } };
  return entry.edited.record;
}
