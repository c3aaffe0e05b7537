import { setTimeout } from 'node:timers/promises';
import { errorCode } from '../files.js';

/** What Windows answers while another program has a file open. */
const HELD_OPEN = new Set(['EPERM', 'EBUSY', 'EACCES']);
/** Long enough for a virus scanner or an indexer to let go. A spreadsheet needs its user. */
const WAITS_MS = [50, 100, 200, 400, 800, 1500];

/** Tries again while a file is held open. An error in words carries the file system's own as its `cause`. */
export async function patiently<T>(attempt: () => T, signal?: AbortSignal): Promise<T> {
  for (const wait of WAITS_MS) {
    try {
      return attempt();
    } catch (error) {
      if (!HELD_OPEN.has(errorCode((error as Error).cause ?? error) ?? '')) throw error;
    }
    await setTimeout(wait, null, { signal });
  }
  return attempt();
}
