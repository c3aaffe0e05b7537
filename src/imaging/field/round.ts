/** Tells a round aperture or a dish from one large round grain, and finds where its edge or rim ends. */
import { median, orderStatistic } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import { blur } from '../../raster/blur.js';
import { connectRuns } from '../../raster/components.js';
import { runsAbove } from '../../raster/runs.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';
import type { FieldRegion, Micrograph } from '../types.js';
import { findCircle, type Probe, probeOf } from './circle.js';
import type { Circle } from './shapes.js';

/** The mean round the circle is taken at these radii, as shares of its own. A rim lies outside `rim`. */
const RADII = { first: 0.8, rim: 0.86, last: 1.1, step: 0.0025 };
const ANGLES = 180;
/** Over this share of the radius to either side, an edge makes this much of all the change. Vignetting does not. */
const SHARP_REACH = 0.03;
const LEAST_SHARP = 0.5;
/** A slope of this share of the steepest is part of the rim, which ends where it falls to the second. */
const SLOPE = { rim: 0.2, level: 0.06 };
/** A rim stands out from the levels on both its sides by this share of all the change. */
const LEAST_RIM = 0.1;
/** Outside an aperture there is at most this share of the light inside. */
const DARK = 0.3;
/** Made things are rounder than grains: their edge strays by less than this share of the radius. Short arcs are less sure. */
const MACHINED = { whole: 0.003, cut: 0.005 };
/** An aperture is known by whatever it holds only when it spans this share of the field. */
const WIDE = 0.75;
/** As shares of the edge's height: how much an even ground varies, and how far a grain stands out. */
const INSIDE = { ground: 0.5, grain: 0.12 };
/** Where they are packed, this share of the circle stands out so far. */
const LEAST_PACKED = 0.1;
/** A grain also stands this many standard deviations out of the noise and texture. */
const GRAIN_DEVIATIONS = 5;
const LEAST_GRAINS = 3;
/** The ground is what a blur of this share of the radius leaves. */
const GROUND_BLUR = 0.08;
/** Turns a median absolute deviation into the standard deviation of a normal law. */
const MAD_TO_DEVIATION = 1.4826;

const shareAt = (index: number): number => RADII.first + index * RADII.step;
const indexOf = (share: number): number => Math.round((share - RADII.first) / RADII.step);

/** The mean at each radius, over the angles at which the edge is in the field, up to the last radius that any shows. */
function profileOf({ at, step }: Probe, { x, y, radius }: Circle): number[] {
  const valueAt = (angle: number, reach: number): number =>
    at(x + reach * Math.cos(angle), y + reach * Math.sin(angle));
  const angles = Array.from({ length: ANGLES }, (_, i) => (2 * Math.PI * (i + 0.5)) / ANGLES).filter(
    (angle) => !Number.isNaN(valueAt(angle, radius + 3 * step)),
  );
  return Array.from({ length: indexOf(RADII.last) + 1 }, (_, i) =>
    mean(angles.map((angle) => valueAt(angle, shareAt(i) * radius)).filter((value) => !Number.isNaN(value))),
  ).filter((value) => !Number.isNaN(value));
}

/** The share of the radius within which the profile is level, past any rim outside `rimShare`. `reach` is in its own steps. */
function innerShare(profile: readonly number[], reach: number, rimShare: number): number {
  const slopes = profile.map((_, i) => Math.abs(profile[i + reach] - profile[i - reach]) || 0);
  const steepest = Math.max(...slopes);
  const first = indexOf(rimShare);
  let index = slopes.findIndex((slope, i) => i >= first && slope >= SLOPE.rim * steepest);
  while (index > first - reach && slopes[index] > SLOPE.level * steepest) index--;
  return shareAt(index + reach);
}

