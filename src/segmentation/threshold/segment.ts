import type { Micrograph } from '../../imaging/types.js';
import { histogramThreshold } from '../../raster/histogram-threshold.js';
import { paintRegion } from '../../raster/labels.js';
import { areaOf } from '../../raster/regions.js';
import { fixedMinDiameter } from '../min-diameter.js';
import type { SegmentSettings } from '../options.js';
import { paintEnlarged } from '../outline/enlarge.js';
import { paintAll, viewsOf } from '../paint.js';
import type { Segmentation } from '../types.js';
import { clumpWarnings, sampleWarnings } from '../warnings.js';
import { candidatesOf } from './candidates.js';
import { droppedOf } from './dropped.js';
import { convertLevel, type Preprocessing, ScaleSpace, signOf } from './scale-space.js';
import { binFor, searchThreshold } from './search.js';
import { automaticFloors, typical } from './specks.js';
import { NOISE_REACH } from './survey.js';
import { blurWarnings, crowdingWarnings, edgeWarnings, speckWarnings } from './warnings.js';

/** The choices that come before any object is seen. `level` is in the units of the settings. */
interface ThresholdPlan extends Preprocessing {
  smoothing: number;
  level: Exclude<SegmentSettings['level'], 'auto'>;
}

/** A larger field is binned. Splitting one clump that fills it takes about 18 bytes a pixel. */
const MOST_WORKING_PIXELS = 70_000_000;
/** Smaller objects, in bins, are dropped unseen unless `minDiameter` asks for them. */
const LEAST_AREA = 4;

/** Recorded choices are rounded before they are used, so that the record repeats the result exactly. */
function tidy(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

function planOf(space: ScaleSpace, settings: SegmentSettings): ThresholdPlan | null {
  const { polarity, background, smoothing, level } = settings;
  const channel = space.micrograph.colour ? settings.channel : 'grey';
  if (
    channel !== 'auto' &&
    polarity !== 'auto' &&
    background !== 'auto' &&
    smoothing !== 'auto' &&
    level !== 'auto'
  ) {
    return { channel, polarity, background, smoothing, level };
  }
  const found = searchThreshold(space, settings);
  if (!found) return null;
  // Six digits, because faint contrast can ride on a large offset.
  const chosenLevel = tidy(convertLevel(found.level, found.preprocessing), 6);
  return {
    ...found.preprocessing,
    smoothing: found.smoothing,
    level: level === 'auto' ? chosenLevel : level,
  };
}

/** Outlines the grains of a grey or colour micrograph, making each choice that the settings leave open. */
export function segmentByThreshold(micrograph: Micrograph, settings: SegmentSettings): Segmentation {
  const { field } = micrograph;
  const fixedDiameter = fixedMinDiameter(settings, micrograph.pixelSizeNm);
  const space = new ScaleSpace(micrograph);
  const plan = planOf(space, settings);
  if (!plan)
    return {
      ...viewsOf(paintAll(micrograph, [], () => undefined)),
      choices: { ...settings, method: 'threshold' },
      warnings: [],
      dropped: [],
    };

  const bin = Math.max(
    binFor(plan.smoothing),
    Math.ceil(Math.sqrt((field.width * field.height) / MOST_WORKING_PIXELS)),
  );
  const smoothed = space.smoothed(plan.channel, { box: field, bin, smoothing: plan.smoothing });
  const heights = space.heights(plan, smoothed, smoothed.plane.data);
  const level =
    typeof plan.level === 'number'
      ? plan.level
      : convertLevel(histogramThreshold(heights, plan.level, signOf(plan.polarity)), plan);
  const steps = { fillHoles: settings.fillHoles !== false, split: settings.split !== false };
  const minArea = Math.min(LEAST_AREA, areaOf(fixedDiameter ?? Infinity));
  const { candidates, outline } = candidatesOf(
    heights,
    {
      ...steps,
      level: convertLevel(level, plan),
      bin,
      smoothing: plan.smoothing / bin,
      minArea,
      outline: settings.outline,
    },
    (canvas) => space.rawUnder(plan, bin, canvas),
  );

  const noise = smoothed.noise / bin;
  const floors = automaticFloors(candidates, NOISE_REACH * noise);
  const minEdge = settings.minEdge === 'auto' ? tidy(floors.slope) : settings.minEdge;
  const sharp = candidates.filter(({ slope }) => minEdge === 0 || slope >= minEdge);
  const minDiameter = fixedDiameter ?? Math.floor(10 * floors.diameter) / 10;
  const grains = sharp.filter(({ diameter }) => diameter >= minDiameter);
  const labels = paintAll(micrograph, grains, (image, label, grain) =>
    bin === 1
      ? paintRegion(image, label, grain.region, field)
      : paintEnlarged(image, label, grain, { heights, bin, field }),
  );
  const regions = grains.map(({ region }) => region);
  const outlineWarnings = [
    ...(grains.length > 0 ? edgeWarnings(typical(grains, 'slope') / noise) : []),
    ...crowdingWarnings(sharp),
    ...clumpWarnings(regions, steps.split),
    ...(fixedDiameter === null
      ? speckWarnings(sharp.length - grains.length, grains.length, minDiameter)
      : []),
  ];
  return {
    ...viewsOf(labels),
    choices: {
      method: 'threshold',
      ...plan,
      level,
      outline,
      ...steps,
      minDiameter: fixedDiameter === null ? minDiameter : settings.minDiameter,
      minEdge,
    },
    dropped: droppedOf(candidates, micrograph, {
      floors: { slope: minEdge, diameter: minDiameter },
      fixed: { slope: settings.minEdge !== 'auto', diameter: fixedDiameter !== null },
      noiseSlope: NOISE_REACH * noise,
      bin,
    }),
    warnings: [...outlineWarnings, ...blurWarnings(grains, heights, bin), ...sampleWarnings(regions, bin)],
    outlineWarnings,
  };
}
