/** What a scale bar's label may say. */

/** A label as it was read: `number` has a point for its decimal mark. */
export interface PrintedLength {
  number: string;
  unit: string;
}

const NUMBER = String.raw`\d+?(?: ?\. ?\d+?)?`;
/** The recogniser has no Å. A length in pm is matched only to be refused. */
const UNIT = String.raw`[nµmcp][mM]|A|1 ?/ ?[nµ]m`;
/** On an instrument's line, a label follows the magnification or the voltage. After any other word, it is that word's value. */
const BEFORE = String.raw`^|(?:[xX×] ?[\d.]+[kK]?|[kK][vV]) `;
const IN_LINE = new RegExp(String.raw`(?<=${BEFORE})(${NUMBER}) ?(${UNIT})(?=$| ?[A-Z]{2}| \d{2})`);
const ALONE = new RegExp(String.raw`^(${NUMBER}|\.\d\d?)(${UNIT})$`);

/** No microscope shows a bar of fewer picometres, so under this a p is a µ. */
const FEWEST_PICOMETRES = 20;

/** The length that a text is, with nothing else in it. No number is 0, or begins as 05 does. */
export function lengthAlone(text: string): PrintedLength | null {
  const [, number, letters] = ALONE.exec(text) ?? [];
  if (!(Number(number) > 0) || /^0\d/.test(number)) return null;
  const unit = letters === 'A' ? 'Å' : letters.toLowerCase();
  return { number, unit: unit === 'pm' && Number(number) < FEWEST_PICOMETRES ? 'µm' : unit };
}

/** Where the label is in a line whose wide gaps are spaces: the indices of its first and last characters. */
export function labelInLine(line: string): [number, number] | null {
  const match = IN_LINE.exec(line);
  return match && [match.index, match.index + match[0].length - 1];
}

export const textOf = ({ number, unit }: PrintedLength): string => `${number} ${unit}`;

/** A typed length in the unit that suits it, with no exponent. */
export function textOfNm(nanometres: number): string {
  const [unit, size] = nanometres >= 1e6 ? ['mm', 1e6] : nanometres >= 1e3 ? ['µm', 1e3] : ['nm', 1];
  const number = (nanometres / size).toLocaleString('en', {
    useGrouping: false,
    maximumSignificantDigits: 12,
  });
  return textOf({ number, unit });
}

/** The texts within one character of a length that are lengths too: the `same` one, as itself is, or an `other`. */
export function neighboursOf(text: string): { same: string[]; other: string[] } {
  const valueOf = (neighbour: string): string | null => {
    const length = lengthAlone(neighbour);
    return length && `${Number(length.number)} ${length.unit}`;
  };
  const edits = [...Array(text.length + 1).keys()].flatMap((i) =>
    ['', ...'0123456789.nµmcpM'].flatMap((mark) =>
      [i, i + 1].map((rest) => text.slice(0, i) + mark + text.slice(rest)),
    ),
  );
  const lengths = [...new Set(edits)].filter(valueOf);
  const isSame = (neighbour: string): boolean => valueOf(neighbour) === valueOf(text);
  return { same: lengths.filter(isSame), other: lengths.filter((neighbour) => !isSame(neighbour)) };
}

/** Why a length that was well read is still not taken; null when it is. */
export function objectionTo({ number, unit }: PrintedLength): string | null {
  if (unit.includes('/')) return 'that is a reciprocal length, as on a diffraction pattern';
  if (number.startsWith('.')) return 'no digit shows before the point';
  if (unit === 'pm') return 'pm and µm look too much alike';
  if (/^[1-9]\d*\.\d{3}$/.test(number)) return 'its mark may set off decimals or thousands';
  const digits = number.replace('.', '').replace(/^0+|0+$/g, '');
  const isRound = digits.length <= 2 && !/^\d{5}/.test(number);
  return isRound ? null : 'that is not a round number';
}
