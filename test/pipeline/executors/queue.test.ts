import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { Queue } from 'bullmq';
import { describe, expect, it, onTestFinished } from 'vitest';
import { measure } from '../../../src/index.js';
import { connect, pack, QUEUE_NAME, unpack } from '../../../src/pipeline/executors/queue/connection.js';
import { discs, FAULTS, maskOf, patchOf, reviewOf } from '../../review/scenes.js';
import {
  folderOfSquares,
  granulo,
  squares,
  start,
  timeless,
  until,
  workspace,
} from '../../support/workspace.js';

const PASSWORD = 'hunter2-secret';
const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis) process.stderr.write('Skipped the queue tests: redis-server is not on the PATH.\n');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A server on loopback that keeps nothing over a restart. */
async function startRedis(space, port) {
  const flags = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', PASSWORD];
  const server = spawn('redis-server', flags, { cwd: space.root });
  onTestFinished(() => void server.kill('SIGKILL'));
  let log = '';
  server.stdout.on('data', (text) => (log += text));
  await until(() => log.includes('Ready to accept'));
  return server;
}

async function startWorker(space, url) {
  const worker = start(['worker', '--queue', url, '--root', 'in', '--workers', '1'], space.root);
  await until(() => worker.output.stderr.includes('is serving'));
  return worker;
}

async function setUp(files) {
  const space = workspace(files);
  const port = await freePort();
  const server = await startRedis(space, port);
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const options = { inputs: [space.at('in')], out: space.at('out'), queue: url };
  const inline = () => measure({ ...options, out: space.at('inline'), queue: undefined, workers: 0 });
  return { space, port, server, url, options, inline };
}

async function openRedis(url) {
  const { redis } = await connect(url);
  onTestFinished(() => redis.disconnect());
  return redis;
}

async function openQueue(url) {
  return new Queue(QUEUE_NAME, { connection: await openRedis(url) });
}

