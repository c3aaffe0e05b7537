import { describe, expect, it } from 'vitest';
import { around, image, judged, lot, omitting } from '../lots.js';

const outcome = (images, specification, more = {}) => judged(images, { specification, ...more }).lots[0];
const withEach = (images, count, omission) => images.map((one) => omitting(one, count, omission));
const blank = (name, more = {}) => image(name, [], { status: 'empty', ...more });

describe('dropped objects', () => {
  const fines = withEach(lot('a', 40), 80, { diameter: 8 });

  it('withhold a pass that they could have changed, and say how', () => {
    const { verdict, reasons, quantities } = outcome(fines, { d10: { min: '30nm' } });
    expect(verdict).toBe('inconclusive');
    expect(reasons).toEqual([expect.stringMatching(/with the 400 objects dropped as specks.*minDiameter/)]);
    expect(quantities.d10.low).toBeGreaterThan(30);
    expect(quantities.d10.possible.low).toBeCloseTo(8, 0);
  });

  it('leave a verdict that they could not have changed', () => {
    expect(outcome(fines, { d10: { max: '40nm' }, d50Volume: { min: '38nm' } }).verdict).toBe('pass');
    expect(outcome(fines, { d50: { max: '36nm' } }).verdict).toBe('fail');
  });

  it('are named beside a failure that they could have undone', () => {
    const { verdict, reasons } = outcome(fines, { d10: { max: '20nm' } });
    expect([verdict, reasons[0]]).toEqual([
      'fail',
      expect.stringMatching(/maximum of 20 nm. Yet with the 400 objects/),
    ]);
  });

  it('are warned of without a specification', () => {
    expect(outcome(fines, {}).warnings.join()).toMatch(
      /D10 by number .* but with the 400 objects dropped as specks it could be/,
    );
  });

  it.each([
    ['density', { max: '150/um2' }],
    ['roundShare', { min: '90%' }],
    ['rodShare', { max: '10%' }],
    ['circularity', { min: 0.9 }],
    ['span', { max: 0.5 }],
  ])('count against a limit on %s too', (quantity, limits) => {
    const verdicts = [lot('a', 40), fines].map((images) => outcome(images, { [quantity]: limits }).verdict);
    expect(verdicts).toEqual(['pass', 'inconclusive']);
  });

  it('weigh their chance of being grains', () => {
    const verdict = (chance) =>
      outcome(withEach(lot('a', 40), 15, { diameter: 8, chance, reason: 'unlikely' }), {
        d10: { min: '30nm' },
      }).verdict;
    // As grains they would be 13% of the lot, and at a chance of 0.3 they are 4%.
    expect([verdict(0.3), verdict(1)]).toEqual(['pass', 'inconclusive']);
  });

  it('do not cancel out when some are fine and some coarse', () => {
    const both = withEach(withEach(lot('a', 40), 60, { diameter: 8 }), 60, { diameter: 60, reason: 'faint' });
    expect(outcome(both, { d50: { min: '37nm' } }).verdict).toBe('inconclusive');
  });

  it('count in an image that is otherwise empty', () => {
    const images = [...lot('a', 40), omitting(blank('a/x'), 400, { diameter: 8 })];
    expect(outcome(images, { d10: { min: '30nm' } }, { maxFlaggedImages: '50%' }).verdict).toBe(
      'inconclusive',
    );
  });

  it("withhold a pass under the user's own floor, unless they are declared not to be grains", () => {
    const images = withEach(lot('a', 40), 80, { diameter: 8, reason: 'setting' });
    const under = (ignoreBelowFloor) => outcome(images, { d10: { min: '30nm' } }, { ignoreBelowFloor });
    expect(under(false)).toMatchObject({
      verdict: 'inconclusive',
      reasons: [expect.stringContaining('qc.ignoreBelowFloor')],
    });
    expect(under(true)).toMatchObject({
      verdict: 'pass',
      reasons: [expect.stringContaining('ignores 400 objects')],
    });
  });
});

describe('a grain that the frame cuts', () => {
  it('is unknown only when it is larger than every whole grain', () => {
    const [first, ...rest] = lot('a', 40);
    const verdict = (diameter) =>
      outcome([omitting(first, 1, { diameter, reason: 'cut' }), ...rest], { d90Volume: { max: '55nm' } })
        .verdict;
    // One grain of 200 nm holds a fifth of the volume.
    expect([verdict(45), verdict(200)]).toEqual(['pass', 'inconclusive']);
  });
});

