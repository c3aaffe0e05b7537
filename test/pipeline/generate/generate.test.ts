import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { xOf, zOf } from '../../../src/granulometry/moments.js';
import { patternSpectra } from '../../../src/granulometry/spectra.js';
import { openImage } from '../../../src/imaging/read.js';
import { readSettingsSchema } from '../../../src/imaging/settings.js';
import { generate } from '../../../src/pipeline/generate/generate.js';
import { findInputs } from '../../../src/pipeline/inputs/find.js';

const root = mkdtempSync(join(tmpdir(), 'granulo-generate-'));
afterAll(() => rmSync(root, { recursive: true }));
let made = 0;
const fresh = () => join(root, `${made++}`);
const imagesIn = (folder: string) => findInputs([folder]).files.map(({ file }) => file);

function recipe(generateStage: object): string {
  const path = `${fresh()}.yaml`;
  writeFileSync(
    path,
    JSON.stringify({ generate: { width: 90, height: 70, grainCount: 20, ...generateStage } }),
  );
  return path;
}

async function read(path: string) {
  const image = await openImage({ bytes: readFileSync(path), fileName: path });
  return image.readPage(0, readSettingsSchema.parse({}));
}

describe('generate', () => {
  it("makes the paper's images by default, with a truth that their pixels bear out", async () => {
    const out = fresh();
    const set = await generate({
      out,
      settings: { generate: { sizes: [2, 1] } },
      state: { rho: 0.47 },
      workers: 0,
    });
    expect(imagesIn(out)).toEqual(['001.png', '002.png', '003.png']);
    expect({ ...JSON.parse(readFileSync(join(out, 'truth.json'), 'utf8')), warnings: [] }).toEqual(set);
    for (const truth of set.images) {
      const { width, height, grey } = await read(join(out, truth.file));
      const x = xOf(zOf(patternSpectra({ width, height, data: Uint8Array.from(grey) })));
      truth.x?.forEach((exact, i) => expect(Math.abs(x[i] / exact - 1)).toBeLessThan(0.06));
      const labels = (await read(join(out, 'truth', truth.file))).grey;
      expect(labels.every((label, i) => label > 0 === grey[i] > 0)).toBe(true);
      expect(new Set(labels).size - 1).toBe(truth.visibleGrainCount);
      const grains = readFileSync(join(out, 'truth', truth.file.replace('png', 'csv')), 'utf8');
      expect(grains.match(/triangle/g)).toHaveLength(truth.class === 1 ? 470 : 530);
    }
  });

  it('gives the same bytes for a seed, and others for another', async () => {
    const pipeline = recipe({ grey: {} });
    const first = async (seed: number) => {
      const out = fresh();
      await generate({ out, pipeline, settings: { seed, generate: { sizes: [1, 0] } }, workers: 0 });
      return readFileSync(join(out, '001.png'));
    };
    expect((await first(3)).equals(await first(3))).toBe(true);
    expect((await first(3)).equals(await first(4))).toBe(false);
  });

  it.each([
    ['2.5nm', 1.25],
    ['0.0371nm', 0.01855],
    ['12.5um', 6250],
  ])('writes the pixel size %s so that it reads back', async (pixelSize, halved) => {
    const out = fresh();
    await generate({
      out,
      pipeline: recipe({ pixelSize, magnification: 2, classFolders: true, sizes: [1, 1] }),
      workers: 0,
    });
    expect(imagesIn(out)).toEqual(['class-1/001.tif', 'class-2/001.tif']);
    const micrograph = await read(join(out, 'class-2/001.tif'));
    expect((micrograph.pixelSizeNm ?? 0) / halved).toBeCloseTo(1, 6);
    const labels = (await read(join(out, 'truth/class-2/001.png'))).grey;
    expect(labels.every((label, i) => label > 0 === micrograph.grey[i] > 0)).toBe(true);
  });

  it("replaces its own earlier set, and warns of the user's images, which it leaves alone", async () => {
    const out = fresh();
    await generate({ out, pipeline: recipe({ pixelSize: '1nm', classFolders: true }), workers: 0 });
    copyFileSync(join(out, 'class-1/001.tif'), join(out, 'mine.tif'));
    const { warnings } = await generate({ out, pipeline: recipe({ sizes: [1, 1] }), workers: 0 });
    expect(imagesIn(out)).toEqual(['001.png', '002.png', 'mine.tif']);
    expect(existsSync(join(out, 'truth/class-1/001.csv'))).toBe(false);
    expect(warnings).toEqual([expect.stringContaining('mine.tif')]);
  });

  it('refuses what it cannot make, and leaves the earlier set whole', async () => {
    const out = fresh();
    await generate({ out, pipeline: recipe({ sizes: [1, 1] }), workers: 0 });
    await expect(generate({ out, state: { rho: 1.2 }, workers: 0 })).rejects.toThrow(
      /share is .* when rho = 1.2/,
    );
    await expect(generate({ out, state: { tau: 1 }, workers: 0 })).rejects.toThrow(
      /no state variable named tau/,
    );
    await expect(generate({ out, pipeline: 'micrographs', workers: 0 })).rejects.toThrow(/has no recipe/);
    await expect(generate({ out, pipeline: recipe({ grainCount: 900 }), workers: 0 })).rejects.toThrow(
      /cannot hold/,
    );
    expect(imagesIn(out)).toEqual(['001.png', '002.png']);
  });
});
