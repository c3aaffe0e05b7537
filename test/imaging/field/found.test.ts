import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { visibleArea } from '../../../src/imaging/field/region.js';
import { micrographOf } from '../../../src/imaging/micrograph.js';
import { pictureOf } from '../../../src/imaging/picture.js';
import { readSettingsSchema } from '../../../src/imaging/settings.js';
import { randomStream } from '../../../src/numeric/random.js';
import { measureImage } from '../../../src/pipeline/measure/image.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';
import { disc, rod } from '../../segmentation/pictures.js';

const [width, height] = [331, 260];
const share = (depth, blur = 1.5) => Math.min(1, Math.max(0, 0.5 + depth / blur));
const mix = (outside, inside, part) => outside + (inside - outside) * part;
/** From 0 to 1 on a lattice of discs. */
const spots = (x, y, radius = 6, pitch = 37) =>
  share(radius - Math.hypot(((x + 11) % pitch) - pitch / 2, ((y + 5) % pitch) - pitch / 2));
const specimen = (x, y) => mix(190, 90, spots(x, y));

/** `valueAt` is given a draw of the noise, to add where there is any. */
function drawn(valueAt) {
  const random = randomStream(1, 'field');
  const values = Uint8ClampedArray.from({ length: width * height }, (_, i) =>
    valueAt(i % width, Math.floor(i / width), 3 * random.normal()),
  );
  return new Uint8Array(values.buffer);
}
const read = (grey, settings = {}) =>
  micrographOf({ width, height, grey, colour: null }, readSettingsSchema.parse(settings));
const areaOf = (shape) => drawn((x, y) => +(shape(x, y) > 0)).filter(Boolean).length;

const round = disc(170.3, 128.6, 118);
const tiles = (x, y) => (x > (y < 120 ? 5 : 17) && y < (x < 140 ? 236 : 255) && (x < 215 || y > 90) ? 1 : -1);
const stitched = (padding, shape = tiles) =>
  drawn((x, y, noise) => (shape(x, y) > 0 ? specimen(x, y) + noise : padding));

describe('a round field', () => {
  it.each([
    ['inside the frame', round, specimen],
    ['cut by the frame', disc(160, 133, 175), specimen],
    ['cut, and empty', disc(160, 133, 150), () => 190],
    ['packed with grains', round, (x, y) => mix(210, 70, spots(x, y, 10, 23))],
    ['unevenly lit', round, (x, y) => specimen(x, y) * (1 - ((x - 170) ** 2 + (y - 128) ** 2) / 60_000)],
  ])('is an aperture %s', (_, shape, valueAt) => {
    const found = read(drawn((x, y, noise) => mix(6, valueAt(x, y), share(shape(x, y), 3)) + noise));
    expect(found.region.kind).toBe('aperture');
    expect(visibleArea(found) / areaOf(shape)).toBeGreaterThan(0.93);
    expect(visibleArea(found) / areaOf(shape)).toBeLessThan(1);
  });

  it.each([
    ['on black', 15, 120, 230],
    ['on a light box', 240, 150, 60],
    ['as light as the bench', 200, 200, 90],
  ])('is a dish %s, and ends inside its rim', (_, bench, agar, ink) => {
    const inside = (x, y) => mix(ink, mix(agar, ink, spots(x, y, 4, 53)), share(round(x, y) - 6));
    const { region } = read(drawn((x, y, noise) => mix(bench, inside(x, y), share(round(x, y))) + noise));
    expect(region.kind).toBe('dish');
    expect(Math.hypot(region.circle.x - 170.8, region.circle.y - 129.1)).toBeLessThan(1);
    expect(region.circle.radius).toBeGreaterThan(107);
    expect(region.circle.radius).toBeLessThan(112);
  });
});

