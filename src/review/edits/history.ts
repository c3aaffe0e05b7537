/** The corrections of one image, and which of them count. */
import type { Correction, Edit, Review } from './schema.js';

/** One page of a file, wherever that file lies and whatever it is called. */
export interface PageIdentity {
  sha256: string | null;
  page: number | null;
}

/** Those that were taken back included. */
export function correctionsOf(review: Review, { sha256, page }: PageIdentity): Correction[] {
  const all = sha256 === null ? undefined : review.images[sha256]?.corrections;
  return all?.filter((correction) => (correction.page ?? null) === page) ?? [];
}

export function standing(corrections: readonly Correction[]): Correction[] {
  return corrections.filter(({ undone }) => !undone);
}

export function isEdit<Action extends { kind: string }>(action: Action): action is Action & Edit {
  return action.kind !== 'accept' && action.kind !== 'leaveOutImage';
}

export function editsOf(corrections: readonly Correction[]): (Correction & Edit)[] {
  return standing(corrections).filter(isEdit);
}

/** The correction that was last taken back, unless another has been made since. */
export function redoable(corrections: readonly Correction[]): Correction | undefined {
  const since = standing(corrections).at(-1)?.revision ?? 0;
  const undoneAt = ({ undone }: Correction): number => undone?.revision ?? 0;
  return corrections
    .filter((correction) => undoneAt(correction) > since)
    .sort((a, b) => undoneAt(a) - undoneAt(b))
    .at(-1);
}
