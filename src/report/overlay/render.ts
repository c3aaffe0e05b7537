/** Pictures of what was measured: the grains' outlines and the areas left out. */
import { markJpeg } from '../../imaging/encode.js';
import { loadSharp } from '../../imaging/sharp.js';
import type { Micrograph } from '../../imaging/types.js';
import { reducedSize, reducedView, type ReducedPicture } from '../../imaging/view.js';
import type { Preview } from '../../result/image.js';
import { encodeOutlines, MARK_COLOURS, type MarkedGrains, marksOf } from './marks.js';

const OVERLAY_SIDE = 1600;
const OVERLAY_QUALITY = 85;
/** Tried in turn until a preview fits its budget; noise and thousands of outlines need the later ones. */
const PREVIEW_STEPS = [
  { side: 320, quality: 60 },
  { side: 320, quality: 35 },
  { side: 240, quality: 35 },
  { side: 160, quality: 35 },
];
/** For the picture and its outlines together, once they are in base 64. */
const PREVIEW_CHARACTERS = 20_000;

async function encodeJpeg(
  { width, height, channels, data }: ReducedPicture,
  quality: number,
  sharpColour: boolean,
): Promise<Buffer> {
  const sharp = await loadSharp();
  return sharp(data, { raw: { width, height, channels } })
    .toColourspace(channels === 1 ? 'b-w' : 'srgb')
    .jpeg({ quality, chromaSubsampling: sharpColour ? '4:4:4' : '4:2:0', optimiseCoding: !sharpColour })
    .toBuffer();
}

/** A JPEG of at most 1,600 pixels a side. */
export async function renderOverlay(micrograph: Micrograph, grains: MarkedGrains): Promise<Buffer> {
  const view = reducedView(micrograph, reducedSize(micrograph, OVERLAY_SIDE));
  const marks = marksOf(micrograph, grains, view);
  const data = new Uint8Array(3 * marks.length);
  const [pixelStep, channelStep] = view.channels === 3 ? [3, 1] : [1, 0];
  for (let i = 0; i < marks.length; i++) {
    const colour = MARK_COLOURS[marks[i]];
    for (let c = 0; c < 3; c++) {
      const value = view.data[i * pixelStep + c * channelStep];
      data[3 * i + c] = marks[i] === 0 ? value : value + ((colour[c] - value) * colour[3]) / 0xff;
    }
  }
  return markJpeg(await encodeJpeg({ ...view, channels: 3, data }, OVERLAY_QUALITY, true));
}

/** A small JPEG, and a transparent PNG to lay over it. */
export async function renderPreview(
  micrograph: Micrograph,
  grains: MarkedGrains,
): Promise<Omit<Preview, 'name'>> {
  for (let step = 0; ; step++) {
    const { side, quality } = PREVIEW_STEPS[step];
    const view = reducedView(micrograph, reducedSize(micrograph, side));
    const picture = (await encodeJpeg(view, quality, false)).toString('base64');
    const outlines = (await encodeOutlines(marksOf(micrograph, grains, view), view)).toString('base64');
    if (picture.length + outlines.length <= PREVIEW_CHARACTERS || step === PREVIEW_STEPS.length - 1) {
      return { width: view.width, height: view.height, picture, outlines };
    }
  }
}
