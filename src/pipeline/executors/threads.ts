import { Piscina } from 'piscina';
import { messageOf } from '../../errors.js';
import { packagePath } from '../../package.js';
import type { Executor } from './executor.js';
import { type TaskOutcome, TaskCrash, valueOf } from './outcome.js';
import type { TaskInput, TaskName, TaskOutput } from './tasks.js';

/** A second task waits for each thread, so that none idles while its answer is being stored. */
const TASKS_PER_THREAD = 2;
/** An idle thread then ends, which frees its memory for the writing of a large result. */
const IDLE_MS = 5000;

/** Runs tasks on a pool of threads, started with the first task. A thread that dies is replaced. */
export function threadExecutor(
  threads: number,
  entry = packagePath('dist/pipeline/executors/thread.js'),
): Executor {
  let pool: Piscina | undefined;
  let closed = false;

  function start(): Piscina {
    // The parent's flags, such as --input-type, need not suit a thread.
    const started = new Piscina({
      filename: entry,
      minThreads: 0,
      idleTimeout: IDLE_MS,
      maxThreads: threads,
      execArgv: [],
      recordTiming: false,
    });
    started.on('error', () => undefined); // a thread that dies while idle has cost no task
    return started;
  }

  return {
    concurrency: threads * TASKS_PER_THREAD,
    async run<Name extends TaskName>(name: Name, input: TaskInput<Name>) {
      if (closed) throw new Error('The thread pool is closed.');
      pool ??= start();
      let outcome: TaskOutcome<TaskOutput<Name>>;
      try {
        outcome = (await pool.run({ name, input })) as typeof outcome;
      } catch (error) {
        throw closed ? error : new TaskCrash(`its thread stopped: ${messageOf(error)}`);
      }
      return valueOf(outcome);
    },
    async close() {
      closed = true;
      await pool?.destroy();
    },
  };
}
