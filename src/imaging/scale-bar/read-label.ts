/** Reads a bar's label, and gives up unless several views of it and the shapes of its letters agree. */
import { sum } from '../../numeric/statistics.js';
import { enclosing, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import type { RecognisedLine } from './decode.js';
import { labelInLine, lengthAlone, neighboursOf, objectionTo, type PrintedLength, textOf } from './label.js';
import { misfitOf, stemsOf } from './letterforms.js';
import type { Recogniser } from './recogniser.js';
import type { BarCaption, CaptionedBar } from './types.js';
import { type LabelView, viewOf, VIEWS } from './views.js';

/** A view is sure of a length that has this chance, and these odds against all the lengths that are like it. */
const SURE = { chance: 0.5, odds: 10 };
/** Two views must be sure, and none may give another length this chance. */
const RIVAL_CHANCE = 0.25;
/** In heights of the lettering. No gap within a number is this wide. */
const WORD_GAP = 0.6;
/** Each line is found at several levels, and so many of these sightings are tried. */
const MOST_SIGHTINGS = 3;

/** A label with a doubt has no `length`, and what it seemed to say is in the doubt. */
export type LabelReading =
  | { length: PrintedLength; box: Box; doubt?: undefined }
  | { length?: undefined; doubt: string; isFinal: boolean };

/** With its positions as columns of the sheet. */
type Look = (caption: BarCaption, view: LabelView) => Promise<RecognisedLine>;

const middleOf = (box: Box): number => box.x + box.width / 2;

interface ViewReading {
  length: PrintedLength;
  /** The column between its number and its unit. */
  unitAt: number;
  chance: number;
  isSure: boolean;
}

/** The length that one view shows, if it does. The recogniser leans to mm, which a count of stems can rule out. */
function readingIn({ text, positions, chanceOf }: RecognisedLine, label: BarCaption): ViewReading[] {
  const length = lengthAlone(text);
  if (!length) return [];
  const { same, other } = neighboursOf(text);
  const chance = sum(same.map(chanceOf));
  const unitAt = (positions[length.number.length - 1] + positions[length.number.length]) / 2;
  const hasFiveStems = stemsOf(label, unitAt) === 5;
  const isPossible = (reading: string): boolean => !(hasFiveStems && reading.endsWith('mm'));
  const against = sum(other.filter(isPossible).map(chanceOf));
  const isSure = chance >= SURE.chance && chance >= SURE.odds * against;
  return isPossible(text) && chance >= RIVAL_CHANCE ? [{ length, unitAt, chance, isSure }] : [];
}

/** The letters of a line that are its label; null when it holds none. */
function narrowed(caption: BarCaption, { text, positions }: RecognisedLine): BarCaption | null {
  if (lengthAlone(text)) return caption;
  const { letters, height } = caption;
  const gaps = letters
    .slice(1)
    .flatMap(({ x }, i) =>
      x - rightOf(letters[i]) >= WORD_GAP * height ? (x + rightOf(letters[i])) / 2 : [],
    );
  const marks = [...positions.map((x, i) => ({ x, mark: text[i] })), ...gaps.map((x) => ({ x, mark: ' ' }))];
  marks.sort((a, b) => a.x - b.x);
  const span = labelInLine(marks.map(({ mark }) => mark).join(''));
  if (!span) return null;
  const [start, end] = [marks[span[0] - 1]?.x ?? -Infinity, marks[span[1]].x];
  const kept = letters.filter((letter) => middleOf(letter) > start && letter.x < end + height / 6);
  return kept.length > 0 ? { ...caption, ...kept.reduce(enclosing), letters: kept } : null;
}

/** What a wider view shows to belong to the label: a further digit, the name of a reading, or an exponent. */
function isPartOfMore(wide: RecognisedLine, label: BarCaption, { length, unitAt }: ViewReading): boolean {
  const within = (from: number, to: number): string =>
    [...wide.text].filter((_, i) => wide.positions[i] > from && wide.positions[i] < to).join('');
  const [{ x, height }, right] = [label, rightOf(label)];
  const digitsIn = (text: string): number => text.replace(/\D/g, '').length;
  return (
    digitsIn(within(x - height, unitAt)) > digitsIn(length.number) ||
    /(\d\.|[DW=:])$/.test(within(-Infinity, x - 1)) ||
    /m(-|1)/.test(within(unitAt, right + 0.7 * height))
  );
}

/** Null when the line holds nothing like a length. */
async function readCaption(line: BarCaption, look: Look): Promise<LabelReading | null> {
  const plain = await look(line, VIEWS.plain);
  const label = narrowed(line, plain) ?? (line.isLength ? narrowed(line, await look(line, VIEWS.ink)) : null);
  if (!label) return null;
  const readings: ViewReading[] = [];
  const sure = (): ViewReading[] => readings.filter(({ isSure }) => isSure);
  for (const view of [VIEWS.plain, VIEWS.ink, VIEWS.close])
    if (sure().length < 2) readings.push(...readingIn(await look(label, view), label));
  if (readings.length === 0) return null;
  const wide = await look(label, VIEWS.wide);
  // It has room for the digit before a point, so a point with none is a speck.
  if (!wide.text.startsWith('.')) readings.push(...readingIn(wide, label));

  const { length, unitAt } = readings[0];
  const texts = [...new Set(readings.map((reading) => textOf(reading.length)))];
  const doubted = (reason: string, isFinal: boolean): LabelReading => ({
    doubt: `seems to say ${texts.join(' or ')}, but ${reason}`,
    isFinal,
  });
  if (texts.length > 1)
    return doubted(
      'its readings differ',
      readings.every(({ chance }) => chance >= SURE.chance),
    );
  const objection = objectionTo(length);
  if (objection) return doubted(objection, sure().length >= 2);
  if (isPartOfMore(wide, label, readings[0])) return doubted('more lettering adjoins it', false);
  const misfit = misfitOf(label, length, unitAt);
  if (misfit) return doubted(misfit, false);
  const { x, y, width, height } = label;
  return sure().length >= 2
    ? { length, box: { x, y, width, height } }
    : doubted('it is not clear enough', false);
}

/** Each line of lettering, as its distinct sightings. */
function linesOf(captions: readonly BarCaption[]): BarCaption[][] {
  const lines: BarCaption[][] = [];
  const isSame = (a: BarCaption, b: BarCaption): boolean =>
    a.sheet === b.sheet &&
    Math.abs(a.x - b.x) + Math.abs(a.width - b.width) + Math.abs(a.height - b.height) <= 1;
  for (const caption of captions.toSorted((a, b) => +b.isPrint - +a.isPrint || +b.isLength - +a.isLength)) {
    const line = lines.find(([first]) => intersection(first, caption));
    if (!line) lines.push([caption]);
    else if (line.length < MOST_SIGHTINGS && !line.some((other) => isSame(other, caption)))
      line.push(caption);
  }
  return lines;
}

/** A working distance is printed in mm, in the row where JEOL prints the label. */
function mayBeDistance({ place }: BarCaption, { number, unit }: PrintedLength): boolean {
  return place === 'beside' && unit === 'mm' && !/^[12]$/.test(number);
}

/** Null when nothing by the bar reads as a length. */
export async function readLabel(bar: CaptionedBar, recognise: Recogniser): Promise<LabelReading | null> {
  const seen = new Map<BarCaption, Map<LabelView, RecognisedLine>>();
  const look: Look = async (caption, view) => {
    const known = seen.get(caption)?.get(view);
    if (known) return known;
    const { line, box } = viewOf(caption, bar, view);
    const reading = await recognise(line);
    const placed = { ...reading, positions: reading.positions.map((share) => box.x + share * box.width) };
    seen.set(caption, (seen.get(caption) ?? new Map<LabelView, RecognisedLine>()).set(view, placed));
    return placed;
  };
  const readings: LabelReading[] = [];
  for (const sightings of linesOf(bar.captions)) {
    for (const caption of sightings) {
      const reading = await readCaption(caption, look);
      if (!reading || (reading.length && mayBeDistance(caption, reading.length))) continue;
      if (!reading.length && reading.isFinal) return reading;
      readings.push(reading);
      if (reading.length) break;
    }
  }
  const texts = [...new Set(readings.flatMap(({ length }) => (length ? textOf(length) : [])))];
  if (texts.length > 1)
    return { doubt: `may be ${texts.join(' or ')}, which are both printed by it`, isFinal: true };
  return readings.find(({ length }) => length) ?? readings[0] ?? null;
}
