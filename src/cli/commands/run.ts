import type { CommandModule } from 'yargs';
import { INPUTS, JOB_FLAGS, type JobArguments, runFolderJob } from '../folder-job.js';
import { OPTIONS } from '../options.js';
import { CLUSTER_FLAGS, REPORT_FLAGS } from '../stage-flags.js';

export const runCommand: CommandModule<object, JobArguments> = {
  command: 'run <inputs..>',
  describe: 'Measure, cluster, judge and report on images',
  builder: (yargs) =>
    yargs
      .positional('inputs', INPUTS)
      .options({ ...JOB_FLAGS, ...CLUSTER_FLAGS, ...REPORT_FLAGS, seed: OPTIONS.seed })
      .option('reference', {
        type: 'string',
        array: true,
        requiresArg: true,
        describe: 'A stored result.json to compare with; repeat it for control charts',
      })
      .group(Object.keys(JOB_FLAGS), 'Measuring:')
      .group([...Object.keys(CLUSTER_FLAGS), 'seed'], 'Clustering:')
      .group(['reference', ...Object.keys(REPORT_FLAGS).filter((flag) => !(flag in JOB_FLAGS))], 'Report:')
      .example('$0 run micrographs/ --out results', 'Any images, with no settings')
      .example(
        '$0 run lots/ --pipeline spec.yaml --pdf --out qc',
        'Judge each subfolder against a specification',
      )
      .example('$0 run set --pipeline tgrain --sizes 5,5 --out t', 'Two groups of known sizes'),
  handler: (flags) => runFolderJob(flags, true),
};
