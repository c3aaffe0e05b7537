/** The public API. Whatever is exported here is supported in every later release. */

export { cluster, type ClusterOptions } from './pipeline/cluster.js';
export { fit, type FitOptions } from './pipeline/fit/fit.js';
export { generate, type GenerateOptions } from './pipeline/generate/generate.js';
export { report, type ReportOptions } from './pipeline/report.js';
export { measure, run } from './pipeline/run.js';
export type { RunOptions } from './pipeline/session.js';

export { moment, sizeDistribution, xOf, zOf } from './granulometry/moments.js';
export { openByLine } from './granulometry/opening.js';
export { diagonalSpectra, patternSpectra } from './granulometry/spectra.js';

export { estimatePrimitives } from './grains/primitive-estimate.js';
export { momentMatrix } from './granulometry/moment-matrix.js';
export { asymptoticLaw } from './models/discrete/law.js';

export { GranuloError } from './errors.js';
export type { Clustering } from './clustering/schema.js';
export type { Spectrum } from './granulometry/types.js';
export type { Mask } from './raster/types.js';
export type { ImageResult } from './result/image.js';
export type { Result } from './result/schema.js';
