import { createHash } from 'node:crypto';
import { existsSync, readlinkSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { GranuloError } from '../../errors.js';
import { isOmeTiffName } from '../../imaging/calibration/ome/names.js';
import { isEmiName } from '../../imaging/formats/native/tia/names.js';
import { LIMITS } from '../../limits.js';
import { fileError, readLimited, readPart } from '../files.js';

/** An image file with its side-cars, as read at one moment. */
export interface InputContent {
  bytes: Buffer;
  sidecars: { name: string; bytes: Buffer }[];
  /** Of the image file alone. */
  sha256: string;
  /** Of the image file and its side-cars, and of its name where that can tell which of a set it is. */
  digest: string;
}

export function sha256Of(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** Where a link points, if nothing is there; null for any other path. */
function missingTarget(path: string): string | null {
  try {
    return existsSync(path) ? null : readlinkSync(path);
  } catch {
    return null; // no link, so reading it will say what is wrong
  }
}

/** One byte past the limit is enough for the reader to see that a side-car is too large. */
function readSidecar(path: string): Buffer {
  try {
    const limit = isEmiName(path) ? LIMITS.emiBytes : LIMITS.sidecarBytes;
    return readPart(path, 0, Math.min(statSync(path).size, limit + 1));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function readContent(source: {
  path: string;
  file: string;
  sidecars: readonly string[];
}): InputContent {
  const target = missingTarget(source.path);
  if (target !== null) {
    throw new GranuloError(
      `${source.file} is a link to ${target}, which cannot be found. Restore that file, or remove the link.`,
    );
  }
  const bytes = readLimited(source.path, LIMITS.imageFileBytes, source.file);
  const sidecars = source.sidecars.map((path) => ({
    name: basename(path),
    bytes: readSidecar(path),
  }));
  const sha256 = sha256Of(bytes);
  const name = isOmeTiffName(source.file) ? [basename(source.file)] : [];
  const digest = [
    sha256,
    ...name,
    ...sidecars.flatMap((sidecar) => [sidecar.name, sha256Of(sidecar.bytes)]),
  ].join('/');
  return { bytes, sidecars, sha256, digest };
}
