/**
 * The EMI file that TIA saves beside its series. Its layout is not published, but each picture in it has the
 * calibration of its series, then the name of its space, then an XML account of the microscope.
 */
import { createHash } from 'node:crypto';
import { LIMITS } from '../../../../limits.js';
import type { Sidecar } from '../../../calibration/types.js';
import { isEmiName } from './names.js';

/** From the step of the first axis to the name of the space, with room to spare. */
const SPACE_WITHIN_BYTES = 160;
const LONGEST_ACCOUNT_BYTES = 100_000;

export interface EmiAccount {
  /** Whether the series is a diffraction pattern, by its space or else by the mode of the lenses. */
  isPattern: boolean;
  /** Names the file when the beam was scanned. TIA then saves a series for each detector, and one EMI for them all. */
  scanId?: string;
}

function modeAfter(emi: Buffer, position: number): string {
  const start = emi.indexOf('<ObjectInfo>', position);
  const text = start < 0 ? '' : emi.toString('latin1', start, start + LONGEST_ACCOUNT_BYTES);
  const [account] = text.split('</ObjectInfo>', 1);
  return /<Label>Mode<\/Label>\s{0,20}<Value>([^<]{0,100})</.exec(account)?.[1].trim() ?? '';
}

/** `step` is the series' calibration, by which its own picture is found among several. */
export function emiAccountOf(sidecars: readonly Sidecar[], step: number): EmiAccount | undefined {
  const emi = sidecars.find(({ name, bytes }) => isEmiName(name) && bytes.length <= LIMITS.emiBytes);
  if (!emi) return undefined;
  const bytes = Buffer.from(emi.bytes.buffer, emi.bytes.byteOffset, emi.bytes.byteLength);
  const stepBytes = Buffer.alloc(8);
  stepBytes.writeDoubleLE(step);
  // A step of 0 or 1 says that there is no calibration, and such bytes are all over the file.
  const place = step === 0 || step === 1 ? -1 : bytes.indexOf(stepBytes);
  const near = place < 0 ? '' : bytes.toString('latin1', place, place + SPACE_WITHIN_BYTES);
  const space = /(Real|Reciprocal) Space/.exec(near)?.[1];
  const isOnlyAccount = (): boolean => bytes.indexOf('<ObjectInfo>') === bytes.lastIndexOf('<ObjectInfo>');
  const mode = place >= 0 || isOnlyAccount() ? modeAfter(bytes, Math.max(0, place)) : '';
  const isScanned = /\bSTEM\b/.test(mode);
  // A scanned picture is taken with the lenses set for diffraction too.
  const isPattern = space ? space === 'Reciprocal' : !isScanned && /Diffraction$/.test(mode);
  const scanId = isScanned ? createHash('sha256').update(emi.name).update(bytes).digest('hex') : undefined;
  return { isPattern, scanId };
}
