import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { GranuloError } from '../../../errors.js';
import { BUILD } from '../../../package.js';
import type { Executor } from '../executor.js';
import { threadCount } from '../open.js';
import { outcomeOf } from '../outcome.js';
import { isTaskName, type TaskInput } from '../tasks.js';
import { threadExecutor } from '../threads.js';
import { assertUnderRoot } from './confine.js';
import { connect, type JobData, pack, QUEUE_NAME, unpack } from './connection.js';
import { isOutOfMemory, startHeartbeat } from './health.js';

/**
 * A killed worker's job goes to another within about ten seconds. Tasks run on threads, so a long one
 * never keeps its lock from being renewed. A job that outlives five workers is taken to be their killer.
 */
const STALLING = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 4 };

const FULL_SERVER_PAUSE_MS = 500;

/** A full server refuses to hand out jobs, and BullMQ would ask it again without a pause. */
class PatientWorker extends Worker<JobData, string> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<JobData, string>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (isOutOfMemory(error)) await sleep(FULL_SERVER_PAUSE_MS);
      throw error;
    }
  }
}

export interface WorkerOptions {
  queue: string;
  /** The only folder under which files are read. */
  root: string;
  workers?: number;
  log(line: string): void;
  signal: AbortSignal;
}

async function perform({ name, data }: Job<JobData>, executor: Executor, root: string): Promise<unknown> {
  if (data.version !== BUILD || !isTaskName(name)) {
    throw new GranuloError(
      `A worker running granulo ${BUILD} turned away a job from version ${data.version}. Install the same version on every machine.`,
    );
  }
  const input = unpack(data.input) as TaskInput<typeof name>;
  if (name === 'measureFiles') assertUnderRoot(input as TaskInput<'measureFiles'>, root);
  return executor.run(name, input);
}

/** Serves the queue until the signal aborts. Jobs then in hand go to other workers. */
export async function serveQueue({ queue, root, workers, log, signal }: WorkerOptions): Promise<void> {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new GranuloError(`--root ${root} is not a folder. Name the folder that holds the images.`);
  }
  const threads = Math.max(1, threadCount(workers));
  const { redis, address } = await connect(queue);
  const executor = threadExecutor(threads);
  const answer = async (job: Job<JobData>): Promise<string> => {
    const outcome = await outcomeOf(() => perform(job, executor, root));
    if (signal.aborted) await new Promise(() => undefined); // a task cut short by stopping has no answer
    if ('error' in outcome) log(outcome.error);
    return pack(outcome);
  };
  const worker = new PatientWorker(QUEUE_NAME, answer, {
    connection: redis,
    concurrency: threads,
    ...STALLING,
  });
  worker.on('error', () => undefined); // an outage is logged once, below, and the client sends lost jobs again
  const stopHeartbeat = startHeartbeat(redis);
  let online = true;
  const announce = (isOnline: boolean, line: string) => (): void => {
    if (online !== isOnline && !signal.aborted) log(line);
    online = isOnline;
  };
  redis.on('close', announce(false, `Lost the queue at ${address}; waiting for it.`));
  redis.on('ready', announce(true, `The queue at ${address} is back.`));
  log(
    `granulo ${BUILD} is serving ${address} with ${threads} ${threads === 1 ? 'thread' : 'threads'}, reading under ${resolve(root)}.`,
  );

  if (!signal.aborted) await new Promise((stop) => signal.addEventListener('abort', stop));
  stopHeartbeat();
  const closing = worker.close(true).catch(() => undefined);
  await executor.close();
  if (online) await closing;
  redis.disconnect();
}
