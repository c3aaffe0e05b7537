import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { labelComponents } from '../../src/raster/labels.js';
import { applyEdit } from '../../src/review/edits/apply.js';
import { LabelEditor } from '../../src/review/edits/editor.js';
import { redoable } from '../../src/review/edits/history.js';
import { outlineAt } from '../../src/review/edits/outline-at.js';
import { packLabels, unpackLabels } from '../../src/review/edits/packed.js';
import { patchWithin, pixelsIn } from '../../src/review/edits/patch.js';
import { box, disc, pixelsOf } from './scenes.js';

const SIZE = { width: 61, height: 47 };
const SEEDED = { seed: 1, numRuns: 60 };

function editorOf(...shapes) {
  const data = pixelsOf(shapes, SIZE.width, SIZE.height);
  return new LabelEditor(labelComponents({ ...SIZE, data }), new Uint8Array(data.length));
}
const patch = (shape) => editorOf(shape).patchOf(1);
const areas = (editor) =>
  editor
    .ids()
    .map((id) => editor.areas[id])
    .sort((a, b) => a - b);
const corners = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

it('takes edits back to the very labels that there were, but not past a region', () => {
  const shapes = [box(5, 5, 9, 10), box(15, 5, 9, 10), disc(40, 30, 8)];
  const [editor, untouched] = [editorOf(...shapes), editorOf(...shapes)];
  applyEdit(editor, { kind: 'merge', grains: shapes.slice(0, 2).map(patch) });
  applyEdit(editor, { kind: 'add', outline: corners(30, 20, 22, 22) });
  expect(editor.ids()).toEqual([4, 5]);
  const back = editor.takenBackTo(0);
  expect([back.labels, back.areas, back.boxes]).toEqual([untouched.labels, untouched.areas, untouched.boxes]);
  back.close(patch(box(0, 0, 8, 8)));
  expect(back.takenBackTo(0)).toBeNull();
});

describe('delete', () => {
  it('finds its grain under a slightly different outline', () => {
    const editor = editorOf(disc(21, 20, 9), box(40, 10, 5, 5));
    expect(applyEdit(editor, { kind: 'delete', grains: [patch(disc(20, 20, 8))] })).toEqual({ grains: 1 });
    expect(areas(editor)).toEqual([25]);
  });

  it('spares a clump that has swallowed its grain, and the grains that its clump has become', () => {
    for (const [now, then] of [
      [[box(5, 5, 30, 10)], box(5, 5, 10, 10)],
      [[box(5, 5, 9, 10), box(15, 5, 9, 10), box(25, 5, 9, 10)], box(5, 5, 30, 10)],
    ]) {
      const editor = editorOf(...now);
      expect(applyEdit(editor, { kind: 'delete', grains: [patch(then)] }).lapse).toBeDefined();
      expect(editor.ids()).toHaveLength(now.length);
    }
  });
});

describe('merge', () => {
  it('fills a narrow seam, and leaves a wide gap open', () => {
    for (const [gap, area] of [
      [1, 210],
      [3, 230],
      [4, 200],
    ]) {
      const pieces = [box(5, 5, 10, 10), box(15 + gap, 5, 10, 10)];
      const editor = editorOf(...pieces);
      applyEdit(editor, { kind: 'merge', grains: pieces.map(patch) });
      expect(areas(editor)).toEqual([area]);
    }
  });

  it('makes no seam round the end of a row', () => {
    const pieces = [box(55, 5, 5, 5), box(0, 6, 5, 5)];
    const editor = editorOf(...pieces);
    applyEdit(editor, { kind: 'merge', grains: pieces.map(patch) });
    expect(areas(editor)).toEqual([50]);
  });
});

