/** What each tool does with a click and with a line. The mouse and the keyboard both come here. */
import { batch } from '@preact/signals';
import type { LabelEditor } from '../../edits/editor.js';
import { outlineAt } from '../../edits/outline-at.js';
import type { Spot } from '../../edits/patch.js';
import { grainsCrossed, piecesOf } from '../../edits/split.js';
import { correct, worksheet } from '../state/corrections.js';
import { trial } from '../state/image.js';
import { dialog, say, signed } from '../state/session.js';
import { line, reasons, selection, showsOutlines, tool, type ToolName } from '../state/view.js';
import { camera, stage } from './camera.js';

export const TOOLS: Record<ToolName, { label: string; key: string; hint: string; icon: string }> = {
  select: {
    label: 'Select',
    key: 'V',
    hint: 'Click a grain for its measures, with Shift for several. Drag to pan, and scroll to zoom.',
    icon: 'M5 3l11 8-5 1-2 5z',
  },
  delete: { label: 'Delete', key: 'D', hint: 'Click each outline to delete.', icon: 'M5 5l10 10M15 5L5 15' },
  merge: {
    label: 'Merge',
    key: 'M',
    hint: 'Click one piece of a grain, then the other.',
    icon: 'M10 6.5a4.5 4.5 0 1 0 0 7 4.5 4.5 0 1 0 0-7',
  },
  split: {
    label: 'Split',
    key: 'S',
    hint: 'Draw a stroke right across the grain, or click on either side of it.',
    icon: 'M7.5 5a5.5 5.5 0 0 0 0 10M12.5 5a5.5 5.5 0 0 1 0 10M10 2v16',
  },
  add: {
    label: 'Add',
    key: 'A',
    hint: 'Click the middle of a missed grain, or draw round it. Drawing round an outline replaces it.',
    icon: 'M10 4v12M4 10h12',
  },
  region: {
    label: 'Region',
    key: 'R',
    hint: 'Draw round a region to leave it out, or click its corners and the last one twice.',
    icon: 'M3 4h14v12H3zM3 11l7-7M6 16L17 5M12 16l5-5',
  },
  scale: {
    label: 'Scale',
    key: 'L',
    hint: 'Zoom in on a scale bar or ruler. Draw a line along it, or click its two ends.',
    icon: 'M3 10h14M3 6v8M17 6v8',
  },
};

/** On the screen. A click this near a corner is on it, and a stroke is lengthened by this much at each end. */
const REACH = 6;

export const draws = (name: ToolName): boolean => !['select', 'delete', 'merge'].includes(name);
export const apart = (a: Spot, b: Spot): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const stored = (spots: readonly Spot[]): Spot[] =>
  spots.map(([x, y]) => [Math.round(100 * x) / 100, Math.round(100 * y) / 100]);

export function grainAt([x, y]: Spot): number {
  const labels = trial.peek() ? undefined : worksheet.peek()?.editor.labels;
  if (!labels || x < 0 || y < 0 || x >= labels.width || y >= labels.height) return 0;
  return labels.data[Math.floor(y) * labels.width + Math.floor(x)];
}

function editorInUse(): LabelEditor | undefined {
  const held = worksheet.peek();
  if (held?.from.fingerprint === null) say('This image could not be measured, so it cannot be corrected.');
  else if (!trial.peek()) return held?.editor;
  else
    say('These outlines are only a trial. Save the settings, or close the trial, before you correct them.');
  return undefined;
}

function actOn(kind: 'delete' | 'merge', ids: readonly number[]): void {
  const editor = editorInUse();
  const grains = editor ? ids.filter((id) => editor.areas[id] > 0).map((id) => editor.patchOf(id)) : [];
  selection.value = [];
  if (kind === 'merge' && grains.length > 1) correct({ kind, grains });
  if (kind === 'delete' && grains.length > 0)
    correct({ kind, grains, reason: reasons.delete.peek().trim() || undefined });
}

