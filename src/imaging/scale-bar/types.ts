import type { Box } from '../../raster/types.js';
import type { Sheet } from '../annotations/ink.js';

/** A band of ink between two rows of ground. */
export interface CrossSection {
  /** Its rows at half contrast or more, from `top` up to but not including `bottom`. */
  top: number;
  bottom: number;
  /** The nearest rows that are clear of its blur. */
  above: number;
  below: number;
  ink: number;
  /** Against the ground that differs from it less. */
  contrast: number;
  /** Pixels from an edge to where its blur has died away. */
  blur: number;
}

/** How a strip ends. Positions count from the left edge of the first pixel. */
export interface StripEnd {
  /** Where its ink ends. */
  edge: number;
  /** The middle of its post, or else the edge. */
  x: number;
  /**
   * `free` in the open; at a `post`; `touched` by ink on one side, or `swollen` on both;
   * `cut` by the frame; or `lost`, where it fades or goes on as something else.
   */
  kind: 'free' | 'post' | 'touched' | 'swollen' | 'cut' | 'lost';
  /** The rows that a post adds above and below the strip. */
  up: number;
  down: number;
}

/** A level, even stroke of ink: a scale bar, a part of one, or neither. */
export interface Strip extends CrossSection {
  sheet: Sheet;
  left: StripEnd;
  right: StripEnd;
  /** The share of its length along which both of its edges show. */
  clearShare: number;
}

/** What has the shape of a scale bar, in the pixels of its sheet. */
export interface BarShape {
  /** `split` has its label in its middle; `posts` is an I, a bracket or a ruler; `ticks` has no line. */
  kind: 'solid' | 'outlined' | 'posts' | 'split' | 'ticks';
  sheet: Sheet;
  /** The ends of the length that it shows. */
  left: number;
  right: number;
  /** Round all of its ink. */
  box: Box;
  /** Its line, then any more of it. A label may lie within the box, but not on these. */
  strokes: Box[];
  ink: number;
  contrast: number;
  /** The space between the halves of a split bar. */
  gap?: Box;
  /** So clean that it is a scale bar even with no label. */
  isUnmistakable: boolean;
  /** It runs into the frame, so that part of it may have been cropped off. */
  isCut: boolean;
}

/** Lettering that is placed as a bar's label would be. */
export interface BarCaption extends Box {
  sheet: Sheet;
  place: 'within' | 'over' | 'under' | 'beside';
  ink: number;
  contrast: number;
  /** From left to right. Letters that touch are one. */
  letters: Box[];
  /** Its strokes are as thin, even and clear as print. */
  isPrint: boolean;
  /** Its outline is that of a number and a unit. */
  isLength: boolean;
}

export interface CaptionedBar extends BarShape {
  captions: BarCaption[];
}

/** The scale bar that was measured, in the pixels of the picture. */
export interface ScaleBar {
  box: Box;
  /** The ends of the length that it shows, from the picture's left edge. */
  left: number;
  right: number;
  /** The length that it stands for, such as `200 nm`. */
  text: string;
  /** Where that was read; null when it was typed. */
  label: Box | null;
}
