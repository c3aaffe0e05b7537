import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { measureGrains } from '../../src/grains/measure.js';
import { randomStream } from '../../src/numeric/random.js';
import { sum } from '../../src/numeric/statistics.js';
import type { LabelImage } from '../../src/raster/types.js';
import { drawnLabels, measure } from './shapes.js';

function noise(width: number, height: number, count: number, cover: number, seed: number): LabelImage {
  const random = randomStream(seed, 'labels');
  const data = new Uint16Array(width * height).map(() =>
    random.uniform() < cover ? 1 + random.integer(count) : 0,
  );
  return { width, height, data, count };
}

function withBox(labels: LabelImage, left: number, top: number, width: number, height: number): LabelImage {
  labels.data.fill(0);
  for (let y = top; y < top + height; y++)
    labels.data.fill(1, y * labels.width + left, y * labels.width + left + width);
  return labels;
}

describe('measureGrains', () => {
  it('keeps touching labels apart', () => {
    const { grains } = measure(drawnLabels(['......', '.1122.', '.1122.', '...22.', '......']));
    expect(grains).toMatchObject([
      { label: 1, area: 4, centroidX: 2, centroidY: 2, onEdge: false },
      { label: 2, area: 6, centroidX: 4, centroidY: 2.5, onEdge: false, orientation: 90 },
    ]);
  });

  it('measures a label in two pieces as one grain', () => {
    const [one] = measure(drawnLabels(['.....', '.111.', '.111.', '.....'])).grains;
    const [both] = measure(drawnLabels(['...........', '.111...111.', '.111...111.', '...........'])).grains;
    expect(both.area).toBe(12);
    expect(both.perimeter).toBeCloseTo(2 * one.perimeter);
    expect(both.feretMax).toBeGreaterThan(8.5);
    expect(both.solidity).toBeLessThan(0.7);
  });

  it('gives sound values for any labels: specks, holes, threads and scattered pieces', () => {
    const side = fc.integer({ min: 1, max: 40 });
    const labels = fc
      .tuple(side, side, fc.constantFrom(1, 2, 5, 60), fc.constantFrom(0.05, 0.4, 0.6, 0.9, 1), fc.nat())
      .map((parameters) => noise(...parameters));
    const check = (image: LabelImage): void => {
      const { grains, ownFrame } = measure(image);
      expect(sum(grains.map(({ area }) => area))).toBe(image.data.filter(Boolean).length);
      if (grains.length > 0) expect(ownFrame.z.every((value) => value > 0 && value < Infinity)).toBe(true);
      for (const grain of grains) {
        expect(
          Object.values(grain).filter((value) => typeof value === 'number' && !Number.isFinite(value)),
        ).toEqual([]);
        expect(grain.circularity).toBeLessThanOrEqual(1);
        expect(grain.feretMax).toBeGreaterThanOrEqual(grain.diameter);
        expect(grain.feretMin > 0 && grain.feretMin <= grain.feretMax).toBe(true);
        expect(grain.orientation >= 0 && grain.orientation < 180).toBe(true);
      }
    };
    fc.assert(fc.property(labels, check), { seed: 1, numRuns: 200 });
  });

  it('gives no grains, and no z, for an empty image', () => {
    expect(measure(drawnLabels(['..', '..']))).toMatchObject({
      grains: [],
      ownFrame: { z: [NaN, NaN, NaN, NaN] },
    });
  });

  it('refuses a checkerboard too large to be a grain', () => {
    const side = 501;
    const data = new Uint16Array(side * side).map((_, at) => at % 2);
    expect(() => measure({ width: side, height: side, data, count: 1 })).toThrow(/too long and ragged/);
  });
});

describe('grains on the edge', () => {
  const rows = ['11......', '11.222..', '...222..', '........', '........'];

  it('are left out, and the others weigh W·H / ((W − w)(H − h))', () => {
    expect(measure(drawnLabels(rows)).grains).toMatchObject([
      { onEdge: true, weight: 0 },
      { onEdge: false, weight: expect.closeTo((8 * 5) / (5 * 3)) },
    ]);
  });

  it('are judged by the field, not by the picture', () => {
    const field = { x: 0, y: 0, width: 8, height: 3 };
    expect(measureGrains(drawnLabels(rows), { field, excluded: [] }).grains[1].onEdge).toBe(true);
  });

  it('include those that an excluded box cuts, but not those a pixel away', () => {
    const onEdge = (x: number): boolean =>
      measure(drawnLabels(rows), [{ x, y: 2, width: 1, height: 2 }]).grains[1].onEdge;
    expect([onEdge(6), onEdge(7)]).toEqual([true, false]);
  });

  it('enter z only when there are no others', () => {
    const alone = measure(drawnLabels(rows.map((row) => row.replaceAll('1', '.')))).ownFrame.z;
    expect(measure(drawnLabels(rows)).ownFrame.z).toEqual(alone);
    expect(measure(drawnLabels(['111', '111'])).ownFrame.z).toEqual(
      alone.map((value) => expect.closeTo(value, 6)),
    );
  });

  it('are made up for by the weights, beside overlapping excluded boxes too', () => {
    const [width, height] = [400, 300];
    const excluded = [
      { x: 100, y: 100, width: 100, height: 50 },
      { x: 150, y: 120, width: 100, height: 50 },
      { x: 300, y: 280, width: 100, height: 20 },
    ];
    const clear = (left: number, top: number, w: number, h: number): boolean =>
      excluded.every(
        (box) =>
          left + w <= box.x || left >= box.x + box.width || top + h <= box.y || top >= box.y + box.height,
      );
    /** The positions, at half-pixel offsets, where a w×h box is seen whole. */
    const positions = (w: number, h: number): number => {
      let count = 0;
      for (let top = 0.5; top + h < height; top++) {
        for (let left = 0.5; left + w < width; left++) count += Number(clear(left, top, w, h));
      }
      return count;
    };
    const labels = withBox({ width, height, data: new Uint16Array(width * height), count: 1 }, 5, 5, 40, 25);
    expect(measure(labels, excluded).grains[0].weight).toBeCloseTo(positions(0, 0) / positions(40, 25), 9);
  });
});
