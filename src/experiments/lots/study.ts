/** Sets of two to seven troubled lots, drawn and real: is the grouping right, and is its stated error true? */
import { mismatchError } from '../../clustering/cost.js';
import { randomStream } from '../../numeric/random.js';
import { runSets } from '../run-sets.js';
import type { Study, StudyOptions, StudyReport } from '../study.js';
import { type ContestJob, FORMS } from './contest.js';
import { mclustLabels } from './mclust.js';
import type { PoolJob } from './pool.js';
import { lotsReport, type ScoredMaterial, type ScoredSet } from './report.js';
import {
  drawSet,
  IMAGES_A_LOT,
  LEAST_RATIO,
  LOTS_A_SET,
  type LotSet,
  type PoolField,
  type PoolLot,
  scaled,
  type SetWanted,
} from './sets.js';
import { cutSources, findSources } from './sources.js';

const SIZES = { quick: { sets: 24, drawnLots: 8 }, full: { sets: 120, drawnLots: 16 } };
const SETS_A_TASK = 4;
/** A pool that gives no set of two distinct lots in so many tries has none. */
const MOST_TRIES = 200;

async function measurePool(stage: string, lots: PoolJob['lots'], options: StudyOptions): Promise<PoolLot[]> {
  const measured = await runSets(options, {
    stage,
    task: 'measurePoolLots',
    count: lots.length,
    batch: 1,
    input: (indices) => ({ seed: options.seed, lots: indices.map((i) => lots[i]) }),
  });
  return measured.filter((lot) => lot.fields.length >= IMAGES_A_LOT.least);
}

function drawSets(
  pool: readonly PoolLot[],
  count: number,
  wanted: (set: number) => SetWanted,
  ...stream: [number, string]
): LotSet[] {
  return Array.from({ length: pool.length > 0 ? count : 0 }, (_, index) => {
    const random = randomStream(...stream, index);
    for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
      const set = drawSet(pool, wanted(index), random);
      if (new Set(set.truth).size >= Math.min(LOTS_A_SET.least, wanted(index).lots)) return [set];
    }
    return [];
  }).flat();
}

async function score(
  stage: string,
  sets: ContestJob['sets'],
  methods: readonly string[],
  options: StudyOptions,
): Promise<ScoredSet[]> {
  const outcomes = await runSets(options, {
    stage,
    task: 'scoreLotSets',
    count: sets.length,
    batch: SETS_A_TASK,
    input: (indices) => ({ seed: options.seed, methods, sets: indices.map((i) => sets[i]) }),
  });
  return sets.map(({ family, truth }, i) => ({
    family,
    lotCount: new Set(truth).size,
    imageCount: truth.length,
    ...outcomes[i],
  }));
}

/** Returns false when mclust cannot be run. */
function addMclust(sets: readonly LotSet[], scored: readonly ScoredSet[]): boolean {
  return Object.entries(FORMS).every(([form, pointsOf]) => {
    const answers = mclustLabels(sets.map(({ fields }) => pointsOf(fields.map(({ row }) => row))));
    answers?.forEach((labels, i) => {
      scored[i].scores[`mclust, ${form}`] = {
        error: mismatchError(labels, sets[i].truth),
        predictedError: null,
      };
    });
    return answers !== null;
  });
}

/** Clusters sets from pools that have been measured. Without real lots, only the drawn ones are scored. */
export async function scorePools(
  drawn: PoolLot[],
  real: PoolLot[],
  options: StudyOptions,
): Promise<StudyReport> {
  const { seed, methods } = options;
  const count = options.sets ?? SIZES[options.full ? 'full' : 'quick'].sets;
  const ruined: PoolField[] = drawn.flatMap(({ fields }) => fields.filter(({ isRuined }) => isRuined));
  const kinds = [
    { name: 'drawn', pool: drawn, alike: false },
    { name: 'real', pool: real, alike: false },
    { name: 'real, alike too', pool: real, alike: true },
  ];
  const materials: ScoredMaterial[] = [];
  const notes = new Set<string>();
  for (const { name, pool, alike } of kinds) {
    const range = LOTS_A_SET.most - LOTS_A_SET.least + 1;
    const sets = drawSets(
      pool,
      count,
      (set) => ({ lots: LOTS_A_SET.least + (set % range), ruins: true, alike }),
      seed,
      name,
    );
    if (sets.length === 0) continue;
    const scored = await score(`Clustering ${name}`, sets, methods, options);
    if (methods.includes('mclust') && !addMclust(sets, scored))
      notes.add('mclust was not run: it needs Rscript on the path, with the package mclust.');
    const few = alike || !methods.includes('batches') ? 0 : count;
    const singles = drawSets(pool, few, () => ({ lots: 1, ruins: true, alike }), seed, `${name} alone`);
    // The ruined field is given the scale of one of the pair, as if it had been taken of that lot.
    const pairs = drawSets(
      pool,
      few,
      () => ({ lots: 2, ruins: false, alike }),
      seed,
      `${name} pairs`,
    ).flatMap((set, i) =>
      ruined.length > 0
        ? { ...set, extra: scaled(ruined[i % ruined.length], set.fields[i % set.fields.length].row[0]) }
        : [],
    );
    materials.push({
      name,
      sets: scored,
      singles: await score(`Single ${name} lots`, singles, ['batches'], options),
      pairs: await score(`Pairs of ${name} lots`, pairs, ['batches'], options),
    });
  }
  return lotsReport(materials, [
    `The pools hold ${drawn.length} drawn lots and ${real.length} real ones. Sets of one pool share images, so the standard errors are too small.`,
    'k-means, Ward and batches-told are told the number of lots. The rivals take the core traits; general takes its own features.',
    ...(real.length > 0
      ? [
          `Real lots of a set differ by a factor of ${LEAST_RATIO} in size or aspect, by people's outlines, except under "alike too".`,
        ]
      : []),
    ...notes,
  ]);
}

export const lotsStudy: Study = {
  methods: ['batches', 'batches-told', 'general', 'kmeans', 'ward', 'mclust'],
  takesImages: true,
  async run(options) {
    const { images, full } = options;
    const sources = images === undefined ? [] : await cutSources(findSources(images), options.seed);
    const drawn = await measurePool(
      'Measuring drawn lots',
      [...Array(SIZES[full ? 'full' : 'quick'].drawnLots).keys()],
      options,
    );
    const real = sources.length > 0 ? await measurePool('Measuring real lots', sources, options) : [];
    const report = await scorePools(drawn, real, options);
    if (real.length > 0) return report;
    const why =
      images === undefined
        ? 'granulo ships no real images. Give --images a folder of outlined ones.'
        : `${images} holds no image with enough outlined grains that the network was not trained on.`;
    return { ...report, notes: [...report.notes, `Real lots were not scored: ${why}`] };
  },
};
