import type { Clustering } from '../../clustering/schema.js';
import { findFeature } from '../../features/registry.js';
import { lengthUnitOf } from '../../qc/quantities.js';
import type { ImageResult } from '../../result/image.js';
import { counted } from '../../words.js';
import { heatMap } from '../chart/heat.js';
import { styleOf } from '../chart/marks.js';
import { type Series, xyChart } from '../chart/xy.js';
import { capitalised, type Context, FEW_LOTS } from './blocks.js';
import type { Figure } from './types.js';

/** At this many rows a cell is three pixels wide. */
const MOST_HEAT_ROWS = 90;
/** Up to here there is room for each image's name. */
const MOST_NAMED_ROWS = 24;
const MOST_SERIES = 8;

/** A feature as a reader would have it: the logarithm of a length is shown as the length. */
export function featureView(
  name: string,
  context: Context,
): { label: string; log: boolean; show(value: number): number } {
  const { label = name, unit: written = '' } = findFeature(name) ?? {};
  const first = plottedImages(context).at(0);
  const lengthUnit = first ? lengthUnitOf(first) : 'px';
  const log = written === 'ln {length}';
  const { symbol, factor } = context.display('length', lengthUnit);
  const unit = log ? symbol : written.replaceAll('{length}', lengthUnit);
  return {
    label: capitalised(label) + (unit && ` (${unit})`),
    log,
    show: (value) => (log ? Math.exp(value) * factor : value),
  };
}

/** The clustered images; without a clustering, the measured ones that share the first one's unit. */
export function plottedImages({ result }: Context): ImageResult[] {
  const measured = result.images.filter((image) => image.status === 'ok');
  return measured.filter((image) =>
    result.clustering ? image.cluster !== null : lengthUnitOf(image) === lengthUnitOf(measured[0]),
  );
}

function scatterSeries(
  images: readonly ImageResult[],
  [across, up]: readonly string[],
  context: Context,
): Series[] {
  const { lots } = context;
  const [x, y] = [across, up].map((name) => featureView(name, context));
  const clusters = new Set(images.map((image) => image.cluster)).size;
  const pairs = new Set(images.map((image) => `${image.cluster} ${image.lot}`)).size;
  const byLot = lots.length > 1 && lots.length <= FEW_LOTS && pairs <= MOST_SERIES;
  const groups = new Map<string, Series & { points: { x: number; y: number }[] }>();
  for (const { lot, cluster, features } of images) {
    const symbol = (cluster ?? 1) - 1;
    const words = [byLot && lot, clusters > 1 && `${byLot ? 'cluster' : 'Cluster'} ${cluster}`].filter(
      Boolean,
    );
    const name = words.join(', ');
    const { colour } = styleOf(byLot ? lots.findIndex((one) => one.name === lot) : symbol);
    const group = groups.get(name) ?? {
      name: name || undefined,
      mark: 'points',
      style: { colour, symbol },
      points: [],
    };
    group.points.push({ x: x.show(features[across] ?? NaN), y: y.show(features[up] ?? NaN) });
    groups.set(name, group);
  }
  return [...groups.values()];
}

export function scatterFigures(context: Context): Figure[] {
  const { result } = context;
  const images = plottedImages(context);
  if (images.length < 2) return [];
  const separators = result.qc?.populations?.separators.map(({ feature }) => feature) ?? [];
  const names = [
    ...new Set([...separators, ...(result.clustering?.features ?? []), ...Object.keys(images[0].features)]),
  ];
  if (names.length < 2) return [];
  const [x, y] = names.slice(0, 2).map((name) => featureView(name, context));
  const title = 'Images by their features';
  const caption = `A point is an image${separators.length > 1 ? ', on the two features that best tell the clusters apart' : ''}.`;
  return [
    {
      name: 'feature-scatter',
      title,
      caption,
      svg: xyChart({ title, x, y, series: scatterSeries(images, names, context) }),
    },
  ];
}

export function heatFigures({ coClustering, labels, items }: Clustering): Figure[] {
  if (!coClustering || coClustering.rows.length < 2) return [];
  const { rows, probabilities } = coClustering;
  const sorted = [...rows.keys()].sort((a, b) => labels[rows[a]] - labels[rows[b]]);
  const count = Math.min(MOST_HEAT_ROWS, sorted.length);
  const shown = Array.from({ length: count }, (_, i) => sorted[Math.floor((i * sorted.length) / count)]);
  const clusters = shown.map((index) => labels[rows[index]]);
  const bands =
    count <= MOST_NAMED_ROWS
      ? shown.map((index) => ({ name: items[rows[index]].replace(/\.[a-z]+$/i, ''), rows: 1 }))
      : [...new Set(clusters)].map((cluster) => ({
          name: `Cluster ${cluster}`,
          rows: clusters.filter((one) => one === cluster).length,
        }));
  const title = 'Chance that two images share a cluster';
  const spread =
    count < items.length ? ` Shown: an even spread of ${count} of ${counted(items.length, 'image')}.` : '';
  return [
    {
      name: 'co-clustering',
      title,
      caption: `Rows and columns are the same images, ordered by cluster. Dark blocks with pale surroundings mean firm clusters.${spread}`,
      svg: heatMap({ title, bands, values: shown.map((a) => shown.map((b) => probabilities[a][b])) }),
    },
  ];
}
