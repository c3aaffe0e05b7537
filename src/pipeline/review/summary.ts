/** What a result says of its review as a whole. */
import type { ResultReview } from '../../result/review.js';
import { standing } from '../../review/edits/history.js';
import type { Review } from '../../review/edits/schema.js';
import { counted, listed } from '../../words.js';
import type { Stored } from '../inputs/stored.js';
import type { MeasuredPage } from '../measure/set.js';
import { setupPathOf } from './file.js';

/** A review as a run found it. */
export interface AppliedReview extends Stored<Review> {
  /** The pipeline files beside it that the run's settings come from. */
  setups: string[];
}

function unmatchedIn({ images }: Review, pages: readonly MeasuredPage[]): ResultReview['unmatched'] {
  const present = new Set(pages.map(({ sha256, page }) => `${sha256}/${page ?? ''}`));
  return Object.entries(images).flatMap(([sha256, { name, corrections }]) => {
    const { length } = standing(corrections).filter(({ page }) => !present.has(`${sha256}/${page ?? ''}`));
    return length > 0 ? { name, sha256, corrections: length } : [];
  });
}

/** Undefined when the review holds nothing. `before` is left to `lotsBefore`. */
export function summariseReview(
  review: AppliedReview | null | undefined,
  pages: readonly MeasuredPage[],
): { summary?: ResultReview; warnings: string[] } {
  if (!review) return { warnings: [] };
  const { path, value } = review;
  const unmatched = unmatchedIn(value, pages);
  const changes = value.setup?.changes.filter(({ file }) => review.setups.includes(file)) ?? [];
  const setup = changes.map(({ operator, time, settings }) => ({ operator, time, settings }));
  const warnings = [
    unmatched.length > 0 &&
      `${path} holds corrections to ${counted(unmatched.length, 'image')} that the inputs do not hold, or not unchanged: ` +
        `${listed(unmatched.map(({ name }) => name))}. They are kept, and were not applied.`,
    value.setup !== undefined &&
      !review.setups.includes(value.setup.file) &&
      `The settings that were saved in the review were not used. To use them, give --pipeline ${setupPathOf(review)}.`,
  ].filter((warning) => warning !== false);
  const isBlank = unmatched.length + setup.length === 0 && !pages.some(({ unreviewed }) => unreviewed);
  if (isBlank) return { warnings };
  return { summary: { path, revision: value.revision, setup, unmatched, before: [] }, warnings };
}
