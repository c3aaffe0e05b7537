/** How corrections are put into words, on the page and in the report alike. */
import type { CorrectionRecord } from '../../result/review.js';
import { counted } from '../../words.js';
import type { CorrectionKind } from './schema.js';

export const CORRECTION_WORDS: Record<CorrectionKind, string> = {
  delete: 'Deleted',
  merge: 'Merged',
  split: 'Split',
  add: 'Added',
  leaveOutRegion: 'Region left out',
  leaveOutImage: 'Image left out',
  accept: 'Accepted as checked',
};

/** "Deleted: 3 grains". */
export function describeCorrection({ kind, grains }: Pick<CorrectionRecord, 'kind' | 'grains'>): string {
  return CORRECTION_WORDS[kind] + (grains > 0 ? `: ${counted(grains, 'grain')}` : '');
}

/** "2026-03-01 14:05 UTC". */
export function formatTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}
