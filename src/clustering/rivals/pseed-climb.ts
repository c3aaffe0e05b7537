import type { Likelihood } from '../../models/types.js';
import type { Random } from '../../numeric/random.js';
import { classSizes, logPosterior, logPriorOf, type LabelPrior } from '../label-prior.js';

/** A pass ends when this many changes running have failed to raise the posterior. */
const PATIENCE = 3;
/** A smaller rise in the log posterior is rounding error. */
const LEAST_GAIN = 1e-8;

export interface Peak {
  labels: number[];
  logPosterior: number;
}

interface Climb {
  likelihood: Likelihood;
  prior: LabelPrior;
  random: Random;
  /** The peaks found so far, so that a repetition that reaches one need not check it again. */
  known: Set<string>;
}

interface Change {
  gain: number;
  moves: [item: number, label: number][];
}

/** For each item, its most promising change: a swap with another or, when sizes are open, a move. Best first. */
function rankChanges({ likelihood, prior, random }: Climb, labels: readonly number[]): Change[] {
  const newClass = likelihood.conditional(labels, random);
  const classes = Array.from({ length: prior.classCount }, (_, k) => newClass(k));
  labels.forEach((label, item) => classes[label].add(item));
  // replacing[i][j] is the density of j in the class of i, once i has left.
  const replacing = labels.map((label, item) => {
    classes[label].remove(item);
    const row = labels.map((own, other) =>
      own !== label || other === item ? classes[label].logPredictive(other) : NaN,
    );
    classes[label].add(item);
    return row;
  });
  const sizes = classSizes(labels, prior.classCount);
  const changes = labels.map((label, item) => {
    const stay = replacing[item][item];
    let best: Change = { gain: -Infinity, moves: [] };
    labels.forEach((own, other) => {
      if (own === label) return;
      const gain = replacing[item][other] - stay + replacing[other][item] - replacing[other][other];
      if (gain > best.gain)
        best = {
          gain,
          moves: [
            [item, own],
            [other, label],
          ],
        };
    });
    classes.forEach((state, k) => {
      if (prior.sizes || k === label) return;
      const after = sizes.map((size, j) => size + Number(j === k) - Number(j === label));
      const gain = state.logPredictive(item) - stay + logPriorOf(prior, after) - logPriorOf(prior, sizes);
      if (gain > best.gain) best = { gain, moves: [[item, k]] };
    });
    return best;
  });
  return changes.filter(({ moves }) => moves.length > 0).sort((a, b) => b.gain - a.gain);
}

/** Tries the ranked changes in turn, and keeps each that raises the exact posterior. */
function pass(search: Climb, from: Peak): Peak {
  let peak = from;
  let failures = 0;
  for (const { moves } of rankChanges(search, from.labels)) {
    if (moves.some(([item]) => peak.labels[item] !== from.labels[item])) continue;
    const labels = [...peak.labels];
    for (const [item, label] of moves) labels[item] = label;
    const height = logPosterior(search.likelihood, search.prior, labels);
    if (height > peak.logPosterior + LEAST_GAIN) [peak, failures] = [{ labels, logPosterior: height }, 0];
    else if (++failures === PATIENCE) break;
  }
  return peak;
}

/**
 * Climbs until no swap or move raises the posterior. Ranking the changes is the costly step, so one ranking serves
 * for several, where the paper takes only the best. Where classes share a state, the ranking is given a drawn state.
 */
export function climb(search: Climb, start: number[]): Peak {
  let peak = { labels: start, logPosterior: logPosterior(search.likelihood, search.prior, start) };
  while (!search.known.has(peak.labels.join())) {
    const higher = pass(search, peak);
    if (higher === peak) search.known.add(peak.labels.join());
    peak = higher;
  }
  return peak;
}
