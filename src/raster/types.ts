/** Row-major samples at the file's full range. Signed and 32-bit data are held as floats. */
export type Samples = Uint8Array | Uint16Array | Float32Array;

export interface Size {
  width: number;
  height: number;
}

/** A rectangle of whole pixels, from the top left of the upright image. */
export interface Box extends Size {
  x: number;
  y: number;
}

/** A row-major binary image: any value but 0 is grain. */
export interface Mask {
  width: number;
  height: number;
  data: Uint8Array;
}

/** A row-major image of real values. */
export interface Plane extends Size {
  data: Float32Array;
}

/** Row-major grain numbers: 0 for background, else 1 to `count` with none missing. */
export interface LabelImage extends Size {
  data: Uint16Array;
  count: number;
}
