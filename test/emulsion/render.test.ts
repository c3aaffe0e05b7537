import { describe, expect, it } from 'vitest';
import { DISC, HEXAGON, type Polygon, ROD, TRIANGLE } from '../../src/emulsion/primitives.js';
import { renderEmulsion } from '../../src/emulsion/render.js';
import { generateSettingsSchema } from '../../src/emulsion/settings.js';
import type { TrueGrain } from '../../src/emulsion/truth.js';
import { GranuloError } from '../../src/errors.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, standardError, sum, variance } from '../../src/numeric/statistics.js';
import type { LabelImage } from '../../src/raster/types.js';

const OUTLINES: Record<string, Polygon> = { triangle: TRIANGLE, rod: ROD, hexagon: HEXAGON, disc: DISC };
const STATE = { rho: 0.4567, theta: 2 };

function render(settings: object, seed = 1, classIndex = 0) {
  return renderEmulsion(generateSettingsSchema.parse(settings), classIndex, STATE, randomStream(seed));
}

function classOf(primitives: string[], size: object) {
  return [{ grains: primitives.map((primitive) => ({ primitive, share: 1 / primitives.length, size })) }];
}

function contains(grain: TrueGrain, x: number, y: number): boolean {
  const turn = (grain.angle * Math.PI) / 180;
  const [dx, dy] = [(x - grain.centroidX) / grain.r, (y - grain.centroidY) / grain.r];
  if (Math.hypot(dx, dy) > 1.2) return false;
  const [u, v] = [dx * Math.cos(turn) - dy * Math.sin(turn), dx * Math.sin(turn) + dy * Math.cos(turn)];
  return OUTLINES[grain.primitive].every((from, i, all) => {
    const to = all[(i + 1) % all.length];
    return (to.x - from.x) * (v - from.y) - (to.y - from.y) * (u - from.x) >= 0;
  });
}

/** The pairs of labels that are 8-adjacent, as "smaller larger". */
function contacts({ width, data }: LabelImage): Set<string> {
  const found = new Set<string>();
  data.forEach((label, i) => {
    if (label === 0) return;
    for (const other of [data[i + 1], data[i + width - 1], data[i + width], data[i + width + 1]]) {
      if (other && other !== label) found.add(`${Math.min(label, other)} ${Math.max(label, other)}`);
    }
  });
  return found;
}

