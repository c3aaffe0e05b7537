/**
 * Checks that the classical clusterers are fair: EM against R's mclust, and the others against scikit-learn and
 * SciPy, on the same sets. Then times k-means and mclust beside the IBR clusterer.
 */
import { mismatchError } from '../dist/clustering/cost.js';
import { bindPriors } from '../dist/clustering/rivals/priors.js';
import { fitInformed } from '../dist/clustering/rivals/em/informed.js';
import { startingPartition } from '../dist/clustering/rivals/em/start.js';
import { runRival } from '../dist/clustering/rivals/index.js';
import { bayesPartition } from '../dist/clustering/solve.js';
import { drawState } from '../dist/emulsion/variables.js';
import { drawGaussianSet, studyPrior } from '../dist/experiments/gaussian/points.js';
import { measuredSet } from '../dist/experiments/measured-set.js';
import { gaussianLikelihood } from '../dist/models/conjugate/gaussian.js';
import { discreteLikelihood } from '../dist/models/discrete/prior.js';
import { paperPrior } from '../dist/models/discrete/tgrain-paper.js';
import { median } from '../dist/numeric/quantiles.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean, standardError } from '../dist/numeric/statistics.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { printTable, pythonPeer, rPeer } from './harness.mjs';

/** The linkages are deterministic. The others may stop at another local optimum than their peer does. */
const LEAST_AGREEMENT = { single: 1, average: 1, complete: 1, other: 0.8 };
/** The peers of these take up to 0.1 s a set, so they see only the first few. */
const SLOW = { methods: ['fcm', 'gibbs', 'gibbs-informed'], sets: 25 };
/** IBR is timed on no more sets than this where it has to sample. */
const SAMPLED_SETS = 3;

const stages = await loadPipeline('tgrain-paper', { measure: { grains: false } });

async function imageSets(count) {
  const sets = [];
  for (let set = 0; set < count; set++) {
    const random = randomStream(1, 'images', set);
    const { images, truth } = await measuredSet(stages, drawState(stages.generate, random), [5, 5], random);
    sets.push({ rows: images.map(({ x }) => x), truth });
  }
  return { name: 'images, n = 10', sets, likelihood: (rows) => discreteLikelihood(paperPrior(), rows) };
}

function gaussianSets(items, dimension, count) {
  const sets = Array.from({ length: count }, (_, set) =>
    drawGaussianSet(items, dimension, randomStream(1, items, dimension, set)),
  );
  return { name: `n = ${items}, d = ${dimension}`, sets, likelihood: gaussianLikelihood };
}

const images = await imageSets(200);
const [small, wide, large] = [gaussianSets(10, 2, 100), gaussianSets(10, 100, 50), gaussianSets(100, 10, 20)];

function check(method, kind) {
  return { method, kind, sets: SLOW.methods.includes(method) ? kind.sets.slice(0, SLOW.sets) : kind.sets };
}

const startOf = (rows) => startingPartition(rows, 2, randomStream(1));
const priorsOf = (rows) => [studyPrior(rows[0].length), studyPrior(rows[0].length)];

/** Informed EM is run from one start, which its peer is given too. */
function ourLabels(method, rows, kind) {
  if (method === 'ibr')
    return bayesPartition(kind.likelihood(rows), { sizes: [rows.length / 2, rows.length / 2] }).labels;
  if (method === 'em-informed')
    return fitInformed(bindPriors(rows, priorsOf(rows)), startOf(rows))?.labels ?? [];
  return runRival(method, rows, { clusters: 2, random: randomStream(1, method), priors: priorsOf(rows) });
}

async function ourAnswers({ method, kind, sets }) {
  const answers = [];
  for (const { rows } of sets) {
    const began = performance.now();
    const labels = await ourLabels(method, rows, kind);
    answers.push({ labels, seconds: (performance.now() - began) / 1000 });
  }
  return answers;
}

