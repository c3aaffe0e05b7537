/** What each cluster's grains are like: their size and shape curves, and pictures of a few. */
import { grouped } from '../collections.js';
import type { GrainSample } from '../grains/types.js';
import { loadSharp } from '../imaging/sharp.js';
import { median, weightedPercentiles } from '../numeric/quantiles.js';
import { sum } from '../numeric/statistics.js';
import { lengthUnitOf } from '../qc/quantities.js';
import type { ImageResult } from '../result/image.js';
import { type ClusterPortrait, PORTRAIT_SHARES } from '../result/portrait.js';
import type { Result } from '../result/schema.js';
import { CUT_OUT, type CutOut } from './measure/typical-grains.js';

const GRAINS_SHOWN = 4;
/** An even spread of so many images, and of so many grains of each, gives a curve to within its line. */
const MOST = { images: 60, grains: 1000 };

export interface Sitter {
  image: ImageResult;
  sample: GrainSample | null;
  cutOuts(): CutOut[];
}

function spreadOf<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0);
}

/** Grains weigh by their area, and each image the same, so that neither fines nor one crowded field decides. */
function curvesOf(sitters: readonly Sitter[]): Pick<ClusterPortrait, 'diameters' | 'aspects'> {
  const grains = spreadOf(sitters, MOST.images).flatMap(({ image, sample }) => {
    if (!sample) return [];
    const some = spreadOf([...sample.diameter.keys()], MOST.grains);
    const areas = some.map((i) => sample.weight[i] * sample.diameter[i] ** 2);
    const total = sum(areas);
    return some.map((i, rank) => ({
      diameter: sample.diameter[i] * (image.pixelSizeNm ?? 1),
      aspect: sample.aspect[i],
      weight: areas[rank] / total,
    }));
  });
  const weights = grains.map(({ weight }) => weight);
  const curve = (measure: 'diameter' | 'aspect'): number[] =>
    weightedPercentiles(
      grains.map((grain) => grain[measure]),
      weights,
      PORTRAIT_SHARES,
    ).flatMap((value) => (Number.isFinite(value) ? Number(value.toPrecision(5)) : []));
  return { diameters: curve('diameter'), aspects: curve('aspect') };
}

/** From the images whose sizes are nearest the cluster's middle, the sharpest first, and one of each in turn. */
async function picturesOf(sitters: readonly Sitter[]): Promise<ClusterPortrait['grains']> {
  const sizeOf = ({ image }: Sitter): number => image.features.coreLogDiameter ?? Math.log(image.d50 ?? 1);
  const middle = median(sitters.map(sizeOf));
  const chosen = sitters
    .toSorted((a, b) => Math.abs(sizeOf(a) - middle) - Math.abs(sizeOf(b) - middle))
    .slice(0, Math.max(GRAINS_SHOWN, Math.ceil(sitters.length / 2)))
    .sort((a, b) => (a.image.pixelSizeNm ?? 1) - (b.image.pixelSizeNm ?? 1))
    .slice(0, GRAINS_SHOWN)
    .flatMap(({ image, cutOuts }) => cutOuts().map((cutOut, turn) => ({ image, turn, ...cutOut })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, GRAINS_SHOWN);
  const raw = { width: CUT_OUT.samples, height: CUT_OUT.samples, channels: 1 } as const;
  return Promise.all(
    chosen.map(async ({ image, side, grey }) => ({
      image: image.name,
      side: Number((side * (image.pixelSizeNm ?? 1)).toPrecision(5)),
      picture: (await (await loadSharp())(grey, { raw }).jpeg({ quality: 85 }).toBuffer()).toString('base64'),
    })),
  );
}

/** Outliers are left out. Undefined where there are no clusters to tell apart, or no grains were measured. */
export async function clusterPortraits(
  { clustering }: Result,
  sitters: readonly Sitter[],
): Promise<ClusterPortrait[] | undefined> {
  if (!clustering || clustering.sizes.length < 2) return undefined;
  const outliers = new Set(clustering.outliers?.map(({ item }) => item));
  const byCluster = grouped(
    sitters.filter(({ image }) => !outliers.has(image.name)).map((sitter) => [sitter.image.cluster, sitter]),
  );
  const portraits: ClusterPortrait[] = [];
  for (let cluster = 1; cluster <= clustering.sizes.length; cluster++) {
    const own = byCluster.get(cluster) ?? [];
    const curves = curvesOf(own);
    if (curves.diameters.length === 0) continue;
    portraits.push({ cluster, unit: lengthUnitOf(own[0].image), ...curves, grains: await picturesOf(own) });
  }
  return portraits.length > 0 ? portraits : undefined;
}
