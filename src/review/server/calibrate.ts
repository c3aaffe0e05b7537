/** Turns a line of known length into the pixel size of every image, of a lot or of one file. */
import { basename, dirname, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { parseLengthNm } from '../../numeric/units.js';
import { readLimited, writing } from '../../pipeline/files.js';
import { replaceFile } from '../../pipeline/output/file.js';
import { counted } from '../../words.js';
import type { RequestOf } from '../protocol/requests.js';
import type { ReviewDesk } from './desk.js';
import type { Entry } from './measured.js';
import { draftSetup, freePath, saveSetup } from './setup.js';

const HEADER = ['file', 'pixel size'];
const DIGITS = 6;

/** "./" keeps a spreadsheet from taking a name for a formula. */
const rowNameOf = ({ found: { input } }: Entry): string => `./${input.folder}/${input.file}`;

/** The table of pixel sizes to write, with the rows that it starts from. Only one that this review wrote is changed. */
function openTable({ ready, store }: ReviewDesk): { path: string; rows: string[][] } {
  const folder = dirname(store.path);
  const fresh = freePath(folder, 'pixel-sizes', 'csv');
  const path = ready.pipeline.read.pixelSizes;
  if (!path) return { path: fresh, rows: [] };
  const options = { bom: true, relax_column_count: true, relax_quotes: true, skip_empty_lines: true };
  const isNamedSo = /^pixel-sizes(-\d+)?\.csv$/.test(basename(path));
  const [header, ...rows]: string[][] = isNamedSo ? parse(readLimited(path, LIMITS.tableBytes), options) : [];
  if (header?.join() !== HEADER.join() || !rows.every(([name]) => name.startsWith('./')))
    throw new GranuloError(
      `The pixel sizes of single images come from ${path}. Enter this one there, and start the review again.`,
    );
  const wroteOne = store.read().setup?.changes.some(({ settings }) => settings.includes('read.pixelSizes'));
  if (wroteOne && resolve(dirname(path)) === resolve(folder)) return { path, rows };
  // Another review's, which came with its pipeline file.
  const present = new Set(Array.from(ready.entries.values(), rowNameOf));
  return { path: fresh, rows: rows.filter(([name]) => present.has(name)) };
}

export async function calibrate(desk: ReviewDesk, request: RequestOf<'calibrate'>): Promise<string> {
  const { scope, operator } = request;
  const { entries, pipeline } = desk.ready;
  const chosen = desk.ready.entry(request.image);
  const nanometres = Number((parseLengthNm(request.length) / request.pixels).toPrecision(DIGITS));
  const pixelSize = `${nanometres}nm`;
  const targets = [...entries.values()].filter(
    ({ row, found }) =>
      scope === 'all' || (scope === 'lot' ? row.lot === chosen.row.lot : found.input === chosen.found.input),
  );

  const table = scope !== 'all' || pipeline.read.pixelSizes ? openTable(desk) : null;
  const draft = await draftSetup(desk, {
    ...(scope === 'all' && { 'read.pixelSize': pixelSize }),
    ...(table && { 'read.pixelSizes': basename(table.path) }),
    ...(request.ignoreOwn && { 'read.metadata': false }),
  });
  if (table) {
    const rows = new Map(table.rows.map((row) => [row[0], row]));
    for (const name of targets.map(rowNameOf)) rows.set(name, [name, pixelSize]);
    writing(table.path, () => replaceFile(table.path, stringify([HEADER, ...rows.values()])));
  }
  await saveSetup(desk, draft, operator);

  const after = targets.flatMap(({ row }) => desk.ready.entries.get(row.name)?.row ?? []);
  const others = after.filter((row) => row.status !== 'failed' && row.pixelSizeNm !== nanometres).length;
  const rest = others > 0 ? ` ${counted(others, 'image')} kept a pixel size from elsewhere.` : '';
  return `A pixel is now ${nanometres} nm in ${counted(after.length - others, 'image')}.${rest}`;
}
