/** The network method: the network says which pixels are one grain, and the image says where its edge is. */
import type { Micrograph } from '../../imaging/types.js';
import { diameterOf } from '../../raster/regions.js';
import { type Doubts, doubtsOf, unexplainedArea } from '../confidence/image.js';
import { chanceOf, type Judges, logOddsOf } from '../confidence/perceptron.js';
import { confidenceWarnings, selectionWarnings } from '../confidence/warnings.js';
import { fixedMinDiameter, LEAST_DIAMETER } from '../min-diameter.js';
import type { SegmentSettings } from '../options.js';
import { viewsOf } from '../paint.js';
import type { DroppedObject, Segmentation } from '../types.js';
import { shareIn, standingExclusions } from './annotations.js';
import { clearestChannel } from './channel.js';
import { draw, type Drawing, type DrawingOptions } from './draw.js';
import { survey, type Survey } from './proposals.js';
import { pyramidOf } from './pyramid.js';
import { networkOf } from './runtime.js';
import { withLevelRows } from './scan-rows.js';
import { type Judged, select, type Selection } from './select.js';
import { readWeights, shippedJudges } from './weights.js';

export interface Outlines extends Drawing, Selection, Pick<Micrograph, 'excluded'> {
  /** In pixels: what looks like grain, and has no outline. */
  unexplained: number;
  /** Null without grains. */
  doubts: Doubts | null;
}

/** Chooses among a survey's proposals, and draws the chosen. */
export function outlinesOf(
  micrograph: Micrograph,
  surveyed: Survey,
  judges: Pick<Judges, 'grain' | 'fit'>,
  options: DrawingOptions,
): Outlines {
  const selection = select(surveyed.proposals, judges);
  const excluded = standingExclusions(micrograph, selection.grains);
  const drawing = draw({ ...micrograph, excluded }, selection.grains, surveyed, options);
  const counts = (object: Judged): boolean =>
    diameterOf(object.area) >= options.minDiameter &&
    excluded.every((box) => shareIn(box, object, micrograph.field) <= 0.5);
  const outlines = {
    ...selection,
    ...drawing,
    excluded,
    unlikely: selection.unlikely.filter(counts),
    held: selection.held.filter(counts),
  };
  // The two finest levels, of which the second is always run whole.
  const unexplained = Math.max(
    0,
    ...[...surveyed.maps]
      .slice(-2)
      .map(([bin, maps]) => unexplainedArea(maps, bin, drawing.labels, micrograph.field)),
  );
  return {
    ...outlines,
    unexplained,
    doubts: drawing.grains.length > 0 ? doubtsOf(outlines, unexplained) : null,
  };
}

function droppedAs(reason: DroppedObject['reason'], objects: Judged[]): DroppedObject[] {
  return objects.map(({ area, confidence }) => ({ diameter: diameterOf(area), chance: confidence, reason }));
}

export async function segmentByNetwork(given: Micrograph, settings: SegmentSettings): Promise<Segmentation> {
  const micrograph = withLevelRows(given);
  const fixedDiameter = fixedMinDiameter(settings, micrograph.pixelSizeNm);
  const channel =
    settings.channel === 'auto' || !micrograph.colour ? clearestChannel(micrograph) : settings.channel;
  const [weights, judges] = [readWeights(settings.weights), shippedJudges()];
  const surveyed = await survey(await networkOf(weights), pyramidOf(micrograph, channel), (evidence) =>
    logOddsOf(judges.alone, evidence),
  );
  const outlines = outlinesOf(micrograph, surveyed, judges, {
    channel,
    outline: typeof settings.outline === 'number' ? settings.outline : 'auto',
    minDiameter: fixedDiameter ?? LEAST_DIAMETER,
  });
  const { labels, grains, doubts, excluded } = outlines;
  const outlineConfidence = doubts && Number(chanceOf(logOddsOf(judges.image, doubts)).toFixed(3));
  const warnings = [
    ...(doubts ? confidenceWarnings(outlineConfidence ?? 0, doubts) : []),
    ...selectionWarnings(outlines, outlines.unexplained / (micrograph.field.width * micrograph.field.height)),
  ];
  return {
    ...viewsOf(labels),
    choices: {
      method: 'network',
      ...(settings.weights !== undefined && { weights: settings.weights }),
      channel,
      outline: outlines.share ?? 'auto',
      minDiameter: settings.minDiameter,
    },
    warnings,
    outlineWarnings: warnings,
    dropped: [
      ...droppedAs(fixedDiameter === null ? 'small' : 'setting', outlines.small),
      ...droppedAs('unlikely', outlines.unlikely),
      ...droppedAs('within', outlines.held),
    ],
    learnt: {
      weightsSha256: weights.sha256,
      confidences: Float32Array.from(grains, ({ confidence }) => confidence),
      outlineConfidence,
      excluded,
    },
  };
}
