import type { CommandModule, InferredOptionTypes } from 'yargs';
import { GranuloError } from '../../errors.js';
import { INPUTS, JOB_FLAGS } from '../folder-job.js';
import { interruptSignal } from '../interrupt.js';
import { OPTIONS, textFlag, wholeNumberFlag } from '../options.js';
import { MEASURE_FLAGS, settingsOf } from '../stage-flags.js';
import { print } from '../terminal.js';

const HIGHEST_PORT = 65_535;

const FLAGS = {
  out: OPTIONS.out,
  pipeline: JOB_FLAGS.pipeline,
  port: wholeNumberFlag('port', 'The port of the page. By default, any that is free'),
  open: { type: 'boolean', describe: 'With --no-open, only print the address of the page' },
  operator: textFlag('Who is reviewing. By default, the page asks'),
  review: textFlag('The file that holds the corrections. By default, review.json in --out'),
  ...MEASURE_FLAGS,
  grains: { ...MEASURE_FLAGS.grains, hidden: true },
  seed: OPTIONS.seed,
  workers: OPTIONS.workers,
  queue: OPTIONS.queue,
} as const;

type ReviewArguments = InferredOptionTypes<typeof FLAGS> & { inputs: string[] };

async function review(flags: ReviewArguments): Promise<void> {
  const { inputs, out, pipeline, port, workers, queue, open = true } = flags;
  if (port !== undefined && port > HIGHEST_PORT)
    throw new GranuloError(`--port takes a number up to ${HIGHEST_PORT}.`);
  const signal = interruptSignal();
  const [{ serveReview }, { withProgress }, { openInBrowser }] = await Promise.all([
    import('../../review/server/serve.js'),
    import('../progress.js'),
    import('../browser.js'),
  ]);
  const say = (line: string): void => print([line], process.stderr);
  await withProgress((onProgress) =>
    serveReview({
      ...{ inputs, out, pipeline, port, workers, queue, signal, onProgress },
      review: flags.review,
      settings: settingsOf(flags),
      onListening(address) {
        print([address]);
        if (open)
          openInBrowser(address, () =>
            say('No browser could be opened. Paste the address above into one on this machine.'),
          );
      },
      onMeasured: () =>
        say(
          'The review is ready at the address above. Each change is saved as you make it. Press Ctrl-C to stop.',
        ),
    }),
  );
}

export const reviewCommand: CommandModule<object, ReviewArguments> = {
  command: 'review <inputs..>',
  describe: 'See and correct the outlines in a browser, and write the report',
  builder: (yargs) =>
    yargs
      .positional('inputs', INPUTS)
      .options(FLAGS)
      .example('$0 review lots/ --out qc', 'Measure, and open the page')
      .example('$0 review lots/ --pipeline spec.yaml --out qc', "Under your laboratory's specification"),
  handler: review,
};
