import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser } from 'yaml';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';

export type Path = readonly PropertyKey[];

/** Where a value was written, and, for a number or the like, how it was typed. */
export interface Origin {
  where: string;
  typed?: string;
}

/** Settings from one source, with the origin of each under `pathKey` of its path. */
export interface Layer {
  value: Record<string, unknown>;
  origins: Map<string, Origin>;
}

/** Aliases can multiply a small file; no real pipeline holds this many values. */
const MOST_VALUES = 50_000;

export function pathKey(path: Path): string {
  return JSON.stringify(path.map(String));
}

function tooDeep(file: string): GranuloError {
  return new GranuloError(
    `${file} nests deeper than the limit of ${LIMITS.pipelineDepth} levels. Check its indentation, brackets and aliases.`,
  );
}

/** Stops at the first level too deep, before the recursive parser is given the text. */
function assertShallow(text: string, file: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > LIMITS.pipelineDepth + 2) throw tooDeep(file);
  }
}

/** Reads YAML, remembering the line of every key. A key with no value counts as absent. */
export function parseYaml(text: string, file: string): Layer {
  assertShallow(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false });
  const at = (offset = 0): string => `${file}, line ${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error) {
    throw new GranuloError(
      `${at(error.pos[0])}: ${error.message}. Indent with spaces, and quote text that holds a colon or a backslash in single quotes.`,
    );
  }
  const origins = new Map<string, Origin>();
  const targets = new Map<unknown, unknown>(); // resolving an alias walks the whole document

  function convert(node: unknown, path: Path, offset?: number): unknown {
    if (path.length > LIMITS.pipelineDepth) throw tooDeep(file);
    if (origins.size > MOST_VALUES)
      throw new GranuloError(
        `${file} holds more than ${MOST_VALUES} values. Shorten its lists, or remove some aliases.`,
      );
    if (isAlias(node)) {
      const target = targets.get(node) ?? node.resolve(document);
      targets.set(node, target);
      if (!target)
        throw new GranuloError(`${at(offset)}: *${node.source} names no anchor. Quote it if it is text.`);
      return convert(target, path, offset);
    }
    origins.set(pathKey(path), { where: at(offset), typed: isScalar(node) ? node.source : undefined });
    if (isSeq(node)) {
      return node.items.map((item, i) =>
        convert(item, [...path, i], (item as { range?: number[] }).range?.[0] ?? offset),
      );
    }
    if (!isMap(node)) return isScalar(node) ? node.value : null;
    const entries = node.items.map(({ key, value }): [string, unknown] => {
      if (!isScalar(key)) throw new GranuloError(`${at(offset)}: a key must be a plain word.`);
      const name = key.source ?? String(key.value);
      if (origins.has(pathKey([...path, name]))) {
        throw new GranuloError(`${at(key.range?.[0])}: "${name}" is given twice. Keep one.`);
      }
      const converted = convert(value, [...path, name], key.range?.[0]);
      return [name, isScalar(value) && value.source === '' && converted === null ? undefined : converted];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  if (!isMap(document.contents)) {
    throw new GranuloError(
      `${file} holds no settings. A pipeline file has lines such as "formatVersion: 1" and "segment:".`,
    );
  }
  return { value: convert(document.contents, []) as Layer['value'], origins };
}
