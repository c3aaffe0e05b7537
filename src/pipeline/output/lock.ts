import { randomInt, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFile,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { GranuloError } from '../../errors.js';
import { errorCode } from '../files.js';

const HEARTBEAT_MS = 10_000;
/** Another machine's process cannot be asked whether it lives. A claim stamped this close to ours is taken as live. */
const LAPSE_MS = 300_000;
/** Any other stamp may only come from a wrong clock, so the claim is watched for this long, and lapses if it is still. */
const VIGIL_MS = 2.5 * HEARTBEAT_MS;
const ATTEMPTS = 4;
const HOST = Buffer.from(hostname()).toString('hex');

export interface FolderLock {
  /** Throws if the claim lapsed, as it may while a machine sleeps, and another run took the folder. */
  assertHeld(): void;
  release(): void;
}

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

function mayBeRunning(claim: string): boolean {
  const [host, pid] = claim.split('.');
  return host !== HOST || isRunning(Number(pid));
}

/** When a claim was last written, by the disk's clock, and its count of heartbeats. Null once it is withdrawn. */
function pulseOf(path: string): { stamp: number; beats: string } | null {
  try {
    return { beats: readFileSync(path, 'latin1'), stamp: statSync(path).mtimeMs };
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    return { beats: '', stamp: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }; // another user's
  }
}

/** A stamp is compared only with another from the same disk, and no stamp is enough to void a claim. */
async function rivalryOf(
  claims: readonly string[],
  ourStamp: number,
): Promise<'none' | 'recent' | 'beating'> {
  const before = claims.map(pulseOf);
  if (before.every((pulse) => pulse === null)) return 'none';
  if (before.some((pulse) => pulse && Math.abs(ourStamp - pulse.stamp) < LAPSE_MS)) return 'recent';
  await setTimeout(VIGIL_MS);
  const hasBeaten = claims.map(pulseOf).some((pulse, i) => pulse && !isDeepStrictEqual(pulse, before[i]));
  return hasBeaten ? 'beating' : 'none';
}

function hold(path: string, shownAs: string): FolderLock {
  let beats = 0;
  // 'r+' never brings back a claim that has been voided.
  const beat = (): void => writeFile(path, String(++beats), { flag: 'r+' }, () => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return {
    assertHeld() {
      if (existsSync(path)) return;
      throw new GranuloError(
        `This run no longer holds ${shownAs}: another run took it over, or its lock was deleted. Start this one again.`,
      );
    },
    release() {
      clearInterval(heartbeat);
      rmSync(path, { force: true });
    },
  };
}

/**
 * Takes sole use of an output folder. Each contender files a claim and then looks for others, so two can never
 * both win, and the claim of a run killed on this machine is void at once.
 */
export async function lockFolder(directory: string, shownAs: string): Promise<FolderLock> {
  mkdirSync(directory, { recursive: true });
  const claim = `${HOST}.${process.pid}.${randomUUID()}`;
  const pathOf = (name: string): string => join(directory, name);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    writeFileSync(pathOf(claim), '');
    const others = readdirSync(directory).filter((name) => name !== claim);
    const rivalry = await rivalryOf(others.filter(mayBeRunning).map(pathOf), statSync(pathOf(claim)).mtimeMs);
    if (rivalry === 'none') {
      for (const name of others) rmSync(pathOf(name), { force: true });
      return hold(pathOf(claim), shownAs);
    }
    rmSync(pathOf(claim), { force: true });
    if (rivalry === 'beating') break;
    await setTimeout(randomInt(20, 120)); // a recent claim may be that of a contender, who also steps back
  }
  throw new GranuloError(
    `Another granulo run is writing to ${shownAs}. Wait for it to end, or choose another --out folder.`,
  );
}
