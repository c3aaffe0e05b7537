import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { messageOf } from '../../../errors.js';
import { BUILD } from '../../../package.js';
import type { Executor } from '../executor.js';
import { type TaskOutcome, valueOf } from '../outcome.js';
import type { TaskInput, TaskName, TaskOutput } from '../tasks.js';
import { connect, type Connection, type JobData, pack, QUEUE_NAME, unpack } from './connection.js';

/** Jobs on the queue at once: enough for a hundred threads, few enough to bound the server's memory. */
const JOBS_IN_FLIGHT = 128;
const POLL_MS = 100;
/** Seconds to wait for a first worker, for workers to come back, and for the server to come back. */
const PATIENCE = { firstWorker: 10, workers: 60, server: 60 };
/** Answers that a killed run never collected are dropped after this long. */
const KEEP = { age: 3600 };

interface Pending {
  name: TaskName;
  data: JobData;
  settle(outcome: TaskOutcome<unknown>): void;
}

/**
 * Polls for each job instead of listening for events, and adds again any job that the server no longer has.
 * So nothing depends on what Redis kept over a restart, and each answer is taken exactly once.
 */
class QueueExecutor implements Executor {
  readonly concurrency = JOBS_IN_FLIGHT;
  readonly #connection: Connection;
  readonly #queue: Queue<JobData, string>;
  readonly #pending = new Map<string, Pending>();
  readonly #watchdog = setInterval(() => this.#tick(), 1000);
  readonly #seconds = { sinceServer: 0, sinceWorker: 0 };
  #workerSeen = false;
  #lastFault = '';
  #closed = false;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#queue = new Queue<JobData, string>(QUEUE_NAME, { connection: connection.redis });
    this.#queue.on('error', () => undefined); // the watchdog decides when to give up
    void this.#poll();
  }

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const outcome = await new Promise<TaskOutcome<unknown>>((settle) => {
      this.#pending.set(randomUUID(), { name, data: { version: BUILD, input: pack(input) }, settle });
    });
    return valueOf(outcome) as TaskOutput<Name>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#watchdog);
    const withdrawn = Promise.allSettled([...this.#pending.keys()].map((id) => this.#queue.remove(id)));
    await Promise.race([withdrawn, sleep(1000, null, { ref: false })]);
    this.#connection.redis.disconnect();
  }

  async #poll(): Promise<void> {
    while (!this.#closed) {
      try {
        if (this.#pending.size > 0) await this.#sweep();
        this.#seconds.sinceServer = 0;
      } catch (error) {
        this.#lastFault = ` (${messageOf(error)})`;
      }
      await sleep(POLL_MS);
    }
  }

  async #sweep(): Promise<void> {
    const checks = await Promise.allSettled(
      [...this.#pending].map(([id, pending]) => this.#check(id, pending)),
    );
    for (const check of checks) if (check.status === 'rejected') throw check.reason;
    if (this.#seconds.sinceWorker > 0 && (await this.#queue.getWorkersCount()) > 0) this.#sawWorker();
  }

  async #check(id: string, { name, data, settle }: Pending): Promise<void> {
    const job = await this.#queue.getJob(id);
    if (this.#closed) return;
    if (!job) {
      await this.#queue.add(name, data, { jobId: id, removeOnComplete: KEEP, removeOnFail: KEEP });
    } else if (job.finishedOn) {
      const outcome = job.returnvalue
        ? (unpack(job.returnvalue) as TaskOutcome<unknown>)
        : { error: `every worker that took it stopped: ${job.failedReason}`, usersFault: false };
      this.#pending.delete(id);
      this.#sawWorker();
      settle(outcome);
      await job.remove();
    }
  }

  #sawWorker(): void {
    this.#workerSeen = true;
    this.#seconds.sinceWorker = 0;
  }

  #tick(): void {
    const { address, redis } = this.#connection;
    if (this.#pending.size === 0) return;
    if (++this.#seconds.sinceServer > PATIENCE.server) {
      this.#giveUp(
        `The queue at ${address} has not answered for ${PATIENCE.server} s${this.#lastFault}. Start Redis and run again.`,
      );
    } else if (
      redis.status === 'ready' &&
      ++this.#seconds.sinceWorker > (this.#workerSeen ? PATIENCE.workers : PATIENCE.firstWorker)
    ) {
      this.#giveUp(
        `The queue at ${address} has no workers. Start one with "granulo worker --queue URL --root FOLDER", and run again.`,
      );
    }
  }

  #giveUp(error: string): void {
    for (const { settle } of this.#pending.values()) settle({ error, usersFault: true });
  }
}

export async function queueExecutor(url: string): Promise<Executor> {
  return new QueueExecutor(await connect(url));
}
