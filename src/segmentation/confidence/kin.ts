/** Whether a proposal has kin: other likely grains of about its size. A lone speck is suspect, and one fine of a hundred is not. */
import { sum } from '../../numeric/statistics.js';
import type { Proposal } from '../network/proposals.js';
import { chanceOf, type Measures } from './perceptron.js';

/** Classes of size to a doubling of area. The classes to either side of a proposal's own count by `NEIGHBOUR_SHARE`. */
const CLASSES_A_DOUBLING = 1.2;
const NEIGHBOUR_SHARE = 0.6;

const classOf = ({ area }: Proposal): number => Math.round(CLASSES_A_DOUBLING * Math.log2(area));

function totalsNear(proposals: Proposal[], values: number[]): number[] {
  const totals: number[] = [];
  proposals.forEach(
    (proposal, i) => (totals[classOf(proposal)] = (totals[classOf(proposal)] ?? 0) + values[i]),
  );
  return proposals.map((proposal, i) => {
    const [below, own, above] = [-1, 0, 1].map((step) => totals[classOf(proposal) + step] ?? 0);
    return Math.max(0, own + NEIGHBOUR_SHARE * (below + above) - values[i]);
  });
}

/** `counts` says how much of one grain each proposal stands for, since several levels propose the same one. */
export function kinOf(proposals: Proposal[], counts: number[]): Measures[] {
  const sureCounts = counts.map((count, i) => count * chanceOf(proposals[i].merit));
  const [near, sureNear, total] = [
    totalsNear(proposals, counts),
    totalsNear(proposals, sureCounts),
    sum(sureCounts),
  ];
  return sureNear.map((kin, i) => ({
    logKin: Math.log1p(kin),
    logKinShare: Math.log(0.02 + kin / (total + 1)),
    kinChance: (kin + 0.25) / (near[i] + 0.5),
  }));
}
