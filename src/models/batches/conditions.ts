/** Each image is sound, rough or a stray. These are the ways to deal with not knowing which. */
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import { membersOf } from '../classes.js';
import type { Labelling } from '../types.js';
import { Batch } from './batch.js';
import { type BatchImages, ROUGH, SOUND, STRAY } from './images.js';
import { nearestGroup, profileOf } from './profile.js';

const ROUNDS = 3;

export function batchOf(images: BatchImages, conditions: Uint8Array, members: readonly number[]): Batch {
  const batch = new Batch(images, conditions);
  for (const item of members) batch.add(item);
  return batch;
}

/** The log density of the images and these conditions. */
export function jointLogLikelihood(images: BatchImages, conditions: Uint8Array, labels: Labelling): number {
  return sum(
    membersOf(labels).map((own) => (own.length > 0 ? batchOf(images, conditions, own).logMarginal() : 0)),
  );
}

/** Starts with all images rough, so that none has much pull, and gives each its likeliest condition in turn. */
export function likeliestConditions(images: BatchImages, labels: Labelling): Uint8Array {
  const conditions = new Uint8Array(images.count).fill(ROUGH);
  for (const members of membersOf(labels)) {
    const batch = batchOf(images, conditions, members);
    for (let round = 0; round < ROUNDS; round++) {
      for (const item of members) {
        batch.remove(item);
        batch.settle(item, indexOfLargest);
        batch.add(item);
      }
    }
  }
  return conditions;
}

function logAdd(a: number, b: number): number {
  return a > b ? a + Math.log1p(Math.exp(b - a)) : b + Math.log1p(Math.exp(a - b));
}

/** The log density of every subset of the images as one lot, by bit mask, summed over all their conditions. */
export function summedSubsets(images: BatchImages): Float64Array {
  const { count, logPriors } = images;
  const table = new Float64Array(2 ** count).fill(-Infinity);
  const conditions = new Uint8Array(count);
  const batch = new Batch(images, conditions);
  const visit = (first: number, mask: number): void => {
    table[mask] = logAdd(table[mask], batch.logMarginal());
    for (let item = first; item < count; item++) {
      for (const condition of [SOUND, ROUGH]) {
        conditions[item] = condition;
        batch.add(item);
        visit(item + 1, mask | (1 << item));
        batch.remove(item);
      }
    }
  };
  visit(0, 0);
  // A stray's density does not depend on its lot, so the strays can be summed in an image at a time.
  for (let item = 0; item < count; item++) {
    for (let mask = 0; mask < table.length; mask++) {
      if (mask & (1 << item))
        table[mask] = logAdd(table[mask], table[mask ^ (1 << item)] + logPriors[3 * item + STRAY]);
    }
  }
  return table;
}

/** To the model a stray's label means nothing, so it is given that of the group it is most like. */
export function placeStrays(images: BatchImages, labels: Labelling): Uint8Array {
  const conditions = likeliestConditions(images, labels);
  const classes = membersOf(labels).flatMap((all, label) => {
    const members = all.filter((item) => conditions[item] !== STRAY);
    return members.length > 0 ? { label, ...profileOf(images, members) } : [];
  });
  // A class of nothing but strays was asked for, or is all that there is.
  const movable = new Set(classes.map(({ label }) => label));
  return Uint8Array.from(labels, (label, item) =>
    conditions[item] === STRAY && movable.has(label)
      ? classes[nearestGroup(images, item, classes)].label
      : label,
  );
}
