import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Result, RESULT_FORMAT_VERSION, resultSchema } from '../../result/schema.js';
import { readStored, type Stored } from './stored.js';

/** Reads a result.json, named itself or by its folder. */
export function loadResult(path: string): Stored<Result> {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'result.json') : path;
  return readStored(file, 'result', resultSchema, RESULT_FORMAT_VERSION);
}
