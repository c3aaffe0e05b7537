import type { Options } from 'yargs';
import { GranuloError } from '../errors.js';

/** Flags that more than one command takes, so that each is spelt and read one way. */

/** A flag given twice means its last value. */
function last(value: string | string[]): string {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

function refuse(flag: string, wanted: string, text: string): never {
  throw new GranuloError(`--${flag} takes ${wanted}, not "${text}".`);
}

export interface Flag<T> {
  type: 'string';
  requiresArg: true;
  describe: string;
  coerce: (value: string | string[]) => T;
}

export function parsedFlag<T>(describe: string, parse: (text: string) => T): Flag<T> {
  return { type: 'string', requiresArg: true, describe, coerce: (value) => parse(last(value)) };
}

export function textFlag(describe: string): Flag<string> {
  return parsedFlag(describe, (text) => text);
}

export function wholeNumberFlag(flag: string, describe: string): Flag<number> {
  return parsedFlag(describe, (text) =>
    /^\d+$/.test(text) ? Number(text) : refuse(flag, 'a whole number', text),
  );
}

export function numberFlag(flag: string, describe: string): Flag<number> {
  return parsedFlag(describe, (text) =>
    text.trim() !== '' && Number.isFinite(Number(text))
      ? Number(text)
      : refuse(flag, 'a number such as 0.5', text),
  );
}

export const OPTIONS = {
  out: {
    ...parsedFlag('The folder to write to', (text) => text || refuse('out', 'a folder', text)),
    demandOption: true,
  },
  pipeline: textFlag('A shipped pipeline by name, or a YAML file'),
  seed: wholeNumberFlag('seed', 'The seed of every random choice'),
  workers: wholeNumberFlag('workers', 'Threads to use; 0 for none. By default, one for each core'),
  queue: textFlag('Send the work to `granulo worker` processes through this redis:// URL'),
  json: { type: 'boolean', describe: 'Print one JSON document on stdout, and nothing else' },
  sizes: parsedFlag('The known cluster sizes, such as 5,5', (text) =>
    /^\s*\d+(\s*,\s*\d+)*\s*$/.test(text)
      ? text.split(',').map(Number)
      : refuse('sizes', 'whole numbers such as 5,5', text),
  ),
} as const satisfies Record<string, Options>;
