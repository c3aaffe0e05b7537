import type { Size } from '../../raster/types.js';

/** What a TIFF carries beside one page's pixels. */
export interface EmbeddedMetadata {
  /** The file's ImageDescription. */
  description: string;
  /** Pixels per unit, by the resolution tags; NaN where they are absent or 0. */
  resolution: { x: number; y: number };
  tag(id: number): Buffer | undefined;
  /** From 0. */
  page: number;
}

/** What one source of metadata says of an image. A length that it does not give is NaN. */
export interface Reading {
  /** In words for the report, such as "JEOL side-car". */
  source: string;
  pixelWidthNm: number;
  pixelHeightNm?: number;
  /** The size of picture that the lengths and rows hold for, where the source records it. */
  recordedSize?: Size;
  /** The instrument itself exports other sizes than it records, so rescaling needs no warning. */
  exportsResized?: boolean;
  /** The rows below `recordedSize` are the info bar. */
  barIsAppended?: boolean;
  barRows?: number;
  /** Why a length that the source does hold was not taken. */
  warning?: string;
}

export interface Sidecar {
  name: string;
  bytes: Uint8Array;
}

/** How many pages of a stack show one field, along each axis that its description declares. */
export type StackAxes = Record<'channels' | 'slices' | 'frames', number>;
