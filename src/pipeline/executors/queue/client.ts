import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { BUILD } from '../../../package.js';
import type { Executor } from '../executor.js';
import { type TaskOutcome, valueOf } from '../outcome.js';
import type { TaskInput, TaskName, TaskOutput } from '../tasks.js';
import { connect, type Connection, type JobData, pack, QUEUE_NAME, unpack } from './connection.js';
import { assertRoom, hasWorkers } from './health.js';
import { Watchdog } from './watchdog.js';

/** Jobs on the queue at once: enough for a hundred threads, few enough to bound the server's memory. */
const JOBS_IN_FLIGHT = 128;
const POLL_MS = 100;
/** Answers that a killed run never collected are dropped after this many seconds. */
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
  readonly #watchdog: Watchdog;
  readonly #ticker = setInterval(() => this.#tick(), 1000);
  #closed = false;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#watchdog = new Watchdog(connection.address);
    this.#queue = new Queue<JobData, string>(QUEUE_NAME, {
      connection: connection.redis,
      streams: { events: { maxLen: 0 } },
    });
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
    clearInterval(this.#ticker);
    const withdrawn = Promise.allSettled([...this.#pending.keys()].map((id) => this.#queue.remove(id)));
    const cleared = withdrawn.then(() => this.#dropEvents()).catch(() => undefined);
    await Promise.race([cleared, sleep(1000, null, { ref: false })]);
    this.#connection.redis.disconnect();
  }

  /** Clears what earlier runs left. It needs no room, so it also frees a server that they have filled. */
  async #tidy(): Promise<void> {
    await this.#dropEvents();
    for (const state of ['completed', 'failed'] as const) await this.#queue.clean(KEEP.age * 1000, 0, state);
  }

  /** BullMQ copies each answer into a stream of events that nobody reads, and that outlives the job. */
  async #dropEvents(): Promise<void> {
    await this.#connection.redis.del(this.#queue.keys.events);
  }

  async #poll(): Promise<void> {
    await this.#tidy().catch((error) => this.#watchdog.sawFault(error));
    while (!this.#closed) {
      try {
        if (this.#pending.size > 0) await this.#sweep();
        this.#watchdog.sawServer();
      } catch (error) {
        this.#watchdog.sawFault(error);
      }
      await sleep(POLL_MS);
    }
  }

  async #sweep(): Promise<void> {
    const { redis } = this.#connection;
    const checks = await Promise.allSettled(
      [...this.#pending].map(([id, pending]) => this.#check(id, pending)),
    );
    await this.#dropEvents();
    for (const check of checks) if (check.status === 'rejected') throw check.reason;
    if (await hasWorkers(redis)) this.#watchdog.sawWorker();
    else await assertRoom(redis);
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
      await job.remove(); // first, since the run may end as soon as it has the answer
      this.#pending.delete(id);
      this.#watchdog.sawAnswer();
      settle(outcome);
    }
  }

  #tick(): void {
    if (this.#pending.size === 0) return;
    const error = this.#watchdog.tick(this.#connection.redis.status === 'ready');
    if (error) for (const { settle } of this.#pending.values()) settle({ error, usersFault: true });
  }
}

export async function queueExecutor(url: string): Promise<Executor> {
  return new QueueExecutor(await connect(url));
}
