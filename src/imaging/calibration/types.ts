import type { Size } from '../../raster/types.js';

/** What a TIFF, or a JPEG's Exif block, carries beside one page's pixels. */
export interface EmbeddedMetadata {
  /** What the tags' pointers count from. */
  file: Buffer;
  littleEndian: boolean;
  /** Every ImageDescription, the page's own first. */
  descriptions: readonly string[];
  /** Pixels to a unit, and that unit's length. Each is NaN where its tag is absent, 0 or names no unit. */
  resolution: { x: number; y: number; unitNm: number };
  tag(id: number): Buffer | undefined;
  /** The value of a tag that holds a single number; else NaN. */
  number(id: number): number;
}

/** The kinds of instrument that metadata can tell of. `microscope` is any of the first three. */
export type Instrument = 'SEM' | 'TEM' | 'light' | 'microscope';

/** What one source says of an image's scale. A length that it does not give is NaN. */
export interface Reading {
  /** In words for the report, such as "JEOL side-car". */
  source: string;
  pixelWidthNm: number;
  pixelHeightNm?: number;
  /** The share by which it may differ from another source and still agree, where that is over the usual 2%. */
  tolerance?: number;
  /** A pixel size that no such instrument gives is not used. */
  instrument?: Instrument;
  /** The size of picture that the lengths and rows hold for, where the source records it. */
  recordedSize?: Size;
  /** The instrument itself exports pictures of these widths, whatever size it records. */
  exportWidths?: readonly number[];
  /** The rows below `recordedSize` are the info bar. */
  barIsAppended?: boolean;
  barRows?: number;
  /** Why the length may be wrong. Any source without a doubt is used before it. */
  doubt?: string;
  /** The pixel width if the doubt is well founded. */
  alternativeNm?: number;
  /** Why a length that the source does hold was not taken. Said when no other source gives one. */
  warning?: string;
  /** Said whichever source is used. */
  caution?: string;
  /** The print density that the source holds in place of a calibration. */
  dotsPerInch?: number;
}

/** A file's print density. It is a calibration only when the user says so. */
export interface PrintDensity {
  /** Pixels to a unit, across and down. */
  x: number;
  y: number;
  /** The length of that unit; NaN where the file gives only the pixels' shape. */
  unitNm: number;
  /** What made the picture, where the file tells. */
  device?: 'scanner' | 'camera';
  /** Why it may not be the density at which the picture was scanned. */
  doubt?: string;
}

export interface Sidecar {
  name: string;
  bytes: Uint8Array;
}

/** How many pages of a stack show one field, along each axis that its description declares. */
export type StackAxes = Record<'channels' | 'slices' | 'frames', number>;
