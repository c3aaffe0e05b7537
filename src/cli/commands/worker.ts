import type { CommandModule } from 'yargs';
import { interruptSignal } from '../interrupt.js';
import { OPTIONS, textFlag } from '../options.js';
import { print } from '../terminal.js';

export const workerCommand: CommandModule<object, { queue: string; root?: string; workers?: number }> = {
  command: 'worker',
  describe: 'Serve a queue, so that runs and experiments spread over machines',
  builder: (yargs) =>
    yargs
      .options({
        queue: { ...textFlag('The redis:// URL of the queue'), demandOption: true },
        root: textFlag('The only folder under which images are read. By default, the current one'),
        workers: { ...OPTIONS.workers, describe: 'Threads to use. By default, one for each core' },
      })
      .example('$0 worker --queue redis://lab-pc --root /mnt/sem', 'Measure images under /mnt/sem'),
  async handler({ queue, root = '.', workers }) {
    const signal = interruptSignal();
    const { serveQueue } = await import('../../pipeline/executors/queue/worker.js');
    await serveQueue({ queue, root, workers, signal, log: (line) => print([line], process.stderr) });
    process.exit(); // BullMQ may still be waiting for a server that has gone
  },
};
