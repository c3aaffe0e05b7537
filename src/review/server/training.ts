/** Writes the checked images and their corrected labels, as `training/` takes them. */
import { join } from 'node:path';
import { GranuloError } from '../../errors.js';
import { encodeLabelPng } from '../../imaging/encode.js';
import { median } from '../../numeric/quantiles.js';
import { pictureStems } from '../../pipeline/inputs/naming.js';
import { type OutputFolder, writeFolder } from '../../pipeline/output/folder.js';
import { isCounted } from '../../qc/quantities.js';
import { renumbered } from '../../raster/labels.js';
import type { Box, Samples } from '../../raster/types.js';
import { counted } from '../../words.js';
import { editsOf } from '../edits/history.js';
import { editorOf } from '../edits/outlines.js';
import type { Entry, MeasuredReview } from './measured.js';
import type { Pictures } from './pictures.js';

const FOLDER = 'training';
const GROUND_SAMPLES = 10_000;

function cropped(box: Box, width: number, valueAt: (pixel: number) => number): Box & { data: Uint16Array } {
  const data = new Uint16Array(box.width * box.height);
  for (let y = 0, i = 0; y < box.height; y++)
    for (let x = 0; x < box.width; x++) data[i++] = valueAt((box.y + y) * width + box.x + x);
  return { ...box, data };
}

/** Whole numbers keep their steps; any other values are stretched over 16 bits. */
function sixteenBits(plane: Samples): (value: number) => number {
  if (!(plane instanceof Float32Array)) return (value) => value * (plane instanceof Uint8Array ? 257 : 1);
  const [low, high] = [Math.min, Math.max].map((pick) => plane.reduce((a, b) => pick(a, b)));
  return (value) => Math.round((0xffff * (value - low)) / (high - low || 1));
}

/** Whatever has no label is learnt as ground, so what was left out of the field is painted over with ground. */
async function writePair(
  folder: OutputFolder,
  stem: string,
  grey: Samples,
  measured: MeasuredReview,
  entry: Entry,
): Promise<void> {
  const outlines = measured.outlinesOf(entry);
  const { field, width } = outlines.frame;
  const { editor } = editorOf(outlines, editsOf(entry.applied));
  const [{ closed }, { data }] = [editor, renumbered(editor.labels)];
  const ground: number[] = [];
  for (let i = 0, step = Math.floor(grey.length / GROUND_SAMPLES) | 1; i < grey.length; i += step)
    if (closed[i] === 0 && data[i] === 0) ground.push(grey[i]);
  const [blank, scale] = [ground.length > 0 ? median(ground) : grey[0], sixteenBits(grey)];
  // Both carry granulo's mark, so that a run over this folder does not take them for specimens.
  const image = cropped(field, width, (pixel) => scale(closed[pixel] === 0 ? grey[pixel] : blank));
  await folder.write(`${FOLDER}/images/${stem}.png`, await encodeLabelPng(image));
  await folder.write(
    `${FOLDER}/truth/${stem}.png`,
    await encodeLabelPng(cropped(field, width, (pixel) => data[pixel])),
  );
}

export async function exportTraining(
  measured: MeasuredReview,
  pictures: Pictures,
  out: string,
): Promise<string> {
  const checked = [...measured.entries.values()].filter(({ row }) => row.review?.checkedBy && isCounted(row));
  const entries = [
    ...new Map(checked.map((entry) => [`${entry.row.sha256}/${entry.row.page}`, entry])).values(),
  ];
  if (entries.length === 0)
    throw new GranuloError(
      'No image has been accepted as checked. Correct every outline of an image, and accept it.',
    );
  // Training reads no subfolders and no hidden files.
  const flat = entries.map(({ found: { input, page }, row }) => {
    const file = row.name.startsWith(input.file) ? input.file : `${input.folder}/${input.file}`;
    return { input: { ...input, file: file.replaceAll('/', '_').replace(/^\./, '_') }, page };
  });
  const stems = pictureStems(flat).map((stem) => stem.replaceAll('/', '_'));
  const fill = async (folder: OutputFolder): Promise<void> => {
    folder.protect(measured.set.inputs.files.map(({ path }) => path));
    for (const [i, entry] of entries.entries())
      await writePair(folder, stems[i], (await pictures.of(entry.found)).grey, measured, entry);
  };
  await writeFolder(out, fill, (name) => name.startsWith(`${FOLDER}/`));
  return `${counted(entries.length, 'checked image')} written with labels to ${join(out, FOLDER)}.`;
}
