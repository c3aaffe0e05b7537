import type { Clustering } from '../clustering/schema.js';
import { mean, sum } from '../numeric/statistics.js';
import type { ImageResult } from '../result/image.js';
import { counted, formatCount } from '../words.js';
import type { Populations } from './schema.js';
import { listed } from './verdict/wording.js';
import { OTHER_MAGNIFICATION } from './warnings.js';

/** A lot is called a mixture only on images that are at least four to one likely to be placed rightly. */
const MAX_MISPLACED = 0.2;
/** A feature with less variance than this is constant but for rounding. */
const ROUNDING = 1e-24;

interface Placed {
  image: ImageResult;
  /** From 0. */
  cluster: number;
  misplaced: number;
  /** It fits no group, so its cluster says nothing of its lot. */
  isOutlier: boolean;
}

interface LotPlacement {
  lot: string;
  placed: Placed[];
  clusterSizes: number[];
  /** The cluster that holds more than half of the lot, or −1. */
  home: number;
}

/** A lot is often named for a folder such as "images", which would read as part of the sentence. */
function quoted(lot: string): string {
  return `“${lot}”`;
}

function placeLots(placed: readonly Placed[], clusterCount: number): LotPlacement[] {
  const lots = new Map<string, Omit<LotPlacement, 'home'>>();
  for (const item of placed) {
    const { lot } = item.image;
    const entry = lots.get(lot) ?? { lot, placed: [], clusterSizes: new Array<number>(clusterCount).fill(0) };
    entry.placed.push(item);
    entry.clusterSizes[item.cluster]++;
    lots.set(lot, entry);
  }
  return Array.from(lots.values(), (entry) => ({
    ...entry,
    home: entry.clusterSizes.findIndex((size) => 2 * size > entry.placed.length),
  }));
}

/** Whether every cluster was imaged at a magnification of its own. */
function followsMagnification(placed: readonly Placed[]): boolean {
  const rising = placed
    .map(({ image, cluster }) => ({ pixel: image.pixelSizeNm ?? 1, cluster }))
    .sort((a, b) => a.pixel - b.pixel);
  return rising.every(
    ({ pixel, cluster }, i) =>
      i === 0 || cluster === rising[i - 1].cluster || pixel > rising[i - 1].pixel * OTHER_MAGNIFICATION,
  );
}

/** The lot's images that fit a group speak for it, and the others are named. */
function populationOf(
  placement: LotPlacement,
  clustering: Clustering,
  homes: ReadonlySet<number>,
): Pick<Populations['lots'][number], 'population' | 'message'> {
  const outliers = placement.placed.filter(({ isOutlier }) => isOutlier).map(({ image }) => image.name);
  if (outliers.length === 0) return judgePlacement(placement, clustering, homes);
  const [names, fit] = [listed(outliers, 3), outliers.length === 1 ? 'fits' : 'fit'];
  const others = placement.placed.filter(({ isOutlier }) => !isOutlier);
  if (others.length <= outliers.length)
    return {
      population: 'unclear',
      message: `${quoted(placement.lot)} cannot be judged: ${names} ${fit} no group.`,
    };
  const [rest] = placeLots(others, placement.clusterSizes.length);
  const { population, message } = judgePlacement(rest, clustering, homes);
  return { population, message: `${message} That leaves out ${names}, which ${fit} no group.` };
}

function judgePlacement(
  { lot: name, placed, clusterSizes }: LotPlacement,
  clustering: Clustering,
  homes: ReadonlySet<number>,
): Pick<Populations['lots'][number], 'population' | 'message'> {
  const unclear = (why: string): ReturnType<typeof judgePlacement> => ({
    population: 'unclear',
    message: why,
  });
  const lot = quoted(name);
  const imposed = clustering.clusterCounts === undefined;
  const occupied = clusterSizes.flatMap((size, cluster) => (size > 0 ? [cluster] : []));
  if (placed.length === 1) return unclear(`${lot} has one image, too few to tell whether it is a mixture.`);
  if (occupied.length === 1) {
    if (imposed && clusterSizes.length === 1) {
      return unclear(
        `The images of ${lot} were not split, but the number of clusters was set and not weighed.`,
      );
    }
    if (clustering.modelCheck?.plausible === false) {
      return unclear(
        `All ${formatCount(placed.length)} images of ${lot} fall in cluster ${occupied[0] + 1}, but the model does not fit well enough to call it one population.`,
      );
    }
    const message = `${lot} looks like one population: all ${formatCount(placed.length)} of its images fall in cluster ${occupied[0] + 1}.`;
    return { population: 'one', message };
  }
  const split = `of its images, ${listed(occupied.map((cluster) => `${formatCount(clusterSizes[cluster])} ${clusterSizes[cluster] === 1 ? 'is' : 'are'} in cluster ${cluster + 1}`))}`;
  if (imposed && !occupied.every((cluster) => homes.has(cluster))) {
    return unclear(
      `${lot} may or may not be a mixture: ${split}, but the number of clusters was set beforehand.`,
    );
  }
  const sure = new Set(placed.filter((item) => item.misplaced <= MAX_MISPLACED).map((item) => item.cluster));
  if (sure.size < 2) return unclear(`${lot} may be a mixture: ${split}, but the split is uncertain.`);
  if (followsMagnification(placed)) {
    return unclear(
      `${lot} may be a mixture: ${split}. But the split follows the magnification, and may come from the imaging.`,
    );
  }
  const uncalibrated = placed.some(({ image }) => image.pixelSizeNm === null);
  const caveat = uncalibrated ? ' Without a pixel size, mixed magnifications can also cause this.' : '';
  return { population: 'mixture', message: `${lot} looks like a mixture: ${split}.${caveat}` };
}

