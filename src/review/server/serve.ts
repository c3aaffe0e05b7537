import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { GranuloError } from '../../errors.js';
import { fileError } from '../../pipeline/files.js';
import { STATE_FOLDER } from '../../pipeline/output/layout.js';
import { type FolderLock, lockFolder } from '../../pipeline/output/lock.js';
import type { RunOptions } from '../../pipeline/session.js';
import { ReviewDesk } from './desk.js';
import { listen, reviewServer } from './http.js';

const TOKEN_BYTES = 24;

export interface ServeOptions extends RunOptions {
  /** By default, any that is free. */
  port?: number;
  signal: AbortSignal;
  /** Told the page's address as soon as it answers, which is before the images are measured. */
  onListening(address: string): void;
  onMeasured(): void;
}

/** Apart from a run's lock, which a review holds only while it measures or writes. */
async function lockReview(out: string): Promise<FolderLock> {
  try {
    return await lockFolder(join(out, STATE_FOLDER, 'review-locks'), out);
  } catch (error) {
    if (!(error instanceof GranuloError)) throw fileError('write', out, error);
    throw new GranuloError(
      `${out} is already under review. Use the page that is open, or stop that review with Ctrl-C.`,
    );
  }
}

/** Measures the inputs and serves the page, until the signal aborts. */
export async function serveReview({
  port = 0,
  onListening,
  onMeasured,
  ...options
}: ServeOptions): Promise<void> {
  const desk = new ReviewDesk(options);
  const commission = await desk.commission();
  const lock = await lockReview(options.out);
  const token = randomBytes(TOKEN_BYTES).toString('hex');
  const server = reviewServer(desk, token);
  try {
    onListening(`http://127.0.0.1:${await listen(server, port)}/${token}/`);
    await desk.busy('Measuring', () => desk.measure(commission));
    onMeasured();
    if (!options.signal.aborted) await once(options.signal, 'abort');
  } finally {
    server.close();
    server.closeAllConnections();
    lock.release();
  }
}
