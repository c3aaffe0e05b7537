import type { Argv, CommandModule } from 'yargs';
import type { ExperimentOptions } from '../../experiments/experiment.js';
import { STUDIES, type StudyName } from '../../experiments/registry.js';
import { OPTIONS, parsedFlag, textFlag, wholeNumberFlag } from '../options.js';

type ExperimentArguments = ExperimentOptions & { study: StudyName; out?: string; json?: boolean };

function builder(yargs: Argv): Argv<ExperimentArguments> {
  const { seed, workers, queue, json } = OPTIONS;
  return yargs
    .positional('study', {
      choices: Object.keys(STUDIES) as StudyName[],
      demandOption: true,
      describe: Object.entries(STUDIES)
        .map(([name, { describe }]) => `${name}: ${describe}`)
        .join('\n'),
    })
    .options({
      out: {
        ...OPTIONS.out,
        demandOption: false,
        describe: 'The folder for the tables, CSV files and plots',
      },
      full: { type: 'boolean', describe: 'Run at full size, which takes minutes. By default, a quick look' },
      sets: wholeNumberFlag('sets', 'Sets for each condition, in place of the quick or full number'),
      methods: parsedFlag('Only these methods, such as ibr,kmeans', (text) =>
        text.split(',').map((name) => name.trim()),
      ),
      images: textFlag('For lots: a folder of sets of real images, each with images/ and truth/'),
      seed,
      workers,
      queue,
      json,
    })
    .example('$0 experiment granular --out study', "A quick look at the paper's image experiment")
    .example('$0 experiment granular --full --methods ibr,kmeans', 'Two of its columns at full size')
    .example(
      '$0 experiment gaussian --sets 50 --out study',
      'The Gaussian study, with 50 sets for each n and d',
    );
}

export const experimentCommand: CommandModule<object, ExperimentArguments> = {
  command: 'experiment <study>',
  describe: 'Run a Monte Carlo study of the clusterers',
  builder,
  async handler({ study, out, json, full, sets, methods, images, seed, workers, queue }) {
    const { runExperiment } = await import('../../experiments/experiment.js');
    const { formatReport, writeExperiment } = await import('../../experiments/output.js');
    const { withProgress } = await import('../progress.js');
    const run = (): ReturnType<typeof runExperiment> =>
      withProgress((onProgress) =>
        runExperiment(study, { full, sets, methods, images, seed, workers, queue, onProgress }),
      );
    const { result, report } = await (out === undefined ? run() : writeExperiment(out, study, run));
    if (json) return void process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
    const closing =
      out === undefined
        ? 'Add --out DIR for CSV files and plots.'
        : `Tables, CSV files and plots are in ${out}`;
    process.stdout.write(`${formatReport(report)}\n${closing}\n`);
  },
};
