import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { folderOfSquares, granulo, squares, workspace } from '../support/workspace.js';

const SAMPLES = fileURLToPath(new URL('../../samples', import.meta.url));

it('prints one JSON document, and sees exactly the images that it generated', async () => {
  const space = workspace();
  await granulo('generate --out set --sizes 3,2 --seed 5', space.root);
  const { status, stdout, stderr } = await granulo(
    'run set --pipeline tgrain-paper --sizes 3,2 --no-grains --out out --json',
    space.root,
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual(space.json('out/result.json'));
  expect(JSON.parse(stdout)).toMatchObject({
    formatVersion: 1,
    images: { length: 5 },
    clustering: { exact: true },
  });
  expect(stderr).toContain('Measuring: 5 of 5');

  const again = await granulo('cluster out/images.csv --model tgrain-paper --sizes 3,2 --json', space.root);
  const { labels, expectedError } = JSON.parse(stdout).clustering;
  expect(JSON.parse(again.stdout)).toMatchObject({ labels, expectedError });
});

it('exits with 3 when an image could not be measured, and with 1 when a lot also fails', async () => {
  const space = workspace({
    ...folderOfSquares('in', 4),
    'in/cut.pgm': squares(9).subarray(0, 99),
    'spec.yaml': 'qc: { specification: { d50: { max: 2px } } }',
  });
  expect(await granulo('run in --out out', space.root)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('cut.pgm'),
  });
  expect(await granulo('run in --out out --pipeline spec.yaml', space.root)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAIL|INCONCLUSIVE/),
  });
});

it('passes one sample lot and fails the other', async () => {
  const space = workspace();
  const { status } = await granulo(`run . --pipeline lot-qc --out ${space.root}`, `${SAMPLES}/lots`);
  expect([status, ...space.json('result.json').qc.lots.map(({ verdict }) => verdict)]).toEqual([
    1,
    'pass',
    'fail',
  ]);
});

it.each([
  ['run none --out out', /No images were found in none/],
  ['run missing --out out', /Cannot read missing/],
  ['run in', /Missing required argument: out/],
  ['run in --out out --size 5', /Unknown argument: size/],
  ['run in --out out --sizes five', /--sizes takes/],
  ['run in --out out --pixel-size 3', /pixelSize/],
  ['run in --out table.csv', /Cannot write table\.csv/],
  ['run in --out out --model genral', /nearest shipped model is "general"/],
  ['run in --out out --pipeline spec.yaml', /nm/],
  ['cluster table.csv', /table\.csv.*"?oops/],
  ['report table.csv --out out', /table\.csv is not a whole granulo result/],
])('refuses "%s" with one message and status 2', async (line, message) => {
  const space = workspace({
    ...folderOfSquares('in', 2),
    'none/notes.txt': 'no images',
    'table.csv': 'file,a,b\np,1,2\nq,oops,3\nr,2,5\ns,4,1\n',
    'spec.yaml': 'qc: { specification: { d50: { max: 20nm } } }',
  });
  const { status, stderr } = await granulo(line, space.root);
  expect(status).toBe(2);
  expect(stderr.match(/^granulo: .*/gm)).toEqual([expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at |fault in granulo/m);
});
