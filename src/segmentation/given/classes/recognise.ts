/** Knows a class mask, or a map of thin boundaries, from a label image, a plain mask and a photograph of few greys. */
import type { Micrograph } from '../../../imaging/types.js';
import { sum } from '../../../numeric/statistics.js';
import type { SegmentSettings } from '../../options.js';
import type { TwoValues } from '../recognise.js';
import { LEAST_PIECE, type Patches, patchesOf } from './patches.js';
import { type ClassRoles, LEAST_PARTING, rolesOf, wraps } from './roles.js';
import { type ClassTraits, traitsOf } from './traits.js';

export interface ClassMap extends ClassRoles {
  patches: Patches;
}

const MOST_CLASSES = 8;
/** No photograph is saved with values this low. */
const HIGHEST_CLASS_NUMBER = 16;
/** A label is one piece, or a few by accident. Classes of grain hold this many, in all and each. */
const LEAST_PIECES = { all: 6, each: 2 };
/** In a photograph, nearly all steps lead to the next grey. */
const STEPWISE = 0.9;
/** Noise frays the contours of a photograph, until crumbs are this share of its pieces. */
const MOST_CRUMBS = { nested: 0.5, other: 0.85 };
/** In pixels; a line one pixel wide has at most 1. */
const THICKEST_LINE = 1.5;
/** Lines part at least this many pairs of cells, and this many for each cell. */
const LEAST_PARTINGS = { count: 3, share: 0.05 };
const SAMPLED_ROWS = 64;

/** Whether equal pixels meet at corners only, in some of a few rows. Plain masks stop here, at next to no cost. */
function showsCorners({ grey, width, field }: Micrograph): boolean {
  const step = Math.ceil(field.height / SAMPLED_ROWS);
  for (let y = field.y + 1; y < field.y + field.height; y += step) {
    for (let i = y * width + field.x + 1, end = i + field.width - 1; i < end; i++)
      if (grey[i] !== grey[i - 1] && grey[i] === grey[i - 1 - width] && grey[i - 1] === grey[i - width])
        return true;
  }
  return false;
}

/** A two-valued image in which lines one pixel wide part the grains, which would leak into one as a mask. */
export function linedMapOf(micrograph: Micrograph, polarity: SegmentSettings['polarity']): ClassMap | null {
  const patches = showsCorners(micrograph) ? patchesOf(micrograph, 2) : null;
  const most = Math.max(...(patches?.partings ?? []));
  if (!patches || most < LEAST_PARTINGS.count) return null;
  const traits = traitsOf(patches, micrograph.field);
  const [cells, other] = patches.partings[0] === most ? traits : traits.toReversed();
  const shade = patches.keys[cells.index] > patches.keys[other.index] ? 'bright' : 'dark';
  if (most < LEAST_PARTINGS.share * cells.count || ![shade, 'auto'].includes(polarity)) return null;
  if (other.thickness <= THICKEST_LINE)
    return other.parting >= LEAST_PARTING
      ? { patches, ground: null, boundary: other.index, isUnsure: false }
      : null;
  return cells.convexity > other.convexity
    ? { patches, ground: other.index, boundary: null, isUnsure: false }
    : null;
}

/** Whether each class borders only those of the next greys. */
function isStepwise({ keys, contacts }: Patches): boolean {
  const rising = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const steps = sum(rising.slice(1).map((index, i) => contacts[index][rising[i]]));
  return 2 * steps >= STEPWISE * sum(contacts.flat());
}

function holdsClasses(
  patches: Patches,
  traits: readonly ClassTraits[],
  { ground, boundary }: ClassRoles,
): boolean {
  const grains = traits.filter(({ index }) => index !== ground && index !== boundary);
  if (boundary !== null && grains.every((each) => wraps(patches, boundary, each))) return true;
  return (
    sum(grains.map(({ count }) => count)) >= Math.max(LEAST_PIECES.all, LEAST_PIECES.each * grains.length)
  );
}

/** Null when the image is neither. */
export function classMapOf(
  micrograph: Micrograph,
  settings: SegmentSettings,
  twoValues: TwoValues | null,
): ClassMap | null {
  if (twoValues && !micrograph.colour) return linedMapOf(micrograph, settings.polarity);
  const patches = patchesOf(micrograph, MOST_CLASSES);
  if (!patches) return null;
  const { keys, pieces } = patches;
  if (keys.length < 3) return linedMapOf(micrograph, 'auto');
  const isNumbered = keys.every((key) => Number.isInteger(key) && Math.abs(key) <= HIGHEST_CLASS_NUMBER);
  const isNested = !micrograph.colour && isStepwise(patches);
  const crumbs = pieces.areas.filter((area) => area < LEAST_PIECE).length / pieces.count;
  if (!isNumbered && crumbs > (isNested ? MOST_CRUMBS.nested : MOST_CRUMBS.other)) return null;
  const traits = traitsOf(patches, micrograph.field);
  const roles = rolesOf(patches, traits);
  if (!holdsClasses(patches, traits, roles)) return null;
  const isMiddle = (index: number | null): boolean =>
    keys.filter((key) => key < keys[index ?? -1]).length === 1;
  if (isNumbered || !isNested || (keys.length === 3 && isMiddle(roles.ground)))
    return { patches, ...roles, isUnsure: roles.isUnsure || (!isNumbered && crumbs > MOST_CRUMBS.nested) };
  // Three greys, of which the middle one is a thin rim, may be either.
  return keys.length === 3 && isMiddle(roles.boundary) && !roles.isUnsure
    ? { patches, ...roles, isUnsure: true }
    : null;
}
