import { WishartClass, type WishartData } from '../../models/conjugate/wishart.js';
import type { WishartPrior } from '../../models/types.js';
import { logGamma } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import { independentLabels } from './chance.js';
import { type Points, standardised } from './points.js';
import { bindPriors } from './priors.js';
import { drawIndex } from './seeding.js';
import { leastVariation } from './variation.js';

/** The Dirichlet prior on the clusters' shares: the default of R's bayesm, which the paper used. */
const CONCENTRATION = 5;
/** The default prior's mean counts for a hundredth of a point, as in bayesm and mclust. */
const DEFAULT_NU = 0.01;
/** The first tenth of the sweeps is thrown away, as in the paper. */
const BURN_IN_SHARE = 0.1;
/** In high dimensions a chain stays in the first mode it meets, so the burn-in is shared among random starts. */
const STARTS = 5;
/** The similarity matrix costs n² a draw, and neighbouring sweeps are alike, so the draws are thinned to this many. */
const KEPT_DRAWS = 300;
/** A tenth of the paper's 20,000: means and covariances are integrated out here, so the chain mixes faster. */
const DEFAULT_SWEEPS = 2000;

interface GibbsChain {
  labels: number[];
  /** Redraws every label in turn, given all the others. */
  sweep(): void;
  logPosterior(): number;
}

function startChain(bound: readonly WishartData[], random: Random): GibbsChain {
  const labels = independentLabels(bound[0].points.length, bound.length, random);
  const clusters = bound.map((data) => new WishartClass(data));
  labels.forEach((label, item) => clusters[label].add(item));
  // In high dimensions few labels move, so a density is kept until its cluster changes.
  const logDensities = labels.map(() => new Float64Array(clusters.length));
  const changes = new Int32Array(clusters.length);
  const versions = labels.map(() => new Int32Array(clusters.length).fill(-1));
  const weights = new Float64Array(clusters.length);
  const sweep = (): void => {
    for (let item = 0; item < labels.length; item++) {
      const own = labels[item];
      const logs = logDensities[item];
      let largest = -Infinity;
      for (let k = 0; k < clusters.length; k++) {
        if (versions[item][k] !== changes[k]) {
          logs[k] = clusters[k].logPredictiveGivenOthers(item, k === own);
          versions[item][k] = changes[k];
        }
        if (logs[k] > largest) largest = logs[k];
      }
      for (let k = 0; k < clusters.length; k++) {
        const density = logs[k] === largest ? 1 : Math.exp(logs[k] - largest);
        weights[k] = (clusters[k].count - (k === own ? 1 : 0) + CONCENTRATION) * density;
      }
      labels[item] = drawIndex(weights, random);
      if (labels[item] === own) continue;
      clusters[own].remove(item);
      clusters[labels[item]].add(item);
      changes[own]++;
      changes[labels[item]]++;
    }
  };
  const logPosterior = (): number =>
    sum(clusters.map((cluster) => cluster.logMarginal() + logGamma(cluster.count + CONCENTRATION)));
  return { labels, sweep, logPosterior };
}

/** Draws of the labels of a Gaussian mixture with unknown shares, by collapsed Gibbs sampling. */
export function gibbsDraws(
  rows: Points,
  priors: readonly WishartPrior[],
  { sweeps, kept }: { sweeps: number; kept: number },
  random: Random,
): number[][] {
  const bound = bindPriors(rows, priors);
  const burnIn = Math.floor(sweeps * BURN_IN_SHARE);
  const chains = Array.from({ length: STARTS }, () => startChain(bound, random));
  for (const chain of chains) for (let done = 0; done < burnIn / STARTS; done++) chain.sweep();
  const { labels, sweep } = chains[indexOfLargest(chains.map((chain) => chain.logPosterior()))];
  const stride = Math.ceil((sweeps - burnIn) / kept);
  const draws: number[][] = [];
  for (let done = burnIn + 1; done <= sweeps; done++) {
    sweep();
    if ((sweeps - done) % stride === 0) draws.push([...labels]);
  }
  return draws;
}

/** The variation-of-information estimate from a Gibbs sampler that is told each cluster's prior. */
export function informedGibbs(
  rows: Points,
  priors: readonly WishartPrior[],
  random: Random,
  sweeps = DEFAULT_SWEEPS,
): number[] {
  return leastVariation(gibbsDraws(rows, priors, { sweeps, kept: KEPT_DRAWS }, random), priors.length);
}

/**
 * The same with a weak prior scaled to the data, like mclust's default: on standardised columns m = 0, κ = d + 2,
 * and Ψ = K^(−2/d)·I, which expects each of K clusters to fill a Kth of the data's volume.
 */
export function defaultGibbs(
  rows: Points,
  clusters: number,
  random: Random,
  sweeps = DEFAULT_SWEEPS,
): number[] {
  const points = standardised(rows, 'column');
  const mean = points[0].map(() => 0);
  const prior = { mean, nu: DEFAULT_NU, kappa: mean.length + 2, psi: clusters ** (-2 / mean.length) };
  return informedGibbs(points, new Array<WishartPrior>(clusters).fill(prior), random, sweeps);
}
