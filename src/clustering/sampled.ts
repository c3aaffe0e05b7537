/** The posterior by Markov chain Monte Carlo, for sets past the exact limit. */
import type { Likelihood } from '../models/types.js';
import { randomStream } from '../numeric/random.js';
import { mean, standardError, sum } from '../numeric/statistics.js';
import type { Chain } from './chain.js';
import { mismatchCount, partitionOf, type Partition } from './cost.js';
import { jump } from './jumps.js';
import type { LabelPrior } from './label-prior.js';
import type { Posterior } from './posterior.js';
import { searchPartition } from './search.js';
import { startChain } from './starts.js';
import * as weighted from './weighted-partitions.js';

const CHAINS = 4;
/** Budgets for each chain, in multiply-adds, so that the answer does not depend on the machine's speed. */
const WORK = { start: 3e8, warmUp: 3e8, draws: 1e9 };
const WARM_UP_STEPS = { least: 20, most: 200 };
/** Each chain's draws double from the least until the standard error is small enough. */
const DRAWS = { least: 40, enough: 160, most: 2560 };
const TARGET_STANDARD_ERROR = 0.0015;
const BATCHES_PER_CHAIN = 4;
/** Chains disagree when their expected errors differ by this, and by far more than their own noise. */
const DISAGREEMENT = { error: 0.02, standardErrors: 4 };
/** The state's posterior is averaged over this many draws. */
const STATE_DRAWS = 200;

interface Draw {
  labels: Uint8Array;
  logPosterior: number;
  partition: Partition;
}

/**
 * The first half of each chain's draws serves the search, and the second half judges what it found, so the
 * expected error is not flattered by the search.
 */
export function samplePosterior(likelihood: Likelihood, prior: LabelPrior, seed: number): Posterior {
  const join = prior.isAuto ? likelihood.joinClasses : undefined;
  const partitionFor = (labels: Uint8Array): Partition => partitionOf(join?.(labels) ?? labels);
  const chains = Array.from({ length: CHAINS }, (_, index) =>
    warmUp(startChain(likelihood, prior, randomStream(seed, 'chain', index), WORK.start)),
  );
  const traces = drawUntilPrecise(chains, partitionFor);
  const peak = climb(chains[0], likeliest(traces));
  const mode = partitionFor(peak);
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
    stateProbabilities() {
      const stride = Math.ceil(held.flat().length / STATE_DRAWS);
      const some = held.flat().filter((_, index) => index % stride === 0);
      const labellings = some.map(({ labels }) => ({ labels, weight: 1 / some.length }));
      return weighted.meanStateProbabilities(likelihood.stateProbabilities, labellings);
    },
  };
}

function warmUp(chain: Chain): Chain {
  chain.work = 0;
  for (
    let step = 0;
    step < WARM_UP_STEPS.least || (step < WARM_UP_STEPS.most && chain.work < WORK.warmUp);
    step++
  ) {
    if (chain.prior.sizes && step % 10 === 9) chain.aimSwaps();
    jump(chain);
    chain.sweep();
  }
  chain.work = 0;
  return chain;
}

function drawUntilPrecise(chains: Chain[], partitionFor: (labels: Uint8Array) => Partition): Draw[][] {
  const traces = chains.map((): Draw[] => []);
  for (let wanted = DRAWS.least; ; wanted *= 2) {
    chains.forEach((chain, index) => {
      const trace = traces[index];
      while (trace.length < wanted) {
        jump(chain);
        chain.sweep();
        const last = trace.at(-1);
        const isSame = last && Buffer.compare(last.labels, chain.labels) === 0;
        const { labels, logPosterior } = chain;
        trace.push(isSame ? last : { labels: labels.slice(), logPosterior, partition: partitionFor(labels) });
      }
    });
    if (wanted >= DRAWS.most || 2 * mean(chains.map(({ work }) => work)) > WORK.draws) return traces;
    if (wanted < DRAWS.enough) continue;
    // Only half the draws will judge the answer.
    const noise = Math.SQRT2 * errorOver(traces, likeliest(traces).partition).standardError;
    if (noise < TARGET_STANDARD_ERROR) return traces;
  }
}

function likeliest(traces: Draw[][]): Draw {
  return traces.flat().reduce((best, draw) => (draw.logPosterior > best.logPosterior ? draw : best));
}

/** The best labelling met while moving only uphill from a draw. */
function climb(chain: Chain, from: Draw): Uint8Array {
  let best = { labels: from.labels, logPosterior: from.logPosterior };
  chain.labels = from.labels.slice();
  for (let round = 0, idle = 0; round < 20 && idle < 3; round++) {
    if (chain.prior.sizes) chain.aimSwaps();
    chain.sweep(true);
    idle = chain.logPosterior > best.logPosterior ? 0 : idle + 1;
    if (idle === 0) best = { labels: chain.labels.slice(), logPosterior: chain.logPosterior };
  }
  return best.labels;
}

/** A chain's mean cost in each of a few stretches, which are nearly independent where single draws are not. */
function batchCosts(trace: readonly Draw[], candidate: Partition): number[] {
  const costs = trace.map(({ partition }) => mismatchCount(partition, candidate) / candidate.labels.length);
  const length = costs.length / BATCHES_PER_CHAIN;
  return Array.from({ length: BATCHES_PER_CHAIN }, (_, i) => mean(costs.slice(i * length, (i + 1) * length)));
}

function errorOver(traces: Draw[][], candidate: Partition): { expectedError: number; standardError: number } {
  const batches = traces.map((trace) => batchCosts(trace, candidate));
  return {
    expectedError: mean(batches.flat()),
    standardError: Math.max(standardError(batches.flat()), standardError(batches.map(mean))),
  };
}

/** Each chain's best partition is judged by every chain. Chains in different modes judge it differently. */
function disagreement(traces: Draw[][]): string[] {
  const gaps = traces.map((own) => {
    const { partition } = likeliest([own]);
    const batches = traces.map((trace) => batchCosts(trace, partition));
    const gap = Math.max(...batches.map(mean)) - Math.min(...batches.map(mean));
    const noise = Math.sqrt((2 * sum(batches.map((costs) => standardError(costs) ** 2))) / batches.length);
    return gap > DISAGREEMENT.standardErrors * noise ? gap : 0;
  });
  const gap = Math.max(...gaps);
  if (gap < DISAGREEMENT.error) return [];
  return [
    `The sampler's ${CHAINS} chains disagree: their expected errors for one partition differ by ${gap.toFixed(2)}. ` +
      'Several quite different groupings may fit, so treat the clusters and the expected error as rough, and ' +
      'compare a run with another seed.',
  ];
}
