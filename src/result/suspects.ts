import type { Result } from './schema.js';

/** Singled out by a reference lot, by the model check, by clustering with another lot, or by fitting no group. */
export type Suspicion = 'outlying' | 'misfit' | 'stray' | 'outlier';

/** Sound images that a reader should look at all the same, by name, each under the weightiest word that applies. */
export function suspectsOf({ clustering, qc }: Result): Map<string, Suspicion> {
  const tested = qc?.reference?.comparisons.flatMap(({ outliers }) => outliers?.images ?? []) ?? [];
  return new Map<string, Suspicion>([
    ...tested.filter(({ outlying }) => outlying).map(({ image }) => [image, 'outlying'] as const),
    ...(clustering?.modelCheck?.outliers ?? []).map(({ item }) => [item, 'misfit'] as const),
    ...(qc?.populations?.strays ?? []).map(({ image }) => [image, 'stray'] as const),
    ...(clustering?.outliers ?? []).map(({ item }) => [item, 'outlier'] as const),
  ]);
}
