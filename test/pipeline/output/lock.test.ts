import { existsSync, rmSync, utimesSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { openOutputFolder, writeFolder } from '../../../src/pipeline/output/folder.js';
import { behave } from '../../support/disk.js';
import { workspace } from '../../support/workspace.js';

vi.mock('node:fs', async (original) => (await import('../../support/disk.js')).injectedFs(await original()));
vi.mock('node:timers/promises', async (original) =>
  (await import('../../support/disk.js')).injectedTimers(await original()),
);

const HOUR_MS = 3_600_000;
const CLAIM = '.granulo/locks/another-machine.1.claim';

/** Stamps the other machine's claim as if its clock were off by this much. */
function stamp(space, offsetMs) {
  const time = new Date(Date.now() + offsetMs);
  utimesSync(space.at(CLAIM), time, time);
}

it.each([-HOUR_MS, HOUR_MS])(
  "keeps a second run out when the share's clock is off by %i ms",
  async (offset) => {
    const space = workspace();
    behave({ clockOffsetMs: offset });
    const first = await openOutputFolder(space.root);
    await expect(openOutputFolder(space.root)).rejects.toThrow('Another granulo run');
    first.close();
  },
);

it('leaves the folder to a run that still beats, however old its stamp', async () => {
  const space = workspace({ [CLAIM]: '0' });
  stamp(space, -HOUR_MS);
  let beats = 0;
  behave({
    onWait() {
      space.put(CLAIM, String(++beats));
      stamp(space, -HOUR_MS);
    },
  });
  await expect(openOutputFolder(space.root)).rejects.toThrow('Another granulo run');
});

it.each([-HOUR_MS, HOUR_MS])(
  'takes the folder from a silent run whose stamp is off by %i ms',
  async (offset) => {
    const space = workspace({ [CLAIM]: '0' });
    stamp(space, offset);
    (await openOutputFolder(space.root)).close();
    expect(existsSync(space.at(CLAIM))).toBe(false);
  },
);

it('writes nothing once it has lost the folder', async () => {
  const space = workspace();
  const fill = async (folder) => {
    await folder.write('result.json', 'late');
    rmSync(space.at('.granulo/locks'), { recursive: true });
  };
  await expect(writeFolder(space.root, fill)).rejects.toThrow('no longer holds');
  expect(space.contents('.')).toEqual({});
});
