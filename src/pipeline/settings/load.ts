import { statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { GranuloError } from '../../errors.js';
import { REGION_WORDS } from '../../imaging/field/settings.js';
import { LIMITS } from '../../limits.js';
import { packagePath } from '../../package.js';
import { decodeText, isUnicode } from '../../tables/text.js';
import { readLimited } from '../files.js';
import { type Pipeline, PIPELINE_FORMAT_VERSION, pipelineSchema, type PipelineSettings } from './schema.js';
import { modelNames, shippedPipelineNames } from './shipped.js';
import { validate } from './validate.js';
import { type Layer, parseYaml, pathKey } from './yaml.js';

export const DEFAULT_PIPELINE = 'micrographs';

/** Keys that name files. In a pipeline file they are relative to that file. */
const FILE_KEYS = [
  ['read', 'pixelSizes'],
  ['read', 'region'],
  ['segment', 'weights'],
  ['cluster', 'model'],
  ['qc', 'sampleSheet'],
  ['qc', 'references'],
] as const;

type Settings = Record<string, unknown>;

function isSettings(value: unknown): value is Settings {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function locate(nameOrFile: string, from: string): string {
  const names = shippedPipelineNames();
  if (names.includes(nameOrFile)) return packagePath(`pipelines/${nameOrFile}.yaml`);
  const path = resolve(from, nameOrFile);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  throw new GranuloError(
    `There is no pipeline or file named "${nameOrFile}". The nearest shipped pipeline is "${closest(nameOrFile.toLowerCase(), names)}"; all are: ${names.join(', ')}.`,
  );
}

/** Some of those keys also take words. */
function namesFile(key: string, value: unknown): value is string {
  if (typeof value !== 'string') return false;
  return !(key === 'model' ? modelNames() : key === 'region' ? REGION_WORDS : []).includes(value);
}

function anchorFiles(settings: Settings, folder: string): void {
  for (const [stage, key] of FILE_KEYS) {
    const values = settings[stage];
    if (!isSettings(values) || values[key] === undefined) continue;
    const anchor = (value: unknown): unknown => (namesFile(key, value) ? resolve(folder, value) : value);
    values[key] = Array.isArray(values[key]) ? values[key].map(anchor) : anchor(values[key]);
  }
}

/** A stage's keys merge one by one, and so do theirs. Anything deeper, and any list, is replaced whole. */
function mergeValues(base: unknown, over: unknown, depth = 0): unknown {
  if (over === undefined) return base;
  if (!isSettings(over) || depth > 2) return over;
  const under = isSettings(base) ? base : {};
  const keys = [...new Set([...Object.keys(under), ...Object.keys(over)])];
  const own = (settings: Settings, key: string): unknown =>
    Object.hasOwn(settings, key) ? settings[key] : undefined;
  const entries = keys.map((key) => [key, mergeValues(own(under, key), own(over, key), depth + 1)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function merge(base: Layer, over: Layer): Layer {
  const [inherited, given] = [base.value.cluster, over.value.cluster];
  // Sizes and a number of clusters answer one question, so either one replaces both.
  if (isSettings(inherited) && isSettings(given) && (given.sizes ?? given.clusters) !== undefined) {
    delete inherited.sizes;
    delete inherited.clusters;
  }
  // A polygon takes the place of a circle.
  if (isSettings(base.value.read) && isSettings(over.value.read) && over.value.read.region !== undefined)
    delete base.value.read.region;
  return {
    value: mergeValues(base.value, over.value) as Settings,
    origins: new Map([...base.origins, ...over.origins]),
  };
}

/** A code page cannot be told from the bytes, and a wrong guess would print wrong names on a signed report. */
function readText(path: string, name: string): string {
  const bytes = readLimited(path, LIMITS.pipelineBytes, name);
  if (!isUnicode(bytes)) throw new GranuloError(`${name} is not Unicode text. Save it again as UTF-8.`);
  return decodeText(bytes).replace(/\r\n?/g, '\n');
}

/** `chain` gathers the path of each file that is read. */
function readLayers(nameOrFile: string, from: string, chain: string[]): Layer {
  const path = locate(nameOrFile, from);
  if (chain.includes(path))
    throw new GranuloError(`${nameOrFile} extends itself. Remove one of the "extends" lines.`);
  chain.push(path);
  const layer = parseYaml(readText(path, nameOrFile), nameOrFile);
  const { formatVersion, extends: parent } = layer.value;
  if (typeof formatVersion === 'number' && formatVersion > PIPELINE_FORMAT_VERSION) {
    throw new GranuloError(
      `${nameOrFile} is in pipeline format ${formatVersion}, newer than this granulo reads. Update granulo.`,
    );
  }
  layer.value.name ??= basename(path, extname(path));
  anchorFiles(layer.value, dirname(path));
  if (typeof parent !== 'string') return layer;
  delete layer.value.extends;
  return merge(readLayers(parent, dirname(path), chain), layer);
}

/** Settings given by flags or by a program. */
export function optionsLayer(value: Settings): Layer {
  const origins: Layer['origins'] = new Map([[pathKey([]), { where: 'Options' }]]);
  const visit = (node: unknown, path: string[]): void => {
    if (isSettings(node)) for (const [key, child] of Object.entries(node)) visit(child, [...path, key]);
    else if (node !== undefined) origins.set(pathKey(path), { where: 'Options', typed: String(node) });
  };
  visit(value, []);
  return { value, origins };
}

/** Reads a shipped pipeline or a file, lays `overrides` on it, and fills in the defaults. */
export async function loadPipeline(
  nameOrFile = DEFAULT_PIPELINE,
  overrides: PipelineSettings = {},
): Promise<Pipeline> {
  const pipeline = validate(pipelineSchema, merge(readLayers(nameOrFile, '.', []), optionsLayer(overrides)));
  // Without the core features there is no choice of model to make.
  if (pipeline.cluster.model === 'auto' && !pipeline.measure.features.includes('core'))
    pipeline.cluster.model = 'general';
  return pipeline;
}

/** The path of a pipeline's file, then of each that it extends. */
export function pipelineChain(nameOrFile = DEFAULT_PIPELINE): string[] {
  const chain: string[] = [];
  readLayers(nameOrFile, '.', chain);
  return chain;
}

/** The user's files behind a loaded pipeline: its own, those that it extends, and those that its settings name. */
export function pipelineSources(nameOrFile: string | undefined, pipeline: Pipeline): string[] {
  const named = FILE_KEYS.flatMap(([stage, key]) =>
    [(pipeline[stage] as Settings)[key]].flat().filter((value) => namesFile(key, value)),
  );
  return [...pipelineChain(nameOrFile), ...named];
}
