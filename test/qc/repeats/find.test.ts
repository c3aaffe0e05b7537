import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../src/numeric/random.js';
import { withRepeats } from '../../../src/qc/repeats/find.js';
import { image, judged } from '../lots.js';

/** `count` grains, each as [x, y, diameter], anywhere in 600 × 600 pixels. */
function scattered(seed, count = 50, spread = 0.2) {
  const random = randomStream(seed, 'scatter');
  return Array.from({ length: count }, () => [
    600 * random.uniform(),
    600 * random.uniform(),
    20 * Math.exp(spread * random.normal()),
  ]);
}

function tray(seed, spread) {
  return scattered(seed, 36, spread).map(([, , diameter], i) => [
    50 + 60 * (i % 6),
    50 + 60 * Math.floor(i / 6),
    diameter,
  ]);
}

/** An image of these grains, measured with a tenth of a pixel of error. */
function view(name, grains, more = {}) {
  const random = randomStream(1, name);
  const measured = grains
    .map((grain) => grain.map((value) => value + 0.1 * random.normal()))
    .sort((a, b) => b[2] - a[2]);
  const made = image(
    `a/${name}`,
    measured.map(([, , diameter]) => diameter),
    more,
  );
  return { ...made, sample: { ...made.sample, landmarks: Float32Array.from(measured.slice(0, 64).flat()) } };
}

const repeats = (views) =>
  withRepeats(
    views.map(({ row }) => row),
    views.map(({ sample }) => sample),
  ).filter((row) => row.sameFieldAs);

const CHANGES = {
  'saved again': (grains) => grains,
  halved: (grains) => grains.map((grain) => grain.map((value) => value / 2)),
  mirrored: (grains) => grains.map(([x, y, d]) => [600 - x, y, d]),
  turned: (grains) => grains.map(([x, y, d]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, d]),
  'drifted by a quarter': (grains) => grains.filter(([x]) => x > 150).map(([x, y, d]) => [x - 150, y + 7, d]),
  'out of focus': (grains) => grains.filter((_, i) => i % 6 > 0).map(([x, y, d]) => [x, y, d + 3]),
};

describe('a field', () => {
  it.each(Object.keys(CHANGES))('is known again when %s', (change) => {
    for (const [count, spread] of [
      [20, 0.2],
      [50, 0],
      [400, 0.2],
    ]) {
      const grains = scattered(count, count, spread);
      const others = [1, 2].map((seed) => view(`other${seed}`, scattered(seed, count, spread)));
      const found = repeats([view('first', grains), ...others, view('second', CHANGES[change](grains))]);
      expect(found.map(({ name, sameFieldAs }) => [name, sameFieldAs].sort())).toEqual([
        ['a/first', 'a/second'],
      ]);
    }
  });

  it.each([7, 12, 64])('of %i grains is not taken for any of 60 others', (count) => {
    expect(
      repeats(Array.from({ length: 60 }, (_, i) => view(`${i}`, scattered(i, count, 0.1 * (i % 2))))),
    ).toEqual([]);
  });

  it('in a tray is known by the sizes of its grains, and not by their places', () => {
    expect(repeats([0, 0, 0.1, 0.1].map((spread, i) => view(`${i}`, tray(i, spread))))).toEqual([]);
    expect(repeats([view('1', tray(1, 0.1)), view('2', tray(1, 0.1))])).toHaveLength(1);
  });

  it('is counted once, so that its repeats leave the interval as it was', () => {
    const fields = [1, 2, 3].map((seed) => view(`${seed}`, scattered(seed)));
    const blurred = [1, 2, 3].map((seed) =>
      view(
        `blurred${seed}`,
        scattered(seed).map(([x, y, d]) => [x, y, d + 3]),
      ),
    );
    const [once, twice] = [fields, [...blurred, ...fields]].map((images) => judged(images).lots[0]);
    expect(twice).toMatchObject({ usedImageCount: 3, repeatedImageCount: 3, quantities: once.quantities });

    const specification = { d50: { max: `${once.quantities.d50.high + 1}nm` } };
    expect(judged(fields, { specification }).verdict).toBe('pass');
    expect(judged([...blurred, ...fields], { specification }).lots[0]).toMatchObject({
      verdict: 'inconclusive',
      reasons: [expect.stringContaining('other images of the same fields')],
    });
  });

  it('cannot pass on one of two pixel sizes that its copies were given', () => {
    const images = [view('1', scattered(1)), view('2', scattered(1), { pixelSizeNm: 5 })];
    for (const order of [images, images.toReversed()])
      expect(judged(order, { specification: { d50: { max: '40nm' } } }).verdict).toBe('inconclusive');
  });

  it('does not thin out the flagged images when it is copied', () => {
    const images = [view('1', scattered(1)), image('a/failed', [], { status: 'failed', fieldArea: null })];
    const copies = [2, 3, 4].map((i) => view(`${i}`, scattered(1)));
    const settings = { specification: { d50: { max: '40nm' } }, maxFlaggedImages: '25%' };
    expect(judged([...images, ...copies], settings).verdict).toBe('inconclusive');
  });
});
