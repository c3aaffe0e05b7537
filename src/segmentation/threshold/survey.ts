import { histogramThreshold } from '../../raster/histogram-threshold.js';
import type { Plane } from '../../raster/types.js';
import type { SegmentSettings } from '../options.js';
import { type Channel, POLARITIES } from '../types.js';
import { type Merit, meritOf } from './merit.js';
import { thresholdObjects } from './objects.js';
import {
  convertLevel,
  type Preprocessing,
  type ScaleSpace,
  signOf,
  type Smoothed,
  type Viewport,
} from './scale-space.js';
import { trialThresholds } from './trial-thresholds.js';

/** The best way found to see grains in one view. `level` is a height. */
export interface Finding extends Merit {
  preprocessing: Preprocessing;
  view: Viewport;
  level: number;
  /** The level of most merit, which `level` may be below. */
  bestLevel: number;
  /** The typical grain's edge slope over that of the noise. */
  clarity: number;
}

/** The mean slope round a blob of pure noise stays under this many standard deviations. */
export const NOISE_REACH = 4;
/** Background windows tried, as shares of the field's side: one for lighting, one for stains and gradients. */
const WINDOW_SHARES = [1 / 3, 1 / 10];
/** Each narrower window must earn its place, since it can hollow out large grains. */
const FLATTENING_HANDICAP = 0.95;
/** A preprocessing is dropped when a third of its levels reach less than this share of the best merit. */
const CONTENDING_SHARE = 0.6;
/** The level is lowered, to take in faint grains, for as long as this share of the best merit remains. */
const KEPT_MERIT = 0.75;
/** An object that covers more of a view than this is its background, and is not worth searching for necks. */
const DENSEST_CLUMP = 0.85;
/** Smaller objects, in pixels of the view, have no shape to judge. */
const MIN_JUDGED_AREA = 6;

/** The merit of one cut of the heights. */
export function meritAt(heights: Plane, level: number, noise: number, zoom = 1): Merit {
  const floor = NOISE_REACH * noise;
  const objects = thresholdObjects(heights, {
    level,
    maxArea: DENSEST_CLUMP * heights.data.length,
    minArea: MIN_JUDGED_AREA,
    minSlope: floor / 2,
    fillHoles: true,
    split: true,
  });
  return meritOf(objects, heights, level, floor, zoom);
}

/** One preprocessing, with its levels and the merits of those tried so far. */
class Trial {
  readonly levels: number[];
  private readonly bottom: number;
  private readonly heights: Plane;
  private readonly tried = new Map<number, Finding>();

  constructor(
    space: ScaleSpace,
    private readonly preprocessing: Preprocessing,
    private readonly smoothed: Smoothed,
    private readonly options: { level: SegmentSettings['level']; handicap: number; zoom: number },
  ) {
    const { level } = options;
    this.heights = space.heights(preprocessing, smoothed);
    if (level === 'auto') {
      ({ levels: this.levels, bottom: this.bottom } = trialThresholds(
        this.heights,
        (NOISE_REACH / 2) * smoothed.noise,
      ));
    } else {
      this.bottom =
        typeof level === 'number'
          ? convertLevel(level, preprocessing)
          : histogramThreshold(this.heights, level, signOf(preprocessing.polarity));
      this.levels = [this.bottom];
    }
  }

  at(level: number): Finding {
    const known = this.tried.get(level);
    if (known) return known;
    const { view, noise } = this.smoothed;
    const found = meritAt(this.heights, level, noise, this.options.zoom);
    const finding = {
      ...found,
      merit: found.merit * this.options.handicap,
      preprocessing: this.preprocessing,
      view,
      level,
      bestLevel: level,
      clarity: found.slope / noise,
    };
    this.tried.set(level, finding);
    return finding;
  }

  /** The most merit among every `stride`-th level. */
  bestMerit(stride: number): number {
    const levels = this.levels.filter(
      (_, index) => index % stride === Math.min(stride >> 1, this.levels.length - 1),
    );
    return Math.max(0, ...levels.map((level) => this.at(level).merit));
  }

  /** The best finding, at the lowest level that keeps most of its merit. */
  lowered(): Finding {
    const most = this.bestMerit(1);
    let index = this.levels.findIndex((level) => this.at(level).merit === most);
    const best = this.at(this.levels[index]);
    const holds = (level: number): boolean => this.at(level).merit >= KEPT_MERIT * most;
    while (index > 0 && holds(this.levels[index - 1])) index--;
    let [fails, level] = [this.levels[index - 1] ?? this.bottom, this.levels[index]];
    for (let halvings = 0; halvings < 2; halvings++) {
      const middle = (fails + level) / 2;
      if (holds(middle)) level = middle;
      else fails = middle;
    }
    return { ...best, level };
  }
}

/** The background windows left open by the settings. A level given as a number is a grey value unless told otherwise. */
function windowsOf(space: ScaleSpace, { background, level }: SegmentSettings): Preprocessing['background'][] {
  if (background !== 'auto') return [background];
  if (typeof level === 'number') return ['none'];
  const { width, height } = space.micrograph.field;
  return [
    'none',
    ...WINDOW_SHARES.map((share) => Math.max(3, Math.round(share * Math.sqrt(width * height)))),
  ];
}

/** Searches one view for the polarity, background and level that show the most grains. Null when none shows any. */
export function survey(
  space: ScaleSpace,
  channel: Channel,
  view: Viewport,
  settings: SegmentSettings,
  zoom = 1,
): Finding | null {
  const smoothed = space.smoothed(channel, view);
  const trials = (settings.polarity === 'auto' ? POLARITIES : [settings.polarity]).flatMap((polarity) =>
    windowsOf(space, settings).map((background, index) => {
      const options = { level: settings.level, handicap: FLATTENING_HANDICAP ** index, zoom };
      return new Trial(space, { channel, polarity, background }, smoothed, options);
    }),
  );
  const bar = CONTENDING_SHARE * Math.max(...trials.map((trial) => trial.bestMerit(3)));
  const contenders = trials.filter((trial) => trial.bestMerit(3) >= bar);
  const winner = contenders.reduce((best, trial) => (trial.bestMerit(1) > best.bestMerit(1) ? trial : best));
  return winner.bestMerit(1) > 0 ? winner.lowered() : null;
}
