import type { InferredOptionTypes } from 'yargs';
import type { SessionOutcome } from '../pipeline/session.js';
import { exitStatusOf } from './exit.js';
import { interruptSignal } from './interrupt.js';
import { OPTIONS, textFlag } from './options.js';
import { MEASURE_FLAGS, settingsOf, type StageFlags } from './stage-flags.js';
import { print, printWarnings } from './terminal.js';

/** What `run` and `measure` share. */

export const INPUTS = {
  type: 'string',
  array: true,
  demandOption: true,
  describe: 'Folders, searched recursively, or files',
} as const;

export const JOB_FLAGS = {
  out: OPTIONS.out,
  pipeline: {
    ...OPTIONS.pipeline,
    describe: 'micrographs (the default), tgrain, tgrain-paper, lot-qc, or a YAML file',
  },
  ...MEASURE_FLAGS,
  review: textFlag('Corrections from `granulo review`. By default, the review.json in --out'),
  workers: OPTIONS.workers,
  queue: OPTIONS.queue,
  watch: { type: 'boolean', describe: 'Follow the inputs and keep the result current, until Ctrl-C' },
  json: OPTIONS.json,
} as const;

export type JobArguments = InferredOptionTypes<typeof JOB_FLAGS> & StageFlags & { inputs: string[] };

export async function runFolderJob(flags: JobArguments, judging: boolean): Promise<void> {
  const { inputs, out, pipeline, review, workers, queue, json = false } = flags;
  const options = {
    inputs,
    out,
    pipeline,
    review,
    workers,
    queue,
    settings: settingsOf(flags),
    signal: interruptSignal(),
  };
  const { resultLines, resultWarnings } = await import('./summary.js');
  const show = ({ result }: SessionOutcome): void => {
    printWarnings(resultWarnings(result, json));
    if (!json) print(resultLines(result, out, judging));
  };

  let last: SessionOutcome | undefined;
  if (flags.watch) {
    const { watch } = await import('../pipeline/watch.js');
    print([`Watching ${inputs.join(', ')}. Press Ctrl-C to stop.`], process.stderr);
    const onFault = (message: string): void =>
      printWarnings([`${message} The result in ${out} is not up to date. Still watching, and trying again.`]);
    await watch({ ...options, onFault }, judging, (outcome) => {
      show((last = outcome));
      printWarnings(outcome.faults);
    });
  } else {
    const [{ runOnce }, { withProgress }] = await Promise.all([
      import('../pipeline/run.js'),
      import('./progress.js'),
    ]);
    show((last = await withProgress((onProgress) => runOnce({ ...options, onProgress }, judging))));
  }
  if (!last) return;

  const [{ resultOrThrow }, { resultJson }] = await Promise.all([
    import('../pipeline/run.js'),
    import('../pipeline/output/write-result.js'),
  ]);
  if (json) for (const part of resultJson(last.result)) process.stdout.write(part);
  process.exitCode = exitStatusOf(resultOrThrow(last, out));
}
