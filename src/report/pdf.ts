import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { inChunks } from '../collections.js';
import type { Result } from '../result/schema.js';
import { INK, MUTED } from './chart/canvas.js';
import { describeReport } from './content/report.js';
import type { ReportContent, Section } from './content/types.js';
import { printable } from './markup.js';
import { renderBlock } from './pdf/blocks.js';
import { FONTS, Typesetter } from './pdf/font.js';
import { MARGIN, panel, type Press, SMALL, TEXT_WIDTH } from './pdf/page.js';
import { printedPictures } from './pdf/pictures.js';
import { toneIcon, TONES } from './tones.js';

/** A long table that would start lower on the page than this share of it starts on the next. */
const LOWEST_START = 0.86;

function rule(width: number, lineWidth: number, lineColor: string): Content {
  return { canvas: [{ type: 'line', x1: 0, y1: 0, x2: width, y2: 0, lineWidth, lineColor }] };
}

/** Labelled lines, three to a row; an empty one is for filling in by hand. */
function formLines(fields: readonly [string, string][], height: number, { type }: Press): Content[] {
  const columnGap = 14;
  const width = (TEXT_WIDTH - 2 * columnGap) / 3;
  return inChunks(fields, 3).map((row) => ({
    stack: [
      {
        columns: row.map(([name, value]) => [
          { text: name, ...SMALL },
          { text: type.text(value) || ' ', margin: [0, height, 0, 2] },
        ]),
        columnGap,
      },
      { columns: row.map(() => rule(width, 0.5, MUTED)), columnGap },
    ],
    margin: [0, 0, 0, 6],
  }));
}

function opening({ title, fields, banner, summary }: ReportContent, press: Press): Content[] {
  const words = [
    { text: press.type.text(banner.headline), fontSize: 20, bold: true },
    { text: press.type.text(banner.detail), fontSize: 10.5 },
  ];
  const verdict = {
    columns: [{ svg: toneIcon(banner.tone, '#fff'), width: 36 }, words],
    columnGap: 12,
    color: '#fff',
  };
  return [
    { text: press.type.text(title), fontSize: 17, bold: true, margin: [0, 0, 0, 8] },
    formLines(fields, 0, press),
    panel(verdict, TONES[banner.tone].ink, 11),
    summary.map((block) => renderBlock(block, press)),
  ];
}

function renderSection({ title, blocks }: Section, press: Press): Content[] {
  const heading: Content[] = [
    { text: title, fontSize: 12.5, bold: true, margin: [0, 15, 0, 2] },
    rule(TEXT_WIDTH, 1, INK),
  ];
  return blocks.flatMap((block, index) => renderBlock(block, press, index === 0 ? heading : []));
}

function definitionOf(content: ReportContent, createdAt: string, press: Press): TDocumentDefinitions {
  const { title, id, version, sections } = content;
  const signature: Content = {
    stack: formLines(
      [
        ['Approved by', ''],
        ['Signature', ''],
        ['Date of approval', ''],
      ],
      12,
      press,
    ),
    unbreakable: true,
    margin: [0, 16, 0, 0],
  };
  // The signature follows the verdict and its limits, ahead of the evidence.
  const signed = sections.filter((section) => section.id === 'specification');
  const footer = press.type.text(`Report ${id} · granulo ${version}`);
  return {
    info: { creator: 'granulo', title: printable(title), creationDate: new Date(createdAt) },
    language: 'en-GB',
    pageSize: 'A4',
    pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
    defaultStyle: { font: 'Roboto', fontSize: 9, color: INK, lineHeight: 1.08 },
    footer: (page, pageCount) => ({
      columns: [footer, { text: `Page ${page} of ${pageCount}`, alignment: 'right' }],
      ...SMALL,
      margin: [MARGIN, 16, MARGIN, 0],
    }),
    pageBreakBefore: (node) => node.headlineLevel === 1 && node.startPosition.verticalRatio > LOWEST_START,
    content: [
      opening(content, press),
      signed.map((section) => renderSection(section, press)),
      signature,
      sections.filter((section) => !signed.includes(section)).map((section) => renderSection(section, press)),
      { text: 'End of report', ...SMALL, alignment: 'center', margin: [0, 8, 0, 0] },
    ],
  };
}

/** The report as an A4 PDF with vector charts. It reads no file but its fonts, and nothing from the network. */
export async function renderPdf(result: Result): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const content = describeReport(result);
  const { pictures, warnings } = await printedPictures(content);
  const type = new Typesetter();
  const definition = definitionOf(content, result.createdAt, { type, pictures });
  pdfmake.setFonts(FONTS);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => Object.values(FONTS.Roboto).includes(path));
  return {
    bytes: await pdfmake.createPdf(definition).getBuffer(),
    warnings: [...type.warnings(), ...warnings],
  };
}
