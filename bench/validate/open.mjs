/** Reads public test files as a run would, side-cars included. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { sidecarNames } from '../../dist/imaging/formats/identify.js';
import { openImage } from '../../dist/imaging/read.js';
import { readSettingsSchema } from '../../dist/imaging/settings.js';
import { loadPipeline } from '../../dist/pipeline/settings/load.js';
import { measureImage } from '../../dist/pipeline/measure/image.js';
import { readTable } from '../../dist/tables/read.js';

export function readSidecars(path) {
  return sidecarNames(path)
    .filter((name) => existsSync(name))
    .map((name) => ({ name, bytes: readFileSync(name) }));
}

export function openFile(path) {
  return openImage({ bytes: readFileSync(path), fileName: basename(path), sidecars: readSidecars(path) });
}

/** The first page of an image file. `settings` is a partial read stage. */
export async function readMicrograph(path, settings = {}) {
  return (await openFile(path)).readPage(0, readSettingsSchema.parse(settings));
}

/** The rows of a CSV file as objects. */
export function readRows(path) {
  const { header, rows } = readTable(readFileSync(path), path);
  return rows.map(({ cells }) => Object.fromEntries(header.map((heading, i) => [heading, cells[i]])));
}

/** A figure that counts the files that pass a check, and names those that do not. */
export async function countPassing(figure, files, passes) {
  const failing = [];
  for (const file of files) if (!(await passes(file))) failing.push(file.file ?? file.bmp ?? file);
  const value = `${files.length - failing.length} of ${files.length}${failing.length > 0 ? ` (not ${failing.join(', ')})` : ''}`;
  return { figure, value, target: 'all', met: files.length > 0 && failing.length === 0 };
}

/** The measurement of an image file by the default pipeline. `read` and `segment` add to those stages. */
export async function measureFile(path, read = {}, segment = {}) {
  const pipeline = await loadPipeline(undefined, { segment });
  return measureImage(await readMicrograph(path, { ...pipeline.read, ...read }), pipeline);
}

export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;
