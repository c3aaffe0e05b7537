/** A lot's whole grains by one measure: their histogram, and small pictures of those in a range. */
import { grouped } from '../../collections.js';
import { GranuloError } from '../../errors.js';
import { MEASURES } from '../../grains/measures/registry.js';
import type { Picture } from '../../imaging/types.js';
import { displayRange } from '../../imaging/view.js';
import { isCounted, lengthUnitOf } from '../../qc/quantities.js';
import { displayFor } from '../../qc/verdict/wording.js';
import { editsOf } from '../edits/history.js';
import { keptIds, type LabelEditor } from '../edits/editor.js';
import { editorOf } from '../edits/outlines.js';
import type { GalleryGrain, GalleryPage, LotHistogram } from '../protocol/answers.js';
import type { RequestOf, ShownMeasure } from '../protocol/requests.js';
import type { Entry, MeasuredReview } from './measured.js';
import type { Pictures } from './pictures.js';

const BINS = 32;
const GRAINS_A_PAGE = 24;
const SIDE = 80;
/** A picture spans this many times its grain's box. */
const MARGIN = 1.35;
const RANGE_STEP = 7;
const OUTLINE = [255, 96, 0];

interface ListedGrain {
  entry: Entry;
  label: number;
  value: number;
}

function powerOf(measure: ShownMeasure): number {
  return measure === 'confidence' ? 0 : ['length', 'area'].indexOf(MEASURES[measure].unit) + 1;
}

/** The grains behind the lot's figures, image by image, in the unit of those figures. */
function grainsOf(measured: MeasuredReview, { lot: name, measure }: RequestOf<'histogram'>): ListedGrain[] {
  const { entries = [], now } = measured.lots.get(name) ?? {};
  if (!now) return [];
  const { factor } = displayFor([now.lot])('length', now.lot.unit);
  return entries.flatMap((entry) => {
    const { row } = entry;
    if (!isCounted(row) || row.sameFieldAs !== undefined || lengthUnitOf(row) !== now.lot.unit) return [];
    const { grains } = measured.grainsOf(entry);
    const scale = ((row.pixelSizeNm ?? 1) * factor) ** powerOf(measure);
    const listed: ListedGrain[] = [];
    grains?.[measure].forEach((value, i) => {
      if (grains.weight[i] > 0 && Number.isFinite(value))
        listed.push({ entry, label: grains.label[i], value: value * scale });
    });
    return listed;
  });
}

export function histogramOf(measured: MeasuredReview, request: RequestOf<'histogram'>): LotHistogram | null {
  const isLogarithmic = powerOf(request.measure) > 0;
  const places = grainsOf(measured, request).map(({ value }) => (isLogarithmic ? Math.log(value) : value));
  if (places.length === 0) return null;
  const [least, most] = [Math.min, Math.max].map((pick) => places.reduce((a, b) => pick(a, b)));
  const margin = (most - least) / 1000 || 0.05;
  const [start, step] = [least - margin, (most - least + 2 * margin) / BINS];
  const counts = new Array<number>(BINS).fill(0);
  for (const place of places) counts[Math.floor((place - start) / step)]++;
  const edges = Array.from({ length: BINS + 1 }, (_, i) => start + i * step);
  return { edges: isLogarithmic ? edges.map(Math.exp) : edges, counts, isLogarithmic };
}

/** Each has its own contrast, since fines are often faint. */
function thumbnail(
  { width, height, grey, colour }: Picture,
  { labels, boxes }: LabelEditor,
  id: number,
): Uint8Array {
  const box = boxes[id];
  const step = (MARGIN * Math.max(box.width, box.height) + 2) / SIDE;
  const sources = Array.from({ length: SIDE * SIDE }, (_, i) => {
    const x = Math.floor(box.x + box.width / 2 + ((i % SIDE) + 0.5 - SIDE / 2) * step);
    const y = Math.floor(box.y + box.height / 2 + (Math.floor(i / SIDE) + 0.5 - SIDE / 2) * step);
    return x >= 0 && y >= 0 && x < width && y < height ? y * width + x : -1;
  });
  const planes = colour ?? [grey, grey, grey];
  const sampled = sources.filter((source, i) => source >= 0 && i % RANGE_STEP === 0);
  const [low, high] = displayRange(
    Float32Array.from(planes.flatMap((plane) => sampled.map((source) => plane[source]))),
  );
  const isIn = (i: number): boolean => labels.data[sources[i]] === id;
  const pixels = new Uint8ClampedArray(4 * sources.length);
  sources.forEach((source, i) => {
    if (source < 0) return;
    const isOutline = isIn(i) && ![i - 1, i + 1, i - SIDE, i + SIDE].every(isIn);
    planes.forEach(
      (plane, c) =>
        (pixels[4 * i + c] = isOutline ? OUTLINE[c] : (0xff * (plane[source] - low)) / (high - low)),
    );
    pixels[4 * i + 3] = 0xff;
  });
  return new Uint8Array(pixels.buffer);
}

/** An image that cannot be read any more is passed over here; opening it says why. */
export async function galleryOf(
  measured: MeasuredReview,
  pictures: Pictures,
  request: RequestOf<'gallery'>,
): Promise<GalleryPage> {
  const { min, max, skip } = request;
  const within = grainsOf(measured, request).filter(({ value }) => value >= min && value <= max);
  const shown = grouped(within.slice(skip, skip + GRAINS_A_PAGE).map((grain) => [grain.entry, grain]));
  // Taken now, since the review may change while a picture is read.
  const editsByEntry = new Map(
    Array.from(shown.keys(), (entry) => [
      entry,
      { edits: editsOf(entry.applied), ...measured.grainsOf(entry) },
    ]),
  );
  const grains: GalleryGrain[] = [];
  for (const [entry, { edits, filtered }] of editsByEntry) {
    const picture = await pictures.of(entry.found).catch((error: unknown) => {
      if (!(error instanceof GranuloError)) throw error;
    });
    if (!picture) continue;
    const { editor } = editorOf(measured.outlinesOf(entry), edits);
    const ids = keptIds(editor.ids(), filtered);
    for (const { label, value } of shown.get(entry) ?? []) {
      const id = ids[label - 1];
      grains.push({
        image: entry.row.name,
        at: editor.spotIn(id),
        value,
        pixels: thumbnail(picture, editor, id),
      });
    }
  }
  return { total: within.length, next: skip + GRAINS_A_PAGE, grains };
}
