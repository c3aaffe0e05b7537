/**
 * From the model's classes to the groups that a person would count. Many images of one lot can take several classes
 * to describe, and a lone image among groups is an outlier, not a group.
 */
import { dot } from '../../numeric/dense.js';
import { membersOf } from '../classes.js';
import { hasValley } from '../populations.js';
import type { Labelling } from '../types.js';
import { type BatchImages, SIZE, SPREAD, TRAITS } from './images.js';
import { type GroupProfile, nearestGroup, profileOf, WIDEST } from './profile.js';
import { RESOLUTIONS, SCATTERS } from './prior.js';

/**
 * Classes are one group when they are under about 2.7 standard deviations apart, as no valley then parts them.
 * People would not all draw the line there, so these are equally likely, and a pair near it is unsure.
 */
export const LEAST_APART = [2.7, 2.2, 3.2, 1.7, 3.7];
/** The scatter of single images counts half at this many. Fewer are not split for the mere shape of their cloud. */
const MANY_IMAGES = 15;
/** Of two classes that are imaged equally poorly, this share of the bias is common to both. */
const SHARED_BIAS = 0.7;
/** Classes whose sizes differ by more than this and their own scatter are never one group, whatever lies between. */
const MOST_SIZE_GAP = Math.log(1.4);
/** With so many images, a class further off is still the tail of another unless the images thin out between them. */
const FEWEST_FOR_VALLEY = 30;
/** In standard deviations. */
const VALLEY_BANDWIDTH = 0.6;
/** Where more of the images than this are alone, they are the groups. */
const MOST_LONE_SHARE = 0.3;

/** Clumps and coarse pixels round shapes off and hide fines: a blur of 1 can take this share of such a trait away. */
const FADING = 0.8;

/** From one class to another in a trait, less what the poorer imaging of either may have taken from it. */
function gapOf({ centre }: BatchImages, a: GroupProfile, b: GroupProfile, trait: number): number {
  const gap = b.centre[trait] - a.centre[trait];
  const [sharp, poor] = a.blurs[trait] < b.blurs[trait] ? [a, b] : [b, a];
  const value = centre[trait] + sharp.centre[trait];
  const hasFaded = value * (sharp.centre[trait] - poor.centre[trait]) > 0;
  if (trait === SIZE || trait === SPREAD || !hasFaded) return gap;
  const faded = FADING * Math.abs(value) * (poor.blurs[trait] - sharp.blurs[trait]);
  return Math.sign(gap) * Math.max(0, Math.abs(gap) - faded);
}

/** By trait: the variance of what may part two classes of one lot. */
function allowances({ prior }: BatchImages, a: GroupProfile, b: GroupProfile): number[] {
  const widest = SCATTERS[WIDEST].factor;
  const count = a.members.length + b.members.length;
  return prior.traits.map(({ slope, field }, trait) => {
    const scatter = ((a.variances[trait] + b.variances[trait]) / 2) * (count / (count + MANY_IMAGES));
    const imaging =
      Math.max(a.biases[trait], b.biases[trait]) -
      SHARED_BIAS * Math.min(a.biases[trait], b.biases[trait]) +
      (slope * (a.blurs[trait] - b.blurs[trait])) ** 2;
    const trifle = (widest * field) ** 2 + RESOLUTIONS[trait] ** 2;
    // A few grains picked from any lot differ from the rest.
    const fewness = a.unshown[trait] + b.unshown[trait];
    return scatter + trifle + fewness + (trait === SIZE ? 1 : widest) ** 2 * imaging;
  });
}

/** Classes that have been joined, and the least and greatest of their sizes. */
interface JoinedClasses extends GroupProfile {
  span: [number, number];
}

/** The pair and how many standard deviations apart it is, if it is one group; nothing if it is two. */
function linkOf(
  images: BatchImages,
  a: JoinedClasses,
  b: JoinedClasses,
  leastApart: number,
): { pair: JoinedClasses[]; apart: number }[] {
  const span = Math.max(a.span[1], b.span[1]) - Math.min(a.span[0], b.span[0]);
  if (span > MOST_SIZE_GAP + Math.sqrt(Math.min(a.variances[SIZE], b.variances[SIZE]))) return [];
  const gaps = a.centre.map((_, trait) => gapOf(images, a, b, trait));
  const direction = allowances(images, a, b).map((allowance, trait) => gaps[trait] / allowance);
  const apart = Math.sqrt(dot(gaps, direction));
  if (apart < leastApart) return [{ pair: [a, b], apart }];
  if (Math.max(a.members.length, b.members.length) < FEWEST_FOR_VALLEY) return [];
  const positions = [...a.members, ...b.members].map(
    (item) => dot(direction, images.offsets.subarray(item * TRAITS, (item + 1) * TRAITS)) / apart,
  );
  const [from, to] = [a, b].map(({ centre }) => dot(direction, centre) / apart);
  return hasValley(positions, from, to, VALLEY_BANDWIDTH) ? [] : [{ pair: [a, b], apart }];
}

/** Joins the nearest pair that is one group, again and again, until none is. */
function linkClasses(
  images: BatchImages,
  classes: readonly GroupProfile[],
  leastApart: number,
  recall: (members: number[]) => GroupProfile,
): GroupProfile[] {
  let groups = classes.map((own): JoinedClasses => ({ ...own, span: [own.centre[SIZE], own.centre[SIZE]] }));
  let links = groups.flatMap((a, i) => groups.slice(0, i).flatMap((b) => linkOf(images, a, b, leastApart)));
  while (links.length > 0) {
    const { pair } = links.reduce((one, other) => (other.apart < one.apart ? other : one));
    const ends = pair.flatMap(({ span }) => span);
    const members = pair.flatMap((own) => own.members).sort((one, other) => one - other);
    const union: JoinedClasses = { ...recall(members), span: [Math.min(...ends), Math.max(...ends)] };
    groups = groups.filter((group) => !pair.includes(group));
    links = links.filter((link) => !link.pair.some((group) => pair.includes(group)));
    links.push(...groups.flatMap((other) => linkOf(images, union, other, leastApart)));
    groups.push(union);
  }
  return groups;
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
      recall,
    );
    const joined = new Uint8Array(images.count);
    groups.forEach(({ members }, label) => members.forEach((item) => (joined[item] = label)));
    for (const { members } of outliers) joined[members[0]] = nearestGroup(images, members[0], groups);
    return joined;
  };
}
