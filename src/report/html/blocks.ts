import { counted } from '../../words.js';
import type { Block, CaptionedPreview, Card, Figure } from '../content/types.js';
import { Markup, type MarkupContent, tag } from '../markup.js';
import { badge, cellContent, renderTable } from './table.js';

/** The rest are folded away, so that the sections below stay within reach. */
const FIRST_PICTURES = 24;

function list(items: readonly string[]): Markup {
  const entries = items.map((item) => tag('li', {}, item));
  return tag('ul', {}, entries);
}

export function terms(pairs: readonly [string, MarkupContent][], className: string): Markup {
  const entries = pairs.map(([name, value]) => tag('div', {}, tag('dt', {}, name), tag('dd', {}, value)));
  return tag('dl', { class: className }, entries);
}

function card({ title, verdict, figures, lines }: Card): Markup {
  return tag(
    'article',
    { class: `card ${verdict?.tone ?? 'neutral'}` },
    tag('h3', {}, tag('span', {}, title), ' ', verdict && badge(verdict)),
    terms(
      figures.map(([name, cell]) => [name, cellContent(cell)]),
      'key',
    ),
    lines.map((line) => tag('p', {}, line)),
  );
}

function figure({ title, caption, svg }: Figure): Markup {
  return tag(
    'figure',
    {},
    tag('h3', {}, title),
    new Markup(svg),
    caption !== '' && tag('figcaption', {}, caption),
  );
}

function picture({ preview, caption, flag }: CaptionedPreview): Markup {
  const { name, width, height } = preview;
  const size = { width, height, loading: 'lazy' };
  return tag(
    'figure',
    {},
    tag(
      'div',
      {},
      tag('img', { src: `data:image/jpeg;base64,${preview.picture}`, alt: `Micrograph ${name}`, ...size }),
      tag('img', { class: 'outlines', src: `data:image/png;base64,${preview.outlines}`, alt: '', ...size }),
    ),
    tag(
      'figcaption',
      {},
      tag('b', {}, name),
      flag !== null && [' ', badge({ text: flag, tone: 'inconclusive' })],
      tag('br', {}),
      caption,
    ),
  );
}

function gallery(pictures: readonly CaptionedPreview[], imageCount: number): Markup {
  const grid = (some: readonly CaptionedPreview[]): Markup =>
    tag('div', { class: 'pictures' }, some.map(picture));
  const rest = pictures.slice(FIRST_PICTURES);
  return tag(
    'div',
    { class: 'gallery' },
    tag('input', { type: 'checkbox', id: 'outlines', checked: true }),
    tag('label', { for: 'outlines' }, 'Show outlines'),
    pictures.length < imageCount &&
      tag(
        'p',
        { class: 'small' },
        `This report holds pictures of ${pictures.length} of the ${counted(imageCount, 'image')}, flagged ones first.`,
      ),
    grid(pictures.slice(0, FIRST_PICTURES)),
    rest.length > 0 &&
      tag('details', {}, tag('summary', {}, counted(rest.length, 'more picture')), grid(rest)),
  );
}

export function renderBlock(block: Block): MarkupContent {
  switch (block.type) {
    case 'paragraph':
      return tag('p', { class: block.small && 'small' }, block.text);
    case 'list':
      return list(block.items);
    case 'notice':
      return tag('div', { class: 'notice inconclusive' }, tag('h3', {}, block.title), list(block.items));
    case 'facts':
      return [block.title !== undefined && tag('h3', {}, block.title), terms(block.facts, 'facts')];
    case 'cards':
      return tag('div', { class: 'cards' }, block.cards.map(card));
    case 'figures':
      return tag('div', { class: 'figures' }, block.figures.map(figure));
    case 'gallery':
      return gallery(block.pictures, block.imageCount);
    case 'table':
      return renderTable(block);
  }
}
