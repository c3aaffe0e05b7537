import { describe, expect, it } from 'vitest';
import { micrographOf } from '../../../src/imaging/micrograph.js';
import { readSettingsSchema } from '../../../src/imaging/settings.js';
import { grown, intersection } from '../../../src/raster/boxes.js';
import type { Box } from '../../../src/raster/types.js';
import { HEIGHT, Scene, WIDTH } from '../scenes.js';

const covers = (outer: Box, inner: Box): boolean => {
  const shared = intersection(outer, inner);
  return shared?.width === inner.width && shared.height === inner.height;
};

function expectTight(excluded: Box[], drawn: Box[]): void {
  for (const box of drawn) expect(excluded.some((outer) => covers(outer, box))).toBe(true);
  for (const box of excluded) expect(drawn.some((inner) => covers(grown(inner, 6), box))).toBe(true);
}

describe('info bar', () => {
  const withBar = (fill: number, ink: number, top: number, rows: number, background = 90): Scene => {
    const scene = new Scene(1, background).grains(60, 200).noise();
    scene.fill({ x: 0, y: top, width: WIDTH, height: rows }, fill);
    scene.write('500 nm 20 mm', 20, top + 8, 12, ink);
    return scene;
  };

  it.each([
    ['black', 0, 255],
    ['white', 255, 0],
    ['grey', 40, 255],
  ])('finds a %s bar, in 8 and in 16 bits', (_, fill, ink) => {
    for (const gain of [1, 200]) {
      const { infoBarRows, field, excluded } = withBar(fill, ink, HEIGHT - 31, 31).read({}, gain);
      expect({ infoBarRows, field, excluded }).toEqual({
        infoBarRows: 31,
        field: { x: 0, y: 0, width: WIDTH, height: HEIGHT - 31 },
        excluded: [],
      });
    }
  });

  it('finds a black bar under a nearly black specimen', () => {
    expect(withBar(0, 255, HEIGHT - 31, 31, 10).read().infoBarRows).toBe(31);
  });

  it('includes a frame line, and the picture rows that Zeiss shows under its bar', () => {
    const scene = withBar(255, 0, HEIGHT - 40, 32);
    scene.fill({ x: 0, y: HEIGHT - 42, width: WIDTH, height: 2 }, 0);
    expect(scene.read().infoBarRows).toBe(42);
  });

  it('includes an upper part in another colour', () => {
    const scene = withBar(0, 255, HEIGHT - 56, 56);
    scene.fill({ x: 0, y: HEIGHT - 28, width: WIDTH, height: 28 }, 255);
    scene.write('200 nm', 200, HEIGHT - 20, 12, 0);
    expect(scene.read().infoBarRows).toBe(56);
  });

  it('takes neither an empty stretch of clean background nor smooth shading for a bar', () => {
    expect(new Scene(2, 0).grains(150, 200, { bottom: HEIGHT - 40 }).read().infoBarRows).toBe(0);
    const shaded = new Scene(3, 0);
    shaded.grey.forEach((_, i) => (shaded.grey[i] = 40 + i / WIDTH / 9));
    expect(shaded.grains(60, 220).read().infoBarRows).toBe(0);
  });

  it('finds a line of readings printed over the specimen, but takes no caption and scale bar for one', () => {
    const printed = (places: number[]) => {
      const scene = new Scene(3, 70).grains(30, 90).noise(3);
      for (const x of places) scene.write('500nm', x, HEIGHT - 24, 16, 255);
      return scene.read();
    };
    expect(Math.abs(printed([10, 115, 220, 325]).infoBarRows - 26)).toBeLessThanOrEqual(3);
    expect(printed([10, 325]).infoBarRows).toBe(0);
  });

  it('can be set, or switched off', () => {
    const scene = withBar(0, 255, HEIGHT - 31, 31);
    expect([0, 50].map((infoBar) => scene.read({ infoBar }).field.height)).toEqual([HEIGHT, HEIGHT - 50]);
    expect(() => scene.read({ infoBar: HEIGHT })).toThrow(/leaves nothing/);
  });
});

