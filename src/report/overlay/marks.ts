import { encodePalettePng } from '../../imaging/encode.js';
import type { Micrograph } from '../../imaging/types.js';
import { bottomOf, rightOf } from '../../raster/boxes.js';
import type { Box, LabelImage, Size } from '../../raster/types.js';

const [WHOLE_GRAIN, EDGE_GRAIN, LEFT_OUT, HATCH] = [1, 2, 3, 4];
/** RGBA by mark. The hues are Okabe and Ito's vermilion, sky blue and reddish purple, safe for colour-blind readers. */
export const MARK_COLOURS: readonly (readonly number[])[] = [
  [0, 0, 0, 0],
  [213, 94, 0, 255],
  [86, 180, 233, 255],
  [204, 121, 167, 70],
  [204, 121, 167, 230],
];
const HATCH_SPACING = 8;

/** Flags, by label, the grains that touch the field's frame or an excluded box. */
function edgeGrains({ field, excluded }: Micrograph, { width, height, data, count }: LabelImage): Uint8Array {
  const isEdge = new Uint8Array(count + 1);
  const flag = (x: number, y: number): void => {
    if (x >= 0 && y >= 0 && x < width && y < height) isEdge[data[y * width + x]] = 1;
  };
  const walk = (box: Box, margin: number): void => {
    const [left, top] = [box.x - margin, box.y - margin];
    const [right, bottom] = [rightOf(box) - 1 + margin, bottomOf(box) - 1 + margin];
    for (const y of [top, bottom]) for (let x = left; x <= right; x++) flag(x, y);
    for (const x of [left, right]) for (let y = top; y <= bottom; y++) flag(x, y);
  };
  walk(field, 0);
  for (const box of excluded) walk(box, 1);
  return isEdge;
}

function drawOutlines(
  marks: Uint8Array,
  labels: LabelImage,
  isEdge: Uint8Array,
  { width, height }: Size,
): void {
  const centres = (count: number, of: number): Int32Array =>
    Int32Array.from({ length: count + 2 }, (_, i) => Math.max(0, Math.min(of - 1, ((i - 0.5) * of) / count)));
  // Each has a spare entry at either end, so that entry i + 1 is that of pixel i.
  const [columns, rows] = [centres(width, labels.width), centres(height, labels.height)];
  const { data } = labels;
  for (let y = 0; y < height; y++) {
    const [above, row, below] = [0, 1, 2].map((offset) => rows[y + offset] * labels.width);
    for (let x = 0; x < width; x++) {
      const column = columns[x + 1];
      const label = data[row + column];
      if (label === 0) continue;
      const isInside =
        data[row + columns[x]] === label &&
        data[row + columns[x + 2]] === label &&
        data[above + column] === label &&
        data[below + column] === label;
      if (!isInside) marks[y * width + x] = isEdge[label] ? EDGE_GRAIN : WHOLE_GRAIN;
    }
  }
}

function hatch(marks: Uint8Array, box: Box, source: Size, { width, height }: Size): void {
  if (box.width === 0 || box.height === 0) return;
  const [left, right] = [
    Math.floor((box.x * width) / source.width),
    Math.ceil((rightOf(box) * width) / source.width),
  ];
  const [top, bottom] = [
    Math.floor((box.y * height) / source.height),
    Math.ceil((bottomOf(box) * height) / source.height),
  ];
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++)
      marks[y * width + x] = (x + y) % HATCH_SPACING === 0 ? HATCH : LEFT_OUT;
  }
}

/** For each pixel of a picture reduced to `size`, its index in MARK_COLOURS. */
export function marksOf(micrograph: Micrograph, labels: LabelImage, size: Size): Uint8Array {
  const { width, height, field, excluded } = micrograph;
  const marks = new Uint8Array(size.width * size.height);
  const aroundField = [
    { x: 0, y: 0, width, height: field.y },
    { x: 0, y: bottomOf(field), width, height: height - bottomOf(field) },
    { x: 0, y: 0, width: field.x, height },
    { x: rightOf(field), y: 0, width: width - rightOf(field), height },
  ];
  for (const box of [...aroundField, ...excluded]) hatch(marks, box, micrograph, size);
  drawOutlines(marks, labels, edgeGrains(micrograph, labels), size);
  return marks;
}

export function encodeOutlines(marks: Uint8Array, { width, height }: Size): Promise<Buffer> {
  return encodePalettePng({ width, height, data: marks }, MARK_COLOURS);
}
