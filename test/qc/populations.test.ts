import { expect, it } from 'vitest';
import { around, image, judged } from './lots.js';

/** Lots by their images' clusters, such as `{ a: '112' }`. Only the feature `size` follows the cluster. */
function clustered(lots, more = {}) {
  const members = Object.entries(lots).flatMap(([lot, labels]) =>
    [...labels].map((label, i) => ({ name: `${lot}/${i}`, label: Number(label), i })),
  );
  const images = members.map(({ name, label, i }) =>
    image(name, around(100 + i), { features: { noise: i % 2, size: 10 * label } }),
  );
  const clustering = {
    items: members.map(({ name }) => name),
    labels: members.map(({ label }) => label),
    features: ['noise', 'size'],
    expectedError: 0.05,
    clusterCounts: [{ count: 2, probability: 1 }],
    ...more,
  };
  return judged(images, { specification: { d50: { max: '200nm' } } }, { clustering });
}
const calls = ({ populations }) => populations.lots.map(({ population }) => population);

it('names the mixture, its stray image, what tells it apart and how many are misplaced', () => {
  const qc = clustered({ a: '11112', b: '22222' });
  expect(qc.populations).toMatchObject({
    lots: [
      { message: '“a” looks like a mixture: of its images, 4 are in cluster 1 and 1 is in cluster 2.' },
      { message: '“b” looks like one population: all 5 of its images fall in cluster 2.' },
    ],
    strays: [{ image: 'a/4', lot: 'a', resembles: ['b'] }],
    separators: [
      { feature: 'size', explained: expect.closeTo(1, 12), means: [10, 20] },
      { feature: 'noise' },
    ],
    expectedMisplaced: 0.5,
  });
  expect(qc.warnings.join()).toMatch(/“a” looks like a mixture.*another lot: a\/4/);
});

it('passes a mixture only with a reservation', () => {
  const { lots } = clustered({ a: '11122', b: '33333' });
  expect(lots.map(({ verdict, reasons }) => [verdict, ...reasons])).toEqual([
    ['pass', expect.stringContaining('mixture')],
    ['pass'],
  ]);
});

it('finds no mixture in a split that was imposed or is uncertain', () => {
  expect(calls(clustered({ a: '1122' }, { clusterCounts: undefined }))).toEqual(['unclear']);
  expect(calls(clustered({ a: '1112' }, { misplacedProbabilities: [0, 0, 0, 0.4] }))).toEqual(['unclear']);
});

it('finds no single population in one image, one imposed cluster, or a model that does not fit', () => {
  expect(calls(clustered({ a: '1' }))).toEqual(['unclear']);
  expect(calls(clustered({ a: '111' }, { clusterCounts: undefined }))).toEqual(['unclear']);
  expect(calls(clustered({ a: '111' }, { modelCheck: { plausible: false } }))).toEqual(['unclear']);
  expect(calls(clustered({ a: '111' }))).toEqual(['one']);
});

it.each([
  [[null, null, null, null], 'mixture', /mixed magnifications can also cause this/],
  [[1, 1, 2, 2], 'unclear', /follows the magnification/],
  [[1, 2, 1, 2], 'mixture', /cluster 2\.$/],
])('weighs magnification as the cause of a split at pixel sizes %j', (pixelSizes, population, message) => {
  const images = pixelSizes.map((pixelSizeNm, i) => image(`a/${i}`, around(100), { pixelSizeNm }));
  const items = images.map(({ row }) => row.name);
  const clustering = { items, labels: [1, 1, 2, 2], features: [], clusterCounts: [] };
  expect(judged(images, {}, { clustering }).populations.lots).toMatchObject([
    { population, message: expect.stringMatching(message) },
  ]);
});
