/** The figures that are worked out only for a specification that limits them. */
import { isDeepStrictEqual } from 'node:util';
import {
  FERET_NAMES,
  type FeretName,
  feretPercentileNames,
  SIZE_SHARE_NAMES,
  type SizeShareName,
} from '../quantities.js';
import type { SizeCut } from '../schema.js';
import type { Specification } from '../settings.js';
import { parseLimit } from '../verdict/limit.js';

export interface ShareRequest {
  name: SizeShareName;
  isOver: boolean;
  cut: SizeCut;
}

export interface FigureRequests {
  /** Those whose percentiles are wanted. */
  ferets: readonly FeretName[];
  shares: readonly ShareRequest[];
}

export const NO_REQUESTS: FigureRequests = { ferets: [], shares: [] };

export function requestsOf(specification: Specification): FigureRequests {
  return {
    ferets: FERET_NAMES.filter((feret) => feretPercentileNames(feret).some((name) => specification[name])),
    shares: SIZE_SHARE_NAMES.flatMap((name) => {
      const { size, of = 'diameter' } = specification[name] ?? {};
      const limit = parseLimit(size, 'length');
      if (!limit?.unit) return [];
      return { name, isOver: name.startsWith('shareOver'), cut: { size: limit.value, unit: limit.unit, of } };
    }),
  };
}

/** Two shares of one name can be compared only when they are beyond the same size. */
export function isSameCut(a: { cut?: SizeCut }, b: { cut?: SizeCut }): boolean {
  return isDeepStrictEqual(a.cut, b.cut);
}
