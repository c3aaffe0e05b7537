/** The posterior by sampling, for sets past the exact limit. */
import * as weighted from '../weighted-partitions.js';
import type { Likelihood } from '../../models/types.js';
import { randomStream } from '../../numeric/random.js';
import type { LabelPrior } from '../label-prior.js';
import type { Posterior } from '../posterior.js';
import { Chain } from './chain.js';
import { searchPartition } from './search.js';
import { isCrowded } from './starts.js';
import { disagreement, drawTraces, errorOver, likeliest, populationsOf } from './traces.js';

/** The state's posterior is averaged over this many draws. */
const STATE_DRAWS = 500;
/** The error of a crowd is a mean over many items, and settles in fewer draws. */
const CROWD_EFFORT = 0.4;

/**
 * The first half of each chain's draws serves the search, and the second half judges what it found, so the
 * expected error is not flattered by the search.
 */
export function samplePosterior(
  likelihood: Likelihood,
  prior: LabelPrior,
  seed: number,
  effort: number,
): Posterior {
  const traces = drawTraces(likelihood, prior, seed, isCrowded(likelihood) ? CROWD_EFFORT * effort : effort);
  const start = likeliest(traces).labels.slice();
  const climber = likelihood.hidden?.sampled(start) ?? likelihood;
  const peak = climb(new Chain(climber, prior, start, randomStream(seed, 'climb')));
  const mode = populationsOf(likelihood, prior, peak);
  const searched = weighted.tally(
    traces.flatMap((trace) => trace.slice(0, trace.length / 2).map(({ partition }) => partition)),
  );
  const held = traces.map((trace) => trace.slice(trace.length / 2));
  const references = weighted.tally(held.flat().map(({ partition }) => partition));
  return {
    exact: false,
    warnings: disagreement(traces),
    bayes: () => searchPartition(searched, mode),
    map: () => ({ partition: mode, probability: null }),
    likeliestLabelling: () => peak,
    errorOf: (partition) => errorOver(held, partition),
    misplaced: (partition) => weighted.misplacedProbabilities(references, partition),
    coClustering: (items) => weighted.coClustering(references, items),
    countProbabilities: () => weighted.countProbabilities(references),
    bestOfCount: (count) => weighted.bestOfCount(references, count),
    stateProbabilities() {
      const stride = Math.ceil(held.flat().length / STATE_DRAWS);
      const some = held.flat().filter((_, index) => index % stride === 0);
      const labellings = some.map(({ labels }) => ({ labels, weight: 1 / some.length }));
      return weighted.meanStateProbabilities(likelihood.stateProbabilities, labellings);
    },
  };
}

/** The best labelling met while moving only uphill. */
function climb(chain: Chain): Uint8Array {
  let best = { labels: chain.labels.slice(), logPosterior: chain.logPosterior };
  for (let round = 0, idle = 0; round < 20 && idle < 3; round++) {
    if (chain.prior.sizes) chain.aimSwaps();
    chain.sweep(true);
    idle = chain.logPosterior > best.logPosterior ? 0 : idle + 1;
    if (idle === 0) best = { labels: chain.labels.slice(), logPosterior: chain.logPosterior };
  }
  return best.labels;
}
