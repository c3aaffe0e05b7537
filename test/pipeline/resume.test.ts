import { existsSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { measure, run } from '../../src/index.js';
import { threadExecutor } from '../../src/pipeline/executors/threads.js';
import { findInputs } from '../../src/pipeline/inputs/find.js';
import { loadPipeline } from '../../src/pipeline/settings/load.js';
import { measureSet } from '../../src/pipeline/measure/set.js';
import { watch } from '../../src/pipeline/watch.js';
import {
  folderOfSquares,
  granulo,
  squares,
  start,
  timeless,
  until,
  workspace,
} from '../support/workspace.js';

const options = (space, more = {}) => ({
  inputs: [space.at('in')],
  out: space.at('out'),
  workers: 0,
  ...more,
});
const logsOf = (space) => {
  const folder = space.at('out/.granulo/cache');
  return existsSync(folder)
    ? readdirSync(folder)
        .sort()
        .map((name) => `${folder}/${name}`)
    : [];
};
/** Whatever is measured is appended to a log, so their total size counts the work done. */
const storedBytes = (space) => logsOf(space).reduce((total, log) => total + statSync(log).size, 0);

describe('the cache', () => {
  it('measures nothing again for a new model or specification', async () => {
    const space = workspace(folderOfSquares('in', 4));
    await measure(options(space));
    const before = storedBytes(space);
    await run(
      options(space, {
        settings: { cluster: { model: 'gaussian-paper' }, qc: { specification: { aspect: { max: 3 } } } },
      }),
    );
    expect(storedBytes(space)).toBe(before);
  });

  it('measures again after a change of content or of settings', async () => {
    const space = workspace({ 'in/a.pgm': squares(10, 3) });
    await measure(options(space));
    space.put('in/a.pgm', squares(10, 4));
    expect((await measure(options(space))).images[0].grainCount).toBe(4);
    expect(
      (await measure(options(space, { settings: { read: { pixelSize: '3nm' } } }))).images[0].pixelSizeNm,
    ).toBe(3);
  });

  it('measures again only what a damaged log has lost', async () => {
    const space = workspace(folderOfSquares('in', 6));
    const first = await measure(options(space));
    const whole = storedBytes(space);
    truncateSync(logsOf(space)[0], whole - 10);
    expect(timeless(await measure(options(space)))).toEqual(timeless(first));
    expect(statSync(logsOf(space)[1]).size).toBeLessThan(whole / 3);
  });
});

describe('an interrupted run', () => {
  it.each([
    ['SIGKILL', null],
    ['SIGINT', 130],
  ])('goes on after %s to the result of an unbroken one', async (signal, status) => {
    const space = workspace(folderOfSquares('in', 90));
    const { child, ended } = start('measure in --out out --workers 1'.split(' '), space.root);
    await until(() => storedBytes(space) > 0);
    child.kill(signal);
    expect((await ended).status).toBe(status);
    const resumed = await measure(options(space));
    expect(timeless(resumed)).toEqual(timeless(await measure(options(space, { out: space.at('unbroken') }))));
  });

  it.skipIf(process.platform === 'win32')(
    'leaves the earlier result whole when the disk refuses a write',
    async () => {
      const space = workspace(folderOfSquares('in', 9));
      await granulo('measure in --out out', space.root);
      const before = space.text('out/result.json');
      const limited = ['sh', '-c', 'ulimit -f 8; exec "$0" "$@"'];
      const { status, stderr } = await start(
        'measure in --out out --csv-dialect decimal-comma'.split(' '),
        space.root,
        limited,
      ).ended;
      expect([status, space.text('out/result.json')]).toEqual([2, before]);
      expect(stderr).toMatch(/Cannot write out.*disk/);
    },
  );
});

it('loses one row to a thread that dies, and not the others of its batch', async () => {
  const thread = new URL('../../dist/pipeline/executors/thread.js', import.meta.url).href;
  const space = workspace({
    ...folderOfSquares('in', 40),
    'dying.mjs': `import serve from '${thread}';
      export default (job) => job.input.parts.some(({ file }) => file === '007.pgm') ? process.exit(1) : serve(job);`,
  });
  const executor = threadExecutor(1, space.at('dying.mjs'));
  onTestFinished(() => executor.close());
  const { read, segment, measure } = await loadPipeline('tgrain-paper');
  const job = { segment, measure, pictures: {} };
  const pages = await measureSet(findInputs([space.at('in')]).files, {
    executor,
    job,
    readSettingsOf: () => read,
  });
  expect(pages).toHaveLength(40);
  expect(pages.filter(({ values }) => values.status !== 'ok').map(({ input }) => input.file)).toEqual([
    '007.pgm',
  ]);
});

it('watches a folder, and waits for a file that is half written', async () => {
  const space = workspace({ 'in/a.pgm': squares(10), 'in/b.pgm': squares(12).subarray(0, 500) });
  const controller = new AbortController();
  const seen = [];
  const onUpdate = ({ result }) => seen.push(result.images.map(({ file, status }) => `${file} ${status}`));
  const watching = watch(options(space, { signal: controller.signal }), true, onUpdate, {
    pollMs: 5,
    quietMs: 10,
    patienceMs: Infinity,
  });
  await until(() => seen.length > 0);
  space.put('in/b.pgm', squares(12));
  await until(() => seen.length > 1);
  controller.abort();
  await watching;
  expect(seen).toEqual([['a.pgm ok'], ['a.pgm ok', 'b.pgm ok']]);
  expect(space.text('out/report.html')).toContain('b.pgm');
});
