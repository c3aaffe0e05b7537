import { expect, test } from 'vitest';
import { GENERAL_FEATURES } from '../../src/features/general.js';
import { measureGrains } from '../../src/grains/measure.js';
import { labelComponents } from '../../src/raster/labels.js';

const SIDE = 301;
type Shape = (x: number, y: number) => boolean;

function featuresOf(shapes: Shape[], pixelSizeNm: number | null = null): number[] {
  const data = Uint8Array.from({ length: SIDE * SIDE }, (_, at) =>
    Number(shapes.some((has) => has((at % SIDE) + 0.5, Math.floor(at / SIDE) + 0.5))),
  );
  const mask = { width: SIDE, height: SIDE, data };
  const { grains } = measureGrains(labelComponents(mask), {
    field: { x: 0, y: 0, width: SIDE, height: SIDE },
    excluded: [],
  });
  return GENERAL_FEATURES.compute({ mask, pixelSizeNm, fieldArea: SIDE * SIDE, z: [], x: [], grains });
}

function turned(degrees: number, has: Shape): Shape {
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return (x, y) => has((x - 150.3) * cosine + (y - 149.8) * sine, (y - 149.8) * cosine - (x - 150.3) * sine);
}

const disc =
  (cx: number, cy: number, radius: number): Shape =>
  (x, y) =>
    Math.hypot(x - cx, y - cy) < radius;

function expectNear(actual: number[], expected: number[]): void {
  expected.forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThan(0.015));
}

test.each([0, 17, 45, 100])(
  'an ellipse and a square have the features of their geometry at %d°',
  (degrees) => {
    const ellipse = turned(degrees, (x, y) => Math.hypot(x / 120, y / 60) < 1);
    expectNear(featuresOf([ellipse], 2.5), [Math.log(2.5 * Math.sqrt(240 * 120)), 0, Math.LN2, 0, 0]);
    const square = turned(degrees, (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 80);
    expectNear(featuresOf([square]), [
      Math.log(320 / Math.sqrt(Math.PI)),
      0,
      Math.LN2 / 2,
      Math.log((Math.PI * Math.SQRT2) / 4),
      0,
    ]);
  },
);

test('a cross is as concave as its hull says', () => {
  const cross = turned(
    10,
    (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 120 && Math.min(Math.abs(x), Math.abs(y)) < 40,
  );
  expectNear(featuresOf([cross]).slice(4), [Math.log(7 / 5)]);
});

test('specks beside a large grain do not count', () => {
  const [size, spread] = featuresOf([disc(150, 150, 100), disc(20, 20, 2), disc(280, 20, 3)]);
  expectNear([size], [Math.log(200)]);
  // Counted in full, they would make it 1.0.
  expect(spread).toBeLessThan(0.05);
});

test('a grain that the frame cuts is used only when there is no other', () => {
  expectNear(featuresOf([disc(0, 150, 80), disc(200, 150, 30)]), [Math.log(60), 0]);
  expectNear(featuresOf([disc(0, 150, 80)]), [Math.log(160 / Math.SQRT2), 0]);
});
