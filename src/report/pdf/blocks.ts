import type { Column, Content, TableCell } from 'pdfmake/interfaces.js';
import { inChunks } from '../../collections.js';
import { counted } from '../../words.js';
import { MUTED } from '../chart/canvas.js';
import { GALLERY_ROW } from '../content/images.js';
import type { Block, CaptionedPreview, Card, Figure } from '../content/types.js';
import { TONES } from '../tones.js';
import { fitsOnePage, panel, type Press, RULED, SMALL, subheading, TEXT_WIDTH } from './page.js';
import { renderTable } from './table.js';

const GAP = 12;
const HALF_WIDTH = (TEXT_WIDTH - GAP) / 2;

function list(items: readonly string[], { type }: Press): Content {
  return { ul: items.map((item) => ({ text: type.text(item), margin: [0, 1, 0, 1] })), margin: [0, 2, 0, 2] };
}

function cardCell({ title, verdict, figures, lines }: Card, { type }: Press): TableCell {
  const { ink, wash } = TONES[verdict?.tone ?? 'neutral'];
  const name = { text: type.text(title), width: '*' };
  const numbers = figures.map(([label, { text, note = '' }]) => ({
    stack: [
      { text: label, ...SMALL },
      { text: type.text(text), bold: true, fontSize: 10.5 },
      { text: type.text(note), ...SMALL },
    ],
  }));
  const texts = lines.map((line, i): Content => ({
    text: type.text(line),
    margin: [0, 2, 0, 0],
    ...(i === lines.length - 1 && SMALL),
  }));
  return {
    fillColor: wash,
    margin: [4, 4, 4, 4],
    stack: [
      { columns: [name, { text: verdict?.text ?? '', color: ink, width: 'auto' }], bold: true, fontSize: 12 },
      { columns: numbers, margin: [0, 3, 0, 2] },
      ...texts,
    ],
  };
}

function cardRows(cards: readonly Card[], press: Press): Content[] {
  return inChunks(cards, 2).map(([first, second]) => ({
    table: {
      widths: cards.length > 1 ? ['*', 0, '*'] : ['*'],
      body: [
        [cardCell(first, press), ...(cards.length > 1 ? ['', second ? cardCell(second, press) : ''] : [])],
      ],
    },
    layout: { defaultBorder: false },
    margin: [0, 5, 0, 3],
  }));
}

function figureColumn({ title, caption, svg }: Figure, press: Press): Column {
  const chart = { svg: press.type.svg(svg), width: HALF_WIDTH, font: 'Roboto' };
  return {
    width: HALF_WIDTH,
    stack: [subheading(title, press), chart, caption ? { text: press.type.text(caption), ...SMALL } : []],
  };
}

function pictureColumn(
  { preview, caption, flag }: CaptionedPreview,
  width: number,
  { type, pictures }: Press,
): Column {
  return {
    width,
    stack: [
      { image: pictures.get(preview.name) ?? '', fit: [width, width], margin: [0, 6, 0, 2] },
      {
        text: [type.text(preview.name), { text: flag ? ` (${flag})` : '', color: TONES.inconclusive.ink }],
        bold: true,
        fontSize: 7.5,
      },
      { text: type.text(caption), ...SMALL, fontSize: 7 },
    ],
  };
}

function galleryRows(all: readonly CaptionedPreview[], imageCount: number, press: Press): Content[] {
  const shown = all.filter(({ preview }) => press.pictures.has(preview.name));
  const across = shown.length <= GALLERY_ROW ? 2 : GALLERY_ROW;
  const width = (TEXT_WIDTH - (across - 1) * GAP) / across;
  const rows = inChunks(shown, across).map((row) => ({
    columns: row.map((one) => pictureColumn(one, width, press)),
    columnGap: GAP,
  }));
  const note = `Shown: ${shown.length} of ${counted(imageCount, 'image')}, flagged ones first.`;
  return [...rows, shown.length < imageCount ? { text: note, ...SMALL, margin: [0, 4, 0, 0] } : []];
}

function factRows(title: string | undefined, facts: readonly [string, string][], press: Press): Content[] {
  const rows = facts.map(([name, value]): Content => ({
    table: {
      widths: [92, '*'],
      body: [[{ text: press.type.text(name), color: MUTED }, press.type.text(value)]],
    },
    layout: RULED,
    fontSize: 8,
  }));
  return [
    { stack: [title ? subheading(title, press) : { text: '', margin: [0, 6, 0, 0] }, ...rows.slice(0, 1)] },
    ...rows.slice(1),
  ];
}

/** The pieces of a block, between which a page may break. */
function piecesOf(block: Exclude<Block, { type: 'table' }>, press: Press): Content[] {
  switch (block.type) {
    case 'paragraph':
      return [{ text: press.type.text(block.text), margin: [0, 4, 0, 2], ...(block.small && SMALL) }];
    case 'list':
      return block.items.map((item) => list([item], press));
    case 'notice': {
      const { ink, wash } = TONES.inconclusive;
      return [
        panel(
          [{ text: press.type.text(block.title), bold: true, color: ink }, list(block.items, press)],
          wash,
          7,
        ),
      ];
    }
    case 'facts':
      return factRows(block.title, block.facts, press);
    case 'cards':
      return cardRows(block.cards, press);
    case 'figures':
      return inChunks(block.figures, 2).map((row) => ({
        columns: row.map((one) => figureColumn(one, press)),
        columnGap: GAP,
      }));
    case 'gallery':
      return galleryRows(block.pictures, block.imageCount, press);
  }
}

/** `lead`, such as a section's heading, is kept on the same page as the block's start. */
export function renderBlock(block: Block, press: Press, lead: Content[] = []): Content[] {
  if (block.type === 'table') return [renderTable(block, press, lead)];
  return piecesOf(block, press).map((piece, index) => ({
    stack: [...(index === 0 ? lead : []), piece],
    unbreakable: fitsOnePage(piece),
  }));
}
