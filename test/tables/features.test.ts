import { describe, expect, it } from 'vitest';
import { GranuloError } from '../../src/errors.js';
import { randomStream } from '../../src/numeric/random.js';
import { readFeatureTable, type ColumnChoice } from '../../src/tables/features.js';
import { mutate } from '../support/mutate.js';

const read = (text: string | Buffer, choice?: ColumnChoice): ReturnType<typeof readFeatureTable> =>
  readFeatureTable(Buffer.from(text), 't.csv', choice);
const PLAIN = 'file,a,b\né,1.5,-20\nq,2.125,1234.5\n';
const SEMICOLONS = 'file;a;b\r\né;1,5;-20\r\nq;2,125;1234,5\r\n';

describe('tables as people save them', () => {
  it.each([
    ['commas', PLAIN],
    ['a byte-order mark, semicolons and decimal commas', `\ufeff${SEMICOLONS}`],
    ['tabs in UTF-16', Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(PLAIN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(SEMICOLONS, 'latin1')],
    ['old Mac line ends', PLAIN.replaceAll('\n', '\r')],
    ['aligned columns', 'file  a      b\né     1.5    -20\nq     2.125  1234.5'],
    ['Excel’s sep line', `sep=|\n${PLAIN.replaceAll(',', '|')}`],
    ['a title, a comment and blank rows', `Sizes, May\n# by AB\n,,\n${PLAIN.replace('\nq', '\n\nq')}\n,,\n`],
    ['a padded title and empty columns', ',Sizes,,,\n,file,a,b,\n,é,1.5,-20,\n,q,2.125,1234.5,'],
    ['quoted decimal commas and thousands', 'file,a,b\né,"1,5",−20\nq,"2,125","1.234,5"'],
    ['units in headings, in a row, and in cells', 'file,a (nm),b\n,,[px]\né,1.5 nm,-20\nq,2.125 nm,1234.5'],
    [
      'a repeated header and a summary row',
      `${PLAIN.replace('\nq', '\nfile,a,b\nq')}Mean,1.8,607\n\nChecked by AB`,
    ],
  ])('reads %s', (_, text) => {
    expect(read(text).table).toMatchObject({
      items: ['é', 'q'],
      columns: ['a', 'b'],
      rows: [
        [1.5, -20],
        [2.125, 1234.5],
      ],
    });
  });

  it('reads one column of decimal commas, and a table with no header', () => {
    expect(read('size\n1,5\n2,25\n3\n').table.rows).toEqual([[1.5], [2.25], [3]]);
    expect(read('1.5,2\n3,4.5\n')).toMatchObject({
      table: {
        rows: [
          [1.5, 2],
          [3, 4.5],
        ],
      },
      warnings: [expect.stringContaining('No header')],
    });
  });

  it.each([
    ['file,a\np,1\nq,\nr,3', /row 3, column "a".*empty/],
    ['file,a\np,1\n\nq,abc\nr,3', /row 4, column "a".*"abc" is not a number/],
    ['file,a,b\np,NaN,1\nq,NA,2\nr,3,5', /row 2, column "a".*"NaN"/],
    ['file,a\np,1e999\nq,2', /row 2, column "a"/],
    ['file,a\np,"1,234"\nq,987', /row 2, column "a".*could be 1.234 or 1234/],
    ['file;a\np;1.234\nq;2,5', /row 2, column "a".*could be/],
    ['file,a\np,1,5\nq,2,5', /row 2, column 3.*3 cells for 2 headings/],
    ['file,a,b\np,1,2\nq,1\nr,3,4', /row 3, column "b".*empty/],
    ['file,a\np,1\n"q,2\nr,3', /row 3.*quotation mark/],
    ['file,a,a\np,1,2\nq,3,4', /columns 2 and 3 are both "a"/],
    ['file,note\np,x', /no column of measurements/],
    ['file,a\n', /no rows/],
    ['', /empty/],
    ['PK\x03\x04\0', /workbook/],
  ])('refuses %j by row and column', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('choosing columns', () => {
  const text = ',Sample ID,Mean Size (nm),b,note\n0,11,1.5,,x\n1,15,2.5,3,y\n';

  it('never takes an index or identifier for a feature unasked', () => {
    const { table, warnings } = read('n,id,a\n1,7,5\n2,9,3\n3,4,8\n4,5,1');
    expect([table.columns, warnings]).toEqual([['a'], [expect.stringContaining('n, id')]]);
  });

  it('takes the user’s columns in any case, and minds no gap in the others', () => {
    expect(read(text, { columns: ['mean_size', 'SAMPLE ID'] }).table).toMatchObject({
      rows: [
        [1.5, 11],
        [2.5, 15],
      ],
      lengthUnit: 'nm',
    });
    expect(() => read(text, { columns: ['c'] })).toThrow(/no column "c".*Mean Size/);
  });

  it('offers a model the measurements only', () => {
    expect(read(text, { choose: (available) => available.slice(0, 1) }).table.columns).toEqual(['Mean Size']);
  });
});

describe('images.csv', () => {
  const text = [
    'file;page;name;status;cluster;grainCount;edgeGrainCount;d50 (nm);d50 (px);x11 (px);width (px);pixelSize (nm);warnings',
    "'=a.png;;'=a.png;ok;1;30;4;12,5;;4,5;550;2,5;",
    'b.png;;b.png;failed;;;;;;;;;',
    'c.png;;c.png;ok;2;20;0;14;;5;550;2,5;',
    'd.png;;d.png;ok;;20;0;;7;5;550;;',
    'e.png;;e.png;ok;;2;2;;;5;550;2,5;Every grain is cut.',
  ].join('\r\n');

  it('keeps the measured rows in one unit, without the bookkeeping, and names the others', () => {
    const { table, warnings } = read(text);
    expect(table).toEqual({
      items: ['=a.png', 'c.png'],
      columns: ['d50', 'x11'],
      rows: [
        [12.5, 4.5],
        [14, 5],
      ],
      lengthUnit: 'nm',
      grainCounts: [26, 20],
    });
    expect(warnings).toEqual(['b.png', 'd.png', 'e.png'].map((name) => expect.stringContaining(name)));
  });

  it('still refuses a cell that was emptied', () => {
    expect(() => read(text.replace(';14;', ';;'))).toThrow(/row 4, column "d50 \(nm\)"/);
  });
});

it('refuses tables past the limits', () => {
  expect(() => read(`a\n${'1\n'.repeat(100_001)}`)).toThrow(/limit of 100000 rows/);
  expect(() => read('a,'.repeat(10_001))).toThrow(/limit of 10000 columns/);
  expect(() => read(Buffer.alloc(20_000_002, '\n'))).toThrow(/20 million cells/);
});

it('gives finite, even rows or a refusal for any damaged table', () => {
  const random = randomStream(1, 'tables');
  for (let round = 0; round < 3 * Number(process.env.FUZZ_ROUNDS ?? 200); round++) {
    try {
      const { items, columns, rows } = read(
        mutate(Buffer.from(round % 2 ? PLAIN : `Title\n${SEMICOLONS}"r;s";3;4`), random),
      ).table;
      expect(rows.map((row) => row.filter(Number.isFinite).length)).toEqual(items.map(() => columns.length));
    } catch (error) {
      if (!(error instanceof GranuloError)) throw error;
    }
  }
});
