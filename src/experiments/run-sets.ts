import { mapTasks } from '../pipeline/executors/map.js';
import type { TaskInput, TaskName, TaskOutput } from '../pipeline/executors/tasks.js';
import type { StudyOptions } from './study.js';

type ElementOf<List> = List extends readonly (infer Element)[] ? Element : never;

export interface SetPlan<Name extends TaskName> {
  /** Shown beside the progress bar. */
  stage: string;
  /** A task that returns an array with an element for each set. */
  task: Name;
  count: number;
  /** Sets for each task: enough to outweigh the cost of sending it. */
  batch: number;
  /** The task's input for these set numbers. The task seeds each set by its number. */
  input(sets: number[]): TaskInput<Name>;
}

/** Runs sets 0 to `count` − 1 on the executor, with progress, and returns their outcomes in order. */
export async function runSets<Name extends TaskName>(
  { executor, onProgress }: Pick<StudyOptions, 'executor' | 'onProgress'>,
  { stage, task, count, batch, input }: SetPlan<Name>,
): Promise<ElementOf<TaskOutput<Name>>[]> {
  function* inputs(): Generator<TaskInput<Name>> {
    for (let first = 0; first < count; first += batch) {
      yield input(Array.from({ length: Math.min(batch, count - first) }, (_, i) => first + i));
    }
  }
  const outcomes: ElementOf<TaskOutput<Name>>[] = [];
  onProgress({ stage, done: 0, total: count });
  for await (const output of mapTasks(executor, task, inputs())) {
    outcomes.push(...(output as ElementOf<TaskOutput<Name>>[]));
    onProgress({ stage, done: outcomes.length, total: count });
  }
  return outcomes;
}
