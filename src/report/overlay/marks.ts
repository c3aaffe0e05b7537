import { grainsOnEdge } from '../../grains/shaped-edges.js';
import { encodePalettePng } from '../../imaging/encode.js';
import { visibleRuns } from '../../imaging/field/region.js';
import type { Micrograph } from '../../imaging/types.js';
import { bottomOf, rightOf } from '../../raster/boxes.js';
import { holdsRun } from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Box, LabelImage, Size } from '../../raster/types.js';
import { markScaleBar } from './scale-bar.js';

const [WHOLE_GRAIN, EDGE_GRAIN, LEFT_OUT, HATCH, DOUBTFUL_GRAIN, DOUBTFUL_FILL, CASING, FILTERED_GRAIN] = [
  1, 2, 3, 4, 5, 6, 7, 8,
];
/** The blue of a scale bar's bracket and plate, and the white of its text. */
const SCALE_BAR = [9, 10] as const;
/**
 * RGBA by mark. The hues follow Okabe and Ito's vermilion, sky blue, reddish purple, yellow and bluish green, for colour-blind readers.
 * A doubtful grain is filled as well, a filtered one is striped, and a dark casing sets each outline off from a light ground.
 */
export const MARK_COLOURS: readonly (readonly number[])[] = [
  [0, 0, 0, 0],
  [255, 96, 0, 255],
  [86, 180, 233, 255],
  [204, 121, 167, 70],
  [204, 121, 167, 230],
  [255, 235, 40, 255],
  [255, 235, 40, 110],
  [0, 0, 0, 130],
  [0, 200, 140, 255],
  [0, 90, 200, 255],
  [255, 255, 255, 255],
];
const HATCH_SPACING = 8;
const STRIPE_SPACING = 5;
/** A picture with a longer side is seen reduced, so its lines are two pixels thick. */
const THIN_LINED_SIDE = 900;

/** The grains to draw. */
export interface MarkedGrains {
  labels: LabelImage;
  /** Whether a label's grain is doubtful. */
  isDoubtful(label: number): boolean;
  /** The grains before `measure.keep`, if it left any out. */
  unfiltered?: LabelImage;
}

/** Flags, by label, the grains that touch the field's edge or an excluded box. */
function edgeGrains({ field, excluded, shape }: Micrograph, labels: LabelImage): Uint8Array {
  if (shape) return Uint8Array.from([false, ...grainsOnEdge(labels, visibleRuns(shape, excluded))], Number);
  const { width, height, data, count } = labels;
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

/** The label at the centre of each pixel of a reduced picture. */
function reducedLabels({ data, ...source }: LabelImage, { width, height }: Size): Uint16Array {
  const columns = Int32Array.from({ length: width }, (_, x) => ((x + 0.5) * source.width) / width);
  const reduced = new Uint16Array(width * height);
  for (let y = 0, i = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * source.height) / height) * source.width;
    for (let x = 0; x < width; x++) reduced[i++] = data[row + columns[x]];
  }
  return reduced;
}

function drawOutlines(
  marks: Uint8Array,
  { labels, isDoubtful, unfiltered }: MarkedGrains,
  isEdge: Uint8Array,
  size: Size,
): void {
  const { width, height } = size;
  const kept = reducedLabels(labels, size);
  const reduced = unfiltered ? reducedLabels(unfiltered, size) : kept;
  const lines = Uint8Array.from(isEdge, (edge, label) =>
    edge ? EDGE_GRAIN : isDoubtful(label) ? DOUBTFUL_GRAIN : WHOLE_GRAIN,
  );
  const thickness = Math.max(width, height) > THIN_LINED_SIDE ? 2 : 1;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const label = reduced[i];
      const reach = label === 0 ? 1 : thickness;
      const isInside =
        (x < reach || reduced[i - reach] === label) &&
        (x + reach >= width || reduced[i + reach] === label) &&
        (y < reach || reduced[i - reach * width] === label) &&
        (y + reach >= height || reduced[i + reach * width] === label);
      const line = kept[i] === 0 ? FILTERED_GRAIN : lines[kept[i]];
      if (!isInside) marks[i] = label === 0 ? marks[i] || CASING : line;
      else if (label !== 0 && line === DOUBTFUL_GRAIN) marks[i] = DOUBTFUL_FILL;
      else if (label !== 0 && line === FILTERED_GRAIN && (x - y) % STRIPE_SPACING === 0) marks[i] = line;
    }
  }
}

const hatchAt = (x: number, y: number): number => ((x + y) % HATCH_SPACING === 0 ? HATCH : LEFT_OUT);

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
    for (let x = left; x < right; x++) marks[y * width + x] = hatchAt(x, y);
  }
}

function hatchOutside(marks: Uint8Array, shape: Runs, { width, height }: Size): void {
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * shape.height) / height);
    for (let x = 0; x < width; x++)
      if (!holdsRun(shape, row, Math.floor(((x + 0.5) * shape.width) / width)))
        marks[y * width + x] = hatchAt(x, y);
  }
}

/** For each pixel of a picture reduced to `size`, its index in MARK_COLOURS. */
export function marksOf(micrograph: Micrograph, grains: MarkedGrains, size: Size): Uint8Array {
  const { width, height, field, excluded } = micrograph;
  const marks = new Uint8Array(size.width * size.height);
  const aroundField = [
    { x: 0, y: 0, width, height: field.y },
    { x: 0, y: bottomOf(field), width, height: height - bottomOf(field) },
    { x: 0, y: 0, width: field.x, height },
    { x: rightOf(field), y: 0, width: width - rightOf(field), height },
  ];
  for (const box of [...aroundField, ...excluded]) hatch(marks, box, micrograph, size);
  if (micrograph.shape) hatchOutside(marks, micrograph.shape, size);
  drawOutlines(marks, grains, edgeGrains(micrograph, grains.labels), size);
  if (micrograph.scaleBar) markScaleBar(marks, micrograph.scaleBar, micrograph, size, SCALE_BAR);
  return marks;
}

export function encodeOutlines(marks: Uint8Array, { width, height }: Size): Promise<Buffer> {
  return encodePalettePng({ width, height, data: marks }, MARK_COLOURS);
}
