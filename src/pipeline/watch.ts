import { setTimeout as sleep } from 'node:timers/promises';
import { GranuloError } from '../errors.js';
import type { MeasuredSet } from './assemble.js';
import { findInputs, type InputFile } from './inputs/find.js';
import { withSavedSetup } from './review/file.js';
import { type SessionOutcome, type RunOptions, type Session, withSession } from './session.js';
import { loadPipeline } from './settings/load.js';

interface WatchOptions extends RunOptions {
  /** Told, once, why the result cannot be brought up to date for now. */
  onFault?: (message: string) => void;
}

export interface WatchTiming {
  /** Folders are polled, because network shares send no events. */
  pollMs: number;
  /** A file is read once it has not changed for this long. */
  quietMs: number;
  /** An instrument may pause in mid-file, so one that does not decode is called failed only after this long. */
  patienceMs: number;
}

const TIMING: WatchTiming = { pollMs: 500, quietMs: 1500, patienceMs: 30_000 };
/** Each new attempt clusters and reports again, so after a fault they are this many polls apart. */
const POLLS_AFTER_FAULT = 10;

function stateOf({ path, size, changedAt, sidecars }: InputFile): string {
  return JSON.stringify([path, size, changedAt, sidecars]);
}

/** Returns a function that looks at the inputs once, and publishes them if they have changed. */
function follower(
  session: Session,
  options: RunOptions,
  timing: WatchTiming,
  publish: (set: MeasuredSet) => Promise<void>,
): () => Promise<void> {
  // Ages are taken on our own clock, which a file server's need not match.
  let firstSeen = new Map<string, number>();
  const failed = new Set<string>();
  let published = '';
  return async () => {
    const found = findInputs(options.inputs, options.out);
    const now = performance.now();
    firstSeen = new Map(found.files.map(stateOf).map((state) => [state, firstSeen.get(state) ?? now]));
    const ageOf = (file: InputFile): number => now - (firstSeen.get(stateOf(file)) ?? now);
    const isReady = (file: InputFile): boolean =>
      ageOf(file) >= (failed.has(stateOf(file)) ? timing.patienceMs : timing.quietMs);
    const ready = found.files.filter(isReady);
    if (ready.map(stateOf).join() === published) return;

    const set = await session.measure({ ...found, files: ready });
    for (const { input, values } of set.pages) if (values.status === 'failed') failed.add(stateOf(input));
    const complete = ready.filter(isReady).map(stateOf).join();
    if (complete === published || complete === '') return;
    await publish({ ...set, pages: set.pages.filter(({ input }) => isReady(input)) });
    published = complete;
  };
}

/**
 * Follows the inputs and keeps the result current, until the signal aborts. Once a first set is measured, a fault
 * that the user can mend, such as a table left open in a spreadsheet, does not end the watch. It is thrown only
 * if it still stands at the end, since the folder then lags behind its inputs.
 */
export async function watch(
  given: WatchOptions,
  judging: boolean,
  onUpdate: (outcome: SessionOutcome) => void,
  timing = TIMING,
): Promise<void> {
  const options = withSavedSetup(given);
  const { signal, onFault } = options;
  const pipeline = await loadPipeline(options.pipeline, options.settings);
  findInputs(options.inputs, options.out); // a misspelt folder is refused before anything is written
  let isUnderWay = false;
  let fault: GranuloError | undefined;

  async function follow(session: Session): Promise<never> {
    const look = follower(session, options, timing, async (set) => {
      isUnderWay = true;
      onUpdate(await session.publish(set));
    });
    for (; ; await sleep(timing.pollMs * (fault ? POLLS_AFTER_FAULT : 1), null, { signal })) {
      try {
        await look();
        fault = undefined;
      } catch (error) {
        if (!isUnderWay || !(error instanceof GranuloError)) throw error;
        if (error.message !== fault?.message) onFault?.(error.message);
        fault = error;
      }
    }
  }

  try {
    await withSession(options, pipeline, judging, follow);
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
  if (fault) throw fault;
}
