/** Drawn lots with the troubles of real ones: mixed magnifications, clumps, fines, by-products and ruined images. */
import type { Random } from '../../numeric/random.js';
import { type Blob, FIELD_SIDE, photograph } from './photograph.js';

/** `sides` is 0 for a sphere or a round-ended rod. */
const SHAPES = {
  sphere: { sides: 0, aspect: 1.08 },
  'short rod': { sides: 0, aspect: 2 },
  'long rod': { sides: 0, aspect: 3.6 },
  triangle: { sides: 3, aspect: 1.04 },
  cube: { sides: 4, aspect: 1.04 },
};
type DrawnShape = keyof typeof SHAPES;
/** Half of all lots are spheres, so that most neighbours differ in size alone. */
const SHAPE_CYCLE: DrawnShape[] = ['short rod', 'long rod', 'triangle', 'cube'].flatMap(
  (shape) => ['sphere', shape] as DrawnShape[],
);
const GRAINS_A_FIELD = { least: 4, most: 1600 };
/** In pixels: the main grains' diameter, and the least that leaves a trace. */
const DIAMETERS = { least: 6, most: 70, drawn: 1.5 };
const RUINS = ['specks', 'debris', 'defocus'] as const;

/** A lot whose main grains have a diameter of 1. */
export interface Material {
  shape: DrawnShape;
  /** Standard deviations of the logarithm of the diameter: between grains, and between fields. */
  spread: number;
  fieldScatter: number;
  /** Shares by number of a second, smaller size, and of spheres among the other shapes. */
  finesShare: number;
  finesDiameter: number;
  byProductShare: number;
  /** The share of fields that are mostly clumps. */
  clumpedShare: number;
  /** The main diameter in pixels, at the lowest and highest magnification. */
  pixels: [number, number];
}

export function logUniform(random: Random, low: number, high: number): number {
  return low * (high / low) ** random.uniform();
}

export function drawMaterial(index: number, random: Random): Material {
  const range = logUniform(random, 2, 10);
  const lowest = logUniform(random, DIAMETERS.least, DIAMETERS.most / range);
  return {
    shape: SHAPE_CYCLE[index % SHAPE_CYCLE.length],
    spread: logUniform(random, 0.06, 0.3),
    fieldScatter: logUniform(random, 0.015, 0.08),
    finesShare: random.uniform() < 0.3 ? 0.3 + 0.4 * random.uniform() : 0,
    finesDiameter: logUniform(random, 0.15, 0.4),
    byProductShare: 0.2 * random.uniform(),
    clumpedShare: 0.6 * random.uniform(),
    pixels: [lowest, lowest * range],
  };
}

function drawGrain(material: Material, pixels: number, random: Random): Omit<Blob, 'x' | 'y'> {
  const isFine = random.uniform() < material.finesShare;
  const isRound = isFine || random.uniform() < material.byProductShare;
  const { sides, aspect } = SHAPES[isRound ? 'sphere' : material.shape];
  return {
    diameter: pixels * (isFine ? material.finesDiameter : 1) * Math.exp(material.spread * random.normal()),
    sides,
    aspect: 1 + (aspect - 1) * Math.exp((aspect < 1.5 ? 0.6 : 0.2) * random.normal()),
    angle: 2 * Math.PI * random.uniform(),
    density: (isFine ? 0.7 : 1) * logUniform(random, 0.6, 1.3),
  };
}

/** A grain that joins a clump touches or overlaps an earlier one. The others keep clear where there is room. */
function scatter(grains: Omit<Blob, 'x' | 'y'>[], joining: number, random: Random): Blob[] {
  const placed: Blob[] = [];
  for (const grain of grains) {
    const joins = placed.length > 0 && random.uniform() < joining;
    const gap = joins ? 0.75 + 0.3 * random.uniform() : 1.15 * Math.sqrt(grain.aspect);
    const reach = (other: Blob): number => (gap * (grain.diameter + other.diameter)) / 2;
    for (let attempt = 0; attempt < 20; attempt++) {
      const [host, turn] = [placed[random.integer(placed.length)], 2 * Math.PI * random.uniform()];
      const x = joins ? host.x + reach(host) * Math.cos(turn) : FIELD_SIDE * random.uniform();
      const y = joins ? host.y + reach(host) * Math.sin(turn) : FIELD_SIDE * random.uniform();
      if (placed.some((other) => (other.x - x) ** 2 + (other.y - y) ** 2 < 0.9 * reach(other) ** 2)) continue;
      placed.push({ ...grain, x, y });
      break;
    }
  }
  return placed;
}

/** What lies on a ruined field in place of its grains. */
function dirt(ruin: 'specks' | 'debris', random: Random): Blob[] {
  const [count, diameter] =
    ruin === 'specks' ? [150, logUniform(random, 4, 8)] : [12, logUniform(random, 25, 60)];
  const pieces = Array.from({ length: count }, () => ({
    diameter: diameter * Math.exp(0.4 * random.normal()),
    sides: [0, 3, 5][random.integer(3)],
    aspect: logUniform(random, 1, 3),
    angle: 2 * Math.PI * random.uniform(),
    density: 0.7,
  }));
  return scatter(pieces, ruin === 'specks' ? 0 : 0.6, random);
}

/** One field as a transmission microscope would show it. The pixel size is in main diameters. */
export function drawField(
  material: Material,
  isRuined: boolean,
  random: Random,
): { grey: Uint8Array; pixelSize: number } {
  const nominal = logUniform(random, ...material.pixels);
  const pixels = nominal * Math.exp(material.fieldScatter * random.normal());
  const room = (logUniform(random, 0.04, 0.35) * FIELD_SIDE ** 2) / ((Math.PI / 4) * pixels ** 2);
  const count = Math.min(
    GRAINS_A_FIELD.most,
    Math.max(GRAINS_A_FIELD.least, room) / (1 - material.finesShare),
  );
  const grains = Array.from({ length: Math.round(count) }, () => drawGrain(material, pixels, random))
    .filter(({ diameter }) => diameter >= DIAMETERS.drawn)
    .sort((a, b) => b.diameter - a.diameter);
  let blobs = scatter(grains, random.uniform() < material.clumpedShare ? 0.85 : 0.1, random);
  const ruin = isRuined ? RUINS[random.integer(RUINS.length)] : null;
  if (ruin === 'specks' || ruin === 'debris')
    blobs = [...blobs.map((blob) => ({ ...blob, density: 0.03 })), ...dirt(ruin, random)];
  const blur = ruin === 'defocus' ? 0.45 * pixels : logUniform(random, 0.6, 1.3);
  return { grey: photograph(blobs, blur, random), pixelSize: 1 / nominal };
}