describe('grains too small for a quantity', () => {
  it('neither pass nor fail a limit on their class', () => {
    const verdicts = (size) =>
      [{ max: '20%' }, { min: '80%' }].map(
        (hexagonShare) => outcome(lot('a', size), { hexagonShare }).verdict,
      );
    expect(verdicts(10)).toEqual(['inconclusive', 'inconclusive']);
    expect(verdicts(30)).toEqual(['pass', 'fail']);
    expect(outcome(lot('a', 10), { hexagonShare: { max: '20%' } }).reasons[0]).toContain(
      '505 grains too small to class',
    );
  });

  it('are judged by the resolution that each quantity needs', () => {
    const limits = {
      d50: { max: '10nm' },
      circularity: { min: 0.9 },
      triangleShare: { max: '5%' },
      rodShare: { max: '5%' },
    };
    const passed = (size) =>
      outcome(lot('a', size), limits).checks.filter(({ verdict }) => verdict === 'pass');
    expect(passed(8).map(({ quantity }) => quantity)).toEqual(['d50', 'rodShare']);
  });

  it('are only known to be small when they cannot be sized', () => {
    const verdict = (d50) => outcome(lot('a', 3), { d50 }).verdict;
    expect([{ min: '2nm' }, { max: '3.5nm' }, { max: '5nm' }].map(verdict)).toEqual([
      'inconclusive',
      'inconclusive',
      'pass',
    ]);
  });
});

describe('a blank image', () => {
  const allowed = { maxFlaggedImages: '50%' };

  it('does not hide that two fields disagree', () => {
    const two = [image('a/1', around(16, 200)), image('a/2', around(21, 200))];
    const [before, after] = [two, [...two, blank('a/3')]].map((images) =>
      outcome(images, { d50: { max: '20nm' } }, allowed),
    );
    expect(after.quantities.d50).toEqual(before.quantities.d50);
    expect(after.verdict).toBe('inconclusive');
  });

  it('does not thin a lot out until it passes', () => {
    const images = [...lot('a', 40), ...[1, 2, 3, 4, 5].map((i) => blank(`a/blank${i}`))];
    const { verdict, reasons, quantities } = outcome(images, { density: { max: '99/um2' } }, allowed);
    expect(quantities.density.value).toBeCloseTo(50.5, 9);
    expect([verdict, reasons[0]]).toEqual([
      'fail',
      expect.stringContaining('without the 5 images with no whole grain'),
    ]);
  });

  it("has no say in the lot's unit", () => {
    const blanks = [1, 2].map((i) => blank(`a/${i}`, { pixelSizeNm: null }));
    expect(outcome([image('a/0', around(40)), ...blanks], {})).toMatchObject({ unit: 'nm', grainCount: 101 });
  });
});

describe('an odd image', () => {
  const coarse = [88, 89, 90, 90, 91, 92, 93].map((size, i) => image(`a/${i}`, around(size, 3)));

  it('is named, with the figure without it, and leaves no absurd interval', () => {
    const { warnings, oddImages, quantities } = outcome([...coarse, image('a/specks', around(6, 900))], {});
    expect(warnings[0]).toMatch(
      /^a\/specks holds 97% of the lot's grains and is unlike .* Without it, D50 by number is 90/,
    );
    expect(oddImages).toMatchObject({ names: ['a/specks'], without: { d50: { value: 90 } } });
    expect(quantities.d50).toMatchObject({ low: null, high: null });
    expect(warnings.join()).toContain('support no interval for D10 by number, D50 by number');
  });

  it('is named when it only contradicts the rest', () => {
    expect(outcome([...lot('a', 40), image('a/x', around(80))], {}).oddImages.names).toEqual(['a/x']);
    expect(outcome([...lot('a', 40), image('a/x', around(44))], {}).oddImages).toBeUndefined();
  });

  it('cannot carry a pass alone', () => {
    const few = [0, 1, 2].map((i) => image(`a/${i}`, around(40, 5)));
    const { verdict, reasons } = outcome([...few, image('a/x', around(40, 900))], { d50: { max: '60nm' } });
    expect([verdict, reasons[0]]).toEqual([
      'inconclusive',
      expect.stringMatching(/without a\/x .* too few grains/),
    ]);
  });
});
