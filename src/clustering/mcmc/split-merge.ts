/**
 * Metropolis–Hastings moves of whole clusters, which single items cannot make between separated modes.
 * Proposals deal the items of two classes out one by one, from an anchor in each (sequential allocation).
 */
import { drawByLogWeight } from '../../numeric/log-space.js';
import { sum } from '../../numeric/statistics.js';
import { classSizes } from '../label-prior.js';
import type { Chain } from './chain.js';

/** The chance of picking the right items falls fast with their number. */
const MOST_CROSSING = 8;

/** Proposes one split, merge, fresh deal or exchange of classes. */
export function splitMerge(chain: Chain): void {
  const { labels, prior, random } = chain;
  if ((chain.likelihood.classCount !== null || prior.sizes) && random.uniform() < 0.5 && exchange(chain))
    return;
  const first = random.integer(labels.length);
  const second = (first + 1 + random.integer(labels.length - 1)) % labels.length;
  if (labels[first] === labels[second]) split(chain, first, second);
  else if (prior.isAuto && random.uniform() < 0.5) merge(chain, first, second);
  else dealAgain(chain, first, second);
}

function offer(chain: Chain, proposal: Uint8Array, logHastings: number): void {
  const logPosterior = chain.evaluate(proposal);
  if (!(logPosterior - chain.logPosterior + logHastings > Math.log(chain.random.uniform()))) return;
  chain.labels = proposal;
  chain.logPosterior = logPosterior;
}

/**
 * Two classes trade names. Where their sizes are known and differ, a few doubtful items then cross over to
 * restore them. Returns false when the trade could change nothing or could never be accepted.
 */
function exchange(chain: Chain): boolean {
  const { labels, prior, random, byDoubt } = chain;
  const sizeOf = (label: number): number => prior.sizes?.[label] ?? 0;
  const [large, small] = random
    .shuffle([...Array(prior.classCount).keys()])
    .slice(0, 2)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const crossing = sizeOf(large) - sizeOf(small);
  if (crossing > MOST_CROSSING || (crossing === 0 && chain.likelihood.classCount === null)) return false;
  const proposal = labels.map((label) => (label === large ? small : label === small ? large : label));
  const weightOf = (rank: number): number => 1 / (rank + 2);
  const weightsIn = (of: Uint8Array): Float64Array =>
    Float64Array.from(byDoubt, (item, rank) => (of[item] === large ? weightOf(rank) : 0));
  const logWeights = weightsIn(labels).map(Math.log);
  const ranks = Array.from({ length: crossing }, () => {
    const rank = drawByLogWeight(logWeights.slice(), random);
    logWeights[rank] = -Infinity;
    proposal[byDoubt[rank]] = large;
    return rank;
  });
  // The way back picks the same items, in the same order, from the new large class.
  let [forward, backward, logHastings] = [sum(weightsIn(labels)), sum(weightsIn(proposal)), 0];
  for (const rank of ranks) {
    logHastings += Math.log(forward / backward);
    forward -= weightOf(rank);
    backward -= weightOf(rank);
  }
  offer(chain, proposal, logHastings);
  return true;
}

function emptyClasses({ labels, prior }: Chain): number[] {
  return classSizes(labels, prior.classCount).flatMap((size, index) => (size === 0 ? [index] : []));
}

function split(chain: Chain, first: number, second: number): void {
  const empty = emptyClasses(chain);
  if (!chain.prior.isAuto || empty.length === 0) return;
  const proposal = chain.labels.slice();
  proposal[second] = empty[chain.random.integer(empty.length)];
  const logChance = dealer(chain, first, second)(proposal, true);
  offer(chain, proposal, Math.log(empty.length / 2) - logChance);
}

function merge(chain: Chain, first: number, second: number): void {
  const { labels } = chain;
  const logChance = dealer(chain, first, second)(labels, false);
  const proposal = labels.map((label) => (label === labels[second] ? labels[first] : label));
  offer(chain, proposal, logChance - Math.log((emptyClasses(chain).length + 1) / 2));
}

function dealAgain(chain: Chain, first: number, second: number): void {
  const { labels } = chain;
  const deal = dealer(chain, first, second);
  const proposal = labels.slice();
  if (chain.random.uniform() < 0.5) [proposal[first], proposal[second]] = [labels[second], labels[first]];
  offer(chain, proposal, deal(labels, false) - deal(proposal, true));
}

/**
 * A function that gives the log probability of dealing the anchors' fellows into the anchors' classes as
 * `labels` has them, after drawing them there if `draw` is set.
 */
function dealer(chain: Chain, first: number, second: number): (labels: Uint8Array, draw: boolean) => number {
  const { likelihood, prior, random } = chain;
  const fellows: number[] = [];
  chain.labels.forEach((label, item) => {
    const isFellow = label === chain.labels[first] || label === chain.labels[second];
    if (isFellow && item !== first && item !== second) fellows.push(item);
  });
  random.shuffle(fellows);
  return (labels, draw) => {
    // A state for each direction of the move, since two modes seldom suit the same one.
    const newClass = likelihood.conditional(null, random);
    const [a, b] = [first, second].map((anchor) => {
      const state = newClass(labels[anchor]);
      state.add(anchor);
      return { label: labels[anchor], state, size: 1 };
    });
    const pull = ({ label, size }: typeof a): number => (prior.sizes ? prior.sizes[label] - size : size + 1);
    let logChance = 0;
    for (const item of fellows) {
      const logOdds = Math.log(pull(a) / pull(b)) + a.state.logPredictive(item) - b.state.logPredictive(item);
      if (draw) labels[item] = random.uniform() * (1 + Math.exp(-logOdds)) < 1 ? a.label : b.label;
      const taker = labels[item] === a.label ? a : b;
      const against = taker === a ? -logOdds : logOdds;
      logChance -= Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against)));
      taker.state.add(item);
      taker.size++;
    }
    chain.spend(3 * fellows.length);
    return logChance;
  };
}
