import type { Clustering } from '../clustering/schema.js';
import { GranuloError } from '../errors.js';
import type { ImageSample } from '../grains/image-sample.js';
import { checkMeasuring } from '../models/file/header.js';
import { judge } from '../qc/judge.js';
import type { ImageResult } from '../result/image.js';
import { outlinerName, outlinersOf } from '../qc/reference/outliners.js';
import type { ModelHeader } from '../models/file/header.js';
import { listed } from '../qc/verdict/wording.js';
import type { Result } from '../result/schema.js';
import { untilAborted } from './abort.js';
import { withExecutor } from './executors/open.js';
import { availableFeatures, featureTableOf } from './feature-table.js';
import { type LoadedModel, loadModel } from './inputs/load-model.js';
import { loadResult } from './inputs/load-result.js';
import type { Stored } from './inputs/stored.js';
import type { Pipeline } from './settings/schema.js';

/** Up to this many images, clustering takes less time than starting a thread for it. */
const MOST_IMAGES_INLINE = 14;

/** What the per-set stages need. It is loaded before any image is measured, so that a slip costs no wait. */
export interface Analysis extends LoadedModel {
  pipeline: Pipeline;
  references: Stored<Result>[];
}

export async function prepareAnalysis(pipeline: Pipeline): Promise<Analysis> {
  const loaded = await loadModel(pipeline.cluster);
  if (loaded.file) checkMeasuring(loaded.file.value, { ...pipeline, pixelSizesNm: [] });
  return { ...loaded, pipeline, references: pipeline.qc.references.map(loadResult) };
}

function chooseColumns({ model, pipeline }: Analysis, available: string[]): string[] {
  const chosen = pipeline.cluster.columns;
  const missing = chosen?.filter((column) => !available.includes(column)) ?? [];
  if (missing.length > 0) {
    throw new GranuloError(
      `No image has the feature ${missing.join(', ')}. Choose among ${available.join(', ')}, or add its group to measure.features.`,
    );
  }
  return chosen ?? model.selectColumns(available);
}

function outlinerWarnings(model: ModelHeader, images: readonly ImageResult[]): string[] {
  const then = outlinerName(model.weightsSha256);
  const others = outlinersOf(images).filter((name) => name !== then);
  if (others.length === 0) return [];
  return [
    `The model ${model.name} was fitted to outlines from ${then} or from masks, but these are from ${listed(others)}. ` +
      'Fit it again, or set segment.method and segment.weights to match it.',
  ];
}

async function clusterImages(
  result: Result,
  analysis: Analysis,
  options: AnalysisOptions,
): Promise<Clustering> {
  const { file, pipeline } = analysis;
  if (!result.images.some((image) => image.status === 'ok'))
    throw new GranuloError('No image could be measured.');
  const columns = chooseColumns(analysis, availableFeatures(result.images));
  const { table, images, leftOut, warnings } = featureTableOf(result.images, columns);
  for (const { image, reason } of leftOut) warnings.push(`${image.name} was not clustered: ${reason}.`);
  const { sizes } = pipeline.cluster;
  const expected = sizes?.reduce((a, b) => a + b) ?? images.length;
  if (expected !== images.length) {
    const unusable = result.images.length - images.length;
    const why =
      unusable > 0 ? ` (${unusable} of the ${result.images.length} failed, were empty or were left out)` : '';
    throw new GranuloError(
      `The sizes ${sizes?.join(',')} add up to ${expected}, but ${images.length} images are usable${why}. Correct --sizes, or use --clusters ${sizes?.length}.`,
    );
  }
  if (file)
    checkMeasuring(file.value, { ...pipeline, pixelSizesNm: images.map((image) => image.pixelSizeNm) });
  if (file) warnings.push(...outlinerWarnings(file.value, images));
  const measuredWith = { segment: pipeline.segment, measure: pipeline.measure };
  const input = {
    table: { ...table, measuredWith },
    modelFile: file?.value ?? null,
    settings: pipeline.cluster,
    seed: pipeline.seed,
  };
  const workers = options.workers === 0 || images.length <= MOST_IMAGES_INLINE ? 0 : 1;
  const clustering = await withExecutor({ workers }, (executor) =>
    untilAborted(executor.run('clusterRows', input), options.signal),
  );
  images.forEach((image, i) => (image.cluster = clustering.labels[i]));
  return { ...clustering, warnings: [...warnings, ...clustering.warnings] };
}

interface AnalysisOptions {
  workers?: number;
  signal?: AbortSignal;
}

function faultOf(error: unknown): string {
  if (error instanceof GranuloError) return error.message;
  throw error;
}

/**
 * Adds the clustering and the verdicts to a measured result. A stage that cannot run leaves its part null,
 * so that the measurements are still written; the reasons are returned.
 */
export async function analyse(
  result: Result,
  samples: (ImageSample | null)[],
  analysis: Analysis,
  options: AnalysisOptions,
): Promise<string[]> {
  const { pipeline } = analysis;
  const faults: string[] = [];
  try {
    result.clustering = await clusterImages(result, analysis, options);
  } catch (error) {
    result.clusteringMessage = faultOf(error);
    faults.push(result.clusteringMessage);
  }
  try {
    const references = analysis.references.map(({ path, value }) => ({ name: path, result: value }));
    const { images, clustering, seed } = result;
    result.qc = judge({ images, samples, clustering, settings: pipeline.qc, references, seed, pipeline });
  } catch (error) {
    faults.push(faultOf(error));
    result.warnings.push(`The lots were not judged. ${faultOf(error)}`);
  }
  return faults;
}
