import { describe, expect, it } from 'vitest';
import { qcSettingsSchema } from '../../../src/qc/settings.js';
import { around, image, judged, lot, omitting, stored } from '../lots.js';

const first = (images, specification, more = {}) => judged(images, { specification }, more).lots[0];

/** Rods, twice as long as their diameter and half as wide. */
const rods = (median) =>
  lot('a', median).map(({ row, sample }) => ({
    row,
    sample: {
      ...sample,
      feretMax: sample.diameter.map((d) => 2 * d),
      feretMin: sample.diameter.map((d) => d / 2),
    },
  }));

describe('Feret diameters', () => {
  it('have a mean and percentiles, which carry limits', () => {
    const { quantities, checks, reasons } = first(rods(100), {
      feretMax: { max: '220nm' },
      feretMaxD90: { max: '220nm' },
      feretMinD10: { min: '40nm' },
    });
    expect(quantities.feretMax.value).toBeCloseTo(200, 3);
    expect(quantities.feretMin.value).toBeCloseTo(50, 3);
    expect(quantities.feretMaxD90.value).toBeCloseTo(2 * quantities.d90.value, 3);
    expect(checks.map(({ verdict }) => verdict)).toEqual(['pass', 'fail', 'pass']);
    expect(reasons[0]).toMatch(/^D90 of greatest Feret is 23\d/);
  });

  it('are pooled in physical units', () => {
    const images = [1, 2, 4].map((size) => image(`a/${size}`, around(100 / size), { pixelSizeNm: size }));
    expect(first(images, {}).quantities.feretMax.value).toBeCloseTo(100, 3);
  });

  it('do not pass on the strength of dropped specks', () => {
    const images = rods(100).map((each) => omitting(each, 60, { diameter: 5 }));
    const { checks } = first(images, { feretMin: { min: '45nm' }, feretMinD10: { min: '35nm' } });
    expect(checks.map(({ verdict }) => verdict)).toEqual(['inconclusive', 'inconclusive']);
  });
});

describe('the share beyond a size', () => {
  const mixed = [0, 1, 2, 3].map((i) =>
    image(`a/${i}`, [...Array(89 + i).fill(10), ...Array(10).fill(20 + i / 1e3)]),
  );
  const limit = { size: '15nm', max: '20%' };

  it('is by number, area or volume, over or under', () => {
    const names = ['shareOver', 'shareOverArea', 'shareOverVolume', 'shareUnder', 'shareUnderVolume'];
    const { quantities, checks, reasons } = first(
      mixed,
      Object.fromEntries(names.map((name) => [name, limit])),
    );
    const shares = [40 / 402, 160 / 522, 320 / 682, 362 / 402, 362 / 682];
    names.forEach((name, i) => expect(quantities[name].value).toBeCloseTo(shares[i], 3));
    expect(checks.map(({ verdict }) => verdict)).toEqual(['pass', 'fail', 'fail', 'fail', 'fail']);
    expect(reasons[0]).toMatch(/^Share over 15 nm by area is 30\.\d+%/);
  });

  it('may be of a Feret diameter', () => {
    const { quantities, reasons } = first(rods(100), {
      shareOver: { size: '0.15um', of: 'feretMax', max: '5%' },
    });
    expect(quantities.shareOver.value).toBe(1);
    expect(reasons[0]).toMatch(/^Share over 150 nm in greatest Feret by number/);
  });

  it('is not known to be nil when none was seen, least of all by volume', () => {
    const none = { size: '300nm', max: '2%' };
    const { quantities, checks } = first(lot('a', 100), { shareOver: none, shareOverVolume: none });
    expect(quantities.shareOver.high).toBeCloseTo(1.96 ** 2 / (505 + 1.96 ** 2), 4);
    // One more grain of that size would be 27 parts in 555.
    expect(quantities.shareOverVolume.high).toBeGreaterThan(27 / 555);
    expect(checks.map(({ verdict }) => verdict)).toEqual(['pass', 'inconclusive']);
  });

  it('allows for dropped fines, and for grains too small to size', () => {
    const dusty = lot('a', 100).map((each) => omitting(each, 20, { diameter: 5 }));
    expect(first(dusty, { shareUnder: { size: '50nm', max: '5%' } }).reasons[0]).toMatch(/dropped as specks/);
    expect(first(lot('a', 3.2), { shareUnder: { size: '2nm', max: '5%' } }).reasons[0]).toMatch(
      /too small to size/,
    );
  });

  it('is compared only with a share beyond the same size', () => {
    const references = [stored('old', mixed, { specification: { shareOver: limit } })];
    const differenceAt = (size) =>
      judged(mixed, { specification: { shareOver: { ...limit, size } } }, { references }).reference
        .comparisons[0].differences.shareOver;
    expect([differenceAt('0.015um').value, differenceAt('16nm')]).toEqual([0, undefined]);
  });

  it('needs its size, in the unit of the images', () => {
    expect(() => qcSettingsSchema.parse({ specification: { shareOver: { max: '5%' } } })).toThrow(
      /with its unit/,
    );
    expect(() => qcSettingsSchema.parse({ specification: { d50: { size: '2nm', max: '5nm' } } })).toThrow(
      /size/,
    );
    expect(() => first(mixed, { shareOver: { size: '15px', max: '5%' } })).toThrow(/15px in pixels/);
  });
});
