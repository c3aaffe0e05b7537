import { deserialize, serialize } from 'node:v8';
import { Redis } from 'ioredis';
import { GranuloError, messageOf } from '../../../errors.js';

export const QUEUE_NAME = 'granulo';
const CONNECT_TIMEOUT_MS = 5000;
const RECONNECT_MS = 500;

/** What a job carries besides its task's name. */
export interface JobData {
  version: string;
  input: string;
}

/** Redis holds text, and JSON would lose typed arrays and NaN. */
export function pack(value: unknown): string {
  return serialize(value).toString('base64');
}

export function unpack(text: string): unknown {
  return deserialize(Buffer.from(text, 'base64'));
}

export interface Connection {
  redis: Redis;
  /** The server's address without user, password or query: the only form that may be shown. */
  address: string;
}

function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  // An unescaped / ? or # in a password moves part of it into the host and path, so such a URL is not echoed.
  const wellFormed =
    parsed?.host && /^(\/\d*)?$/.test(parsed.pathname) && !`${parsed.search}${parsed.hash}`.includes('@');
  if (wellFormed && /^rediss?:$/.test(parsed.protocol) && !/%(?![0-9a-f]{2})/i.test(url)) {
    return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  }
  throw new GranuloError(
    '--queue takes a URL such as redis://host:6379. Percent-encode any password in it, or put the password in GRANULO_QUEUE_PASSWORD.',
  );
}

/** Fails at once if the server does not answer now; afterwards, reconnects for as long as it takes. */
export async function connect(url: string): Promise<Connection> {
  const address = addressOf(url);
  let connected = false;
  let cause: unknown;
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: CONNECT_TIMEOUT_MS,
    maxRetriesPerRequest: null,
    retryStrategy: () => (connected ? RECONNECT_MS : null),
    ...(process.env.GRANULO_QUEUE_PASSWORD &&
      !new URL(url).password && { password: process.env.GRANULO_QUEUE_PASSWORD }),
  });
  redis.on('error', (error) => (cause ??= error));
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('no answer')), CONNECT_TIMEOUT_MS);
  });
  try {
    await Promise.race([redis.connect().then(() => redis.ping()), silence]);
  } catch (error) {
    redis.disconnect();
    const reason = messageOf(cause ?? error);
    throw new GranuloError(
      /NOAUTH|WRONGPASS|AUTH/.test(reason)
        ? `The queue at ${address} did not accept the password. Give the right one in the URL, or in GRANULO_QUEUE_PASSWORD.`
        : `Cannot reach the queue at ${address} (${reason || 'connection refused'}). Check that Redis is running there, or leave out --queue to use threads.`,
    );
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { redis, address };
}
