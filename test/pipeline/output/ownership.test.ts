import { copyFileSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeExperiment } from '../../../src/experiments/output.js';
import { fit, generate, measure, report, run } from '../../../src/index.js';
import { folderOfSquares, squares, workspace } from '../../support/workspace.js';

const options = (space, out, settings = {}, input = 'in') => ({
  inputs: [space.at(input)],
  out: space.at(out),
  workers: 0,
  settings,
});

async function expectRefusal(space, command, message) {
  const before = space.contents('.');
  await expect(command()).rejects.toThrow(message);
  expect(space.contents('.')).toEqual(before);
}

const SHEET = 'file,page,name,lot,note\n000.pgm,,,7,mine\n';
const RECIPE = JSON.stringify({
  generate: {
    width: 64,
    height: 64,
    grainCount: 3,
    sizes: [1],
    classFolders: true,
    classes: [
      { name: 'labels', grains: [{ primitive: 'disc', size: { law: 'log-normal', median: 5, sigma: 0.1 } }] },
    ],
  },
});

describe('a file that the command reads', () => {
  it.each([
    ['a sample sheet', 'lots.csv', SHEET, (path) => ({ settings: { qc: { sampleSheet: path } } })],
    [
      'a table of pixel sizes',
      'images.csv',
      'file,page,name,lot,pixel size\n000.pgm,,,7,2nm\n',
      (path) => ({ settings: { read: { pixelSizes: path } } }),
    ],
    ['weights', 'grains.csv', SHEET, (path) => ({ settings: { segment: { weights: path } } })],
    ['a pipeline', 'result.json', '{}', (path) => ({ pipeline: path })],
    ['an extended pipeline', 'result.json', '{}', (path) => ({ pipeline: `${path}/../mine.yaml` })],
  ])('is never written over: %s', async (_, name, content, naming) => {
    const space = workspace({
      ...folderOfSquares('in', 1),
      [name]: content,
      'mine.yaml': 'extends: result.json',
    });
    const command = () => run({ ...options(space, '.'), ...naming(space.at(name)) });
    await expectRefusal(space, command, `${name} will not be replaced or removed: this command reads it`);
  });

  it('is kept though granulo wrote it, by whichever way it is named', async () => {
    const space = workspace(folderOfSquares('in', 3));
    await run(options(space, 'good'));
    symlinkSync(space.at('good/result.json'), space.at('link.json'));
    for (const reference of ['good/result.json', 'good', 'link.json']) {
      const command = () => run(options(space, 'good', { qc: { references: [space.at(reference)] } }));
      await expectRefusal(space, command, /result\.json.*this command reads it/);
    }
    symlinkSync(space.at('good'), space.at('alias'));
    const settings = { qc: { sampleSheet: space.at('good/images.csv') } };
    await expectRefusal(space, () => measure(options(space, 'alias', settings)), /images\.csv.*reads it/);
  });

  it('is not removed as an earlier picture', async () => {
    const space = workspace({ 'recipe.yaml': RECIPE });
    await generate({ out: space.at('set'), pipeline: space.at('recipe.yaml'), workers: 0 });
    await expectRefusal(space, () => measure(options(space, 'set', {}, 'set')), /001\.png.*reads it/);
  });

  it('may lie in the output folder under a name of its own', async () => {
    const space = workspace({ ...folderOfSquares('in', 1), 'lots.csv': SHEET });
    const { images } = await measure(options(space, '.', { qc: { sampleSheet: space.at('lots.csv') } }));
    expect([images[0].lot, space.text('lots.csv')]).toEqual(['7', SHEET]);
  });
});

it("does not take a user's table for its own because it begins like one", async () => {
  const space = workspace({ ...folderOfSquares('in', 1), 'out/images.csv': SHEET, 'out/grains.csv': SHEET });
  await expectRefusal(
    space,
    () => measure(options(space, 'out')),
    /images\.csv.*not written by.*grains\.csv/,
  );
});

