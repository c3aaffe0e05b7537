import { describe, expect, it } from 'vitest';
import { GranuloError } from '../../src/errors.js';
import { randomStream } from '../../src/numeric/random.js';
import { readFeatureTable } from '../../src/tables/features.js';
import { readPixelSizes, readSampleSheet } from '../../src/tables/sheets.js';
import { mutate } from '../support/mutate.js';
import { workbook, workbookParts, zip } from './workbooks.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 200);
const features = (sheets, choice?, options?) => readFeatureTable(workbook(sheets, options), 't.xlsx', choice);
const lots = (sheets, options?) => readSampleSheet(workbook(sheets, options), 't.xlsx');
const cover = [
  ['Emulsion trial'],
  ['Operator', 'Jane'],
  ['Date', { value: 45413, format: 'd/m/yy' }],
  ['Voltage', 200],
];
const plain = [
  ['name', 'area'],
  ['a', 1.5],
  ['b', 2.5],
];

describe('features', () => {
  it('finds the table under titles, away from the corner, through empty rows and above its total', () => {
    const rows = [
      ['Sizes in May'],
      [null, 'Operator:', 'Jane', 'Room 4'],
      [],
      [null, 'Specimen', 'd50', 'aspect'],
      [null, null, 'nm'],
      [null, 'a', 410, 1.25],
      [],
      [null, 'b', 398, 1.5, null, 'again?'],
      [null, 'Mean', { formula: 'AVERAGE(C6:C8)', value: 404 }],
    ];
    const { table, warnings } = features({ May: { rows, merges: ['A1:D1'] } });
    expect(table).toMatchObject({
      items: ['a', 'b'],
      columns: ['d50', 'aspect'],
      rows: [
        [410, 1.25],
        [398, 1.5],
      ],
      lengthUnit: 'nm',
    });
    expect(warnings.join()).toMatch(/Row 9 \("Mean"\).*right of the last heading.*row 8/);
  });

  it('reads numbers in full whatever they show, beside numbers typed as text and stored results', () => {
    const cells = [
      1.234,
      '2,5',
      ' 3 ',
      { value: 4.56789, format: '0.0' },
      { value: 12345.5, format: '#,##0' },
      { formula: '2*3', value: 6 },
    ];
    const { table } = features({ S: [['name', 'x'], ...cells.map((cell, i) => [`r${i}`, cell])] });
    expect(table.rows.flat()).toEqual([1.234, 2.5, 3, 4.56789, 12345.5, 6]);
  });

  it('puts a percentage on one scale, formatted or typed', () => {
    const { table } = features({
      S: [
        ['name', 'x'],
        ['a', { value: 0.075, format: '0%' }],
        ['b', '13%'],
      ],
    });
    expect(table.rows.flat()).toEqual([7.5, 13]);
  });

  it('joins a header of two rows', () => {
    const rows = [
      ['Name', 'Size (nm)', null, 'Aspect'],
      [null, 'd50', 'd90'],
      ['a', 1, 2, 3],
      ['b', 4, 5, 6],
    ];
    const { table } = features({ S: { rows, merges: ['A1:A2', 'B1:C1', 'D1:D2'] } });
    expect(table).toMatchObject({
      columns: ['d50', 'd90', 'Aspect'],
      rows: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      lengthUnit: 'nm',
    });
  });

  it('reads the first visible sheet of features, or the one with the named columns, and says which', () => {
    const other = [
      ['name', 'mass'],
      ['c', 7],
      ['d', 8],
    ];
    const sheets = { Old: { rows: other, hidden: true }, Cover: cover, Blank: [], Data: plain, More: other };
    const { table, warnings } = features(sheets);
    expect(table.items).toEqual(['a', 'b']);
    expect(warnings).toEqual([expect.stringContaining('sheet "Data" was read, and not "Cover", "More"')]);
    expect(features(sheets, { columns: ['Mass'] }).table.items).toEqual(['c', 'd']);
  });

  it.each([
    [{ value: 45413, format: 'd-mmm' }, /"2024-05-01" is not a number/],
    [{ value: '#DIV/0!', type: 'e', formula: '1/0' }, /"#DIV\/0!" is not a number/],
    [{ formula: 'B2*2' }, /formula has not been calculated/],
    [{ value: 1, type: 'b' }, /"TRUE" is not a number/],
    ['1,234', /could be 1.234 or 1234/],
    [null, /empty/],
  ])('names the sheet and the row of %j', (cell, message) => {
    const read = () => features({ Data: [...plain, [], ['c', cell], ['d', 4]] });
    expect(read).toThrow(message);
    expect(read).toThrow('t.xlsx, sheet "Data", row 5, column "area"');
  });

  it('takes a stored 0 for a result only when the writer worked its formulas out', () => {
    const sheets = { S: [...plain, ['c', { formula: 'B2-B2', value: 0 }]] };
    expect(features(sheets).table.rows[2]).toEqual([0]);
    expect(() => features(sheets, {}, { after: '<calcPr fullCalcOnLoad="1"/>' })).toThrow(
      /not been calculated/,
    );
  });
});

