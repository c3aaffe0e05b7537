/** Finds the images of a lot that show one field: copies, slices, frames, channels, pyramid levels and re-saved files. */
import { grouped } from '../../collections.js';
import type { ImageSample } from '../../grains/image-sample.js';
import type { ImageResult } from '../../result/image.js';
import { isCounted } from '../quantities.js';
import { type Layout, layoutOf } from './layout.js';
import { showOneField } from './match.js';

/** Each image is compared with this many that come next by area covered, which in a small lot is all of them. */
const NEIGHBOURS = 40;

/** The comparisons made so far, by the landmarks of both images. With it, a corrected image costs only its own. */
export type RepeatMemory = WeakMap<Float32Array, WeakMap<Float32Array, boolean>>;

interface FieldView {
  image: ImageResult;
  sample: ImageSample | null;
  /** Follows to the view that stands for its field; null in that one. */
  parent: FieldView | null;
}

/** The best view of a field first. Blur only spreads a grain, so the sharpest slice covers the least. */
function bestFirst({ image: a }: FieldView, { image: b }: FieldView): number {
  const merits = (image: ImageResult): number[] => [
    Number(image.status === 'ok'),
    Number(image.pixelSizeNm !== null),
    -image.warnings.length,
    (image.width ?? 0) * (image.height ?? 0),
    image.grainCount ?? 0,
    -(image.coverage ?? 0),
    image.fieldArea ?? 0,
    -(image.pixelSizeNm ?? 0),
  ];
  const [first, second] = [merits(a), merits(b)];
  return second.map((merit, i) => merit - first[i]).find((gap) => gap !== 0) ?? 0;
}

function rootOf(view: FieldView): FieldView {
  let root = view;
  while (root.parent) root = root.parent;
  return root;
}

function join(a: FieldView, b: FieldView): void {
  const [best, other] = [rootOf(a), rootOf(b)].sort(bestFirst);
  if (best !== other) other.parent = best;
}

/** What two views share only when they have the same bytes, or the very same grains in the very same places. */
function identitiesOf({ image, sample }: FieldView): string[] {
  return [
    ...(image.sha256 === null ? [] : [`${image.sha256}:${image.page}`]),
    ...(sample?.landmarks?.length ? [`${image.coverage}:${sample.landmarks.join()}`] : []),
  ];
}

function joinIdentical(views: FieldView[]): void {
  const byIdentity = grouped(views.flatMap((view) => identitiesOf(view).map((key) => [key, view] as const)));
  for (const [first, ...rest] of byIdentity.values()) for (const view of rest) join(first, view);
}

/** Compares each view with the `reach` before it, holding only their layouts. */
function joinMatching(views: FieldView[], reach: number, memory?: RepeatMemory): void {
  const recent: { view: FieldView; landmarks: Float32Array; layout(): Layout | null }[] = [];
  for (const view of views) {
    const landmarks = view.sample?.landmarks;
    let made: Layout | null | undefined;
    const layout = (): Layout | null => (made ??= layoutOf(landmarks));
    if (!landmarks || !(memory?.has(landmarks) || layout())) continue;
    const known = memory?.get(landmarks) ?? new WeakMap<Float32Array, boolean>();
    memory?.set(landmarks, known);
    for (const other of recent) {
      if (rootOf(view) === rootOf(other.view)) continue;
      if (!known.has(other.landmarks)) {
        const inOneFile = view.image.page !== null && view.image.sha256 === other.view.image.sha256;
        const [own, others] = [layout(), other.layout()];
        known.set(other.landmarks, own !== null && others !== null && showOneField(own, others, inOneFile));
      }
      if (known.get(other.landmarks)) join(other.view, view);
    }
    if (recent.push({ view, landmarks, layout }) > reach) recent.shift();
  }
}

function joinLot(views: FieldView[], memory?: RepeatMemory): void {
  if (views.length < 2) return;
  joinIdentical(views);
  const byCoverage = views.toSorted((a, b) => (a.image.coverage ?? 0) - (b.image.coverage ?? 0));
  joinMatching(byCoverage, NEIGHBOURS, memory);
  if (views.length <= NEIGHBOURS) return;
  const pages = views.filter(({ image }) => image.page !== null);
  joinMatching(pages, 1, memory);
}

/** A detector that shows no grains is still a view of its field, and not another field with none. */
function joinExposures(views: readonly FieldView[]): void {
  const byExposure = grouped(
    views.flatMap((view) =>
      view.image.exposure ? [[`${view.image.exposure}:${view.image.lot}`, view] as const] : [],
    ),
  );
  for (const [first, ...rest] of byExposure.values()) for (const view of rest) join(first, view);
}

/** The rows, in which each repeat of a field names the image of its lot that stands for that field. */
export function withRepeats(
  images: readonly ImageResult[],
  samples: readonly (ImageSample | null)[],
  memory?: RepeatMemory,
): ImageResult[] {
  const views = images.map((image, i): FieldView => ({ image, sample: samples[i], parent: null }));
  const counted = views.filter(({ image }) => isCounted(image));
  joinExposures(counted);
  const measured = counted.filter(({ image }) => image.status === 'ok');
  for (const lot of grouped(measured.map((view) => [view.image.lot, view])).values()) joinLot(lot, memory);
  return views.map((view) =>
    view.parent ? { ...view.image, sameFieldAs: rootOf(view).image.name } : view.image,
  );
}