/** What a circle holds: grains on an even ground, something packed or textured, or neither. */
function contentOf(
  { at, step }: Probe,
  { x, y, radius }: Circle,
  height: number,
): 'grains' | 'packed' | null {
  const side = Math.min(Math.ceil((2 * radius) / step), 500);
  const placeOf = (k: number): number => (2 * k + 1) / side - 1;
  const values = new Float32Array(side * side).fill(NaN);
  const rings = Array.from({ length: Math.ceil(side / 2) }, (): number[] => []);
  values.forEach((_, i) => {
    const [u, v] = [placeOf(i % side), placeOf(Math.floor(i / side))];
    if (u * u + v * v >= 1) return;
    values[i] = at(x + u * radius, y + v * radius);
    if (!Number.isNaN(values[i])) rings[Math.floor(Math.sqrt(u * u + v * v) * rings.length)].push(i);
  });
  const levels = sortedSample({ width: side, height: side, data: values });
  // A sphere darkens or glows towards its limb, which is no content.
  for (const ring of rings.slice(rings.length >> 1)) {
    const change = median(ring.map((i) => values[i])) - orderStatistic(levels, 0.5);
    for (const i of ring) values[i] -= change;
  }
  const planeOf = (data: Float32Array): Plane => ({ width: side, height: side, data });
  const smoothed = (sigma: number): Float32Array => {
    const [totals, weights] = [
      values.map((value) => value || 0),
      values.map((value) => Number(!Number.isNaN(value))),
    ];
    for (const data of [totals, weights]) blur(planeOf(data), sigma);
    return totals.map((total, i) => (Number.isNaN(values[i]) ? NaN : total / weights[i]));
  };
  const ground = smoothed((GROUND_BLUR * side) / 2);
  const relief = planeOf(smoothed(0.7).map((value, i) => Math.abs(value - ground[i])));
  const [grounds, reliefs] = [sortedSample(planeOf(ground)), sortedSample(relief)];
  const isEven = orderStatistic(grounds, 0.9) - orderStatistic(grounds, 0.1) <= INSIDE.ground * height;
  const spread = MAD_TO_DEVIATION * orderStatistic(reliefs, 0.5);
  const { areas } = connectRuns(
    runsAbove(relief, Math.max(INSIDE.grain * height, GRAIN_DEVIATIONS * spread)),
  );
  if (isEven && areas.filter((area) => area > 2).length >= LEAST_GRAINS) return 'grains';
  return orderStatistic(reliefs, 1 - LEAST_PACKED) >= INSIDE.grain * height ? 'packed' : null;
}

/** Of a circle that may as well be one grain as an empty aperture or dish, the kind is null. */
export function findRoundField(
  micrograph: Micrograph,
): { kind: FieldRegion['kind'] | null; circle: Circle } | null {
  const { field } = micrograph;
  const probe = probeOf(micrograph);
  const outer = findCircle(probe, field);
  if (!outer) return null;
  const profile = profileOf(probe, outer);
  const rangeOf = (from: number, to: number): number => {
    const part = profile.slice(indexOf(from), indexOf(to) + 1);
    return Math.max(...part) - Math.min(...part);
  };
  const [inside, outside] = [profile[indexOf(RADII.rim)], profile[profile.length - 1]];
  const height = rangeOf(RADII.rim, RADII.last);
  if (!(rangeOf(1 - SHARP_REACH, 1 + SHARP_REACH) > LEAST_SHARP * height)) return null;

  const circleWithin = (rimShare: number): Circle => {
    const share = innerShare(profile, Math.ceil(probe.step / (RADII.step * outer.radius)), rimShare);
    const [x, y, radius] = [outer.x, outer.y, (share - 2 * outer.roughness) * outer.radius];
    return { x: Number(x.toFixed(1)), y: Number(y.toFixed(1)), radius: Number(radius.toFixed(1)) };
  };
  const withinRim = circleWithin(RADII.rim);
  const content = contentOf(probe, withinRim, height);
  const hasRim = height - Math.abs(inside - outside) >= LEAST_RIM * height;
  if (content === 'grains' && hasRim) return { kind: 'dish', circle: withinRim };
  if (content === 'grains' && inside > outside) return { kind: 'aperture', circle: withinRim };

  const span = (2 * outer.radius) / Math.min(field.width, field.height);
  const isLit = inside > 0 && outside <= DARK * inside;
  if (span < WIDE || outer.roughness > (span > 1 ? MACHINED.cut : MACHINED.whole)) return null;
  if (isLit && (span > 1 || content !== null))
    return { kind: 'aperture', circle: circleWithin(1 - SHARP_REACH) };
  return isLit || hasRim ? { kind: null, circle: withinRim } : null;
}
