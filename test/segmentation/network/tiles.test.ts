import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellsOf } from '../../../src/segmentation/network/cells.js';
import { mapsOf, ZERO } from '../../../src/segmentation/network/maps.js';
import { networkOf } from '../../../src/segmentation/network/runtime.js';
import { tilesOver } from '../../../src/segmentation/network/tiles.js';
import { logOddsOf } from '../../../src/segmentation/confidence/perceptron.js';
import { survey } from '../../../src/segmentation/network/proposals.js';
import { pyramidOf } from '../../../src/segmentation/network/pyramid.js';
import { readWeights, shippedJudges } from '../../../src/segmentation/network/weights.js';
import { cover, disc, discs, greyOf, HEIGHT, micrograph, WIDTH } from '../pictures.js';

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

it('proposes no piece of a grain that the end of a tile cuts off', async () => {
  // The fine asks for a tile at full size, which ends inside the discs around it.
  const shapes = [
    disc(120, 100, 3),
    ...[-1, 1].flatMap((side) => [disc(120 + 28 * side, 100, 15), disc(120, 100 + 30 * side, 15)]),
  ];
  const levels = pyramidOf(micrograph(greyOf(cover(shapes))), 'grey');
  const meritOf = (evidence) => logOddsOf(shippedJudges().alone, evidence);
  const { proposals } = await survey(await networkOf(readWeights()), levels, meritOf, 0);
  const diameters = proposals.filter(({ bin }) => bin === 1).map(({ area }) => 2 * Math.sqrt(area / Math.PI));
  expect(diameters.length).toBeGreaterThan(0);
  expect(
    diameters.filter((diameter) => Math.abs(diameter - 6) > 1.5 && Math.abs(diameter - 30) > 1.5),
  ).toEqual([]);
});
