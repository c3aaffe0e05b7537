import { grouped } from '../../collections.js';
import { GranuloError } from '../../errors.js';
import { type MeasuredSet, rowsOf } from '../../pipeline/assemble.js';
import { pageRecordOf } from '../../pipeline/measure/files.js';
import { measureOutlines } from '../../pipeline/measure/image.js';
import { failedPage, type PageRecord, pagesPerPart } from '../../pipeline/measure/records.js';
import type { MeasureContext, MeasuredPage } from '../../pipeline/measure/set.js';
import { judgeLots } from '../../pipeline/review/before.js';
import { correctedPage, type EditedRecord } from '../../pipeline/review/correct.js';
import type { Pipeline } from '../../pipeline/settings/schema.js';
import { type RepeatMemory, withRepeats } from '../../qc/repeats/find.js';
import type { Lot } from '../../qc/schema.js';
import type { ImageResult } from '../../result/image.js';
import { correctionsOf, editsOf, standing } from '../edits/history.js';
import { editOutlines, reportOn, type StoredOutlines } from '../edits/outlines.js';
import type { Correction, Review } from '../edits/schema.js';

/** One image, as it was found and as its corrections leave it. */
export interface Entry {
  found: MeasuredPage;
  page: MeasuredPage;
  /** The row of `found`, and that of `page`. */
  foundRow: ImageResult;
  row: ImageResult;
  /** The standing corrections that `page` takes in. */
  applied: Correction[];
  /** Its latest measurement with edits, which is not in the cache. */
  edited?: { edits: string; record: EditedRecord & Pick<PageRecord, 'grains' | 'filtered'> };
}

export interface JudgedLot {
  lot: Lot;
  /** Why its limits could not be applied. */
  fault?: string;
}

export interface LotEntries {
  entries: Entry[];
  now?: JudgedLot;
  before?: JudgedLot;
  isStale: boolean;
}

const textOf = (corrections: readonly Correction[]): string => JSON.stringify(corrections);

/** A measured set, kept in step with the review by the code that a run uses. */
export class MeasuredReview {
  readonly entries: Map<string, Entry>;
  readonly lots: Map<string, LotEntries>;
  /** The review that every entry takes in. */
  #review: Review | undefined;
  readonly #repeats: RepeatMemory = new WeakMap();

  constructor(
    readonly pipeline: Pipeline,
    readonly set: MeasuredSet,
    private readonly recordOf: (page: MeasuredPage) => PageRecord,
  ) {
    const review = (this.#review = set.review?.value);
    const entries = rowsOf(set.pages, set.sheets.lotOf).map((row, i): Entry => {
      const page = set.pages[i];
      const found = page.unreviewed ?? page;
      const applied = review ? standing(correctionsOf(review, page)) : [];
      return { found, page, foundRow: page.unreviewed ? rowWith(row, found) : row, row, applied };
    });
    this.entries = new Map(entries.map((entry) => [entry.row.name, entry]));
    const byLot = grouped(entries.map((entry) => [entry.row.lot, entry]));
    this.lots = new Map(Array.from(byLot, ([name, own]) => [name, { entries: own, isStale: true }]));
  }

  /** What the figures rest on, corrections apart. */
  basis(): string {
    const rows = Array.from(this.entries.values(), ({ foundRow }) => foundRow);
    const images = rows.map((row) => [row.name, row.lot, row.sha256, row.status, row.pixelSizeNm]);
    return JSON.stringify([this.pipeline, images]);
  }

  entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (entry) return entry;
    throw new GranuloError(`${name} is no longer among the images. Choose another.`);
  }

  outlinesOf({ found }: Entry): StoredOutlines {
    const { outlines } = this.#stored(found);
    if (outlines) return outlines;
    throw new GranuloError(found.values.message ?? `${found.input.file} has no outlines.`);
  }

  /** For measuring the same files under other settings. Whatever cannot be read is simply found again. */
  outlineFinder(): MeasureContext['earlierOutlines'] {
    const byPath = grouped(Array.from(this.entries.values(), (entry) => [entry.found.input.path, entry]));
    return ({ path }, firstPage) => {
      const pages = byPath.get(path) ?? [];
      try {
        return pages
          .slice(firstPage, firstPage + pagesPerPart(pages.length))
          .map((entry) => this.outlinesOf(entry));
      } catch {
        return [];
      }
    };
  }

