import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { GranuloError } from '../../../errors.js';
import type { TaskInput } from '../tasks.js';

function isUnder(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/**
 * Refuses a job that would read outside the root, by name or through a link.
 * Measuring is the only task that opens files named in its input.
 */
export function assertUnderRoot(input: TaskInput<'measureFiles'>, root: string): void {
  const realRoot = realpathSync(root);
  const { weights } = input.job.segment;
  for (const path of [
    ...input.parts.flatMap((part) => [part.path, ...part.sidecars]),
    ...(weights === undefined ? [] : [weights]),
  ]) {
    // A missing file under the root is let through, to become a failed row as it would on a thread.
    const allowed = existsSync(path)
      ? isUnder(realRoot, realpathSync(path))
      : [resolve(root), realRoot].some((folder) => isUnder(folder, resolve(path)));
    if (allowed) continue;
    throw new GranuloError(
      `A worker refused ${path}, which is outside its root. Start the workers with a --root that holds the images and any weights, at the same path on every machine.`,
    );
  }
}
