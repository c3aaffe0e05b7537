/** Knows a workbook by its bytes, and opens it only once its zip archive is known to be whole and of a safe size. */
import { createRequire } from 'node:module';
import type AdmZip from 'adm-zip';
import type * as SheetJs from '@e965/xlsx';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';

/** Tables are read without waiting, so these libraries are required, not imported, when first needed. */
const load = createRequire(import.meta.url);
export const sheetJs = (): typeof SheetJs => load('@e965/xlsx') as typeof SheetJs;

const ZIP = 'PK\x03\x04';
/** The container of .xls files, and of any workbook with a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';
const LOCK_FILE = /(^|[\\/])(~\$[^\\/]*\.xls.?|\.~lock\.[^\\/]*#)$/i;
/** Far more than the parts of any workbook. */
const MOST_PARTS = 10_000;
/** Two whole columns. */
const MOST_LINKED_CELLS = 2 * 2 ** 20;
const SAVE_AGAIN = 'Open it, and save it as .xlsx or CSV.';

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4));

/** Throws for the kinds of spreadsheet file that are not read. */
export function isWorkbook(bytes: Uint8Array, fileName: string): boolean {
  if (startOf(bytes) === ZIP) return true;
  if (LOCK_FILE.test(fileName)) {
    throw new GranuloError(
      `${fileName} is the lock file that a spreadsheet program keeps while a workbook is open. Name the workbook itself.`,
    );
  }
  if (startOf(bytes) !== COMPOUND_FILE) return false;
  throw new GranuloError(
    `${fileName} is an old .xls workbook, or one with a password, and cannot be read. Open it, and save it as .xlsx with no password, or as CSV.`,
  );
}

/** The library makes a cell for each one that a link covers. */
function linkedCells(xml: Buffer): number {
  if (!xml.includes('hyperlink')) return 0;
  let cells = 0;
  for (const [, range] of xml
    .toString('latin1')
    .matchAll(/hyperlink\b[^<>]{0,2000}?\sref=["']([^"'<>]{1,40})/g)) {
    const { s: start, e: end } = sheetJs().utils.decode_range(range);
    cells += Math.abs((end.r - start.r + 1) * (end.c - start.c + 1));
  }
  return cells;
}

/** Unpacks each part, to no more than the size that it declares, and tests its checksum. The library does neither. */
function checkArchive(bytes: Buffer, fileName: string): void {
  const zip = new (load('adm-zip') as typeof AdmZip)(bytes);
  const parts = zip.getEntryCount() > MOST_PARTS ? undefined : zip.getEntries();
  const size = parts?.reduce((sum, { header }) => sum + Math.max(header.size, header.compressedSize), 0);
  if (!parts || !size || size > LIMITS.workbookBytes) {
    throw new GranuloError(
      `${fileName} unpacks past the limit of ${LIMITS.workbookBytes / 1e6} MB for a workbook. Save the one sheet on its own, or as CSV.`,
    );
  }
  const has = (name: RegExp): boolean => parts.some(({ entryName }) => name.test(entryName));
  if (has(/^content\.xml$/))
    throw new GranuloError(`${fileName} is an OpenDocument (.ods) file, which cannot be read. ${SAVE_AGAIN}`);
  if (!has(/^xl[\\/]workbook\d*\.xml$/i))
    throw new GranuloError(`${fileName} is a zip archive, but not an .xlsx workbook. ${SAVE_AGAIN}`);
  if (parts.reduce((sum, part) => sum + linkedCells(part.getData()), 0) > MOST_LINKED_CELLS)
    throw new GranuloError(`${fileName} has hyperlinks over too many cells. Remove them, or save it as CSV.`);
}

export function damagedWorkbook(fileName: string): GranuloError {
  return new GranuloError(
    `${fileName} is a workbook that is damaged or cut short. Copy it again, or save it again.`,
  );
}

export function openWorkbook(bytes: Uint8Array, fileName: string): SheetJs.WorkBook {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  try {
    checkArchive(buffer, fileName);
    // Without stubs, a formula that was never calculated would pass for an empty cell.
    const options = { sheetStubs: true, cellNF: true, cellText: false, cellHTML: false };
    return sheetJs().read(buffer, { type: 'buffer', ...options });
  } catch (error) {
    throw error instanceof GranuloError ? error : damagedWorkbook(fileName);
  }
}
