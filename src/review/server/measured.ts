import { grouped } from '../../collections.js';
import { GranuloError } from '../../errors.js';
import { type MeasuredSet, rowsOf } from '../../pipeline/assemble.js';
import { type PageRecord, pagesPerPart } from '../../pipeline/measure/records.js';
import type { MeasureContext, MeasuredPage } from '../../pipeline/measure/set.js';
import type { EditedRecord } from '../../pipeline/review/correct.js';
import type { Pipeline } from '../../pipeline/settings/schema.js';
import type { Lot } from '../../qc/schema.js';
import type { ImageResult } from '../../result/image.js';
import { correctionsOf, editsOf, standing } from '../edits/history.js';
import type { StoredOutlines } from '../edits/outlines.js';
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

export const textOf = (corrections: readonly Correction[]): string => JSON.stringify(corrections);

/** A measured set, by image and by lot. catch-up.ts keeps it in step with the review. */
export class MeasuredReview {
  readonly entries: Map<string, Entry>;
  readonly lots: Map<string, LotEntries>;
  /** The review that every entry takes in. */
  #review: Review | undefined;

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
export function rowWith(
  { file, page, name, lot, sha256 }: ImageResult,
  { values }: MeasuredPage,
): ImageResult {
  return { file, page, name, lot, sha256, ...values, cluster: null };
}
