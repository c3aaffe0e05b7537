/** The server: the page's own files, this run's report, and the requests of the page. No path comes from a request. */
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { GranuloError, messageOf } from '../../errors.js';
import { packagePath } from '../../package.js';
import { errorCode, fileError } from '../../pipeline/files.js';
import { wrapParcel } from '../protocol/parcel.js';
import { type RequestName, REQUESTS } from '../protocol/requests.js';
import type { ReviewDesk } from './desk.js';
import { admit, readJson, Refusal } from './guard.js';
import { type Handlers, handlersOf } from './handlers.js';

const HTML = 'text/html; charset=utf-8';
const PAGE_FILES = new Map([
  ['', { file: 'index.html', type: HTML }],
  ['page.js', { file: 'page.js', type: 'text/javascript; charset=utf-8' }],
  ['page.css', { file: 'page.css', type: 'text/css; charset=utf-8' }],
]);
const REPORT_FILES = new Map([
  ['report.html', HTML],
  ['report.pdf', 'application/pdf'],
]);
const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cross-origin-resource-policy': 'same-origin',
};

interface Reply {
  type: string;
  body: Uint8Array[];
  policy?: string;
}

async function fileReply(name: string, desk: ReviewDesk): Promise<Reply> {
  const [own, reportType] = [PAGE_FILES.get(name), desk.reported && REPORT_FILES.get(name)];
  const path = own ? packagePath(`dist/review/site/${own.file}`) : reportType && join(desk.options.out, name);
  if (!path) throw new Refusal(404, 'There is no such page in this review.');
  const bytes = await readFile(path).catch((error: unknown) =>
    Promise.reject(fileError('read', path, error)),
  );
  // The report brings its own policy.
  return { type: own?.type ?? reportType ?? '', body: [bytes], policy: own && PAGE_POLICY };
}

async function answer(name: string, request: IncomingMessage, handlers: Handlers): Promise<Reply> {
  if (!Object.hasOwn(REQUESTS, name)) throw new Refusal(404, 'There is no such request.');
  const parsed = REQUESTS[name as RequestName].safeParse(await readJson(request));
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new Refusal(400, `The request is not valid (${path.join('.')}: ${message}).`);
  }
  const value = await handlers[name as RequestName](parsed.data as never);
  return { type: 'application/octet-stream', body: wrapParcel(value) };
}

function send(response: ServerResponse, status: number, { type, body, policy }: Reply): void {
  response.writeHead(status, {
    ...HEADERS,
    'content-type': type,
    'content-length': body.reduce((length, piece) => length + piece.length, 0),
    ...(policy && { 'content-security-policy': policy }),
  });
  for (const piece of body) response.write(piece);
  response.end();
}

export function reviewServer(desk: ReviewDesk, token: string): Server {
  const handlers = handlersOf(desk);
  // An idle connection stays open, or one could be closed just as a change is sent on it.
  return createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    try {
      const name = admit(request, token);
      if (request.method !== 'GET' && request.method !== 'POST')
        throw new Refusal(405, 'Only GET and POST are answered.');
      send(
        response,
        200,
        await (request.method === 'GET' ? fileReply(name, desk) : answer(name, request, handlers)),
      );
    } catch (error) {
      const status = error instanceof Refusal ? error.status : error instanceof GranuloError ? 409 : 500;
      const text = status === 500 ? `${messageOf(error)} This is a fault in granulo.` : messageOf(error);
      request.resume();
      send(response, status, { type: 'text/plain; charset=utf-8', body: [Buffer.from(text)] });
    }
  });
}

/** On the loopback interface alone. Port 0 is any that is free. */
export function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) => {
      const causes: Record<string, string> = {
        EADDRINUSE: 'another program is using it',
        EACCES: 'permission is denied',
      };
      const cause = causes[errorCode(error) ?? ''] ?? messageOf(error);
      reject(
        new GranuloError(
          `Cannot use port ${port}: ${cause}. Choose another --port, or leave it out to take a free one.`,
        ),
      );
    });
    server.listen(port, '127.0.0.1', () => resolve((server.address() as { port: number }).port));
  });
}
