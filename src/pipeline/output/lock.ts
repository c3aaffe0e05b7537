import { randomInt, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { GranuloError } from '../../errors.js';
import { errorCode } from '../files.js';

const HEARTBEAT_MS = 10_000;
/** Another machine's process cannot be asked whether it lives, so its claim lapses after this much silence. */
const LAPSE_MS = 300_000;
const ATTEMPTS = 4;
const HOST = Buffer.from(hostname()).toString('hex');

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1')); // killed, but not yet reaped
  } catch {
    return true;
  }
}

function isLive(directory: string, claim: string): boolean {
  const [host, pid] = claim.split('.');
  const touched = statSync(join(directory, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < LAPSE_MS && (host !== HOST || isRunning(Number(pid)));
}

/**
 * Takes sole use of an output folder, and returns the function that gives it up.
 * Each contender files a claim and then looks for others, so two can never both win, and the claim of a killed
 * run is void at once.
 */
export async function lockFolder(directory: string, shownAs: string): Promise<() => void> {
  mkdirSync(directory, { recursive: true });
  const claim = `${HOST}.${process.pid}.${randomUUID()}`;
  const path = join(directory, claim);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    writeFileSync(path, '');
    const others = readdirSync(directory).filter((name) => name !== claim);
    if (!others.some((name) => isLive(directory, name))) {
      for (const name of others) rmSync(join(directory, name), { force: true });
      const heartbeat = setInterval(
        () => utimes(path, new Date(), new Date(), () => undefined),
        HEARTBEAT_MS,
      ).unref();
      return () => {
        clearInterval(heartbeat);
        rmSync(path, { force: true });
      };
    }
    rmSync(path, { force: true });
    await setTimeout(randomInt(20, 120));
  }
  throw new GranuloError(
    `Another granulo run is writing to ${shownAs}. Wait for it to end, or choose another --out folder.`,
  );
}