function straysOf(lots: readonly LotPlacement[]): Populations['strays'] {
  return lots.flatMap(({ lot, placed, home }) =>
    placed.flatMap(({ image, cluster, isOutlier }) => {
      const resembles = cluster === home || isOutlier ? [] : lots.filter((other) => other.home === cluster);
      return resembles.length > 0
        ? [{ image: image.name, lot, resembles: resembles.map((other) => other.lot) }]
        : [];
    }),
  );
}

/** Ranks features by η², the share of their variance that lies between the clusters. */
function separatorsOf(
  placed: readonly Placed[],
  clustering: Clustering,
  clusterCount: number,
): Populations['separators'] {
  if (clusterCount < 2) return [];
  const separators = clustering.features.map((feature) => {
    const groups = Array.from({ length: clusterCount }, (): number[] => []);
    for (const { image, cluster, isOutlier } of placed)
      if (!isOutlier) groups[cluster].push(image.features[feature] ?? NaN);
    const values = groups.flat();
    const centre = mean(values);
    const means = groups.map(mean);
    const between = sum(groups.map((group, cluster) => group.length * (means[cluster] - centre) ** 2));
    const total = sum(values.map((value) => (value - centre) ** 2));
    return { feature, explained: total > ROUNDING * values.length ? between / total : NaN, means };
  });
  return separators
    .filter(({ explained }) => Number.isFinite(explained))
    .sort((a, b) => b.explained - a.explained);
}

/** Sets the clusters against the lots, in plain words. */
export function relateClustersToLots(images: readonly ImageResult[], clustering: Clustering): Populations {
  const byName = new Map(images.map((image) => [image.name, image]));
  const outliers = new Set(clustering.outliers?.map(({ item }) => item));
  const placed = clustering.items.flatMap((name, row) => {
    const image = byName.get(name);
    const misplaced = clustering.misplacedProbabilities?.[row] ?? 0;
    return image
      ? [{ image, cluster: clustering.labels[row] - 1, misplaced, isOutlier: outliers.has(name) }]
      : [];
  });
  const clusterCount = placed.reduce((count, item) => Math.max(count, item.cluster + 1), 0);
  const lots = placeLots(placed, clusterCount);
  const homes = new Set(lots.map((lot) => lot.home));
  return {
    lots: lots.map((lot) => ({
      lot: lot.lot,
      clusterSizes: lot.clusterSizes,
      ...populationOf(lot, clustering, homes),
    })),
    strays: straysOf(lots),
    separators: separatorsOf(placed, clustering, clusterCount),
    expectedMisplaced:
      clustering.expectedError === null ? null : clustering.expectedError * clustering.labels.length,
  };
}

/** What a reader of the verdict must know of the clusters. A failed model check speaks for itself. */
export function populationWarnings(populations: Populations | null): string[] {
  const mixtures =
    populations?.lots.filter((lot) => lot.population === 'mixture').map(({ lot }) => quoted(lot)) ?? [];
  const strays = populations?.strays ?? [];
  return [
    mixtures.length > 0 &&
      `${listed(mixtures)} ${mixtures.length === 1 ? 'looks like a mixture' : 'look like mixtures'}, but a lot's figures pool all of its images.`,
    strays.length > 0 &&
      `${counted(strays.length, 'image')} may belong to another lot: ${listed(
        strays.map(({ image }) => image),
        3,
      )}.`,
  ].filter((warning) => warning !== false);
}
