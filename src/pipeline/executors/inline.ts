import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Executor } from './executor.js';
import { outcomeOf, valueOf } from './outcome.js';
import { runTask, type TaskInput, type TaskName, type TaskOutput } from './tasks.js';

/** Runs tasks one at a time on the calling thread. */
export function inlineExecutor(): Executor {
  const inTurn = pLimit(1);
  return {
    concurrency: 1,
    run: <Name extends TaskName>(name: Name, input: TaskInput<Name>) =>
      inTurn(async (): Promise<TaskOutput<Name>> => {
        await setImmediate(); // lets signals and the progress bar through between tasks
        return valueOf<TaskOutput<Name>>(await outcomeOf(() => runTask(name, input)));
      }),
    close: async () => inTurn.clearQueue(),
  };
}