describe('sample sheets and pixel sizes', () => {
  it('keeps names as they show, dates year first, and a merged lot for each of its rows', () => {
    const rows = [
      ['Name:', 'Jane', 'Batch:', 12],
      ['Checked', 'yes'],
      ['File', 'Lot'],
      ['a', { value: 7, format: '000' }],
      ['b'],
      [{ value: 12, format: '0000' }, '008'],
      ['d', 1.234],
      ['e', { value: 45413, format: 'm/d/yy' }],
      ['f', 202405010001],
    ];
    const sheet = lots({ S: { rows, merges: ['B4:B5'] } });
    expect(['a', 'b', '0012', 'd', 'e', 'f'].map((name) => sheet.lookup(`${name}.tif`))).toEqual([
      '007',
      '007',
      '008',
      '1.234',
      '2024-05-01',
      '202405010001',
    ]);
    expect(lots({ S: rows.toSpliced(4, 1) }, { before: '<workbookPr date1904="1"/>' }).lookup('e')).toBe(
      '2028-05-02',
    );
  });

  it('finds each table on its own sheet, with units under the heading, in the format or in the cell', () => {
    const sizes = [
      ['File', 'Pixel size'],
      [null, 'nm'],
      ['a', 1.234],
      ['b', '2,5'],
      ['c', { value: 0.25, format: '0.0" µm"' }],
      ['d', '3 um'],
    ];
    const book = workbook({
      Cover: cover,
      Sizes: { rows: sizes, merges: ['A1:A2'] },
      Lots: [
        ['file', 'lot'],
        ['a', 'X'],
      ],
    });
    const sheet = readPixelSizes(book, 't.xlsx');
    expect([...'abcd'].map((name) => sheet.lookup(name))).toEqual(['1.234nm', '2.5nm', '250nm', '3000nm']);
    expect(readSampleSheet(book, 't.xlsx').lookup('a')).toBe('X');
  });

  it.each([
    [
      {
        A: [
          ['file', 'lot'],
          ['a', 1],
        ],
        B: [
          ['file', 'lot'],
          ['a', 2],
        ],
      },
      /more than one sheet: "A", "B"/,
    ],
    [
      {
        A: [
          ['file', 'lot'],
          ['a', { value: '#N/A', type: 'e' }],
        ],
      },
      /sheet "A", row 2.*formula gives #N\/A/,
    ],
    [{ Cover: cover, A: [['file', 'lot']] }, /not on "Cover".*sheet "A" has no rows/],
    [{ A: plain }, /sheet "A" has no "lot" column/],
    [{ A: [] }, /no visible sheet/],
  ])('refuses %j', (sheets, message) => {
    expect(() => lots(sheets)).toThrow(message);
  });
});

describe('the file', () => {
  const sound = workbook({ S: plain });
  const declaring = (size) => {
    const file = zip({ ...workbookParts({ S: plain }), 'xl/zeros.xml': Buffer.alloc(1e6) });
    file.writeUInt32LE(size, file.lastIndexOf('xl/zeros.xml') - 46 + 24);
    return file;
  };

  it.each([
    ['t.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls workbook.*save it as .xlsx/],
    ['t.xls', Buffer.from('<html><table>'), /neither a text table nor an .xlsx/],
    [
      't.ods',
      zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' }),
      /\.ods.*save it as .xlsx/,
    ],
    ['t.xlsb', zip({ 'xl/workbook.bin': 'x' }), /not an .xlsx workbook/],
    ['lots/~$t.xlsx', Buffer.from('\x04Jane    '), /lock file/],
    ['short.xlsx', sound.subarray(0, -30), /damaged or cut short/],
    ['large.xlsx', declaring(2e9), /unpacks past the limit of 100 MB/],
    ['understated.xlsx', declaring(10), /damaged/],
    [
      'linked.xlsx',
      workbook({
        S: { rows: plain, more: '<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>' },
      }),
      /hyperlinks/,
    ],
  ])('refuses %s', (name, bytes, message) => {
    expect(() => readFeatureTable(bytes, name)).toThrow(message);
  });

  const outcomeOf = (bytes) => {
    try {
      return readFeatureTable(bytes, 't.xlsx').table.rows.flat();
    } catch (error) {
      if (!(error instanceof GranuloError)) throw error;
      return undefined;
    }
  };

  it('gives the right numbers or none from a damaged archive', () => {
    const random = randomStream(1);
    for (let round = 0; round < ROUNDS; round++)
      expect(outcomeOf(mutate(sound, random)) ?? [1.5, 2.5]).toEqual([1.5, 2.5]);
  });

  it('survives damage to the XML inside', () => {
    const random = randomStream(2);
    const rows = [...plain, ['c', { value: 0.5, format: '0.0%', formula: 'B2' }], ['d']];
    const parts = workbookParts({ S: { rows, merges: ['B4:B5'] } });
    const names = Object.keys(parts);
    for (let round = 0; round < ROUNDS; round++) {
      const name = names[round % 2 ? names.length - 1 : random.integer(names.length)];
      const numbers = outcomeOf(zip({ ...parts, [name]: mutate(Buffer.from(parts[name]), random) }));
      expect((numbers ?? []).every(Number.isFinite)).toBe(true);
    }
  });
});
