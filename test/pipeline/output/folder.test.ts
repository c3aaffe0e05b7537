import { existsSync, readdirSync, rmSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { openOutputFolder, writeFolder } from '../../../src/pipeline/output/folder.js';
import { workspace } from '../../support/workspace.js';

function fill(space, files, replaces?) {
  const write = async (folder) => {
    for (const [name, content] of Object.entries(files)) await folder.write(name, content);
  };
  return writeFolder(space.root, write, replaces);
}

it('leaves every earlier file as it was when a later one cannot be finished', async () => {
  const space = workspace();
  await fill(space, { 'a.csv': 'old a', 'b.csv': 'old b' });
  function* broken() {
    yield 'half';
    throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
  }
  await expect(fill(space, { 'a.csv': 'new a', 'b.csv': broken() })).rejects.toThrow(
    /b\.csv: the disk is full/,
  );
  expect([space.text('a.csv'), space.text('b.csv')]).toEqual(['old a', 'old b']);
  expect(readdirSync(space.root).sort()).toEqual(['.granulo', 'a.csv', 'b.csv']);
});

it("overwrites neither another program's file nor one of ours that has been edited", async () => {
  const space = workspace({ 'report.html': '<p>my granulo notes' });
  await expect(fill(space, { 'report.html': 'ours' })).rejects.toThrow('was not written by granulo');
  await fill(space, { 'images.csv': 'a,b' });
  space.put('images.csv', 'a,c');
  await expect(fill(space, { 'images.csv': 'ours' })).rejects.toThrow('has been changed since');
  expect([space.text('report.html'), space.text('images.csv')]).toEqual(['<p>my granulo notes', 'a,c']);
});

it('never takes a file for its own by its look, once its record of them is lost', async () => {
  const space = workspace();
  await fill(space, { 'result.json': '{"granuloVersion":"1"}' });
  rmSync(space.at('.granulo'), { recursive: true });
  await expect(fill(space, { 'result.json': '{"granuloVersion":"2"}' })).rejects.toThrow(
    /result\.json .*record of that in \.granulo is gone/,
  );
  expect(space.json('result.json').granuloVersion).toBe('1');
});

it('takes over a folder from the record that version 1.0.0 kept', async () => {
  const record = JSON.stringify(['a.csv', 'b.csv'].map((name) => [name, [`3:${crc32('old')}`]]));
  const space = workspace({
    'a.csv': 'old',
    'b.csv': 'old',
    '.granulo/written': `${crc32(record)}\n${record}\n`,
  });
  await fill(space, { 'a.csv': 'new' }, () => true);
  expect(space.contents('.')).toEqual({ 'a.csv': 'new' });
});

it('writes again a picture that a power cut left empty', async () => {
  const space = workspace();
  await fill(space, { 'a.jpg': Buffer.from('picture') });
  space.put('a.jpg', '');
  await fill(space, { 'a.jpg': Buffer.from('picture') });
  expect(space.text('a.jpg')).toBe('picture');
});

it('removes only the stale files that it wrote and nobody changed', async () => {
  const space = workspace({ 'notes.txt': 'mine' });
  await fill(space, { stale: '1', edited: '2', kept: Buffer.of(3) });
  space.put('edited', 'mine too');
  await fill(space, { kept: Buffer.of(3) }, () => true);
  expect(['stale', 'edited', 'kept', 'notes.txt'].filter((name) => existsSync(space.at(name)))).toEqual([
    'edited',
    'kept',
    'notes.txt',
  ]);
});

it('lets one run at a time into a folder', async () => {
  const space = workspace();
  const attempts = await Promise.allSettled([openOutputFolder(space.root), openOutputFolder(space.root)]);
  expect(attempts.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect(attempts[1].reason.message).toContain('Another granulo run');
  attempts[0].value.close();
  (await openOutputFolder(space.root)).close();
});
