import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { measure } from '../../../src/index.js';
import { writeFolder } from '../../../src/pipeline/output/folder.js';
import { watch } from '../../../src/pipeline/watch.js';
import { behave, refusal } from '../../support/disk.js';
import { squares, until, workspace } from '../../support/workspace.js';

vi.mock('node:fs', async (original) => (await import('../../support/disk.js')).injectedFs(await original()));
vi.mock('node:timers/promises', async (original) =>
  (await import('../../support/disk.js')).injectedTimers(await original()),
);

const OLD = { 'grains.csv': 'old', 'overlays/x/gone.jpg': 'old', 'images.csv': 'old', 'result.json': 'old' };
const NEW = { 'grains.csv': 'new', 'overlays/y/come.jpg': 'new', 'images.csv': 'new', 'result.json': 'new' };

function fill(path, files) {
  const write = async (folder) => {
    for (const [name, content] of Object.entries(files)) await folder.write(name, content);
  };
  return writeFolder(path, write, () => true);
}

async function oldFolder() {
  const space = workspace();
  await fill(space.at('out'), OLD);
  return space;
}

/** As Excel does: the file can be read, but neither moved nor replaced. */
function holdOpen(path, isHeld = () => true) {
  behave({
    onRename(...paths) {
      if (paths.includes(path) && isHeld()) throw refusal('EPERM');
    },
  });
}

describe('a file that is open in another program', () => {
  it.each(Object.keys(OLD))('is named, and the earlier result stays whole: %s', async (name) => {
    const space = await oldFolder();
    holdOpen(space.at('out', name));
    await expect(fill(space.at('out'), NEW)).rejects.toThrow(`${name}: another program has it open`);
    expect(space.contents('out')).toEqual(OLD);
  });

  it('is replaced once it is let go', async () => {
    const space = await oldFolder();
    let refusals = 3;
    holdOpen(space.at('out/images.csv'), () => refusals-- > 0);
    await fill(space.at('out'), NEW);
    expect(space.contents('out')).toEqual(NEW);
  });

  it('is kept if it was saved before it was let go', async () => {
    const space = await oldFolder();
    holdOpen(space.at('out/images.csv'), () => space.text('out/images.csv') === 'old');
    behave({ onWait: () => space.put('out/images.csv', 'my notes') });
    await expect(fill(space.at('out'), NEW)).rejects.toThrow(/images\.csv.*has been changed/);
    expect(space.contents('out')).toEqual({ ...OLD, 'images.csv': 'my notes' });
  });
});

it('never mixes two results, wherever it is killed, and the next command puts the earlier one back', async () => {
  const space = await oldFolder();
  const killed = [];
  behave({
    onRename(...paths) {
      if (paths.every((path) => path.includes('.granulo'))) return;
      killed.push(`killed-${killed.length}`);
      cpSync(space.at('out'), space.at(killed.at(-1)), { recursive: true });
    },
  });
  await fill(space.at('out'), NEW);
  behave({ onRename: () => undefined });
  expect(killed.length).toBeGreaterThanOrEqual(Object.keys(NEW).length);
  for (const copy of killed) {
    expect(new Set(Object.values(space.contents(copy))).size).toBeLessThan(2);
    rmSync(space.at(copy, '.granulo/locks'), { recursive: true }); // its process, this one, is not really dead
    await writeFolder(space.at(copy), async () => undefined);
    expect(space.contents(copy)).toEqual(OLD);
  }
});

it('keeps the earlier files safe when even putting them back is refused', async () => {
  const space = await oldFolder();
  let allowed = 5;
  behave({
    onRename(...paths) {
      if (!paths.every((path) => path.includes('.granulo')) && allowed-- <= 0) throw refusal('EBUSY');
    },
  });
  await expect(fill(space.at('out'), NEW)).rejects.toThrow('another program has it open');
  allowed = Infinity;
  await writeFolder(space.at('out'), async () => undefined);
  expect(space.contents('out')).toEqual(OLD);
});

describe.each([true, false])('on a disk where ignoring case is %s', (ignoresCase) => {
  it('keeps the overlays of a lot that is renamed from LotA to lota', async () => {
    const space = workspace({ 'in/LotA/a.pgm': squares(10) });
    const options = { inputs: [space.at('in')], out: space.at('out'), workers: 0 };
    await measure(options);
    const overlay = space.contents('out/overlays')['LotA/a.jpg'];
    renameSync(space.at('in/LotA'), space.at('in/lota'));
    behave({ ignoresCase });
    await measure(options);
    await measure(options);
    expect(space.contents('out/overlays')).toEqual({ 'lota/a.jpg': overlay });
  });

  it('does not write over a sheet that is named in another case', async () => {
    const space = workspace({
      'in/a.pgm': squares(10),
      'IMAGES.csv': 'file,page,name,lot,note\na.pgm,,,7,\n',
    });
    behave({ ignoresCase });
    const settings = { qc: { sampleSheet: space.at('IMAGES.csv') } };
    const outcome = await measure({ inputs: [space.at('in')], out: space.root, workers: 0, settings }).then(
      () => 'written beside it',
      ({ message }) => message,
    );
    expect(outcome).toContain(ignoresCase ? 'this command reads it' : 'written beside it');
    expect(space.text('IMAGES.csv')).toContain('a.pgm,,,7');
  });
});

describe('a watch', () => {
  async function watching() {
    const space = workspace({ 'in/a.pgm': squares(10) });
    const controller = new AbortController();
    const seen = { counts: [], faults: [], isOver: false };
    const onFault = (message) => seen.faults.push(message);
    const ended = watch(
      { inputs: [space.at('in')], out: space.at('out'), workers: 0, signal: controller.signal, onFault },
      false,
      ({ result }) => seen.counts.push(result.images.length),
      { pollMs: 1, quietMs: 0, patienceMs: Infinity },
    );
    ended.catch(() => undefined).finally(() => (seen.isOver = true));
    await until(() => seen.counts.length > 0);
    const stop = () => {
      controller.abort();
      return ended;
    };
    return { space, seen, stop };
  }

  it('outlasts an open table, says so once, and catches up when it is closed', async () => {
    const { space, seen, stop } = await watching();
    const before = space.contents('out');
    let refusals = 0;
    holdOpen(space.at('out/images.csv'), () => ++refusals > 0);
    space.put('in/b.pgm', squares(12));
    await until(() => refusals > 20 || seen.isOver);
    expect(space.contents('out')).toEqual(before);
    behave({ onRename: () => undefined });
    await until(() => seen.counts.length > 1);
    await stop();
    expect(seen).toMatchObject({ counts: [1, 2], faults: [expect.stringContaining('images.csv')] });
  });

  it('outlasts an input folder that goes away, and does not end well while it is gone', async () => {
    const { space, seen, stop } = await watching();
    renameSync(space.at('in'), space.at('away'));
    await until(() => seen.faults.length > 0 || seen.isOver);
    expect([seen.isOver, existsSync(space.at('out/result.json'))]).toEqual([false, true]);
    await expect(stop()).rejects.toThrow('Cannot read');
  });
});
