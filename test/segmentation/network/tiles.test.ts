import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellsOf, mapsOf, ZERO } from '../../../src/segmentation/network/maps.js';
import { networkOf } from '../../../src/segmentation/network/runtime.js';
import { tilesOver } from '../../../src/segmentation/network/tiles.js';
import { readWeights } from '../../../src/segmentation/network/weights.js';
import { cover, discs, greyOf, HEIGHT, WIDTH } from '../pictures.js';

it('covers each wanted cell once, with tiles of at most 1,024 pixels a side', () => {
  const side = fc.integer({ min: 1, max: 150 });
  const property = fc.property(
    side,
    side,
    fc.array(fc.nat(), { maxLength: 400, size: 'max' }),
    (width, height, wanted) => {
      const data = new Uint8Array(width * height);
      for (const cell of wanted) data[cell % data.length] = 1;
      const covered = new Uint8Array(data.length);
      for (const tile of tilesOver({ width, height, data })) {
        expect(Math.max(tile.width, tile.height)).toBeLessThanOrEqual(64);
        for (let y = tile.y; y < tile.y + tile.height; y++)
          for (let x = tile.x; x < tile.x + tile.width; x++) covered[y * width + x]++;
      }
      return covered.every((count, i) => count <= 1 && count >= data[i]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('skips what lies between two far cells', () => {
  const data = new Uint8Array(40 * 40);
  data[0] = data[data.length - 1] = 1;
  expect(tilesOver({ width: 40, height: 40, data }).map(({ width, height }) => width * height)).toEqual([
    1, 1,
  ]);
});

it('sees the same grains in a tile as in the whole picture, up to its very border', async () => {
  const network = await networkOf(readWeights());
  const level = {
    width: WIDTH,
    height: HEIGHT,
    data: Float32Array.from(greyOf(cover(discs(14))), (grey) => (grey - 120) / 75),
  };
  const [all, left] = [cellsOf(level), cellsOf(level)];
  all.data.fill(1);
  // The border, at 96 pixels, runs through a column of discs.
  left.data.set(left.data.map((_, i) => Number(i % left.width < 6)));
  const [whole, tiled] = [await mapsOf(network, level, all), await mapsOf(network, level, left)];
  const compared = [...whole.inside.keys()].filter((i) => i % WIDTH < 96);
  const inGrains = compared.filter((i) => whole.inside[i] > ZERO);
  const differing = compared.filter((i) => whole.inside[i] > ZERO !== tiled.inside[i] > ZERO);
  expect(inGrains.length).toBeGreaterThan(3 * Math.PI * 14 ** 2);
  expect(differing.length / inGrains.length).toBeLessThan(0.002);
});
