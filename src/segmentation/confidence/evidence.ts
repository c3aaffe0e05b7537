/** What speaks for and against a region being one grain: how well the maps and the picture agree with its shape. */
import { scratch } from '../../numeric/scratch.js';
import { distanceTransform } from '../../raster/distance.js';
import { convexityOf, type Region } from '../../raster/regions.js';
import type { Plane } from '../../raster/types.js';
import type { BasinRegion } from '../network/basins.js';
import { LOG_WIDTH, type Maps, SHARE, ZERO } from '../network/maps.js';
import { seamMeans } from './seams.js';

/** What the judges take. Widths are in pixels of the region's level, and their logarithms to base 2. */
export type Evidence = Record<
  // The region's own shape
  | 'logWidth'
  | 'logLength'
  | 'logConcavity'
  | 'isFinest'
  // The maps over its area, against that shape
  | 'logDoubt'
  | 'logDepthError'
  | 'peak'
  | 'widthExcess'
  | 'widthError'
  | 'widthSpread'
  | 'logInnerEdge'
  | 'strongestEdge'
  | 'coarseInside'
  | 'coarseWidthExcess'
  // Shares of its outline, and the maps along it
  | 'cut'
  | 'touching'
  | 'edge'
  | 'unsure'
  | 'rimDepth'
  | 'haze'
  // The picture: the step across the outline, against the noise and the texture within
  | 'logStep'
  | 'logSignal'
  | 'logTexture'
  | 'polarity'
  // The seams of a union, and the share of it that lies outside its largest piece. All are 0 for a single region.
  | 'isUnion'
  | 'seamLength'
  | 'seamEdge'
  | 'seamDepth'
  | 'seamDip'
  | 'seamStep'
  | 'lesserShare',
  number
>;

type AreaMeans = Record<
  | 'inside'
  | 'depthError'
  | 'peak'
  | 'logWidth'
  | 'widthSpread'
  | 'innerEdge'
  | 'strongestEdge'
  | 'grey'
  | 'texture'
  | 'coarseInside'
  | 'coarseLogWidth',
  number
>;
type OutlineMeans = Record<
  'cut' | 'touching' | 'edge' | 'unsure' | 'depth' | 'step' | 'beyond' | 'haze',
  number
>;

/** One level of the pyramid, with the network's maps of it and of the next coarser level. */
export interface Sighting {
  picture: Plane;
  maps: Maps;
  coarser: Maps | null;
  isFinest: boolean;
  /** The deviation of the picture's noise. */
  noise: number;
}

/** A contrast or noise below this, in the normalised picture, is as good as none. */
const FAINTEST = 0.01;
/** Pixels deeper than this are clear of the outline. */
const RIM = 2;

const ACROSS = Int8Array.of(-1, 1, 0, 0);
const DOWN = Int8Array.of(0, 0, -1, 1);

const distances = scratch(Float32Array);

const spreadOf = (total: number, squares: number, count: number): number =>
  Math.sqrt(Math.max(0, squares / count - (total / count) ** 2));

/** Means over the region's pixels. `distance` is from its outline. */
function overArea(
  region: Region,
  distance: Float32Array,
  deepest: number,
  { picture, maps, coarser }: Sighting,
): AreaMeans {
  const { width, height, area } = region;
  let inside = 0;
  let depthError = 0;
  let peak = 0;
  let logWidth = 0;
  let logWidthSquares = 0;
  let innerEdge = 0;
  let strongestEdge = 0;
  let grey = 0;
  let greySquares = 0;
  let coarseInside = 0;
  let coarseLogWidth = 0;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const depth = distance[y * width + x];
      if (depth === 0) continue;
      const at = (region.y + y) * maps.width + region.x + x;
      const said = SHARE[maps.depth[at]];
      inside += SHARE[maps.inside[at]];
      depthError += Math.abs(said - (depth - 0.5) / (deepest - 0.5));
      peak = Math.max(peak, said);
      logWidth += LOG_WIDTH[maps.breadth[at]];
      logWidthSquares += LOG_WIDTH[maps.breadth[at]] ** 2;
      grey += picture.data[at];
      greySquares += picture.data[at] ** 2;
      if (depth > RIM) {
        innerEdge += SHARE[maps.edge[at]];
        strongestEdge = Math.max(strongestEdge, SHARE[maps.edge[at]]);
      }
      if (!coarser) continue;
      const above = ((region.y + y) >> 1) * coarser.width + ((region.x + x) >> 1);
      coarseInside += SHARE[coarser.inside[above]];
      coarseLogWidth += SHARE[coarser.inside[above]] * (LOG_WIDTH[coarser.breadth[above]] + 1);
    }
  }
  return {
    inside: inside / area,
    depthError: depthError / area,
    peak,
    logWidth: logWidth / area,
    widthSpread: spreadOf(logWidth, logWidthSquares, area),
    innerEdge: innerEdge / area,
    strongestEdge,
    grey: grey / area,
    texture: spreadOf(grey, greySquares, area),
    coarseInside: coarser ? coarseInside / area : 1,
    coarseLogWidth: coarser ? coarseLogWidth / coarseInside : logWidth / area,
  };
}

