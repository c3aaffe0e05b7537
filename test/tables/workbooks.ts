/** Small .xlsx files, written as XML. */
import AdmZip from 'adm-zip';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const escape = (text) => text.replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`.replace('&#34;', '&quot;'));

export function zip(parts) {
  const archive = new AdmZip();
  for (const [name, content] of Object.entries(parts)) archive.addFile(name, Buffer.from(content));
  return archive.toBuffer();
}

const relations = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${targets
    .map(([type, target], i) => `<Relationship Id="rId${i}" Type="${RELATIONS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/**
 * The parts of a workbook. A sheet is its rows, or { rows, merges, hidden, more }. A cell is null, a string, a number,
 * or { value, format, formula, type }.
 */
export function workbookParts(sheets, { before = '', after = '' } = {}) {
  const [formats, strings] = [[], []];
  const cellXml = (cell, column, row) => {
    if (cell === null) return '';
    const { value, format, formula, type } = typeof cell === 'object' ? cell : { value: cell };
    const isShared = typeof value === 'string' && !type;
    const attributes = `r="${String.fromCharCode(65 + column)}${row + 1}" s="${format ? formats.push(format) : 0}"`;
    const stored = value === undefined ? '' : `<v>${isShared ? strings.push(value) - 1 : value}</v>`;
    return `<c ${attributes} t="${isShared ? 's' : (type ?? 'n')}">${formula ? `<f>${formula}</f>` : ''}${stored}</c>`;
  };
  const list = Object.entries(sheets).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const sheetParts = list.map(({ rows, merges = [], more = '' }, i) => {
    const data = rows.map(
      (cells, r) => `<row r="${r + 1}">${cells.map((cell, c) => cellXml(cell, c, r)).join('')}</row>`,
    );
    const merged = `<mergeCells>${merges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`;
    return [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet ${MAIN}><sheetData>${data.join('')}</sheetData>${merged}${more}</worksheet>`,
    ];
  });
  const types = [
    ['workbook', 'sheet.main'],
    ['styles', 'styles'],
    ['sharedStrings', 'sharedStrings'],
  ];
  return {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types
      .map(([part, type]) => `<Override PartName="/xl/${part}.xml" ContentType="${TYPE}.${type}+xml"/>`)
      .join('')}</Types>`,
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relations(
      list.map((_, i) => ['worksheet', `worksheets/sheet${i + 1}.xml`]),
    ),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}">${before}<sheets>${list
      .map(
        ({ name, hidden }, i) =>
          `<sheet name="${name}" sheetId="${i + 1}" state="${hidden ? 'hidden' : 'visible'}" r:id="rId${i}"/>`,
      )
      .join('')}</sheets>${after}</workbook>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${formats
      .map((format, i) => `<numFmt numFmtId="${164 + i}" formatCode="${escape(format)}"/>`)
      .join(
        '',
      )}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map((text) => `<si><t xml:space="preserve">${escape(text)}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(sheetParts),
  };
}

export const workbook = (sheets, options?) => zip(workbookParts(sheets, options));
