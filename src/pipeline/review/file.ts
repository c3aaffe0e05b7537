/** Finds a run's review.json, and the settings that were saved with it. */
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { REVIEW_FORMAT_VERSION, type Review, reviewSchema } from '../../review/edits/schema.js';
import { readStored, type Stored } from '../inputs/stored.js';
import { pipelineChain } from '../settings/load.js';

export interface ReviewSource {
  out: string;
  pipeline?: string;
  /** A person's corrections, from `granulo review`. By default, the review.json in `out`, if there is one. */
  review?: string;
}

export function reviewPathOf({ out, review }: ReviewSource): string {
  return review ?? join(out, 'review.json');
}

/** Null when there is none. A file that is named must exist, and a link must lead to one. */
export function loadReview(source: ReviewSource): Stored<Review> | null {
  const path = reviewPathOf(source);
  if (source.review === undefined && !(existsSync(source.out) && isListed(path))) return null;
  return readStored(path, 'review', reviewSchema, REVIEW_FORMAT_VERSION);
}

function isListed(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false; // opening the output folder will say what is wrong with it
  }
}

export function setupPathOf(review: Pick<Stored<Review>, 'path' | 'value'> | null): string | undefined {
  return review?.value.setup && join(dirname(review.path), review.value.setup.file);
}

/** The names of the files beside the review that the pipeline in use is, or extends. */
export function setupsInUse(review: Stored<Review>, pipeline: string | undefined): string[] {
  const beside = pipelineChain(pipeline).filter((path) => dirname(path) === resolve(dirname(review.path)));
  return beside.map((path) => basename(path));
}

/** The review's set-up takes the place of the default pipeline, and of the one that it extends. Any other stands. */
export function withSavedSetup<Options extends ReviewSource>(options: Options): Options {
  const path = setupPathOf(loadReview(options));
  if (path === undefined || !existsSync(path)) return options;
  const fits =
    options.pipeline === undefined || pipelineChain(path)[1] === pipelineChain(options.pipeline)[0];
  return fits ? { ...options, pipeline: path } : options;
}