describe('a folder holds one result', () => {
  async function twoResults() {
    const space = workspace({ 'x/a.pgm': squares(10), 'y/b.pgm': squares(20) });
    await run(options(space, 'A', {}, 'x'));
    await run(options(space, 'B', {}, 'y'));
    const render = (from, to, settings = {}) =>
      report({ result: space.at(from), out: space.at(to), settings: { report: settings } });
    return { space, render };
  }

  it('so a report is not put beside the measurements of another', async () => {
    const { space, render } = await twoResults();
    await expectRefusal(space, () => render('A/result.json', 'B'), /B holds another result/);
    rmSync(space.at('B/result.json'));
    await expectRefusal(space, () => render('A/result.json', 'B'), /B holds another result/);
  });

  it('so a report replaces the whole of an earlier one', async () => {
    const { space, render } = await twoResults();
    await render('A', 'signed', { svg: true });
    await render('B', 'signed');
    await render('B', 'fresh', { svg: true });
    expect(space.contents('signed')).toEqual(space.contents('fresh'));
    await render('A', 'signed', { svg: false });
    expect(Object.keys(space.contents('signed')).sort()).toEqual(['images.csv', 'lots.csv', 'report.html']);
  });

  it('which may be rendered again in place, even from a copy', async () => {
    const { space, render } = await twoResults();
    const before = space.contents('A');
    copyFileSync(space.at('A/result.json'), space.at('copy.json'));
    for (const from of ['A', 'copy.json']) await render(from, 'A', { customer: 'Line 2' });
    expect(space.contents('A')).toEqual({ ...before, 'report.html': expect.stringContaining('Line 2') });
  });

  it('so an edited report is neither removed nor left beside new measurements', async () => {
    const { space } = await twoResults();
    space.put('A/report.html', 'PASS, signed');
    await expectRefusal(space, () => measure(options(space, 'A', {}, 'y')), /report\.html.*has been changed/);
  });

  it("so a study removes its earlier figures, and leaves another study's", async () => {
    const space = workspace();
    const write = (study, name) =>
      writeExperiment(space.root, study, async () => ({
        result: {},
        report: { tables: [], notes: [], summary: [], sets: [], figures: [{ name, svg: '<svg/>' }] },
      }));
    await write('gaussian', 'gaussian-10.svg');
    await write('tgrain', 'general-reliability.svg');
    await write('tgrain', 'tgrain-reliability.svg');
    const figures = Object.keys(space.contents('.')).filter((name) => name.endsWith('.svg'));
    expect(figures.sort()).toEqual(['gaussian-10.svg', 'tgrain-reliability.svg']);
  });

  it('from which generate takes no label images', async () => {
    const space = workspace({ 'in/001.pgm': squares(10), 'recipe.yaml': RECIPE.replace('labels', 'fine') });
    await measure(options(space, 'out', { output: { labels: true } }));
    const before = space.contents('out');
    await generate({ out: space.at('out'), pipeline: space.at('recipe.yaml'), workers: 0 });
    expect(space.contents('out')).toMatchObject(before);
  });
});

describe('fit', () => {
  const lots = () => workspace({ ...folderOfSquares('in/a', 5), ...folderOfSquares('in/b', 4) });

  it('does not write over a result', async () => {
    const space = lots();
    await measure(options(space, 'good'));
    await expectRefusal(space, () => fit(options(space, 'good/result.json')), 'not written by granulo fit');
  });

  it('keeps each earlier model that differs from the new one', async () => {
    const space = lots();
    const refit = () => fit(options(space, 'models/m.json'));
    await refit();
    const fitted = space.text('models/m.json');
    const edited = (name) => fitted.replace('"name": "m"', `"name": "${name}"`);
    for (const name of ['first', 'second']) {
      space.put('models/m.json', edited(name));
      expect((await refit()).warnings.join()).toContain('m.earlier-');
    }
    await refit();
    expect(space.contents('models')).toEqual({
      'm.json': fitted,
      'm.earlier-1.json': edited('first'),
      'm.earlier-2.json': edited('second'),
    });
  });
});
