/** Where a chain begins: at the best of several short climbs, each from its own random anchors. */
import type { Likelihood } from '../../models/types.js';
import { drawByLogWeight } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { classSizes, labelPrior, type LabelPrior } from '../label-prior.js';
import { Chain } from './chain.js';
import { splitMerge } from './split-merge.js';

const FEWEST_STARTS = { given: 2, auto: 4 };
const MOST_STARTS = 12;
/** Log posteriors this close are those of one labelling. */
const SAME_PEAK = 1e-6;
const SWEEPS_PER_START = 4;
/** The numbers of clusters that starts try in turn when it is unknown. Splits and merges reach the rest. */
const TRIAL_COUNTS = [2, 1, 4, 7, 3, 12];

const CROWD = 1000;

/** Whether there are so many items with hidden conditions that each sweep is dear, and says much. */
export function isCrowded({ hidden, itemCount }: Likelihood): boolean {
  return hidden !== undefined && itemCount > CROWD;
}

/** Stops when about `budget` multiply-adds are spent, or when the best start has been found twice. */
export function startChain(likelihood: Likelihood, prior: LabelPrior, random: Random, budget: number): Chain {
  const most = Math.max(...prior.counts);
  // Many items that are joined afterwards do best with too many classes, and cannot afford to try fewer.
  if (prior.isAuto && isCrowded(likelihood))
    return climbFromAnchors(likelihood, prior, Math.min(most, Math.max(...TRIAL_COUNTS)), random);
  const countAt = (trial: number): number =>
    prior.isAuto ? Math.min(most, TRIAL_COUNTS[trial % TRIAL_COUNTS.length]) : most;
  const fewest = prior.isAuto ? FEWEST_STARTS.auto : FEWEST_STARTS.given;
  let best = climbFromAnchors(likelihood, prior, countAt(0), random);
  for (let trial = 1, spent = best.work; trial < fewest || (trial < MOST_STARTS && spent < budget); trial++) {
    const chain = climbFromAnchors(likelihood, prior, countAt(trial), random);
    spent += chain.work;
    if (!prior.isAuto && Math.abs(chain.logPosterior - best.logPosterior) < SAME_PEAK) break;
    if (chain.logPosterior > best.logPosterior) best = chain;
  }
  return best;
}

/** The first sweeps leave the sizes free, which lets the clusters find their places. */
function climbFromAnchors(given: Likelihood, prior: LabelPrior, count: number, random: Random): Chain {
  const likelihood = given.hidden?.sampled(null) ?? given;
  const open = labelPrior(likelihood, { clusters: count });
  const rough = new Chain(likelihood, open, dealFromAnchors(likelihood, open, random), random);
  for (let sweep = 0; sweep < SWEEPS_PER_START; sweep++) rough.sweep();
  const chain = new Chain(
    likelihood,
    prior,
    prior.sizes ? forceSizes(rough, prior.sizes) : rough.labels,
    random,
  );
  if (prior.sizes) chain.aimSwaps();
  splitMerge(chain);
  chain.sweep();
  chain.work += rough.work;
  return chain;
}

/** Each class's anchor is, of a few items, the one that the earlier classes explain worst. */
function dealFromAnchors(likelihood: Likelihood, prior: LabelPrior, random: Random): Uint8Array {
  const newClass = likelihood.conditional(null, random);
  const names = random.shuffle([...Array(prior.classCount).keys()]).slice(0, prior.counts[0]);
  const classes = names.map((name) => newClass(name));
  const labels = new Uint8Array(prior.itemCount);
  const waiting = random.shuffle([...labels.keys()]);
  const candidateCount = 1 + random.integer(4 * classes.length);
  classes.forEach((state, index) => {
    const fits = waiting
      .slice(0, candidateCount)
      .map((item) => Math.max(...classes.slice(0, index).map((earlier) => earlier.logPredictive(item))));
    const [anchor] = waiting.splice(fits.indexOf(Math.min(...fits)), 1);
    labels[anchor] = names[index];
    state.add(anchor);
  });
  for (const item of waiting) {
    const index = drawByLogWeight(
      Float64Array.from(classes, (state) => state.logPredictive(item)),
      random,
    );
    labels[item] = names[index];
    classes[index].add(item);
  }
  return labels;
}

/** Moves the items that lose least by it from classes that are too full to classes that have room. */
function forceSizes(rough: Chain, stated: readonly number[]): Uint8Array {
  const { labels } = rough;
  const sizes = classSizes(labels, stated.length);
  const bySize = (of: readonly number[]): number[] => [...of.keys()].sort((a, b) => of[a] - of[b]);
  // Interchangeable classes take the stated sizes in order of their own.
  const names = [...stated.keys()];
  if (rough.likelihood.classCount === null)
    bySize(sizes).forEach((own, rank) => (names[own] = bySize(stated)[rank]));
  const excess = sizes.map((size, index) => size - stated[names[index]]);
  const moves = rough.logDensities().flatMap((row, item) => {
    const from = labels[item];
    if (excess[from] <= 0) return [];
    return row.flatMap((logDensity, to) =>
      excess[to] < 0 ? [{ item, to, loss: row[from] - logDensity }] : [],
    );
  });
  for (const { item, to } of moves.sort((a, b) => a.loss - b.loss)) {
    if (excess[labels[item]] <= 0 || excess[to] >= 0) continue;
    excess[labels[item]]--;
    excess[to]++;
    labels[item] = to;
  }
  return labels.map((label) => names[label]);
}
