import { describe, expect, it } from 'vitest';
import { type Emulsion, renderEmulsion } from '../../src/emulsion/render.js';
import { generateSettingsSchema } from '../../src/emulsion/settings.js';
import { PRIMITIVE_FEATURES } from '../../src/features/primitives.js';
import {
  type IntervalEstimate,
  meanEstimate,
  sdEstimate,
  shareEstimate,
} from '../../src/grains/intervals.js';
import { estimatePrimitives } from '../../src/grains/primitive-estimate.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, sum } from '../../src/numeric/statistics.js';
import { measure, relativeError } from './shapes.js';

const NAMES = ['triangle', 'hexagon', 'rod'] as const;
const SHARES = [0.3, 0.2, 0.5];

function emulsionOf(kinds: object[]): Emulsion {
  const grains = kinds.map((kind) => ({ size: { law: 'log-normal', median: 24, sigma: 0.2 }, ...kind }));
  const recipe = { width: 700, height: 700, grainCount: 100, rotation: 180, classes: [{ grains }] };
  return renderEmulsion(generateSettingsSchema.parse(recipe), 0, {}, randomStream(1, 'primitives'));
}

describe('estimatePrimitives', () => {
  const emulsion = emulsionOf(NAMES.map((primitive, i) => ({ primitive, share: SHARES[i] })));

  it('recovers x, shares and sizes of three primitives at any angle', () => {
    const { x, primitives, unmatchedShare } = estimatePrimitives(emulsion.mask, { primitives: NAMES });
    const { grains } = emulsion.truth();
    const radii = NAMES.map((name) => grains.filter(({ primitive }) => primitive === name).map(({ r }) => r));
    const area = sum(radii.flat().map((r) => r * r));
    const exact = [3, 4].flatMap((power) => radii.map((rs) => sum(rs.map((r) => r ** power)) / area));
    x.forEach((value, i) => expect(relativeError(value, exact[i])).toBeLessThan(0.01));
    expect(unmatchedShare).toBeCloseTo(0);
    primitives.forEach(({ count, share, meanDiameter }, i) => {
      expect(count).toBe(radii[i].length);
      expect(share.value).toBeCloseTo(SHARES[i], 1);
      expect(relativeError(meanDiameter.value, (2 / Math.sqrt(Math.PI)) * mean(radii[i]))).toBeLessThan(0.01);
    });
  });

  it('takes polygons at any size and angle, and sets aside grains that are like none', () => {
    const { mask } = emulsionOf([
      { primitive: 'rod', aspect: 2, share: 0.4 },
      { primitive: 'triangle', share: 0.4 },
      { primitive: 'rod', aspect: 8, share: 0.2 },
    ]);
    const polygon = [
      [0, 0],
      [2, 2],
      [3, 1],
      [1, -1],
    ].map(([x, y]) => ({ x: x * 1e-6, y: y * 1e-6 }));
    const result = estimatePrimitives(mask, { primitives: [{ name: 'brick', polygon }, 'triangle'] });
    expect(result.primitives.map(({ name, count }) => [name, count])).toEqual([
      ['brick', 40],
      ['triangle', 40],
    ]);
    expect(result.unmatchedShare).toBeCloseTo(0.2, 1);
  });

  it('refuses primitives that are unknown, or too much alike', () => {
    expect(() => estimatePrimitives(emulsion.mask, { primitives: ['cube' as 'rod'] })).toThrow(
      /not a primitive/,
    );
    expect(() => estimatePrimitives(emulsion.mask, { primitives: ['hexagon', 'disc'] })).toThrow(
      /ill-conditioned/,
    );
  });

  it('gives NaN, never 0, for an image without grains', () => {
    const result = estimatePrimitives(
      { width: 2, height: 2, data: new Uint8Array(4) },
      { primitives: ['rod'] },
    );
    expect([...result.x, result.unmatchedShare, result.primitives[0].share.high]).toEqual([
      NaN,
      NaN,
      NaN,
      NaN,
    ]);
  });

  it('is offered as a feature group, in physical units', () => {
    const labels = emulsion.labels();
    const input = { mask: emulsion.mask, labels: () => labels, grains: measure(labels).grains };
    const values = PRIMITIVE_FEATURES.compute({
      ...input,
      pixelSizeNm: 2.5,
      fieldArea: 700 ** 2,
      z: [],
      x: [],
    });
    const columns = Object.fromEntries(PRIMITIVE_FEATURES.features.map(({ name }, i) => [name, values[i]]));
    const { primitives, x } = estimatePrimitives(emulsion.mask, { primitives: NAMES });
    expect(values).toHaveLength(PRIMITIVE_FEATURES.features.length);
    expect(columns.primitiveRodShareLow).toBeCloseTo(100 * primitives[2].share.low);
    expect(columns.primitiveHexagonDiameterHigh).toBeCloseTo(2.5 * primitives[1].meanDiameter.high);
    expect(columns.primitiveTriangleX2).toBeCloseTo(x[3]);
  });
});

describe('95% intervals', () => {
  const TRIALS = 2000;
  const [SHAPE, SHARE] = [8, 0.3];

  it.each([
    ['share', SHARE],
    ['mean', SHAPE],
    ['standard deviation', Math.sqrt(SHAPE)],
  ])('cover the true %s of gamma-sized grains 92 to 98% of the time', (quantity, truth) => {
    const random = randomStream(1, 'coverage', quantity);
    const draw = (): IntervalEstimate => {
      const sizes = Array.from({ length: 100 }, () => random.gamma(SHAPE));
      const weights = sizes.map(() => 1 + random.uniform() / 2);
      if (quantity === 'share')
        return shareEstimate(
          weights.filter(() => random.uniform() < SHARE),
          weights,
        );
      return (quantity === 'mean' ? meanEstimate : sdEstimate)(sizes, weights);
    };
    const covered = Array.from({ length: TRIALS }, draw).filter(
      ({ low, high }) => low <= truth && truth <= high,
    );
    expect(covered.length / TRIALS).toBeGreaterThan(0.92);
    expect(covered.length / TRIALS).toBeLessThan(0.98);
  });

  it('are not given for the size of a single grain', () => {
    expect(meanEstimate([5], [1])).toEqual({ value: 5, low: NaN, high: NaN });
  });
});
