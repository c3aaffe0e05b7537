import type { ImageResult } from '../../result/image.js';
import { rowsOf } from '../assemble.js';
import type { OnProgress } from '../executors/executor.js';
import { type ExecutorOptions, withExecutor } from '../executors/open.js';
import { assertSomeImages, findInputs } from '../inputs/find.js';
import { applySheets } from '../inputs/sheets.js';
import type { Pipeline } from '../settings/schema.js';
import { measureSet } from './set.js';

/** The rows that `measure` would give, each with its lot, and what was amiss in finding them, without writing anything. */
export async function measureInputs(
  options: ExecutorOptions & { inputs: readonly string[]; pipeline: Pipeline; onProgress?: OnProgress },
): Promise<{ images: ImageResult[]; warnings: string[] }> {
  const { segment, measure } = options.pipeline;
  const inputs = findInputs(options.inputs);
  assertSomeImages(inputs, options.inputs);
  const { readSettingsOf, lotOf, warnings } = await applySheets(options.pipeline, inputs.files);
  const job = { segment, measure, pictures: { preview: false, overlay: false, labels: false } };
  const pages = await withExecutor(options, (executor) =>
    measureSet(inputs.files, { executor, job, readSettingsOf, onProgress: options.onProgress }),
  );
  return { images: rowsOf(pages, lotOf), warnings: [...inputs.warnings, ...warnings] };
}
