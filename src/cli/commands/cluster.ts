import type { CommandModule } from 'yargs';
import { OPTIONS } from '../options.js';
import { CLUSTER_FLAGS, settingsOf, type StageFlags } from '../stage-flags.js';
import { print, printWarnings } from '../terminal.js';

/** There is no output folder to look in, so more names are shown than after a run. */
const NAMES_SHOWN = 50;

export const clusterCommand: CommandModule<
  object,
  StageFlags & { table: string; pipeline?: string; json?: boolean }
> = {
  command: 'cluster <table>',
  describe: 'Cluster the rows of a table of features',
  builder: (yargs) =>
    yargs
      .positional('table', {
        type: 'string',
        demandOption: true,
        describe: 'A CSV or TSV file, such as images.csv, or a result.json',
      })
      .options({ ...CLUSTER_FLAGS, pipeline: OPTIONS.pipeline, seed: OPTIONS.seed, json: OPTIONS.json })
      .example('$0 cluster results/images.csv', 'Find how many groups there are')
      .example('$0 cluster x.csv --model tgrain-paper --sizes 5,5', "The paper's model")
      .example('$0 cluster lab.csv --columns width,mass --json', 'Chosen columns, for a script'),
  async handler(flags) {
    const { cluster } = await import('../../pipeline/cluster.js');
    const { clusteringLines, clusteringWarnings } = await import('../summary.js');
    const { table, pipeline, json = false } = flags;
    const clustering = await cluster({ table, pipeline, settings: settingsOf(flags) });
    printWarnings(clusteringWarnings(clustering, json));
    if (json) process.stdout.write(`${JSON.stringify(clustering)}\n`);
    else print([`Features: ${clustering.features.join(', ')}`, ...clusteringLines(clustering, NAMES_SHOWN)]);
  },
};
