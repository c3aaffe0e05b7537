import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../src/numeric/random.js';
import { controlLimits } from '../../../src/qc/reference/control.js';
import { difference } from '../../../src/qc/reference/difference.js';
import { testOutliers, tSquaredLimit } from '../../../src/qc/reference/hotelling.js';
import { around, image, judged, lot, stored } from '../lots.js';

const profile = ([size, aspect], i) => ({
  image: `${i}`,
  size,
  aspect,
  spread: 1.2,
  circularity: 0.9,
  coverage: 0.1,
});

describe("Hotelling's T²", () => {
  it.each([
    [1, 3, 0.01, 131.336683],
    [2, 6, 0.01, 52.5],
    [3, 8, 0.05, 25.559657],
    [5, 12, 0.01, 63.502516],
    [5, 1000, 0.0001, 26.171961],
  ])("has SciPy's limit for %i measures and %i images at a rate of %f", (p, m, rate, limit) => {
    expect(tSquaredLimit(p, m, rate)).toBeCloseTo(limit, 5);
  });

  it("has NumPy's distances, and leaves out the measures that never vary", () => {
    const reference = [
      [100, 1.5],
      [104, 1.42],
      [97, 1.55],
      [101, 1.47],
      [99, 1.58],
      [103, 1.5],
    ].map(profile);
    const tested = [
      [102, 1.48],
      [120, 1.5],
    ].map(profile);
    expect(testOutliers(tested, reference, 0.01).images).toMatchObject([
      { tSquared: expect.closeTo(0.2756446, 6), outlying: false },
      { tSquared: expect.closeTo(134.582227, 5), outlying: true },
    ]);
    expect(testOutliers(tested, [...reference, ...reference], 0.01).measures).toEqual(['size', 'aspect']);
    expect(testOutliers(tested, reference.slice(0, 2), 0.01)).toBeNull();
  });

  it.each([3, 6])('raises false alarms at the stated rate with %i reference images', (count) => {
    const random = randomStream(1, 'alarms', count);
    const draw = (_, i) =>
      profile([100 * Math.exp(0.05 * random.normal()), Math.exp(0.1 * random.normal())], i);
    const alarms = Array.from({ length: 4000 }, () =>
      testOutliers([draw()], Array.from({ length: count }, draw), 0.05),
    ).filter(({ images }) => images[0].outlying).length;
    // 200 are expected, with a standard deviation of 14.
    expect(Math.abs(alarms - 200)).toBeLessThan(45);
  });
});

describe('a reference lot', () => {
  const references = [stored('good.json', lot('good', 100))];

  it("gives Welch's interval, as SciPy does", () => {
    const a = { value: 10.15, standardError: 0.29011492, degreesOfFreedom: 3, low: 9, high: 11 };
    const b = { value: 8.6, standardError: 0.34641016, degreesOfFreedom: 5, low: 7, high: 10 };
    expect(difference(a, b)).toMatchObject({
      low: expect.closeTo(0.506962, 5),
      high: expect.closeTo(2.593038, 5),
    });
  });

  it('tells a coarser lot from a like one, and finds the odd image', () => {
    const images = [
      ...lot('like', 100),
      ...lot('coarse', 130),
      ...lot('odd', 100),
      image('odd/x', around(160)),
    ];
    const [like, coarse, odd] = judged(images, {}, { references }).reference.comparisons;
    const outlying = ({ outliers }) => outliers.images.filter((one) => one.outlying).map((one) => one.image);
    expect(like.differences.d50).toMatchObject({ value: 0, differs: false });
    expect(coarse.differences.d50).toMatchObject({ value: expect.closeTo(30, 0), differs: true });
    expect([outlying(like), outlying(odd)]).toEqual([[], ['odd/x']]);
  });

  it('is by default the first stored lot that did not fail, or else the one named', () => {
    const history = stored('h.json', [...lot('bad', 130), ...lot('good', 100)], {
      specification: { d50: { max: '110nm' } },
    });
    const chosen = (settings) => judged(lot('new', 100), settings, { references: [history] }).reference;
    expect(chosen({}).lot.name).toBe('good');
    expect(chosen({ referenceLot: 'bad' }).warnings.join()).toContain('itself failed');
    expect(chosen({ referenceLot: 'new' }).source).toBeNull();
    expect(() => chosen({ referenceLot: 'nope' })).toThrow(/Choose from bad, good and new/);
  });

  it('must be in the same unit, and hold lot figures', () => {
    expect(() => judged(lot('a', 100, { pixelSizeNm: null }), {}, { references })).toThrow(
      /good.json was measured in nm/,
    );
    const bare = [stored('bare.json', lot('a', 100), {}, { qc: null })];
    expect(() => judged(lot('a', 100), {}, { references: bare })).toThrow(
      /bare.json holds no lot statistics/,
    );
  });

  it('warns of other settings, another magnification and shared images', () => {
    const pipeline = { segment: { split: false } };
    const { warnings } = judged(lot('good', 50, { pixelSizeNm: 2 }), {}, { references, pipeline });
    expect(warnings.join()).toMatch(/segment\.split.*1\.00 nm a pixel.*shares 5 images/);
  });
});

describe('control charts', () => {
  const specification = { d50: { max: '110nm' } };
  const history = [99, 101, 130, 100, 102].map((median) =>
    stored(`${median}.json`, lot(`${median}`, median), { specification }),
  );
  const charts = (references) =>
    judged([...lot('usual', 101), ...lot('low', 85)], {}, { references }).controlCharts;

  it("have SciPy's prediction limits", () => {
    expect(controlLimits([370, 381, 375, 368, 379], 0.01)).toMatchObject({
      lower: expect.closeTo(346.383246, 5),
      upper: expect.closeTo(402.816754, 5),
    });
  });

  it('rest on the stored lots that did not fail, each counted once', () => {
    const [{ quantity, centre, points }] = charts([...history, history[0]]);
    expect([quantity, centre]).toEqual(['d50', expect.closeTo(100.5, 1)]);
    expect(points.filter((one) => one.baseline).map((one) => one.lot)).toEqual(['99', '101', '100', '102']);
    expect(points.filter((one) => one.outside).map((one) => one.lot)).toEqual(['130', 'low']);
  });

  it('need two stored lots, and three for limits', () => {
    expect(charts(history.slice(0, 1))).toEqual([]);
    expect(charts(history.slice(0, 2))[0]).toMatchObject({ lower: null, upper: null });
  });
});
