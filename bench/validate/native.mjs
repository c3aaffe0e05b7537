/** Microscopes' own files, against what independent readers found in them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openImageFile } from '../../dist/imaging/formats/open.js';
import { unitNm } from '../../dist/imaging/calibration/units.js';
import { countPassing, readMicrograph, readRows, readSidecars } from './open.mjs';

/** The truth has nine digits of each pixel size, and at least twelve of each sum of floats. */
const [SIZE_ROUNDING, SUM_ROUNDING] = [1e-6, 1e-9];

const isNear = (found, truth, share) => Math.abs(found - truth) <= share * Math.abs(truth);

/** The notes give a pattern's unit, or a step that can only be one of reciprocal metres. */
function isPattern({ note }) {
  return /unit '?1\//.test(note) || Number(/CalibrationDelta (\S+)/.exec(note)?.[1]) > 1;
}

/** NaN where the notes give none. */
function pixelHeightNm({ note }) {
  const [, length, unit = ''] = /pixel height (\S+) (\S+)/.exec(note) ?? [];
  return Number(length) * unitNm(unit);
}

const isOblong = (row) => Math.abs(pixelHeightNm(row) / Number(row.pixel_size_nm) - 1) > 0.01;

export default async function native(dataDir) {
  const folder = join(dataDir, 'native');
  const rows = readRows(join(folder, 'truth.csv'));
  const pathOf = ({ file }) => join(folder, file);
  const open = (row) => openImageFile(readFileSync(pathOf(row)), row.file, readSidecars(pathOf(row)));
  const read = (row) => readMicrograph(pathOf(row), { annotations: false, infoBar: 0 });
  const refusalOf = (row) =>
    read(row).then(
      () => '',
      (error) => error.message,
    );
  const check = (figure, some, passes) =>
    countPassing(`native files: ${figure}`, some, (row) => passes(row).catch(() => false));
  const pictures = rows.filter((row) => !isPattern(row));
  return [
    await check('width, height, pages and the sum of the first page', rows, async (row) => {
      const file = await open(row);
      const { width, height, data } = (await file.decode(0)).raster;
      const sum = data.reduce((total, value) => total + value, 0);
      return (
        [width, height, file.pageCount].join() === [row.width, row.height, row.pages].join() &&
        isNear(sum, Number(row.first_page_sum), row.dtype.startsWith('float') ? SUM_ROUNDING : 0)
      );
    }),
    await check(
      'pixel size, or none where the file has none',
      pictures.filter((row) => !isOblong(row)),
      async (row) => {
        const { pixelSizeNm } = await read(row);
        return row.pixel_size_nm === ''
          ? pixelSizeNm === null
          : isNear(pixelSizeNm, Number(row.pixel_size_nm), SIZE_ROUNDING);
      },
    ),
    await check('unequal pixel sides are both read, and refused', pictures.filter(isOblong), async (row) => {
      const page = await (await open(row)).decode(0);
      const [reading] = page.readings(page.raster);
      return (
        isNear(reading.pixelWidthNm, Number(row.pixel_size_nm), SIZE_ROUNDING) &&
        isNear(reading.pixelHeightNm, pixelHeightNm(row), SIZE_ROUNDING) &&
        /not square/.test(await refusalOf(row))
      );
    }),
    await check('diffraction patterns are refused as such', rows.filter(isPattern), async (row) =>
      /diffraction pattern/.test(await refusalOf(row)),
    ),
  ];
}
