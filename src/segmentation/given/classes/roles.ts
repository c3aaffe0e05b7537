/** Which class is the ground and which the boundary, from their shapes alone, so that no coding is favoured. */
import { sum } from '../../../numeric/statistics.js';
import type { Patches } from './patches.js';
import type { ClassTraits } from './traits.js';

/** By index; null where no class has the part. Every other class is a kind of grain. */
export interface ClassRoles {
  ground: number | null;
  boundary: number | null;
  /** Whether the shapes leave room for another reading. */
  isUnsure: boolean;
}

/** Most crossings of a boundary lead from one piece to another. Those of a fibre lead back to the same ground. */
export const LEAST_PARTING = 0.7;
/** A boundary's thickness over that of what it bounds: plainly a line, and at most. */
const THINNESS = { plain: 0.5, most: 2 };
/** In pixels. A thicker class may as well be the ground between packed grains. */
const THICKEST_BOUNDARY = 8;
/** Grains line one side of a boundary, which is at least this share of its outline. */
const LEAST_LINED = 0.3;
/** This share of a grain's outline lies along the class that wraps it. */
const WRAPPED = 0.8;
/** Grains are this convex, and the gaps between them are not. */
const GRAIN_CONVEXITY = 0.88;
/** Under this, even a ragged grain is hollow. */
const HOLLOW = 0.8;
/** The differences in convexity that tell the ground from the next class at all, and surely. */
const GAP = { least: 0.05, sure: 0.1 };

export function wraps({ contacts }: Patches, outer: number, inner: ClassTraits): boolean {
  return contacts[outer][inner.index] >= WRAPPED * inner.outline;
}

/** The least convex of the classes, unless all look alike, and like grains. Of two as hollow, the lower value is the usual ground. */
function groundAmong(classes: readonly ClassTraits[]): { ground: ClassTraits | null; isUnsure: boolean } {
  if (classes.length < 2) return { ground: null, isUnsure: false };
  const [least, next] = classes.toSorted((a, b) => a.convexity - b.convexity);
  const gap = next.convexity - least.convexity;
  const likelier = gap < GAP.least && next.key < least.key ? next : least;
  return {
    ground: least.convexity < GRAIN_CONVEXITY || gap >= GAP.least ? likelier : null,
    isUnsure: gap < GAP.sure || least.convexity > HOLLOW,
  };
}

/** The roles if this class is the boundary; null when it cannot be. */
function rolesRound(
  patches: Patches,
  line: ClassTraits,
  classes: readonly ClassTraits[],
  fixedGround?: number | null,
): ClassRoles | null {
  const others = classes.filter((each) => each !== line);
  const { ground, isUnsure } =
    fixedGround === undefined
      ? groundAmong(others)
      : { ground: classes[fixedGround ?? -1] ?? null, isUnsure: false };
  const grains = others.filter((each) => each !== ground);
  const lined = sum(grains.map(({ index }) => patches.contacts[line.index][index]));
  if (line === ground || !(lined >= LEAST_LINED * line.outline)) return null;
  const thinness = line.thickness / Math.max(...grains.map(({ thickness }) => thickness));
  const isThick = line.thickness > THICKEST_BOUNDARY;
  if (isThick && fixedGround === undefined && !(ground && ground.convexity <= HOLLOW)) return null;
  const roles = { ground: ground?.index ?? null, boundary: line.index, isUnsure: isUnsure || isThick };
  if (thinness <= THINNESS.plain) return line.parting >= LEAST_PARTING ? roles : null;
  const isRim =
    ground !== null && thinness <= THINNESS.most && grains.every((each) => wraps(patches, line.index, each));
  return isRim ? { ...roles, isUnsure: true } : null;
}

/** Finds whichever of the roles the user has not fixed. A fixed one that the image lacks is null. */
export function rolesOf(
  patches: Patches,
  classes: readonly ClassTraits[],
  fixed: { ground?: number | null; boundary?: number | null } = {},
): ClassRoles {
  if (fixed.boundary === undefined) {
    for (const line of classes.toSorted((a, b) => a.thickness - b.thickness)) {
      const roles = rolesRound(patches, line, classes, fixed.ground);
      if (roles) return roles;
    }
  }
  const boundary = fixed.boundary ?? null;
  if (fixed.ground !== undefined) return { ground: fixed.ground, boundary, isUnsure: false };
  if (classes.length === 1) return { ground: 0, boundary: null, isUnsure: false };
  const others = classes.filter(({ index }) => index !== boundary);
  const { ground, isUnsure } = groundAmong(others);
  // A ragged or hollow kind of grain may be a second ground, or a rim that was not known for one.
  const hasOddKind = others.some((each) => each !== ground && each.convexity < HOLLOW);
  return { ground: ground?.index ?? null, boundary, isUnsure: isUnsure || hasOddKind };
}
