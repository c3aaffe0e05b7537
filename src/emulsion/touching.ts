/** Pairs of grains that touch: 8-adjacent, with no pixel in common. */
import type { Random } from '../numeric/random.js';
import { SPAN, type Stamps } from './stamps.js';

/** For each grain, the grain that it touches, or −1. The given share of the visible grains is paired at random. */
export function choosePartners(stamps: Stamps, share: number, random: Random): Int32Array {
  const partners = new Int32Array(stamps.starts.length - 1).fill(-1);
  if (share === 0) return partners;
  const visible = random.shuffle([...partners.keys()].filter((grain) => stamps.isVisible(grain)));
  const pairs = Math.min(Math.round((share * visible.length) / 2), Math.floor(visible.length / 2));
  for (let pair = 0; pair < pairs; pair++) {
    const [one, other] = visible.slice(2 * pair, 2 * pair + 2);
    partners[one] = other;
    partners[other] = one;
  }
  return partners;
}

function overlaps(fixed: Int32Array, moving: Int32Array, dx: number, dy: number): boolean {
  for (let f = 0, m = 0; f < fixed.length && m < moving.length;) {
    const ahead = moving[m] + dy - fixed[f];
    if (ahead === 0 && moving[m + 1] + dx <= fixed[f + 2] && moving[m + 2] + dx >= fixed[f + 1]) return true;
    if (ahead >= 0) f += SPAN;
    if (ahead <= 0) m += SPAN;
  }
  return false;
}

function middlePixel(spans: Int32Array): { x: number; y: number } {
  const at = SPAN * Math.floor(spans.length / SPAN / 2);
  return { x: (spans[at + 1] + spans[at + 2]) >> 1, y: spans[at] };
}

/**
 * Lays the partner on the grain, then slides it off in a random direction, a pixel at a time, until the two
 * no longer overlap. Gives the partner's displacement, and the spans of both, to be placed as one.
 */
export function joinPair(
  stamps: Stamps,
  grain: number,
  partner: number,
  random: Random,
): { spans: Int32Array; dx: number; dy: number } {
  const fixed = stamps.spans.subarray(stamps.starts[grain], stamps.starts[grain + 1]);
  const moving = stamps.spans.subarray(stamps.starts[partner], stamps.starts[partner + 1]);
  const [target, source] = [middlePixel(fixed), middlePixel(moving)];
  const direction = 2 * Math.PI * random.uniform();
  for (let step = 1; ; step++) {
    const dx = target.x - source.x + Math.round(step * Math.cos(direction));
    const dy = target.y - source.y + Math.round(step * Math.sin(direction));
    if (overlaps(fixed, moving, dx, dy)) continue;
    const spans = new Int32Array(fixed.length + moving.length);
    spans.set(fixed);
    spans.set(
      moving.map((value, i) => value + (i % SPAN === 0 ? dy : dx)),
      fixed.length,
    );
    return { spans, dx, dy };
  }
}
