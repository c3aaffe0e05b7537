/** From a recogniser's chances for each character in each slice of a line, to the line's text (Graves et al., 2006). */
import { indexOfLargest } from '../../numeric/statistics.js';

export interface RecognisedLine {
  /** With no spaces. */
  text: string;
  /** The middle of each character, as a share of the line's width. */
  positions: number[];
  /** The chance of this text or another, over every way in which it could lie along the line. */
  chanceOf(text: string): number;
}

/** Characters that mean the same in a length count as one. The empty one is the blank between characters. */
const SAME_AS: Record<string, string> = { ' ': '', u: 'µ', μ: 'µ', ',': '.', O: '0', o: '0' };

/** Chinese print has wide forms of the Latin letters and digits. */
const FULL_WIDTH = /^[\uff01-\uff5e]$/;

export interface Alphabet {
  names: string[];
  /** The first character of each name. */
  indices: Map<string, number>;
  /** Each character that counts as another, with the first of that name. */
  merges: [number, number][];
}

/** `characters` are the recogniser's, the blank first. */
export function alphabetOf(characters: readonly string[]): Alphabet {
  const names = characters
    .map((character) => (FULL_WIDTH.test(character) ? character.normalize('NFKC') : character))
    .map((character) => SAME_AS[character] ?? character);
  const indices = new Map(names.map((name, i) => [name, i] as const).reverse());
  const merges = names.map((name, i): [number, number] => [i, indices.get(name) ?? i]);
  return { names, indices, merges: merges.filter(([from, to]) => from !== to) };
}

/** The forward algorithm, over the text with a blank before and after each character. */
function chanceOf(slices: readonly Float32Array[], characters: readonly number[]): number {
  const states = [0, ...characters.flatMap((character) => [character, 0])];
  let chances = states.map((_, i): number => (i === 0 ? 1 : 0));
  for (const slice of slices) {
    const before = chances;
    chances = states.map((state, i) => {
      const skipped = i >= 2 && state !== states[i - 2] ? before[i - 2] : 0;
      return slice[state] * (before[i] + (before[i - 1] ?? 0) + skipped);
    });
  }
  return chances[states.length - 1] + (chances[states.length - 2] ?? 0);
}

/** `chances` holds one slice after another, each with a value for every character. */
export function decodeLine(chances: Float32Array, { names, indices, merges }: Alphabet): RecognisedLine {
  const slices = Array.from({ length: chances.length / names.length }, (_, i) => {
    const slice = chances.slice(i * names.length, (i + 1) * names.length);
    for (const [from, to] of merges) [slice[to], slice[from]] = [slice[to] + slice[from], 0];
    return slice;
  });
  const likeliest = slices.map(indexOfLargest);
  const starts = [...likeliest.keys()].filter((i) => likeliest[i] !== 0 && likeliest[i] !== likeliest[i - 1]);
  const characters = starts.map((i) => likeliest[i]);
  return {
    text: characters.map((character) => (names[character].length === 1 ? names[character] : '?')).join(''),
    positions: starts.map((i) => (i + 0.5) / slices.length),
    chanceOf: (text) =>
      chanceOf(
        slices,
        [...text].map((name) => indices.get(name) ?? 0),
      ),
  };
}
