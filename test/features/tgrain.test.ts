import { describe, expect, it } from 'vitest';
import { renderEmulsion } from '../../src/emulsion/render.js';
import { generateSettingsSchema } from '../../src/emulsion/settings.js';
import { TGRAIN_FEATURES } from '../../src/features/tgrain.js';
import { randomStream } from '../../src/numeric/random.js';
import type { Mask } from '../../src/raster/types.js';

function featuresOf(mask: Mask): Record<string, number> {
  const values = TGRAIN_FEATURES.compute({ mask, pixelSizeNm: null, fieldArea: 0, z: [], x: [], grains: [] });
  expect(values).toHaveLength(TGRAIN_FEATURES.features.length);
  return Object.fromEntries(TGRAIN_FEATURES.features.map(({ name }, i) => [name, values[i]]));
}

function only(primitive: string, size: object, settings: object = {}) {
  const recipe = generateSettingsSchema.parse({ classes: [{ grains: [{ primitive, size }] }], ...settings });
  return renderEmulsion(recipe, 0, {}, randomStream(1));
}

describe('the tgrain features', () => {
  it('count and size the parts of a drawn mask', () => {
    const rows = [
      '#.#.#...#...##.',
      '..#.#..###.....',
      '....#.......#..',
      '............#..',
      '#...........#..',
      '............#..',
    ];
    const data = Uint8Array.from(rows.join(''), (cell) => Number(cell === '#'));
    expect(featuresOf({ width: 15, height: 6, data })).toMatchObject({
      partCount: 7,
      speckShare: 2 / 7,
      pairShare: 1 / 7,
      elongatedShare: 2 / 7,
      compactSize: expect.closeTo((2 + Math.SQRT2) / 2, 10),
      compactGeometricSize: expect.closeTo(Math.sqrt(2 * Math.SQRT2), 10),
      elongatedLength: expect.closeTo(3.5, 10),
      elongatedGeometricLength: expect.closeTo(Math.sqrt(12), 10),
    });
  });

  it('never take an upright triangle for elongated, nor an upright rod for compact', () => {
    const size = { law: 'gamma', shape: 2, scale: 1.5 };
    const triangles = only('triangle', size, { grainCount: 4000 });
    expect(featuresOf(triangles.mask)).toMatchObject({
      elongatedShare: 0,
      partCount: triangles.labels().count,
    });
    expect(featuresOf(only('rod', size, { grainCount: 4000 }).mask).compactSize).toBeNaN();
  });

  it('follow geometry for large grains at any angle', () => {
    const measure = (primitive: string) =>
      featuresOf(
        only(primitive, { law: 'log-normal', median: 30, sigma: 0 }, { grainCount: 40, rotation: 180 }).mask,
      );
    expect(measure('rod').elongatedLength / (30 * Math.sqrt(5))).toBeCloseTo(1, 2);
    expect(measure('disc').compactRoundness).toBeCloseTo(1, 2);
    expect(measure('triangle').compactRoundness).toBeCloseTo(27 ** 0.5 / (2 * Math.PI), 2);
    expect(measure('triangle').compactSize / 30).toBeCloseTo(1, 2);
  });
});
