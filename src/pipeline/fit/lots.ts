/** Learns a model from a lab's own reference lots. */
import { canonicalLabels } from '../../clustering/cost.js';
import { GranuloError } from '../../errors.js';
import { TRAITS } from '../../models/batches/images.js';
import { learnBatchPrior } from '../../models/batches/learn.js';
import { BATCH_COLUMNS } from '../../models/batches/model.js';
import type { BatchPrior } from '../../models/batches/prior.js';
import { modelHeader } from '../../models/file/header.js';
import type { ModelFile } from '../../models/file/model-file.js';
import { fitLots } from '../../models/lots/fit.js';
import type { LotStatistics } from '../../models/lots/schema.js';
import type { ImageResult } from '../../result/image.js';
import { featureTableOf } from '../feature-table.js';
import { measureInputs } from '../measure/inputs.js';
import { learnsBatches, wantedFeatures } from './features.js';

/** With fewer lots, the spread between lots is mostly assumed. */
const FEWEST_LOTS = 3;

/** The images go into a model that will judge others, so each that is missing or doubtful is named. */
function imageWarnings(images: readonly ImageResult[]): string[] {
  return images.flatMap(({ name, status, message, warnings }) =>
    status === 'ok' ? warnings.map((warning) => `${name}: ${warning}`) : `${name} is left out. ${message}`,
  );
}

/** Each field counts once. */
function priorOf(images: readonly ImageResult[], { between }: LotStatistics): BatchPrior {
  const fields = images.filter(({ sameFieldAs }) => sameFieldAs === undefined);
  const lots = canonicalLabels(fields.map(({ lot }) => lot));
  return learnBatchPrior(
    featureTableOf(fields, BATCH_COLUMNS).table.rows,
    lots,
    between.map((row, i) => row[i]),
  );
}

export async function fitReferenceLots(
  name: string,
  options: Parameters<typeof measureInputs>[0],
): Promise<{ model: ModelFile; warnings: string[] }> {
  const { pipeline } = options;
  const isBatches = learnsBatches(pipeline);
  const columns = isBatches ? BATCH_COLUMNS.slice(0, TRAITS) : wantedFeatures(pipeline);
  const { images: measured, warnings: inputWarnings } = await measureInputs(options);
  if (measured.every(({ status }) => status !== 'ok')) {
    throw new GranuloError(`No image could be measured. ${measured[0].name}: ${measured[0].message}`);
  }
  const { table, images, leftOut, warnings } = featureTableOf(measured, columns);
  const lots = images.map(({ lot }) => lot);
  const statistics = fitLots(table, lots);
  if (statistics.lotCount < FEWEST_LOTS) {
    warnings.push(
      `With fewer than ${FEWEST_LOTS} lots, the spread between lots is mostly assumed. Give each lot a folder of its own, and add more if you have them.`,
    );
  }
  const model: ModelFile = {
    ...modelHeader('lots', name, columns, {
      ...pipeline,
      weightsSha256: images.find((image) => image.weightsSha256)?.weightsSha256,
      pixelSizesNm: images.map((image) => image.pixelSizeNm),
    }),
    origin: { images: images.map((image) => ({ name: image.name, lot: image.lot, sha256: image.sha256 })) },
    statistics,
    ...(isBatches && { prior: priorOf(images, statistics) }),
  };
  const omissions = leftOut.map(({ image, reason }) => `${image.name} is left out: ${reason}.`);
  return { model, warnings: [...inputWarnings, ...warnings, ...omissions, ...imageWarnings(measured)] };
}
