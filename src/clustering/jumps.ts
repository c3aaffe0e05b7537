/**
 * Metropolis–Hastings moves of whole clusters, which single items cannot make between separated modes.
 * Proposals deal the items of two classes out one by one, from an anchor in each (sequential allocation).
 */
import type { Chain } from './chain.js';
import { classSizes } from './label-prior.js';

/** Proposes one split, merge, fresh deal or exchange of classes. */
export function jump(chain: Chain): void {
  const { labels, prior, random } = chain;
  if (chain.likelihood.classCount !== null && random.uniform() < 0.25) {
    const [a, b] = random.shuffle([...Array(prior.classCount).keys()]);
    offer(
      chain,
      labels.map((label) => (label === a ? b : label === b ? a : label)),
      0,
    );
    return;
  }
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
