/** Why the clusters are what they are: a sentence, curves and typical grains for each. */
import { findFeature } from '../../features/registry.js';
import type { Populations } from '../../qc/schema.js';
import { formatNumber, listed, withUnit } from '../../qc/verdict/wording.js';
import { type ClusterPortrait, PORTRAIT_SHARES } from '../../result/portrait.js';
import { grainRows } from '../chart/grains.js';
import { styleOf } from '../chart/marks.js';
import { xyChart } from '../chart/xy.js';
import { type Context, figures, footnote } from './blocks.js';
import type { Block, Figure } from './types.js';

/** More curves than this cannot be told apart. */
const MOST_SHOWN = 8;
/** Medians nearer than this factor are said to be alike. */
const ALIKE = 1.12;

type PortraitCurve = 'diameters' | 'aspects';

function middleOf(portrait: ClusterPortrait, curve: PortraitCurve): number {
  return portrait[curve][Math.floor(portrait[curve].length / 2)];
}

function gapBetween(a: ClusterPortrait, b: ClusterPortrait, curve: PortraitCurve): number {
  return Math.log(middleOf(a, curve) / middleOf(b, curve));
}

/** The feature in which two clusters lie furthest apart, for the scatter within clusters. */
function otherContrast(own: number, other: number, { separators }: Populations): string {
  const contrasts = separators.map(({ feature, explained, means }) => {
    const gap = means[own - 1] - means[other - 1];
    const range = Math.max(...means) - Math.min(...means);
    return { feature, gap, weight: (Math.abs(gap) / range) * Math.sqrt(explained / (1.001 - explained)) };
  });
  const most = contrasts.sort((a, b) => b.weight - a.weight).at(0);
  if (!most) return 'it differs little';
  return `its ${findFeature(most.feature)?.label ?? most.feature} is ${most.gap > 0 ? 'higher' : 'lower'}`;
}

function sentenceOf(
  own: ClusterPortrait,
  all: readonly ClusterPortrait[],
  { result, display }: Context,
): string {
  const unit = display('length', own.unit);
  const size = withUnit(formatNumber(middleOf(own, 'diameters') * unit.factor), unit);
  const what = `Cluster ${own.cluster} has grains of about ${size}, with an aspect ratio of ${middleOf(own, 'aspects').toFixed(2)}.`;
  const distance = (other: ClusterPortrait): number =>
    Math.hypot(gapBetween(own, other, 'diameters'), gapBetween(own, other, 'aspects'));
  const nearest = all
    .filter((other) => other !== own)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
  if (!nearest || !result.qc?.populations) return what;
  const [ratio, elongation] = (['diameters', 'aspects'] as const).map((curve) =>
    Math.exp(gapBetween(own, nearest, curve)),
  );
  const differs = (factor: number): boolean => Math.max(factor, 1 / factor) >= ALIKE;
  const contrasts = [
    differs(ratio) && `${ratio.toPrecision(ratio < 10 ? 2 : 3)} times the size`,
    differs(elongation) && (elongation > 1 ? 'more elongated' : 'less elongated'),
  ].filter((contrast) => contrast !== false);
  const how =
    contrasts.length > 0
      ? `they are ${listed(contrasts)}`
      : otherContrast(own.cluster, nearest.cluster, result.qc.populations);
  return `${what} Beside cluster ${nearest.cluster}${all.length > 2 ? ', the most like it' : ''}, ${how}.`;
}

function curveFigure(
  portraits: readonly ClusterPortrait[],
  curve: PortraitCurve,
  { display }: Context,
): Figure {
  const { symbol, factor } =
    curve === 'diameters' ? display('length', portraits[0].unit) : { symbol: '', factor: 1 };
  const [title, axis] =
    curve === 'diameters'
      ? ['Grain sizes of each cluster', `Diameter (${symbol})`]
      : ['Grain shapes of each cluster', 'Aspect ratio'];
  const series = portraits.map((portrait) => ({
    name: `Cluster ${portrait.cluster}`,
    mark: 'line' as const,
    style: styleOf(portrait.cluster - 1),
    points: portrait[curve].map((value, i) => ({ x: value * factor, y: 100 * PORTRAIT_SHARES[i] })),
  }));
  const y = { label: 'Grain area below (%)', min: 0, max: 100 };
  return {
    name: `cluster-${curve}`,
    title,
    caption: 'Grains weigh by their area, and each image the same.',
    svg: xyChart({ title, x: { label: axis, log: curve === 'diameters' }, y, series }),
  };
}

function grainFigures(portraits: readonly ClusterPortrait[], { display }: Context): Figure[] {
  const { symbol, factor } = display('length', portraits[0].unit);
  const rows = portraits.flatMap(({ cluster, grains }) =>
    grains.length === 0
      ? []
      : {
          name: `Cluster ${cluster}`,
          grains: grains.map((grain) => ({ ...grain, side: grain.side * factor })),
        },
  );
  if (rows.length === 0) return [];
  const title = 'Typical grains of each cluster';
  const caption = 'Cut from its images, and all shown at one scale.';
  return [{ name: 'cluster-grains', title, caption, svg: grainRows(title, rows, symbol) }];
}

export function portraitBlocks(context: Context): Block[] {
  const { portraits = [], clustering } = context.result;
  const all = portraits.filter(({ diameters, aspects }) => diameters.length > 0 && aspects.length > 0);
  if (all.length === 0 || !clustering) return [];
  const largest = all.toSorted((a, b) => clustering.sizes[b.cluster - 1] - clustering.sizes[a.cluster - 1]);
  const shown = all.filter((portrait) => largest.indexOf(portrait) < MOST_SHOWN);
  return [
    { type: 'list', items: shown.map((portrait) => sentenceOf(portrait, all, context)) },
    figures([
      curveFigure(shown, 'diameters', context),
      curveFigure(shown, 'aspects', context),
      ...grainFigures(shown, context),
    ]),
    footnote(all.length > shown.length && `Shown: the ${shown.length} largest of ${all.length} clusters.`),
  ];
}
