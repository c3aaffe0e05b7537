/**
 * The speed and memory of the IBR clusterer. Each case runs in a process of its own.
 *   node bench/clustering.mjs [CASE]
 */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { mismatchError } from '../dist/clustering/cost.js';
import { bayesPartition } from '../dist/clustering/solve.js';
import { BATCH_COLUMNS } from '../dist/models/batches/model.js';
import { discreteLikelihood } from '../dist/models/discrete/prior.js';
import { paperPrior } from '../dist/models/discrete/tgrain-paper.js';
import { randomStream } from '../dist/numeric/random.js';
import { cluster, PEERS, paperSet, tableOf } from './cluster-tools.mjs';
import { assertSame, printTable, timeMs } from './harness.mjs';

const random = randomStream(1, 'clustering');

/** Two Gaussian clusters whose means are `gap` standard deviations apart. */
function twoBlobs(count, dimension, gap) {
  const truth = Array.from({ length: count }, (_, item) => item % 2);
  const rows = truth.map((label) =>
    Array.from({ length: dimension }, () => random.normal() + (gap * label) / Math.sqrt(dimension)),
  );
  return { table: tableOf(rows), truth };
}

/** Core features of four lots, each 1.6 times the size of the last, with one image in twenty ruined. */
function fourLots(count) {
  const truth = Array.from({ length: count }, (_, item) => item % 4);
  const rows = truth.map((label) => {
    const grains = 5 * 100 ** random.uniform();
    const errors = [0.2, 0.7, 0.1, 0.1, 0.02, 0.01].map((sd) => sd / Math.sqrt(grains));
    const size = 3 + label * Math.log(1.6) + (random.uniform() < 0.05 ? 1 : 0.04) * random.normal();
    const traits = [size, -1.5, 0.05, 0.1, 0, 0.01].map(
      (mean, trait) => mean + errors[trait] * random.normal(),
    );
    return [...traits, ...errors, grains, 0.3 + 0.8 * random.uniform(), 0.3 * random.uniform(), 0.1];
  });
  return { table: tableOf(rows, BATCH_COLUMNS), truth };
}

async function once({ table, truth }, options) {
  const began = performance.now();
  const { labels, expectedError, exact } = await cluster(table, options);
  return {
    exact,
    seconds: (performance.now() - began) / 1000,
    error: mismatchError(labels, truth),
    expectedError,
  };
}

const onPaper = (count) => () =>
  once(paperSet([count / 2, count / 2], random), { model: 'tgrain-paper', sizes: [count / 2, count / 2] });

const CASES = {
  async 'tgrain-paper, n = 10, partition only'() {
    const sets = Array.from({ length: 50 }, () => paperSet([5, 5], random).table.rows);
    const all = () =>
      sets.map((rows) => bayesPartition(discreteLikelihood(paperPrior(), rows), { sizes: [5, 5] }));
    return { exact: true, seconds: (await timeMs(all)) / 1000 / sets.length };
  },
  async 'tgrain-paper, n = 10'() {
    const { table } = paperSet([5, 5], random);
    return {
      exact: true,
      seconds: (await timeMs(() => cluster(table, { model: 'tgrain-paper', sizes: [5, 5] }))) / 1000,
    };
  },
  'tgrain-paper, n = 20': onPaper(20),
  'tgrain-paper, n = 24': onPaper(24),
  'gaussian-paper, n = 24, d = 2': () =>
    once(twoBlobs(24, 2, 3), { model: 'gaussian-paper', sizes: [12, 12] }),
  'gaussian-paper, n = 100, d = 1,000': () =>
    once(twoBlobs(100, 1000, 30), { model: 'gaussian-paper', sizes: [50, 50] }),
  'tgrain-paper, n = 10,000': onPaper(10_000),
  'gaussian-paper, n = 10,000, d = 4': () => once(twoBlobs(10_000, 4, 4), { model: 'gaussian-paper' }),
  'batches, any count, n = 10,000': () => once(fourLots(10_000), {}),
  'general, any count, n = 10,000, d = 4': () => once(twoBlobs(10_000, 4, 4), {}),
};

/** On clusters far apart every method should give the true partition, so only their times differ. */
async function comparePeers() {
  const set = twoBlobs(10_000, 4, 12);
  const ours = await once(set, { clusters: 2 });
  assertSame('granulo and the truth', ours.error, 0);
  const lines = [{ method: 'granulo, general model', seconds: ours.seconds }];
  for (const [method, peer] of Object.entries(PEERS)) {
    const [answer] = peer([set.table.rows], 2) ?? [];
    if (!answer) continue;
    assertSame(`${method} and the truth`, mismatchError(answer.labels, set.truth), 0);
    lines.push({ method, seconds: answer.seconds });
  }
  printTable('Two separate clusters, n = 10,000, d = 4. Only granulo also gives an expected error.', lines);
}

const name = process.argv[2];
if (name) {
  const result = await CASES[name]();
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify({ case: name, error: null, expectedError: null, ...result, megabytes }));
} else {
  await comparePeers();
  const run = (own) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), own], { encoding: 'utf8' }));
  printTable('The IBR clusterer, on one thread', Object.keys(CASES).map(run));
}
