/** Every row of metadata/truth.csv: pixel sizes, pages, grains, and what must be warned of or refused. */
import { join } from 'node:path';
import { GranuloError } from '../../dist/errors.js';
import { measureImage } from '../../dist/pipeline/measure/image.js';
import { loadPipeline } from '../../dist/pipeline/settings/load.js';
import { countPassing, openFile, readRows } from './open.mjs';

/** The truth has five digits. */
const SIZE_TOLERANCE = 1e-4;

/** The table says in words which files call for a warning. Any other must have none, unless its pages are one field. */
function warningsAreRight({ seen, note }, warnings) {
  const isCalledFor = /warn/.test(note) || /right, warned|\d rows, no warning/.test(seen);
  return isCalledFor ? warnings.length > 0 : warnings.every((warning) => /same field/.test(warning));
}

async function pageIsRight(row, micrograph, index, pipeline) {
  const sizes = row.right_pixel_size_nm.split(';');
  const size = sizes[index] ?? sizes[0];
  const { pixelSizeNm, warnings } = micrograph;
  const sizeIsRight = size === '' ? pixelSizeNm === null : Math.abs(pixelSizeNm / size - 1) < SIZE_TOLERANCE;
  if (!sizeIsRight || !warningsAreRight(row, warnings)) return false;
  if (row.right_grains_per_page === '') return true;
  return (await measureImage(micrograph, pipeline)).values.grainCount === Number(row.right_grains_per_page);
}

async function fileIsRight(folder, row, pipeline) {
  const image = await openFile(join(folder, row.file));
  if (image.pageCount !== Number(row.right_pages)) return false;
  for (let index = 0; index < image.pageCount; index++) {
    const outcome = await image.readPage(index, pipeline.read).catch((error) => error);
    const isRight = /refuse$/.test(row.note)
      ? outcome instanceof GranuloError && /not square/.test(outcome.message)
      : !(outcome instanceof Error) && (await pageIsRight(row, outcome, index, pipeline));
    if (!isRight) return false;
  }
  return true;
}

export default async function metadata(dataDir) {
  const folder = join(dataDir, 'metadata');
  const pipeline = await loadPipeline();
  const figure = 'metadata: files with the right pixel size, pages, grains and warnings';
  return [
    await countPassing(figure, readRows(join(folder, 'truth.csv')), (row) =>
      fileIsRight(folder, row, pipeline),
    ),
  ];
}