function askPython(checks) {
  const input = checks.map(({ method, sets }) => ({ method, sets: sets.map(({ rows }) => rows) }));
  const packages = 'python3-sklearn python3-scipy';
  const answers = pythonPeer('rivals.py', { modules: ['sklearn', 'scipy'], packages, input });
  return answers
    ? checks.map((one, i) => ({
        ...one,
        peer: one.method === 'kmeans' ? 'scikit-learn' : 'SciPy',
        theirs: answers[i],
      }))
    : [];
}

function askR(method, kinds) {
  const input = kinds.flatMap(({ sets }) =>
    sets.map(({ rows }) => [rows.length, rows[0].length, ...rows.flat(), ...startOf(rows)]),
  );
  const answers = rPeer('rivals.R', {
    libraries: ['mclust'],
    packages: 'r-cran-mclust',
    args: [method],
    input,
  });
  return answers
    ? kinds.map((kind) => ({
        ...check(method, kind),
        peer: 'mclust',
        theirs: answers.splice(0, kind.sets.length),
      }))
    : [];
}

/** Stops the benchmark when ours often answers differently, or is clearly the worse clusterer. */
function agreement({ method, kind, sets, peer, ours, theirs }) {
  const answered = [...sets.keys()].filter((i) => ours[i].labels.length > 0 && theirs[i].labels.length > 0);
  const same = answered.filter((i) => mismatchError(ours[i].labels, theirs[i].labels) === 0).length;
  const [ourErrors, peerErrors] = [ours, theirs].map((answers) =>
    answered.map((i) => mismatchError(answers[i].labels, sets[i].truth)),
  );
  const gaps = ourErrors.map((error, i) => error - peerErrors[i]);
  if (
    same < (LEAST_AGREEMENT[method] ?? LEAST_AGREEMENT.other) * answered.length ||
    mean(gaps) > 3 * standardError(gaps)
  ) {
    throw new Error(
      `${method} on ${kind.name}: ${same} of ${answered.length} partitions are those of ${peer}.`,
    );
  }
  return {
    Method: method,
    Peer: peer,
    Sets: kind.name,
    'Same partition': `${same} of ${answered.length}`,
    'Our error': mean(ourErrors).toFixed(3),
    "Peer's error": mean(peerErrors).toFixed(3),
  };
}

function timing(kind, clusterer, answers) {
  const errors = answers.flatMap(({ labels }, i) =>
    labels.length > 0 ? mismatchError(labels, kind.sets[i].truth) : [],
  );
  const milliseconds = 1000 * median(answers.map(({ seconds }) => seconds));
  return {
    Sets: kind.name,
    Clusterer: clusterer,
    Count: errors.length,
    Error: mean(errors).toFixed(3),
    'ms a set': milliseconds,
  };
}

const comparisons = [
  ...askPython([
    ...['kmeans', 'fcm', 'single', 'average', 'complete'].flatMap((method) =>
      [images, large].map((kind) => check(method, kind)),
    ),
    check('gibbs', images),
    check('gibbs-informed', small),
  ]),
  ...askR('em', [images, small, wide, large]),
  ...askR('em-informed', [small, large]),
];
for (const comparison of comparisons) comparison.ours = await ourAnswers(comparison);
if (comparisons.length > 0) printTable('The rivals against their peers', comparisons.map(agreement));

const timings = [];
for (const kind of [images, large]) {
  const sets = kind === large ? kind.sets.slice(0, SAMPLED_SETS) : kind.sets;
  const row = (clusterer, answers) => timings.push(timing(kind, clusterer, answers.slice(0, sets.length)));
  row('granulo ibr', await ourAnswers({ method: 'ibr', kind, sets }));
  for (const { method, peer, ours, theirs, ...rest } of comparisons) {
    if (rest.kind !== kind || (method !== 'kmeans' && method !== 'em')) continue;
    row(`granulo ${method}`, ours);
    row(`${peer} ${method}`, theirs);
  }
}
printTable('Time to cluster one set in two, on one core', timings);
