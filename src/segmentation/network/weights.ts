/** The files that the network method reads: its weights, and the judges that were calibrated for the shipped ones. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { packagePath } from '../../package.js';
import type { Judges } from '../confidence/perceptron.js';
import type { Weights } from './runtime.js';

export const SHIPPED_WEIGHTS = packagePath('weights/outlines.onnx');
export const SHIPPED_JUDGES = packagePath('weights/confidence.json');

let latest: { identity: string; weights: Weights } | undefined;
let judges: Judges | undefined;

/** The file is read again only when it has changed. */
export function readWeights(path = SHIPPED_WEIGHTS): Weights {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > LIMITS.weightsBytes) {
    const cause = stats?.isFile() ? `is over ${LIMITS.weightsBytes / 1e6} MB` : 'is not a file';
    throw new GranuloError(
      `${path} ${cause}. Give segment.weights the network.onnx that the training command wrote, or leave it out.`,
    );
  }
  const identity = JSON.stringify([path, stats.size, stats.mtimeMs]);
  if (latest?.identity !== identity) {
    const bytes = readFileSync(path);
    latest = {
      identity,
      weights: { name: path, bytes, sha256: createHash('sha256').update(bytes).digest('hex') },
    };
  }
  return latest.weights;
}

export function shippedJudges(): Judges {
  return (judges ??= JSON.parse(readFileSync(SHIPPED_JUDGES, 'utf8')) as Judges);
}
