import { expect, it } from 'vitest';
import { findInputs } from '../../../src/pipeline/inputs/find.js';
import { squares, workspace } from '../../support/workspace.js';

const NAMES = [
  'Lot (2)/a.pgm',
  'Lot (2)/B.PGM',
  'Lot (2)/c.pnm',
  'Lot (2)/.d.pgm',
  'lot [3]/e1.pgm',
  'x/f.pgm',
];

function found(pattern, names = NAMES) {
  const space = workspace(Object.fromEntries(names.map((name) => [name, squares(10)])));
  return findInputs([space.at(pattern)]).files.map(({ folder, file }) => `${folder}/${file}`);
}

it.each([
  ['Lot (2)/*.pgm', ['Lot (2)/B.PGM', 'Lot (2)/a.pgm']],
  ['Lot (?)/?.pnm', ['Lot (2)/c.pnm']],
  ['*[3]', ['lot [3]/e1.pgm']],
  ['*/f.pgm', ['x/f.pgm']],
  ['*/.*', ['Lot (2)/.d.pgm']],
])('expands %s', (pattern, files) => {
  expect(found(pattern)).toEqual(files);
});

it.skipIf(process.platform === 'win32')('takes a name that exists as it is spelt', () => {
  expect(found('x/a?.pgm', ['x/a?.pgm', 'x/ab.pgm'])).toEqual(['x/a?.pgm']);
});

it.each([
  ['x/*.tif', /Nothing matches .*x.\*\.tif/],
  ['missing/*.pgm', /Nothing matches/],
  ['**/*.pgm', /Name the folder/],
])('refuses %s', (pattern, message) => {
  expect(() => found(pattern)).toThrow(message);
});
