import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Cache } from '../../../src/pipeline/measure/cache.js';
import { sha256Of } from '../../../src/pipeline/inputs/content.js';
import { workspace } from '../../support/workspace.js';

const entries = ['a', 'b', 'c'].map((name, i) => [sha256Of(name), { name, sizes: Float32Array.of(i, NaN) }]);

function filled() {
  const space = workspace();
  const cache = new Cache(space.root);
  for (const [key, value] of entries) cache.put(key, value);
  cache.close();
  const log = space.at(readdirSync(space.root)[0]);
  const reread = (bytes) => {
    writeFileSync(log, bytes);
    const reopened = new Cache(space.root);
    const values = entries.map(([key]) => reopened.get(key));
    entries.forEach(([key], i) => expect(reopened.glance(key)).toEqual(values[i]));
    reopened.close();
    return values;
  };
  return { bytes: readFileSync(log), reread };
}

it('gives a later run what an earlier one stored', () => {
  const { bytes, reread } = filled();
  expect(reread(bytes)).toEqual(entries.map(([, value]) => value));
});

it('keeps the whole entries of a log cut off at any byte', () => {
  const { bytes, reread } = filled();
  for (let length = 0; length < bytes.length; length++) {
    const whole = Math.floor((entries.length * length) / bytes.length);
    expect(reread(bytes.subarray(0, length))).toEqual(
      entries.map(([, value], i) => (i < whole ? value : undefined)),
    );
  }
});

it('never returns a wrong value, whichever byte is damaged', () => {
  const { bytes, reread } = filled();
  for (let at = 0; at < bytes.length; at++) {
    const values = reread(bytes.map((byte, i) => (i === at ? byte ^ 0x10 : byte)));
    expect(values).toContain(undefined);
    values.forEach((value, i) => expect(value ?? entries[i][1]).toEqual(entries[i][1]));
  }
});
