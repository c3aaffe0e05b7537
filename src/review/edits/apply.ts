/**
 * What each edit does to the grains. An edit names grains by their pixels, so it finds them again among other
 * outlines of the same image. These rules are part of the format of review.json.
 */
import { LIMITS } from '../../limits.js';
import { counted } from '../../words.js';
import type { LabelEditor } from './editor.js';
import { patchWithin, pixelsIn } from './patch.js';
import type { Edit } from './schema.js';
import { LEAST_AREA, piecesOf } from './split.js';

export interface EditOutcome {
  /** The grains that it took away or changed; for `add`, 1. */
  grains: number;
  /** Why it does not apply, or not in full. */
  lapse?: string;
}

/** Intersection over union. Half of a clump must not pass for the clump, so a split asks for more. */
const SAME_GRAIN = { delete: 0.5, split: 0.7 };
/** A merge fills a gap of up to this many pixels, such as the line that a watershed leaves. */
const WIDEST_SEAM = 3;

const lapsed = (lapse: string): EditOutcome => ({ grains: 0, lapse });
const hasRoom = ({ labels }: LabelEditor, more: number): boolean =>
  labels.count + more <= LIMITS.grainsPerImage;
const NO_ROOM = 'The image holds as many grains as can be numbered.';

/** The free pixels that lie in a short straight line between two of the grains. */
function seamOf(
  { labels, closed }: LabelEditor,
  ids: readonly number[],
  pixels: readonly number[],
): number[] {
  const { width, data } = labels;
  const members = new Set(ids);
  const seam = new Set<number>();
  for (const pixel of pixels) {
    for (const step of [1, width]) {
      const room = step === 1 ? width - 1 - (pixel % width) : Infinity;
      let gap = 0;
      const next = (): number => pixel + (gap + 1) * step;
      while (gap < WIDEST_SEAM && data[next()] === 0 && closed[next()] === 0) gap++;
      if (gap >= room || data[next()] === data[pixel] || !members.has(data[next()])) continue;
      for (; gap > 0; gap--) seam.add(pixel + gap * step);
    }
  }
  return [...seam];
}

type EditRules = { [One in Edit as One['kind']]: (editor: LabelEditor, edit: One) => EditOutcome };

const RULES: EditRules = {
  delete(editor, { grains }) {
    let missing = 0;
    for (const patch of grains) {
      const id = editor.matching(patch, SAME_GRAIN.delete);
      if (id === undefined) missing++;
      else editor.remove(id);
    }
    if (missing === 0) return { grains: grains.length };
    const which =
      grains.length === 1 ? 'that outline' : `${missing} of the ${counted(grains.length, 'outline')}`;
    return { grains: grains.length - missing, lapse: `No grain now has ${which}.` };
  },

  merge(editor, { grains }) {
    const ids = editor.mostlyIn(grains.flat());
    if (ids.length < 2) return lapsed('There are no longer two grains there.');
    if (!hasRoom(editor, 1)) return lapsed(NO_ROOM);
    const pixels = ids.flatMap((id) => editor.pixelsOf(id));
    const seam = seamOf(editor, ids, pixels);
    for (const id of ids) editor.remove(id);
    editor.add(pixels.concat(seam));
    return { grains: ids.length };
  },

  split(editor, { grain, stroke }) {
    const id = editor.matching(grain, SAME_GRAIN.split);
    if (id === undefined) return lapsed('No grain now has that outline.');
    const pieces = piecesOf(editor.pixelsOf(id), stroke, editor.labels);
    if (!pieces) return lapsed('The stroke does not go right across the grain.');
    if (!hasRoom(editor, pieces.length)) return lapsed(NO_ROOM);
    editor.remove(id);
    for (const piece of pieces) editor.add(piece);
    return { grains: 1 };
  },

  // It replaces the grains that lie mostly in it, and gives way to the others.
  add(editor, { outline }) {
    const { labels, closed } = editor;
    const patch = patchWithin(outline, labels);
    const replaced = new Set(editor.mostlyIn(patch));
    const open = pixelsIn(patch, labels).filter((pixel) => closed[pixel] === 0);
    const free = open.filter((pixel) => labels.data[pixel] === 0 || replaced.has(labels.data[pixel]));
    if (open.length < LEAST_AREA) return lapsed('The outline holds too little of the field.');
    if (2 * free.length < open.length || free.length < LEAST_AREA)
      return lapsed('The outline lies mostly within other grains.');
    if (!hasRoom(editor, 1)) return lapsed(NO_ROOM);
    for (const id of replaced) editor.remove(id);
    editor.add(free);
    return { grains: 1 };
  },

  leaveOutRegion(editor, { outline }) {
    const patch = patchWithin(outline, editor.labels);
    const { width, height } = editor.labels;
    const open = editor.openIn(patch);
    if (open === 0) return lapsed('The region holds none of the field.');
    if (open === editor.openIn(Array.from({ length: height }, (_, y) => [y, 0, width]).flat()))
      return lapsed('The region holds all of the field. Leave out the image instead.');
    const grains = [...editor.overlaps(patch).keys()].filter((id) => id > 0).length;
    editor.close(patch);
    return { grains };
  },
};

export function applyEdit(editor: LabelEditor, edit: Edit): EditOutcome {
  return RULES[edit.kind](editor, edit as never);
}
