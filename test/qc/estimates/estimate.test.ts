import { describe, expect, it } from 'vitest';
import { weightedPercentiles } from '../../../src/numeric/quantiles.js';
import { randomStream } from '../../../src/numeric/random.js';
import { estimateLot } from '../../../src/qc/estimates/estimate.js';
import { criticalT, wilsonInterval } from '../../../src/qc/estimates/interval.js';
import { drawLot, lawOf, truthOf } from '../../../bench/simulated-lots.mjs';
import { around, image, judged, lot } from '../lots.js';

const figures = (images) => judged(images).lots[0];

describe("a lot's figures", () => {
  it('have the percentiles of all its grains sorted together, under each weighting', () => {
    const random = randomStream(1, 'pooled');
    const fields = drawLot(lawOf({ sigma: 0.6 }), 8, random);
    const { quantities } = estimateLot(fields, random);
    const [diameters, weights] = ['diameter', 'weight'].map((key) =>
      fields.flatMap(({ sample }) => [...sample[key]]),
    );
    for (const [suffix, power] of Object.entries({ '': 0, Area: 2, Volume: 3 })) {
      const weighted = weights.map((weight, i) => weight * diameters[i] ** power);
      const expected = weightedPercentiles(diameters, weighted, [0.1, 0.5, 0.9]);
      expect(['d10', 'd50', 'd90'].map((name) => quantities[name + suffix].value)).toEqual(
        expected.map((value) => expect.closeTo(value, 6)),
      );
    }
  });

  it('pool magnifications in physical units, and say so', () => {
    const { quantities, warnings } = figures([
      image('a/1', around(100)),
      image('a/2', around(50), { pixelSizeNm: 2 }),
    ]);
    expect(quantities.d50.value).toBeCloseTo(100, 4);
    expect(quantities.density.value).toBeCloseTo(202 / 5, 9);
    expect(warnings.join()).toContain('Several magnifications');
  });

  it('never pool pixels with nm', () => {
    const pooled = figures([...lot('a', 100), image('a/bare', around(900), { pixelSizeNm: null })]);
    expect(pooled).toMatchObject({ unit: 'nm', usedImageCount: 5, flaggedImages: { leftOut: 1 } });
    expect(pooled.quantities).toEqual(figures(lot('a', 100)).quantities);
  });

  it('count an empty image as a field with no grains, and a failed one not at all', () => {
    const density = (status) =>
      figures([...lot('a', 100), image('a/x', [], { status })]).quantities.density.value;
    expect([density('empty'), density('failed')]).toEqual([
      expect.closeTo(505 / 6, 9),
      expect.closeTo(101, 9),
    ]);
  });

  it('have a density curve whose area is 1', () => {
    const { diameters, density, cumulative } = figures(lot('a', 100)).distribution;
    const step = Math.log10(diameters[1] / diameters[0]);
    expect(density.number.reduce((a, b) => a + b) * step).toBeCloseTo(1, 1);
    expect([cumulative.volume[0], cumulative.volume.at(-1)]).toEqual([0, 1]);
  });

  it('warn when most grains are too small to have a shape', () => {
    expect(figures(lot('a', 8)).warnings.join()).toContain('too small for their shapes');
    expect(figures(lot('a', 30)).warnings).toEqual([]);
  });
});

describe('intervals', () => {
  it("agree with SciPy's t.ppf and Wilson interval", () => {
    expect([1, 1.3, 4.5].map(criticalT)).toEqual(
      [12.706205, 7.500529, 2.658912].map((t) => expect.closeTo(t, 5)),
    );
    expect(wilsonInterval(0.2, 50)).toMatchObject({
      low: expect.closeTo(0.1124375, 6),
      high: expect.closeTo(0.330371, 6),
    });
  });

  it('have the standard error s/√n for a mean over images', () => {
    const counts = [80, 90, 100, 110, 120];
    const { resampled, quantities } = figures(counts.map((count) => image(`a/${count}`, around(50, count))));
    expect([resampled, quantities.density.degreesOfFreedom]).toEqual(['images', 4]);
    // 1,000 resamples leave 2% of noise.
    expect(Math.abs(quantities.density.standardError / Math.sqrt(250 / 5) - 1)).toBeLessThan(0.06);
  });

  it('come from grains with fewer than three images, and say so', () => {
    const { resampled, warnings, quantities } = figures([image('a/1', around(100, 400))]);
    expect([resampled, ...warnings]).toEqual(['grains', expect.stringContaining('resampling grains')]);
    // A Poisson count of 400 has a standard deviation of 20.
    expect(Math.abs(quantities.density.standardError / 20 - 1)).toBeLessThan(0.06);
  });

  it('span both of two images that disagree', () => {
    const { d50 } = figures([image('a/1', around(90, 400)), image('a/2', around(110, 400))]).quantities;
    expect([d50.low < 90, d50.high > 110]).toEqual([true, true]);
  });

  it('never claim more than whole pixels can show', () => {
    const diameterOf = (area) => 2 * Math.sqrt(area / Math.PI);
    const { d50 } = figures(
      Array.from({ length: 20 }, (_, i) => image(`a/${i}`, Array(50).fill(diameterOf(12)))),
    ).quantities;
    expect(d50.low).toBeLessThan(diameterOf(11.5));
    expect(d50.high).toBeGreaterThan(diameterOf(12.5));
    expect(d50.high).toBeLessThan(diameterOf(13));
  });

  it('are absent for a single grain', () => {
    const { resampled, quantities } = figures([image('a/1', [100])]);
    expect([resampled, quantities.d50]).toMatchObject([null, { value: 100, low: null, supported: false }]);
  });

  it('have a width for a shape that was never seen', () => {
    const { rodShare } = figures([image('a/1', around(100, 50))]).quantities;
    expect(rodShare).toMatchObject({ value: 0, low: 0, high: expect.closeTo(0.0713476, 6) });
  });

  it('mark the figures that too few grains support', () => {
    const { quantities, warnings } = figures([1, 2, 3].map((i) => image(`a/${i}`, around(100 + i, 20))));
    expect([quantities.d50.supported, quantities.d90.supported]).toEqual([true, false]);
    expect(warnings.join()).toMatch(/Too few grains support D10 by number, D90 by number/);
  });

  it('cover the truth about 95% of the time', () => {
    const [law, names, lots] = [lawOf(), ['d10', 'd50', 'd90', 'aspect', 'rodShare', 'density'], 150];
    const truth = truthOf(law);
    const covered = Array.from({ length: lots }, (_, i) => {
      const random = randomStream(1, 'coverage', i);
      const { quantities } = estimateLot(drawLot(law, 5, random), random);
      return names.filter(
        (name) => quantities[name].low <= truth[name] && truth[name] <= quantities[name].high,
      );
    });
    const rate = covered.flat().length / (lots * names.length);
    expect(rate).toBeGreaterThan(0.92);
    expect(rate).toBeLessThan(0.98);
  });
});
