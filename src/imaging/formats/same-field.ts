import type { StackAxes } from '../calibration/types.js';

export const STACK_AXES = [
  { axis: 'channels', noun: 'channel', letter: 'C' },
  { axis: 'slices', noun: 'z-slice', letter: 'Z' },
  { axis: 'frames', noun: 'time frame', letter: 'T' },
] as const;

/** For a page of a file that declares several of its pages to show one field. */
export function sameFieldWarnings(stacks: readonly Partial<StackAxes>[]): string[] {
  return STACK_AXES.flatMap(({ axis, noun }) => {
    const count = Math.max(...stacks.map((stack) => stack[axis] ?? 1));
    if (count === 1) return [];
    return `This page is one of ${count} ${noun}s of the same field, so its grains may be counted in each. Save one ${noun} on its own.`;
  });
}
