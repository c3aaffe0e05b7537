import { messageOf } from '../../../errors.js';
import { isOutOfMemory } from './health.js';

/** Seconds to wait for a first worker, for workers to come back, for the server to come back, and for room on it. */
const PATIENCE = { firstWorker: 10, workers: 60, server: 60, room: 10 };

/** Decides when a run has waited long enough, and on what. */
export class Watchdog {
  readonly #address: string;
  readonly #seconds = { sinceServer: 0, sinceWorker: 0, full: 0 };
  #isFull = false;
  #workerSeen = false;
  #lastFault = '';

  constructor(address: string) {
    this.#address = address;
  }

  sawServer(): void {
    this.#seconds.sinceServer = 0;
    this.#isFull = false;
  }

  sawFault(error: unknown): void {
    this.#isFull = isOutOfMemory(error);
    if (this.#isFull) this.#seconds.sinceServer = 0;
    else this.#lastFault = ` (${messageOf(error)})`;
  }

  sawWorker(): void {
    this.#workerSeen = true;
    this.#seconds.sinceWorker = 0;
  }

  /** A server may be full of this run's own answers, and taking one makes room. */
  sawAnswer(): void {
    this.sawWorker();
    this.#seconds.full = 0;
  }

  /** Counts one second of waiting. Returns the reason to give up, or null. */
  tick(isConnected: boolean): string | null {
    const seconds = this.#seconds;
    const queue = `The queue at ${this.#address}`;
    if (++seconds.sinceServer > PATIENCE.server)
      return `${queue} has not answered for ${PATIENCE.server} s${this.#lastFault}. Start Redis and run again.`;
    if (!isConnected) return null;
    if (this.#isFull) {
      if (++seconds.full <= PATIENCE.room) return null;
      return `${queue} is full: Redis has reached its maxmemory. Raise that limit or free some memory there, and run again.`;
    }
    seconds.full = 0;
    if (++seconds.sinceWorker <= (this.#workerSeen ? PATIENCE.workers : PATIENCE.firstWorker)) return null;
    return `${queue} has no workers. Start one with "granulo worker --queue URL --root FOLDER", on the same server and database, and run again.`;
  }
}
