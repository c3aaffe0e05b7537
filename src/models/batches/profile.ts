/** Where a group of images lies in each trait, by medians, which a few strays do not move. */
import { median, medianItem } from '../../numeric/quantiles.js';
import { sum } from '../../numeric/statistics.js';
import { type BatchImages, SOUND, TRAITS, varianceIndex } from './images.js';
import { SCATTERS } from './prior.js';

/** An even spread of this many images stands for a larger group. */
const MOST_MEMBERS = 200;
/** The median absolute deviation of a standard Gaussian. */
const GAUSSIAN_MAD = 0.6745;
/** Indices into `SCATTERS`. */
export const [NARROWEST, WIDEST] = [0, SCATTERS.length - 1];

export interface GroupProfile {
  members: number[];
  /** By trait: the median, weighted by precision. */
  centre: number[];
  /** By trait: the variance about it, or the least that is expected of the median image if that is more. */
  variances: number[];
  /** By trait: their medians. */
  blurs: number[];
  biases: number[];
  /** By trait: the variance that the centre has for want of grains. */
  unshown: number[];
}

export function profileOf(
  { offsets, variances, blurs, biases, unshown }: BatchImages,
  members: number[],
): GroupProfile {
  const stride = Math.ceil(members.length / MOST_MEMBERS);
  const some = members.filter((_, rank) => rank % stride === 0);
  const profile: GroupProfile = {
    members,
    centre: [],
    variances: [],
    blurs: [],
    biases: [],
    unshown: [],
  };
  for (let trait = 0; trait < TRAITS; trait++) {
    const valueOf = (item: number): number => offsets[item * TRAITS + trait];
    const varianceOf = (item: number): number => variances[varianceIndex(item, SOUND, trait) + NARROWEST];
    const centre = valueOf(medianItem(some, valueOf, (item) => varianceOf(item) ** -0.5));
    const seen = median(some.map((item) => Math.abs(valueOf(item) - centre))) / GAUSSIAN_MAD;
    profile.centre.push(centre);
    profile.blurs.push(median(some.map((item) => blurs[item * TRAITS + trait])));
    profile.biases.push(median(some.map((item) => biases[item * TRAITS + trait])));
    profile.unshown.push(median(some.map((item) => unshown[item * TRAITS + trait])) / members.length);
    profile.variances.push(Math.max(seen ** 2, median(some.map(varianceOf))));
  }
  return profile;
}

/** The group that an outlier is most like, for how far lots lie apart in each trait. */
export function nearestGroup(
  { offsets, variances, prior }: BatchImages,
  item: number,
  groups: readonly GroupProfile[],
): number {
  const distances = groups.map(({ centre }) =>
    sum(
      prior.traits.map(
        ({ far }, trait) =>
          (offsets[item * TRAITS + trait] - centre[trait]) ** 2 /
          (far ** 2 + variances[varianceIndex(item, SOUND, trait) + WIDEST]),
      ),
    ),
  );
  return distances.indexOf(Math.min(...distances));
}
