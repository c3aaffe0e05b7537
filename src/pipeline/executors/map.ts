import type { Executor } from './executor.js';
import type { TaskInput, TaskName, TaskOutput } from './tasks.js';

/** Runs one task over many inputs and yields the outputs in order, holding only a few at a time. */
export async function* mapTasks<Name extends TaskName>(
  executor: Executor,
  name: Name,
  inputs: Iterable<TaskInput<Name>>,
): AsyncGenerator<TaskOutput<Name>> {
  const inFlight: Promise<TaskOutput<Name>>[] = [];
  for (const input of inputs) {
    const output = executor.run(name, input);
    output.catch(() => undefined); // its failure is thrown when its turn comes
    inFlight.push(output);
    if (inFlight.length > executor.concurrency) yield await inFlight.splice(0, 1)[0];
  }
  for (const output of inFlight) yield await output;
}
