import { isOverrun } from '../../qc/estimates/interval.js';
import { type LengthUnit, QUANTITIES, type QuantityName } from '../../qc/quantities.js';
import type { Estimate, Interval, Lot, Verdict } from '../../qc/schema.js';
import { type Display, type DisplayUnit, formatInterval, withUnit } from '../../qc/verdict/wording.js';
import type { ImageResult } from '../../result/image.js';
import type { Result } from '../../result/schema.js';
import { counted } from '../../words.js';
import type { Block, Cell, Figure, Section, TextCell } from './types.js';

/** What every section is written from. */
export interface Context {
  result: Result;
  lots: Lot[];
  display: Display;
}

export const VERDICT_WORDS: Record<Verdict, string> = {
  pass: 'Pass',
  fail: 'Fail',
  inconclusive: 'Inconclusive',
};
export const NOT_MEASURED = '–';
export const NO_BREAK_SPACE = '\u00a0';
/** More curves than this cannot be told apart, and more lots than this do not fit across a page. */
export const FEW_LOTS = 6;
/** A shorter table needs no sorting. */
export const SHORT_TABLE = 12;

export function unitFor(display: Display, name: QuantityName, unit: LengthUnit): DisplayUnit {
  return display(QUANTITIES[name].kind, unit);
}

export function statusOf(image: ImageResult): string {
  if (image.review?.leftOut) return 'left out';
  return image.status === 'ok' && image.warnings.length > 0 ? 'doubtful' : image.status;
}

/** False for a stored result whose version neither capped edge weights nor weighed dropped objects. */
export function weighsUnmeasured({ images }: Result): boolean {
  return images.some(({ dropped }) => dropped !== undefined);
}

export function verdictCell(verdict: Verdict): TextCell {
  return { text: VERDICT_WORDS[verdict], tone: verdict };
}

const MARKS = {
  '†': 'Too few grains support this figure.',
  '‡': 'Objects that were dropped, or are too small to measure, could move this figure well beyond its interval.',
};

/** What the marks on these figures mean. */
export function markKeys(cells: readonly Cell[]): string[] {
  const texts = cells.flatMap((cell) => (typeof cell === 'object' && 'text' in cell ? cell.text : []));
  return Object.entries(MARKS)
    .filter(([mark]) => texts.some((text) => text.includes(mark)))
    .map((key) => key.join(' '));
}

/** A figure with its unit and any marks, over its interval. */
export function estimateCell(
  estimate: (Interval & Partial<Pick<Estimate, 'supported' | 'possible'>>) | undefined,
  unit: DisplayUnit,
  limits: readonly (number | null)[] = [],
): TextCell {
  if (!estimate) return { text: NOT_MEASURED };
  const { value, range } = formatInterval(estimate, unit, limits);
  const marks =
    (estimate.supported === false ? '†' : '') + (isOverrun(estimate, estimate.possible) ? '‡' : '');
  return {
    text: withUnit(value, unit) + (marks && ` ${marks}`),
    note: range,
    sort: estimate.value,
  };
}

/** Failed lots first, then inconclusive ones; otherwise in their own order. */
export function worstFirst(lots: readonly Lot[]): Lot[] {
  const rank = ({ verdict }: Lot): number => ['fail', 'inconclusive', 'pass', null].indexOf(verdict);
  return lots.toSorted((a, b) => rank(a) - rank(b));
}

/** The lots that charts show, and the sentence that says so when they are not all. */
export function chartedLots(lots: readonly Lot[], most = FEW_LOTS): { shown: Lot[]; note: string } {
  if (lots.length <= most) return { shown: [...lots], note: '' };
  const which = lots.some((lot) => lot.verdict) ? ', those that did not pass first' : '';
  return {
    shown: worstFirst(lots).slice(0, most),
    note: `Shown: ${most} of ${counted(lots.length, 'lot')}${which}.`,
  };
}

export function paragraph(text: string): Block {
  return { type: 'paragraph', text };
}

export function footnote(...sentences: (string | false)[]): Block {
  return { type: 'paragraph', text: sentences.filter(Boolean).join(' '), small: true };
}

export function figures(list: Figure[]): Block {
  return { type: 'figures', figures: list };
}

function isEmpty(block: Block): boolean {
  if ('items' in block) return block.items.length === 0;
  if ('rows' in block) return block.rows.length === 0;
  if ('figures' in block) return block.figures.length === 0;
  if ('cards' in block) return block.cards.length === 0;
  return 'text' in block && block.text === '';
}

/** The blocks that have something to say. */
export function present(blocks: readonly (Block | false | null | undefined)[]): Block[] {
  return blocks.filter((block): block is Block => !!block && !isEmpty(block));
}

export function section(id: string, title: string, blocks: Parameters<typeof present>[0]): Section {
  return { id, title, blocks: present(blocks) };
}

/** The first few, then a line that counts the rest and says where they are. */
export function firstFew(items: readonly string[], most: number, where: string): string[] {
  return items.length > most + 1
    ? [...items.slice(0, most), `And ${items.length - most} more: see ${where}.`]
    : [...items];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
