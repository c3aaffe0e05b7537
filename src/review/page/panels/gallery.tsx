import { computed, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../../words.js';
import type { GalleryGrain, GalleryPage } from '../../protocol/answers.js';
import { ask } from '../state/client.js';
import { lot, openImage } from '../state/image.js';
import { complain, measuring } from '../state/session.js';
import { brush, formatMeasure, histogramMeasure } from '../state/view.js';
import { focusViewer } from '../viewer/camera.js';

/** A brush that is still moving asks for nothing. */
const STILL_MS = 150;

/** Changes whenever the open lot's grains have; null while they are being worked out. */
export const settledLot = computed(() => {
  const { name, isStale, images } = lot.value ?? { isStale: true };
  return isStale ? null : JSON.stringify([name, measuring.value, images?.map(({ state }) => state)]);
});

function Thumbnail({ image, at, value, pixels }: GalleryGrain): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const side = Math.sqrt(pixels.length / 4);
  useLayoutEffect(
    () =>
      canvas.current
        ?.getContext('2d')
        ?.putImageData(new ImageData(new Uint8ClampedArray(pixels), side), 0, 0),
    [pixels],
  );
  const text = formatMeasure(value, histogramMeasure.value);
  return (
    <li>
      <button
        title={image}
        aria-label={`${text} in ${image}`}
        onClick={() => (openImage(image, at), focusViewer())}
      >
        <canvas ref={canvas} width={side} height={side} />
        {text}
      </button>
    </li>
  );
}

export function Gallery(): VNode {
  const shown = useSignal<GalleryPage | null>(null);
  const fetchFrom = (skip: number): Promise<GalleryPage> => {
    const [min, max] = brush.peek() ?? [0, 0];
    return ask('gallery', { lot: lot.peek()?.name ?? '', measure: histogramMeasure.peek(), min, max, skip });
  };
  useSignalEffect(() => {
    if (!brush.value) shown.value = null;
    if (!brush.value || settledLot.value === null) return undefined;
    let isWanted = true;
    const timer = setTimeout(
      () => fetchFrom(0).then((page) => isWanted && (shown.value = page), complain),
      STILL_MS,
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  });
  const page = shown.value;
  if (!page)
    return (
      <p class="muted">
        {brush.value ? 'Gathering those grains…' : 'Drag across the bars to see those grains.'}
      </p>
    );
  const more = (): Promise<unknown> =>
    fetchFrom(page.next).then(
      (next) =>
        shown.peek() === page && (shown.value = { ...next, grains: [...page.grains, ...next.grains] }),
      complain,
    );
  return (
    <>
      <p role="status">{counted(page.total, 'grain')} in range. Click to see one.</p>
      <ul class="gallery" aria-label="Grains in the range">
        {page.grains.map((grain) => (
          <Thumbnail key={`${grain.image} ${grain.at}`} {...grain} />
        ))}
      </ul>
      {page.next < page.total && <button onClick={more}>Show more</button>}
    </>
  );
}
