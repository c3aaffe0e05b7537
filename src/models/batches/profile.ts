/** Where a group of images lies in each trait, by medians, which a few strays do not move. */
import { median, medianItem } from '../../numeric/quantiles.js';
import { type BatchImages, SOUND, TRAITS, varianceIndex } from './images.js';

/** An even spread of this many images stands for a larger group. */
const MOST_MEMBERS = 200;
/** The median absolute deviation of a standard Gaussian. */
const GAUSSIAN_MAD = 0.6745;
/** Indices into `SCATTERS`. */
export const [USUAL, WIDEST] = [1, 2];

export interface GroupProfile {
  members: number[];
  /** By trait: the median, weighted by precision. */
  centre: number[];
  /** By trait: the variance about it, or that expected of the median image if it is more. */
  variances: number[];
  coarseness: number;
}

export function profileOf({ offsets, variances, coarseness }: BatchImages, members: number[]): GroupProfile {
  const stride = Math.ceil(members.length / MOST_MEMBERS);
  const some = members.filter((_, rank) => rank % stride === 0);
  const profile: GroupProfile = {
    members,
    centre: [],
    variances: [],
    coarseness: median(some.map((item) => coarseness[item])),
  };
  for (let trait = 0; trait < TRAITS; trait++) {
    const valueOf = (item: number): number => offsets[item * TRAITS + trait];
    const varianceOf = (item: number): number => variances[varianceIndex(item, SOUND, trait) + USUAL];
    const centre = valueOf(medianItem(some, valueOf, (item) => varianceOf(item) ** -0.5));
    const seen = median(some.map((item) => Math.abs(valueOf(item) - centre))) / GAUSSIAN_MAD;
    profile.centre.push(centre);
    profile.variances.push(Math.max(seen ** 2, median(some.map(varianceOf))));
  }
  return profile;
}
