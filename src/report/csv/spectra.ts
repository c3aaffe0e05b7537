import type { Spectrum } from '../../granulometry/types.js';
import { sum } from '../../numeric/statistics.js';
import { type LengthUnit, lengthUnitOf } from '../../qc/quantities.js';
import type { ImageResult } from '../../result/image.js';
import { KEYS, keysOf } from './images.js';
import { type CsvWriter, withUnit } from './write.js';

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
    // An image fills the two columns of its own unit, and leaves those of the other empty.
    const place = Math.max(0, units.indexOf(lengthUnitOf(image)));
    const [before, after] = [s.repeat(2 * place), s.repeat(2 * (units.length - 1 - place))];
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