describe('rendering', () => {
  it.each([0, 180])('sets just the pixels whose centres lie in a grain, at rotation %i', (rotation) => {
    const classes = classOf(Object.keys(OUTLINES), { law: 'gamma', shape: 2, scale: 3 });
    const emulsion = render({ width: 131, height: 97, grainCount: 40, rotation, touching: 0.3, classes });
    const { grains } = emulsion.truth();
    const expected = Uint16Array.from({ length: 131 * 97 }, (_, i) =>
      sum(
        grains
          .filter((grain) => contains(grain, (i % 131) + 0.5, Math.floor(i / 131) + 0.5))
          .map(({ label }) => label || 999),
      ),
    );
    expect(emulsion.labels().data.every((label, i) => label === expected[i])).toBe(true);
    expect(emulsion.picture.grey.every((value, i) => value === (expected[i] ? 255 : 0))).toBe(true);
  });

  it('keeps crowded grains apart, and off the outer pixels', () => {
    const labels = render({ width: 257, height: 230 }).labels();
    expect(contacts(labels).size).toBe(0);
    const isOuter = (i: number) => i < 257 || i >= 257 * 229 || i % 257 === 0 || i % 257 === 256;
    expect(labels.data.some((label, i) => label > 0 && isOuter(i))).toBe(false);
  });

  it('has exactly round(b·N) triangles, largest first, and x from their sizes', () => {
    const { grains, x } = render({}).truth();
    const powers = (primitive: string, k: number) =>
      sum(grains.filter((g) => g.primitive === primitive).map(({ r }) => r ** k));
    expect([powers('triangle', 0), powers('rod', 0)]).toEqual([457, 543]);
    expect(
      render({}, 1, 1)
        .truth()
        .grains.filter((g) => g.primitive === 'triangle'),
    ).toHaveLength(543);
    expect(grains.every(({ r }, i) => i === 0 || r <= grains[i - 1].r)).toBe(true);
    const expected = [powers('triangle', 3), powers('rod', 3), powers('triangle', 4), powers('rod', 4)];
    expected.forEach((total, i) =>
      expect(x?.[i]).toBeCloseTo(total / (powers('triangle', 2) + powers('rod', 2)), 9),
    );
  });

  it('draws gamma sizes by scale, and covers r² pixels on average even when crowded', () => {
    const emulsions = Array.from({ length: 30 }, (_, seed) => render({ width: 270, height: 270 }, seed));
    const sizes = emulsions.map((emulsion) => emulsion.truth().grains.map(({ r }) => r));
    expect(Math.abs(mean(sizes.flat()) - 1.961 * 2)).toBeLessThan(3 * standardError(sizes.flat()));
    expect(variance(sizes.flat()) / (1.961 * 4)).toBeCloseTo(1, 1);
    const excess = emulsions.map(({ mask }, i) => sum(mask.data) / 255 - sum(sizes[i].map((r) => r * r)));
    expect(Math.abs(mean(excess))).toBeLessThan(3 * standardError(excess));
  });

  it('draws log-normal sizes, enlarged with the frame by the magnification', () => {
    const classes = classOf(['blob'], { law: 'log-normal', median: 3, sigma: 0.25 });
    const emulsion = render({ classes, width: 300, height: 250, magnification: 2, pixelSize: '1um' });
    const logs = emulsion.truth().grains.map(({ r }) => Math.log(r));
    expect(Math.abs(mean(logs) - Math.log(6))).toBeLessThan(3 * standardError(logs));
    expect(Math.abs(Math.sqrt(variance(logs)) - 0.25)).toBeLessThan(0.02);
    expect([emulsion.picture.width, emulsion.picture.height, emulsion.pixelSizeNm]).toEqual([600, 500, 500]);
    expect(emulsion.truth().x).toBeNull();
  });

  it.each([0.1, 1])('makes the share %f of the visible grains touch, and no others', (touching) => {
    const emulsion = render({ touching, rotation: 180 });
    const pairs = emulsion.truth().grains.filter(({ label, touches }) => touches > label);
    const labels = emulsion.labels();
    expect(contacts(labels)).toEqual(new Set(pairs.map(({ label, touches }) => `${label} ${touches}`)));
    expect(Math.abs(2 * pairs.length - touching * labels.count)).toBeLessThanOrEqual(1);
  });

  it('blurs without changing the total, and adds the stated noise and uneven light', () => {
    const small = { width: 200, height: 200, grainCount: 40 };
    const plain = { background: 100, grain: 200, blur: 0, noise: 0, unevenLight: 0 };
    const blurred = render({ ...small, grey: { ...plain, blur: 0.8 } });
    expect((mean(blurred.picture.grey) - 100) / 100 / (mean(blurred.mask.data) / 255)).toBeCloseTo(1, 1);
    expect(new Set(blurred.picture.grey).size).toBeGreaterThan(50);
    const noisy = render({ ...small, grainCount: 0, grey: { ...plain, noise: 10 } }).picture.grey;
    expect(Math.abs(Math.sqrt(variance(noisy)) - 10)).toBeLessThan(0.2);
    expect(
      Math.abs(mean(noisy.slice(1).map((value, i) => Number(value > 100 === noisy[i] > 100))) - 0.5),
    ).toBeLessThan(0.01);
    const lit = render({
      ...small,
      grainCount: 0,
      grey: { ...plain, unevenLight: 0.3 },
    }).picture.grey.toSorted();
    expect([lit[0], lit[lit.length - 1]]).toEqual([70, 100]);
  });

  it.each([
    [{ width: 100, height: 100 }, /cannot hold/],
    [{ width: 170, height: 170 }, /cannot hold/],
    [
      { grainCount: 1, classes: classOf(['rod'], { law: 'log-normal', median: 300, sigma: 0 }) },
      /cannot hold/,
    ],
    [{ touching: '3 * rho' }, /generate.touching is 1.3701 when rho = 0.4567/],
    [{ magnification: 1000 }, /frame comes to/],
    [
      {
        classes: [{ grains: [{ primitive: 'rod', share: 0.9, size: { law: 'gamma', shape: 2, scale: 2 } }] }],
      },
      /add up to 0.9/,
    ],
  ])('refuses an impossible recipe: %j', (settings, message) => {
    expect(() => render(settings)).toThrow(GranuloError);
    expect(() => render(settings)).toThrow(message);
  });
});
