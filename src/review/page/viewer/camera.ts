/** Which part of the image is on the screen. */
import { signal } from '@preact/signals';
import { select, type Selection } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import type { Box, Size } from '../../../raster/types.js';
import type { Spot } from '../../edits/patch.js';

const MOST_ZOOM = 40;
const MARGIN = 8;
/** A press that moves further than this, on the screen, is a drag. */
export const CLICK_SLACK = 4;

/** From the image's pixels to the screen's. */
export const camera = signal(zoomIdentity);
export const stage = signal<Size>({ width: 1, height: 1 });
/** Where the pointer is, or the keyboard's cross. */
export const cursor = signal<{ at: Spot; byKeyboard: boolean } | null>(null);

const behaviour = zoom<HTMLElement, unknown>()
  .clickDistance(CLICK_SLACK)
  .on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => (camera.value = transform));
let surface: Selection<HTMLElement, unknown, null, undefined> | undefined;
let picture: Size | undefined;

function fittingZoom({ width, height }: Size): number {
  const room = stage.peek();
  return Math.max(
    1e-3,
    Math.min(MOST_ZOOM, (room.width - 2 * MARGIN) / width, (room.height - 2 * MARGIN) / height),
  );
}

function centreOn([x, y]: Spot, k: number): void {
  const { width, height } = stage.peek();
  surface?.call(behaviour.transform, zoomIdentity.translate(width / 2 - k * x, height / 2 - k * y).scale(k));
}

export function fit(size = picture): void {
  if (!(picture = size)) return;
  const k = fittingZoom(picture);
  behaviour.scaleExtent([Math.min(1, k / 2), MOST_ZOOM]);
  centreOn([picture.width / 2, picture.height / 2], k);
}

/** `pans` says whether a press moves the picture. Gives a function that lets go of the element. */
export function mountCamera(
  element: HTMLElement,
  pans: (event: MouseEvent | TouchEvent) => boolean,
): () => void {
  behaviour.filter((event: MouseEvent | TouchEvent) => event.type === 'wheel' || pans(event));
  surface = select(element).call(behaviour).on('dblclick.zoom', null);
  const measure = (): void => {
    const wasFitted = picture && camera.peek().k === fittingZoom(picture);
    stage.value = { width: element.clientWidth, height: element.clientHeight };
    if (wasFitted) fit();
  };
  measure();
  const observer = new ResizeObserver(measure);
  observer.observe(element);
  return () => observer.disconnect();
}

export function focusViewer(): void {
  surface?.node()?.focus();
}

export function zoomBy(factor: number): void {
  const at = cursor.peek();
  if (surface) behaviour.scaleBy(surface, factor, at?.byKeyboard ? camera.peek().apply(at.at) : undefined);
}

export function middleOfView(): Spot {
  return camera.peek().invert([stage.peek().width / 2, stage.peek().height / 2]);
}

export function keepInView(spot: Spot): void {
  const [x, y] = camera.peek().apply(spot);
  const { width, height } = stage.peek();
  if (x < MARGIN || y < MARGIN || x > width - MARGIN || y > height - MARGIN) centreOn(spot, camera.peek().k);
}

/** Shows a grain among its neighbours. */
export function closeIn({ x, y, width, height }: Box): void {
  const k = fittingZoom({ width: 8 * width, height: 8 * height });
  if (picture && k > fittingZoom(picture))
    centreOn([x + width / 2, y + height / 2], Math.min(k, MOST_ZOOM / 4));
  else fit();
}
