import { posix } from 'node:path';
import type { RegionMask } from '../../imaging/field/mask-file.js';
import { namesMaskFile } from '../../imaging/field/settings.js';
import type { ReadSettings } from '../../imaging/settings.js';
import { LIMITS } from '../../limits.js';
import type { FileSheet } from '../../tables/sheets.js';
import { listed } from '../../words.js';
import { readLimited } from '../files.js';
import type { Pipeline } from '../settings/schema.js';
import { sha256Of } from './content.js';
import type { InputFile } from './find.js';
import { folderLots } from './naming.js';

/** Images that a sample sheet leaves out are kept apart, so that they never pass as part of a named lot. */
const UNLISTED_LOT = 'not in the sample sheet';

/** What the pixel-size table and the sample sheet say of each file. */
export interface Sheets {
  readSettingsOf(input: InputFile): ReadSettings;
  lotOf(input: InputFile): string;
  files: { path: string; sha256: string }[];
  warnings: string[];
}

const loadReaders = (): Promise<typeof import('../../tables/sheets.js')> => import('../../tables/sheets.js');

/** Reads a table, and records it with its warnings. */
function open<Sheet extends FileSheet>(
  path: string,
  reader: (bytes: Uint8Array, fileName: string) => Sheet,
  sheets: Sheets,
): Sheet {
  const bytes = readLimited(path, LIMITS.tableBytes);
  const sheet = reader(bytes, path);
  sheets.files.push({ path, sha256: sha256Of(bytes) });
  sheets.warnings.push(...sheet.warnings.map((text) => (text.includes(path) ? text : `${path}: ${text}`)));
  return sheet;
}

function lookUp(
  path: string,
  sheet: FileSheet,
  inputs: readonly InputFile[],
  sheets: Sheets,
): Map<InputFile, string | undefined> {
  const values = new Map(
    inputs.map((input) => [
      input,
      sheet.lookup(input.path, `${input.folder}/${input.file}`, input.file, posix.basename(input.file)),
    ]),
  );
  if (sheet.unused().length > 0)
    sheets.warnings.push(`${path} names ${listed(sheet.unused())}, which the inputs do not hold.`);
  return values;
}

export async function applySheets({ read, qc }: Pipeline, inputs: readonly InputFile[]): Promise<Sheets> {
  let lots: Map<InputFile, string | undefined> = folderLots(inputs);
  let pixelSizes = new Map<InputFile, string | undefined>();
  let scaleBars = new Map<InputFile, string | undefined>();
  const scaleOf = (input: InputFile): Pick<ReadSettings, 'pixelSize' | 'scaleBar'> => {
    const [pixelSize = null, scaleBar = null] = [pixelSizes.get(input), scaleBars.get(input)];
    return (pixelSize ?? scaleBar)
      ? { pixelSize, scaleBar }
      : { pixelSize: read.pixelSize, scaleBar: read.scaleBar };
  };
  let regionMask: RegionMask | undefined;
  const sheets: Sheets = {
    // The table's path is left out, so that mending one of its rows measures only that image again.
    readSettingsOf: (input) => ({
      ...read,
      regionMask,
      pixelSizes: null,
      ...scaleOf(input),
    }),
    lotOf: (input) => lots.get(input) ?? UNLISTED_LOT,
    files: [],
    warnings: [],
  };
  if (namesMaskFile(read.region)) {
    const { mask, sha256 } = await (await import('./region-mask.js')).loadRegionMask(read.region, inputs);
    regionMask = mask;
    sheets.files.push({ path: read.region, sha256 });
  }
  if (read.pixelSizes) {
    const sheet = open(read.pixelSizes, (await loadReaders()).readPixelSizes, sheets);
    pixelSizes = lookUp(read.pixelSizes, sheet, inputs, sheets);
    scaleBars = lookUp(read.pixelSizes, sheet.scaleBars, inputs, sheets);
  }
  if (qc.sampleSheet) {
    const sheet = open(qc.sampleSheet, (await loadReaders()).readSampleSheet, sheets);
    lots = lookUp(qc.sampleSheet, sheet, inputs, sheets);
    const unlisted = inputs.filter((input) => lots.get(input) === undefined).map(({ file }) => file);
    if (unlisted.length > 0)
      sheets.warnings.push(`${qc.sampleSheet} gives no lot for ${listed(unlisted)}. Add a row for each.`);
  }
  return sheets;
}
