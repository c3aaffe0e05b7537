import type { TaskInput, TaskName, TaskOutput } from './tasks.js';

/** Runs tasks: plain data in, a small record out. Inline, threads and the queue give the same answers. */
export interface Executor {
  /** How many tasks are worth keeping in flight. */
  readonly concurrency: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  /** Stops at once, abandoning tasks in flight. */
  close(): Promise<void>;
}

/** Told how far a long job has come. */
export type OnProgress = (progress: { stage: string; done: number; total: number }) => void;
