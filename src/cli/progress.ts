import { SingleBar } from 'cli-progress';
import type { OnProgress } from '../pipeline/executors/executor.js';

/** Away from a terminal, a line is printed at the start and end of a stage, and this often between. */
const LINE_INTERVAL_MS = 5000;

export interface ProgressDisplay {
  onProgress: OnProgress;
  stop(): void;
}

function barDisplay(): ProgressDisplay {
  let current: { stage: string; bar: SingleBar } | undefined;
  const stop = (): void => {
    current?.bar.stop();
    current = undefined;
  };
  return {
    stop,
    onProgress({ stage, done, total }) {
      if (current?.stage !== stage) {
        stop();
        const bar = new SingleBar({
          format: `${stage} [{bar}] {value}/{total}, {eta_formatted} left`,
          barsize: 24,
          etaBuffer: 200,
          clearOnComplete: true,
          linewrap: true,
          stream: process.stderr,
        });
        bar.start(total, done);
        current = { stage, bar };
      }
      current.bar.setTotal(total);
      current.bar.update(done);
      if (done >= total) stop();
    },
  };
}

function lineDisplay(): ProgressDisplay {
  let last = { stage: '', done: 0, time: 0 };
  return {
    stop: () => undefined,
    onProgress({ stage, done, total }) {
      const due = stage !== last.stage || Date.now() - last.time >= LINE_INTERVAL_MS;
      if (!due && (done < total || done === last.done)) return;
      last = { stage, done, time: Date.now() };
      process.stderr.write(`${stage}: ${done} of ${total}\n`);
    },
  };
}

/** Progress on stderr: a bar with the time left on a terminal, and plain lines elsewhere. */
export function terminalProgress(): ProgressDisplay {
  return process.stderr.isTTY ? barDisplay() : lineDisplay();
}

export async function withProgress<T>(work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  const display = terminalProgress();
  try {
    return await work(display.onProgress);
  } finally {
    display.stop();
  }
}
