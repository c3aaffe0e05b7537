/** The warnings of the network method. Each names its likely cause, and what to try. */
import { expectedCount, type Selection } from '../network/select.js';
import { type Doubts, LOW_CONFIDENCE } from './image.js';

/** Tried in turn. The limits only choose the words: whether there is a warning is the judge's matter. */
const CAUSES: { applies(doubts: Doubts): boolean; text: string }[] = [
  {
    applies: ({ fineness, looseness }) => fineness > 1 / 9 || looseness > 1 / 12,
    text: 'Many grains are only a few pixels wide. Use a higher magnification, or set segment.minDiameter if they are specks.',
  },
  {
    applies: ({ logSignal }) => logSignal < Math.log(5),
    text: 'Their edges are faint beside the noise. Expose for longer, or try segment.method: threshold with segment.smoothing.',
  },
  {
    applies: ({ twoKinds }) => twoKinds > 0.15,
    text: 'Both bright and dark objects were taken for grains. If one kind is holes or debris, set segment.polarity.',
  },
  {
    applies: ({ touching }) => touching > 0.25,
    text: 'The grains are crowded or piled, so some may be merged or hidden. Disperse the sample, or fine-tune segment.weights on it.',
  },
  {
    applies: ({ logMissed }) => logMissed > Math.log(0.15),
    text: 'Many objects may or may not be grains. If the small ones are debris or texture, set segment.minDiameter.',
  },
  {
    applies: ({ logSpread }) => logSpread > Math.log(0.6),
    text: 'The sizes range so widely that a few missed fines move D50 by number. Judge by area or volume, or set segment.minDiameter.',
  },
  {
    applies: ({ fewness }) => fewness > 1 / Math.sqrt(10),
    text: 'There are so few grains that one wrong outline moves the median. Use a lower magnification.',
  },
];
const UNFAMILIAR =
  'The grains are unlike those that the network knows. Try segment.method: threshold, or fine-tune segment.weights on them.';

/** With fewer, what lies within the outlines is the grains' own texture. */
const LEAST_HELD = 10;
/** An image without grains is warned of when its rejected objects would hold this many, or cover this share of the field. */
const LEAST_MISSED = { grains: 2, share: 0.01 };

export function confidenceWarnings(confidence: number, doubts: Doubts): string[] {
  if (confidence >= LOW_CONFIDENCE) return [];
  const cause = CAUSES.find(({ applies }) => applies(doubts))?.text ?? UNFAMILIAR;
  return [`The outlines are doubtful, and D50 may be over 10% out. Check the overlay. ${cause}`];
}

/** `unexplained` is the share of the field that looks like grain, and has no outline. */
export function selectionWarnings(
  { grains, unlikely, held, supportCount }: Selection,
  unexplained: number,
): string[] {
  if (
    grains.length === 0 &&
    (expectedCount(unlikely) >= LEAST_MISSED.grains || unexplained >= LEAST_MISSED.share)
  )
    return [
      'Objects were seen, but none is surely a grain. Check the overlay, and try segment.method: threshold if they are.',
    ];
  // One such body is a dish or an aperture.
  if (supportCount > 1) {
    return [
      `${supportCount} large bodies were taken for supports, and the small grains on them were measured. ` +
        'To measure the bodies instead, use segment.method: threshold with segment.minDiameter.',
    ];
  }
  if (expectedCount(held) < Math.max(LEAST_HELD, grains.length)) return [];
  return [
    'The outlines hold many smaller grains, which are not measured. If those are the specimen and the outlines their support, ' +
      'crop to one support with read.crop, or try segment.method: threshold with segment.level.',
  ];
}
