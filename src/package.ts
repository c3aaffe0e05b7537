import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The absolute path of a file shipped in the package, wherever it is installed. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export const VERSION = (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string })
  .version;

const BUILD_STAMP = packagePath('dist/build-id');

/**
 * The version with a fingerprint of the source. Two checkouts can share a version and still measure
 * differently, so the cache and the queue go by this.
 */
export const BUILD = existsSync(BUILD_STAMP) ? `${VERSION}+${readFileSync(BUILD_STAMP, 'utf8')}` : VERSION;
