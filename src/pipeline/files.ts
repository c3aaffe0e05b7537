import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { GranuloError, messageOf } from '../errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EACCES: 'permission is denied. Change its permissions, or choose another place',
  EPERM: 'another program has it open, or permission is denied. Close it there, or choose another place',
  EBUSY: 'another program has it open. Close it there',
  EROFS: 'the disk is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space, or choose another place',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another place',
  EFBIG: 'the disk allows no file this large. Choose another place',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'part of the path is a file, not a folder. Check the path',
  EEXIST: 'a file stands where a folder is needed. Choose another place',
  ENAMETOOLONG: 'the name is too long. Shorten it',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Puts a failure of the file system into words. Any other error is returned as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  const cause = CAUSES[errorCode(error) ?? ''] ?? messageOf(error);
  return new GranuloError(`Cannot ${action} ${path}: ${cause}.`, { cause: error });
}

/** Takes a step towards writing a file, and names that file if the step fails. */
export function writing<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** A whole file, refused before it is read when it is over the limit. */
export function readLimited(path: string, mostBytes: number, shownAs = path): Buffer {
  try {
    const { size } = statSync(path);
    if (size > mostBytes) {
      const megabytes = (bytes: number): string => `${+(bytes / 1e6).toFixed(1)} MB`;
      throw new GranuloError(
        `${shownAs} is ${megabytes(size)}, over the limit of ${megabytes(mostBytes)} for a file of its kind. Check that it is the right file, or split it.`,
      );
    }
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', shownAs, error);
  }
}

/** Up to `length` bytes of a file, from `position`. */
export function readPart(path: string, position: number, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const part = Buffer.allocUnsafe(length);
    return part.subarray(0, readSync(descriptor, part, 0, length, position));
  } finally {
    closeSync(descriptor);
  }
}
