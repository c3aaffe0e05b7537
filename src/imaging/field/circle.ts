/** Finds a large circle with nothing outside it: from the frame inwards, it is the first edge on nearly every ray. */
import { median } from '../../numeric/quantiles.js';
import { indexOfLargest, mean, sum } from '../../numeric/statistics.js';
import { bottomOf, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import type { Micrograph } from '../types.js';
import type { Circle } from './shapes.js';

/** The picture as if reduced, so that neither its size nor its noise matters. */
export interface Probe {
  /** In pixels. */
  step: number;
  /** The mean round a point; NaN beyond the field, and in an excluded box. */
  at(x: number, y: number): number;
}

interface RayEdge {
  x: number;
  y: number;
  /** Where the ray left the frame. */
  start: { x: number; y: number };
}

const STEPS_ACROSS = 240;
const RAYS = 96;
/** An edge is the change over this many steps to either side. The first that has this share of the ray's strongest counts. */
const EDGE = { reach: 2, share: 0.25 };
/** Shares of the radius: how far an edge may lie from the circle, as that of a dish seen a little aslant does. */
const TOLERANCE = 0.015;
/** Of the field's shorter side. */
const LEAST_DIAMETER = 0.6;
/** Of the rays that start outside the circle, this many and this share must meet it first. Dark grains hide its edge from the rest. */
const LEAST_MET = { rays: 12, share: 0.55 };
/** This share of them may meet something before it. */
const MOST_OUTSIDE = 0.15;

export function probeOf({ grey, width, field, excluded }: Micrograph): Probe {
  const step = Math.max(1, Math.min(field.width, field.height) / STEPS_ACROSS);
  const reach = Math.round(step / 3);
  const holds = (box: Box, x: number, y: number, margin: number): boolean =>
    x >= box.x + margin && y >= box.y + margin && x < rightOf(box) - margin && y < bottomOf(box) - margin;
  const at = (x: number, y: number): number => {
    if (!holds(field, x, y, reach) || excluded.some((box) => holds(box, x, y, 0))) return NaN;
    const centre = Math.floor(y) * width + Math.floor(x);
    let total = 0;
    for (let row = -1; row <= 1; row++)
      for (let column = -1; column <= 1; column++) total += grey[centre + reach * (row * width + column)];
    return total / 9;
  };
  return { step, at };
}

function firstEdges({ step, at }: Probe, field: Box): RayEdge[] {
  const [centreX, centreY] = [field.x + field.width / 2, field.y + field.height / 2];
  return Array.from({ length: RAYS }, (_, ray) => {
    // Evenly along the sides, so that the corners, where a wide aperture shows, get their share.
    const [side, along] = [Math.floor((4 * ray) / RAYS), 2 * (((4 * ray + 2) / RAYS) % 1) - 1];
    const [across, down] = [
      [along, -1],
      [1, along],
      [-along, 1],
      [-1, -along],
    ][side];
    const [dx, dy] = [(across * field.width) / 2, (down * field.height) / 2];
    const count = Math.floor(Math.hypot(dx, dy) / step);
    const xAt = (k: number): number => centreX + dx * (1 - (k + 0.5) / count);
    const yAt = (k: number): number => centreY + dy * (1 - (k + 0.5) / count);
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) values[k] = at(xAt(k), yAt(k));
    const changes = values.map((_, k) => Math.abs(values[k + EDGE.reach] - values[k - EDGE.reach]) || 0);
    const least = EDGE.share * changes[indexOfLargest(changes)];
    let k = changes.findIndex((change) => change >= least);
    while (changes[k + 1] > changes[k]) k++;
    // The middle of the peak, which is flat where the edge is sharper than the reach.
    const near = [-2, -1, 0, 1, 2].map((offset) => Math.max(0, (changes[k + offset] || 0) - changes[k] / 2));
    const peak = k + (sum(near.map((change, i) => change * (i - 2))) / sum(near) || 0);
    return { x: xAt(peak), y: yAt(peak), start: { x: xAt(0), y: yAt(0) } };
  });
}

/** The algebraic least-squares circle (Kåsa), which passes through three points exactly. */
function circleThrough(points: readonly RayEdge[]): Circle {
  const [meanX, meanY] = [mean(points.map(({ x }) => x)), mean(points.map(({ y }) => y))];
  let [uu, uv, vv, uz, vz] = [0, 0, 0, 0, 0];
  for (const { x, y } of points) {
    const [u, v] = [x - meanX, y - meanY];
    const z = (u * u + v * v) / 2;
    [uu, uv, vv, uz, vz] = [uu + u * u, uv + u * v, vv + v * v, uz + u * z, vz + v * z];
  }
  const [a, b] = [uz * vv - vz * uv, vz * uu - uz * uv].map((value) => value / (uu * vv - uv * uv));
  return { x: meanX + a, y: meanY + b, radius: Math.sqrt(a * a + b * b + (uu + vv) / points.length) };
}

/** How far outside the circle a point lies, as a share of the radius. */
function offsetOf({ x, y }: { x: number; y: number }, circle: Circle): number {
  return Math.sqrt((x - circle.x) ** 2 + (y - circle.y) ** 2) / circle.radius - 1;
}

/** `roughness` is the median by which its edge strays, as a share of the radius. */
export function findCircle(probe: Probe, field: Box): (Circle & { roughness: number }) | null {
  const edges = firstEdges(probe, field);
  const on = (circle: Circle): RayEdge[] =>
    edges.filter((edge) => Math.abs(offsetOf(edge, circle)) <= TOLERANCE);
  const isLarge = ({ radius }: Circle): boolean =>
    2 * radius >= LEAST_DIAMETER * Math.min(field.width, field.height);
  let met: RayEdge[] = [];
  for (let ray = 0; ray < RAYS; ray++) {
    const trial = circleThrough([0, RAYS / 4, RAYS / 2].map((gap) => edges[(ray + gap) % RAYS]));
    const own = isLarge(trial) ? on(trial) : [];
    if (own.length > met.length) met = own;
  }
  if (met.length < LEAST_MET.rays) return null;
  met = on(circleThrough(met));
  const circle = circleThrough(met);
  const outer = edges.filter(
    ({ start }) => offsetOf(start, circle) * circle.radius > 2 * EDGE.reach * probe.step,
  );
  const quadrants = new Set(met.map(({ x, y }) => 2 * Number(x > circle.x) + Number(y > circle.y)));
  const isMet =
    outer.filter((edge) => met.includes(edge)).length >=
    Math.max(LEAST_MET.rays, LEAST_MET.share * outer.length);
  const isBare =
    outer.filter((edge) => offsetOf(edge, circle) > TOLERANCE).length <= MOST_OUTSIDE * outer.length;
  if (!isLarge(circle) || quadrants.size < 3 || !isMet || !isBare) return null;
  return { ...circle, roughness: median(met.map((edge) => Math.abs(offsetOf(edge, circle)))) };
}
