import type { z } from 'zod';
import { GranuloError, messageOf } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { decodeText } from '../../tables/text.js';
import { readLimited } from '../files.js';
import { sha256Of } from './content.js';

/** A result, model or review file as read, with the hash that later results record. */
export interface Stored<T> {
  path: string;
  sha256: string;
  value: T;
}

const REMEDIES = {
  result: 'Name a file written by "granulo run"',
  model: 'Name a file written by "granulo fit"',
  review: 'It is left as it is. Restore it from a copy, or move it away to go on without its corrections',
};

/** Reads a JSON file that granulo wrote, in any format up to `newestFormat`. */
export function readStored<T>(
  path: string,
  kind: keyof typeof REMEDIES,
  schema: z.ZodType<T>,
  newestFormat: number,
): Stored<T> {
  const bytes = readLimited(path, LIMITS.storedFileBytes);
  const text = decodeText(bytes);
  const unusable = (cause: string): GranuloError =>
    new GranuloError(`${path} is not a whole granulo ${kind} (${cause}). ${REMEDIES[kind]}.`);
  let json: { formatVersion?: unknown } | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch (error) {
    throw unusable(messageOf(error).replace(/\s+/g, ' '));
  }
  if (typeof json?.formatVersion === 'number' && json.formatVersion > newestFormat) {
    throw new GranuloError(
      `${path} is in ${kind} format ${json.formatVersion}, newer than this granulo reads. Update granulo.`,
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return { path, sha256: sha256Of(bytes), value: parsed.data };
  const [issue] = parsed.error.issues;
  throw unusable(`${issue.path.join('.') || 'top level'}: ${issue.message}`);
}
