/**
 * From the model's classes to the groups that a person would count. Many images of one lot can take several classes
 * to describe, and a lone image among groups is an outlier, not a group.
 */
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import { membersOf } from '../classes.js';
import type { Labelling } from '../types.js';
import { type BatchImages, SIZE } from './images.js';
import { type GroupProfile, profileOf, WIDEST } from './profile.js';
import { RESOLUTIONS, SCATTERS } from './prior.js';

/**
 * Classes are one group when they are under about 2.3 standard deviations apart, as no valley then parts them.
 * People would not all draw the line there, so these are equally likely, and a pair near it is unsure.
 */
export const LEAST_APART = [2.3, 1.9, 2.7, 1.5, 3.1];
/** The scatter of single images counts half at this many. Fewer are not split for the mere shape of their cloud. */
const MANY_IMAGES = 15;
/** Of two classes that are imaged equally poorly, this share of the bias is common to both. */
const SHARED_BIAS = 0.7;
/** Classes whose sizes differ by more than this and their own scatter are never one group. */
const MOST_SIZE_GAP = Math.log(1.5);
/** Where more of the images than this are alone, they are the groups. */
const MOST_LONE_SHARE = 0.3;

/** In standard deviations of what may part two classes of one lot. */
function distance({ prior }: BatchImages, a: GroupProfile, b: GroupProfile): number {
  const widest = SCATTERS[WIDEST].factor;
  const count = a.members.length + b.members.length;
  const squares = prior.traits.map(({ slope, field }, trait) => {
    const scatter = ((a.variances[trait] + b.variances[trait]) / 2) * (count / (count + MANY_IMAGES));
    const imaging =
      Math.max(a.biases[trait], b.biases[trait]) -
      SHARED_BIAS * Math.min(a.biases[trait], b.biases[trait]) +
      (slope * (a.blurs[trait] - b.blurs[trait])) ** 2;
    const trifle = (widest * field) ** 2 + RESOLUTIONS[trait] ** 2;
    return (
      (a.centre[trait] - b.centre[trait]) ** 2 /
      (scatter + trifle + (trait === SIZE ? 1 : widest) ** 2 * imaging)
    );
  });
  return Math.sqrt(sum(squares));
}

/** Complete linkage: every class of a group is near every other, so a third class never bridges two. */
function linkClasses(
  images: BatchImages,
  classes: readonly GroupProfile[],
  leastApart: number,
): GroupProfile[][] {
  const isNear = (a: GroupProfile, b: GroupProfile): boolean =>
    Math.abs(a.centre[SIZE] - b.centre[SIZE]) <
      MOST_SIZE_GAP + Math.sqrt(Math.max(a.variances[SIZE], b.variances[SIZE])) &&
    distance(images, a, b) < leastApart;
  const links = classes
    .flatMap((a, i) =>
      classes.slice(0, i).flatMap((b) => (isNear(a, b) ? { a, b, gap: distance(images, a, b) } : [])),
    )
    .sort((one, other) => one.gap - other.gap);
  const groupOf = new Map(classes.map((own) => [own, [own]]));
  for (const { a, b } of links) {
    const [first, second] = [groupOf.get(a) ?? [], groupOf.get(b) ?? []];
    if (first === second || !first.every((one) => second.every((other) => isNear(one, other)))) continue;
    first.push(...second);
    for (const own of second) groupOf.set(own, first);
  }
  return [...new Set(groupOf.values())];
}

/** Profiles are remembered for the classes of sets up to this size, which recur from one labelling to the next. */
const MOST_REMEMBERED = { images: 200, classes: 20_000 };

export function joinerOf(images: BatchImages): (labels: Labelling, rule?: number) => Uint8Array {
  const known = new Map<string, GroupProfile>();
  const recall = (members: number[]): GroupProfile => {
    if (images.count > MOST_REMEMBERED.images) return profileOf(images, members);
    if (known.size > MOST_REMEMBERED.classes) known.clear();
    const key = String.fromCharCode(...members);
    const profile = known.get(key) ?? profileOf(images, members);
    known.set(key, profile);
    return profile;
  };
  return (labels, rule = 0) => {
    const classes = membersOf(labels).flatMap((members) => (members.length > 0 ? recall(members) : []));
    const lone = classes.filter(({ members }) => members.length === 1);
    const outliers = lone.length <= MOST_LONE_SHARE * images.count ? lone : [];
    const groups = linkClasses(
      images,
      classes.filter((own) => !outliers.includes(own)),
      LEAST_APART[rule],
    );
    const joined = new Uint8Array(images.count);
    groups.forEach((group, label) =>
      group.forEach(({ members }) => members.forEach((item) => (joined[item] = label))),
    );
    for (const outlier of outliers) {
      const nearness = groups.map(
        (group) => -Math.min(...group.map((own) => distance(images, outlier, own))),
      );
      joined[outlier.members[0]] = indexOfLargest(nearness);
    }
    return joined;
  };
}
