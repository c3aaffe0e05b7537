import { GranuloError } from '../../errors.js';
import type { Micrograph } from '../../imaging/types.js';
import { connectRuns } from '../../raster/components.js';
import { histogramThreshold } from '../../raster/histogram-threshold.js';
import { clearBoxes, labelComponents } from '../../raster/labels.js';
import { otsuThreshold } from '../../raster/otsu.js';
import { areaOf, regionsOf } from '../../raster/regions.js';
import { clearOutside } from '../../raster/run-sets.js';
import { runsOfMask } from '../../raster/runs.js';
import { sortedSample } from '../../raster/sample.js';
import type { LabelImage, Mask, Samples } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import { fixedMinDiameter } from '../min-diameter.js';
import type { SegmentSettings } from '../options.js';
import type { Polarity, Segmentation } from '../types.js';
import { clumpWarnings, sampleWarnings } from '../warnings.js';
import { linedMapOf } from './classes/recognise.js';
import { cleaned, cleanUpChoices } from './clean-up.js';
import { glanceAt, maskPolarity, type Phases } from './mask-polarity.js';
import type { TwoValues } from './recognise.js';

/** Coin tosses change phase at half of their pixels; packed grains three pixels wide would at a third. */
const MOST_CHANGES = 0.35;
/** In a field smaller than this, in pixels, a few grains can change phase as often as noise. */
const MIN_JUDGED_AREA = 64 * 64;
/** Enough pixels to place Otsu's level within a fraction of a grey step. */
const OTSU_SAMPLE = 65_536;

function maskOf(
  { width, height, excluded, shape }: Micrograph,
  { samples, field, level }: Phases,
  polarity: Polarity,
): Mask {
  const data = new Uint8Array(width * height);
  const isBright = polarity === 'bright';
  for (let y = field.y; y < field.y + field.height; y++) {
    for (let i = y * width + field.x, end = i + field.width; i < end; i++) {
      if (samples[i] > level === isBright) data[i] = 1;
    }
  }
  clearBoxes(data, width, excluded);
  if (shape) clearOutside(data, shape);
  return { width, height, data };
}

/** The samples of the chosen channel, and the one level that cuts them. */
function globalThreshold(
  micrograph: Micrograph,
  { channel, level }: SegmentSettings,
): { samples: Samples; level: number } {
  const { width, height, field } = micrograph;
  const name = channel === 'auto' ? 'grey' : channel;
  const samples =
    name === 'grey' ? micrograph.grey : planeOf(micrograph, name, { x: 0, y: 0, width, height }, 1).data;
  if (typeof level === 'number') return { samples, level };
  const plane = planeOf(micrograph, name, field, 1);
  return {
    samples,
    level:
      level === 'auto'
        ? otsuThreshold(sortedSample(plane, undefined, OTSU_SAMPLE)).level
        : histogramThreshold(plane, level),
  };
}

/** Takes a two-valued image as it is, and cuts any other at one level. Nothing is cleaned up unless it is set. */
export function segmentAsMask(
  micrograph: Micrograph,
  settings: SegmentSettings,
  values: TwoValues | null,
): Segmentation {
  const { width, height, grey, field, excluded } = micrograph;
  const cut = values
    ? { samples: grey, level: (values.low + values.high) / 2 }
    : globalThreshold(micrograph, settings);
  const phases = { samples: cut.samples, level: cut.level, stride: width, field };
  const glance = glanceAt(phases);
  const minDiameter = fixedMinDiameter(settings, micrograph.pixelSizeNm) ?? 0;
  if (glance.changes > MOST_CHANGES && field.width * field.height >= MIN_JUDGED_AREA) {
    throw new GranuloError(
      'The image is noise or a dither pattern: it changes between dark and bright every pixel or two. ' +
        'Use the original grey picture, with segment.method auto.',
    );
  }
  const isBlank = values !== null && values.low === values.high;
  const polarity = settings.polarity === 'auto' ? maskPolarity(phases, glance) : settings.polarity;
  const isWhole = field.width * field.height === width * height && excluded.length === 0 && !micrograph.shape;
  const isReady = isWhole && values?.low === 0 && polarity === 'bright' && grey instanceof Uint8Array;
  const mask = isReady
    ? { width, height, data: grey }
    : maskOf(micrograph, phases, isBlank ? 'bright' : polarity);

  const choices: Segmentation['choices'] = { method: 'mask', polarity };
  if (!values)
    Object.assign(choices, {
      channel: settings.channel === 'auto' ? 'grey' : settings.channel,
      level: cut.level,
    });
  const cleanUp = cleanUpChoices(settings, minDiameter);
  if (cleanUp) {
    const runs = runsOfMask(mask);
    const grains = cleaned(
      micrograph,
      { runs, components: connectRuns(runs) },
      settings,
      areaOf(minDiameter),
    );
    return { ...grains, choices: { ...choices, ...cleanUp }, warnings: [] };
  }
  let labels: LabelImage | undefined;
  const judged = settings.method === 'auto' ? regionsOf(runsOfMask(mask), 1) : [];
  const outlineWarnings = clumpWarnings(judged, false);
  // `method: mask` asks for the mask just as it is, and `auto` would have taken the classes method.
  if (values && !['auto', 'mask'].includes(settings.method) && linedMapOf(micrograph, settings.polarity))
    outlineWarnings.push(
      'Lines one pixel wide part its grains, which are measured as one. Set segment.method: classes.',
    );
  return {
    mask: () => mask,
    labels: () => (labels ??= labelComponents(mask)),
    choices,
    warnings: [...sampleWarnings(judged, 1), ...outlineWarnings],
    outlineWarnings,
    dropped: [],
  };
}