export const deleteSelection = (): void => actOn('delete', selection.peek());

/** Delete and Merge act at once on grains that are already selected. */
export function chooseTool(name: ToolName): void {
  const chosen = selection.peek();
  if (
    tool.peek() === 'select' &&
    ((name === 'delete' && chosen.length > 0) || (name === 'merge' && chosen.length > 1))
  )
    return actOn(name, chosen);
  batch(() => {
    tool.value = name;
    line.value = [];
    if (name !== 'select' && name !== 'merge') selection.value = [];
    if (name !== 'select' && name !== 'scale') showsOutlines.value = true;
  });
}

/** A hand tends to stop just short of the far side. */
function lengthened(spots: readonly Spot[]): Spot[] {
  const reach = REACH / camera.peek().k;
  const beyond = (from: readonly Spot[]): Spot => {
    const [end] = from;
    const inner = from.find((spot) => apart(spot, end) > reach) ?? from[from.length - 1];
    const share = reach / (apart(inner, end) || 1);
    return [end[0] + (end[0] - inner[0]) * share, end[1] + (end[1] - inner[1]) * share];
  };
  return [beyond(spots), ...spots, beyond(spots.toReversed())];
}

function split(editor: LabelEditor, spots: readonly Spot[]): void {
  const stroke = stored(lengthened(spots));
  const id = grainsCrossed(stroke, editor.labels).find((one) =>
    piecesOf(editor.pixelsOf(one), stroke, editor.labels),
  );
  if (id === undefined) say('The stroke must go right across a grain, from outside it to outside it.');
  else correct({ kind: 'split', grain: editor.patchOf(id), stroke });
}

function addAt(spot: Spot): void {
  const [editor, held] = [editorInUse(), worksheet.peek()];
  if (!editor || !held) return;
  if (grainAt(spot) !== 0) return say('There is a grain here already. To change its outline, draw round it.');
  const { width, height } = held.from.picture;
  const inView = Math.min(stage.peek().width, stage.peek().height) / camera.peek().k;
  const outline = outlineAt(held.from.picture, editor, spot, Math.min(width, height, inView) / 2);
  if (outline) correct({ kind: 'add', outline: stored(outline) });
  else say('No edge runs round this point. Draw round the grain instead.');
}

export function finishLine(spots: readonly Spot[]): void {
  const name = tool.peek();
  line.value = name === 'scale' ? [spots[0], spots[spots.length - 1]] : [];
  if (name === 'scale') return signed(() => (dialog.value = 'scale'));
  const editor = editorInUse();
  if (!editor) return;
  if (name === 'split') return split(editor, spots);
  if (spots.length < 3) return say('Draw right round it.');
  const outline = stored(spots);
  const reason = reasons.region.peek().trim() || undefined;
  correct(name === 'add' ? { kind: 'add', outline } : { kind: 'leaveOutRegion', outline, reason });
}

export function clickAt(spot: Spot, withShift: boolean): void {
  const [name, id, chosen, spots] = [tool.peek(), grainAt(spot), selection.peek(), line.peek()];
  const toggled = chosen.includes(id) ? chosen.filter((one) => one !== id) : [...chosen, id];
  if (name === 'select') selection.value = (withShift ? toggled : [id]).filter((one) => one !== 0);
  else if (name === 'delete') actOn(name, [id]);
  else if (name === 'add') addAt(spot);
  else if (name === 'merge') {
    if (id === 0) return;
    if (toggled.length > 1) actOn(name, toggled);
    else selection.value = toggled;
  } else if (name === 'region') {
    const closes = [spots[0], spots.at(-1)].some((end) => end && apart(end, spot) * camera.peek().k < REACH);
    if (!closes) line.value = [...spots, spot];
    else if (spots.length > 2) finishLine(spots);
  } else if (spots.length === 1 && apart(spots[0], spot) > 0) finishLine([spots[0], spot]);
  else line.value = [spot];
}
