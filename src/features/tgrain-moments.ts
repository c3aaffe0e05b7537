/**
 * The area and second moments of each connected part of a mask, from its runs.
 * grains/trace.ts sums them in another order; with its rounding, the features would change in their last digits.
 */
import { connectRuns } from '../raster/components.js';
import { runsOfMask } from '../raster/runs.js';
import type { Mask } from '../raster/types.js';

/** Covariances are those of the parts' pixels taken as unit squares, so a w×h rectangle has w²/12 and h²/12. */
export interface ComponentMoments {
  areas: Int32Array;
  xx: Float64Array;
  yy: Float64Array;
  xy: Float64Array;
}

export function componentMoments(mask: Mask): ComponentMoments {
  const runs = runsOfMask(mask);
  const { rowStart, spans } = runs;
  const { count, ofRun, areas } = connectRuns(runs);
  const [sumX, sumY, xx, yy, xy] = Array.from({ length: 5 }, () => new Float64Array(count));
  // Sums are taken about each part's first pixel: they stay small, and a shifted part gives the very same digits.
  const [originX, originY] = [new Int32Array(count), new Int32Array(count)];
  for (let row = 0, seen = 0; row < mask.height; row++) {
    for (let run = rowStart[row]; run < rowStart[row + 1]; run++) {
      const part = ofRun[run];
      if (part === seen) {
        originX[seen] = spans[2 * run];
        originY[seen++] = row;
      }
      const length = spans[2 * run + 1] - spans[2 * run];
      const x = spans[2 * run] - originX[part] + (length - 1) / 2;
      const y = row - originY[part];
      sumX[part] += length * x;
      sumY[part] += length * y;
      xx[part] += length * (x * x + (length * length) / 12);
      yy[part] += length * (y * y + 1 / 12);
      xy[part] += length * x * y;
    }
  }
  for (let part = 0; part < count; part++) {
    const x = sumX[part] / areas[part];
    const y = sumY[part] / areas[part];
    xx[part] = xx[part] / areas[part] - x * x;
    yy[part] = yy[part] / areas[part] - y * y;
    xy[part] = xy[part] / areas[part] - x * y;
  }
  return { areas, xx, yy, xy };
}
