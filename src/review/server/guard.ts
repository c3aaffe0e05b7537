/** Keeps everything but the page that was opened from the printed address away from the review. */
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { LIMITS } from '../../limits.js';

/** A request that is turned away, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * Gives what follows the token in a request's path. The Host is checked because another site's name can be made to
 * point at this machine, and the Origin because any site can have a browser send a request here.
 */
export function admit({ headers, url = '', socket }: IncomingMessage, token: string): string {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? '')) throw new Refusal(403, 'This review answers only at 127.0.0.1.');
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    throw new Refusal(403, 'This review answers only its own page.');
  const [, given = '', rest = ''] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  if (isToken(given, token)) return rest;
  throw new Refusal(
    403,
    'This is not the address of the review that is running. Use the whole address that "granulo review" printed last.',
  );
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (request.headers['content-type'] !== 'application/json')
    throw new Refusal(415, 'The request must be JSON.');
  const tooLarge = new Refusal(413, 'That is too much for one change. Do it in parts.');
  if (Number(request.headers['content-length']) > LIMITS.reviewRequestBytes) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.reviewRequestBytes) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString('utf8'));
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
}
