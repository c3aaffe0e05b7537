/** A set of images to generate: how many of each class, in what order, under what names. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Random } from '../numeric/random.js';
import { sum } from '../numeric/statistics.js';
import type { GenerateSettings } from './recipe.js';

const DEFAULT_CLASS_SIZE = 5;
const LEAST_DIGITS = 3;

export function classNames({ classes }: GenerateSettings): string[] {
  return classes.map(({ name }, c) => name ?? `class-${c + 1}`);
}

function classSizes({ sizes, classes }: GenerateSettings): number[] {
  if (sizes === undefined) return classes.map(() => DEFAULT_CLASS_SIZE);
  if (sizes.length !== classes.length) {
    const example = classes.map(() => DEFAULT_CLASS_SIZE).join(',');
    throw new GranuloError(
      `The sizes ${sizes.join(',')} do not fit the recipe: give one for each of its classes, such as --sizes ${example}.`,
    );
  }
  if (
    sizes.some((size) => !Number.isInteger(size) || size < 0) ||
    sum(sizes) < 1 ||
    sum(sizes) > LIMITS.tableRows
  ) {
    throw new GranuloError(
      `The sizes must be whole numbers that add up to between 1 and ${LIMITS.tableRows.toLocaleString('en')} images.`,
    );
  }
  return sizes;
}

/** Each image's class (from 0) and its name without extension. Outside class folders, names reveal nothing. */
export function planSet(recipe: GenerateSettings, random: Random): { stem: string; classIndex: number }[] {
  const sizes = classSizes(recipe);
  const names = classNames(recipe);
  const numbered = (i: number): string =>
    String(i + 1).padStart(Math.max(LEAST_DIGITS, `${sum(sizes)}`.length), '0');
  const inFolders = sizes.flatMap((size, classIndex) =>
    Array.from({ length: size }, (_, i) => ({ stem: `${names[classIndex]}/${numbered(i)}`, classIndex })),
  );
  if (recipe.classFolders) return inFolders;
  return random.shuffle(inFolders).map(({ classIndex }, i) => ({ stem: numbered(i), classIndex }));
}
