import { GranuloError, messageOf } from '../../errors.js';
import type { GrainColumns } from '../../grains/columns.js';
import type { ImageSample } from '../../grains/image-sample.js';
import type { Spectrum } from '../../granulometry/types.js';
import type { ReadSettings } from '../../imaging/settings.js';
import type { ImageResult, Preview } from '../../result/image.js';
import type { StoredOutlines } from '../../review/edits/outlines.js';
import type { EditReport } from '../../review/edits/record.js';
import type { Edit } from '../../review/edits/schema.js';
import type { SegmentSettings } from '../../segmentation/options.js';
import type { MeasureSettings } from '../settings/measure.js';
import type { CutOut } from './typical-grains.js';

/** The plain data that goes to the per-image task, and that comes back from it. */

/** The part of a result's row that follows from the pixels and the settings alone. */
export type ImageValues = Omit<
  ImageResult,
  'file' | 'page' | 'name' | 'lot' | 'sha256' | 'cluster' | 'sameFieldAs'
>;

/** A stack is measured in parts, so that it spreads over the workers and a killed run keeps most of it. */
const FEWEST_PAGES_A_PART = 4;
/** Each part reads the file again, so there are not too many. */
const MOST_PARTS = 64;

/** One part of one file: the whole of it, unless it is a stack. */
export interface FilePart {
  path: string;
  file: string;
  sidecars: string[];
  firstPage: number;
  read: ReadSettings;
  /** Makes it the one page `firstPage`, with a person's edits. Its outlines are found again unless they are given. */
  edited?: { edits: Edit[]; outlines?: StoredOutlines };
  /** Outlines of its pages under other settings. They save time where they still hold, and change nothing. */
  earlier?: StoredOutlines[];
}

/** All that a measurement depends on, but for the file and its read settings. */
export interface MeasureJob {
  segment: SegmentSettings;
  measure: MeasureSettings;
  /** Of the file that `segment.weights` names. The shipped weights are part of the build's fingerprint. */
  weightsSha256?: string;
  pictures: { preview: boolean; overlay: boolean; labels: boolean; outlines?: boolean };
}

export interface PageRecord {
  values: ImageValues;
  sample?: ImageSample;
  grains?: GrainColumns;
  spectra?: Record<string, Spectrum>;
  preview?: Omit<Preview, 'name'>;
  cutOuts?: CutOut[];
  overlay?: Uint8Array;
  labels?: Uint8Array;
  /** As the method found them, for a review to start from. */
  outlines?: StoredOutlines;
  edits?: EditReport;
  /** The labels that `measure.keep` left out, in the numbering before it. */
  filtered?: number[];
}

export interface PartRecord {
  /** Null when the file could not be read. */
  sha256: string | null;
  digest: string | null;
  pageCount: number;
  pages: PageRecord[];
}

export function pagesPerPart(pageCount: number): number {
  return Math.max(FEWEST_PAGES_A_PART, Math.ceil(pageCount / MOST_PARTS));
}

export function failedPage(file: string, error: unknown): PageRecord {
  const message =
    error instanceof GranuloError
      ? error.message
      : `${file} could not be measured (${messageOf(error)}). Check that it opens elsewhere, and save it again as TIFF or PNG.`;
  return { values: failedValues(message) };
}

/** The row of an image of which nothing is known. */
export function failedValues(message: string): ImageValues {
  return {
    status: 'failed',
    message,
    warnings: [],
    width: null,
    height: null,
    pixelSizeNm: null,
    pixelSizeSource: null,
    infoBarRows: 0,
    field: null,
    excluded: [],
    fieldArea: null,
    segmentation: null,
    outlineConfidence: null,
    coverage: null,
    grainCount: null,
    edgeGrainCount: null,
    d50: null,
    sizes: null,
    shapeShares: null,
    z: null,
    x: null,
    features: {},
  };
}
