import type { CommandModule } from 'yargs';
import { INPUTS, JOB_FLAGS, type JobArguments, runFolderJob } from '../folder-job.js';

export const measureCommand: CommandModule<object, JobArguments> = {
  command: 'measure <inputs..>',
  describe: 'Measure images, with no clustering or report',
  builder: (yargs) =>
    yargs
      .positional('inputs', INPUTS)
      .options(JOB_FLAGS)
      .example('$0 measure sem/ --pixel-size 2.5nm --out sizes', 'Sizes in nm')
      .example('$0 measure sem/ --labels --out sizes', 'Also a label image for each'),
  handler: (flags) => runFolderJob(flags, false),
};
