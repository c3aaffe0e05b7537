/** The registry of segmentation methods. It feeds `segment.method`, its schema and its documentation. */
import type { Micrograph } from '../imaging/types.js';
import type { ClassMap } from './given/classes/recognise.js';
import { looksLikeLabels, type TwoValues } from './given/recognise.js';
import { classKeysOf, type SegmentSettings, usesNetwork } from './options.js';
import type { Segmentation } from './types.js';

/** One image to segment. `twoValues` and `classMap` take a pass over the pixels, so they are found once for all methods. */
export interface SegmentJob {
  micrograph: Micrograph;
  settings: SegmentSettings;
  twoValues: TwoValues | null;
  /** Null unless `auto` knows the image for a class mask. */
  classMap: ClassMap | null;
}

export interface SegmentationMethod {
  /** The value of `segment.method` that asks for it, and the rest of a sentence about it. Null if only `auto` does. */
  setting: { name: string; does: string } | null;
  /** Whether it takes an image without being asked for. */
  claims(job: SegmentJob): boolean;
  /** Imports its code, so that a run loads only the methods that it uses. */
  run(job: SegmentJob): Promise<Segmentation>;
}

/** An image goes to the first method that is asked for or claims it, so masks and label images come first. */
export const METHODS = [
  {
    setting: {
      name: 'classes',
      does: 'reads a class mask or a boundary map: each piece of a value other than those of the ground and the boundary is one grain.',
    },
    claims: ({ classMap, settings }) => classMap !== null || classKeysOf(settings).length > 0,
    run: async ({ micrograph, settings, classMap }) =>
      (await import('./given/classes/segment.js')).segmentFromClasses(micrograph, settings, classMap),
  },
  {
    setting: {
      name: 'mask',
      does: 'takes a two-valued image as it is and cuts any other at one level, with no clean-up or splitting unless set here.',
    },
    claims: ({ twoValues }) => twoValues !== null,
    run: async ({ micrograph, settings, twoValues }) =>
      (await import('./given/mask.js')).segmentAsMask(micrograph, settings, twoValues),
  },
  {
    setting: {
      name: 'labels',
      does: 'reads a label image made elsewhere: 0 is background, and each other value or colour is one grain.',
    },
    claims: ({ micrograph }) => looksLikeLabels(micrograph),
    run: async ({ micrograph, settings }) =>
      (await import('./given/labels.js')).segmentFromLabels(micrograph, settings),
  },
  {
    setting: {
      name: 'network',
      does: 'outlines grains with a trained network, and says how sure it is of each.',
    },
    claims: ({ settings }) => usesNetwork(settings),
    run: async ({ micrograph, settings }) =>
      (await import('./network/segment.js')).segmentByNetwork(micrograph, settings),
  },
  {
    setting: {
      name: 'threshold',
      does: 'searches for the grey level that best parts grains from their background, and splits them at their necks.',
    },
    claims: () => true,
    run: async ({ micrograph, settings }) =>
      (await import('./threshold/segment.js')).segmentByThreshold(micrograph, settings),
  },
] as const satisfies readonly SegmentationMethod[];
