import { computed, effect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { displayRange } from '../../../imaging/view.js';
import { unpackLabels, unpackMask } from '../../edits/packed.js';
import { worksheet } from '../state/corrections.js';
import { imageName, sheet, sheetFault, sought, trial } from '../state/image.js';
import { contrast, line, selection, showsOutlines, tool } from '../state/view.js';
import { camera, closeIn, cursor, fit, mountCamera, stage } from './camera.js';
import { GESTURES, isSpaceHeld, pans } from './gestures.js';
import { grainInks, trialInks } from './inks.js';
import { type Lens, paintOutlines, paintPicture } from './paint.js';
import { draws, grainAt } from './tools.js';

/** Beyond this many canvas pixels to one of the screen, panning would lag and show no more. */
const MOST_DENSITY = 1.5;

export const automaticContrast = computed((): [number, number] => {
  const picture = sheet.value?.picture;
  const ends = picture ? (picture.colour ?? [picture.grey]).flatMap(displayRange) : [0, 0xff];
  return [Math.min(...ends), Math.max(...ends)];
});

const outlineLayer = computed(() => {
  const [tried, from, editor, inks] = [
    trial.value,
    sheet.value,
    worksheet.value?.editor,
    trial.value ? null : grainInks.value,
  ];
  if (!tried || !from) return editor && inks && { grains: editor, inks };
  return {
    grains: { labels: unpackLabels(tried.labels), closed: unpackMask(from.closed).data },
    inks: trialInks(tried),
  };
});

type Painter = ((canvas: ImageData, lens: Lens) => void) | null | undefined;

/** Repaints a canvas, at most once a frame, when the camera moves or anything that `painterOf` reads changes. */
function keepPainted(canvas: HTMLCanvasElement, painterOf: () => Painter): () => void {
  let pixels = new ImageData(1, 1);
  return effect(() => {
    const [{ x, y, k }, size, paint] = [camera.value, stage.value, painterOf()];
    const frame = requestAnimationFrame(() => {
      const density = Math.min(devicePixelRatio, MOST_DENSITY);
      const [width, height] = [size.width, size.height].map((side) =>
        Math.max(1, Math.round(side * density)),
      );
      if (pixels.width !== width || pixels.height !== height)
        pixels = new ImageData((canvas.width = width), (canvas.height = height));
      if (paint) paint(pixels, { x: x * density, y: y * density, k: k * density });
      else pixels.data.fill(0);
      canvas.getContext('2d')?.putImageData(pixels, 0, 0);
      // For a profiler, and for bench/review.mjs.
      performance.clearMarks(canvas.className);
      if (paint) performance.mark(canvas.className);
    });
    return () => cancelAnimationFrame(frame);
  });
}

/** A new image is fitted to the window. One that is only measured again stays as it was shown. */
function frameEachImage(): () => void {
  let framed: string | undefined;
  return effect(() => {
    if (sheet.value && sheet.value.name !== framed) {
      fit(sheet.value.picture);
      contrast.value = automaticContrast.peek();
      cursor.value = null;
    }
    framed = sheet.value?.name;
    const [spot, editor] = [sought.value, worksheet.value?.editor];
    if (!spot || !editor) return;
    const id = grainAt(spot);
    sought.value = null;
    if (id === 0) return;
    closeIn(editor.boxes[id]);
    queueMicrotask(() => (selection.value = [id])); // after a new image has cleared it
  });
}

/** The line that is being drawn, and the keyboard's cross. */
function Marks(): VNode {
  const at = cursor.value;
  const isOpen = line.value.length === 1 || (tool.value === 'region' && line.value.length > 0);
  const points = [...line.value, ...(isOpen && at ? [at.at] : [])].map((spot) => camera.value.apply(spot));
  const ticks = tool.value === 'scale' ? points.map(([x, y]) => `M${x} ${y - 9}v18`).join('') : '';
  const [x, y] = at ? camera.value.apply(at.at) : [];
  const cross = at?.byKeyboard ? `M${x} ${y}m-14 0h10m8 0h10m-14-14v10m0 8v10` : '';
  const path = (points.length > 0 ? `M${points.join('L')}` : '') + ticks + cross;
  return (
    <svg class="marks" aria-hidden="true">
      <path class="casing" d={path} />
      <path d={path} />
    </svg>
  );
}

export function Viewer(): VNode {
  const surface = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!surface.current) return undefined;
    const [under, over] = surface.current.querySelectorAll('canvas');
    const stops = [
      mountCamera(surface.current, pans),
      frameEachImage(),
      keepPainted(under, () => {
        const [picture, range] = [sheet.value?.picture, contrast.value];
        return picture && ((canvas, lens) => paintPicture(canvas, picture, lens, range));
      }),
      keepPainted(over, () => {
        const layer = showsOutlines.value ? outlineLayer.value : null;
        return layer && ((canvas, lens) => paintOutlines(canvas, layer.grains, lens, layer.inks));
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, []);
  const pointer = isSpaceHeld.value ? 'pans' : draws(tool.value) ? 'draws' : 'picks';
  return (
    <div
      ref={surface}
      class={`viewer ${pointer}`}
      role="application"
      tabIndex={0}
      aria-label={`${imageName.value ?? 'The image'}. Arrow keys move a cross, G steps through the grains, and Enter clicks.`}
      {...GESTURES}
    >
      <canvas class="picture" />
      <canvas class="outlines" />
      <Marks />
      {!worksheet.value && imageName.value !== null && <p class="blank">{sheetFault.value ?? 'Loading…'}</p>}
    </div>
  );
}
