import { expect, test } from 'vitest';
import { CORE_FEATURES } from '../../src/features/core.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, variance } from '../../src/numeric/statistics.js';

/** An ellipse, measured without error. */
function grain(diameter, { aspect = 1, ...rest } = {}) {
  const [feretMax, feretMin] = [diameter * Math.sqrt(aspect), diameter / Math.sqrt(aspect)];
  return {
    diameter,
    area: (Math.PI / 4) * diameter ** 2,
    feretMax,
    feretMin,
    solidity: 1,
    contact: 0,
    weight: 1,
    ...rest,
  };
}
const many = (count, ...args) => Array.from({ length: count }, () => grain(...args));

function featuresOf(grains, { pixelSizeNm = null, confidences, outlineConfidence = 1 } = {}) {
  const values = CORE_FEATURES.compute({
    grains: grains.map((own, i) => ({ ...own, label: i + 1 })),
    pixelSizeNm,
    learnt: confidences && { confidences, outlineConfidence },
  });
  return Object.fromEntries(CORE_FEATURES.features.map(({ name }, i) => [name, values[i]]));
}

test('like ellipses give their own size, in nm, and their own shape', () => {
  const features = featuresOf(many(30, 20, { aspect: 3 }), { pixelSizeNm: 2.5 });
  expect(features.coreLogDiameter).toBeCloseTo(Math.log(50), 9);
  expect(features.coreLogAspect).toBeCloseTo(Math.log(3), 9);
  expect(features.coreAngularity).toBeCloseTo(0, 9);
  expect(features.coreGrainCount).toBeCloseTo(30, 9);
  expect(features.coreCoarseness).toBeCloseTo(Math.LN2, 9);
});

test('fines that outnumber the grains, and clumps that outweigh them, leave the size within 1%', () => {
  const clumps = many(4, 110, { aspect: 2, solidity: 0.7 });
  const features = featuresOf([...many(20, 40), ...many(60, 11), ...clumps]);
  expect(Math.abs(features.coreLogDiameter - Math.log(40))).toBeLessThan(0.01);
  expect(features.coreLogAspect).toBeCloseTo(0, 9);
  expect(features.coreFinesShare).toBeGreaterThan(0.7);
});

test('large grains stay the core when the frame cuts them all, and the fines beside them stay fines', () => {
  const features = featuresOf([...many(4, 80, { weight: 0 }), ...many(20, 10)]);
  expect(Math.abs(features.coreLogDiameter - Math.log(80))).toBeLessThan(0.01);
  expect(features.coreDoubt).toBeGreaterThan(0.9);
});

test('outlines of low confidence count for little, and those with none in full', () => {
  const grains = [...many(20, 20), ...many(20, 30)];
  const confidences = grains.map(({ diameter }) => (diameter === 20 ? NaN : 0.05));
  const features = featuresOf(grains, { confidences, outlineConfidence: 0.7 });
  expect(features.coreLogDiameter).toBeCloseTo(Math.log(20), 9);
  expect(features.coreSizeDoubt).toBeCloseTo(0.3, 9);
});

test('the standard error is the scatter between images of one population', () => {
  const random = randomStream(1);
  const images = Array.from({ length: 200 }, () =>
    featuresOf(Array.from({ length: 60 }, () => grain(30 * Math.exp(0.25 * random.normal())))),
  );
  const stated = mean(images.map((image) => image.coreLogDiameterError ** 2));
  const ratio = Math.sqrt(stated / variance(images.map((image) => image.coreLogDiameter)));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
});

test.each([
  ['one grain', [grain(30)], 0],
  ['only grains that the frame cuts', many(3, 30, { weight: 0 }), 0.97],
])('every feature is finite for %s', (_, grains, doubt) => {
  const features = featuresOf(grains);
  expect(Object.values(features).every(Number.isFinite)).toBe(true);
  expect(features.coreDoubt).toBeCloseTo(doubt, 2);
});
