/**
 * Expands `*` and `?` where no shell has, as on Windows. A glob library would pass over dangling links and unreadable
 * folders in silence, and read the brackets of "Lot (2)" as syntax; either way a lot would lose images unremarked.
 */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { GranuloError } from '../../errors.js';
import { fileError } from '../files.js';

const WILDCARD = /[*?]/;
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

/** Case is ignored everywhere, as on Windows. As in a shell, a leading dot must be spelt out. */
function matcherOf(part: string): RegExp {
  const literal = part.normalize().replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  const pattern = literal.replaceAll('?', '.').replaceAll('*', '.*');
  return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${pattern}$`, 'isu');
}

function matchesIn(folder: string, part: string): string[] {
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
    if (!WILDCARD.test(part)) return existsSync(join(folder, part)) ? [join(folder, part)] : [];
    const matcher = matcherOf(part);
    const names = readdirSync(folder).filter((name) => matcher.test(name.normalize()));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw fileError('read', folder, error);
  }
}

/** The paths that an input stands for. One that exists as it is spelt stands for itself. */
export function expandWildcards(input: string): string[] {
  const { root } = parse(input); // on Windows, that of a long path holds a question mark
  const rest = input.slice(root.length);
  if (!WILDCARD.test(rest) || existsSync(input)) return [input];
  if (rest.includes('**'))
    throw new GranuloError(
      `${input}: ** is not understood. Name the folder; its subfolders are searched too.`,
    );
  let paths = [root || '.'];
  for (const part of rest.split(SEPARATOR)) paths = paths.flatMap((folder) => matchesIn(folder, part));
  if (paths.length === 0) throw new GranuloError(`Nothing matches ${input}. Check the path and the pattern.`);
  return paths;
}
