/** Whether a queue has workers, and whether its server has room. Both use plain keys, in the queue's own database. */
import type { Redis } from 'ioredis';
import { messageOf } from '../../../errors.js';
import { QUEUE_NAME } from './connection.js';

/** Beside BullMQ's keys, so that an account which may use those may use these. */
const HEARTBEAT_KEY = `bull:${QUEUE_NAME}:heartbeat`;
const PROBE_KEY = `bull:${QUEUE_NAME}:probe`;
const BEAT_MS = 1000;
/** The server lets the key lapse, so no two clocks are compared. */
const LAPSE_MS = 5000;

/** Says that a worker is serving, until the returned function is called. */
export function startHeartbeat(redis: Redis): () => void {
  const beat = (): void => {
    // A run finds out for itself that the server is full or gone.
    if (redis.status === 'ready') redis.set(HEARTBEAT_KEY, '', 'PX', LAPSE_MS).catch(() => undefined);
  };
  beat();
  const timer = setInterval(beat, BEAT_MS);
  return () => clearInterval(timer);
}

export async function hasWorkers(redis: Redis): Promise<boolean> {
  return (await redis.exists(HEARTBEAT_KEY)) > 0;
}

export function isOutOfMemory(error: unknown): boolean {
  return /\bOOM\b/.test(messageOf(error));
}

/** Throws if the server is full. It then refuses heartbeats too, and its workers would seem to have gone. */
export async function assertRoom(redis: Redis): Promise<void> {
  await redis.set(PROBE_KEY, '', 'XX'); // XX: nothing is ever stored
}
