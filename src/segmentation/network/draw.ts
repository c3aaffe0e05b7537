/** From chosen proposals to the label image: each one piece, without holes, on the image's edge, and in reading order. */
import type { Micrograph } from '../../imaging/types.js';
import { median } from '../../numeric/quantiles.js';
import { fillHoles } from '../../raster/holes.js';
import {
  checkGrainCount,
  clearBoxes,
  eraseRegion,
  firstPixelOf,
  labelUnder,
  paintRegion,
} from '../../raster/labels.js';
import { diameterOf, regionsOf, regionsOfLabels } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { LabelImage } from '../../raster/types.js';
import { settleOutlines } from '../outline/settle.js';
import type { Channel } from '../types.js';
import { paintProposal } from './enlarge.js';
import type { Maps } from './maps.js';
import type { Survey } from './proposals.js';
import type { Judged } from './select.js';

export interface DrawingOptions {
  channel: Channel;
  outline: 'auto' | number;
  minDiameter: number;
}

export interface Drawing {
  labels: LabelImage;
  /** Label n is at n − 1. */
  grains: Judged[];
  /** Those that came out under the least diameter, with their final areas. */
  small: Judged[];
  /** The share of their edges' height at which clear outlines were put; null if the network's were kept. */
  share: number | null;
}

const ORIGIN = { x: 0, y: 0 };
const SMOOTHINGS = [0.7, 1, 1.4, 2, 2.8, 4];
const EDGE_TO_NOISE = 8;

/** The least blur at which a typical edge, itself blurred by a pixel, is `EDGE_TO_NOISE` times as steep as white noise. */
function smoothingFor(grains: Judged[], noise: number): number {
  const contrast = Math.exp(median(grains.map(({ evidence }) => evidence.logStep)));
  const isEnough = (sigma: number): boolean =>
    (2 * contrast * sigma ** 2) / Math.hypot(sigma, 1) >= (EDGE_TO_NOISE * noise) / Math.SQRT2;
  return SMOOTHINGS.find(isEnough) ?? SMOOTHINGS[SMOOTHINGS.length - 1];
}

/** A surer neighbour may have cut a grain in pieces. Only the largest stays, and its holes are filled. */
function makeWhole(labels: LabelImage): void {
  for (const region of regionsOfLabels(labels)) {
    const label = labelUnder(labels, region);
    const [largest, ...crumbs] = regionsOf(runsOfMask(region), 1, region).sort((a, b) => b.area - a.area);
    for (const crumb of crumbs) eraseRegion(labels, crumb);
    const { area } = largest;
    fillHoles(largest, labels, () => false);
    if (largest.area > area) paintRegion(labels, label, largest, ORIGIN);
  }
}

/** `micrograph.excluded` is cleared last, so that it does not bend the outlines that it cuts. */
export function draw(
  micrograph: Micrograph,
  chosen: Judged[],
  survey: Survey,
  options: DrawingOptions,
): Drawing {
  const { width, height, field, excluded } = micrograph;
  checkGrainCount(chosen.length);
  const surestFirst = chosen.toSorted((a, b) => b.confidence - a.confidence);
  const labels = { width, height, data: new Uint16Array(width * height), count: chosen.length };
  if (chosen.length === 0) return { labels, grains: [], small: [], share: null };
  surestFirst.forEach((grain, i) =>
    paintProposal(labels, i + 1, grain, survey.maps.get(grain.bin) as Maps, field),
  );
  makeWhole(labels);
  const smoothing = smoothingFor(chosen, survey.noise);
  const share = settleOutlines({ micrograph, channel: options.channel, labels, smoothing }, options.outline);
  clearBoxes(labels.data, width, excluded);

  const [grains, small]: Judged[][] = [[], []];
  for (const region of regionsOfLabels(labels).sort(
    (a, b) => firstPixelOf(a, width) - firstPixelOf(b, width),
  )) {
    const grain = surestFirst[labelUnder(labels, region) - 1];
    eraseRegion(labels, region);
    if (diameterOf(region.area) < options.minDiameter) small.push({ ...grain, area: region.area });
    else paintRegion(labels, grains.push(grain), region, ORIGIN);
  }
  return { labels: { ...labels, count: grains.length }, grains, small, share };
}
