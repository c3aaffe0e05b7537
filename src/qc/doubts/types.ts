import type { QuantityName } from '../quantities.js';
import type { Estimate } from '../schema.js';

export type DoubtedFigure = Pick<Estimate, 'value' | 'low' | 'high' | 'supported'>;
export type DoubtedFigures = Partial<Record<QuantityName, DoubtedFigure>>;

/** Another fair way to read a lot's images, and the figures that it gives. A pass must hold under each. */
export interface Doubt {
  /** The figures that it bears on. */
  figures: DoubtedFigures;
  /**
   * What it does to a verdict. `withholds`: a pass that it does not share is inconclusive. `blurs`: so is a failure
   * that it does not share. `binds`: the worse of the two verdicts stands.
   */
  effect: 'withholds' | 'blurs' | 'binds';
  /** Starts a clause about a figure, as in "without 7.png". */
  condition(name: QuantityName): string;
  remedy: string;
}

/** A figure whose interval holds those of all the others too. It has none when one of them has none. */
export function envelope(own: DoubtedFigure, others: readonly (DoubtedFigure | undefined)[]): DoubtedFigure {
  const ends = [own, ...others].flatMap((figure) => (figure ? [figure.low, figure.high] : []));
  const known = ends.filter((end) => end !== null);
  const { value, supported } = own;
  return known.length < ends.length
    ? { value, supported, low: null, high: null }
    : { value, supported, low: Math.min(...known), high: Math.max(...known) };
}
