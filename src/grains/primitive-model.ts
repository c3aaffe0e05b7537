/** A set of primitives as chord moments, in a frame that a grain at any angle can be brought to. */
import { DISC, HEXAGON, type Polygon, ROD, TRIANGLE } from '../emulsion/primitives.js';
import { GranuloError } from '../errors.js';
import { checkConvex, momentMatrix, ORDERS, solverOf } from '../granulometry/moment-matrix.js';
import { calipers, convexHull } from '../raster/hull.js';
import type { Ring } from '../raster/ring.js';
import { addChords, newChordTally } from './chords.js';

const NAMED = { triangle: TRIANGLE, hexagon: HEXAGON, rod: ROD, disc: DISC };

/** A shape by name, or any convex polygon at any size and angle. */
export type Primitive = keyof typeof NAMED | { name: string; polygon: Polygon };

export interface PrimitiveOptions {
  primitives: readonly Primitive[];
  /**
   * Line directions, in degrees from the side that a grain lies on when it is lowest. Each is averaged with its
   * mirror image, since a grain may lie either way up. There must be at least as many as primitives.
   */
  directions?: readonly number[];
}

/** Fine enough to follow the 60° period of triangles and hexagons. */
const DEFAULT_DIRECTIONS = [0, 15, 30, 45, 60, 75, 90];
/** A grain matches a primitive when their chord moments differ by under this share, plus the slack below. */
const MATCH_TOLERANCE = 0.08;
/** In pixels: how far sampling and blur may change a grain's width. */
const WIDTH_SLACK = 0.75;

export interface PrimitiveModel {
  names: string[];
  /** The z of one grain. */
  momentsOf(outline: readonly Ring[]): number[];
  solve(z: readonly number[]): number[];
  /** The index of the primitive whose moments are nearest to a grain's, or −1 when none is near. */
  match(z: readonly number[], grain: { area: number; feretMin: number }): number;
}

function resolve(primitive: Primitive): { name: string; polygon: Polygon } {
  if (typeof primitive !== 'string') return primitive;
  if (Object.hasOwn(NAMED, primitive)) return { name: primitive, polygon: NAMED[primitive] };
  throw new GranuloError(
    `"${primitive}" is not a primitive. Use ${Object.keys(NAMED).join(', ')}, or give {name, polygon}.`,
  );
}

/** The polygon turned to lie on the side that leaves it lowest. */
function laidDown({ name, polygon }: { name: string; polygon: Polygon }): Polygon {
  checkConvex(polygon, name);
  // The hull's tolerance suits shapes of some pixels, whatever unit the polygon came in.
  const scale = 100 / Math.max(...polygon.map(({ x }) => Math.abs(x - polygon[0].x)));
  const ring = { x: polygon.map(({ x }) => x * scale), y: polygon.map(({ y }) => y * scale) };
  const { ux, uy } = calipers(convexHull([ring]));
  return polygon.map(({ x, y }) => ({ x: x * ux + y * uy, y: y * ux - x * uy }));
}

function grainMoments(outline: readonly Ring[], directions: readonly number[]): number[] {
  const { ux, uy } = calipers(convexHull(outline));
  const base = Math.atan2(uy, ux);
  const integrals = directions.map((degrees) => {
    const tally = newChordTally();
    for (const angle of degrees % 90 === 0 ? [degrees] : [degrees, -degrees]) {
      const turned = base + (angle * Math.PI) / 180;
      addChords(tally, outline, Math.cos(turned), Math.sin(turned));
    }
    return tally.integrals;
  });
  return ORDERS.flatMap((order) => integrals.map((one) => one[order] / one[0]));
}

/** Throws a GranuloError when the primitives cannot be told apart in these directions. */
export function primitiveModel({
  primitives,
  directions = DEFAULT_DIRECTIONS,
}: PrimitiveOptions): PrimitiveModel {
  if (primitives.length === 0) throw new GranuloError('Name at least one primitive.');
  const resolved = primitives.map(resolve);
  const names = resolved.map(({ name }) => name);
  const polygons = resolved.map(laidDown);
  const reflected = directions.map((degrees) => -degrees);
  const mirrored = momentMatrix(polygons, reflected);
  const matrix = momentMatrix(polygons, directions).map((row, j) =>
    row.map((value, i) => (value + mirrored[j][i]) / 2),
  );
  const firstOrder = matrix.slice(0, directions.length);
  return {
    names,
    momentsOf: (outline) => grainMoments(outline, directions),
    solve: solverOf(matrix, names),
    match(z, { area, feretMin }) {
      const distances = names.map((_, i) => {
        const squares = firstOrder.reduce(
          (sum, row, j) => sum + Math.log(z[j] / Math.sqrt(area) / row[i]) ** 2,
          0,
        );
        return Math.sqrt(squares / directions.length);
      });
      const nearest = Math.min(...distances);
      return nearest < MATCH_TOLERANCE + WIDTH_SLACK / feretMin ? distances.indexOf(nearest) : -1;
    },
  };
}
