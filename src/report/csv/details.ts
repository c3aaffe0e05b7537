import type { GrainColumns } from '../../grains/columns.js';
import { SHAPE_CLASSES } from '../../grains/types.js';
import type { Spectrum } from '../../granulometry/types.js';
import { sum } from '../../numeric/statistics.js';
import type { LengthUnit } from '../../qc/quantities.js';
import type { ImageResult } from '../../result/image.js';
import { lengthUnitOf } from './images.js';
import { type CsvWriter, withUnit } from './write.js';

/** The long tables, written an image at a time. */

const KEYS = ['file', 'page', 'name', 'lot'] as const;
const LENGTHS = ['diameter', 'feretMax', 'feretMin', 'perimeter'] as const;
const RATIOS = ['aspect', 'circularity', 'solidity'] as const;

function keysOf(image: ImageResult, csv: CsvWriter): string {
  return csv.cells(KEYS.map((key) => image[key]));
}

/** The separators that put an image's lengths under its own unit, and leave the other unit's columns empty. */
function padding(
  image: ImageResult,
  units: readonly LengthUnit[],
  columns: number,
  csv: CsvWriter,
): [string, string] {
  const place = Math.max(0, units.indexOf(lengthUnitOf(image)));
  return [csv.separator.repeat(columns * place), csv.separator.repeat(columns * (units.length - 1 - place))];
}

/** grains.csv: a row a grain, those on the edge included. */
export function* grainsCsv(
  images: Iterable<[ImageResult, GrainColumns | undefined]>,
  units: readonly LengthUnit[],
  csv: CsvWriter,
): Generator<string> {
  const sized = units.flatMap((unit) => [
    withUnit('area', `${unit}²`),
    ...LENGTHS.map((name) => withUnit(name, unit)),
  ]);
  yield csv.header([
    ...KEYS,
    'label',
    ...sized,
    ...RATIOS,
    'orientation (°)',
    'shape',
    'onEdge',
    'weight',
    'centroidX (px)',
    'centroidY (px)',
  ]);
  const s = csv.separator;
  for (const [image, grains] of images) {
    if (!grains) continue;
    const keys = keysOf(image, csv);
    const scale = image.pixelSizeNm ?? 1;
    const [before, after] = padding(image, units, LENGTHS.length + 1, csv);
    let rows = '';
    for (let i = 0; i < grains.label.length; i++) {
      rows += keys + s + grains.label[i] + before + s + csv.rounded(grains.area[i] * scale * scale);
      for (const name of LENGTHS) rows += s + csv.rounded(grains[name][i] * scale);
      rows += after;
      for (const name of RATIOS) rows += s + csv.rounded(grains[name][i]);
      rows +=
        s + csv.rounded(grains.orientation[i]) + s + SHAPE_CLASSES[grains.shape[i]] + s + grains.onEdge[i];
      rows +=
        s +
        csv.rounded(grains.weight[i]) +
        s +
        csv.rounded(grains.centroidX[i]) +
        s +
        csv.rounded(grains.centroidY[i]) +
        '\r\n';
    }
    yield rows;
  }
}

/** spectra.csv: a row for each chord length that occurs, in each direction. */
export function* spectraCsv(
  images: Iterable<[ImageResult, Record<string, Spectrum>]>,
  units: readonly LengthUnit[],
  csv: CsvWriter,
): Generator<string> {
  yield csv.header([
    ...KEYS,
    'direction',
    ...units.flatMap((unit) => [withUnit('length', unit), withUnit('area', `${unit}²`)]),
    'cumulative (%)',
  ]);
  const s = csv.separator;
  for (const [image, spectra] of images) {
    const keys = keysOf(image, csv);
    const scale = image.pixelSizeNm ?? 1;
    const [before, after] = padding(image, units, 2, csv);
    let rows = '';
    for (const [direction, { step, area }] of Object.entries(spectra)) {
      const start = keys + s + direction + before + s;
      const total = sum(area);
      for (let i = 0, reached = 0; i < area.length; i++) {
        if (area[i] === 0) continue;
        reached += area[i];
        rows += start + csv.rounded((i + 1) * step * scale) + s + csv.rounded(area[i] * scale * scale);
        rows += after + s + csv.rounded((100 * reached) / total) + '\r\n';
      }
    }
    yield rows;
  }
}
