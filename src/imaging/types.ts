import type { Runs } from '../raster/runs.js';
import type { Box, Samples, Size } from '../raster/types.js';
import type { ScaleBar } from './scale-bar/types.js';

/** A part of the field that is not specimen. */
export interface Exclusion extends Box {
  /** `annotation` is a burnt-in scale bar or lettering; `user` comes from the pipeline file. */
  reason: 'annotation' | 'user';
}

/** The first three are found in the picture, and the others are set in `read.region`. */
export const REGION_KINDS = ['aperture', 'dish', 'padding', 'circle', 'polygon', 'mask'] as const;

/** What bounds the specimen, other than the frame. */
export interface FieldRegion {
  kind: (typeof REGION_KINDS)[number];
  /** Of a round one, in pixels. */
  circle?: { x: number; y: number; radius: number };
}

/** One upright page of an image file, with transparency already resolved. */
export interface Picture extends Size {
  grey: Samples;
  /** Red, green and blue planes; null when the picture is grey. */
  colour: readonly [Samples, Samples, Samples] | null;
  /** The pixels that hold data, where the file pads the rest with NaN. */
  imaged?: Runs;
}

/** A picture at the full size of its source, with what is known of its scale and of where the specimen is. */
export interface Micrograph extends Picture {
  pixelSizeNm: number | null;
  /** Where the pixel size came from, in words for the report; null when it is unknown. */
  pixelSizeSource: string | null;
  /** The pixel size is a guess, or another source speaks against it. */
  pixelSizeInDoubt?: true;
  /** The density of an uncalibrated file that looks like a scan. */
  scanDpi?: number;
  /** The printed bar that `read.scaleBar` had measured. */
  scaleBar?: ScaleBar;
  /** It is uncalibrated, and has a printed bar that nobody asked to have measured. */
  showsScaleBar?: true;
  infoBarRows: number;
  /** The frame that is measured: the picture less its info bar and crop, and tight round any region. */
  field: Box;
  /** The pixels of the field that are specimen, in the whole picture; absent when all are. */
  shape?: Runs;
  region?: FieldRegion;
  excluded: Exclusion[];
  warnings: string[];
}

/** What is known of a micrograph, without its pixels. */
export type ImageFrame = Omit<Micrograph, 'grey' | 'colour'>;
