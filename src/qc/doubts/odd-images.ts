/** Images that dominate their lot, or contradict it. */
import { median } from '../../numeric/quantiles.js';
import { sum } from '../../numeric/statistics.js';
import type { Field } from '../members.js';

export interface OddImage {
  field: Field;
  /** Its share of the lot's grains, by number. */
  share: number;
  dominates: boolean;
  /** The measure in which it is unlike the others, if any. */
  unlikeIn: string | null;
}

/** Of two images, neither is the odd one. */
const FEWEST_IMAGES = 3;
/** An image dominates when it holds most of the grains, and this many times the mean of the others. */
const DOMINANCE = 3;
/** It contradicts when it is this many standard deviations from the median image, and also this factor from it. */
const CONTRADICTION = { deviations: 5, factor: 1.3 };
/** Turns a median absolute deviation into the standard deviation of a normal law. */
const MAD_TO_DEVIATION = 1.4826;

const MEASURES = [
  { label: 'size', column: 'diameter' },
  { label: 'aspect ratio', column: 'aspect' },
] as const;

/** The mean and standard deviation of the logarithm of a measure, over a field's grains. */
function logMoments(
  { sample, scale }: Field,
  column: 'diameter' | 'aspect',
): { centre: number; spread: number } {
  let [weight, total, squares] = [0, 0, 0];
  sample?.[column].forEach((value, i) => {
    const log = Math.log(column === 'diameter' ? value * scale : value);
    weight += sample.weight[i];
    total += sample.weight[i] * log;
    squares += sample.weight[i] * log * log;
  });
  const centre = total / weight;
  return { centre, spread: Math.sqrt(Math.max(0, squares / weight - centre ** 2)) };
}

/** Medians give the lot's centre and spread, so that the odd images do not hide themselves. */
function contradicting(fields: readonly Field[], column: 'diameter' | 'aspect'): boolean[] {
  const moments = fields.map((field) => logMoments(field, column));
  const middle = median(moments.map(({ centre }) => centre));
  const gaps = moments.map(({ centre }) => Math.abs(centre - middle));
  const between = MAD_TO_DEVIATION * median(gaps);
  const within = median(moments.map(({ spread }) => spread));
  return gaps.map((gap, i) => {
    const sampling = Math.max(within, moments[i].spread) / Math.sqrt(fields[i].sample?.weight.length ?? 1);
    const usual = CONTRADICTION.deviations * Math.max(between, sampling);
    return gap > Math.max(usual, Math.log(CONTRADICTION.factor));
  });
}

export function oddImagesOf(all: readonly Field[]): OddImage[] {
  const fields = all.filter(({ sample }) => sample);
  if (fields.length < FEWEST_IMAGES) return [];
  const weights = fields.map(({ sample }) => sum(sample?.weight ?? []));
  const total = sum(weights);
  const unlike = MEASURES.map(({ column }) => contradicting(fields, column));
  const odd = fields.flatMap((field, i) => {
    const rest = total - weights[i];
    const dominates = weights[i] > Math.max(rest, (DOMINANCE * rest) / (fields.length - 1));
    const unlikeIn = MEASURES.find((_, measure) => unlike[measure][i])?.label ?? null;
    return dominates || unlikeIn ? { field, share: weights[i] / total, dominates, unlikeIn } : [];
  });
  return odd.length < fields.length ? odd : [];
}