describe.skipIf(!hasRedis)('the queue', () => {
  it('gives the inline result though Redis restarts and forgets every job', async () => {
    const { space, port, server, url, options, inline } = await setUp(folderOfSquares('in', 200));
    const worker = await startWorker(space, url);
    let done = 0;
    const running = measure({ ...options, onProgress: (progress) => (done = progress.done) });
    await until(() => done > 0);
    server.kill('SIGKILL');
    await once(server, 'exit');
    expect(done).toBeLessThan(200);
    await startRedis(space, port);
    expect(timeless(await running)).toEqual(timeless(await inline()));
    expect(worker.output.stderr + space.text('out/result.json')).not.toContain(PASSWORD);
    worker.child.kill('SIGINT');
    expect((await worker.ended).status).toBe(0);
  });

  it('gives the inline result though a worker is killed in mid-job', async () => {
    const { space, url, options, inline } = await setUp(folderOfSquares('in', 30));
    const [doomed, queue] = await Promise.all([startWorker(space, url), openQueue(url)]);
    const running = measure(options);
    while ((await queue.getActiveCount()) === 0);
    doomed.child.kill('SIGKILL');
    await startWorker(space, url);
    expect(timeless(await running)).toEqual(timeless(await inline()));
  });

  it("applies a review's edits on the workers", async () => {
    const mask = maskOf([...discs(1), FAULTS.debris]);
    const review = reviewOf([mask, [{ kind: 'delete', grains: [patchOf(FAULTS.debris)] }]]);
    const { space, url, options } = await setUp({ 'in/a.pgm': mask, 'out/review.json': review });
    await startWorker(space, url);
    expect((await measure(options)).images[0].grainCount).toBe(20);
  });

  it('gives the inline result of an experiment', async () => {
    const { space, url } = await setUp({ 'in/a.pgm': squares(10) });
    await startWorker(space, url);
    const study = 'experiment granular --sets 3 --methods ibr,kmeans --json';
    const [queued, inline] = await Promise.all(
      [`--queue ${url}`, '--workers 0'].map((where) => granulo(`${study} ${where}`, space.root)),
    );
    expect(queued.status).toBe(0);
    expect(JSON.parse(queued.stdout)).toEqual(JSON.parse(inline.stdout));
  });

  it("refuses files outside the worker's root, and jobs of another version", async () => {
    const { space, url, options } = await setUp({ 'in/a.pgm': squares(10), 'in-private/b.pgm': squares(11) });
    await startWorker(space, url);
    await expect(measure({ ...options, inputs: [space.at('in-private')] })).rejects.toThrow(
      'outside its root',
    );
    symlinkSync(space.at('in-private/b.pgm'), space.at('in/link.pgm'));
    await expect(measure(options)).rejects.toThrow(/link\.pgm, which is outside its root/);

    const queue = await openQueue(url);
    const job = await queue.add('measureFiles', { version: '0.0.1', input: pack({ parts: [] }) });
    while (!(await job.isCompleted()));
    expect(unpack((await queue.getJob(job.id)).returnvalue).error).toContain(
      'turned away a job from version 0.0.1',
    );
  });

  it('leaves no job, answer or event behind', async () => {
    const { space, url, options } = await setUp(folderOfSquares('in', 6));
    const [redis] = await Promise.all([openRedis(url), startWorker(space, url)]);
    await measure(options);
    const bookkeeping = /^bull:granulo:(meta|id|marker|stalled|stalled-check|heartbeat)$/;
    expect((await redis.keys('*')).filter((key) => !bookkeeping.test(key))).toEqual([]);
  });

  it('frees a server that the events of earlier runs have filled', async () => {
    const { space, url, options } = await setUp({ 'in/a.pgm': squares(10) });
    const [redis] = await Promise.all([openRedis(url), startWorker(space, url)]);
    await redis.xadd('bull:granulo:events', '*', 'returnvalue', 'x'.repeat(8e6));
    await redis.config('SET', 'maxmemory', '6mb');
    expect((await measure(options)).images[0].status).toBe('ok');
  });

  it.each(['before', 'after'])('names a server that fills up %s it takes the job', async (when) => {
    const { url, options } = await setUp({ 'in/a.pgm': squares(10) });
    const [redis, queue] = await Promise.all([openRedis(url), openQueue(url)]);
    const fillUp = () => redis.config('SET', 'maxmemory', '1');
    if (when === 'before') await fillUp();
    const running = measure(options);
    if (when === 'after') {
      while ((await queue.getWaitingCount()) === 0);
      await fillUp();
    }
    await expect(running).rejects.toThrow(/127\.0\.0\.1:\d+ is full.*maxmemory/);
  });

  it('does not wait for a worker of another database', async () => {
    const { space, url, options } = await setUp({ 'in/a.pgm': squares(10) });
    await startWorker(space, `${url}/1`);
    const signal = AbortSignal.timeout(30_000); // ends what would be an endless wait
    await expect(measure({ ...options, queue: `${url}/2`, signal })).rejects.toThrow(/\/2 has no workers/);
  });

  it('sees its workers where the CLIENT command is denied', async () => {
    const { space, url, options } = await setUp({ 'in/a.pgm': squares(10) });
    const redis = await openRedis(url);
    await redis.acl('SETUSER', 'default', '-client');
    await startWorker(space, url);
    expect((await measure(options)).images[0].status).toBe('ok');
    expect(await redis.pttl('bull:granulo:heartbeat')).toBeGreaterThan(0);
  });

  it('says so when the password is wrong or there are no workers', async () => {
    const { url, options } = await setUp({ 'in/a.pgm': squares(10) });
    await expect(measure({ ...options, queue: url.replace(PASSWORD, 'wrong') })).rejects.toThrow(
      'did not accept the password',
    );
    await expect(measure(options)).rejects.toThrow(/redis:\/\/127\.0\.0\.1:\d+ has no workers/);
  });
});

it('says so when no server answers, and keeps the password to itself', async () => {
  const space = workspace({ 'in/a.pgm': squares(10) });
  const port = await freePort();
  for (const [password, message] of [
    [PASSWORD, 'Cannot reach the queue'],
    [`1/${PASSWORD}`, 'Percent-encode'],
  ]) {
    const { status, stderr } = await granulo(
      `measure in --out out --queue redis://user:${password}@127.0.0.1:${port}`,
      space.root,
    );
    expect([status, stderr.includes(message), stderr.includes(PASSWORD)]).toEqual([2, true, false]);
  }
});
