import type { Spectrum } from '../../granulometry/types.js';
import { sum } from '../../numeric/statistics.js';
import type { LengthUnit } from '../../qc/quantities.js';
import type { ImageResult } from '../../result/image.js';
import { KEYS, keysOf, lengthUnitOf } from './images.js';
import { type CsvWriter, withUnit } from './write.js';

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
