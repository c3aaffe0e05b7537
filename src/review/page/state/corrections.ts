/**
 * The open image's corrections. A change is drawn at once, by the code that a run applies it with, and then sent to
 * be saved. If it cannot be saved, it is taken off the picture again.
 */
import { batch, computed, effect, signal } from '@preact/signals';
import { messageOf } from '../../../errors.js';
import { applyEdit } from '../../edits/apply.js';
import { LabelEditor } from '../../edits/editor.js';
import { editsOf, isEdit, redoable, standing } from '../../edits/history.js';
import { unpackLabels, unpackMask } from '../../edits/packed.js';
import type { Correction, Edit, ReviewAction } from '../../edits/schema.js';
import { describeCorrection } from '../../edits/words.js';
import type { ImageSheet } from '../../protocol/answers.js';
import { ask, isStopped } from './client.js';
import { imageName, listed, noteSaved, saved, sheet } from './image.js';
import { complain, operator, refresh, say, signed } from './session.js';

type Amendment = { action: ReviewAction } | { request: 'undo' | 'redo'; revision: number };

/** The grains as they are drawn. */
export interface Worksheet {
  from: ImageSheet;
  editor: LabelEditor;
  /** One for each edit that has been made in the editor. */
  keys: string[];
  /** The editor's `stepCount` before each. */
  starts: number[];
}

export const unsaved = signal<(Amendment & { image: string })[]>([]);
export const worksheet = signal<Worksheet | null>(null);
let sending = Promise.resolve();

export const corrections = computed(() =>
  unsaved.value
    .filter(({ image }) => image === imageName.value)
    .reduce((all: Correction[], change, i) => {
      const stamp = { revision: Number.MAX_SAFE_INTEGER - unsaved.value.length + i, operator: '', time: '' };
      if ('action' in change) return [...all, { ...stamp, ...change.action }];
      const undone = change.request === 'undo' ? stamp : undefined;
      return all.map((one) => (one.revision === change.revision ? { ...one, undone } : one));
    }, saved.value?.corrections ?? []),
);

const GEOMETRY = ['kind', 'grains', 'grain', 'stroke', 'outline'];
/** The same for an edit before and after it is saved. */
export const keyOf = (edit: Edit): string => JSON.stringify(edit, GEOMETRY);

/** The worksheet with only those first edits that still stand. Taking a region back starts again from the method's outlines. */
function standingPart(from: ImageSheet, keys: string[]): Worksheet {
  const held = worksheet.peek();
  if (held?.from === from) {
    const count = held.keys.findIndex((key, i) => key !== keys[i]);
    if (count < 0) return held;
    const editor = held.editor.takenBackTo(held.starts[count]);
    if (editor) return { from, editor, keys: keys.slice(0, count), starts: held.starts.slice(0, count) };
  }
  const editor = new LabelEditor(unpackLabels(from.labels), unpackMask(from.closed).data);
  return { from, editor, keys: [], starts: [] };
}

/** Keeps the worksheet in step. */
export function followCorrections(): void {
  effect(() => {
    const from = sheet.value;
    if (!from || !saved.value) return void (worksheet.value = null);
    const edits = editsOf(corrections.value);
    const keys = edits.map(keyOf);
    const part = standingPart(from, keys);
    if (part === worksheet.peek() && part.keys.length === keys.length) return;
    const starts = [...part.starts];
    for (const edit of edits.slice(starts.length)) {
      starts.push(part.editor.stepCount);
      applyEdit(part.editor, edit);
    }
    worksheet.value = { ...part, keys, starts };
  });
}

function send(amendment: Amendment): void {
  const image = listed.peek();
  if (!image?.sha256) return;
  const change = { ...amendment, image: image.name };
  const about = { sha256: image.sha256, page: image.page, operator: operator.peek() };
  unsaved.value = [...unsaved.peek(), change];
  sending = sending.then(async () => {
    const answer = await (
      'action' in amendment
        ? ask('correct', { ...about, action: amendment.action })
        : ask(amendment.request, { ...about, revision: amendment.revision })
    ).catch((error: unknown) => complain(`That change was not saved. ${messageOf(error)}`));
    batch(() => {
      if (answer && image.name === imageName.peek()) noteSaved(answer);
      unsaved.value = unsaved.peek().filter((one) => one !== change);
    });
    void refresh();
  });
}

/** Makes a correction, unless it would do nothing; then it says why. */
export function correct(action: ReviewAction): void {
  if (isStopped.peek()) return;
  signed(() =>
    batch(() => {
      const held = worksheet.peek();
      if (isEdit(action)) {
        if (!held) return;
        const starts = [...held.starts, held.editor.stepCount];
        const { lapse, grains } = applyEdit(held.editor, action);
        if (lapse && grains === 0) return say(lapse);
        worksheet.value = { ...held, keys: [...held.keys, keyOf(action)], starts };
        say(`${describeCorrection({ kind: action.kind, grains })}.`);
      }
      send({ action });
    }),
  );
}

export function takeBack(revision: number): void {
  signed(() => send({ request: 'undo', revision }));
}

/** A correction has its number only once it is saved, so this waits for those under way. */
function amendLast(request: 'undo' | 'redo', pick: (all: Correction[]) => Correction | undefined): void {
  const image = imageName.peek();
  const act = (): void => {
    if (unsaved.peek().some((change) => 'action' in change)) return void sending.then(act);
    const target = image === imageName.peek() ? pick(corrections.peek()) : undefined;
    if (!target) return say(`There is nothing to ${request} in this image.`);
    send({ request, revision: target.revision });
    say(
      `${request === 'undo' ? 'Undone' : 'Redone'}: ${describeCorrection({ kind: target.kind, grains: 0 }).toLowerCase()}.`,
    );
  };
  if (!isStopped.peek()) signed(act);
}

export const undo = (): void => amendLast('undo', (all) => standing(all).at(-1));
export const redo = (): void => amendLast('redo', redoable);
export const allSaved = (): Promise<void> => sending;
