/** A segmentation as it is kept for correcting, and the same with its edits made. */
import { createHash } from 'node:crypto';
import type { ImageFrame, Micrograph } from '../../imaging/types.js';
import { renumbered } from '../../raster/labels.js';
import { viewsOf } from '../../segmentation/paint.js';
import type { Segmentation } from '../../segmentation/types.js';
import { applyEdit, type EditOutcome } from './apply.js';
import { LabelEditor } from './editor.js';
import { closedPixels, withoutRegions } from './field.js';
import { type PackedLabels, packLabels, unpackLabels } from './packed.js';
import type { EditReport } from './record.js';
import type { Edit } from './schema.js';

/** All that measuring needs of an image once it is segmented, as plain data. */
export interface StoredOutlines {
  frame: ImageFrame;
  labels: PackedLabels;
  found: Omit<Segmentation, 'mask' | 'labels'>;
  /** A hash of all that the method was given. */
  basis?: string;
}

export interface EditedOutlines {
  frame: ImageFrame;
  segmentation: Segmentation;
  report: EditReport;
}

const FINGERPRINT_LENGTH = 16;

function without<Whole extends object, Key extends keyof Whole>(whole: Whole, keys: Key[]): Omit<Whole, Key> {
  return Object.fromEntries(Object.entries(whole).filter(([key]) => !keys.includes(key as Key))) as Omit<
    Whole,
    Key
  >;
}

export function storeOutlines(micrograph: Micrograph, segmentation: Segmentation): StoredOutlines {
  return {
    frame: {
      ...without(micrograph, ['grey', 'colour']),
      excluded: segmentation.learnt?.excluded ?? micrograph.excluded,
    },
    labels: packLabels(segmentation.labels()),
    found: without(segmentation, ['mask', 'labels']),
  };
}

export function segmentationOf({ labels, found }: StoredOutlines): Segmentation {
  return { ...found, ...viewsOf(unpackLabels(labels)) };
}

export function reportOn({ labels, found }: StoredOutlines): EditReport {
  const fingerprint = createHash('sha256').update(labels.bytes).digest('hex').slice(0, FINGERPRINT_LENGTH);
  return { fingerprint, outlineWarnings: found.outlineWarnings ?? [], outcomes: [] };
}

export function editorOf(
  outlines: StoredOutlines,
  edits: readonly Edit[],
): { editor: LabelEditor; outcomes: EditOutcome[] } {
  const editor = new LabelEditor(unpackLabels(outlines.labels), closedPixels(outlines.frame));
  return { editor, outcomes: edits.map((edit) => applyEdit(editor, edit)) };
}

export function editOutlines(outlines: StoredOutlines, edits: readonly Edit[]): EditedOutlines {
  const { found } = outlines;
  const { editor, outcomes } = editorOf(outlines, edits);
  const hasRegions = edits.some(({ kind }) => kind === 'leaveOutRegion');
  const frame = hasRegions ? withoutRegions(outlines.frame, editor.closed) : outlines.frame;
  const ids = editor.ids();
  // The network has no opinion of an outline that a person made.
  const learnt = found.learnt && {
    ...found.learnt,
    excluded: frame.excluded,
    confidences: Float32Array.from(ids, (id) => found.learnt?.confidences[id - 1] ?? NaN),
  };
  return {
    frame,
    segmentation: { ...found, ...viewsOf(renumbered(editor.labels)), learnt },
    report: { ...reportOn(outlines), outcomes },
  };
}
