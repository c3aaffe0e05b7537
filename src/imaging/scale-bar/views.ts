/** The ways in which a label is shown to the recogniser. They differ enough that they seldom mislead it alike. */
import { blur } from '../../raster/blur.js';
import { bottomOf, boxBetween, rightOf } from '../../raster/boxes.js';
import { interpolate } from '../../raster/sample.js';
import type { Box, Plane } from '../../raster/types.js';
import { baselineOf } from './captions.js';
import { cutOut } from './cut-out.js';
import { LINE_HEIGHT } from './recogniser.js';
import type { BarCaption, BarShape } from './types.js';

export interface LabelView {
  /** Margins, in heights of a digit: to the sides, above the digits and under their baseline. */
  beside: number;
  above: number;
  below: number;
  /** The levels shown as ground and as ink, as shares of the way from the one to the other. */
  range: [number, number];
  /** How much wider than printed. */
  stretch: number;
  /** A bar over or under the label stays, and with it a tail that runs into the bar. */
  keepsBar?: boolean;
}

export const VIEWS = {
  /** As it is printed. */
  plain: { beside: 0.45, above: 0.3, below: 0.45, range: [-0.2, 1.05], stretch: 1, keepsBar: true },
  /** Only what is nearly as strong as its ink, which takes the specimen away from behind it. */
  ink: { beside: 0.5, above: 0.45, below: 0.55, range: [0.45, 0.95], stretch: 1.25 },
  /** With room on both sides for a digit, a sign or a name that was not taken for part of it. */
  wide: { beside: 2.2, above: 0.35, below: 0.5, range: [0.1, 1], stretch: 1 },
  /** Large, for what the others leave in doubt. */
  close: { beside: 0.35, above: 0.15, below: 0.35, range: [0.15, 0.9], stretch: 1.15 },
} satisfies Record<string, LabelView>;

/** The recogniser cuts a line into slices this wide. */
const SLICE = 8;

/** The picture for the recogniser, and the box of the sheet that it shows. */
export function viewOf(caption: BarCaption, bar: BarShape, view: LabelView): { line: Plane; box: Box } {
  const { sheet, ink, contrast } = caption;
  const baseline = Math.min(baselineOf(caption.letters), bottomOf(caption));
  const size = baseline - caption.y;
  const box = boxBetween(
    Math.floor(caption.x - view.beside * size),
    Math.floor(caption.y - view.above * size),
    Math.ceil(rightOf(caption) + view.beside * size),
    Math.ceil(baseline + view.below * size),
  );
  const ground = Math.round(ink - contrast);
  const [low, high] = view.range.map((share) => ground + share * contrast);
  const erased = view.keepsBar && ['over', 'under'].includes(caption.place) ? [] : bar.strokes;
  const data = Float32Array.from(cutOut(sheet, box, erased, ground).data, (level) =>
    Math.max(0, Math.min(1, (level - low) / (high - low))),
  );
  const source = { width: box.width, height: box.height, data };
  const step = box.height / LINE_HEIGHT;
  blur(source, (step - 1) / 2);
  const width = SLICE * Math.ceil((view.stretch * box.width) / step / SLICE);
  const line = Float32Array.from({ length: width * LINE_HEIGHT }, (_, i) =>
    interpolate(
      source,
      (((i % width) + 0.5) * box.width) / width - 0.5,
      (Math.floor(i / width) + 0.5) * step - 0.5,
    ),
  );
  return { line: { width, height: LINE_HEIGHT, data: line }, box };
}
