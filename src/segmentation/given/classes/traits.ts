/** What the shapes of a class say of its part in the picture. */
import { sum } from '../../../numeric/statistics.js';
import { boundsOf } from '../../../raster/components.js';
import { convexityOf, regionsOf } from '../../../raster/regions.js';
import { forEachRun } from '../../../raster/run-sets.js';
import type { Box } from '../../../raster/types.js';
import { LEAST_PIECE, type Patches } from './patches.js';

export interface ClassTraits {
  index: number;
  key: number;
  /** Of its pieces, crumbs apart. */
  count: number;
  /** In pixel sides, along other classes. */
  outline: number;
  /** Twice its area over its outline: the width of a line, and about the radius of a disc. */
  thickness: number;
  /** The share of its runs that lie between two different pieces. */
  parting: number;
  /** The mean of its pieces, by area. One that spans the field counts as 0. */
  convexity: number;
}

/** A piece that reaches over this share of the field both ways is no grain. */
const SPAN = 0.9;
/** Convexity is judged on about this many pieces. */
const JUDGED_PIECES = 3000;

/** Gives whether a piece reaches right across the field. */
export function spanTester({ runs, pieces }: Patches, field: Box): (piece: number) => boolean {
  const boxOf = boundsOf(runs, pieces);
  return (piece) => boxOf(piece).width >= SPAN * field.width && boxOf(piece).height >= SPAN * field.height;
}

function partingsOf({ keys, runs, pieces: { ofRun }, classOfPiece }: Patches): number[] {
  const { rowStart, spans } = runs;
  const [between, parting] = [keys.map(() => 0), keys.map(() => 0)];
  forEachRun(runs, (y, from, to, run) => {
    if (run === rowStart[y] || run + 1 === rowStart[y + 1]) return;
    if (spans[2 * run - 1] !== from || spans[2 * run + 2] !== to) return;
    between[classOfPiece[ofRun[run]]]++;
    if (ofRun[run - 1] !== ofRun[run + 1]) parting[classOfPiece[ofRun[run]]]++;
  });
  return parting.map((count, index) => count / between[index] || 0);
}

export function traitsOf(patches: Patches, field: Box): ClassTraits[] {
  const { keys, runs, pieces, classOfPiece, contacts } = patches;
  const spansField = spanTester(patches, field);
  const partings = partingsOf(patches);
  return keys.map((key, index) => {
    const own = [...pieces.areas.keys()].filter((piece) => classOfPiece[piece] === index);
    const areaOf = (some: readonly number[]): number => sum(some.map((piece) => pieces.areas[piece]));
    const solid = own.filter((piece) => pieces.areas[piece] >= LEAST_PIECE);
    const bounded = solid.filter((piece) => !spansField(piece));
    const step = Math.ceil(bounded.length / JUDGED_PIECES);
    const areas = new Int32Array(pieces.count);
    for (let i = 0; i < bounded.length; i += step) areas[bounded[i]] = pieces.areas[bounded[i]];
    const judged = regionsOf(runs, 1, undefined, { ...pieces, areas });
    const convexity = sum(judged.map((region) => region.area * convexityOf(region))) / sum(areas);
    const outline = sum(contacts[index]);
    return {
      index,
      key,
      count: solid.length,
      outline,
      thickness: (2 * areaOf(own)) / outline,
      parting: partings[index],
      convexity: (convexity * areaOf(bounded)) / areaOf(solid) || 0,
    };
  });
}