describe('split', () => {
  it('puts every pixel on its own side of a straight stroke, at any angle', () => {
    const grain = disc(30, 23, 15);
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 359 }), fc.integer({ min: -8, max: 8 }), (degrees, offset) => {
        const [ux, uy] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
        const [x, y] = [30.013 - uy * offset, 23.007 + ux * offset];
        const editor = editorOf(grain);
        const stroke = [-40, 40].map((along) => [x + along * ux, y + along * uy]);
        applyEdit(editor, { kind: 'split', grain: patch(grain), stroke });
        const sides = [1, -1].map(
          (sign) => (u, v) => grain(u, v) && sign * ((v - y) * ux - (u - x) * uy) > 0,
        );
        expect(areas(editor)).toEqual(sides.map((side) => editorOf(side).areas[1]).sort((a, b) => a - b));
      }),
      SEEDED,
    );
  });

  it('cuts along a diagonal through the centres of pixels, and loses none', () => {
    const editor = editorOf(box(10, 10, 20, 20));
    applyEdit(editor, {
      kind: 'split',
      grain: editor.patchOf(1),
      stroke: [
        [5, 5],
        [35, 35],
      ],
    });
    expect(areas(editor)).toEqual([190, 210]);
  });

  it('does nothing when the stroke stops inside, or the grain is already in two', () => {
    const grain = patch(box(10, 10, 21, 10));
    const stopped = editorOf(box(10, 10, 21, 10));
    expect(
      applyEdit(stopped, {
        kind: 'split',
        grain,
        stroke: [
          [20, 5],
          [20, 15],
        ],
      }).lapse,
    ).toMatch(/across/);
    const parted = editorOf(box(10, 10, 11, 10), box(22, 10, 9, 10));
    expect(
      applyEdit(parted, {
        kind: 'split',
        grain,
        stroke: [
          [20, 5],
          [20, 25],
        ],
      }).lapse,
    ).toBeDefined();
    expect([areas(stopped), areas(parted)]).toEqual([[210], [90, 110]]);
  });
});

describe('add', () => {
  it('replaces what lies mostly in it, and gives way to a neighbour', () => {
    const editor = editorOf(box(12, 12, 4, 4), box(28, 10, 20, 20));
    applyEdit(editor, { kind: 'add', outline: corners(10, 10, 20, 20) });
    expect(areas(editor)).toEqual([18 * 20, 400]);
  });

  it('is refused within another grain, and outside the picture', () => {
    const editor = editorOf(box(5, 5, 40, 40));
    for (const outline of [corners(10, 10, 8, 8), corners(-30, 100, 8, 8)])
      expect(applyEdit(editor, { kind: 'add', outline }).lapse).toBeDefined();
    expect(areas(editor)).toEqual([1600]);
  });

  it('leaves no hole where the line goes round twice', () => {
    const twice = [...corners(10, 10, 8, 8), ...corners(10, 10, 8, 8)];
    expect(pixelsIn(patchWithin(twice, SIZE), SIZE)).toHaveLength(64);
  });

  it.each([
    ['bright', 1],
    ['dark', -1],
  ])('outlines a %s ellipse from a click off its centre', (_, sign) => {
    const ellipse = (u, v) => Math.hypot((u - 30) / 16, (v - 23) / 9) < 1;
    const inside = pixelsOf([ellipse], SIZE.width, SIZE.height);
    const grey = Uint16Array.from(inside, (value, i) => 3000 + sign * 4 * value + ((i * 7919) % 200));
    const editor = editorOf();
    const outline = outlineAt({ ...SIZE, grey, colour: null }, editor, [34, 21], 30);
    applyEdit(editor, { kind: 'add', outline });
    expect(editor.matching(patch(ellipse), 0.9)).toBe(1);
  });

  it('finds nothing on a blank picture', () => {
    const grey = new Uint8Array(SIZE.width * SIZE.height).fill(77);
    expect(outlineAt({ ...SIZE, grey, colour: null }, editorOf(), [30, 20], 30)).toBeNull();
  });
});

it('a region cuts the grains in it, and may not take the whole field', () => {
  const editor = editorOf(box(5, 5, 10, 10), box(30, 5, 4, 4));
  expect(applyEdit(editor, { kind: 'leaveOutRegion', outline: corners(12, -5, 90, 90) })).toEqual({
    grains: 2,
  });
  expect(applyEdit(editor, { kind: 'leaveOutRegion', outline: corners(0, 0, 12, 47) }).lapse).toMatch(
    /all of/,
  );
  expect(areas(editor)).toEqual([70]);
});

it('redo restores in the reverse order of undo, and not past a new correction', () => {
  const undone = (revision, at) => ({ revision, undone: { revision: at } });
  expect(redoable([{ revision: 1 }, undone(2, 5), undone(3, 4)]).revision).toBe(2);
  expect(redoable([{ revision: 1 }, { revision: 2 }, undone(3, 4)]).revision).toBe(3);
  expect(redoable([undone(1, 2), { revision: 3 }])).toBeUndefined();
});

it('labels come back from packing as they were', () => {
  const values = fc.array(fc.constantFrom(0, 0, 1, 127, 128, 65_535), { minLength: 35, maxLength: 35 });
  fc.assert(
    fc.property(values, (some) => {
      const data = new Uint16Array(7 * 5000);
      data.set(some, 7 * 4990);
      const labels = { width: 7, height: 5000, data, count: 65_535 };
      expect(Buffer.from(unpackLabels(packLabels(labels)).data.buffer).equals(Buffer.from(data.buffer))).toBe(
        true,
      );
    }),
    SEEDED,
  );
});
