import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { GranuloError } from '../../errors.js';
import { writing } from '../../pipeline/files.js';
import { replaceFile } from '../../pipeline/output/file.js';
import { loadReview } from '../../pipeline/review/file.js';
import { correctionsOf, type PageIdentity } from '../edits/history.js';
import {
  type Correction,
  REVIEW_FORMAT_VERSION,
  type Review,
  type ReviewAction,
  type Stamp,
} from '../edits/schema.js';

export const EMPTY_REVIEW: Review = { formatVersion: REVIEW_FORMAT_VERSION, revision: 0, images: {} };

/** Indented, but with each correction on one line, so that two versions can be compared. */
function textOf({ images, ...head }: Review): string {
  const entries = Object.entries(images).map(([sha256, { name, corrections }]) => {
    const lines = corrections.map((correction) => `\n      ${JSON.stringify(correction)}`);
    return `\n    "${sha256}": { "name": ${JSON.stringify(name)}, "corrections": [${lines.join(',')}\n    ] }`;
  });
  const fields = Object.entries(head).map(([key, value]) => `\n  "${key}": ${JSON.stringify(value)},`);
  return `{${fields.join('')}\n  "images": {${entries.join(',')}\n  }\n}\n`;
}

/**
 * review.json. The file is the truth: each change is made to what it then holds, and is on the disk before it is
 * acknowledged. A file that cannot be read is never written over.
 */
export class ReviewStore {
  #held: { state: string; review: Review } | undefined;

  constructor(readonly path: string) {}

  /** Throws a GranuloError while the file is damaged, or newer than this granulo. */
  read(): Review {
    const state = this.#state();
    if (this.#held?.state !== state) {
      const stored = state === '' ? null : loadReview({ out: '', review: this.path });
      this.#held = { state, review: stored?.value ?? EMPTY_REVIEW };
    }
    return this.#held.review;
  }

  create(): void {
    if (this.#state() !== '') return;
    writing(this.path, () => mkdirSync(dirname(this.path), { recursive: true }));
    this.#write(EMPTY_REVIEW);
  }

  add(
    image: PageIdentity & { sha256: string; name: string },
    operator: string,
    action: ReviewAction,
  ): Correction[] {
    const page = image.page === null ? {} : { page: image.page };
    return this.#amend(image, operator, (all, stamp) => [...all, { ...stamp, ...page, ...action }]);
  }

  /** Takes back the correction of that revision, or restores it. Asking twice does no harm. */
  setUndone(
    image: PageIdentity & { sha256: string; name: string },
    operator: string,
    { revision, isUndone }: { revision: number; isUndone: boolean },
  ): Correction[] {
    const own = correctionsOf(this.read(), image);
    const target = own.find((correction) => correction.revision === revision);
    if (!target) throw new GranuloError(`${this.path} no longer holds that correction. Reload the page.`);
    if (Boolean(target.undone) === isUndone) return own;
    return this.#amend(image, operator, (all, stamp) =>
      all.map((one) => (one.revision === revision ? { ...one, undone: isUndone ? stamp : undefined } : one)),
    );
  }

  noteSetup(file: string, operator: string, settings: string[]): void {
    this.#change(operator, (review, stamp) => {
      const earlier = review.setup?.changes ?? [];
      return { ...review, setup: { file, changes: [...earlier, { ...stamp, file, settings }] } };
    });
  }

  #amend(
    image: PageIdentity & { sha256: string; name: string },
    operator: string,
    amend: (all: readonly Correction[], stamp: Stamp) => Correction[],
  ): Correction[] {
    const { sha256, name } = image;
    this.#change(operator, (review, stamp) => {
      const corrections = amend(review.images[sha256]?.corrections ?? [], stamp);
      return { ...review, images: { ...review.images, [sha256]: { name, corrections } } };
    });
    return correctionsOf(this.read(), image);
  }

  #change(operator: string, change: (review: Review, stamp: Stamp) => Review): void {
    const review = this.read();
    const revision = review.revision + 1;
    this.#write({ ...change(review, { revision, operator, time: new Date().toISOString() }), revision });
  }

  #write(review: Review): void {
    writing(this.path, () =>
      replaceFile(existsSync(this.path) ? realpathSync(this.path) : this.path, textOf(review)),
    );
    this.#held = { state: this.#state(), review };
  }

  /** Changes whenever the file does; empty when there is none. */
  #state(): string {
    const stats = writing(this.path, () => statSync(this.path, { bigint: true, throwIfNoEntry: false }));
    return stats ? `${stats.ino}:${stats.size}:${stats.ctimeNs}` : '';
  }
}
