#!/usr/bin/env node
import yargs from 'yargs';
import { GranuloError, messageOf } from '../errors.js';
import { VERSION } from '../package.js';
import { clusterCommand } from './commands/cluster.js';
import { experimentCommand } from './commands/experiment.js';
import { fitCommand } from './commands/fit.js';
import { generateCommand } from './commands/generate.js';
import { measureCommand } from './commands/measure.js';
import { reportCommand } from './commands/report.js';
import { reviewCommand } from './commands/review.js';
import { runCommand } from './commands/run.js';
import { workerCommand } from './commands/worker.js';
import { EXIT } from './exit.js';
import { interrupted } from './interrupt.js';
import { printError } from './terminal.js';

const HELP_WIDTH = 110;

/** yargs quotes the arguments that it refuses, and one may be a queue's URL. */
function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/)\S*@/g, '$1');
}

const parser = yargs(process.argv.slice(2))
  .scriptName('granulo')
  .locale('en')
  .usage('Measure the grains in micrographs, group the images, and write a QC report.\n\nUsage: $0 <command>')
  .middleware(async () => (await import('./compiler.js')).spareCompiler())
  .command(runCommand)
  .command(reviewCommand)
  .command(measureCommand)
  .command(generateCommand)
  .command(clusterCommand)
  .command(fitCommand)
  .command(reportCommand)
  .command(experimentCommand)
  .command(workerCommand)
  .example('$0 run micrographs/ --out results', 'The main job')
  .epilogue(
    'Exit status: 0 done; 1 a lot did not pass; 2 could not run; 3 some images could not be measured.',
  )
  .parserConfiguration({ 'parse-positional-numbers': false, 'greedy-arrays': false })
  .usageConfiguration({ 'hide-types': true })
  .demandCommand(1, 'Name a command')
  .strict()
  .recommendCommands()
  .version(VERSION)
  .alias('help', 'h')
  .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
  .fail((message, error) => {
    if (error && error.name !== 'YError') throw error;
    throw new GranuloError(
      `${message.replace(/([^.?])$/, '$1.')} See "granulo --help", or --help after a command.`,
    );
  });

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await parser.parseAsync();
} catch (error) {
  if (interrupted()) {
    printError('Stopped. Run the same command again to go on from here.');
    process.exit(EXIT.interrupted);
  }
  const advice = 'This is a fault in granulo; set GRANULO_DEBUG=1 to see where it arose.';
  printError(
    withoutPasswords(error instanceof GranuloError ? error.message : `${messageOf(error)}\n${advice}`),
  );
  if (process.env.GRANULO_DEBUG && error instanceof Error) printError(withoutPasswords(error.stack ?? ''));
  process.exitCode = EXIT.couldNotRun;
}
