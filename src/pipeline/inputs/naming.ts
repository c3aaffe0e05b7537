import { posix } from 'node:path';
import { countsOf } from '../../collections.js';
import type { InputFile } from './find.js';

/** Gives each file the first of its candidate names that no other file could be taken for, ignoring case. */
function firstUnique(
  files: readonly InputFile[],
  candidatesOf: (file: InputFile) => string[],
): Map<InputFile, string> {
  const candidates = files.map(candidatesOf);
  const levels = files.map(() => 0);
  const current = (i: number): string => candidates[i][levels[i]];
  for (let moved = true; moved;) {
    const names = files.map((_, i) => current(i).toLowerCase());
    const users = countsOf(names);
    const movable = [...files.keys()].filter(
      (i) => users.get(names[i]) !== 1 && levels[i] + 1 < candidates[i].length,
    );
    for (const i of movable) levels[i]++;
    moved = movable.length > 0;
  }
  return new Map(files.map((file, i) => [file, current(i)]));
}

function withoutExtension(file: string): string {
  return file.slice(0, file.length - posix.extname(file).length);
}

/** Each file's name in the result: `file`, or with its input folder where two inputs hold the same `file`. */
export function uniqueNames(files: readonly InputFile[]): Map<InputFile, string> {
  const qualify = new Set(files.map(({ file }) => file)).size < files.length;
  return new Map(files.map((input) => [input, qualify ? `${input.folder}/${input.file}` : input.file]));
}

export function pageName(name: string, page: number | null): string {
  return page === null ? name : `${name} (page ${page})`;
}

/** For each page, the name of its label image and overlay, less their folder and extension. */
export function pictureStems(pages: readonly { input: InputFile; page: number | null }[]): string[] {
  const files = [...new Set(pages.map(({ input }) => input))];
  const names = uniqueNames(files);
  const stems = firstUnique(files, (input) => {
    const name = names.get(input) ?? input.file;
    return [withoutExtension(name), name];
  });
  const taken = new Set<string>();
  return pages.map(({ input, page }) => {
    const wanted = `${stems.get(input)}${page === null ? '' : `-page${String(page).padStart(4, '0')}`}`;
    let stem = wanted;
    for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${wanted}-${copy}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}

/** Each file's lot: its first subfolder, or else its input folder. Subfolders of different inputs stay apart. */
export function folderLots(files: readonly InputFile[]): Map<InputFile, string> {
  const severalInputs = new Set(files.map(({ folder }) => folder)).size > 1;
  return new Map(
    files.map((input) => {
      const [first, ...rest] = input.file.split('/');
      if (rest.length === 0) return [input, input.folder];
      return [input, severalInputs ? `${input.folder}/${first}` : first];
    }),
  );
}
