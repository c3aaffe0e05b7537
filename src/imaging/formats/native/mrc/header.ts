/** The 1,024 bytes that start an MRC file: MRC2014, with what IMOD adds to it. */
import type { Size } from '../../../../raster/types.js';
import { ByteCursor } from '../cursor.js';

export const MRC_HEADER_BYTES = 1024;
const IMOD_STAMP = 1146047817;
/** Priism and DeltaVision sign their files so. They use the same header, with other meanings and units. */
const PRIISM_ID = 0xc0a0;

export interface MrcHeader extends Size {
  littleEndian: boolean;
  sections: number;
  mode: number;
  /** Along the columns and the rows, in ångströms. */
  steps: number[];
  /** Between the columns and the rows, in degrees. */
  angle: number;
  /** IMOD marks a file whose rows run from the top down. */
  isMarkedTopDown: boolean;
  /** Of the samples; undefined where the writer has not worked it out. */
  range?: { least: number; most: number };
  isVolume: boolean;
  extendedBytes: number;
  extendedType: string;
  version: number;
  /** The integers and the floats that an old extended header has for each section. */
  perSection: { integers: number; floats: number };
  /** Undefined unless IMOD or SerialEM wrote it. */
  imodFlags?: number;
  isPriism: boolean;
}

/** The machine stamp is often missing or wrong, but only one byte order makes the first four numbers small. */
function isLittleEndian(header: Buffer): boolean {
  const largest = (littleEndian: boolean): number => {
    const cursor = new ByteCursor(header, 0, littleEndian);
    return Math.max(...[0, 1, 2, 3].map(() => cursor.unsigned(4)));
  };
  return largest(true) <= largest(false);
}

export function readMrcHeader(file: Buffer): MrcHeader {
  const header = new ByteCursor(file).take(MRC_HEADER_BYTES);
  const littleEndian = isLittleEndian(header);
  const at = (position: number): ByteCursor => new ByteCursor(header, position, littleEndian);
  const integers = (position: number): number[] => [0, 4, 8].map((next) => at(position + next).int32());
  const floats = (position: number): number[] => [0, 4, 8].map((next) => at(position + next).float32());
  const [width, height, sections] = integers(0);
  const [intervals, cell, angles, mapping] = [integers(28), floats(40), floats(52), integers(64)];
  // Columns, rows and sections may each run along any axis of the cell.
  const named = mapping.map((axis) => Math.abs(axis) - 1);
  const axes = named.toSorted().join() === '0,1,2' ? named : [0, 1, 2];
  const [least, most] = floats(76);
  return {
    littleEndian,
    width,
    height,
    sections,
    mode: at(12).int32(),
    steps: axes.slice(0, 2).map((axis) => cell[axis] / intervals[axis]),
    angle: angles[axes[2]] || 90,
    isMarkedTopDown: mapping[1] === -2,
    range: least < most ? { least, most } : undefined,
    isVolume: at(88).int32() > 0,
    extendedBytes: at(92).int32(),
    extendedType: at(104).text(4),
    version: at(108).int32(),
    perSection: { integers: at(128).unsigned(2), floats: at(130).unsigned(2) },
    imodFlags: at(152).int32() === IMOD_STAMP ? at(156).int32() : undefined,
    isPriism: at(96).unsigned(2) === PRIISM_ID,
  };
}