describe('padding', () => {
  it.each([0, 255, 128])('of value %i round stitched tiles is left out to the pixel', (value) => {
    const found = read(stitched(value));
    expect([found.region.kind, visibleArea(found)]).toEqual(['padding', areaOf(tiles)]);
  });

  it('is not taken for an info bar where the last row of tiles is short', () => {
    const short = (x, y) => (y < 205 || x < 120 ? 1 : -1);
    expect(visibleArea(read(stitched(0, short)))).toBe(areaOf(short));
  });

  it('is not an info bar whose lettering touches the picture', () => {
    const lettering = (x, y) => y < 233 && x > 200 && x % 8 < 6;
    const grey = drawn((x, y, noise) => (y < 220 ? specimen(x, y) + noise : lettering(x, y) ? 255 : 0));
    expect(read(grey)).toMatchObject({ infoBarRows: 40, field: { height: 220 } });
  });

  it('takes in a missing tile', () => {
    const holed = (x, y) => Math.min(tiles(x, y), -rod(100, 100, 61, 51, 0)(x, y));
    expect(visibleArea(read(stitched(0, holed)))).toBe(areaOf(holed));
  });

  it('is found round a turned picture, and after JPEG', async () => {
    const turned = rod(165, 130, 280, 200, 0.2);
    const grey = drawn((x, y, noise) => share(turned(x, y), 1) * (specimen(x, y) + noise));
    expect(visibleArea(read(grey)) / areaOf(turned)).toBeCloseTo(1, 1);
    const jpeg = await sharp(stitched(0), { raw: { width, height, channels: 1 } })
      .jpeg({ quality: 85 })
      .toBuffer();
    const decoded = await sharp(jpeg).toColourspace('b-w').raw().toBuffer();
    expect(visibleArea(read(decoded)) / areaOf(tiles)).toBeCloseTo(1, 1);
  });

  it('of NaN needs no finding', () => {
    const data = Float32Array.from(stitched(0), (value) => value || NaN);
    const { picture, warnings } = pictureOf({ width, height, channels: 1, data, fullScale: 1 });
    const found = micrographOf(picture, readSettingsSchema.parse({ region: 'none' }));
    expect([warnings, found.region.kind, visibleArea(found)]).toEqual([[], 'padding', areaOf(tiles)]);
  });

  it('makes edge grains of those that it cuts, and is no part of the coverage', async () => {
    const pipeline = await loadPipeline(undefined, { segment: { method: 'threshold' } });
    const { values, grains } = await measureImage(read(stitched(0)), pipeline);
    const covered = areaOf((x, y) => Math.min(tiles(x, y), spots(x, y) - 0.5));
    expect(Math.abs(values.coverage / (covered / areaOf(tiles)) - 1)).toBeLessThan(0.05);
    for (const { diameter } of grains.filter(({ onEdge }) => !onEdge))
      expect(Math.abs(diameter - 12)).toBeLessThan(0.6);
  });

  it('stays in the field when the region is none', () => {
    expect(visibleArea(read(stitched(0), { region: 'none' }))).toBe(width * height);
  });
});

const lambert = (x, y) => Math.sqrt(Math.max(0, 1 - (1 - round(x, y) / 118) ** 2));
const oval = (x, y) => 100 - Math.hypot((x - 165) / 1.5, (y - 130) / 1.15);

it.each([
  ['one even disc', (x, y, noise) => mix(20, 200, share(round(x, y))) + noise],
  [
    'a lit sphere on black',
    (x, y, noise) => share(round(x, y), 3) * (90 + 110 * lambert(x, y) + (x - 170) / 4 + noise),
  ],
  [
    'a sphere with a glowing limb',
    (x, y, noise) => mix(25, 230 - 120 * lambert(x, y), share(round(x, y), 3)) + noise,
  ],
  [
    'a dark sphere with inclusions',
    (x, y, noise) => mix(220, mix(110, 40, spots(x, y)), share(round(x, y))) + noise,
  ],
  ['a spotted seed cut out on black', (x, y, noise) => (oval(x, y) > 0 ? specimen(x, y) + noise : 0)],
  ['vignetting', (x, y, noise) => specimen(x, y) * share(round(x, y) + 30, 90) + noise],
  ['grains on a ground clipped to 0', (x, y, noise) => mix(-20, 180, spots(x, y, 17)) + noise],
  [
    'a crystal on a ground clipped to 0',
    (x, y, noise) => mix(-30, 180, share(rod(165, 130, 290, 170, 0.1)(x, y), 6)) + noise,
  ],
  ['shading clipped to white', (x, y) => 150 + x / 2 - 90 * spots(x, y)],
  ['a mask of a padded field', (x, y) => (tiles(x, y) > 0 && spots(x, y) < 0.5 ? 255 : 0)],
])('finds no region in %s', (_, valueAt) => {
  expect(read(drawn(valueAt)).region).toBeUndefined();
});

it('says how to set the region when a circle may as well be an empty aperture', () => {
  const grey = drawn((x, y, noise) => mix(5, 200, share(round(x, y))) + noise);
  expect(read(grey).warnings).toEqual([expect.stringMatching(/circle: \{ x: 17\d.*radius: 11\d/)]);
  expect(read(grey, { region: 'none' }).warnings).toEqual([]);
});