describe('annotations', () => {
  const specimen = (background: number, grain: number): Scene =>
    new Scene(4, background).grains(50, grain, { top: 80, bottom: 240 }).noise();

  it.each([
    ['white', 70, 190, 255],
    ['black', 190, 60, 0],
  ])('boxes a %s scale bar, its caption and a panel letter tightly', (_, background, grain, ink) => {
    const scene = specimen(background, grain);
    const drawn = [
      scene.fill({ x: 280, y: 300, width: 100, height: 6 }, ink),
      scene.write('200 nm', 290, 268, 18, ink),
      scene.write('B', 14, 12, 28, ink),
    ];
    expectTight(scene.read().excluded, drawn);
    expect(scene.read({ annotations: false }).excluded).toEqual([]);
  });

  it('boxes a caption whose middle letter runs into its bar', () => {
    const scene = specimen(70, 190);
    scene.fill({ x: 280, y: 300, width: 100, height: 6 }, 255);
    const letters = [scene.write('2', 300, 272, 20, 255), scene.write('m', 338, 272, 20, 255)];
    scene.fill({ x: 322, y: 278, width: 3, height: 22 }, 255);
    const { excluded } = scene.read();
    for (const { x, y, width, height } of letters) {
      const holds = (box: Box): boolean =>
        box.x <= x && box.y <= y && box.x + box.width >= x + width && box.y + box.height >= y + height;
      expect(excluded.some(holds)).toBe(true);
    }
  });

  it('boxes a bar with no caption, and a label box', () => {
    const scene = specimen(120, 40);
    const drawn = [
      scene.fill({ x: 20, y: 298, width: 70, height: 8 }, 0),
      scene.fill({ x: 0, y: 0, width: 50, height: 55 }, 255),
    ];
    scene.write('B', 18, 12, 28, 0);
    expectTight(scene.read().excluded, drawn);
  });

  it('finds red lettering that is no lighter or darker than the specimen', () => {
    const [base, ink] = [specimen(80, 190), new Scene(0, 0)];
    const caption = ink.write('500 nm', 290, 280, 18, 255);
    const plane = (full: number): Uint8Array =>
      Uint8Array.from(base.grey, (value, i) => value + ((full - value) * ink.grey[i]) / 255);
    const picture = {
      width: WIDTH,
      height: HEIGHT,
      grey: plane(76),
      colour: [plane(255), plane(0), plane(0)] as const,
    };
    expectTight(micrographOf(picture, readSettingsSchema.parse({})).excluded, [caption]);
  });

  it('leaves saturated discs, clumps and level rods alone', () => {
    for (let seed = 0; seed < 12; seed++) {
      const [background, grain] = seed % 2 ? [60, 255] : [200, 0];
      const scene = new Scene(seed, background).grains(20 + 10 * seed, grain, { length: seed % 3 ? 0 : 45 });
      expect(scene.noise().read()).toMatchObject({ infoBarRows: 0, excluded: [] });
    }
  });

  it('takes nothing from a mask or a label image, whatever its grains look like', () => {
    const scene = new Scene(5, 0).grains(40, 255, { bottom: 200 });
    scene.write('200 nm', 290, 268, 18, 255);
    scene.fill({ x: 280, y: 300, width: 100, height: 6 }, 255);
    scene.grey.forEach((value, i) => (scene.grey[i] = value < 128 ? 0 : 255));
    expect(scene.read()).toMatchObject({ infoBarRows: 0, excluded: [] });
    scene.grey.forEach((value, i) => (scene.grey[i] = value && 200 + Math.floor((i % WIDTH) / 10)));
    expect(scene.read()).toMatchObject({ infoBarRows: 0, excluded: [] });
  });
});

describe('crop and exclude', () => {
  it('are cut to the specimen', () => {
    const { field, excluded } = new Scene(6, 90).noise().read({
      infoBar: 20,
      crop: { x: 100, y: 50, width: 900, height: 900 },
      exclude: [
        { x: 90, y: 60, width: 30, height: 10 },
        { x: 0, y: 0, width: 5, height: 5 },
      ],
    });
    expect(field).toEqual({ x: 100, y: 50, width: WIDTH - 100, height: HEIGHT - 70 });
    expect(excluded).toEqual([{ x: 100, y: 60, width: 20, height: 10, reason: 'user' }]);
  });

  it('refuses a crop that misses the picture', () => {
    expect(() => new Scene(6, 90).read({ crop: { x: WIDTH, y: 0, width: 5, height: 5 } })).toThrow(
      /read.crop lies outside/,
    );
  });
});
