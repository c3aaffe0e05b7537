/** Cuts a CZI file's sub-blocks into flat tiles, and lays the tiles of one plane together. */
import { GranuloError } from '../../../../errors.js';
import type { Box } from '../../../../raster/types.js';
import { checkSize, damaged, type Raster, samplesLike, unsupported } from '../../raster.js';
import { checkEntryCount } from '../cursor.js';
import { pixelBytes, type PixelCoding, storedRaster } from '../samples.js';
import { CONTENTS, notAMicrograph } from '../series.js';
import { blockPixels, type SubBlock } from './segments.js';

const PIXEL_TYPES: Partial<Record<number, PixelCoding>> = {
  0: { type: 'uint8' },
  1: { type: 'uint16' },
  2: { type: 'float32' },
  3: { type: 'uint8', order: 'bgr' },
  4: { type: 'uint16', order: 'bgr' },
  8: { type: 'float32', order: 'bgr' },
  9: { type: 'uint8', order: 'bgra' },
  12: { type: 'int32' },
  13: { type: 'float64' },
};
const COMPLEX_TYPES = [10, 11];
const COMPRESSIONS: Partial<Record<number, string>> = {
  1: 'JPEG',
  2: 'LZW',
  4: 'JPEG XR',
  5: 'zstd',
  6: 'zstd',
};

export interface CziTile extends Box {
  /** Its index along each dimension but X and Y. One that is not named is 0. */
  place: Map<string, number>;
  coding: PixelCoding;
  pixels: Buffer;
}

function codingOf({ pixelType, compression }: SubBlock): PixelCoding {
  if (compression !== 0) {
    throw new GranuloError(
      `a compressed CZI file (${COMPRESSIONS[compression] ?? `method ${compression}`}) cannot be read. In ZEN, save it again uncompressed, or export it as TIFF.`,
    );
  }
  if (COMPLEX_TYPES.includes(pixelType)) throw notAMicrograph(CONTENTS.complex);
  const coding = PIXEL_TYPES[pixelType];
  if (!coding) throw unsupported(`a CZI file of pixel type ${pixelType}`);
  return coding;
}

function addTiles(tiles: CziTile[], file: Buffer, block: SubBlock): void {
  const coding = codingOf(block);
  const [x, y] = ['X', 'Y'].map((name) => block.dimensions.find((dimension) => dimension.name === name));
  if (!x || !y) throw damaged('a tile has no width or no height');
  if (x.stored !== x.size || y.stored !== y.size) throw unsupported('a CZI file with oversampled tiles');
  checkSize(x.size, y.size);
  // A sub-block is always one tile, whatever size it gives for M.
  const others = block.dimensions
    .filter((dimension) => dimension !== x && dimension !== y)
    .map(({ name, start, stored }) => ({ name, start, count: name === 'M' ? 1 : Math.max(1, stored) }));
  const planes = others.reduce((product, { count }) => product * count, 1);
  const planeBytes = x.size * y.size * pixelBytes(coding);
  const pixels = blockPixels(file, block);
  if (pixels.length < planes * planeBytes) throw damaged('a tile has fewer pixels than its size says');
  checkEntryCount(tiles.length + planes);
  for (let plane = 0; plane < planes; plane++) {
    const place = new Map<string, number>();
    let rest = plane;
    for (const { name, start, count } of others) {
      place.set(name, start + (rest % count));
      rest = Math.floor(rest / count);
    }
    const box = { x: x.start, y: y.start, width: x.size, height: y.size };
    tiles.push({ ...box, place, coding, pixels: pixels.subarray(plane * planeBytes) });
  }
}

/** Those at full resolution. */
export function tilesOf(file: Buffer, blocks: readonly SubBlock[]): CziTile[] {
  const tiles: CziTile[] = [];
  for (const block of blocks) if (!block.isReduced) addTiles(tiles, file, block);
  return tiles;
}

/** Where tiles overlap, the one with the higher M shows. What no tile covers is 0. */
export function mosaicOf(tiles: readonly CziTile[]): Raster {
  const rasterOf = (tile: CziTile): Raster => storedRaster(tile.pixels, tile, tile.coding);
  if (tiles.length === 1) return rasterOf(tiles[0]);
  if (tiles.some(({ coding }) => coding !== tiles[0].coding)) throw damaged('its tiles differ in pixel type');
  const least = (of: (tile: CziTile) => number): number =>
    tiles.reduce((lowest, tile) => Math.min(lowest, of(tile)), Infinity);
  const [left, top] = [least(({ x }) => x), least(({ y }) => y)];
  const width = -least((tile) => -tile.x - tile.width) - left;
  const height = -least((tile) => -tile.y - tile.height) - top;
  checkSize(width, height);
  const { channels, fullScale, data: like } = rasterOf(tiles[0]);
  const data = samplesLike(like, width * height * channels);
  for (const tile of tiles.toSorted((a, b) => (a.place.get('M') ?? 0) - (b.place.get('M') ?? 0))) {
    const [samples, row] = [rasterOf(tile).data, tile.width * channels];
    for (let y = 0; y < tile.height; y++)
      data.set(
        samples.subarray(y * row, (y + 1) * row),
        ((tile.y - top + y) * width + tile.x - left) * channels,
      );
  }
  return { width, height, channels, fullScale, data };
}
