/** Zeiss CZI, uncompressed. Each plane of each scene is a page. */
import { grouped } from '../../../../collections.js';
import { checkPageCount, type ImageFile } from '../../raster.js';
import { sameFieldWarnings } from '../../same-field.js';
import { fileOfSeries, type FrameSeries } from '../series.js';
import { cziReadings } from './scaling.js';
import { readCziDirectory } from './segments.js';
import { type CziTile, mosaicOf, tilesOf } from './tiles.js';

/** Scenes, and the blocks of an experiment, are different fields. */
const FIELD_AXES = ['S', 'B'];
/** Views, rotations, illuminations and phases look at the same grains, as channels do. */
const CHANNEL_AXES = ['V', 'R', 'I', 'H', 'C'];
/** Slowest first. */
const PAGE_AXES = [...FIELD_AXES, 'T', 'Z', ...CHANNEL_AXES];

const placeOf = ({ place }: CziTile, axes: readonly string[]): number[] =>
  axes.map((axis) => place.get(axis) ?? 0);

function groupedAlong(tiles: readonly CziTile[], axes: readonly string[]): CziTile[][] {
  return [...grouped(tiles.map((tile) => [placeOf(tile, axes).join(), tile])).values()];
}

function inPageOrder([a]: CziTile[], [b]: CziTile[]): number {
  const [first, second] = [placeOf(a, PAGE_AXES), placeOf(b, PAGE_AXES)];
  return first.map((index, i) => index - second[i]).find(Boolean) ?? 0;
}

function mosaicWarnings({ length }: readonly CziTile[]): string[] {
  return length > 1
    ? [
        `It was put together from ${length} tiles, at the positions in the file. Unless they were stitched in ZEN, grains on a seam may be cut or doubled: look at the overlay.`,
      ]
    : [];
}

function sceneSeries(tiles: readonly CziTile[], xml: Buffer): FrameSeries {
  const planes = groupedAlong(tiles, PAGE_AXES).sort(inPageOrder);
  const [channels, slices, frames] = [CHANNEL_AXES, ['Z'], ['T']].map(
    (axes) => groupedAlong(tiles, axes).length,
  );
  const warnings = sameFieldWarnings([{ channels, slices, frames }]);
  return {
    frames: planes.length,
    exposureOf: (plane) =>
      channels > 1 ? { key: placeOf(planes[plane][0], [...FIELD_AXES, 'T', 'Z']).join() } : undefined,
    decode: (plane) => ({
      raster: mosaicOf(planes[plane]),
      readings: () => cziReadings(xml),
      warnings: [...warnings, ...mosaicWarnings(planes[plane])],
    }),
  };
}

export function openCzi(file: Buffer): ImageFile {
  const { blocks, xml } = readCziDirectory(file);
  const scenes = groupedAlong(tilesOf(file, blocks), FIELD_AXES);
  checkPageCount(scenes.length);
  return fileOfSeries(scenes.sort(inPageOrder).map((tiles) => sceneSeries(tiles, xml)));
}