  grainsOf({ page, edited, applied }: Entry): Pick<PageRecord, 'grains' | 'filtered'> {
    const isLive = edited?.edits === textOf(editsOf(applied));
    const { grains, filtered } = isLive ? edited.record : this.#stored(page);
    return { grains, filtered };
  }

  /** The images whose corrections differ from those that they were measured with. */
  behind(review: Review): Entry[] {
    if (review === this.#review) return [];
    const behind = [...this.entries.values()].filter(({ found, applied }) => {
      const now = standing(correctionsOf(review, found));
      return (
        now.length !== applied.length ||
        now.some((one, i) => one !== applied[i] && textOf([one]) !== textOf([applied[i]]))
      );
    });
    this.#review = behind.length === 0 ? review : undefined;
    return behind;
  }

  /** Does the most pressing piece of work, that of the lot in `focus` first. False when there is none. */
  advance(review: Review, focus: string): boolean {
    const [entry] = this.behind(review);
    const lots = [this.lots.get(focus) ?? [], ...this.lots.values()].flat();
    const lot = lots.find(({ isStale }) => isStale) ?? lots.find(({ before }) => !before);
    if (entry) this.#correct(entry, review);
    else if (lot) this.#judge(lot);
    return (entry ?? lot) !== undefined;
  }

  #correct(entry: Entry, review: Review): void {
    const corrections = standing(correctionsOf(review, entry.found));
    const needsRecord = entry.found.values.status !== 'failed' && corrections.length > 0;
    entry.page = correctedPage(
      entry.found,
      corrections,
      needsRecord ? this.#measure(entry, corrections) : null,
    );
    entry.row = rowWith(entry.row, entry.page);
    entry.applied = corrections;
    const lot = this.lots.get(entry.row.lot);
    if (lot) lot.isStale = true;
  }

  /** Works out a lot's figures, first with its corrections and on the next call without. */
  #judge(lot: LotEntries): void {
    const { entries, isStale } = lot;
    const samples = entries.map(({ page, found }) => (isStale ? page : found).sample);
    const rows = withRepeats(
      entries.map((entry) => (isStale ? rowWith(entry.row, entry.page) : entry.foundRow)),
      samples,
      this.#repeats,
    );
    const { qc, fault } = judgeLots(rows, samples, this.pipeline);
    const judged = { lot: qc.lots[0], fault };
    if (!isStale || entries.every(({ page }) => !page.unreviewed)) lot.before = judged;
    if (!isStale) return;
    rows.forEach((row, i) => (entries[i].row = row));
    Object.assign(lot, { now: judged, isStale: false });
  }

  #measure(entry: Entry, corrections: readonly Correction[]): EditedRecord {
    const { values, sample, stored, input } = entry.found;
    const edits = editsOf(corrections);
    if (entry.edited?.edits === textOf(edits)) return entry.edited.record;
    const outlines = this.outlinesOf(entry);
    if (edits.length === 0) return { values, sample: sample ?? undefined, stored, edits: reportOn(outlines) };
    let record: PageRecord;
    try {
      const { frame, segmentation, report } = editOutlines(outlines, edits);
      const { measure } = this.pipeline;
      record = { ...pageRecordOf(measureOutlines(frame, segmentation, measure), measure), edits: report };
      // It follows from the file, and not from the outlines.
      if (values.exposure) record.values.exposure = values.exposure;
    } catch (error) {
      record = failedPage(input.file, error);
    }
    entry.edited = { edits: textOf(edits), record: { ...record, stored: null } };
    return entry.edited.record;
  }

  #stored(page: MeasuredPage): PageRecord {
    try {
      return this.recordOf(page);
    } catch (error) {
      if (!(error instanceof GranuloError)) throw error;
      throw new GranuloError(
        `The stored measurements of ${page.input.file} are gone. Start "granulo review" again.`,
      );
    }
  }
}

/** The same image's row, with other values. */
function rowWith({ file, page, name, lot, sha256 }: ImageResult, { values }: MeasuredPage): ImageResult {
  return { file, page, name, lot, sha256, ...values, cluster: null };
}
