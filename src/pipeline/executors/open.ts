import { availableParallelism } from 'node:os';
import { GranuloError } from '../../errors.js';
import type { Executor } from './executor.js';

const MOST_THREADS = 256;

/** Where the work runs. It never changes the answer. */
export interface ExecutorOptions {
  /** Threads to use; 0 works on the calling thread. By default, one for each core. */
  workers?: number;
  /** A `redis://` or `rediss://` URL served by `granulo worker`, in place of threads. */
  queue?: string;
}

export function threadCount(workers: number | undefined): number {
  const threads = workers ?? availableParallelism();
  if (!Number.isInteger(threads) || threads < 0 || threads > MOST_THREADS) {
    throw new GranuloError(`--workers must be a whole number from 0 to ${MOST_THREADS}.`);
  }
  return threads;
}

export async function openExecutor(options: ExecutorOptions): Promise<Executor> {
  const threads = threadCount(options.workers);
  if (options.queue !== undefined) return (await import('./queue/client.js')).queueExecutor(options.queue);
  if (threads === 0) return (await import('./inline.js')).inlineExecutor();
  return (await import('./threads.js')).threadExecutor(threads);
}

export async function withExecutor<T>(
  options: ExecutorOptions,
  use: (executor: Executor) => Promise<T>,
): Promise<T> {
  const executor = await openExecutor(options);
  try {
    return await use(executor);
  } finally {
    await executor.close();
  }
}
