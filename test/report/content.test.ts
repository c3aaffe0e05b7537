import { rmSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { describeReport } from '../../src/report/content/report.js';
import { granulo, squares } from '../support/workspace.js';
import { LIMIT, lotsOfSquares, ran, TWO_LOTS } from './results.js';

const FINE = lotsOfSquares({ fine: [19, 20, 20, 21] });
const sectionText = (content, id) => JSON.stringify(content.sections.find((section) => section.id === id));

describe('the report', () => {
  it('opens with the verdict, gives the evidence, and ends with the method', async () => {
    const { result } = await ran(TWO_LOTS, { qc: LIMIT });
    const content = describeReport(result);
    expect(content.banner).toEqual({
      tone: 'fail',
      headline: 'Fail',
      detail: 'Against the specification, coarse fails; fine passes.',
    });
    expect(content.summary[0].cards[1].figures[1]).toMatchObject(['D50 by number', { text: '2.26 µm' }]);
    expect(content.sections.map(({ id }) => id).join(' ')).toBe(
      'specification sizes shapes spectra clusters gallery images problems method',
    );
    for (const fact of [
      '100 nm a pixel',
      'Miles–Lantuéjoul',
      'seed 1',
      result.granuloVersion,
      result.images[7].sha256,
    ])
      expect(sectionText(content, 'method')).toContain(fact);
  });

  it('charts the spectra of the frame that it names: bars lying flat are long along the grain', async () => {
    const pixels = Buffer.alloc(120 * 60);
    for (let y = 20; y < 30; y++) pixels.fill(255, y * 120 + 20, y * 120 + 100);
    const { result } = await ran({ 'in/bar.pgm': Buffer.concat([Buffer.from('P5 120 60 255\n'), pixels]) });
    const [{ figures }] = describeReport(result).sections.find(({ id }) => id === 'spectra').blocks;
    const lastTick = (svg) => Number(svg.match(/>([\d.]+)<\/text><text[^>]*>Line length/)[1]);
    expect(figures.map(({ title, svg }) => [title, lastTick(svg)])).toEqual([
      ['Lines along each grain’s axis', 8],
      ['Lines across each grain’s axis', 1],
    ]);
  });

  it('heads a pass with its reservations, and names the failed image', async () => {
    const files = { ...FINE, 'in/fine/cut.pgm': squares(20).subarray(0, 99) };
    const content = describeReport((await ran(files, { qc: { ...LIMIT, maxFlaggedImages: '20%' } })).result);
    expect(content.banner.headline).toBe('Pass, with reservations');
    expect(sectionText(content, 'specification')).toMatch(/Flagged images.*"1 of 5","at most 20%"/);
    expect(sectionText(content, 'problems')).toContain('"fine/cut.pgm","failed"');
  });

  it('gives a warning that many images share only once', async () => {
    const { result } = await ran(FINE);
    const warned = (name, warning) => ({ ...result.images[0], name, warnings: [warning] });
    const images = [
      ...Array.from({ length: 50 }, (_, i) => warned(`${i}`, 'Noisy.')),
      warned('odd', 'Dark.'),
    ];
    const { blocks } = describeReport({ ...result, images }).sections.find(({ id }) => id === 'problems');
    expect(blocks.at(-1)).toMatchObject({
      caption: '51 flagged images',
      rows: [
        ['0, 1, 2 and 47 more', 'doubtful', 'Noisy.'],
        ['odd', 'doubtful', 'Dark.'],
      ],
    });
  });

  it('puts a failed model check at the top, with the images and features at fault', async () => {
    const paper = { pipeline: 'tgrain-paper' };
    const cluster = { sizes: [4, 4] };
    const plain = describeReport((await ran(TWO_LOTS, { cluster }, paper)).result);
    expect(plain.banner).toMatchObject({ tone: 'inconclusive', headline: 'Model check failed' });

    const judged = describeReport((await ran(TWO_LOTS, { cluster, qc: LIMIT }, paper)).result);
    const notice = judged.summary.find(({ type }) => type === 'notice');
    expect([judged.banner.headline, notice.title]).toEqual([
      'Fail',
      expect.stringContaining('Model check failed'),
    ]);
    expect(notice.items.join()).toMatch(/coarse\/\d\.pgm.*Features at fault: .*share/);
    expect(JSON.stringify(judged)).not.toMatch(/One population|Misplaced/);
  });

  it('shows no verdict, and says why, when a limit cannot be applied', async () => {
    let space;
    const settings = (own) => ((space = own), { read: {}, qc: LIMIT });
    await expect(ran(FINE, settings)).rejects.toThrow(/pixel size is unknown/);
    const { banner, summary } = describeReport(space.json('out/result.json'));
    expect(banner.headline).toBe('Not judged');
    expect(JSON.stringify(summary)).toContain('--pixel-size');
  });

  it('compares with stored results, and brings a control alarm to the top', async () => {
    const history = await ran(
      lotsOfSquares({ a: [19, 20, 21], b: [20, 21, 21], c: [19, 19, 20], d: [20, 20, 21] }),
    );
    const references = [history.space.at('out/result.json')];
    const content = describeReport((await ran(TWO_LOTS, { qc: { references } })).result);
    const [coarse, fine] = content.summary[0].cards.map(({ lines }) => lines.join(' '));
    expect(coarse).toMatch(/4 outlying images.*Outside the control limits: D50 by number/);
    expect(fine).not.toMatch(/outlying|D50/);
    expect(sectionText(content, 'reference')).toContain(history.result.id);
    expect(sectionText(content, 'gallery').match(/"flag":"outlying"/g)).toHaveLength(4);
    expect(sectionText(content, 'control')).toContain('control-d50');
  });
});

it('`granulo report` needs no images, and writes decimal commas on request', async () => {
  const { space, result } = await ran(TWO_LOTS, { qc: LIMIT });
  rmSync(space.at('in'), { recursive: true });
  const flags = '--pdf --svg --csv-dialect decimal-comma --sample 007';
  expect(await granulo(`report out/result.json --out again ${flags}`, space.root)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(space.text('again/report.html')).toContain('<dd>007</dd>');
  expect(space.text('again/report.html').match(/src="data:image\/jpeg/g)).toHaveLength(8);
  expect(space.text('again/report.pdf')).toMatch(/^%PDF-/);
  expect(space.text('again/charts/size-cumulative-number.svg')).toMatch(/^<svg xmlns=.*diameter \(µm\)/);

  expect(space.text('again/images.csv')).toMatch(/^\uFEFFfile;page;.*;d50 \(nm\);/);
  const rows = parse(space.text('again/lots.csv'), { columns: true, bom: true, delimiter: ';' });
  const row = rows.find(({ lot, quantity }) => lot === 'fine' && quantity === 'd50');
  expect(row).toMatchObject({
    unit: 'nm',
    max: '3000',
    limitVerdict: 'pass',
    value: expect.stringMatching(/^\d+,\d+$/),
  });
  expect(Number(row.value.replace(',', '.'))).toBeCloseTo(result.qc.lots[1].quantities.d50.value, 5);
});
