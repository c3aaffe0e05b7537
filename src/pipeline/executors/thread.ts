import { type TaskOutcome, outcomeOf } from './outcome.js';
import { runTask, type TaskInput, type TaskName } from './tasks.js';

/** What each thread of the pool runs. */
export default function serve(job: {
  name: TaskName;
  input: TaskInput<TaskName>;
}): Promise<TaskOutcome<unknown>> {
  return outcomeOf(() => runTask(job.name, job.input));
}
