/**
 * Every unit of parallel work, by name. A task takes one argument of plain data (typed arrays allowed) and is
 * loaded when first needed.
 */
const TASKS = {
  clusterRows: async () => (await import('../cluster-task.js')).clusterRows,
  measureFiles: async () => (await import('../measure/files.js')).measureFiles,
  generateImage: async () => (await import('../generate/image.js')).generateImage,
  measureFitImages: async () => (await import('../fit/images.js')).measureFitImages,
  chooseRobustStates: async () => (await import('../../experiments/granular/set.js')).chooseRobustStates,
  scoreGranularSets: async () => (await import('../../experiments/granular/set.js')).scoreGranularSets,
  scoreGaussianSets: async () => (await import('../../experiments/gaussian/set.js')).scoreGaussianSets,
  scorePipelineSets: async () => (await import('../../experiments/tgrain/set.js')).scorePipelineSets,
  measurePoolLots: async () => (await import('../../experiments/lots/pool.js')).measurePoolLots,
  scoreLotSets: async () => (await import('../../experiments/lots/contest.js')).scoreLotSets,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export function isTaskName(name: string): name is TaskName {
  return Object.hasOwn(TASKS, name);
}

export async function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  const task = (await TASKS[name]()) as (input: TaskInput<Name>) => Promise<TaskOutput<Name>>;
  return task(input);
}
