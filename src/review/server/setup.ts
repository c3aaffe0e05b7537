/**
 * The settings made on the page, as a pipeline file beside review.json. It extends the pipeline that the review was
 * started with, which is never changed.
 */
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { Document, isMap, parseDocument } from 'yaml';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { readLimited, writing } from '../../pipeline/files.js';
import { replaceFile } from '../../pipeline/output/file.js';
import { DEFAULT_PIPELINE, loadPipeline, pipelineChain } from '../../pipeline/settings/load.js';
import { type Pipeline, PIPELINE_FORMAT_VERSION } from '../../pipeline/settings/schema.js';
import { shippedPipelineNames } from '../../pipeline/settings/shipped.js';
import { decodeText } from '../../tables/text.js';
import type { SettingChanges } from '../protocol/requests.js';
import type { ReviewDesk } from './desk.js';

/** A set-up with changes made, which is not yet on the disk. */
export interface SetupDraft {
  path: string;
  text: string;
  pipeline: Pipeline;
  keys: string[];
}

/** pipeline.yaml, else pipeline-2.yaml and so on: a file that is there already is the user's. */
export function freePath(folder: string, stem: string, extension: string): string {
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy > 1 ? `-${copy}` : ''}.${extension}`);
    if (!existsSync(path)) return path;
  }
}

function valueAt(settings: unknown, key: string): unknown {
  return key
    .split('.')
    .reduce((node, name) => (node as Record<string, unknown> | undefined)?.[name], settings);
}

/** The set-up in use with its comments, or a new one. */
function openSetup({ store, options, ready }: ReviewDesk): { path: string; document: Document } {
  const folder = dirname(store.path);
  const saved = store.read().setup?.file;
  const [inUse] = pipelineChain(options.pipeline);
  if (saved !== undefined && resolve(folder, saved) === inUse) {
    const path = join(folder, saved);
    return { path, document: parseDocument(decodeText(readLimited(path, LIMITS.pipelineBytes))) };
  }
  const named = options.pipeline ?? DEFAULT_PIPELINE;
  const document = new Document({
    formatVersion: PIPELINE_FORMAT_VERSION,
    extends: shippedPipelineNames().includes(named) ? named : relative(folder, inUse).replaceAll(sep, '/'),
    name: `${ready.pipeline.name}, as set up in review`,
  });
  document.commentBefore = ' Written by "granulo review". For other images, give this file as --pipeline.';
  return { path: freePath(folder, 'pipeline', 'yaml'), document };
}

function change(document: Document, path: string[], value: SettingChanges[string]): void {
  if (value === null) {
    if (document.hasIn(path)) document.deleteIn(path);
    return;
  }
  for (let depth = 1; depth < path.length; depth++) {
    const parent = path.slice(0, depth);
    if (!isMap(document.getIn(parent))) document.setIn(parent, document.createNode({}));
  }
  document.setIn(path, typeof value === 'object' ? document.createNode(value, { flow: true }) : value);
}

/** Loads the text from the set-up's folder, where the files that it names are found. */
async function loadDraft(path: string, text: string, { options }: ReviewDesk): Promise<Pipeline> {
  const trial = join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
  try {
    writing(path, () => writeFileSync(trial, text));
    return await loadPipeline(trial, options.settings);
  } catch (error) {
    if (!(error instanceof GranuloError && error.message.startsWith(trial))) throw error;
    throw new GranuloError(error.message.slice(trial.length).replace(/^(, line \d+)?: /, ''));
  } finally {
    rmSync(trial, { force: true });
  }
}

/** Throws unless the changes are valid, and would take effect. */
export async function draftSetup(desk: ReviewDesk, changes: SettingChanges): Promise<SetupDraft> {
  const { path, document } = openSetup(desk);
  const keys = Object.keys(changes);
  const flagged = keys.find((key) => valueAt(desk.options.settings, key) !== undefined);
  if (flagged)
    throw new GranuloError(
      `${flagged} was given on the command line. Start the review without that flag to set it here.`,
    );
  for (const key of keys) change(document, key.split('.'), changes[key]);
  const text = document.toString();
  const pipeline = await loadDraft(path, text, desk);
  const inherited = keys.find((key) => changes[key] === null && valueAt(pipeline, key) !== undefined);
  if (inherited) {
    throw new GranuloError(
      `${inherited} comes from the pipeline ${String(document.get('extends'))}. It can be changed here, but removed only there.`,
    );
  }
  return { path, text, pipeline, keys };
}

/** Saves the set-up, and measures whatever it changes. */
export async function saveSetup(
  desk: ReviewDesk,
  { path, text, keys }: SetupDraft,
  operator: string,
): Promise<void> {
  writing(path, () => replaceFile(path, text));
  desk.store.noteSetup(basename(path), operator, keys);
  await desk.measure(await desk.commission(path));
}
