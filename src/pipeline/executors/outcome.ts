import { GranuloError, messageOf } from '../../errors.js';

/** How a task ended, as plain data: an error's class does not survive the trip between threads or machines. */
export type TaskOutcome<T> = { value: T } | { error: string; usersFault: boolean };

/** A task threw something unforeseen, or took its thread with it. */
export class TaskCrash extends Error {
  override readonly name = 'TaskCrash';
}

export async function outcomeOf<T>(work: () => Promise<T>): Promise<TaskOutcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: messageOf(error), usersFault: error instanceof GranuloError };
  }
}

export function valueOf<T>(outcome: TaskOutcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw outcome.usersFault ? new GranuloError(outcome.error) : new TaskCrash(outcome.error);
}
