/** Draws from the posterior, in several independent runs, and what their spread says of their precision. */
import type { Likelihood } from '../../models/types.js';
import { randomStream } from '../../numeric/random.js';
import { mean, standardError, sum } from '../../numeric/statistics.js';
import { mismatchCount, type Partition, partitionOf } from '../cost.js';
import { type LabelPrior, logPosterior, twoClassLogPriors } from '../label-prior.js';
import type { Chain } from './chain.js';
import { splitMerge } from './split-merge.js';
import { startChain } from './starts.js';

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
/** Of each run of exact draws, this many are weighed to find where the climb to the mode should start. */
const WEIGHED_DRAWS = 64;

export interface Draw {
  labels: Uint8Array;
  /** −∞ when it was not worked out. */
  logPosterior: number;
  partition: Partition;
}

/** The partition that a labelling stands for. */
export function populationsOf(
  likelihood: Likelihood,
  prior: LabelPrior,
  labels: Uint8Array,
  rule = 0,
): Partition {
  return partitionOf(prior.isAuto && likelihood.joinClasses ? likelihood.joinClasses(labels, rule) : labels);
}

/** Each trace's length is a multiple of twice the number of batches. */
export function drawTraces(
  likelihood: Likelihood,
  prior: LabelPrior,
  seed: number,
  effort: number,
): Draw[][] {
  const exact = likelihood.drawTwoClass?.(
    twoClassLogPriors(prior),
    CHAINS * DRAWS.most,
    randomStream(seed, 'draws'),
  );
  if (exact) {
    return Array.from({ length: CHAINS }, (_, run) =>
      exact.slice(run * DRAWS.most, (run + 1) * DRAWS.most).map((labels, index) => ({
        labels,
        logPosterior: index < WEIGHED_DRAWS ? logPosterior(likelihood, prior, labels) : -Infinity,
        partition: partitionOf(labels),
      })),
    );
  }
  const chains = Array.from({ length: CHAINS }, (_, index) =>
    warmUp(startChain(likelihood, prior, randomStream(seed, 'chain', index), effort * WORK.start), effort),
  );
  const traces = chains.map((): Draw[] => []);
  const unit = 2 * BATCHES_PER_CHAIN;
  for (let wanted = unit * Math.ceil((effort * DRAWS.least) / unit); ; wanted *= 2) {
    chains.forEach((chain, index) => extend(traces[index], chain, wanted));
    const isSpent =
      wanted >= effort * DRAWS.most || 2 * mean(chains.map(({ work }) => work)) > effort * WORK.draws;
    if (isSpent) return traces;
    // Only half the draws will judge the answer.
    const noise = Math.SQRT2 * errorOver(traces, likeliest(traces).partition).standardError;
    if (noise === 0 && !prior.isAuto) return traces;
    if (noise < TARGET_STANDARD_ERROR && wanted >= effort * DRAWS.enough) return traces;
  }
}

/** A chain that has not moved for the least number of steps is as warm as it will get. */
function warmUp(chain: Chain, effort: number): Chain {
  const least = Math.ceil(effort * WARM_UP_STEPS.least);
  chain.work = 0;
  for (let step = 0, still = 0; step < effort * WARM_UP_STEPS.most && still < least; step++) {
    if (step >= least && chain.work > effort * WORK.warmUp) break;
    const before = chain.logPosterior;
    if (chain.prior.sizes && step % 10 === 9) chain.aimSwaps();
    splitMerge(chain);
    chain.sweep();
    still = chain.logPosterior === before ? still + 1 : 0;
  }
  chain.work = 0;
  return chain;
}

function extend(trace: Draw[], chain: Chain, length: number): void {
  while (trace.length < length) {
    splitMerge(chain);
    chain.sweep();
    const { likelihood, prior, labels, logPosterior } = chain;
    const last = trace.at(-1);
    const rules = likelihood.joinRules ?? 1;
    if (last && rules === 1 && Buffer.compare(last.labels, labels) === 0) trace.push(last);
    else
      trace.push({
        labels: labels.slice(),
        logPosterior,
        partition: populationsOf(likelihood, prior, labels, trace.length % rules),
      });
  }
}

export function likeliest(traces: Draw[][]): Draw {
  return traces.flat().reduce((best, draw) => (draw.logPosterior > best.logPosterior ? draw : best));
}

/** A chain's mean cost in each of a few stretches, which are nearly independent where single draws are not. */
function batchCosts(trace: readonly Draw[], candidate: Partition): number[] {
  const costs = trace.map(({ partition }) => mismatchCount(partition, candidate) / candidate.labels.length);
  const length = costs.length / BATCHES_PER_CHAIN;
  return Array.from({ length: BATCHES_PER_CHAIN }, (_, i) => mean(costs.slice(i * length, (i + 1) * length)));
}

export function errorOver(
  traces: Draw[][],
  candidate: Partition,
): { expectedError: number; standardError: number } {
  const batches = traces.map((trace) => batchCosts(trace, candidate));
  return {
    expectedError: mean(batches.flat()),
    standardError: Math.max(standardError(batches.flat()), standardError(batches.map(mean))),
  };
}

/** Each chain's best partition is judged by every chain. Chains in different modes judge it differently. */
export function disagreement(traces: Draw[][]): string[] {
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
