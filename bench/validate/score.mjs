/** Compares found grains with true ones. Both are arrays of labels: 0 is background, and each other value is one grain. */
import { median } from '../../dist/numeric/quantiles.js';
import { mean } from '../../dist/numeric/statistics.js';

const LABELS = 65_536;

function areasOf(labels) {
  const areas = new Int32Array(LABELS);
  for (let i = 0; i < labels.length; i++) areas[labels[i]]++;
  areas[0] = 0;
  return areas;
}

/** The found label of each true one that it overlaps by more than half of their union, which makes the match unique. */
export function matchLabels(truth, found) {
  const [trueAreas, foundAreas] = [areasOf(truth), areasOf(found)];
  const overlaps = new Map();
  for (let i = 0; i < truth.length; i++) {
    if (truth[i] === 0 || found[i] === 0) continue;
    const pair = truth[i] * LABELS + found[i];
    overlaps.set(pair, (overlaps.get(pair) ?? 0) + 1);
  }
  const matches = new Map();
  for (const [pair, shared] of overlaps) {
    const [trueLabel, foundLabel] = [Math.floor(pair / LABELS), pair % LABELS];
    if (3 * shared > trueAreas[trueLabel] + foundAreas[foundLabel]) matches.set(trueLabel, foundLabel);
  }
  return matches;
}

/** F1 of the matches, and the signed error of the median diameter. Grains on the frame count like any other. */
export function scoreLabels(truth, found) {
  const [trueAreas, foundAreas] = [truth, found].map((labels) => [...areasOf(labels).filter(Boolean)]);
  return {
    f1: (2 * matchLabels(truth, found).size) / (trueAreas.length + foundAreas.length),
    d50Error: foundAreas.length > 0 ? Math.sqrt(median(foundAreas) / median(trueAreas)) - 1 : -1,
    trueCount: trueAreas.length,
    foundCount: foundAreas.length,
  };
}

export function summarise(scores) {
  return {
    f1: mean(scores.map(({ f1 }) => f1)),
    d50Error: median(scores.map(({ d50Error }) => Math.abs(d50Error))),
    d50Bias: median(scores.map(({ d50Error }) => d50Error)),
    overTenth: mean(scores.map(({ d50Error }) => Number(Math.abs(d50Error) > 0.1))),
  };
}