/** Means over the pixel sides of the region's outline. */
function alongOutline(region: Region, { picture, maps }: Sighting): OutlineMeans {
  const { width, height, data } = region;
  let sides = 0;
  let cut = 0;
  let touching = 0;
  let edge = 0;
  let unsure = 0;
  let depth = 0;
  let step = 0;
  let beyond = 0;
  let haze = 0;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      if (data[i] === 0 || (data[i - 1] & data[i + 1] & data[i - width] & data[i + width]) === 1) continue;
      const inner = (region.y + y) * maps.width + region.x + x;
      for (let way = 0; way < 4; way++) {
        if (data[i + DOWN[way] * width + ACROSS[way]] !== 0) continue;
        const farX = region.x + x + 2 * ACROSS[way];
        const farY = region.y + y + 2 * DOWN[way];
        const stride = DOWN[way] * maps.width + ACROSS[way];
        const outer = inner + stride;
        const far = outer + stride;
        // Beyond the frame, and beyond the tiles that were run, nothing is known.
        if (farX < 0 || farY < 0 || farX >= maps.width || farY >= maps.height || maps.breadth[outer] === 0) {
          cut++;
          continue;
        }
        const strength = SHARE[Math.max(maps.edge[inner], maps.edge[outer])];
        const behind = inner - stride >= 0 && inner - stride < picture.data.length ? inner - stride : inner;
        sides++;
        edge += strength;
        if (strength < 0.5) unsure++;
        depth += SHARE[maps.depth[inner]];
        step += Math.abs(picture.data[behind] - picture.data[far]);
        beyond += picture.data[far];
        if (maps.inside[outer] > ZERO) touching++;
        else haze += SHARE[maps.inside[far]];
      }
    }
  }
  const count = Math.max(1, sides);
  return {
    cut: cut / (cut + sides),
    touching: touching / count,
    edge: edge / count,
    unsure: unsure / count,
    depth: depth / count,
    step: step / count,
    beyond: beyond / count,
    haze: haze / count,
  };
}

export function evidenceOf({ region, pieces, seams }: BasinRegion, sighting: Sighting): Evidence {
  const distance = distanceTransform(region, distances(region.data.length));
  let deepest = 0;
  for (let i = 0; i < distance.length; i++) if (distance[i] > deepest) deepest = distance[i];
  const logWidth = Math.log2(2 * deepest - 0.5);
  const area = overArea(region, distance, deepest, sighting);
  const outline = alongOutline(region, sighting);
  const step = outline.step + FAINTEST;
  const polarity = Math.tanh((area.grey - outline.beyond) / step);
  const seam = seamMeans(seams, sighting.picture, sighting.maps, area.grey);
  const largestPiece = pieces.reduce((most, piece) => Math.max(most, piece.area), 0) || region.area;
  return {
    logWidth,
    logLength: Math.log2(region.area) / 2 - logWidth,
    isFinest: Number(sighting.isFinest),
    logDoubt: Math.log(1.002 - area.inside),
    logDepthError: Math.log(area.depthError + 0.01),
    peak: area.peak,
    widthExcess: area.logWidth - logWidth,
    widthError: Math.abs(area.logWidth - logWidth),
    widthSpread: area.widthSpread,
    logInnerEdge: Math.log(area.innerEdge + 0.002),
    strongestEdge: area.strongestEdge,
    coarseInside: area.coarseInside,
    coarseWidthExcess: area.coarseLogWidth - logWidth,
    logConcavity: Math.log(1.02 - Math.min(1, convexityOf(region))),
    cut: outline.cut,
    touching: outline.touching,
    edge: outline.edge,
    unsure: outline.unsure,
    rimDepth: outline.depth,
    haze: outline.haze,
    logStep: Math.log(step),
    logSignal: Math.log(step / (sighting.noise + FAINTEST)),
    logTexture: Math.log((area.texture + FAINTEST) / step),
    /** Above 0 for a grain brighter than its surroundings. The judges see only whether it is like the others'. */
    polarity,
    isUnion: Number(pieces.length > 0),
    seamLength: Math.log1p(seams.length / 2 / 2 ** logWidth),
    seamEdge: seam.edge,
    seamDepth: seam.depth,
    seamDip: Math.tanh((Math.sign(polarity) * seam.dip) / step),
    seamStep: Math.tanh(seam.step / step),
    lesserShare: 1 - largestPiece / region.area,
  };
}
