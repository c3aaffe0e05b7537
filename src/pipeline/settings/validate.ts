import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { GranuloError } from '../../errors.js';
import { type Layer, type Origin, type Path, pathKey } from './yaml.js';

type JsonSchema = z.core.JSONSchema.JSONSchema;
type Issue = z.core.$ZodIssue;

function alternativesOf(schema: unknown): JsonSchema[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { anyOf, oneOf } = schema as JsonSchema;
  return (anyOf ?? oneOf)?.flatMap(alternativesOf) ?? [schema as JsonSchema];
}

function schemasAt(root: JsonSchema, path: Path): JsonSchema[] {
  const step = (schema: JsonSchema, key: PropertyKey): unknown =>
    schema.properties?.[String(key)] ?? schema.items ?? schema.additionalProperties;
  return path.reduce((found, key) => found.flatMap((schema) => alternativesOf(step(schema, key))), [root]);
}

function keysAt(root: JsonSchema, path: Path): string[] {
  return schemasAt(root, path).flatMap((schema) => Object.keys(schema.properties ?? {}));
}

function allowedAt(root: JsonSchema, path: Path): string {
  const words: Record<string, string> = {
    integer: 'a whole number',
    number: 'a number',
    string: 'text',
    boolean: 'true or false',
    array: 'a list such as [a, b]',
    object: 'indented keys',
  };
  const forms = schemasAt(root, path).flatMap(
    (schema): unknown[] => schema.enum ?? [schema.const ?? words[String(schema.type)] ?? []].flat(),
  );
  return [...new Set(forms)].join(', or ');
}

/** Within a union, the fault is that of the alternative which the value came nearest to. */
function innermost(issue: Issue): Issue {
  if (issue.code !== 'invalid_union') return issue;
  const near = issue.errors.filter((issues) =>
    issues.every((inner) => inner.path.length > 0 || !['invalid_type', 'invalid_value'].includes(inner.code)),
  );
  const inner = near.sort((a, b) => a.length - b.length)[0]?.[0];
  return inner ? innermost({ ...inner, path: [...issue.path, ...inner.path] }) : issue;
}

function originOf(layer: Layer, path: Path): Origin | undefined {
  return (
    layer.origins.get(pathKey(path)) ?? (path.length > 0 ? originOf(layer, path.slice(0, -1)) : undefined)
  );
}

function describe(issue: Issue, layer: Layer, schema: z.ZodType): string {
  const root = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const name = issue.path.join('.');
  const prefix = (path: Path): string => `${originOf(layer, path)?.where ?? 'Settings'}: `;
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const stage = keysAt(root, []).find((candidate) => keysAt(root, [candidate]).includes(key));
    const nearest = `The nearest valid key is "${closest(key, keysAt(root, issue.path))}".`;
    const elsewhere = stage ? ` There is a "${key}" under "${stage}".` : '';
    return `${prefix([...issue.path, key])}unknown key "${key}"${name && ` in ${name}`}. ${nearest}${elsewhere}`;
  }
  const allowed = /^Invalid (input|option)/.test(issue.message) && allowedAt(root, issue.path);
  const typed = layer.origins.get(pathKey(issue.path))?.typed;
  if (allowed) return `${prefix(issue.path)}${name} must be ${allowed}${typed ? `, not "${typed}"` : ''}.`;
  return `${prefix(issue.path)}${name && `${name}: `}${issue.message.replace(/\.$/, '')}.`;
}

/** YAML reads `sample: 007` as 7. Where text is wanted, this puts back what was typed, and says whether it did. */
function restoreText(issue: Issue, layer: Layer): boolean {
  const typed = layer.origins.get(pathKey(issue.path))?.typed;
  if (issue.code !== 'invalid_type' || issue.expected !== 'string' || typed === undefined) return false;
  type Node = Record<PropertyKey, unknown>;
  const parent = issue.path.slice(0, -1).reduce<Node>((node, key) => node[key] as Node, layer.value);
  parent[issue.path[issue.path.length - 1]] = typed;
  return true;
}

/** Checks settings against their schema, and throws one message that gives the line of the first fault. */
export function validate<Schema extends z.ZodType>(schema: Schema, layer: Layer): z.infer<Schema> {
  // Compiling a parser costs more than the one parse that it would serve.
  let parsed = schema.safeParse(layer.value, { jitless: true });
  if (parsed.error?.issues.map((issue) => restoreText(issue, layer)).includes(true)) {
    parsed = schema.safeParse(layer.value, { jitless: true });
  }
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.map(innermost);
  // A misspelt key is the cause of whatever else is then missing.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new GranuloError(describe(issue, layer, schema));
}
