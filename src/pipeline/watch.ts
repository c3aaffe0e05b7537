import { setTimeout as sleep } from 'node:timers/promises';
import { findInputs, type InputFile } from './inputs/find.js';
import { type SessionOutcome, type RunOptions, type Session, withSession } from './session.js';
import { loadPipeline } from './settings/load.js';

export interface WatchTiming {
  /** Folders are polled, because network shares send no events. */
  pollMs: number;
  /** A file is read once it has not changed for this long. */
  quietMs: number;
  /** An instrument may pause in mid-file, so one that does not decode is called failed only after this long. */
  patienceMs: number;
}

const TIMING: WatchTiming = { pollMs: 500, quietMs: 1500, patienceMs: 30_000 };

function stateOf({ path, size, changedAt, sidecars }: InputFile): string {
  return JSON.stringify([path, size, changedAt, sidecars]);
}

async function follow(
  session: Session,
  options: RunOptions,
  onUpdate: (outcome: SessionOutcome) => void,
  timing: WatchTiming,
): Promise<never> {
  // Ages are taken on our own clock, which a file server's need not match.
  let firstSeen = new Map<string, number>();
  const failed = new Set<string>();
  let published = '';
  for (; ; await sleep(timing.pollMs, null, { signal: options.signal })) {
    const found = findInputs(options.inputs, options.out);
    const now = performance.now();
    firstSeen = new Map(found.files.map(stateOf).map((state) => [state, firstSeen.get(state) ?? now]));
    const ageOf = (file: InputFile): number => now - (firstSeen.get(stateOf(file)) ?? now);
    const isReady = (file: InputFile): boolean =>
      ageOf(file) >= (failed.has(stateOf(file)) ? timing.patienceMs : timing.quietMs);
    const ready = found.files.filter(isReady);
    if (ready.map(stateOf).join() === published) continue;

    const set = await session.measure({ ...found, files: ready });
    for (const { input, values } of set.pages) if (values.status === 'failed') failed.add(stateOf(input));
    const complete = ready.filter(isReady).map(stateOf).join();
    if (complete === published || complete === '') continue;
    onUpdate(await session.publish({ ...set, pages: set.pages.filter(({ input }) => isReady(input)) }));
    published = complete;
  }
}

/** Follows the inputs and keeps the result current, until the signal aborts. */
export async function watch(
  options: RunOptions,
  judging: boolean,
  onUpdate: (outcome: SessionOutcome) => void,
  timing = TIMING,
): Promise<void> {
  const pipeline = await loadPipeline(options.pipeline, options.settings);
  findInputs(options.inputs, options.out); // a misspelt folder is refused before anything is written
  try {
    await withSession(options, pipeline, judging, (session) => follow(session, options, onUpdate, timing));
  } catch (error) {
    if (!options.signal?.aborted) throw error;
  }
}
