/** Finds an info bar that has no ground of its own: a line of readings printed across the bottom of the specimen. */
import { sum } from '../../numeric/statistics.js';
import { bottomOf } from '../../raster/boxes.js';
import type { Box, Size } from '../../raster/types.js';

/** As a share of the picture's height. */
const TALLEST_BAR = 0.12;
/** A caption and a scale bar make two stretches of lettering at most. An instrument prints more, over this share of the width. */
const LEAST_LINE = { stretches: 3, share: 1 / 3 };

/** The rows that such a bar takes, with the scale bar above its lettering; 0 when there is none. */
export function findClearBar(annotations: readonly Box[], { width, height }: Size): number {
  const low = annotations.filter(({ y }) => y >= (1 - TALLEST_BAR) * height);
  const isLine = (box: Box): boolean => {
    const middle = box.y + box.height / 2;
    const line = low.filter((other) => other.y <= middle && middle < bottomOf(other));
    return (
      line.length >= LEAST_LINE.stretches && sum(line.map((other) => other.width)) >= LEAST_LINE.share * width
    );
  };
  return low.some(isLine) ? height - Math.min(...low.map(({ y }) => y)) : 0;
}
