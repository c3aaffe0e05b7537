import { describe, expect, it } from 'vitest';
import { parseLimit } from '../../../src/qc/verdict/limit.js';
import { qcSettingsSchema } from '../../../src/qc/settings.js';
import { decide } from '../../../src/qc/verdict/decide.js';
import { formatInterval } from '../../../src/qc/verdict/wording.js';
import { around, image, judged, lot } from '../lots.js';

const specification = { d50: { min: '90nm', max: '0.11um' } };

describe('the decision rule, for limits of 10 and 20', () => {
  it.each([
    [12, 18, true, 'pass'],
    [10, 20, true, 'pass'],
    [12, 18, false, 'inconclusive'],
    [15, 20.1, true, 'inconclusive'],
    [9.9, 15, true, 'inconclusive'],
    [20, 25, true, 'inconclusive'],
    [5, 25, true, 'inconclusive'],
    [20.1, 25, true, 'fail'],
    [5, 9.9, false, 'fail'],
    [null, null, true, 'inconclusive'],
  ])('calls %s to %s (supported: %s) %s', (low, high, supported, verdict) => {
    expect(decide({ value: 15, low, high, supported }, 10, 20)).toBe(verdict);
  });

  it('leaves a side with no limit open, and never passes what was not measured', () => {
    const estimate = { value: 15, low: 5, high: 25, supported: true };
    expect([decide(estimate, null, 30), decide(estimate, 1, null)]).toEqual(['pass', 'pass']);
    expect(decide(undefined, null, 30)).toBe('inconclusive');
  });
});

describe('limits', () => {
  it.each([
    ['1.2um', 'length', 1200, 'nm'],
    ['0,5 µm', 'length', 500, 'nm'],
    ['12 px', 'length', 12, 'px'],
    ['17%', 'share', 0.17, null],
    ['0.5/um2', 'density', 0.5, 'nm'],
    ['200 per mm²', 'density', 2e-4, 'nm'],
    ['300/Mpx', 'density', 300, 'px'],
  ])('reads %s', (text, kind, value, unit) => {
    expect(parseLimit(text, kind)).toEqual({ value: expect.closeTo(value, 12), unit });
  });

  it.each([
    [{ d50: { max: 400 } }, /number with its unit/],
    [{ d50: { max: '400' } }, /number with its unit/],
    [{ d50: { max: '10%' } }, /such as 450nm/],
    [{ rodShare: { max: 0.1 } }, /such as 10%/],
    [{ rodShare: { max: '110%' } }, /such as 10%/],
    [{ span: { max: '1nm' } }, /plain number/],
    [{ density: { min: '3/um' } }, /um2/],
    [{ d50: {} }, /min, max or both/],
    [{ d50: { min: '1um', max: '900nm' } }, /must be less than/],
    [{ d50: { min: '1px', max: '900nm' } }, /both in pixels/],
    [{ rodshare: { max: '1%' } }, /Unknown quantity "rodshare"; the nearest is "rodShare"/],
  ])('refuses %j', (specification, message) => {
    expect(qcSettingsSchema.safeParse({ specification }).error.issues[0].message).toMatch(message);
  });

  it("refuses a limit that is not in the images' unit, even for one image", () => {
    const bare = image('a/bare', around(100), { pixelSizeNm: null });
    expect(() => judged([...lot('a', 100), bare], { specification })).toThrow(
      /unknown for a\/bare.*--pixel-size/,
    );
    expect(() => judged([bare], { specification: { density: { min: '1/um2' } } })).toThrow(/pixel size/);
    expect(() => judged(lot('a', 100), { specification: { d50: { max: '9px' } } })).toThrow(/in pixels/);
  });

  it('refuses a limit on grains that were not measured', () => {
    expect(() => judged([image('a/1', [], { grainCount: null })], { specification })).toThrow(/--no-grains/);
  });

  it('never rounds the end of an interval onto the limit that it crosses', () => {
    const [interval, unit] = [
      { value: 410, low: 390, high: 430.04 },
      { symbol: 'nm', factor: 1 },
    ];
    expect(formatInterval(interval, unit).range).toBe('390 to 430');
    expect(formatInterval(interval, unit, [null, 430]).range).toBe('390.00 to 430.04');
  });
});

describe("a lot's verdict", () => {
  it('says why, and the run takes the worst', () => {
    const [good, edge, coarse] = [lot('good', 100), lot('edge', 109.5), lot('coarse', 130)];
    const qc = judged([...good, ...edge, ...coarse], { specification });
    expect(qc.lots.map(({ verdict, reasons }) => [verdict, ...reasons])).toEqual([
      ['pass'],
      ['inconclusive', expect.stringMatching(/crosses the maximum of 110 nm/)],
      ['fail', expect.stringMatching(/D50 by number is 130 nm .* above the maximum of 110 nm/)],
    ]);
    expect(qc.verdict).toBe('fail');
    expect(judged([...good, ...edge], { specification }).verdict).toBe('inconclusive');
    expect(judged(good).verdict).toBeNull();
  });

  it.each([
    ['failed', image('a/x', [], { status: 'failed', fieldArea: null })],
    ['empty', image('a/x', [], { status: 'empty' })],
    ['doubtful', image('a/x', around(100), { warnings: ['Out of focus.'] })],
  ])('is no silent pass with one %s image', (flag, flagged) => {
    const images = [...lot('a', 100), flagged];
    const outcome = (maxFlaggedImages) => judged(images, { specification, maxFlaggedImages }).lots[0];
    const reasons = [expect.stringContaining(`1 ${flag}, of 6 images`)];
    expect(outcome(undefined)).toMatchObject({ verdict: 'inconclusive', reasons });
    expect(outcome('16%')).toMatchObject({ verdict: 'inconclusive', reasons });
    expect(outcome('17%')).toMatchObject({ verdict: 'pass', reasons });
  });

  it('stays a failure when images are flagged too', () => {
    expect(judged(lot('a', 130, { warnings: ['Noisy.'] }), { specification }).verdict).toBe('fail');
  });

  it('is inconclusive when every image failed, whatever is allowed', () => {
    const images = [image('a/x', [], { status: 'failed', fieldArea: null })];
    expect(judged(images, { specification, maxFlaggedImages: '100%' }).verdict).toBe('inconclusive');
  });

  it('carries a reservation when it rests on one image, or on copies', () => {
    const reasons = (images) => judged(images, { specification }).lots[0].reasons;
    expect(reasons([image('a/1', around(100))])).toEqual(['The verdict rests on only 1 image.']);
    expect(reasons(lot('a', 100, { sha256: 'same' }))).toEqual([
      'The verdict rests on only 1 image.',
      expect.stringContaining('leaves out copies'),
    ]);
  });
});
