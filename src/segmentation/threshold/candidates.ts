/** From heights to outlined objects, each with the measures that tell grains from specks. */
import { diameterOf, type Region } from '../../raster/regions.js';
import type { Plane } from '../../raster/types.js';
import { splitByWatershed } from '../../raster/watershed.js';
import { edgeOf } from '../outline/edges.js';
import { outlineAtEdge, type Outlined, type Thresholded } from '../outline/refine.js';
import { HALF_HEIGHT, outlineShare, type Profiled, PROFILED_GRAINS } from '../outline/shading.js';
import { type Thresholding, thresholdObjects } from './objects.js';
import type { Candidate } from './specks.js';
import { splitAtValleys } from './valleys.js';

/** How the heights become outlines. `level` is a height, and `smoothing` and `minArea` are in bins. */
export interface Outlining extends Omit<Thresholding, 'minSlope' | 'maxArea'> {
  bin: number;
  smoothing: number;
  outline: 'auto' | 'level' | number;
}

/** The widest line along the frame that is ignored, in bins before smoothing. */
const RIM_WIDTH = 2;
/** Moving an outline can bare a neck that the level hid. It must be this narrow, since the object has been judged once. */
const BARED_NECK_RATIO = 0.8;

/** Whether a region is a thin line along the frame, as scanning and cropping leave. */
function isRim({ x, y, width, height }: Region, heights: Plane, smoothing: number): boolean {
  const most = RIM_WIDTH * (1 + smoothing);
  const isAt = (start: number, size: number, limit: number): boolean =>
    size - 2 <= most && (start < 0 || start + size > limit);
  return isAt(x, width, heights.width) || isAt(y, height, heights.height);
}

function* largestAtHalfHeight(
  cuts: Thresholded[],
  picture: Pick<Profiled, 'smoothed' | 'unsmoothed'>,
  smoothing: number,
): Generator<Profiled> {
  for (const cut of cuts.toSorted((a, b) => b.region.area - a.region.area).slice(0, PROFILED_GRAINS)) {
    for (const grain of outlineAtEdge(cut, picture.smoothed, smoothing, HALF_HEIGHT))
      yield { ...grain, ...picture };
  }
}

/** The objects above the level, and where on their edges they were outlined. */
export function candidatesOf(
  heights: Plane,
  outlining: Outlining,
  unsmoothed: Profiled['unsmoothed'],
): { candidates: Candidate[]; outline: 'level' | number } {
  const { level, bin, smoothing, split } = outlining;
  const cuts = thresholdObjects(heights, { ...outlining, minSlope: 0 }).flatMap((region) =>
    split ? splitAtValleys(region, heights, level) : [{ region, level }],
  );
  const outline =
    outlining.outline === 'auto'
      ? outlineShare(largestAtHalfHeight(cuts, { smoothed: heights, unsmoothed }, smoothing), smoothing)
      : outlining.outline;
  const outlinesOf = (cut: Thresholded): Outlined[] => {
    if (outline === 'level') return [{ region: cut.region, levelAt: () => cut.level }];
    return outlineAtEdge(cut, heights, smoothing, outline).flatMap(({ region, levelAt }) =>
      (split ? splitByWatershed(region, BARED_NECK_RATIO) : [region]).map((part) => ({
        region: part,
        levelAt,
      })),
    );
  };
  const candidates = cuts.flatMap((cut) => {
    const { cutShare } = edgeOf(cut.region, heights, cut.level);
    return outlinesOf(cut)
      .filter(({ region }) => !isRim(region, heights, smoothing))
      .map(({ region, levelAt }) => {
        const { length, slope } = edgeOf(region, heights, Infinity);
        return {
          region,
          levelAt,
          length,
          cutShare,
          slope: slope / bin,
          diameter: bin * diameterOf(region.area),
        };
      });
  });
  return { candidates, outline };
}
