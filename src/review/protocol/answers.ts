/** What the server tells the page. */
import type { GrainColumns } from '../../grains/columns.js';
import type { Picture } from '../../imaging/types.js';
import type { QcSettings } from '../../qc/settings.js';
import type { Verdict } from '../../qc/schema.js';
import type { DisplayUnit } from '../../qc/verdict/wording.js';
import type { ImageResult } from '../../result/image.js';
import type { SegmentSettings } from '../../segmentation/options.js';
import type { PageIdentity } from '../edits/history.js';
import type { PackedLabels } from '../edits/packed.js';
import type { Spot } from '../edits/patch.js';
import type { Correction } from '../edits/schema.js';

export interface ShownFigure {
  label: string;
  /** As in result.json; null when it was not measured. */
  value: number | null;
  text: string;
  interval?: string;
  /** Its text without the corrections, where that differs. */
  before?: string;
  limit?: { text: string; verdict: Verdict };
}

export interface LotFigures {
  verdict: Verdict | null;
  /** Given where the corrections changed it. */
  verdictBefore?: Verdict | null;
  reasons: string[];
  warnings: string[];
  grainCount: number;
  /** D10, D50 and D90 by number, then any other limited figure. */
  figures: ShownFigure[];
  /** What the marks on them mean. */
  marks: string[];
  unit: DisplayUnit;
  /** By number, with diameters in `unit`. */
  curve: { diameters: number[]; density: number[] } | null;
}

export type ImageStanding =
  'failed' | 'empty' | 'doubtful' | 'ok' | 'checked' | 'left out' | 'repeat' | 'other unit';

export interface ListedImage extends PageIdentity {
  name: string;
  standing: ImageStanding;
  editCount: number;
  /** Changes whenever its measurements do. */
  state: string;
}

export interface ListedLot {
  name: string;
  /** The most doubtful first, as they were found, so that the order holds still during a review. */
  images: ListedImage[];
  /** Null until they are worked out. */
  figures: LotFigures | null;
  /** Whether a change has yet to reach the figures. */
  isStale: boolean;
}

export interface ShownSettings {
  segment: SegmentSettings;
  keep: Record<
    string,
    { min?: string | number; max?: string | number; size?: string | number; of?: string } | undefined
  >;
  qc: QcSettings;
  report: Record<'title' | 'sample' | 'customer' | 'lab', string | undefined>;
  /** The set-up file in use, if any. */
  file: string | null;
  /** Whether any image gives its own pixel size. */
  hasOwnScale: boolean;
}

export interface Overview {
  /** Rises with every change to what follows. */
  version: number;
  /** Rises whenever the images are measured anew. */
  measuring: number;
  /** Rises whenever review.json changes. */
  readings: number;
  /** Whether there will soon be more news. */
  isWorking: boolean;
  out: string;
  progress: { stage: string; done: number; total: number } | null;
  /** What the reviewer must know of the whole run. */
  notices: string[];
  operator: string | null;
  lots: ListedLot[];
  settings: ShownSettings | null;
  report: 'none' | 'current' | 'outdated';
}

/** All that the page needs to show an image and to edit it. */
export interface ImageSheet {
  /** Its grey plane is empty when it has colours. */
  picture: Picture;
  /** As the method found them. */
  labels: PackedLabels;
  /** 1 where the settings leave the picture out. */
  closed: PackedLabels;
  /** Null for an image that could not be measured. It has no outlines, but its scale can be set. */
  fingerprint: string | null;
}

/** An image's corrections, as one reading of review.json has them. */
export interface SavedCorrections {
  corrections: Correction[];
  readings: number;
}

export interface ImageFacts extends SavedCorrections {
  row: ImageResult;
  /** The revisions of the edits that `row` and `grains` take in. */
  applied: number[];
  grains: GrainColumns | null;
  /** The labels that the filter left out, in the numbering before it. */
  filtered: number[];
  /** The warnings that accepting it does not lift. */
  lasting: string[];
  /** Other inputs with the same content, which share its corrections. */
  copies: string[];
}

export interface LotHistogram {
  /** In the unit of the lot's figures. */
  edges: number[];
  counts: number[];
  isLogarithmic: boolean;
}

export interface GalleryGrain {
  image: string;
  /** One of its pixels. */
  at: Spot;
  value: number;
  /** RGBA, square. */
  pixels: Uint8Array;
}

export interface GalleryPage {
  total: number;
  /** How many to skip for the next page. */
  next: number;
  grains: GalleryGrain[];
}

/** One image under settings that are not saved. */
export interface MethodTrial {
  labels: PackedLabels;
  /** The labels that count as whole grains. */
  whole: number[];
  filtered: number[];
  row: Pick<ImageResult, 'grainCount' | 'd50' | 'pixelSizeNm' | 'warnings' | 'message'>;
}
